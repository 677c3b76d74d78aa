"""Formulas of counting logic, as a flat list of nodes so that nothing needs recursion."""

from enum import Enum, auto
from typing import NamedTuple

FORMAT_VERSION = 1
FORMAT_MARK = "wl-formula"


class Op(Enum):
    TRUE = auto()
    EDGE = auto()  # from the first variable to the second
    EQUAL = auto()
    LABEL = auto()  # of a vertex; or, with two variables, "there is an edge with this label"
    NOT = auto()
    AND = auto()
    OR = auto()
    IFF = auto()
    COUNT = auto()  # from `least` to `most` values of the variable satisfy the child
    USE = auto()  # the child, which is a definition, with `variables` for its parameters


class Node(NamedTuple):
    op: Op
    variables: tuple[str, ...] = ()
    children: tuple[int, ...] = ()  # always earlier nodes
    label: str = ""
    least: int = 1
    most: int | None = None


class Definition(NamedTuple):
    name: str
    parameters: tuple[str, ...]


class Formula:
    """A node is known by its index. A sentence is the last node."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.free: list[tuple[str, ...]] = []  # each node's free variables, sorted
        self.rank: list[int] = []  # each node's quantifier rank
        self.definitions: dict[int, Definition] = {}  # by the node that each names

    def add(self, node: Node) -> int:
        """Append a node, and return its index."""
        if node.op is Op.USE:
            free = set(self.arguments(node))
        else:
            free = set().union(*(self.free[child] for child in node.children))
            free = free - {*node.variables} if node.op is Op.COUNT else free | {*node.variables}
        below = max((self.rank[child] for child in node.children), default=0)
        self.nodes.append(node)
        self.free.append(tuple(sorted(free)))
        self.rank.append(below + (node.op is Op.COUNT))
        return len(self.nodes) - 1

    def negation(self, index: int) -> int:
        """Append the node "not this"."""
        return self.add(Node(Op.NOT, children=(index,)))

    def arguments(self, use: Node) -> tuple[str, ...]:
        """The variables that a use puts for its definition's free variables, in their order."""
        parameters = self.definitions[use.children[0]].parameters
        return tuple(use.variables[parameters.index(name)] for name in self.free[use.children[0]])
