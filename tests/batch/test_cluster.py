"""A real Dask scheduler and workers, all on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE

import networkx as nx
import numpy as np
import pytest
from distributed import Client

from tests.batch.test_features import molecules
from tests.conftest import WL
from tests.datasets import write_tudataset
from tests.graphs import ROOT, graph6
from wlcli.batch.cluster import Cluster
from wlcli.batch.executors import in_order
from wlcli.batch.jobs import Digests
from wlcli.errors import MemoryLimitError, WLError
from wlcli.formats.consecutive_graphs import GraphPiece
from wlcli.formats.inputs import read_input
from wlcli.formats.options import ReadOptions
from wlcli.graph.assembly import Draft, assemble
from wlcli.refinement.settings import Settings

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PATIENCE = 120


class Dask:
    """A scheduler and its workers. They run in a folder without the inputs."""

    def __init__(self, folder):
        self._folder, self._processes = folder, []
        card = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", card)
        wait_until(lambda: card.exists() and card.read_text().endswith("}"))
        self.address = json.loads(card.read_text())["address"]
        self.client = Client(self.address, set_as_default=False)

    def start_worker(self, *options):
        before = len(self.workers())
        process = self._start("worker", self.address, *options)
        wait_until(lambda: len(self.workers()) > before)
        return process

    def workers(self):
        return list(self.client.nthreads())

    def close(self):
        self.client.close()
        for process in self._processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def _start(self, *arguments):
        process = subprocess.Popen(
            [*DASK, *arguments, *LOOPBACK],
            cwd=self._folder,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            process_group=0,
            stdout=DEVNULL,
            stderr=DEVNULL,
        )
        self._processes.append(process)
        return process


def impatient():
    """A function to call while waiting, which fails once that has taken too long."""
    deadline = time.monotonic() + PATIENCE

    def idle():
        assert time.monotonic() < deadline

    return idle


def wait_until(condition):
    idle = impatient()
    while not condition():
        idle()
        time.sleep(0.05)


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """A scheduler with one small worker, which its nanny replaces if it dies."""
    with closing(Dask(tmp_path_factory.mktemp("cluster"))) as dask:
        dask.start_worker("--memory-limit", "250MB", "--nthreads", "2")
        yield dask


@pytest.fixture
def cluster(shared):
    wait_until(lambda: len(shared.workers()) == 1)
    return shared


@pytest.fixture
def graphs(write):
    """A file that makes several chunks."""
    return write(graph6(*[nx.gnp_random_graph(40, 0.5, seed=seed) for seed in range(20)]) * 12)


@pytest.fixture
def doomed(cluster):
    """A second worker."""
    process = cluster.start_worker("--no-nanny", "--nthreads", "1")
    yield process
    process.kill()


def test_output_is_the_same_though_a_worker_dies(cluster, doomed, graphs, wl, write):
    address, small = cluster.address, [write("A_/Bw/A!/A_/&AW"), write("a b 1/b c 2")]
    for words in (
        "hash",
        "classes --json",
        "uniq -d",
        "pairs --json --decide",
        "canon --json",
        "hash --variant subgraph",
        "pairs --table",
        "canon --names",
    ):
        local = wl(*words.split(), *small)
        assert local.status == 2 and wl(*words.split(), *small, "--scheduler", address) == local
    features = [*WL, "features", "--rounds", "2", *small]
    local, remote = (
        subprocess.run(features + extra, capture_output=True, timeout=PATIENCE)
        for extra in ([], ["--scheduler", address])
    )
    assert (remote.returncode, remote.stdout, remote.stderr) == (2, local.stdout, local.stderr)

    command = [*WL, "hash", "-k", "3", graphs, "-"]
    with subprocess.Popen([*command, "--scheduler", address], stdin=PIPE, stdout=PIPE) as remote:
        first = remote.stdout.readline()
        doomed.send_signal(signal.SIGKILL)
        remote.stdin.write(b"Bw\n")  # so some work is still to come, however fast the workers are
        remote.stdin.close()
        assert first + remote.stdout.read() == subprocess.check_output(command, input=b"Bw\n")
    assert remote.returncode == 0


def test_an_unreachable_scheduler(wl, monkeypatch):
    monkeypatch.setattr("wlcli.batch.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        result = wl("hash", "--scheduler", address, "-o", "out", stdin="A_")
    assert result.status == 2 and f"cannot reach a Dask scheduler at {address}" in result.err
    assert not os.listdir()


@pytest.mark.parametrize("greeting", [b"", b"HTTP/1.1 400 Bad Request\r\n\r\n"])
def test_a_listener_that_is_no_scheduler(wl, monkeypatch, greeting):
    monkeypatch.setattr("wlcli.batch.cluster.CONNECT_SECONDS", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        if greeting:
            threading.Thread(target=lambda: listener.accept()[0].send(greeting)).start()
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        result = wl("hash", "--scheduler", address, stdin="A_")
    assert result.status == 2 and f"cannot reach a Dask scheduler at {address}" in result.err


def test_a_workers_memory_limit_costs_only_the_graph_that_passes_it(cluster, wl, write):
    (worker,) = cluster.workers()
    small, large = graph6(nx.petersen_graph()), graph6(nx.gnp_random_graph(300, 0.5, seed=1))
    vast = b":~~?A????\n"  # 2^25 vertices
    files = write(small * 3 + large + small * 3, "mixed"), write(vast, "vast")
    result = wl("hash", "-k", "3", *files, "--scheduler", cluster.address)
    assert result.status == 2
    assert result.out == wl("hash", "-k", "3", *files, "--max-memory", "50M").out
    assert len(result.out.splitlines()) == 6 and "--max-memory" not in result.err
    assert [line.partition(": ")[0] for line in result.err.splitlines()] == ["mixed:4", "vast:1"]
    assert "memory" in result.err and cluster.workers() == [worker]

    result = wl("hash", files[0], "--scheduler", worker)
    assert result.status == 2 and f"the address of its scheduler, {cluster.address}" in result.err


def test_a_graph_too_large_to_send_is_refused_and_no_worker_dies(cluster, write):
    workers, ring = cluster.workers(), np.arange(6_000_000)
    ends = ring.astype(np.int32), np.roll(ring, 1).astype(np.int32)
    vast = GraphPiece.of(assemble(Draft("vast", range(len(ring)), *ends, False)))
    (small,) = read_input(write("A_"), ReadOptions())
    with closing(Cluster(cluster.address, Settings(), print)) as executor:
        refusal, (_, rows) = in_order(
            [Digests(vast), Digests(small)], Settings(), executor, lambda: None
        )
    assert isinstance(refusal, MemoryLimitError) and len(rows.values) == 1
    assert str(refusal).startswith("vast: a Dask worker needs about 274.7 MiB of memory just to")
    assert cluster.workers() == workers


def test_a_chunk_too_large_to_send_goes_in_parts(cluster, wl, write, monkeypatch):
    small, large = graph6(nx.petersen_graph()), graph6(nx.path_graph(400))
    files = write(small * 2), write(small * 3 + large + small * 2, "mixed"), write(small)
    monkeypatch.setattr("wlcli.batch.cluster._SURELY_FITS", 0)
    monkeypatch.setattr("wlcli.batch.cluster._room", lambda worker: 20_000)
    result = wl("hash", *files, "--scheduler", cluster.address)
    expected = [line for line in wl("hash", *files).out.splitlines() if "mixed:4" not in line]
    assert (result.status, result.out.splitlines()) == (2, expected)
    assert result.err.startswith("mixed:4: ") and "more than 19.5 KiB free" in result.err


@pytest.fixture
def dask(tmp_path_factory):
    """A scheduler without workers, for a test to ruin."""
    with closing(Dask(tmp_path_factory.mktemp("cluster"))) as started:
        yield started


def test_a_cluster_that_fills_late_then_freezes_then_dies(dask, graphs, write, monkeypatch):
    notes, (piece,) = [], read_input(write("A_"), ReadOptions())
    monkeypatch.setattr("wlcli.batch.cluster._WORKERLESS_SECONDS", 0)
    with closing(Cluster(dask.address, Settings(), notes.append)) as executor:
        pending = executor.submit([Digests(piece)])
        assert executor.window < 40 and "no workers" in notes[0]
        dask.start_worker("--no-nanny", "--nthreads", "40")
        assert len(pending(impatient())) == 1
        wait_until(lambda: executor.submit([])(impatient()) == [] and executor.window >= 80)

        monkeypatch.setattr("wlcli.batch.cluster.SILENCE_SECONDS", 0.2)
        dask.scheduler.send_signal(signal.SIGSTOP)
        with pytest.raises(WLError, match="lost the Dask scheduler"):
            executor.submit([Digests(piece)])(impatient())
    dask.scheduler.send_signal(signal.SIGCONT)
    dask.client.close()

    command = [*WL, "hash", "-k", "3", "--scheduler", dask.address, *[graphs] * 20]
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, text=True) as remote:
        assert remote.stdout.readline()
        dask.scheduler.kill()
        errors = remote.communicate(timeout=PATIENCE)[1]
    assert remote.returncode == 2 and dask.address in errors and "Traceback" not in errors


class Deadly(Digests):
    def costs(self, settings):
        return super().costs(settings) + 1e12

    def run(self, settings):
        os._exit(1)


def test_a_graph_that_kills_workers_is_named_and_the_rest_are_done(cluster, write):
    cluster.client.run_on_scheduler(
        lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0)
    )
    (piece,) = read_input(write("A_/Bw/A?", "three"), ReadOptions())
    jobs = [kind(piece.slice(i, i + 1)) for i, kind in enumerate([Digests, Deadly, Digests])]
    with closing(Cluster(cluster.address, Settings(), print)) as executor:
        first, error, last = in_order(jobs, Settings(), executor, lambda: None)
    assert str(error).startswith("three:2: each Dask worker that tried this died")
    for job, rows in (first, last):
        assert (rows.values == job.run(Settings()).values).all()


def test_rounds_and_features_give_the_same_bytes(cluster, wl):
    folder = write_tudataset("D", molecules(30, 6), [0, 1, 2] * 10)
    for words in ("hash", "hash --vertices", "classes --by-round", "features", "features --kernel"):
        for output, flags in (("here", []), ("there", ["--scheduler", cluster.address])):
            assert wl(*words.split(), folder, "--rounds", 2, "-o", output, *flags) == (0, "", "")
        assert Path("here").read_bytes() == Path("there").read_bytes() != b""
