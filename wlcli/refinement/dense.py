"""The engine that keeps a colour for every tuple, or for every one that stands for an orbit."""

import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, GraphRun
from wlcli.kernels._graphs import Graphs
from wlcli.kernels.encoding import disjoint_union, encode
from wlcli.refinement.interface import NO_LIMIT, UNEVEN_KINDS, Integers, Refinement, UnevenClass
from wlcli.refinement.loop.workspace import Workspace
from wlcli.refinement.memory_budget import Shape
from wlcli.refinement.settings import Settings
from wlcli.support.memory import require_memory
from wlcli.support.wording import name_of_test

if TYPE_CHECKING:
    from wlcli.refinement.tuples._tuples import TupleSpace

_TUPLES_AT_ONCE = 1 << 20
_ROUNDS_AT_ONCE = 1 << 14


class DenseRefinement(Refinement):
    """Colours count from 0, and each class knows the one that it was split from."""

    def __init__(self, *graphs: Graph, settings: Settings, cross_tuples: bool = False) -> None:
        super().__init__(graphs, settings)
        self._settings, k = settings, settings.k
        self._crossed = cross_tuples and k > 1
        sides = encode([GraphRun.of(graph) for graph in graphs], settings.exact)
        if self._crossed:
            sides = [disjoint_union(*sides)]
        shape = Shape.of(sides, settings.exact, extra_bytes=self._crossed)
        self.tuples = shape.tuples(k)
        self._workspace = workspace = Workspace(shape, settings, self._crossed)
        if workspace.owners is not None:
            for side in range(2):
                self._own_part(workspace.owners, side)[...] = side + 1
        self._spread: dict[int, NDArray[np.uint32]] = {}  # colours written out from orbits, by side
        self._loop = loop = workspace.loop
        if settings.watch:
            pool = workspace.pool
            settings.watch(
                lambda: (f"{name_of_test(settings.test)}, round {loop.round + 1:,}", pool.progress)
            )
        self._record(loop.begin(*map(Graphs, sides)))
        self._may_be_paired = len(graphs) == 2 and not self._crossed
        self._image: NDArray[np.int32] | None = None

    @property
    def has_orbits(self) -> bool:
        """Whether only the tuples that stand for orbits have their colours written out."""
        return self._orbits() is not None

    def advance(self, *, to_round: int = NO_LIMIT, to_difference: bool = False) -> None:
        if self._may_be_paired:
            # When each class is one tuple of each graph, an isomorphism proves that nothing more
            # can split, and checking it is much cheaper than a round.
            self._advance(to_round, True, self.tuples // 2)
            if self._goes_on(to_round, to_difference=True):
                self._may_be_paired, started = False, time.perf_counter()
                if self.isomorphism() is not None:
                    self._close(time.perf_counter() - started)
        self._advance(to_round, to_difference, NO_LIMIT)

    def _advance(self, to_round: int, to_difference: bool, to_classes: int) -> None:
        while self._goes_on(to_round, to_difference) and self.class_count < to_classes:
            if self.class_count == self.tuples:
                self._close()
                return
            most = min(_ROUNDS_AT_ONCE, to_round - self.round, self.tuples)
            self._record(self._loop.advance(most, to_difference, min(to_classes, self.tuples)))
            self._spread.clear()

    def _close(self, seconds: float = 0.0) -> None:
        """Record a last round that is known to split nothing, without doing it."""
        last = self._log[-1][-1:].copy()
        last["seconds"] = seconds
        self._record(last)

    def drop_scratch(self) -> None:
        if self.stable:
            self._workspace.memory.drop_scratch()

    @property
    def held(self) -> int:
        return self._workspace.memory.taken + sum(own.nbytes for own in self._spread.values())

    def colours(self, side: int) -> NDArray[np.uint32]:
        """One graph's colours with an axis for each position, valid until the next round."""
        space, n = self._workspace.space, self.graphs[side].vertices
        if self._crossed:
            return self._own_part(space.kept_colours(0), side)
        if not (orbits := self._orbits()):
            return space.kept_colours(side).reshape((n,) * self.k)
        if side not in self._spread:
            what, settings = f"writing out the colours of {n**self.k:,} tuples", self._settings
            require_memory(4 * n**self.k, what, settings._replace(held=settings.held + self.held))
            colours = np.empty(n**self.k, np.uint32)
            orbits.spread_colours(side, colours)
            self._spread[side] = colours.reshape((n,) * self.k)
        return self._spread[side]

    def tuple_colours(self, side: int, vertices: Sequence[Integers | int]) -> Integers:
        if not (orbits := self._orbits()) or side in self._spread:
            return np.asarray(self.colours(side)[tuple(vertices)])
        axes = np.broadcast_arrays(*vertices)
        tuples = np.stack([axis.astype(np.uint16).ravel() for axis in axes], axis=1)
        return orbits.tuple_colours(side, tuples).reshape(axes[0].shape)

    def vertex_colours(self, side: int, round: int | None = None) -> Integers:
        if self.k == 1:
            return self.earlier(self.colours(side), round)
        vertices = np.arange(self.graphs[side].vertices)
        return self.earlier(self.tuple_colours(side, [vertices] * self.k), round)

    def class_sizes(self, colours: Integers) -> tuple[Integers, Integers]:
        classes = self._classes()
        return classes["in_first"][colours], classes["in_second"][colours]

    def parents(self) -> NDArray[np.uint32]:
        """For each colour, the lesser one that it was split from."""
        parents: NDArray[np.uint32] = self._classes()["parent"]
        return parents

    def earlier(self, colours: Integers, round: int | None) -> Integers:
        """The colours that tuples of these colours had after an earlier round."""
        if round is None or round >= self.round:
            return colours
        count, parents = self.rounds()[round].classes, self.parents()
        # A class is at most half of its parent, so few steps lead back from any.
        while (later := colours >= count).any():
            colours = np.where(later, parents[colours], colours)
        return colours

    def uneven_class(self) -> UnevenClass:
        classes = self._classes()
        in_g, in_h = classes["in_first"], classes["in_second"]
        for side, wanted in UNEVEN_KINDS:
            if found := self._first_tuple(side, wanted(in_g, in_h)):
                vertices, colour = found
                return UnevenClass(int(in_g[colour]), int(in_h[colour]), side, vertices)
        raise AssertionError("the graphs do not differ")

    def isomorphism(self) -> NDArray[np.int32] | None:
        if self._image is None and (self.class_sizes(self.vertex_colours(0))[0] == 1).all():
            self._image = self._checked_pairing()
        return self._image

    def _classes(self) -> NDArray[Any]:
        """A `_partition.CLASS` for each colour."""
        return self._workspace.partition.class_array()

    def _first_tuple(
        self, side: int, wanted: NDArray[np.bool_]
    ) -> tuple[tuple[int, ...], int] | None:
        """One graph's first tuple whose colour is wanted, and that colour."""
        orbits = self._orbits()
        colours = orbits.kept_colours(side) if orbits else self.colours(side).ravel()
        for start in range(0, len(colours), _TUPLES_AT_ONCE):
            if (found := wanted[colours[start : start + _TUPLES_AT_ONCE]]).any():
                kept = start + int(np.argmax(found))
                number = orbits.tuple_number(side, kept) if orbits else kept
                vertices = np.unravel_index(number, (self.graphs[side].vertices,) * self.k)
                return tuple(map(int, vertices)), int(colours[kept])
        return None

    def _orbits(self) -> "TupleSpace | None":
        """The space, if it keeps only the rows that stand for orbits."""
        space = cast("TupleSpace", self._workspace.space)
        return space if self.k > 1 and not self.variant and space.has_orbits else None

    def _own_part(self, by_tuple: NDArray[Any], side: int) -> NDArray[Any]:
        """Of the tuples of the two graphs' union, those within one graph."""
        first, second = (graph.vertices for graph in self.graphs)
        own = slice(first, None) if side else slice(first)
        return by_tuple.reshape((first + second,) * self.k)[(own,) * self.k]
