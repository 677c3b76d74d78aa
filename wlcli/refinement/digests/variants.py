"""The digests of a run of graphs under a variant."""

import collections
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun
from wlcli.kernels._graphs import Graphs
from wlcli.kernels.encoding import Words, encode
from wlcli.refinement.digests import _variants
from wlcli.refinement.loop._loop import Loop
from wlcli.refinement.loop.workspace import Workspace
from wlcli.refinement.memory_budget import Shape, estimate
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VARIANTS
from wlcli.support.machine import usable_cores
from wlcli.support.memory import MemoryLimit
from wlcli.support.threads import in_parallel

_NO_LIMIT = 1 << 62
_MARKS_A_SHARE = 32


def variant_digests(run: GraphRun, settings: Settings) -> Words:
    """Two words for each graph: its digest at stability, or after `settings.rounds`."""
    graphs, order = _graphs(run), int(np.diff(run.starts).max())
    if _is_streamed(settings):
        return _streamed(graphs, run.size, order, settings)
    return _variants.digests(_loop(order, settings), graphs, run.size, _last_round(settings))


def variant_histories(run: GraphRun, settings: Settings) -> NDArray[Any]:
    """What `hashing.results.histories` gives for k-WL."""
    from wlcli.refinement.digests._hasher import ENTRY

    loop = _loop(int(np.diff(run.starts).max()), settings)
    return np.array(_variants.histories(loop, _graphs(run), run.size, _last_round(settings)), ENTRY)


def digest_memory(order: int, settings: Settings) -> int:
    """The most bytes that the digest of a graph with so many vertices takes on one thread."""
    return estimate(Shape((order,)), _marked(settings) if _is_streamed(settings) else settings)


def _streamed(graphs: Graphs, count: int, order: int, settings: Settings) -> Words:
    """The marks are dealt into shares, and each thread takes the next on a loop of its own."""
    shares = max(1, order // _MARKS_A_SHARE)
    threads = min(shares, settings.jobs or usable_cores())
    if threads > 1:
        threads = max(1, min(threads, MemoryLimit(settings).size // digest_memory(order, settings)))
    waiting, last_round = iter(range(shares)), _last_round(settings)

    def work(_: int) -> Words:
        total = np.zeros((count, 2), np.uint64)
        try:
            loop = _loop(order, _marked(settings))
            for share in waiting:
                total += _variants.marked_digests(loop, graphs, count, last_round, share, shares)
        finally:
            collections.deque(waiting, 0)  # after Ctrl-C, leave the other threads nothing to do
        return total

    sums: Words = np.sum(in_parallel(work, range(threads)), axis=0)
    return sums


def _is_streamed(settings: Settings) -> bool:
    assert settings.variant
    return VARIANTS[settings.variant].streamed


def _marked(settings: Settings) -> Settings:
    return settings.under(1)._replace(jobs=1)


def _graphs(run: GraphRun) -> Graphs:
    return Graphs(encode([run], exact=False)[0])


def _loop(order: int, settings: Settings) -> Loop:
    return Workspace(Shape((order,)), settings._replace(exact=False)).loop


def _last_round(settings: Settings) -> int:
    return _NO_LIMIT if settings.rounds is None else min(settings.rounds, _NO_LIMIT)
