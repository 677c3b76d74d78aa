"""Where chunks run, and their results in input order with a bounded number under way."""

import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Protocol

from wlcli.batch.chunks import Chunk, Outcomes, chunks_of, memory_of, run_chunk
from wlcli.batch.jobs import Job, Rows
from wlcli.batch.memory_shares import SHARE_OF_MEMORY, MemoryShares
from wlcli.errors import WLError
from wlcli.refinement.settings import Settings
from wlcli.support.machine import usable_cores
from wlcli.support.memory import MemoryLimit

PATIENCE_SECONDS = 0.2
_MOST_THREADS = 256

# Waits up to PATIENCE_SECONDS for a chunk's outcomes.
Pending = Callable[[], Outcomes | None]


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
        self._tasks: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()

    def submit(self, chunk: Chunk) -> Pending:
        """Waits until there is room."""
        needed = memory_of(chunk, self._settings)
        self._shares.take(needed)
        if self._started < min(self._size, self._shares.holders):
            threading.Thread(target=self._work, daemon=True).start()
            self._started += 1
        done: queue.SimpleQueue[Outcomes | BaseException] = queue.SimpleQueue()

        def task() -> None:
            # Cores that other chunks leave idle go to this one's kernels.
            threads = max(1, self._size // self._shares.holders)
            try:
                done.put(run_chunk(chunk, self._settings._replace(jobs=threads)))
            except BaseException as error:
                done.put(error)
            self._shares.give_back(needed)

        def pending() -> Outcomes | None:
            try:
                result = done.get(timeout=PATIENCE_SECONDS)
            except queue.Empty:
                return None
            if isinstance(result, BaseException):
                raise result
            return result

        self._tasks.put(task)
        return pending

    def close(self) -> None:
        """Let the threads end."""
        for _ in range(self._started):
            self._tasks.put(None)

    def _work(self) -> None:
        for task in iter(self._tasks.get, None):
            task()


def in_order(
    jobs: Iterable[Job | WLError], k: int, executor: Executor, waiting: Callable[[], None]
) -> Iterator[tuple[Job, Rows] | WLError]:
    """Each job with its rows. `waiting` is called now and then while a chunk is slow.

    Another thread reads the input, so results come out even when it stalls.
    """
    line: queue.SimpleQueue[tuple[Chunk, Pending] | BaseException | None] = queue.SimpleQueue()
    moved = threading.Condition()

    def feed() -> None:
        try:
            for chunk in chunks_of(jobs, k, executor.chunk_seconds):
                with moved:
                    moved.wait_for(lambda: line.qsize() < executor.window)
                line.put((chunk, executor.submit(chunk)))
            line.put(None)
        except BaseException as error:
            line.put(error)

    threading.Thread(target=feed, daemon=True).start()
    for entry in iter(line.get, None):
        if isinstance(entry, BaseException):
            raise entry
        chunk, pending = entry
        while True:
            with moved:  # the line is shorter, or the window may be wider
                moved.notify()
            if (outcomes := pending()) is not None:
                break
            waiting()
        for job, results in zip(chunk, outcomes, strict=True):
            if isinstance(job, WLError):
                yield job
                continue
            start = 0
            for size, result in results:
                part = job if size == job.size else job.part(start, start + size)
                yield result if isinstance(result, WLError) else (part, result)
                start += size
