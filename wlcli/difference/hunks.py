"""The edits in the order in which they are shown: those that touch stand together, as a *hunk*."""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.difference.edits import NONE, Edits
from wlcli.difference.parts import Pair

Column = NDArray[Any]


class Action(IntEnum):
    REMOVE = 0
    ADD = 1
    RELABEL = 2


class Hunks(NamedTuple):
    """A row for each edit. G's vertices keep their numbers, and the added ones follow them."""

    in_h: Column  # by vertex: its number in H, or NONE
    starts: Column  # hunk i has the rows starts[i]:starts[i + 1]
    actions: Column
    tails: Column  # or the vertex itself
    heads: Column  # NONE in the edit of a vertex
    labels: Column  # of what is removed or added, or before a change
    new_labels: Column


def hunks_of(pair: Pair, edits: Edits) -> Hunks:
    """Within a hunk the vertices come first, and removals before additions."""
    g, h, (image, vertices, edges) = pair.g, pair.h, edits
    in_h = np.concatenate([image, vertices.added])
    from_h = np.empty(h.graph.vertices, np.int32)
    from_h[in_h[in_h != NONE]] = np.flatnonzero(in_h != NONE)

    def rows(action: Action, tails: Column, heads: Any, labels: Column, new: Any = 0) -> Column:
        return np.array(np.broadcast_arrays(action, tails, heads, labels, new), np.int32)

    def of_g(places: Column) -> tuple[Column, Column, Column]:
        return g.tails[places], g.heads[places], g.edge_labels[places]

    added, changed = edges.added, vertices.relabelled
    new_labels = h.vertex_labels[vertices.relabelled_as]
    table = np.hstack(
        [
            rows(Action.REMOVE, vertices.removed, NONE, g.vertex_labels[vertices.removed]),
            rows(Action.ADD, from_h[vertices.added], NONE, h.vertex_labels[vertices.added]),
            rows(Action.RELABEL, changed, NONE, g.vertex_labels[changed], new_labels),
            rows(Action.REMOVE, *of_g(edges.removed)),
            rows(Action.ADD, from_h[h.tails[added]], from_h[h.heads[added]], h.edge_labels[added]),
            rows(Action.RELABEL, *of_g(edges.relabelled), h.edge_labels[edges.relabelled_as]),
        ]
    )
    hunks = _components(len(in_h), *table[1:3, vertices.size :])[table[1]]
    order = np.argsort(hunks, kind="stable")
    starts = np.flatnonzero(np.diff(hunks[order], prepend=NONE, append=NONE))
    return Hunks(in_h, starts, *table[:, order])


def _components(count: int, tails: Column, heads: Column) -> Column:
    """The least vertex in each vertex's component."""
    least = np.arange(count, dtype=np.int32)
    while len(tails):
        np.minimum.at(least, np.maximum(tails, heads), np.minimum(tails, heads))
        while not np.array_equal(least, further := least[least]):
            least = further
        tails, heads = least[tails], least[heads]
        tails, heads = tails[tails != heads], heads[tails != heads]
    return least
