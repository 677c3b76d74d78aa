"""Which component is to blame, where two balanced graphs fall apart into several.

The orbits of the graphs' disjoint union say so. Two vertices share one exactly if an isomorphism of
their components takes one to the other.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, Labels
from wlcli.graph.unions import run_of
from wlcli.kernels.encoding import Encoded
from wlcli.search.proving._pebbled import PebbledGraph
from wlcli.search.symmetry import automorphism_group
from wlcli.support.resources import Resources

Vertices = NDArray[np.uint32]


class Blame(NamedTuple):
    vertex: int  # in a component of which the first graph has more copies
    vertices: list[Vertices]  # of each graph, in order
    orbits: NDArray[np.int32]  # a row for each graph, beside `vertices`

    def orbit(self, v: int) -> list[list[int]]:
        """Each graph's vertices in the orbit of this one of the first's."""
        own = self.orbits[0, np.searchsorted(self.vertices[0], v)]
        return [self.vertices[side][self.orbits[side] == own].tolist() for side in range(2)]


def find_blame(
    graphs: Sequence[Encoded],
    each_pebbled: Sequence[PebbledGraph],
    clusters: Vertices,
    resources: Resources,
) -> Blame | None:
    """In these clusters of the first graph, unless they are isomorphic to the second's."""
    vertices = [np.sort(clusters), np.sort(each_pebbled[1].counterparts(each_pebbled[0], clusters))]
    union = run_of(list(map(_subgraph, graphs, each_pebbled, vertices))).union
    orbits = automorphism_group(union, resources).orbits.reshape(2, -1)
    own, other = (np.bincount(row, minlength=union.vertices) for row in orbits)
    in_excess = vertices[0][(own > other)[orbits[0]]]
    return Blame(int(in_excess[0]), vertices, orbits) if len(in_excess) else None


def _subgraph(graph: Encoded, pebbled: PebbledGraph, vertices: Vertices) -> Graph:
    """The clusters as a graph of their own, with cells and links for labels."""
    offsets, arcs = pebbled.joining_arcs(vertices)
    targets = np.searchsorted(vertices, graph.targets[arcs].astype(np.uint32)).astype(np.int32)
    return Graph(
        "a part of the graphs",
        graph.links is not graph.back_links,
        range(len(vertices)),
        offsets,
        targets,
        len(arcs),
        0,
        vertex_labels=_labels(pebbled.cells_of(vertices)),
        edge_labels=None if graph.links is None else _labels(graph.links[arcs]),
    )


def _labels(numbers: NDArray[np.unsignedinteger]) -> Labels:
    distinct, codes = np.unique(numbers, return_inverse=True)
    return Labels(codes.astype(np.int32), list(map(str, distinct.tolist())))
