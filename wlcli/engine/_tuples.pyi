from typing import Any

from numpy.typing import DTypeLike, NDArray

from wlcli.engine._partition import Partition
from wlcli.engine._space import Space
from wlcli.engine._team import Team

def instruction_sets() -> list[str]: ...
def layout(orders: tuple[int, ...], k: int, exact: bool) -> dict[str, tuple[int, DTypeLike]]: ...

class TupleSpace(Space):
    def __init__(
        self,
        k: int,
        exact: bool,
        arrays: dict[str, NDArray[Any]],
        partition: Partition,
        team: Team,
        instruction_set: str,
    ) -> None: ...
