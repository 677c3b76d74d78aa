"""A number for the colour of every pair, written or not, and the sizes of the classes."""

import numpy as np
from numpy.typing import NDArray

from wlcli.refinement.blocks.colouring import BlockColouring
from wlcli.refinement.interface import UNEVEN_KINDS, Integers, UnevenClass, Wanted

Numbers = NDArray[np.int64]
COLOUR_BYTES = 120  # at the peak of a search for an uneven class


class Palette:
    """The vertex classes come first, then the blocks' defaults, and then the exceptions.

    Each of the last has two numbers. The second is for its reverse, if that is not written.
    """

    def __init__(self, colouring: BlockColouring) -> None:
        self._vertices, self._matrix = vertices, matrix = colouring.vertices, colouring.exceptions
        self._count = vertices.count
        self._first_exception = self._count + self._count**2
        self._vertex_sizes = vertices.sizes.T.astype(np.int64)
        self._sizes, sample = matrix.census(vertices.first_order, colouring.colours)
        near, far = vertices.numbers[sample]
        self._reversed = self._stands_for_reverse(near, far)
        # The blocks that hold exceptions, and how many
        self._blocks, self._block_of = np.unique(self._block(near, far), return_inverse=True)
        self._taken = np.array(
            [np.bincount(self._block_of, sizes, len(self._blocks)) for sizes in self._sizes],
            np.int64,
        )

    def row(self, side: int, vertex: int) -> Numbers:
        """The colours of the pairs that begin with a vertex."""
        vertices, matrix, span = self._vertices, self._matrix, self._vertices.span(side)
        a = span.start + vertex
        own = vertices.numbers[a]
        colours = self._count + self._block(own, vertices.numbers[span])
        entries = matrix.entries[matrix.offsets[a] : matrix.offsets[a + 1]]
        colours[entries["column"] - span.start] = self._exception(entries["colour"])
        if not vertices.non_singleton[own]:
            places = np.flatnonzero(matrix.entries["column"] == a)
            places = places[self._reversed[matrix.entries["colour"][places]]]
            reverses = self._exception(matrix.entries["colour"][places]) + 1
            colours[self._rows(places) - span.start] = reverses
        colours[vertex] = own
        return colours

    def sizes(self, colours: Integers) -> Numbers:
        """How many pairs of each graph have these colours, along a new first axis."""
        colours = np.asarray(colours, np.int64)
        sizes = np.empty((2, *colours.shape), np.int64)
        vertex, exception = colours < self._count, colours >= self._first_exception
        default = ~(vertex | exception)
        sizes[:, vertex] = self._vertex_sizes[:, colours[vertex]]
        sizes[:, exception] = self._sizes[:, (colours[exception] - self._first_exception) // 2]
        sizes[:, default] = self._default_sizes(colours[default] - self._count)
        return sizes

    def uneven_class(self) -> UnevenClass:
        """Find the witness that `Refinement.uneven_class` describes."""
        for side, wanted in UNEVEN_KINDS:
            if (found := self._wanted_in_rows(side, wanted) > 0).any():
                a = int(np.argmax(found))
                sizes = self.sizes(self.row(side, a))
                b = int(np.argmax(wanted(*sizes)))
                return UnevenClass(int(sizes[0, b]), int(sizes[1, b]), side, (a, b))
        raise AssertionError("the graphs do not differ")

    def _wanted_in_rows(self, side: int, wanted: Wanted) -> Numbers:
        """How many pairs of each row have a wanted class.

        First as if each block were one class, then with the defaults' own sizes, and then with
        the exceptions.
        """
        vertices, matrix, span = self._vertices, self._matrix, self._vertices.span(side)
        sizes = self._vertex_sizes
        kinds, kind_of, many = np.unique(
            vertices.sizes.view(np.uint64), return_inverse=True, return_counts=True
        )
        kinds = kinds.view(np.uint32).reshape(-1, 2).T.astype(np.int64)
        by_kind = [(many * kinds[side])[wanted(*kind[:, None] * kinds)].sum() for kind in kinds.T]
        by_class = np.array(by_kind, np.int64)[kind_of.ravel()]

        near, far = np.divmod(self._blocks, self._count)
        whole = sizes[:, near] * sizes[:, far]
        default = wanted(*(whole - self._taken)).astype(np.int8)
        change = default - wanted(*whole)
        np.add.at(by_class, near, change * sizes[side, far])
        np.add.at(by_class, far, change * sizes[side, near] * self._stands_for_reverse(near, far))
        del near, far, whole

        change = wanted(*self._sizes) - default[self._block_of]
        by_row = matrix.totals(change, change * self._reversed)
        counts: Numbers = by_class[vertices.numbers[span]] + by_row[span]
        return counts

    def _default_sizes(self, blocks: Numbers) -> Numbers:
        near, far = np.divmod(blocks, self._count)
        sizes: Numbers = self._vertex_sizes[:, near] * self._vertex_sizes[:, far]
        written = np.where(self._stands_for_reverse(far, near), self._block(far, near), blocks)
        places = np.searchsorted(self._blocks, written)
        held = places < len(self._blocks)
        held[held] = self._blocks[places[held]] == written[held]
        sizes[:, held] -= self._taken[:, places[held]]
        return sizes

    def _stands_for_reverse(self, near: Integers, far: Integers) -> NDArray[np.bool_]:
        """A block from a non-singleton class to a singleton is written, and its reverse is not."""
        return self._vertices.non_singleton[near] & ~self._vertices.non_singleton[far]

    def _block(self, near: Integers, far: Integers) -> Numbers:
        return np.asarray(near, np.int64) * self._count + far

    def _exception(self, colours: Integers) -> Numbers:
        return self._first_exception + 2 * colours.astype(np.int64)

    def _rows(self, places: Integers) -> Integers:
        return np.searchsorted(self._matrix.offsets, places, "right") - 1
