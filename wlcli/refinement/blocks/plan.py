"""Which entries of a product can split a block, and what they will cost."""

import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._thread_pool import ThreadPool
from wlcli.refinement.blocks._matrix import Matrix, one_a_row
from wlcli.refinement.blocks.colouring import VertexClasses

_TERMS_A_BATCH = 1 << 15
_ROWS_SAMPLED = 64


class Plan:
    """A class is *disputed* if its rows of the product may differ at the column of a singleton.

    The rows of a disputed class are made whole, those of any other non-singleton class only at the
    columns of non-singletons, and the rest not at all.
    """

    def __init__(
        self, left: Matrix, right: Matrix, vertices: VertexClasses, pool: ThreadPool, exact: bool
    ) -> None:
        self.left, self.right, self.vertices, self._pool = left, right, vertices, pool
        numbers = vertices.numbers
        self.is_non_singleton = vertices.non_singleton[numbers]
        self.is_mostly_singletons = 2 * int(np.count_nonzero(self.is_non_singleton)) < len(numbers)
        self.disputed = vertices.non_singleton | vertices.paired
        if not (exact or vertices.non_singleton.all()):
            self.disputed = self._tested()
        self.chosen = np.flatnonzero(vertices.non_singleton | self.disputed)

        is_whole = self.disputed[numbers]
        self.short_lengths = np.diff(right.offsets).view(np.uint64)
        terms = left.row_sums(pool, self.short_lengths, rows=is_whole)
        if (is_short := self.is_non_singleton & ~is_whole).any():
            self.short_lengths = right.put_first(pool, self.is_non_singleton)
            terms += left.row_sums(pool, self.short_lengths, rows=is_short)
        self._terms = terms.view(np.int64)  # of each row
        self.total = int(terms.sum())

    def members(self) -> Matrix:
        """A row of vertices for each chosen class, and a last row of all the others."""
        vertices = self.vertices
        is_chosen = (vertices.non_singleton | self.disputed)[vertices.numbers]
        rows = np.where(is_chosen, vertices.numbers, np.uint32(vertices.count))
        return one_a_row(rows).transposed(vertices.count + 1, self._pool)

    def batches(self) -> NDArray[np.int64]:
        """Where to cut the chosen classes into batches for the threads."""
        by_class = np.bincount(self.vertices.numbers, self._terms, self.vertices.count)
        done = np.cumsum(by_class[self.chosen]).astype(np.int64)
        cuts = np.flatnonzero(np.diff(done // _TERMS_A_BATCH, prepend=0)) + 1
        return np.concatenate([[0], cuts, [len(self.chosen)]])

    def likely_exceptions(self) -> float:
        """An estimate that errs low, from a few rows drawn in proportion to their terms."""
        marks = (np.arange(_ROWS_SAMPLED) + 0.5) / _ROWS_SAMPLED * self.total
        rows = np.searchsorted(np.cumsum(self._terms), marks)
        shares = {a: self._sure_exceptions(a) / self._terms[a] for a in set(rows.tolist())}
        return float(np.mean([shares[a] for a in rows.tolist()]) * self.total)

    def _sure_exceptions(self, a: int) -> int:
        """Only a class that a row reaches all of can give its block another default."""
        left, right, vertices = self.left, self.right, self.vertices
        if not self.is_non_singleton[a]:
            return 0
        reached, columns = np.zeros(right.order, np.bool_), right.entries["column"]
        for u in left.entries["column"][left.offsets[a] : left.offsets[a + 1]].tolist():
            reached[columns[right.offsets[u] : right.offsets[u + 1]]] = True
        far, counts = np.unique(vertices.numbers[reached], return_counts=True)
        return int(counts[counts < vertices.sizes[far, int(a >= vertices.first_order)]].sum())

    def _tested(self) -> NDArray[np.bool_]:
        """Freivalds' test: the product times a random vector takes only linear time."""
        vertices, numbers = self.vertices, self.vertices.numbers
        disputed = np.zeros(vertices.count, np.bool_)
        # A column that only one graph has is compared within that graph.
        lone, sides = (
            ~(vertices.non_singleton | vertices.paired),
            [vertices.span(0), vertices.span(1)],
        )
        for columns, rows, spans in (
            (vertices.paired, ~lone, [slice(None)]),
            (lone, vertices.non_singleton, sides),
        ):
            if not (columns.any() and rows.any()):
                continue
            sums, last = self._times_vector(columns, rows), np.empty(vertices.count, np.uint64)
            for span in spans:
                last[numbers[span]] = sums[span]
                disputed[numbers[span][last[numbers[span]] != sums[span]]] = True
        return disputed

    def _times_vector(
        self, columns: NDArray[np.bool_], rows: NDArray[np.bool_]
    ) -> NDArray[np.uint64]:
        """Some classes' rows of the product, times a key for each of some classes."""
        pool, numbers = self._pool, self.vertices.numbers
        keys = one_a_row(numbers)
        keys.entries["colour"] = numbers
        vector = keys.row_sums(pool, salt=2, rows=columns[numbers])
        vector = self.right.row_sums(pool, vector, salt=1)
        return self.left.row_sums(pool, vector, salt=0, rows=rows[numbers])
