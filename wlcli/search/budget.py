"""What a search may take. Work is counted in rough nanoseconds."""

import functools

from wlcli.errors import MemoryLimitError
from wlcli.kernels._thread_pool import ThreadPool
from wlcli.search._budget import UNLIMITED, Budget
from wlcli.support.machine import TRIFLE
from wlcli.support.memory import memory_limit
from wlcli.support.resources import Resources
from wlcli.support.wording import byte_size

BYTES_A_VERTEX = 300  # that a search takes before it keeps any nodes or generators


def new_budget(resources: Resources, work: int = UNLIMITED) -> Budget:
    """One that keeps to the limit on memory, and whose nodes the watcher sees."""
    limit = functools.cache(lambda: memory_limit(resources))

    def permit(total: int) -> None:
        if total > min(TRIFLE, resources.max_memory or TRIFLE) and total > limit():
            allows = "--max-memory allows" if limit() == resources.max_memory else "is available"
            raise MemoryLimitError(
                f"the search needs more than the {byte_size(limit())} of memory that {allows}"
            )

    budget = Budget(ThreadPool(1), permit)
    budget.limit = min(work, UNLIMITED)
    if resources.watch:
        resources.watch(lambda: (f"searching, node {budget.nodes + 1:,}", None))
    return budget
