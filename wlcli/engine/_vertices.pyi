from typing import Any

from numpy.typing import DTypeLike, NDArray

from wlcli.engine._partition import Partition
from wlcli.engine._space import Space
from wlcli.engine._team import Team

def layout(vertices: int, arcs: int, exact: bool) -> dict[str, tuple[int, DTypeLike]]: ...

class VertexSpace(Space):
    def __init__(
        self, exact: bool, arrays: dict[str, NDArray[Any]], partition: Partition, team: Team
    ) -> None: ...
