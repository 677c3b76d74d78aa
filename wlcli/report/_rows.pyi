import numpy as np
from numpy.typing import NDArray

def filled_in(parts: list[bytes], columns: NDArray[np.int64], words: int = 0) -> bytes: ...
