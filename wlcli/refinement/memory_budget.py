"""The memory of a refinement: estimated for the worst case, and counted as it is taken."""

import sys
import weakref
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wlcli.errors import MemoryLimitError
from wlcli.kernels._thread_pool import ThreadPool
from wlcli.kernels.encoding import Encoded
from wlcli.refinement.loop._census import census_bytes
from wlcli.refinement.loop._exact import smallest_scratch
from wlcli.refinement.loop._loop import Loop
from wlcli.refinement.loop._partition import partition_bytes
from wlcli.refinement.loop._vertices import exact_bytes
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VARIANTS
from wlcli.support.machine import usable_cores
from wlcli.support.memory import MemoryLimit
from wlcli.support.wording import byte_size, name_of_test

MOST_TUPLES = 2**32 - 32  # tuples are numbered in 32 bits
_ORBIT_BYTES = 2  # for each tuple, of a tree of orbits that proves to save too little
_SMALL_BLOCKS = 1024
_SCRATCH_WORDS = 1 << 20
_TUPLES_WORTH_THREADS = 1000


class Shape(NamedTuple):
    """The most that a workspace must hold."""

    orders: tuple[int, ...]  # of the one graph, or of each of the two
    arcs: int = 0
    degree: int = 0
    extra_bytes: int = 0  # for each tuple, of the caller's own

    @classmethod
    def of(cls, sides: Sequence[Encoded], exact: bool, extra_bytes: int = 0) -> "Shape":
        """Room for any one graph from each of the runs."""
        orders = tuple(int(np.diff(side.starts).max()) for side in sides)
        if not exact:
            return cls(orders, extra_bytes=extra_bytes)
        arcs = sum(int(np.diff(side.offsets[side.starts]).max()) for side in sides)
        degree = max(int(np.diff(side.offsets).max(initial=0)) for side in sides)
        return cls(orders, arcs, degree, extra_bytes)

    def tuples(self, k: int) -> int:
        """How many k-tuples there are."""
        return sum(int(n**k) for n in self.orders)


class MemoryBudget:
    """Refuses memory past the limit, and names a smaller run that is sure to fit."""

    def __init__(
        self, shape: Shape, settings: Settings, worst_case: Callable[[Settings], int], own: int
    ) -> None:
        """The caller's `own` bytes come on top of what the engine asks for."""
        self._shape, self._settings, self._worst_case, self._own = shape, settings, worst_case, own
        self._limit = MemoryLimit(settings)
        self._loop: weakref.ref[Loop] | None = None
        self.is_ample = self._limit.allows(worst_case(settings))
        if shape.tuples(settings.k) > MOST_TUPLES or not self._limit.allows(own):
            raise self._refusal(own)

    def follow(self, loop: Loop) -> None:
        """Let a message say how far the loop got. Weakly, since the loop holds this."""
        self._loop = weakref.ref(loop)

    def permit(self, total: int) -> None:
        """Raise unless the engine may hold so many bytes in all."""
        if not self._limit.allows(total + self._own):
            raise self._refusal(total + self._own)

    def _refusal(self, least: int) -> MemoryLimitError:
        what, most = name_of_test(self._settings.test), self._worst_case(self._settings)
        what += " with --exact" * self._settings.exact
        if (tuples := self._shape.tuples(self._settings.k)) > MOST_TUPLES:
            count = f"{tuples:,}" if tuples < 10**15 else f"10^{len(str(tuples)) - 1}"
            return MemoryLimitError(
                f"{what} needs about {byte_size(most)} of memory at worst, and its {count} tuples "
                f"pass the limit of {MOST_TUPLES:,}",
                self._advice(),
            )
        if (loop := self._loop and self._loop()) and loop.round >= 0:
            what += f" outgrew its memory in round {loop.round + 1:,}. It"
        return self._limit.refusal(what, least, most, self._advice())

    def _advice(self) -> str:
        settings = self._settings

        def fits(other: Settings) -> bool:
            is_numbered = self._shape.tuples(other.k) <= MOST_TUPLES
            return is_numbered and self._limit.allows(self._worst_case(other))

        fewer = range(min(settings.rounds or 0, sys.maxsize))  # results may grow with the rounds
        if stop := bisect_left(fewer, True, key=lambda r: not fits(settings._replace(rounds=r))):
            return f"--rounds {stop - 1} is sure to fit"
        smaller = range(1, 2 if settings.variant else settings.k)
        k = max((k for k in smaller if fits(settings.under(k))), default=None)
        return f"k={k} is sure to fit" if k else "not even k=1 is sure to fit"


def estimate(shape: Shape, settings: Settings) -> int:
    """The bytes that a refinement takes if its graphs have no symmetry and no two tuples alike."""
    k, tuples, threads = settings.k, shape.tuples(settings.k), thread_count(shape, settings)
    total = partition_bytes(tuples) + tuples * shape.extra_bytes + _SMALL_BLOCKS
    if settings.exact:
        total += 8 * scratch_words(shape, settings) * threads
    if settings.variant:
        own = VARIANTS[settings.variant].pair_bytes * shape.tuples(2) + census_bytes(tuples)
        return total + own + 8 * threads * max(shape.orders)
    if k == 1:
        return total + (exact_bytes(tuples, shape.arcs) if settings.exact else 0)

    from wlcli.refinement.tuples._lines import lines_bytes
    from wlcli.refinement.tuples._sweeps import sweep_bytes

    total += lines_bytes(shape.orders, k)
    if not settings.exact:
        total += sweep_bytes(shape.orders, k, threads) + census_bytes(tuples)
        total += _ORBIT_BYTES * tuples
    return total


def surely_fits(shape: Shape, settings: Settings) -> bool:
    """Whether a refinement fits even if no two tuples turn out alike."""
    is_numbered = shape.tuples(settings.k) <= MOST_TUPLES
    return is_numbered and MemoryLimit(settings).allows(estimate(shape, settings))


def scratch_words(shape: Shape, settings: Settings) -> int:
    row, k = row_words(shape, settings), settings.k
    return smallest_scratch(row) + min(_SCRATCH_WORDS, shape.tuples(k) * (row + 3))


def row_words(shape: Shape, settings: Settings) -> int:
    """The length of the longest type or multiset, spelt out."""
    k = settings.k
    if settings.variant:  # up to n terms of two words for each place in a tuple
        return 3 + 2 * k * max(shape.orders)
    if k == 1:
        return max(1, 2 * shape.degree)
    colours_a_word = max(1, 64 // (shape.tuples(k) | 1).bit_length())
    return max(k * (k + 1) // 2, max(shape.orders) * -(-k // colours_a_word))


def thread_count(shape: Shape, settings: Settings) -> int:
    if shape.tuples(settings.k) < _TUPLES_WORTH_THREADS:
        return 1
    return ThreadPool(min(settings.jobs or usable_cores(), 1 << 16)).size
