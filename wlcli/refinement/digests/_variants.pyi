import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._graphs import Graphs
from wlcli.refinement.loop._loop import Loop

def digests(loop: Loop, graphs: Graphs, count: int, last_round: int) -> NDArray[np.uint64]: ...
def marked_digests(
    loop: Loop, graphs: Graphs, count: int, last_round: int, share: int, shares: int
) -> NDArray[np.uint64]: ...
def histories(
    loop: Loop, graphs: Graphs, count: int, last_round: int
) -> list[tuple[list[int], int, int, int]]: ...
