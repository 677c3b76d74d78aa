"""A matching of G's vertices to H's that implies few edits. It is a heuristic, and may change.

Both graphs are held as one, with H's vertices after G's.
"""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.difference._costs import Costs
from wlcli.difference._cycles import mark_short_cycles
from wlcli.difference._guesses import Guesses
from wlcli.difference._matching import LAST_ROUND, Matching
from wlcli.difference.edits import NONE
from wlcli.difference.multisets import common
from wlcli.graph import Graph, GraphRun
from wlcli.graph.labels import NO_LABEL, bundle_size
from wlcli.kernels.encoding import Code, disjoint_union, draw, encode_with, packed_pair

Vertices = NDArray[np.int32]
_EIGHTHS = 8  # of an edit: the unit of `Costs`
_SMALL_WORK = 1 << 20  # arcs visited: so much is spent on any graph, however small
_FEW_VERTICES = 1 << 13  # so many can be matched again at little cost
_RADII = (0, 1, 2, 0, 1, 3, 0, 2, 5, 1, 8)  # around the edits, for one repair after another
_PATIENCE = 4 * len(_RADII)  # repairs in a row that may save nothing
_REGULAR_SHARE = 0.9  # of the vertices have one degree, in graphs that count as regular
_LEAST_CYCLE_WORK, _MOST_CYCLE_WORK = 128, 5000  # arcs visited from each vertex


def align(g: Graph, h: Graph, at_least: int) -> Vertices:
    """Each vertex of G's partner in H, or NONE. It stops at once if it meets the lower bound."""
    if not (g.vertices and h.vertices):
        return np.full(g.vertices, NONE, np.int32)
    alignment = _Alignment(g, h)
    alignment.match_unique_labels()
    alignment.mark_cycles_if_regular()
    alignment.complete(alignment.vertices, salt=0)
    alignment.repair(at_least)
    image = alignment.partners[: g.vertices]
    return np.where(image == NONE, NONE, image - g.vertices).astype(np.int32)


