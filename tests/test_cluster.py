"""A real Dask scheduler and two workers, all on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from subprocess import DEVNULL, PIPE

import networkx as nx
import pytest

from tests.conftest import WL
from tests.graphs import graph6

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PATIENCE = 120


@pytest.fixture
def cluster(tmp_path_factory):
    """The address and the processes, scheduler first. They run in a folder without the inputs."""
    folder = tmp_path_factory.mktemp("cluster")
    card = folder / "scheduler.json"
    processes = []

    def start(*arguments):
        command = [*DASK, *arguments, *LOOPBACK]
        processes.append(subprocess.Popen(command, cwd=folder, stdout=DEVNULL, stderr=DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", card)
        deadline = time.monotonic() + PATIENCE
        while not (card.exists() and card.read_text().endswith("}")):
            assert time.monotonic() < deadline and processes[0].poll() is None
            time.sleep(0.05)
        address = json.loads(card.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        from distributed import Client

        with Client(address) as client:
            client.wait_for_workers(2, timeout=PATIENCE)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture
def graphs(write):
    """A file that makes a few dozen chunks."""
    return write(graph6(*[nx.gnp_random_graph(60, 0.5, seed=seed) for seed in range(20)]) * 12)


def test_output_is_the_same_though_a_worker_dies(cluster, graphs, write):
    address, processes = cluster
    small = [write("A_/Bw/A!/A_/&AW"), write("a b 1/b c 2")]
    for words in ("hash", "classes --json", "uniq -d", "pairs --json --decide"):
        command = [*WL, *words.split(), *small]
        local, remote = (
            subprocess.run(command + extra, capture_output=True, timeout=PATIENCE)
            for extra in ([], ["--scheduler", address])
        )
        assert (remote.returncode, remote.stdout, remote.stderr) == (2, local.stdout, local.stderr)

    command = [*WL, "hash", "-k", "3", graphs]
    with subprocess.Popen([*command, "--scheduler", address], stdout=PIPE) as remote:
        first = remote.stdout.readline()
        assert remote.poll() is None
        processes[1].send_signal(signal.SIGKILL)
        assert first + remote.stdout.read() == subprocess.check_output(command)
    assert remote.returncode == 0


def test_a_scheduler_that_dies_is_an_error(cluster, graphs):
    address, processes = cluster
    command = [*WL, "hash", "-k", "3", "--scheduler", address, *[graphs] * 20]
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, text=True) as remote:
        remote.stdout.readline()
        processes[0].kill()
        errors = remote.communicate(timeout=PATIENCE)[1]
    assert remote.returncode == 2 and address in errors and "Traceback" not in errors


def test_an_unreachable_scheduler(wl, monkeypatch):
    monkeypatch.setattr("wlcli.batch.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        result = wl("hash", "--scheduler", address, "-o", "out", stdin="A_")
    assert result.status == 2 and f"cannot reach a Dask scheduler at {address}" in result.err
    assert not os.listdir()
