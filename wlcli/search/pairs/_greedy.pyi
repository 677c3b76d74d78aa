import numpy as np
from numpy.typing import NDArray

from wlcli.kernels._graphs import Graphs
from wlcli.search._workspace import Workspace

def greedy_mapping(
    workspace: Workspace,
    first: Graphs,
    second: Graphs,
    own: NDArray[np.uint32],
    other: NDArray[np.uint32],
    count: int,
) -> NDArray[np.int32] | None: ...
