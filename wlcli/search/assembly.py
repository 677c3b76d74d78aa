"""Puts the parts of a search together. Work is counted in rough nanoseconds."""

from collections.abc import Callable

from wlcli.kernels._thread_pool import ThreadPool
from wlcli.search._arena import Arena
from wlcli.search._budget import UNLIMITED, Budget
from wlcli.search._generators import Generators
from wlcli.search._heuristics import Selector
from wlcli.search._nodes import Nodes
from wlcli.search._workspace import Workspace
from wlcli.search.form._labeller import Labeller
from wlcli.search.form._selector import FormSelector
from wlcli.search.form._tree import Tree
from wlcli.search.groups._experiments import PathsAndWalks
from wlcli.support.memory import MemoryLimit
from wlcli.support.resources import Resources

BYTES_A_VERTEX = 300  # that a search takes before it keeps any nodes or generators
WHOLE_HASH = 2**64 - 1  # tests pass masks with fewer of the low bits, to provoke collisions


def new_workspace(
    resources: Resources, hash_mask: int = WHOLE_HASH, work: int = UNLIMITED
) -> Workspace:
    """One that keeps to the limit on memory, and whose nodes the watcher sees."""
    limit = MemoryLimit(resources)

    def permit(total: int) -> None:
        if not limit.allows(total):
            raise limit.refusal("the search", total)

    workspace = workspace_within(permit, ThreadPool(1), hash_mask)
    budget = workspace.budget
    budget.limit = min(work, UNLIMITED)
    if resources.watch:
        resources.watch(lambda: (f"searching, node {budget.nodes + 1:,}", None))
    return workspace


def workspace_within(
    permit: Callable[[int], None], pool: ThreadPool, hash_mask: int = WHOLE_HASH
) -> Workspace:
    """One that asks `permit` before it grows to so many bytes."""
    return Workspace(Generators(Arena(permit)), Budget(pool), hash_mask)


def new_tree(workspace: Workspace, selector: Selector) -> Tree:
    """A tree that looks for automorphisms by first paths and random walks."""
    nodes = Nodes(workspace)
    return Tree(nodes, selector, PathsAndWalks(nodes, selector))


def new_labeller(workspace: Workspace, keeps_group: bool) -> Labeller:
    """One whose orders are those of version 1."""
    return Labeller(new_tree(workspace, FormSelector()), keeps_group)
