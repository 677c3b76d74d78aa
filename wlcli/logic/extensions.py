"""The ways to extend two tuples by one vertex, and the facts that tell those ways apart."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wlcli.graph import Labels
from wlcli.graph.labels import NO_LABEL
from wlcli.logic.claims import Atom, Claim, Conjunct, leaf, variable
from wlcli.logic.evaluation import Model, Truth
from wlcli.logic.formula import Op
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import Integers


class Point(NamedTuple):
    """Some vertices of one of the two graphs."""

    side: int
    vertices: tuple[int, ...]


class Extensions:
    """A *row* is one of the two points with one more vertex. The first point's rows come first."""

    def __init__(
        self,
        points: tuple[Point, Point],
        models: Sequence[Model],
        named: Mapping[Claim, int],
        refinement: DenseRefinement,
    ) -> None:
        self._points, self._models, self._named = points, models, named
        self.new = new = len(points[0].vertices)  # the further vertex's place
        # At k=1 only neighbours count, and a conjunct must say so.
        self.guarded = refinement.k == 1 and new == 1
        self._added = [self._candidates(point) for point in points]
        self._variables = [variable(place) for place in range(new + 1)]
        self.signs = np.repeat([1, -1], [len(added) for added in self._added])

        # A *subtuple* is the places of up to k vertices, the new one among them. Smallest first.
        self.subtuples = [
            (*others, new)
            for size in range(min(new, refinement.k - 1) + 1)
            for others in itertools.combinations(range(new), size)
        ]
        self.colours = np.stack(
            [self._colours(refinement, subtuple) for subtuple in self.subtuples], axis=1
        )
        self._links = self._link_columns() if self.guarded else []

    def point(self, row: int, subtuple: tuple[int, ...]) -> Point:
        """Some of a row's vertices."""
        which = int(self.signs[row] < 0)
        side, vertices = self._points[which]
        extended = (*vertices, int(self._added[which][row - which * len(self._added[0])]))
        return Point(side, tuple(extended[place] for place in subtuple))

    def truth(self, conjunct: Conjunct) -> Truth:
        """Whether it holds, for each row."""
        node = leaf(conjunct, self._variables, self._named)
        truths = []
        for (side, vertices), added in zip(self._points, self._added, strict=True):
            values = dict(zip(self._variables, (*map(np.array, vertices), added), strict=True))
            truths.append(np.broadcast_to(self._models[side].atom(node, values), added.shape))
        return np.asarray(np.concatenate(truths) == conjunct.positive)

    def links(self) -> Integers:
        """For each row, a number for what no subtuple's colour covers: at k=1, the edges."""
        if not self._links:
            return np.zeros(len(self.signs), np.int64)
        return np.unique(np.stack(self._links, axis=1), axis=0, return_inverse=True)[1].ravel()

    def literals(self, row: int) -> Iterator[Conjunct]:
        """Everything without a quantifier that is true of a row's new vertex, plainest first."""
        side, vertices = self.point(row, tuple(range(self.new + 1)))
        model, new = self._models[side], self.new
        pairs = [(place, new) for place in range(new + 1)]
        if model.graph.directed:
            pairs += [(new, place) for place in range(new)]
        arcs = [int(model.arcs(np.array(vertices[a]), np.array(vertices[b]))) for a, b in pairs]
        for pair, arc in zip(pairs, arcs, strict=True):
            yield Conjunct(Atom(Op.EDGE), pair, arc >= 0)
        for place in range(new):
            yield Conjunct(Atom(Op.EQUAL), (place, new), vertices[place] == vertices[new])
        yield Conjunct(Atom(Op.LABEL, _text(model.graph.vertex_labels, vertices[new])), (new,))
        for pair, arc in zip(pairs, arcs, strict=True):
            if arc >= 0:
                yield Conjunct(Atom(Op.LABEL, _text(model.graph.edge_labels, arc)), pair)

    def _candidates(self, point: Point) -> Integers:
        model = self._models[point.side]
        graph = model.graph
        if not self.guarded:
            return np.arange(graph.vertices)
        v = point.vertices[0]
        heads = graph.targets[graph.offsets[v] : graph.offsets[v + 1]]
        return np.union1d(heads, model.tails[graph.targets == v]) if graph.directed else heads

    def _colours(self, refinement: DenseRefinement, subtuple: tuple[int, ...]) -> Integers:
        """Each row's colour in the last round. A subtuple is made up to k by repeating its last."""
        colours = []
        for (side, vertices), added in zip(self._points, self._added, strict=True):
            own: list[Integers | int] = [vertices[place] for place in subtuple[:-1]]
            colours.append(
                refinement.tuple_colours(side, own + [added] * (refinement.k - len(own)))
            )
        return np.concatenate(colours, dtype=np.int64)

    def _link_columns(self) -> list[Integers]:
        numbering: dict[str | None, int] = {}
        columns: list[list[int]] = [[], []]
        for (side, (v,)), added in zip(self._points, self._added, strict=True):
            model, ends = self._models[side], (np.array(v), added)
            for column, arcs in zip(
                columns, (model.arcs(*ends), model.arcs(*ends[::-1])), strict=True
            ):
                labels = model.graph.edge_labels
                texts = (None if arc < 0 else _text(labels, arc) for arc in arcs.tolist())
                column += [numbering.setdefault(text, len(numbering)) for text in texts]
        return [np.array(column, np.int64) for column in columns]


def _text(labels: Labels | None, item: int) -> str:
    return NO_LABEL if labels is None else labels.texts[labels.codes[item]]
