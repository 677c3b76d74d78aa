"""A matching of G's vertices to H's that implies few edits. It is a heuristic, and may change.

Both graphs are held as one, with H's vertices after G's.
"""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.difference._costs import Costs
from wlcli.difference._guesses import Guesses
from wlcli.difference._matching import Matching
from wlcli.difference.edits import NONE
from wlcli.difference.multisets import common
from wlcli.graph import Graph, GraphRun
from wlcli.graph.labels import NO_LABEL, bundle_size
from wlcli.kernels.encoding import Code, disjoint_union, draw, encode_with

Vertices = NDArray[np.int32]
_EIGHTHS = 8  # of an edit: the unit of `Costs`
_FEWEST_ROUNDS, _MOST_ROUNDS = 10, 64
_FIRST_TELLING_ROUND = 2  # before it, a colour is too easily shared by chance
_SMALL_WORK = 1 << 20  # arcs visited: so much is spent on any graph, however small
_RADII = (0, 1, 2, 0, 1, 3, 0, 2, 5, 1, 8)
_PATIENCE = 4 * len(_RADII)
_HUB_DEGREE = 50


def align(g: Graph, h: Graph, at_least: int) -> Vertices:
    """Each vertex of G's partner in H, or NONE. It stops at once if it meets the lower bound."""
    if not (g.vertices and h.vertices):
        return np.full(g.vertices, NONE, np.int32)
    alignment = _Alignment(g, h)
    alignment.match_unique_labels()
    alignment.complete(alignment.free_among(alignment.vertices), salt=0)
    alignment.repair(at_least)
    image = alignment.partners[: g.vertices]
    return np.where(image == NONE, NONE, image - g.vertices).astype(np.int32)


class _Alignment:
    def __init__(self, g: Graph, h: Graph) -> None:
        texts = (text for graph in (g, h) for text in _label_texts(graph))
        tokens = {text: token for token, text in enumerate(dict.fromkeys(texts), start=1)}
        sizes = [0, *(bundle_size(text) if g.multi or h.multi else 1 for text in tokens)]
        code = Code(tokens.__getitem__, lambda first, second: first << np.uint64(32) | second)
        self.union = disjoint_union(*(encode_with(GraphRun.of(each), code) for each in (g, h)))
        self.first_of_h = g.vertices
        self.vertices = np.arange(g.vertices + h.vertices, dtype=np.int32)
        self.degrees = np.diff(self.union.offsets)
        self.size = len(self.vertices) + len(self.union.targets)
        rounds = max(_FEWEST_ROUNDS, min(_SMALL_WORK // self.size, _MOST_ROUNDS))
        allowance = 2 * self.size + _SMALL_WORK
        self.matching = Matching(self.union, g.vertices, rounds, allowance)
        self.partners: Vertices = self.matching.partners
        self.guesses = Guesses(self.matching)
        self.costs = Costs(self.matching, np.array(sizes, np.int64), g.directed)

    def free_among(self, vertices: Vertices) -> Vertices:
        return np.compress(self.partners[vertices] == NONE, vertices)

    def match_unique_labels(self) -> None:
        """A label that one vertex has in each graph, such as a name, is the best sign there is."""
        if self.union.vertex_words is None:
            return
        labels = (self.union.vertex_words >> np.uint64(32)).astype(np.intp)
        candidates = self.vertices[np.bincount(labels)[labels] == 2]
        self._pair(*self._alike(candidates, labels))

    def complete(self, free: Vertices, salt: int) -> None:
        """Match the free vertices, on the strongest evidence first, until one graph has none."""
        matching, guesses = self.matching, self.guesses
        matching.begin(free)
        guesses.begin(free, salt)
        for round in range(matching.last_round, _FIRST_TELLING_ROUND - 1, -1):
            matching.match_singletons(free, round)
            free = self.free_among(free)
        guesses.grow()
        # What is left can keep no edge to what is matched, so it is compared as a graph by itself.
        for round in range(matching.last_round, -1, -1):
            while len(free := self.free_among(free)):
                matching.forget_anchors(free)
                in_g, in_h = self._alike(free, matching.colours_in(round))
                if not len(in_g):
                    break
                guesses.grow_from(in_g, in_h, round)
        free = self.free_among(free)
        free = free[np.argsort(-self.degrees[free], kind="stable")]
        in_g, in_h = free[free < self.first_of_h], free[free >= self.first_of_h]
        count = min(len(in_g), len(in_h))
        guesses.grow_from(in_g[:count], in_h[:count], -1)
        free = self.free_among(free)
        in_g, in_h = free[free < self.first_of_h], free[free >= self.first_of_h]
        count = min(len(in_g), len(in_h))
        self._pair(in_g[:count], in_h[:count])

    def repair(self, at_least: int) -> None:
        """Undo the matches near the edits, make them again, and keep what costs no more."""
        flawed, cost = self._flawed_among(self.vertices)
        work_left = 8 * self.size + 32 * _SMALL_WORK
        failures = 0
        for salt, radius in enumerate(itertools.cycle(_RADII), start=1):
            if cost <= _EIGHTHS * at_least or work_left < 0 or failures == _PATIENCE:
                return
            doubted = _shuffled(self._near(flawed, radius), salt)
            before = self.partners.copy()
            self.partners[doubted] = NONE
            rest = doubted
            if failures >= len(_RADII):
                in_g, in_h = doubted[doubted < self.first_of_h], doubted[doubted >= self.first_of_h]
                if len(in_g) and len(in_h):
                    self._pair(in_g[:1], in_h[:1])
                    rest = self.free_among(doubted)
            self.complete(rest, salt)
            self.costs.keep_the_better(doubted, before)
            changed = doubted[self.partners[doubted] != before[doubted]]
            flawed, new_cost = self._flawed_among(
                _distinct(flawed, changed, self._neighbours(changed))
            )
            failures = 0 if new_cost < cost else failures + 1
            cost = new_cost
            work_left -= self.matching.work + self.guesses.work + len(self.vertices) // 16

    def _alike(self, vertices: Vertices, colours: NDArray[Any]) -> tuple[Vertices, Vertices]:
        """Pairs of one colour, a vertex from each graph, with the smallest classes first."""
        in_g, in_h = vertices[vertices < self.first_of_h], vertices[vertices >= self.first_of_h]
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
        """All within so many steps, none from a hub, in either graph, with their partners."""
        found = edge = self._with_partners(vertices)
        for _ in range(radius):
            reached = self._neighbours(edge[self.degrees[edge] < _HUB_DEGREE])
            edge = np.setdiff1d(self._with_partners(reached), found, assume_unique=True)
            found = np.concatenate([found, edge])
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
