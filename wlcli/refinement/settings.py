"""How a refinement is run. Only `k`, `variant` and `rounds` change its result."""

import operator
import os
from collections.abc import Callable
from typing import NamedTuple

from wlcli.errors import WLError
from wlcli.refinement.loop._space import LARGEST_K as LARGEST_K
from wlcli.refinement.variants.table import VARIANTS, VariantName
from wlcli.support.resources import Gauge

DEFAULT_MAX_K = 4  # of a search for the smallest k
Test = int | VariantName


class Settings(NamedTuple):
    k: int = 1
    exact: bool = False
    jobs: int | None = None  # by default, the usable cores
    max_memory: int | None = None
    rounds: int | None = None  # the last round to do, for callers that stop short of stability
    watch: Callable[[Gauge], None] | None = None  # is handed a gauge to read from another thread
    variant: VariantName | None = None  # in place of k-WL; k is then the length of its tuples
    held: int = 0  # bytes that an earlier step still holds, which count against `max_memory`
    # Routes, which tests force
    round_kind: str = "cheaper"  # or one of `_space.ROUND_KINDS`, "exceptions" or "stable"
    split_kind: str = "cheaper"  # or "sort" or "census"
    orbit_kind: str = "cheaper"  # or "never", "always" or "briefly"

    @property
    def test(self) -> Test:
        """The variant, or else k."""
        return self.variant or self.k

    def under(self, test: Test) -> "Settings":
        """The same settings for another test."""
        if isinstance(test, int):
            return self._replace(k=test, variant=None)
        return self._replace(k=VARIANTS[test].k, variant=test)

    def checked(self) -> "Settings":
        """The same settings, or an error that names the one out of range."""
        k = operator.index(self.k)
        if not 1 <= k <= LARGEST_K:
            raise WLError(f"k must be from 1 to {LARGEST_K}, not {k}")
        if self.jobs is not None and self.jobs < 1:
            raise WLError(f"jobs must be at least 1, not {self.jobs}")
        if self.rounds is not None and operator.index(self.rounds) < 0:
            raise WLError(f"rounds must be at least 0, not {self.rounds}")
        if isinstance(self.max_memory, str):
            raise TypeError(f"max_memory is a number of bytes, not {self.max_memory!r}")
        if self.variant is not None and self.variant not in VARIANTS:
            raise WLError(f"variant must be one of {', '.join(VARIANTS)}, not {self.variant!r}")
        if self.variant and k != 1:
            raise WLError("variant cannot go with k: it is a test of its own")
        rounds = None if self.rounds is None else int(self.rounds)
        return self._replace(rounds=rounds).under(self.variant or k)


def instruction_set() -> str:
    """The widest vector kernels that this CPU runs, or those that WL_VECTORS names."""
    from wlcli.refinement.tuples._tuples import instruction_sets

    usable = instruction_sets()
    chosen = os.environ.get("WL_VECTORS") or usable[-1]
    if chosen not in usable:
        raise WLError(f"WL_VECTORS is {chosen!r}, and this CPU runs only {', '.join(usable)}")
    return chosen
