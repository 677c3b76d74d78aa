"""Sorting graphs whose digests would be dear, where no digest is asked for.

Every test tells apart what k=1 does. So a large graph gets only its digest at k=1, and is looked at
again if another shares that. Graphs of one class have one order, so all are large or none is.
"""

import bisect
import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.policy import Detail, Question, settle
from wlcli.batch.classes import Classes
from wlcli.batch.jobs import Digests, Job, Rows
from wlcli.batch.other_tests import Under
from wlcli.batch.pair_jobs import Pairs
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph import as_directed
from wlcli.refinement.memory_budget import Shape, surely_fits
from wlcli.refinement.settings import Settings

_LARGEST_SMALL = 2000  # vertices, past which a digest at k=2 takes seconds
Attempt = Callable[[Job], NDArray[Any] | WLError]  # does one job, wherever jobs are done


def largest_small_order(settings: Settings) -> int:
    """Up to so many vertices, a digest is cheap and sure to fit."""
    orders = range(1, _LARGEST_SMALL + 1)
    return bisect.bisect(orders, False, key=lambda n: not surely_fits(Shape((n,)), settings))


def large_ones_alone(items: Iterable[Piece | WLError], order: int) -> Iterator[Piece | WLError]:
    """The same graphs and errors, with a piece to itself for each graph above that order."""
    for item in items:
        if isinstance(item, WLError) or not len(large := np.flatnonzero(item.orders > order)):
            yield item
            continue
        cuts = sorted({0, *large.tolist(), *(large + 1).tolist(), item.size})
        yield from itertools.starmap(item.part, itertools.pairwise(cuts))


class Equivalent(Pairs):
    """A row says whether the test leaves a pair undistinguished, by the cheapest proof."""

    def run(self, settings: Settings) -> Rows:
        g, h = map(as_directed, self._pair(0))
        return Rows(np.array([not settle(g, h, settings, Question(Detail.NONE)).distinguished]), ())


@dataclass
class _Large:
    piece: Piece
    number: int  # of its class, if it is the first of one
    row: NDArray[Any] | WLError | None = None  # that a small graph would have, once it was tried


class LargeOnesLater(Classes):
    """The classes that `inner` would give. If that `decides` isomorphism, it needs no help."""

    def __init__(
        self,
        inner: Classes,
        settings: Settings,
        decides: bool,
        attempt: Attempt,
        trouble: Callable[[WLError], None],
    ) -> None:
        super().__init__(settings)
        self.largest_small = largest_small_order(settings)
        self._inner, self._attempt, self._trouble = inner, attempt, trouble
        self._decides = decides
        self._firsts: dict[bytes, list[_Large]] = {}  # of each class, by digest at k=1

    @property
    def count(self) -> int:
        return self._inner.count

    def jobs(self, items: Iterable[Piece | WLError]) -> Iterator[Job | WLError]:
        return super().jobs(large_ones_alone(items, self.largest_small))

    def job(self, piece: Piece) -> Job:
        if not self._is_large(piece):
            return self._inner.job(piece)
        return Under.of(self._inner.job(piece) if self._decides else Digests(piece), 1)

    def assign(self, piece: Piece, rows: NDArray[Any]) -> NDArray[np.int64]:
        if self._decides or not self._is_large(piece):
            return self._inner.assign(piece, rows)
        graph, firsts = _Large(piece, self.count), self._firsts.setdefault(rows.tobytes(), [])
        unsettled = []
        for place, first in enumerate(firsts):
            if isinstance(alike := self._are_alike(graph, first, among_many=place > 0), WLError):
                unsettled.append((first.piece.name(0), alike))
            elif alike:
                return np.array([first.number])
        if unsettled:
            (other, cause), name = unsettled[0], piece.name(0)
            other += f" and {len(unsettled) - 1:,} more" * (len(unsettled) > 1)
            self._trouble(
                WLError(f"{name} stays apart from {other}, since nothing settles them: {cause}")
            )
        firsts.append(graph)
        return self._inner.assign(piece, rows + np.uint64(len(firsts)))  # a row that is new to it

    def digest(self, number: int) -> str:
        raise TypeError("these classes have keys in place of digests")

    def _is_large(self, piece: Piece) -> bool:
        return bool(piece.orders[0] > self.largest_small)

    def _are_alike(self, graph: _Large, first: _Large, among_many: bool) -> bool | WLError:
        """A verdict is often quick. But among many classes, one row for each graph costs less."""
        ways: list[Callable[[_Large, _Large], bool | WLError]] = [self._by_verdict]
        if not self._settings.exact:
            ways.insert(0 if among_many else 1, self._by_rows)
        for way in ways:
            if not isinstance(alike := way(graph, first), WLError):
                break
        return alike

    def _by_verdict(self, graph: _Large, first: _Large) -> bool | WLError:
        rows = self._run(Equivalent(graph.piece, first.piece, False))
        return rows if isinstance(rows, WLError) else bool(rows[0])

    def _by_rows(self, *graphs: _Large) -> bool | WLError:
        rows = []
        for graph in graphs:
            if graph.row is None:
                graph.row = self._run(self._inner.job(graph.piece))
            if isinstance(graph.row, WLError):
                return graph.row
            rows.append(graph.row)
        return np.array_equal(rows[0], rows[1])

    def _run(self, job: Job) -> NDArray[Any] | WLError:
        return self._attempt(Under.of(job, self._settings.test))
