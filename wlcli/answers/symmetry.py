"""A graph's automorphism group, in its own vertex names."""

import functools
import itertools
from collections.abc import Hashable, Iterator

import numpy as np

from wlcli.answers.colouring import grouped
from wlcli.graph import Graph
from wlcli.search.symmetry import Group

Cycles = list[list[Hashable]]


class Symmetry:
    """The automorphisms of a graph. They keep labels, direction and loops."""

    def __init__(self, graph: Graph, group: Group) -> None:
        self.graph = graph
        self._group = group
        # Whether the stable classes of k=1 are the orbits already
        self.refinement_gives_orbits: bool = group.root_cells == group.orbit_count()

    @functools.cached_property
    def order(self) -> int:
        """How many there are."""
        return self._group.order()

    @functools.cached_property
    def orbits(self) -> list[list[Hashable]]:
        """In the order of their first members, and members in the graph's vertex order."""
        names = list(self.graph.names)
        return [[names[v] for v in members] for members in grouped(self._group.orbits)]

    @functools.cached_property
    def generators(self) -> list[Cycles]:
        """Each as its cycles, without the vertices that it fixes."""
        return list(each_generator(self.graph, self._group))


def each_generator(graph: Graph, group: Group) -> Iterator[Cycles]:
    """The generators one at a time, since there may be a million."""
    names = list(graph.names)
    moves = zip(group.points.tolist(), group.images.tolist(), strict=True)
    for count in np.diff(group.starts).tolist():
        image, cycles = dict(itertools.islice(moves, count)), []
        for v in sorted(image):
            cycle = []
            while v in image:
                cycle.append(names[v])
                v = image.pop(v)
            if len(cycle) > 1:
                cycles.append(cycle)
        yield cycles
