from wlcli.search._budget import Budget
from wlcli.search._generators import Generators

class Workspace:
    @property
    def budget(self) -> Budget: ...
    def __init__(self, generators: Generators, budget: Budget, hash_mask: int = ...) -> None: ...
