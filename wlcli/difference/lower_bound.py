"""How many edits any list must have. Each step of the proof stands beside its line."""

import numpy as np
from numpy.typing import NDArray

from wlcli.difference.parts import Numbers, Pair, Parts


def lower_bound(pair: Pair) -> int:
    """The bound for two graphs that are not isomorphic."""
    g, h = pair.g, pair.h
    # A vertex that no edit touches has the same label in both graphs.
    orders = g.graph.vertices, h.graph.vertices
    of_vertices = max(orders) - _shared(g.vertex_labels, h.vertex_labels)
    # A loop stays a loop under any mapping, so loops and other edges are edited apart.
    of_edges = sum(_edge_bound(g, h, max(orders), loops) for loops in (False, True))
    # A bound of 0 means that the graphs have as many vertices, and edges, with each label.
    # Any one edit would change one of those counts.
    return of_vertices + of_edges or 2


def _edge_bound(g: Parts, h: Parts, order: int, loops: bool) -> int:
    in_g, in_h = ((each.tails == each.heads) == loops for each in (g, h))
    ends = [(g.tails[in_g], h.tails[in_h]), (g.heads[in_g], h.heads[in_h])]
    (own_out, other_out), (own_in, other_in) = (
        [np.bincount(vertices, minlength=order) for vertices in each] for each in ends
    )
    if g.graph.directed:
        # Removing an arc lowers one out-degree by 1, and one in-degree.
        removals = max(_excess(own_out, other_out), _excess(own_in, other_in))
    else:
        # Removing an edge lowers the degrees by 2 in all.
        removals = (_excess(own_out + own_in, other_out + other_in) + 1) // 2
    own, other = g.edge_labels[in_g], h.edge_labels[in_h]
    additions = removals + len(other) - len(own)
    # Of G's edges, those whose label finds no counterpart are removed or relabelled.
    return additions + max(removals, len(own) - _shared(own, other))


def _excess(own: NDArray[np.intp], other: NDArray[np.intp]) -> int:
    """The least by which the degrees must fall. A missing vertex has degree 0.

    The fall max(a - b, 0) is convex in a - b, so no pairing does better than that in sorted order.
    """
    return int(np.maximum(np.sort(own) - np.sort(other), 0).sum())


def _shared(own: Numbers, other: Numbers) -> int:
    """The size of the intersection of two multisets of labels."""
    count = 1 + max(own.max(initial=0), other.max(initial=0))
    return int(np.minimum(*(np.bincount(each, minlength=count) for each in (own, other))).sum())
