"""Jobs cut and gathered into chunks of about equal cost, and what a worker does with one."""

import itertools
import os
from collections.abc import Iterable, Iterator

import numpy as np

from wlcli.batch.jobs import Job, Rows
from wlcli.engine.settings import Settings
from wlcli.errors import MemoryLimitError, WLError

Chunk = list[Job | WLError]
# For each job of a chunk, what came of its units, in order: so many, and their rows or an error.
Outcomes = list[list[tuple[int, Rows | WLError]]]

_COST_OF_A_JOB = 300_000  # in nanoseconds, like the units'


def chunks_of(jobs: Iterable[Job | WLError], k: int, seconds: float) -> Iterator[Chunk]:
    """Errors travel with the jobs, so that they come out in their places."""
    target = seconds * 1e9
    chunk: Chunk = []
    cost = 0.0
    for job in jobs:
        if isinstance(job, WLError):
            yield [*chunk, job]
            chunk, cost = [], 0.0
            continue
        costs = job.costs(k)
        ends = np.cumsum(costs)
        cuts = [
            0,
            *(np.flatnonzero(np.diff(np.floor((ends - costs) / target))) + 1).tolist(),
            job.size,
        ]
        # A pipe may be silent for long, so nothing read from one is held back.
        hurried = not os.path.isfile(job.piece.source)
        for start, stop in itertools.pairwise(cuts):
            chunk.append(job if len(cuts) == 2 else job.part(start, stop))
            cost += _COST_OF_A_JOB + costs[start:stop].sum()
            if hurried or cost >= target / 2:
                yield chunk
                chunk, cost = [], 0.0
    if chunk:
        yield chunk


def run_chunk(chunk: Chunk, settings: Settings) -> Outcomes:
    """Do the chunk's jobs."""
    return [[] if isinstance(job, WLError) else list(_attempt(job, settings)) for job in chunk]


def _attempt(job: Job, settings: Settings) -> Iterator[tuple[int, Rows | WLError]]:
    """A graph that does not fit in memory must not take its neighbours down with it."""
    try:
        yield job.size, job.run(settings)
        return
    except (MemoryLimitError, MemoryError) as error:
        cause = str(error) if isinstance(error, WLError) else "the memory ran out"
    if job.size == 1:
        yield 1, MemoryLimitError(f"{' and '.join(job.names(0))}: {cause}")
    else:
        yield from _attempt(job.part(0, job.size // 2), settings)
        yield from _attempt(job.part(job.size // 2, job.size), settings)
