"""Where chunks run, and their results in input order with a bounded number under way."""

import collections
import contextlib
import itertools
import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol

from wlcli.batch.chunks import Chunk, Outcomes, Result, chunks_of, memory_of, results_of, run_chunk
from wlcli.batch.jobs import Job
from wlcli.batch.memory_shares import SHARE_OF_MEMORY, MemoryShares
from wlcli.errors import WLError
from wlcli.refinement.settings import Settings
from wlcli.support.machine import usable_cores
from wlcli.support.memory import MemoryLimit
from wlcli.support.threads import Call

PATIENCE_SECONDS = 0.2
_MOST_THREADS = 256
_LONG_NANOSECONDS = 3e8

Idle = Callable[[], None]
# Waits for a chunk's outcomes, and calls `idle` every PATIENCE_SECONDS meanwhile.
Pending = Callable[[Idle], Outcomes]


class Executor(Protocol):
    chunk_seconds: float
    window: int  # how many chunks may be under way, which may change while one is awaited

    def submit(self, chunk: Chunk) -> Pending: ...
    def close(self) -> None: ...


class Threads:
    """Runs chunks side by side while they surely fit, and otherwise alone on all the cores."""

    chunk_seconds = 0.05

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._size = min(settings.jobs or usable_cores(), _MOST_THREADS)
        self.window = 4 * self._size
        self._shares = MemoryShares(lambda: int(MemoryLimit(settings).size * SHARE_OF_MEMORY))
        self._started = 0
        self._tasks: queue.SimpleQueue[Call[Outcomes] | None] = queue.SimpleQueue()

    def submit(self, chunk: Chunk) -> Pending:
        """Waits until there is room."""
        needed = memory_of(chunk, self._settings)
        self._shares.take(needed)
        if self._started < min(self._size, self._shares.holders):
            threading.Thread(target=self._work, daemon=True).start()
            self._started += 1

        def task() -> Outcomes:
            # Cores that other chunks leave idle go to this one's kernels.
            threads = max(1, self._size // self._shares.holders)
            try:
                return run_chunk(chunk, self._settings._replace(jobs=threads))
            finally:
                self._shares.give_back(needed)

        def pending(idle: Idle) -> Outcomes:
            while not call.done.wait(PATIENCE_SECONDS):
                idle()
            return call.result()

        self._tasks.put(call := Call(task))
        return pending

    def close(self) -> None:
        """Let the threads end."""
        for _ in range(self._started):
            self._tasks.put(None)

    def _work(self) -> None:
        for call in iter(self._tasks.get, None):
            call.run()


def in_order(
    jobs: Iterable[Job | WLError], settings: Settings, executor: Executor, waiting: Idle
) -> Iterator[Result]:
    """Each job with its rows. `waiting` is called now and then while a chunk is slow.

    Another thread reads the input, so results come out even when it stalls.
    """
    line: queue.SimpleQueue[Iterable[Result] | BaseException | None] = queue.SimpleQueue()
    moved = threading.Event()  # the line is shorter, or the window may be wider

    def idle() -> None:
        moved.set()
        waiting()

    def feed() -> None:
        try:
            for chunk in chunks_of(jobs, settings, executor.chunk_seconds):
                while line.qsize() >= executor.window:
                    moved.wait()
                    moved.clear()
                line.put(_begin(chunk, executor, idle))
            line.put(None)
        except BaseException as error:
            line.put(error)

    threading.Thread(target=feed, daemon=True).start()
    for results in iter(line.get, None):
        if isinstance(results, BaseException):
            raise results
        moved.set()
        yield from results


class Batch:
    """Runs jobs for a program, and raises the first error. The command line has its own ways."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def run(self, jobs: Iterable[Job | WLError]) -> Iterator[Result]:
        """The caller's thread reads the jobs, and does the long ones so that Ctrl-C ends them."""
        line: collections.deque[Iterable[Result]] = collections.deque()
        with contextlib.closing(Threads(self.settings)) as threads:
            for chunk in chunks_of(jobs, self.settings, threads.chunk_seconds):
                if not isinstance(chunk, WLError) and _is_long(chunk, self.settings):
                    while line:
                        yield from line.popleft()
                    yield from results_of(chunk, run_chunk(chunk, self.settings))
                else:
                    line.append(_begin(chunk, threads, lambda: None))
                    if len(line) > threads.window:
                        yield from line.popleft()
            yield from itertools.chain(*line)

    def trouble(self, error: WLError) -> None:
        """Deal with an error that concerns only some of the graphs."""
        raise error

    def results(self, jobs: Iterable[Job | WLError]) -> Iterator[tuple[Job, Any]]:
        """Each job with its values, in input order."""
        for result in self.run(jobs):
            if isinstance(result, WLError):
                raise result
            yield result[0], result[1].values

    def attempt(self, *jobs: Job) -> list[Any]:
        """For jobs of one unit, each one's values or its error, which is not yet trouble."""
        results = self.run(jobs) if jobs else ()
        return [each if isinstance(each, WLError) else each[1].values for each in results]


def _is_long(chunk: Chunk, settings: Settings) -> bool:
    costs = (job.costs(job.own(settings)).sum() for job in chunk)
    return settings.jobs == 1 or sum(costs) > _LONG_NANOSECONDS


def _begin(chunk: Chunk | WLError, executor: Executor, idle: Idle) -> Iterable[Result]:
    """Submit the chunk now. Whoever goes through its results waits for them."""
    if isinstance(chunk, WLError):
        return [chunk]
    pending = executor.submit(chunk)

    def results() -> Iterator[Result]:
        yield from results_of(chunk, pending(idle))

    return results()
