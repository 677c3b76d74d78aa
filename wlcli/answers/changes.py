"""Where two graphs differ at k=1, told by colours and so without shared names."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers._surplus import undo_splits
from wlcli.refinement.dense import DenseRefinement


class ChangedClass(NamedTuple):
    """The vertices of a class that has more in one graph."""

    in_g: NDArray[np.intp]
    in_h: NDArray[np.intp]


def changed_classes(refinement: DenseRefinement, round: int) -> Iterator[ChangedClass]:
    """Those of one round. The smallest come first, since they point to a change most nearly."""
    colours = [refinement.vertex_colours(side, round) for side in range(2)]
    count = refinement.rounds()[round].classes
    sizes = [np.bincount(own, minlength=count) for own in colours]
    uneven = sizes[0] != sizes[1]
    members, ends = [], []
    for own, size in zip(colours, sizes, strict=True):
        vertices = np.flatnonzero(uneven[own])
        narrow = own[vertices].astype(np.min_scalar_type(count))  # which numpy sorts by radix
        members.append(vertices[np.argsort(narrow, kind="stable")])
        ends.append(np.cumsum(size * uneven))
    chosen = np.flatnonzero(uneven)
    for c in chosen[np.argsort((sizes[0] + sizes[1])[chosen], kind="stable")].tolist():
        yield ChangedClass(*(members[s][ends[s][c] - sizes[s][c] : ends[s][c]] for s in range(2)))


def unmatched_by_round(refinement: DenseRefinement) -> NDArray[np.int64]:
    """A row a round: how many of G's vertices have no counterpart of their colour, and of H's."""
    g, h = refinement.graphs
    in_g, in_h = refinement.class_sizes(np.arange(refinement.class_count))
    of_g = np.array([row.classes for row in refinement.rounds()], np.int64)
    undo_splits(in_g.astype(np.int64) - in_h, refinement.parents(), of_g)
    return np.column_stack([of_g, of_g - g.vertices + h.vertices])
