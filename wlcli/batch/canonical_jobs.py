"""Batch work on canonical forms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wlcli.batch.jobs import Job, Rows
from wlcli.formats.graph6.writer import kind_for, lines_of, own_kind
from wlcli.graph import GraphRun
from wlcli.graph.renumbering import places_in
from wlcli.refinement.settings import Settings
from wlcli.search.assembly import BYTES_A_VERTEX
from wlcli.search.symmetry import canonical_orders

_BYTES_AN_ARC = 40


class _Canonical(Job):
    def costs(self, settings: Settings) -> NDArray[np.float64]:
        # A regular graph may need a refinement for each of its vertices.
        orders = self.piece.orders.astype(np.float64)
        return np.asarray(300 + (orders + self.piece.arcs) * (5 + orders.clip(max=100)))

    def _working_memory(self, settings: Settings, most_arcs: int) -> int:
        return BYTES_A_VERTEX * int(self.piece.orders.max()) + _BYTES_AN_ARC * most_arcs


class CanonicalDigests(_Canonical):
    """A row is the digest of a graph's canonical form, as four words."""

    def run(self, settings: Settings) -> Rows:
        from wlcli.answers.canonical import canonical_digests

        graphs = self.piece.run()
        return Rows(canonical_digests(graphs, settings), graphs.union.notes)


@dataclass(frozen=True)
class CanonicalForms(_Canonical):
    """The values are all the forms' lines, and if wanted all the canonical orders."""

    with_orders: bool

    def run(self, settings: Settings) -> Rows:
        run = self.piece.run()
        orders = canonical_orders(run, settings)
        places = places_in(run, orders)
        if kind := own_kind(run.union):
            lines = lines_of(run, places, kind)
        else:
            graphs = map(self.piece.graph, range(self.size))
            lines = b"".join(
                lines_of(GraphRun.of(graph), own, kind_for(graph))
                for graph, own in zip(graphs, np.split(places, run.starts[1:-1]), strict=True)
            )
        return Rows((lines, orders if self.with_orders else None), run.union.notes)
