import numpy as np
from numpy.typing import NDArray

def hash_lines(
    digests: NDArray[np.uint64], before: bytes, between: bytes, first: int, after: bytes
) -> bytes: ...
