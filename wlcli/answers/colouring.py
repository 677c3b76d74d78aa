"""One graph's colouring: the paper's own output."""

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import WLError
from wlcli.graph import Graph, GraphRun
from wlcli.refinement.choice import begin_dense, begin_refinement, suits_exceptions
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import NO_LIMIT, Integers, Refinement, ranks
from wlcli.refinement.rounds import Round
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VariantName
from wlcli.support.memory import require_memory
from wlcli.support.optional_packages import require_extra

if TYPE_CHECKING:
    from wlcli.answers.configuration import Configuration

_LISTING_BYTES = 24  # for each tuple, while `grouped` sorts them
_MOST_VERTICES_FOR_A_TWIN = 2000  # refining these again at k=2 takes a few seconds


class Colouring:
    """The classes of a graph's k-tuples, in the last round or in any before it.

    Classes come in the order of their first members, and members in the graph's vertex order.
    """

    def __init__(self, refinement: Refinement, settings: Settings) -> None:
        self._source: Refinement | None = refinement
        self._settings = settings._replace(watch=None)
        self._stable = refinement.stable
        self._vertex_colours = refinement.vertex_colours(0).copy()
        self.graph: Graph = refinement.graphs[0]
        self.k: int = refinement.k  # with a variant, the length of its tuples
        self.variant: VariantName | None = refinement.variant
        self.rounds: Sequence[Round] = refinement.rounds()
        self.rounds_complete: bool = not refinement.skipped_rounds

    def vertex_classes(self, round: int | None = None) -> list[list[Hashable]]:
        """The vertices v, grouped by the colour of (v, …, v), or in a variant by v's row."""
        colours = self._vertex_colours
        if (round := self._earlier(round)) is not None:
            source = self._refined() if round < len(self.rounds) else self._dense()
            colours = source.vertex_colours(0, round)
        names = list(self.graph.names)
        return [[names[v] for v in members] for members in grouped(colours)]

    def tuple_classes(self, round: int | None = None) -> Iterator[list[tuple[Hashable, ...]]]:
        """The k-tuples, grouped by colour, a class at a time."""
        round, refinement = self._earlier(round), self._dense()
        names = list(self.graph.names)
        n = len(names)
        what = f"listing the classes of {n**self.k:,} tuples"
        require_memory(_LISTING_BYTES * n**self.k, what, beside(refinement, self._settings))
        strides = [n**position for position in reversed(range(self.k))]
        return (
            [tuple(names[t // stride % n] for stride in strides) for t in members]
            for members in grouped(refinement.earlier(refinement.colours(0).ravel(), round))
        )

    def roles(self) -> NDArray[np.int64]:
        """Each vertex's class, in the graph's vertex order. The numbers do not depend on that."""
        graph, colours = self.graph, self._vertex_colours
        if colours.min(initial=0) == colours.max(initial=0):
            return np.zeros(graph.vertices, np.int64)
        if graph.vertices <= _MOST_VERTICES_FOR_A_TWIN or not suits_exceptions(
            [graph], self._settings
        ):
            return ranks(self._numbered().vertex_colours(0))
        # Classes are unions of orbits, so their first places in the canonical order are their own.
        from wlcli.search.symmetry import canonical_orders

        classes = ranks(colours)
        in_order = classes[canonical_orders(GraphRun.of(graph), self._settings)]
        return ranks(np.unique(in_order, return_index=True)[1])[classes]

    def quotient(self) -> Any:
        """A scipy sparse matrix: how many arcs lead from a vertex of one role to those of another.

        Needs the [features] extra.
        """
        from wlcli.answers.quotient import quotient_of

        if self.variant:
            raise WLError("a quotient comes of k-WL: a variant's classes need not be equitable")
        self._require_stable()
        sparse = require_extra("features").sparse
        sizes, tails, heads, weights = quotient_of(self.graph, self.roles())
        return sparse.csr_array((weights, (tails, heads)), (len(sizes), len(sizes)), np.int64)

    def configuration(self) -> "Configuration":
        """The coherent configuration that the stable colouring of k=2 is."""
        from wlcli.answers.configuration import Configuration

        if self._settings.test != 2:
            raise WLError("a coherent configuration comes of k=2")
        self._require_stable()
        return Configuration(self._refined(), self._settings, self.roles, self._numbered)

    def __getstate__(self) -> dict[str, Any]:
        """A copy refines again if it is asked for more than the last classes of vertices."""
        return vars(self) | {"_source": None}

    def _require_stable(self) -> None:
        if not self._stable:
            raise WLError(f"the colouring is not stable after round {len(self.rounds) - 1}")

    def _numbered(self) -> Refinement:
        """The same classes under numbers that do not depend on the order of the input.

        Only the dense engine's fingerprints give those.
        """
        if not self._settings.exact:
            return self._dense()
        source = self._refined()
        twin = refined(self.graph, beside(source, self._settings)._replace(exact=False), dense=True)
        return twin if twin.class_count == source.class_count else source

    def _refined(self) -> Refinement:
        if self._source is None:
            self._source = refined(self.graph, self._settings)
        return self._source

    def _dense(self) -> DenseRefinement:
        if not isinstance(self._source, DenseRefinement):
            settings = beside(self._source, self._settings) if self._source else self._settings
            self._source = refined(self.graph, settings, dense=True)
        assert isinstance(self._source, DenseRefinement)
        return self._source

    def _earlier(self, round: int | None) -> int | None:
        """The round, or None if it has the last colours."""
        last = len(self.rounds) - 1
        if round is not None and round < 0:
            raise WLError(f"rounds count from 0, so there is no round {round}")
        if round is not None and round > last and not self._stable:
            raise WLError(f"refinement was stopped after round {last}, before round {round}")
        return None if round is None or (round >= last and self.rounds_complete) else round


def refined(graph: Graph, settings: Settings, dense: bool = False) -> Refinement:
    """One graph at stability, or after the last round that the settings allow."""
    refinement = (begin_dense if dense else begin_refinement)(graph, settings=settings)
    refinement.advance(to_round=NO_LIMIT if settings.rounds is None else settings.rounds)
    return refinement


def beside(refinement: Refinement, settings: Settings) -> Settings:
    """The settings for work that is done while a finished refinement is kept."""
    refinement.drop_scratch()
    return settings._replace(held=settings.held + refinement.held)


def colour(graph: Graph, settings: Settings) -> Colouring:
    """The same for users."""
    return Colouring(refined(graph, settings), settings)


def grouped(colours: Integers) -> Iterator[list[int]]:
    """The places of each colour, in the order of the first."""
    order = np.argsort(colours, kind="stable")
    starts = np.flatnonzero(np.diff(colours[order], prepend=-1))
    stops, by_first = np.append(starts[1:], len(order)), np.argsort(order[starts])
    for start, stop in zip(starts[by_first].tolist(), stops[by_first].tolist(), strict=True):
        yield order[start:stop].tolist()
