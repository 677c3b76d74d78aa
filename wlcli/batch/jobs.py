"""Batch work. A job has *units*, graphs or pairs, and gives a row for each."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.digests import digest_words
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.refinement.memory_budget import Shape, estimate
from wlcli.refinement.settings import Settings

_BYTES_AN_ARC = 16
_TYPE_BYTES = 8  # that a digest keeps for each class of round 0


class Rows(NamedTuple):
    values: NDArray[Any]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Job(ABC):
    piece: Piece

    @property
    def size(self) -> int:
        """How many units there are."""
        return self.piece.size

    def costs(self, k: int) -> NDArray[np.float64]:
        """Roughly the nanoseconds that each unit takes."""
        n = self.piece.orders.astype(np.float64)
        if k == 1:
            return 300 + 40 * n + 15 * self.piece.arcs
        return 1000 + np.minimum(n ** min(k, 16), 1e12) * (100 + n * k / 4)

    def memory(self, settings: Settings) -> int:
        """Roughly the bytes that running it takes."""
        arcs = self.piece.arcs
        return self._working_memory(settings, int(arcs.max())) + int(arcs.sum()) * _BYTES_AN_ARC

    def _working_memory(self, settings: Settings, most_arcs: int) -> int:
        shape = Shape((int(self.piece.orders.max()),), most_arcs, extra_bytes=_TYPE_BYTES)
        return estimate(shape, settings)

    def part(self, start: int, stop: int) -> "Job":
        """Some of the units, at least one."""
        return replace(self, piece=self.piece.part(start, stop))

    def names(self, unit: int) -> tuple[str, ...]:
        """The unit's graphs."""
        return (self.piece.name(unit),)

    @abstractmethod
    def run(self, settings: Settings) -> Rows:
        """Do the work."""


class Digests(Job):
    """A row is a graph's digest, as two words."""

    def _working_memory(self, settings: Settings, most_arcs: int) -> int:
        if settings.variant:
            from wlcli.refinement.digests.variants import digest_memory

            return digest_memory(int(self.piece.orders.max()), settings)
        if settings.rounds is None:
            return super()._working_memory(settings, most_arcs)
        from wlcli.refinement.digests.colour_hashes import digests_size, hashing_memory

        return hashing_memory(self.piece.orders, most_arcs, settings, digests_size)

    def run(self, settings: Settings) -> Rows:
        graphs = self.piece.run()
        return Rows(digest_words(graphs, settings), graphs.union.notes)


class ClassKeys(Digests):
    """A row is equal for the same graphs as a stable digest is, but is not for users to see."""

    def run(self, settings: Settings) -> Rows:
        from wlcli.answers.class_keys import class_keys

        graphs = self.piece.run()
        return Rows(class_keys(graphs, settings), graphs.union.notes)


def jobs_of(
    make: Callable[[Piece], Job], items: Iterable[Piece | WLError]
) -> Iterator[Job | WLError]:
    """A job for each piece, with the errors in their places."""
    return (item if isinstance(item, WLError) else make(item) for item in items)
