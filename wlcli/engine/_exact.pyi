import numpy as np
from numpy.typing import NDArray

from wlcli.engine._space import Space

def smallest_desk(row_words: int) -> int: ...

class Ranker:
    def __init__(self, space: Space, desks: NDArray[np.uint64], row_words: int) -> None: ...
