from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._graphs import Graphs
from wlcli.search.form._tree import Tree

_Ints = NDArray[np.int32]

class Labeller:
    @property
    def root_cells(self) -> int: ...
    def __init__(self, tree: Tree, keeps_group: bool) -> None: ...
    def orders(self, graphs: Graphs, count: int) -> _Ints | None: ...
    def hashed_orders(
        self, graphs: Graphs, hashed: Graphs, limits: NDArray[np.int64]
    ) -> tuple[_Ints, NDArray[np.uint64]]: ...
    def automorphisms(
        self, graphs: Graphs, fixed: Sequence[int]
    ) -> tuple[_Ints, _Ints, NDArray[np.int64], _Ints, _Ints]: ...
