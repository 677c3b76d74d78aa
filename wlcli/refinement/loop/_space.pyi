import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._thread_pool import ThreadPool
from wlcli.refinement.loop._partition import Partition
from wlcli.refinement.settings import Settings

LARGEST_K: int

class Space:
    def __init__(self, settings: Settings, partition: Partition, pool: ThreadPool) -> None: ...
    def kept_colours(self, side: int) -> NDArray[np.uint32]: ...
