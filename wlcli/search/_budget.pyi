from wlcli.kernels._thread_pool import ThreadPool

UNLIMITED: int

class Budget:
    limit: int
    @property
    def spent(self) -> int: ...
    @property
    def nodes(self) -> int: ...
    def __init__(self, pool: ThreadPool) -> None: ...
