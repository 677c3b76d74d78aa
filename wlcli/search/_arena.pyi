from collections.abc import Callable

class Arena:
    def __init__(self, permit: Callable[[int], None]) -> None: ...
