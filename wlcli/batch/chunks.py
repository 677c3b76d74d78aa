"""Jobs cut and gathered into chunks of about equal cost, and what a worker does with one."""

import itertools
import os
from collections.abc import Iterable, Iterator

import numpy as np

from wlcli.batch.jobs import Job, Rows
from wlcli.errors import MemoryLimitError, WLError
from wlcli.refinement.settings import Settings
from wlcli.support.machine import exhaustion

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
        # A pipe may be silent for long, so nothing read from one is held back.
        hurried = not os.path.isfile(job.piece.source)
        for part, own_cost in _parts(job, k, target):
            if chunk and own_cost >= target:
                yield chunk
                chunk, cost = [], 0.0
            chunk.append(part)
            cost += _COST_OF_A_JOB + own_cost
            if hurried or cost >= target / 2:
                yield chunk
                chunk, cost = [], 0.0
    if chunk:
        yield chunk


def _parts(job: Job, k: int, target: float) -> Iterator[tuple[Job, float]]:
    """Each with its cost. A unit that fills a chunk is alone, so that no other shares its fate."""
    costs = job.costs(k)
    total = float(costs[0] if len(costs) == 1 else costs.sum())
    if len(costs) == 1 or total < target:
        yield job, total
        return
    slots = np.floor((np.cumsum(costs) - costs) / target)
    cuts = np.flatnonzero((slots[1:] > slots[:-1]) | (costs[1:] >= target)) + 1
    for start, stop in itertools.pairwise([0, *cuts.tolist(), len(costs)]):
        yield job.part(start, stop) if len(cuts) else job, float(costs[start:stop].sum())


def memory_of(chunk: Chunk, settings: Settings) -> int:
    """Roughly the bytes that it takes at worst. Its jobs run one after another."""
    return max((job.memory(settings) for job in chunk if isinstance(job, Job)), default=0)


def run_chunk(chunk: Chunk, settings: Settings) -> Outcomes:
    """Do the chunk's jobs."""
    return [[] if isinstance(job, WLError) else list(_attempt(job, settings)) for job in chunk]


def _attempt(job: Job, settings: Settings) -> Iterator[tuple[int, Rows | WLError]]:
    """A graph that does not fit in memory must not take its neighbours down with it."""
    try:
        yield job.size, job.run(settings)
        return
    except (MemoryLimitError, MemoryError) as error:
        cause = str(error) if isinstance(error, WLError) else exhaustion(error)
    if job.size == 1:
        names = "" if cause.startswith(f"{job.piece.source}:") else " and ".join(job.names(0))
        yield 1, MemoryLimitError(f"{names}: {cause}" if names else cause)
    else:
        yield from _attempt(job.part(0, job.size // 2), settings)
        yield from _attempt(job.part(job.size // 2, job.size), settings)