class _Alignment:
    def __init__(self, g: Graph, h: Graph) -> None:
        texts = (text for graph in (g, h) for text in _label_texts(graph))
        tokens = {text: token for token, text in enumerate(dict.fromkeys(texts), start=1)}
        sizes = [0, *(bundle_size(text) if g.multi or h.multi else 1 for text in tokens)]
        code = Code(tokens.__getitem__, packed_pair)
        self.union = disjoint_union(*(encode_with(GraphRun.of(each), code) for each in (g, h)))
        self.first_of_h = g.vertices
        self.vertices = np.arange(g.vertices + h.vertices, dtype=np.int32)
        self.degrees = np.diff(self.union.offsets)
        self.size = len(self.vertices) + len(self.union.targets)
        self.matching = Matching(self.union, g.vertices, allowance=self.size + _SMALL_WORK)
        self.partners: Vertices = self.matching.partners
        self.guesses = Guesses(self.matching)
        self.costs = Costs(self.matching, np.array(sizes, np.int64), g.directed)

    def match_unique_labels(self) -> None:
        """A label that one vertex has in each graph, such as a name, is the best sign there is."""
        if self.union.vertex_words is None:
            return
        labels = (self.union.vertex_words >> np.uint64(32)).astype(np.intp)
        candidates = self.vertices[np.bincount(labels)[labels] == 2]
        self._pair(*self._alike(candidates, labels))

    def mark_cycles_if_regular(self) -> None:
        """Where nearly all degrees are equal, colours would tell of nothing but the edits."""
        counts = np.bincount(self.degrees)
        degree = int(counts.argmax())
        work = max(2 * degree**2, _LEAST_CYCLE_WORK)  # enough for two levels
        if counts[degree] >= _REGULAR_SHARE * len(self.vertices) and work <= _MOST_CYCLE_WORK:
            mark_short_cycles(self.matching, work)

    def complete(self, vertices: Vertices, salt: int) -> None:
        """Match until one graph has no free vertex. All the free ones are among those given."""
        free = self._free_among(vertices)
        self.matching.begin(free)
        self.matching.match_singletons(free)
        free = _shuffled(self._free_among(free), salt)
        self.guesses.begin(free, salt)
        self.guesses.grow()
        self._match_the_rest(self._free_among(free))

    def _match_the_rest(self, free: Vertices) -> None:
        """These can keep no edge to what is matched, so they are compared as a graph of their own.

        Vertices of one colour go first, in ever earlier rounds, and last those of any colours.
        """
        round = LAST_ROUND
        while left := min(map(len, self._sides(free))):
            self.matching.forget_anchors(free)
            if round >= 0:
                pairs = self._alike(free, self.matching.colours_in(round))
            else:
                pairs = self._in_turn(free[np.argsort(-self.degrees[free], kind="stable")])
            self.guesses.grow_from(*pairs, round)
            before, free = free, self._free_among(free)
            # To repeat a round for a few pairs at a time would take quadratic time.
            if len(before) - len(free) <= left // 8:
                round -= 1

    def repair(self, at_least: int) -> None:
        """Undo the matches near the edits, make them again, and keep what costs no more."""
        flawed, cost = self._flawed_among(self.vertices)
        if len(flawed) > len(self.vertices) // 2 + 4 * _FEW_VERTICES:
            return  # the graphs are large and unlike, and a repair would be a new start
        work_left = 4 * self.size + 32 * _SMALL_WORK
        failures = 0
        for salt, radius in enumerate(itertools.cycle(_RADII), start=1):
            if cost <= _EIGHTHS * at_least or work_left < 0 or failures == _PATIENCE:
                return
            doubted = self._near(flawed, radius)
            before = self.partners.copy()
            self.partners[doubted] = NONE
            if failures >= len(_RADII):
                # One pair that no evidence speaks for may lead out of a local optimum.
                self._pair(*(side[:1] for side in self._in_turn(_shuffled(doubted, salt))))
            self.complete(doubted, salt)
            self.costs.keep_the_better(doubted, before)
            changed = doubted[self.partners[doubted] != before[doubted]]
            flawed, new_cost = self._flawed_among(
                _distinct(flawed, changed, self._neighbours(changed))
            )
            failures = 0 if new_cost < cost else failures + 1
            cost = new_cost
            work_left -= self.matching.work + self.guesses.work + len(self.vertices) // 16

    def _free_among(self, vertices: Vertices) -> Vertices:
        return np.compress(self.partners[vertices] == NONE, vertices)

    def _sides(self, vertices: Vertices) -> tuple[Vertices, Vertices]:
        """Those of G, and those of H."""
        return vertices[vertices < self.first_of_h], vertices[vertices >= self.first_of_h]

    def _in_turn(self, vertices: Vertices) -> tuple[Vertices, Vertices]:
        """Pairs of a vertex from each graph, in the given order, until one graph has no more."""
        in_g, in_h = self._sides(vertices)
        return in_g[: len(in_h)], in_h[: len(in_g)]

    def _alike(self, vertices: Vertices, colours: NDArray[Any]) -> tuple[Vertices, Vertices]:
        """Pairs of one colour, a vertex from each graph, with the smallest classes first."""
        in_g, in_h = self._sides(vertices)
        at_g, at_h = common(colours[in_g], colours[in_h])
        in_g, in_h = in_g[at_g], in_h[at_h]
        every, own = np.sort(colours[vertices]), colours[in_g]
        sizes = np.searchsorted(every, own, "right") - np.searchsorted(every, own)
        order = np.argsort(sizes, kind="stable")
        return in_g[order], in_h[order]

    def _pair(self, in_g: Vertices, in_h: Vertices) -> None:
        self.partners[in_g], self.partners[in_h] = in_h, in_g

    def _flawed_among(self, vertices: Vertices) -> tuple[Vertices, int]:
        """Those that an edit touches, and the cost of them all."""
        costs = self.costs.of_each(vertices)
        return vertices[costs > 0], int(costs.sum())

    def _near(self, vertices: Vertices, radius: int) -> Vertices:
        """All within so many steps in either graph, with their partners, short of too many."""
        found = edge = self._with_partners(vertices)
        most = 4 * len(found) + _FEW_VERTICES
        for _ in range(radius):
            reached = self._with_partners(self._neighbours(edge))
            edge = np.setdiff1d(reached, found, assume_unique=True)
            if len(found) + len(edge) > most:
                break
            found = _distinct(found, edge)
        return found

    def _with_partners(self, vertices: Vertices) -> Vertices:
        partners = self.partners[vertices]
        return _distinct(vertices, partners[partners != NONE])

    def _neighbours(self, vertices: Vertices) -> Vertices:
        degrees = self.degrees[vertices]
        shifts = self.union.offsets[vertices] - (np.cumsum(degrees) - degrees)
        arcs: NDArray[np.int64] = np.repeat(shifts, degrees) + np.arange(degrees.sum())
        return self.union.targets[arcs]


def _distinct(*lists: Vertices) -> Vertices:
    every = np.sort(np.concatenate(lists))
    return np.compress(np.diff(every, prepend=NONE) != 0, every)


def _shuffled(vertices: Vertices, salt: int) -> Vertices:
    return vertices[np.argsort(draw(vertices.astype(np.uint64), np.array([salt], np.uint64)))]


def _label_texts(graph: Graph) -> list[str]:
    labellings = filter(None, (graph.vertex_labels, graph.edge_labels))
    return [NO_LABEL, *(text for labels in labellings for text in labels.texts)]
