"""Jobs cut and gathered into chunks of about equal cost, and what a worker does with one."""

import itertools
import os
from collections.abc import Iterable, Iterator

import numpy as np

from wlcli.batch.jobs import Job, Rows
from wlcli.errors import MemoryLimitError, WLError
from wlcli.refinement.settings import Settings
from wlcli.support.machine import exhaustion
from wlcli.support.memory import blaming

Chunk = list[Job]
# What came of a chunk's units, in order: so many of one job, and their rows or an error.
Outcomes = list[tuple[int, Rows | WLError]]
Result = tuple[Job, Rows] | WLError

_COST_OF_A_JOB = 300_000  # in nanoseconds, like the units'


def chunks_of(
    jobs: Iterable[Job | WLError], settings: Settings, seconds: float
) -> Iterator[Chunk | WLError]:
    """The same units, with the errors in their places."""
    target = seconds * 1e9
    chunk: Chunk = []
    cost = 0.0
    for job, own_cost in _slices(jobs, settings, target):
        if chunk and own_cost >= target:
            yield chunk
            chunk, cost = [], 0.0
        if isinstance(job, WLError):
            yield job
            continue
        chunk.append(job)
        cost += _COST_OF_A_JOB + own_cost
        # A pipe may be silent for long, so nothing read from one is held back.
        if cost >= target / 2 or not os.path.isfile(job.piece.source):
            yield chunk
            chunk, cost = [], 0.0
    if chunk:
        yield chunk


def _slices(
    jobs: Iterable[Job | WLError], settings: Settings, target: float
) -> Iterator[tuple[Job | WLError, float]]:
    """Each with its cost. A unit that fills a chunk is alone, so that no other shares its fate."""
    for job in jobs:
        if isinstance(job, WLError):
            yield job, target  # which ends the chunk before it
            continue
        costs = job.costs(job.own(settings))
        total = float(costs[0] if len(costs) == 1 else costs.sum())
        if len(costs) == 1 or total < target:
            yield job, total
            continue
        slots = np.floor((np.cumsum(costs) - costs) / target)
        cuts = np.flatnonzero((slots[1:] > slots[:-1]) | (costs[1:] >= target)) + 1
        for start, stop in itertools.pairwise([0, *cuts.tolist(), len(costs)]):
            yield job.slice(start, stop) if len(cuts) else job, float(costs[start:stop].sum())


def halves(chunk: Chunk) -> list[Chunk]:
    """Two chunks with the same units, or none if there is only one unit."""
    if middle := len(chunk) // 2:
        return [chunk[:middle], chunk[middle:]]
    job, middle = chunk[0], chunk[0].size // 2
    return [[job.slice(0, middle)], [job.slice(middle, job.size)]] if middle else []


def memory_of(chunk: Chunk, settings: Settings) -> int:
    """Roughly the bytes that it takes at worst. Its jobs run one after another."""
    return max((job.memory(job.own(settings)) for job in chunk), default=0)


def run_chunk(chunk: Chunk, settings: Settings) -> Outcomes:
    """Do the chunk's jobs."""
    return [outcome for job in chunk for outcome in _attempt(job, settings)]


def _attempt(job: Job, settings: Settings) -> Outcomes:
    """A graph that does not fit in memory must not take its neighbours down with it."""
    try:
        with blaming(job.option):
            return [(job.size, job.run(job.own(settings)))]
    except (MemoryLimitError, MemoryError) as error:
        cause = str(error) if isinstance(error, WLError) else exhaustion(error)
    if job.size > 1:
        return [outcome for half in halves([job]) for outcome in run_chunk(half, settings)]
    names = "" if cause.startswith(f"{job.piece.source}:") else " and ".join(job.names(0))
    return [(1, MemoryLimitError(f"{names}: {cause}" if names else cause))]


def results_of(chunk: Chunk, outcomes: Outcomes) -> Iterator[Result]:
    """The outcomes beside the jobs that they are of, which a worker need not send back."""
    rest = iter(outcomes)
    for job in chunk:
        start = 0
        while start < job.size:
            size, rows = next(rest)
            done = job if size == job.size else job.slice(start, start + size)
            yield rows if isinstance(rows, WLError) else (done, rows)
            start += size
