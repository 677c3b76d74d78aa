"""Sorting graphs by isomorphism. Workers put each in a canonical order, which gives mappings."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.digests import digest_words
from wlcli.answers.searching import usual_budgets
from wlcli.batch.classes import SplitClasses
from wlcli.batch.jobs import Digests, Job, Rows
from wlcli.batch.pair_jobs import Decisions
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph.mapping import is_isomorphism
from wlcli.refinement.settings import Settings
from wlcli.search.budget import BYTES_A_VERTEX
from wlcli.search.symmetry import UNKNOWN, hashed_orders

_WORDS = 3  # for each graph: its digest, and the hash of its form
_COST_OF_A_VERTEX_OR_ARC = 100
_USUAL_BUDGETS = 10  # for a form. A harder graph may well be alone with its digest, and need none.
# Runs jobs of one pair each, and says which one's graphs are isomorphic, if any.
Referee = Callable[[list[Job]], int | None]


class CanonicalOrders(Digests):
    """The values are bytes: `_WORDS` words for each graph, and then each one's canonical order."""

    def costs(self, k: int) -> NDArray[np.float64]:
        return super().costs(k) + _COST_OF_A_VERTEX_OR_ARC * (self.piece.orders + self.piece.arcs)

    def memory(self, settings: Settings) -> int:
        return super().memory(settings) + BYTES_A_VERTEX * int(self.piece.orders.max())

    def run(self, settings: Settings) -> Rows:
        run = self.piece.run()
        digests = digest_words(run, settings)
        budgets = _USUAL_BUDGETS * usual_budgets(self.piece.orders, self.piece.arcs)
        orders, hashes = hashed_orders(run, settings._replace(watch=None), budgets)
        parts = np.column_stack([digests, hashes]), orders.astype(_order_type(self.piece))
        values = np.concatenate([part.ravel().view(np.uint8) for part in parts])
        return Rows(values, run.union.notes)


class _Member(NamedTuple):
    piece: Piece
    place: int
    form: int  # the hash of its form, or UNKNOWN if the budget for that ran out
    order: NDArray[Any]


class IsomorphismClasses(SplitClasses[_Member]):
    """Different forms part two graphs, and a checked mapping joins them."""

    _job = CanonicalOrders

    def __init__(self, settings: Settings, referee: Referee) -> None:
        super().__init__(settings)
        self._referee = referee
        # Each class's first member and number: by digest once two graphs share it, and by form.
        self._firsts: dict[int, dict[int, list[tuple[_Member, int]]]] = {}

    def assign(self, piece: Piece, rows: NDArray[Any]) -> NDArray[np.int64]:
        head = 8 * _WORDS * piece.size
        words = rows[:head].view(np.uint64).reshape(-1, _WORDS)
        forms, orders = words[:, 2].copy(), rows[head:].view(_order_type(piece)).copy()
        starts = np.append(0, np.cumsum(piece.orders)).astype(np.min_scalar_type(len(orders)))

        def member(i: int) -> _Member:
            return _Member(piece, i, int(forms[i]), orders[starts[i] : starts[i + 1]])

        return self._split(words[:, :2].copy(), member)

    def _class_of(self, number: int, member: _Member) -> int:
        if number not in self._firsts:
            founder = self._founder(number)
            self._firsts[number] = {founder[0].form: [founder]}
        by_form = self._firsts[number]
        if member.form == UNKNOWN:
            rivals = [first for firsts in by_form.values() for first in firsts]
        else:
            rivals = by_form.get(member.form, [])
            for other, found in rivals:
                if _orders_agree(member, other):
                    return found
            rivals = rivals + by_form.get(UNKNOWN, [])
        jobs: list[Job] = [Decisions(_alone(member), _alone(other), True) for other, _ in rivals]
        if jobs and (match := self._referee(jobs)) is not None:
            return rivals[match][1]
        by_form.setdefault(member.form, []).append((member, self.count))
        return self.count


def _orders_agree(one: _Member, other: _Member) -> bool:
    """Whether pairing the vertices in their canonical orders is an isomorphism."""
    if len(one.order) != len(other.order):
        return False
    image = np.empty(len(one.order), np.int32)
    image[one.order] = other.order
    return is_isomorphism(one.piece.graph(one.place), other.piece.graph(other.place), image)


def _alone(member: _Member) -> Piece:
    return member.piece.part(member.place, member.place + 1)


def _order_type(piece: Piece) -> np.dtype[Any]:
    return np.min_scalar_type(int(piece.orders.max()))
