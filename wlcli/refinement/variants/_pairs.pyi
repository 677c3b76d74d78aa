from typing import Any

import numpy as np
from numpy.typing import NDArray

def row_classes(*tables: NDArray[Any]) -> list[NDArray[np.uint32]]: ...
