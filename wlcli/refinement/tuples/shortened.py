"""A pair in the dense engine, less the work whose outcome is known."""

import time
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph
from wlcli.graph.mapping import is_isomorphism
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import NO_LIMIT, Integers, Refinement, UnevenClass
from wlcli.refinement.settings import Settings
from wlcli.refinement.tuples import singletons


class ShortenedRefinement(Refinement):
    """For k ≥ 2. It gives the rounds of `DenseRefinement`, and saves work in two ways.

    - If colour refinement finds a mapping, the second graph's colours are the first's, and the
      first is refined alone.
    - Once a round would leave every vertex alone in its class, the rest are only counted. They are
      done after all if their colours are asked for.
    """

    def __init__(self, g: Graph, h: Graph, settings: Settings) -> None:
        super().__init__((g, h), settings)
        self._exact = settings.exact
        self._image = _mapping_by_colour_refinement(g, h, settings)
        self._alone = self._image is not None
        self._dense = DenseRefinement(*self.graphs[: 2 - self._alone], settings=settings)
        self._note_round_done()
        self._coming: list[int] = []  # the numbers of classes in the rounds to be counted

    def advance(self, *, to_round: int = NO_LIMIT, to_difference: bool = False) -> None:
        while self._goes_on(to_round, to_difference):
            started = time.perf_counter()
            # A look costs a pass over the pairs, so it is taken a logarithmic number of times.
            has_doubled = self.round and self.class_count >= 2 * self.rounds()[-2].classes
            if has_doubled and not self._coming:
                self._coming = self._last_rounds()
            if self._coming:
                g, h = (graph.vertices**self.k for graph in self.graphs)
                seconds = time.perf_counter() - started
                self._record_one(self._coming.pop(0), g, h, self.differs, seconds)
            else:
                self._dense.advance(to_round=self.round + 1)
                self._note_round_done()

    def tuple_colours(self, side: int, vertices: Sequence[Integers | int]) -> Integers:
        if side and self._alone:
            origins = self._origins()
            side, vertices = 0, [origins[each] for each in vertices]
        return self._caught_up().tuple_colours(side, vertices)

    def vertex_colours(self, side: int, round: int | None = None) -> Integers:
        if side and self._alone:
            return self.vertex_colours(0, round)[self._origins()]
        return self._caught_up().vertex_colours(side, round)

    def class_sizes(self, colours: Integers) -> tuple[Integers, Integers]:
        first, second = self._caught_up().class_sizes(colours)
        return first, first if self._alone else second

    def uneven_class(self) -> UnevenClass:
        return self._caught_up().uneven_class()

    def isomorphism(self) -> NDArray[np.int32] | None:
        if self.round > self._dense.round:
            return self._image
        if not self._alone:
            return self._dense.isomorphism()
        return self._image if (self.class_sizes(self.vertex_colours(0))[0] == 1).all() else None

    def drop_scratch(self) -> None:
        self._dense.drop_scratch()

    @property
    def held(self) -> int:
        return self._dense.held

    def _note_round_done(self) -> None:
        done = self._dense.rounds()[-1]
        in_h = done.classes_in_g if self._alone else done.classes_in_h
        self._record_one(done.classes, done.classes_in_g, in_h, done.differ, done.seconds)

    def _last_rounds(self) -> list[int]:
        """The number of classes in each round from the next to the last, if that can be known."""
        dense, colours, rows = self._dense, [], []
        if dense.has_orbits:
            return []
        for side in range(len(dense.graphs)):
            colours.append(dense.colours(side))
            if (hashes := singletons.distinct_rows(colours[-1])) is None:
                return []
            rows.append(hashes)
        if self._alone:
            return [self.tuples // 2] * 2

        g, h = self.graphs
        _, *paired = np.intersect1d(rows[0], rows[1], assume_unique=True, return_indices=True)
        all_paired = len(paired[0]) == g.vertices == h.vertices
        if not self.differs:  # A first difference needs its colours, for a witness.
            image = paired[1][np.argsort(paired[0])].astype(np.int32)
            if not (all_paired and is_isomorphism(g, h, image, self.jobs)):
                return []
            self._image = image
            return [self.tuples // 2] * 2
        if all_paired or (self._exact and len(paired[0])):
            return []
        if (shared := singletons.shared_classes(colours, paired)) is None:
            return []
        # In the round after, every signature has an entry for a vertex that is not paired.
        return [self.tuples - shared] * bool(shared) + [self.tuples] * 2

    def _caught_up(self) -> DenseRefinement:
        self._dense.advance(to_round=self.round)
        return self._dense

    def _origins(self) -> NDArray[np.intp]:
        """For each vertex of the second graph, the one that is mapped to it."""
        assert self._image is not None
        return np.argsort(self._image)


def _mapping_by_colour_refinement(
    g: Graph, h: Graph, settings: Settings
) -> NDArray[np.int32] | None:
    refinement = DenseRefinement(g, h, settings=settings._replace(k=1))
    refinement.advance(to_difference=True)
    return None if refinement.differs else refinement.isomorphism()
