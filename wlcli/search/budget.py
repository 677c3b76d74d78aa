"""What a search may take. Work is counted in rough nanoseconds."""

from wlcli.kernels._thread_pool import ThreadPool
from wlcli.search._budget import UNLIMITED, Budget
from wlcli.support.memory import MemoryLimit
from wlcli.support.resources import Resources

BYTES_A_VERTEX = 300  # that a search takes before it keeps any nodes or generators


def new_budget(resources: Resources, work: int = UNLIMITED) -> Budget:
    """One that keeps to the limit on memory, and whose nodes the watcher sees."""
    limit = MemoryLimit(resources)

    def permit(total: int) -> None:
        if not limit.allows(total):
            raise limit.refusal("the search", total)

    budget = Budget(ThreadPool(1), permit)
    budget.limit = min(work, UNLIMITED)
    if resources.watch:
        resources.watch(lambda: (f"searching, node {budget.nodes + 1:,}", None))
    return budget
