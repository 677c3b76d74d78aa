from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.refinement.loop._memory import Memory

def partition_bytes(tuples: int) -> int: ...

class Partition:
    def __init__(self, memory: Memory, owners: NDArray[np.uint8] | None = None) -> None: ...
    def class_array(self) -> NDArray[Any]: ...
