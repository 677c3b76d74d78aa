"""A colouring of pairs that leaves the commonest unwritten.

The vertices of a second graph are numbered on from those of the first. A vertex class is a
*singleton* if it has at most one vertex in each graph, and *paired* if it has just one in each.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.refinement.blocks._matrix import Matrix


class VertexClasses:
    """Numbered from 0, with none empty."""

    def __init__(self, numbers: NDArray[np.uint32], first_order: int) -> None:
        self.numbers, self.first_order = numbers, first_order
        self.count = int(numbers.max()) + 1 if len(numbers) else 0
        self.sizes = np.empty((self.count, 2), np.uint32)  # in each graph
        for side in range(2):
            self.sizes[:, side] = np.bincount(numbers[self.span(side)], minlength=self.count)
        first, second = self.sizes.T
        self.non_singleton: NDArray[np.bool_] = (first > 1) | (second > 1)
        self.paired: NDArray[np.bool_] = (first == 1) & (second == 1)
        self.even = bool((first == second).all())

    def span(self, side: int) -> slice:
        """One graph's vertices."""
        return slice(self.first_order, len(self.numbers)) if side else slice(0, self.first_order)

    def blocks(self) -> tuple[int, int, int]:
        """How many blocks have a pair: in either graph, in the first, and in the second."""
        first, second = (int(np.count_nonzero(sizes)) for sizes in self.sizes.T)
        shared = first + second - self.count
        return first**2 + second**2 - shared**2, first**2, second**2


class Counts(NamedTuple):
    """Of the classes of pairs."""

    classes: int
    in_first: int
    in_second: int
    uneven: bool  # whether one has more pairs in either graph


class BlockColouring(NamedTuple):
    """A *block* is the pairs whose ends lie in two given classes.

    Each pair that is not among the exceptions has its block's default colour. The row of a
    non-singleton has all its exceptions, the diagonal among them. That of a singleton leaves out
    the columns of non-singletons, since a pair's colour fixes that of its reverse.
    """

    vertices: VertexClasses
    exceptions: Matrix
    colours: int  # of the exceptions, which are numbered from 0
    counts: Counts
