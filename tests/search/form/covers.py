"""Graphs whose stable classes are planned: each has a label, and random regular joins tie them."""

import itertools
import math
import random

import networkx as nx


class Cover:
    """The cells are labelled in the order in which they are added."""

    def __init__(self, seed):
        self.graph, self._rng, self._cells = nx.Graph(), random.Random(seed), 0

    def cell(self, size):
        vertices = range(len(self.graph), len(self.graph) + size)
        self.graph.add_nodes_from(vertices, label=f"{self._cells:05}")
        self._cells += 1
        return vertices

    def shuffled(self, cell):
        return self._rng.sample(cell, len(cell))

    def join(self, one, other, times=1, label=None):
        """With so many times the fewest edges that give each cell one degree."""
        one, other = self.shuffled(one), self.shuffled(other)
        for shift in range(min(times, math.gcd(len(one), len(other)))):
            for i in range(math.lcm(len(one), len(other))):
                self.graph.add_edge(one[i % len(one)], other[(i + shift) % len(other)], label=label)

    def ring(self, cell):
        nx.add_cycle(self.graph, self.shuffled(cell))


def random_cover(seed, most_cells=8, sizes=(2, 3, 4, 4, 6, 8, 12)):
    rng, cover = random.Random(seed), Cover(seed)
    sizes = rng.sample(sizes, rng.randint(1, min(3, len(sizes))))
    labels = rng.choice([[None], [None], [None, "a", "b"]])
    cells = [cover.cell(rng.choice(sizes)) for _ in range(rng.randint(2, most_cells))]
    pairs = [(later, rng.randrange(later)) for later in range(1, len(cells))]
    pairs += [sorted(rng.sample(range(len(cells)), 2))[::-1] for _ in cells[1:]]
    for one, other in dict.fromkeys(map(tuple, pairs)):
        cover.join(cells[one], cells[other], rng.choice([1, 1, 2]), rng.choice(labels))
    for cell in cells:
        if rng.random() < 0.2:
            cover.ring(cell)
    return cover.graph


def long_chain(cells):
    """A large cell lies so many cells from where the selector begins."""
    cover = Cover(1)
    previous = large = cover.cell(150)
    cover.ring(large)
    for _ in range(cells):
        cover.join(previous, previous := cover.cell(5))
    cover.ring(previous)
    return cover.graph


def many_splits(seed, cells, odd):
    """The first splitter halves so many cells, and the second splits two thirds of the halves."""
    cover = Cover(seed)
    first, second = cover.cell(4), cover.cell(4)
    cover.join(first, second)
    for _ in range(cells):
        cell = cover.cell(4)
        cover.join(first, cell, 2)
        cover.join(second, cell, 2)
    if odd:
        cover.join(first, cover.cell(4), 2)
    return cover.graph


def branches(seed, *shapes):
    """Two copies of some chains, which the search's first choice makes independent.

    A shape lists the sizes of a chain's cells in one copy. The chains hang from a hexagon.
    """
    cover = Cover(seed)
    corners = [cover.cell(1) for _ in range(3)]
    for shape in shapes:
        cells = [corners[2], *map(cover.cell, shape)]
        for upper, lower in itertools.pairwise(cells):
            cover.join(upper, lower)
        for end in dict.fromkeys([cells[1], cells[-1]]):
            cover.ring(end)
    graph = nx.disjoint_union(cover.graph, cover.graph)
    nx.add_cycle(graph, [first + v for first in (0, len(cover.graph)) for (v,) in corners])
    return graph


def rivals(seed, first, second):
    """Two chains of these lengths, whose cells have nearly as many joins for their size."""
    cover = Cover(seed)
    cells = [cover.cell(size) for size in [12] * first + [14] * second]
    for upper, lower in itertools.pairwise(cells):
        cover.join(upper, lower)
    cover.ring(cells[0])
    cover.ring(cells[-1])
    return cover.graph
