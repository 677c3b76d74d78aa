"""The products of all the rows of one matrix of counts with all those of another.

A few colours are in most graphs and most are in a few, so the common columns are multiplied as
dense arrays and the rest as sparse ones.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.batch.features._products import add_products
from wlcli.refinement.settings import Settings
from wlcli.support.machine import usable_cores
from wlcli.support.memory import MemoryLimit
from wlcli.support.threads import in_parallel

Entries = tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]
Squares = tuple[NDArray[np.float64], NDArray[np.float64]]

_SPARSE_COST = 50  # of one product, in dense ones
_CELLS_AT_ONCE = 1 << 19  # of the result, on each thread
_FEWEST_ROWS = 32
_MOST_THREADS = 64


class Counts(NamedTuple):
    """A CSR matrix as scipy has it. Loading scipy would take longer than most kernels do."""

    data: NDArray[Any]
    indices: NDArray[Any]
    indptr: NDArray[Any]
    shape: tuple[int, int]


def check_kernel_fits(
    rows: int, columns: int, limit: MemoryLimit, more_to_come: bool = False
) -> None:
    """Refuse a kernel matrix of this shape if it is larger than the limit."""
    what = f"a kernel of {'at least ' * more_to_come}{rows:,} by {columns:,} graphs"
    limit.require(8 * rows * columns, what, "a linear model can use the sparse features instead")


class Gram:
    """left · rightᵀ, worked out some rows at a time. It is exact while entries are below 2^53."""

    def __init__(
        self, left: Counts, right: Counts, settings: Settings, squares: Squares | None
    ) -> None:
        """With `squares`, an entry is divided by the root of its row's times its column's."""
        self.shape = height, width = left.shape[0], right.shape[0]
        limit = MemoryLimit(settings)
        check_kernel_fits(height, width, limit)
        self._squares = squares
        self._threads = min(settings.jobs or usable_cores(), _MOST_THREADS)
        self._step = max(_FEWEST_ROWS, _CELLS_AT_ONCE // max(1, width))

        holders = (np.bincount(side.indices, minlength=side.shape[1]) for side in (left, right))
        products = np.multiply(*holders)
        common = np.flatnonzero(products * _SPARSE_COST > height * width)
        room = (limit.size - 8 * height * width) // (16 * (height + width + 1))
        common = common[np.argsort(-products[common], kind="stable")[:room]]
        products[common] = 0
        self._dense_left = _dense(left, common)
        self._dense_right = self._dense_left if right is left else _dense(right, common)
        own = _entries(left, products > 0)
        rows, columns, values = own if right is left else _entries(right, products > 0)
        order = np.argsort(columns)
        self._sparse = (
            _compressed(*own, height),
            _compressed(columns[order], rows[order], values[order], len(products)),
        )

    def whole(self) -> NDArray[np.float64]:
        """All the rows."""
        gram = np.empty(self.shape)
        for first in range(0, len(gram), rows := self._step * self._threads):
            self._fill(first, gram[first : first + rows])
        return gram

    def bands(self) -> Iterator[NDArray[np.float64]]:
        """The rows in order. A band is valid until the next is asked for."""
        height, width = self.shape
        band = np.empty((min(height, rows := self._step * self._threads), width))
        for first in range(0, height, rows):
            yield self._fill(first, band[: height - first])

    def _fill(self, first: int, band: NDArray[np.float64]) -> NDArray[np.float64]:
        def fill_rows(start: int) -> None:
            out = band[start : start + self._step]
            rows = slice(first + start, first + start + len(out))
            np.matmul(self._dense_left[rows], self._dense_right.T, out=out)
            add_products(*self._sparse, rows.start, out)
            if self._squares:
                # A graph with no vertices keeps its zeros.
                scales = np.outer(self._squares[0][rows], self._squares[1])
                out /= np.sqrt(np.maximum(scales, 1, out=scales), out=scales)

        in_parallel(fill_rows, range(0, len(band), self._step))
        return band


def _entries(matrix: Counts, wanted: NDArray[np.bool_]) -> Entries:
    """The rows, columns and values of the entries in some columns."""
    chosen = np.flatnonzero(wanted[matrix.indices])
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(np.searchsorted(chosen, matrix.indptr)))
    return rows, matrix.indices[chosen].astype(np.int64), matrix.data[chosen].astype(np.float64)


def _dense(matrix: Counts, chosen: NDArray[np.intp]) -> NDArray[np.float64]:
    places = np.full(matrix.shape[1], -1)
    places[chosen] = np.arange(len(chosen))
    rows, columns, values = _entries(matrix, places >= 0)
    dense = np.zeros((matrix.shape[0], len(chosen)))
    dense[rows, places[columns]] = values
    return dense


def _compressed(
    rows: NDArray[np.int64], columns: NDArray[np.int64], values: NDArray[np.float64], height: int
) -> Entries:
    """From entries in order of their rows, what `add_products` takes."""
    return np.searchsorted(rows, np.arange(height + 1)), columns, values
