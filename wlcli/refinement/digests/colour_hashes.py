"""What can be asked of a run's hashes, within the limit on memory.

A hash or digest is two words, the high one first. An *entry* is a `_hasher.ENTRY`.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun
from wlcli.graph.labels import NO_LABEL
from wlcli.kernels._thread_pool import ThreadPool
from wlcli.kernels.encoding import Code, Encoded, Words, encode_with, packed_pair
from wlcli.refinement.digests._hasher import ENTRY, Hasher, most_bytes
from wlcli.refinement.loop._memory import Memory
from wlcli.refinement.memory_budget import MemoryBudget, Shape
from wlcli.refinement.settings import Settings, instruction_set
from wlcli.support.machine import usable_cores

# The most bytes that a result takes, from the graphs' orders and the settings.
ResultSize = Callable[[NDArray[np.int64], Settings], int]

_TUPLES_WORTH_THREADS = 1000
_HASH_BYTES = 16
_VECTOR_BITS = {"avx2": 256, "avx512": 512}


def round_digests(run: GraphRun, settings: Settings) -> Words:
    """Each graph's digest after `settings.rounds`."""
    hasher = _hasher(run, settings, digests_size)
    digests = np.empty((run.size, 2), np.uint64)
    hasher.digests(_last_round(settings), digests)
    return digests


def histories(run: GraphRun, settings: Settings) -> NDArray[Any]:
    """For each graph and round, its digest and its number of colours.

    A graph's entries end with `settings.rounds`, or with its first round that splits nothing.
    """
    hasher, entries = (
        _hasher(run, settings, histories_size),
        _entries(run, settings, histories_size),
    )
    return entries[: hasher.histories(_last_round(settings), entries)].copy()


def hashes_by_vertex(run: GraphRun, settings: Settings) -> Words:
    """The hash of each tuple (v, …, v), by vertex and round."""
    hasher = _hasher(run, settings, hashes_by_vertex_size)
    if not run.union.vertices:
        return np.empty((0, 1, 2), np.uint64)
    hashes = np.empty((run.union.vertices, _last_round(settings) + 1, 2), np.uint64)
    hasher.hashes_by_vertex(hashes)
    return hashes


def colour_counts(run: GraphRun, settings: Settings) -> NDArray[Any]:
    """For each graph and round, the hash of each colour and how many tuples have it."""
    hasher, entries = _hasher(run, settings, counts_size), _entries(run, settings, counts_size)
    return entries[: hasher.colour_counts(_last_round(settings), entries)].copy()


def digests_size(orders: NDArray[np.int64], settings: Settings) -> int:
    """The `ResultSize` of `round_digests`."""
    return _HASH_BYTES * len(orders)


def histories_size(orders: NDArray[np.int64], settings: Settings) -> int:
    """The `ResultSize` of `histories`. Each round but the last adds a colour."""
    to_stability = _tuples(orders, settings.k) + 2 * len(orders)
    return ENTRY.itemsize * min(to_stability, len(orders) * (_last_round(settings) + 1))


def hashes_by_vertex_size(orders: NDArray[np.int64], settings: Settings) -> int:
    """The `ResultSize` of `hashes_by_vertex`."""
    return _HASH_BYTES * int(orders.sum()) * (_last_round(settings) + 1)


def counts_size(orders: NDArray[np.int64], settings: Settings) -> int:
    """The `ResultSize` of `colour_counts`."""
    return ENTRY.itemsize * _tuples(orders, settings.k) * (_last_round(settings) + 1)


def hashing_memory(
    orders: NDArray[np.int64], arcs: int, settings: Settings, result_size: ResultSize
) -> int:
    """The bytes for graphs of these orders, of which none has more than so many arcs."""
    return most_bytes(int(orders.max()), arcs, settings.k) + result_size(orders, settings)


def _tuples(orders: NDArray[np.int64], k: int) -> int:
    if k == 1:
        return int(orders.sum())
    distinct, counts = np.unique(orders, return_counts=True)
    return sum(n**k * count for n, count in zip(distinct.tolist(), counts.tolist(), strict=True))


def _last_round(settings: Settings) -> int:
    """No graph stays unstable up to the cap, and no result that long fits in memory."""
    cap = 1 << 62
    return cap if settings.rounds is None else min(int(settings.rounds), cap)


def _entries(run: GraphRun, settings: Settings, result_size: ResultSize) -> NDArray[Any]:
    return np.empty(result_size(np.diff(run.starts), settings) // ENTRY.itemsize, ENTRY)


def _hasher(run: GraphRun, settings: Settings, result_size: ResultSize) -> Hasher:
    encoded, tokens = _ranked(run)
    k, orders = settings.k, np.diff(run.starts)
    n = int(orders.max())
    arcs = 0 if encoded.links is None else int(np.diff(encoded.offsets[run.starts]).max())
    worst_case = functools.partial(hashing_memory, orders, arcs, result_size=result_size)
    budget = MemoryBudget(Shape((n,)), settings, worst_case, result_size(orders, settings))
    threads = min(settings.jobs or usable_cores(), 1 << 16) if n**k >= _TUPLES_WORTH_THREADS else 1
    bits = _VECTOR_BITS.get(instruction_set(), 0) if k > 1 else 0
    memory = Memory(budget.permit)
    return Hasher(encoded, tokens, settings, memory, budget.is_ample, ThreadPool(threads), bits)


def _ranked(run: GraphRun) -> tuple[Encoded, Words]:
    """The run with a rank for each token, and the tokens by rank, low word first.

    A word of the encoding has room for two ranks, but not for even one token of 128 bits.
    """
    ranks = {NO_LABEL: 1}  # 0 is "no arc", and both are their own tokens
    code = Code(lambda text: ranks.setdefault(text, len(ranks) + 1), packed_pair)
    encoded = encode_with(run, code)
    tokens = [rank.to_bytes(_HASH_BYTES, "little") for rank in (0, 1)]
    if texts := list(ranks)[1:]:
        from hashlib import blake2b  # slow to import, and most graphs have no labels

        tokens += [blake2b(t.encode("ascii"), digest_size=_HASH_BYTES).digest() for t in texts]
    return encoded, np.frombuffer(b"".join(tokens), "<u8").astype(np.uint64)
