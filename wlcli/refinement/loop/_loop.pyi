from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._graphs import Graphs
from wlcli.refinement.loop._exact import Ranker
from wlcli.refinement.loop._space import Space

ROUND: np.dtype[Any]

class Loop:
    @property
    def round(self) -> int: ...
    @property
    def classes(self) -> int: ...
    def __init__(self, space: Space, ranker: Ranker | None, split_kind: str) -> None: ...
    def begin(self, first: Graphs, second: Graphs | None = None) -> NDArray[Any]: ...
    def advance(self, most: int, until_uneven: bool, until_classes: int) -> NDArray[Any]: ...
    def first_differences(
        self,
        left: Graphs,
        lefts: NDArray[np.int64],
        right: Graphs,
        rights: NDArray[np.int64],
        last_round: int | None = None,
    ) -> NDArray[np.int64]: ...
    def digests(self, graphs: Graphs, chosen: NDArray[np.int64]) -> NDArray[np.uint64]: ...
