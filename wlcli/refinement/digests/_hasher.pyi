from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._thread_pool import ThreadPool
from wlcli.kernels.encoding import Encoded
from wlcli.refinement.loop._memory import Memory
from wlcli.refinement.settings import Settings

ENTRY: np.dtype[Any]

def most_bytes(n: int, arcs: int, k: int) -> int: ...

class Hasher:
    def __init__(
        self,
        encoded: Encoded,
        tokens: NDArray[np.uint64],
        settings: Settings,
        memory: Memory,
        roomy: bool,
        pool: ThreadPool,
        vector_bits: int,
    ) -> None: ...
    def digests(self, last_round: int, out: NDArray[np.uint64]) -> None: ...
    def histories(self, last_round: int, out: NDArray[Any]) -> int: ...
    def hashes_by_vertex(self, out: NDArray[np.uint64]) -> None: ...
    def colour_counts(self, last_round: int, out: NDArray[Any]) -> int: ...
