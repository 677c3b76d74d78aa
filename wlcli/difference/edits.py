"""The edits that a matching of the vertices implies."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.difference.multisets import Indexes, common
from wlcli.difference.parts import Numbers, Pair
from wlcli.graph import arc_keys

NONE = -1  # a vertex's partner, if it has none


class Changes(NamedTuple):
    """The edits of one kind of part, as places in its lists."""

    removed: Indexes  # in G
    added: Indexes  # in H
    relabelled: Indexes  # in G
    relabelled_as: Indexes  # beside those, in H

    @property
    def size(self) -> int:
        """How many edits there are."""
        return len(self.removed) + len(self.added) + len(self.relabelled)


class Edits(NamedTuple):
    """What turns G into H."""

    image: Numbers  # each vertex of G's partner in H
    vertices: Changes
    edges: Changes

    @property
    def size(self) -> int:
        """How many edits there are."""
        return self.vertices.size + self.edges.size


def implied_edits(pair: Pair, image: Numbers) -> Edits:
    """The fewest edits that keep to this matching."""
    g, h = pair.g, pair.h
    matched = np.flatnonzero(image != NONE)
    relabelled = matched[g.vertex_labels[matched] != h.vertex_labels[image[matched]]]
    vertices = Changes(
        np.flatnonzero(image == NONE),
        _others(h.graph.vertices, image[matched].astype(np.intp)),
        relabelled,
        image[relabelled].astype(np.intp),
    )
    tails, heads = image[g.tails], image[g.heads]
    if not g.graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    # An end without a partner makes a negative key, which no edge of H has.
    return Edits(image, vertices, _edge_changes(pair, arc_keys(tails, heads)))


def _edge_changes(pair: Pair, in_g: NDArray[np.int64]) -> Changes:
    """Between two vertices, equal labels go together first, and then any that are left."""
    g, h = pair.g, pair.h
    in_h = arc_keys(h.tails, h.heads)
    own, other = in_g, in_h
    if pair.has_edge_labels:
        ends = np.unique(np.concatenate([in_g, in_h]), return_inverse=True)[1]
        labelled = arc_keys(ends, np.concatenate([g.edge_labels, h.edge_labels]))
        own, other = np.split(labelled, [len(in_g)])
    kept_in_g, kept_in_h = common(own, other)
    rest_of_g, rest_of_h = _others(len(in_g), kept_in_g), _others(len(in_h), kept_in_h)
    at_g, at_h = common(in_g[rest_of_g], in_h[rest_of_h])
    return Changes(
        np.delete(rest_of_g, at_g), np.delete(rest_of_h, at_h), rest_of_g[at_g], rest_of_h[at_h]
    )


def _others(count: int, places: Indexes) -> Indexes:
    return np.delete(np.arange(count), places)
