from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._thread_pool import ThreadPool

ENTRY: np.dtype[Any]

class Matrix:
    @property
    def offsets(self) -> NDArray[np.int64]: ...
    @property
    def entries(self) -> NDArray[Any]: ...
    @property
    def order(self) -> int: ...
    @property
    def nbytes(self) -> int: ...
    def __init__(self, offsets: NDArray[np.int64], entries: NDArray[Any]) -> None: ...
    def transposed(self, columns: int, pool: ThreadPool) -> Matrix: ...
    def row_sums(
        self,
        pool: ThreadPool,
        weights: NDArray[np.uint64] | None = None,
        salt: int = -1,
        rows: NDArray[np.bool_] | None = None,
    ) -> NDArray[np.uint64]: ...
    def put_first(self, pool: ThreadPool, columns: NDArray[np.bool_]) -> NDArray[np.uint64]: ...
    def census(
        self, first_order: int, colours: int
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]: ...
    def totals(
        self, in_row: NDArray[np.int8], in_column: NDArray[np.int8]
    ) -> NDArray[np.int64]: ...
    def components(self, pool: ThreadPool) -> NDArray[np.uint32]: ...

def one_a_row(columns: NDArray[np.uint32]) -> Matrix: ...
def adjacency(
    offsets: NDArray[np.int64], targets: NDArray[np.int32], links: NDArray[np.uint32] | None
) -> Matrix: ...
def numbered(
    pool: ThreadPool,
    spare: int,
    words: NDArray[np.uint64],
    tags: NDArray[np.uint32] | None = None,
    rows: Matrix | None = None,
) -> NDArray[np.uint32]: ...
