import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._thread_pool import ThreadPool
from wlcli.refinement.loop._partition import Partition
from wlcli.refinement.loop._space import Space
from wlcli.refinement.settings import Settings

def instruction_sets() -> list[str]: ...

class TupleSpace(Space):
    def __init__(
        self,
        settings: Settings,
        partition: Partition,
        pool: ThreadPool,
        instruction_set: str,
        roomy: bool,
    ) -> None: ...
    def tuple_number(self, side: int, kept: int) -> int: ...
    def spread_colours(self, side: int, colours: NDArray[np.uint32]) -> None: ...
    def tuple_colours(self, side: int, tuples: NDArray[np.uint16]) -> NDArray[np.uint32]: ...
    @property
    def has_orbits(self) -> bool: ...
