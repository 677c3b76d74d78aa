from typing import Any

from numpy.typing import DTypeLike, NDArray

def layout(capacity: int) -> dict[str, tuple[int, DTypeLike]]: ...

class Partition:
    def __init__(self, arrays: dict[str, NDArray[Any]]) -> None: ...
