"""A chunk on a Dask worker, whose nanny kills it if it passes its memory limit."""

import sys
from typing import Any

from wlcli.batch.chunks import Chunk, Outcomes, memory_of, run_chunk
from wlcli.batch.memory_shares import SHARE_OF_MEMORY, MemoryShares
from wlcli.errors import MemoryLimitError
from wlcli.refinement.settings import Settings
from wlcli.support.machine import available_memory, heed_resident_cap
from wlcli.support.memory import TRIFLE

_SLACK = 1 << 20  # since a job knows its needs only roughly
_SHARE_OF_THE_LIMIT = 0.9  # the nanny steps in at 0.95
_shares = MemoryShares(lambda: int(available_memory() * SHARE_OF_MEMORY))


def run_on(worker: Any, chunk: Chunk, settings: Settings) -> Outcomes:
    """Do the chunk in its worst case's memory, or failing that alone in all that there is."""
    limit = worker.memory_manager.memory_limit
    heed_resident_cap(int(limit * _SHARE_OF_THE_LIMIT) if limit else None)
    # A worker runs a chunk on each of its threads.
    beside_others = settings._replace(jobs=settings.jobs or 1)
    alone = settings._replace(jobs=settings.jobs or worker.state.nthreads)
    needed = memory_of(chunk, beside_others) + _SLACK
    while True:
        granted = _shares.take(needed)
        is_alone = granted < needed
        own = alone if is_alone else beside_others
        try:
            is_trifle = needed <= min(granted, TRIFLE)  # checking would cost more than the work
            if is_trifle or (settings.max_memory is not None and settings.max_memory <= granted):
                return run_chunk(chunk, own)
            outcomes = run_chunk(chunk, own._replace(max_memory=granted))
        finally:
            _shares.give_back(needed)
        refusals = [rows for _, rows in outcomes if isinstance(rows, MemoryLimitError)]
        if is_alone or not refusals:
            break
        needed = sys.maxsize
    for refusal in refusals:
        refusal.args = (str(refusal).replace("--max-memory", "the Dask worker's free memory"),)
    return outcomes
