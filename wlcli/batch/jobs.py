"""Batch work. A job has *units*, graphs or pairs, and gives a row for each."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.digests import digest_words
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.refinement.memory_budget import Shape, estimate
from wlcli.refinement.settings import Settings, Test

_BYTES_AN_ARC = 16
_TYPE_BYTES = 8  # that a digest keeps for each class of round 0


class Rows(NamedTuple):
    values: Any  # an array with a row for each unit, unless the job says otherwise
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Job(ABC):
    piece: Piece
    test: Test | None = field(default=None, kw_only=True)  # in place of the run's own
    option: str | None = field(default=None, kw_only=True)  # that a refusal is to name

    def own(self, settings: Settings) -> Settings:
        """The run's settings as they hold for this job, which its other methods are given."""
        return settings if self.test is None else settings.under(self.test)

    @property
    def size(self) -> int:
        """How many units there are."""
        return self.piece.size

    def costs(self, settings: Settings) -> NDArray[np.float64]:
        """Roughly the nanoseconds that each unit takes."""
        n, k = self.piece.orders.astype(np.float64), settings.k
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

    def slice(self, start: int, stop: int) -> "Job":
        """Some of the units, at least one."""
        return replace(self, piece=self.piece.slice(start, stop))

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


def digest_job(canonical: bool) -> type[Job]:
    """The kind of job that gives the digests of a test, or those of canonical forms."""
    if not canonical:
        return Digests
    from wlcli.batch.canonical_jobs import CanonicalDigests

    return CanonicalDigests


@dataclass(frozen=True)
class SideBySide(Job):
    """Jobs with the same units. A row holds a row of each, so a unit that fails one fails all."""

    columns: Sequence[Job]

    @property
    def size(self) -> int:
        return self.columns[0].size

    def costs(self, settings: Settings) -> NDArray[np.float64]:
        return np.asarray(sum(job.costs(job.own(settings)) for job in self.columns))

    def memory(self, settings: Settings) -> int:
        return max(job.memory(job.own(settings)) for job in self.columns)

    def slice(self, start: int, stop: int) -> Job:
        columns = [job.slice(start, stop) for job in self.columns]
        return SideBySide(columns[0].piece, columns)

    def names(self, unit: int) -> tuple[str, ...]:
        return self.columns[0].names(unit)

    def run(self, settings: Settings) -> Rows:
        results = [job.run(job.own(settings)) for job in self.columns]
        return Rows(np.stack([rows.values for rows in results], axis=1), results[0].notes)


def jobs_of(
    make: Callable[[Piece], Job], items: Iterable[Piece | WLError]
) -> Iterator[Job | WLError]:
    """A job for each piece, with the errors in their places."""
    return (item if isinstance(item, WLError) else make(item) for item in items)
