"""Chunks: how they are cut, how many are under way, and who runs beside whom."""

import threading
from contextlib import closing
from dataclasses import dataclass, field
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from tests.graphs import graph6
from wlcli.batch.chunks import chunks_of, run_chunk
from wlcli.batch.executors import Threads, in_order
from wlcli.batch.jobs import Digests, Rows
from wlcli.batch.worker import run_on
from wlcli.errors import MemoryLimitError
from wlcli.formats.inputs import read_input
from wlcli.formats.options import ReadOptions
from wlcli.refinement.settings import Settings

MIB = 1 << 20
PATIENCE = 60


@pytest.fixture
def piece(write):
    return next(read_input(write("A_"), ReadOptions()))


@dataclass(frozen=True)
class Watched(Digests):
    """Fills a chunk, and gives the settings that it ran with and the jobs that ran beside it."""

    worst_case: int = 0
    real_need: int = 0
    running: list = field(default_factory=list)
    meeting: threading.Barrier | None = None

    def costs(self, settings):
        return np.array([1e12])

    def memory(self, settings):
        return self.worst_case

    def run(self, settings):
        if self.real_need > (settings.max_memory or self.real_need):
            raise MemoryLimitError("--max-memory allows less")
        self.running.append(self)
        if self.meeting:
            self.meeting.wait(PATIENCE)
        threading.Event().wait(0.02)
        company = len(self.running) - 1
        self.running.pop()
        return Rows((settings, company), ())


def test_a_costly_graph_has_a_chunk_to_itself(write):
    small, large = graph6(nx.path_graph(5)), graph6(nx.path_graph(200))
    files = write(small), write(small * 3 + large + small * 2, "mixed"), write(large, "large")
    jobs = [Digests(piece) for file in files for piece in read_input(file, ReadOptions())]
    chunks = [
        [job.names(unit)[0] for job in chunk for unit in range(job.size)]
        for chunk in chunks_of(jobs, Settings(3), 0.05)
    ]
    before = [files[0], "mixed:1", "mixed:2", "mixed:3"]
    assert chunks == [before, ["mixed:4"], ["mixed:5", "mixed:6"], ["large"]]


def test_a_chunk_that_may_not_fit_runs_alone_on_all_the_cores(piece):
    running, meeting = [], threading.Barrier(2)
    small, large = Watched(piece, MIB, 0, running, meeting), Watched(piece, 500 * MIB, 0, running)
    jobs = [small, small, large, large, small, small, large]
    with closing(Threads(Settings(jobs=4, max_memory=100 * MIB))) as executor:
        results = [rows.values for job, rows in in_order(jobs, Settings(), executor, lambda: None)]
    for job, (settings, company) in zip(jobs, results, strict=True):
        assert job is small or (settings.jobs, settings.max_memory, company) == (4, 100 * MIB, 0)


def test_a_window_that_widens_is_used_while_the_first_chunk_is_awaited(piece):
    submitted, polls = [], iter(range(PATIENCE * 100))

    def submit(chunk):
        def pending(idle):
            while len(submitted) < 12:
                idle()
            return run_chunk(chunk, Settings())

        submitted.append(chunk)
        return pending

    def waiting():
        threading.Event().wait(0.01)
        assert len(submitted) <= executor.window + 1
        if next(polls) == 3:
            executor.window = 20

    executor = SimpleNamespace(chunk_seconds=1, window=2, submit=submit)
    assert len(list(in_order([Watched(piece)] * 12, Settings(), executor, waiting))) == 12


@pytest.mark.parametrize(
    ("worst_case", "real_need", "threads", "granted"),
    [(20, 20, 1, 21), (500, 70, 8, 80), (20, 70, 8, 80), (500, 90, None, None)],
)
def test_a_workers_chunk_is_held_to_memory_of_its_own(
    piece, monkeypatch, worst_case, real_need, threads, granted
):
    monkeypatch.setattr("wlcli.batch.worker.available_memory", lambda: 100 * MIB)
    worker = SimpleNamespace(
        memory_manager=SimpleNamespace(memory_limit=None), state=SimpleNamespace(nthreads=8)
    )
    [(_, result)] = run_on(worker, [Watched(piece, worst_case * MIB, real_need * MIB)], Settings())
    if threads:
        assert (result.values[0].jobs, result.values[0].max_memory) == (threads, granted * MIB)
    else:
        assert str(result) == f"{piece.source}: the Dask worker's free memory allows less"
