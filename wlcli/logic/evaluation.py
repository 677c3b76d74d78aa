"""The truth of formulas in a graph. Nothing here comes from the refinement engine.

Each quantifier and each definition gets a *table*: its truth for all values of its free variables.
What lies between quantifiers is worked out for many assignments at a time.
"""

from collections import Counter
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, Labels, arc_keys
from wlcli.graph.labels import NO_LABEL
from wlcli.logic.formula import Formula, Node, Op
from wlcli.support.memory import require_memory
from wlcli.support.resources import Resources

Truth = NDArray[np.bool_]
Assignments = dict[str, NDArray[Any]]  # each variable's values, as arrays that broadcast together

_ASSIGNMENTS_AT_ONCE = 1 << 22
_LARGEST_MATRIX = 4096  # vertices up to which arcs are looked up in a matrix
_BYTES_AN_ASSIGNMENT = 32
_CONNECTIVES = {Op.AND: np.logical_and, Op.OR: np.logical_or, Op.IFF: np.equal}


def holds(formula: Formula, graph: Graph, resources: Resources | None = None) -> bool:
    """Whether the sentence is true in the graph."""
    model = Model(formula, graph, resources)
    root = len(formula.nodes) - 1
    tabled = [
        index
        for index, node in enumerate(formula.nodes)
        if node.op is Op.COUNT or index in formula.definitions or index == root
    ]
    needs = {index: model.tables_needed(index) for index in tabled}
    uses = Counter(table for needed in needs.values() for table in needed)
    for index in tabled:
        model.tabulate(index)
        for table in needs[index]:
            uses[table] -= 1
            if not uses[table]:
                del model.tables[table]
    return bool(model.tables[root])


def missing_labels(formula: Formula, graph: Graph) -> list[str]:
    """A note for each kind of label that the formula mentions and the graph lacks."""
    arities = {len(node.variables) for node in formula.nodes if node.op is Op.LABEL}
    return [
        f"the sentence speaks of {kind} labels, and {graph.name} was read without any ({flags})"
        for arity, kind, labels, flags in (
            (1, "vertex", graph.vertex_labels, "--node-attr, --node-labels"),
            (2, "edge", graph.edge_labels, "--edge-attr, --multi"),
        )
        if arity in arities and labels is None
    ]


class Model:
    """A graph, with the tables worked out so far. The formula may grow meanwhile."""

    def __init__(self, formula: Formula, graph: Graph, resources: Resources | None) -> None:
        self.formula, self.graph, self._resources = formula, graph, resources
        self.tables: dict[int, Truth] = {}

    def tabulate(self, index: int) -> None:
        """Work out a node's table. Those that it needs must be there."""
        node, free, n = self.formula.nodes[index], self.formula.free[index], self.graph.vertices
        region = self._region(index)
        if guard := self._guard(index, region):
            self.tables[index] = self._count_along_arcs(index, region, guard)
            return
        variables = (*free, *node.variables) if node.op is Op.COUNT else free
        slab = n ** max(len(variables) - 1, 0)
        require_memory(
            n ** len(free) + slab * _BYTES_AN_ASSIGNMENT,
            f"a subformula with {len(variables)} variables on {n:,} vertices",
            self._resources,
        )
        table = np.empty((n,) * len(free), bool)
        step = max(1, _ASSIGNMENTS_AT_ONCE // max(slab, 1))
        for first in range(0, n, step) if free else (0,):
            ranges = [np.arange(n) for _ in variables]
            if free:
                ranges[0] = ranges[0][first : first + step]
            truth = self._evaluate(region, dict(zip(variables, np.ix_(*ranges), strict=True)))
            if node.op is Op.COUNT:
                truth = np.broadcast_to(truth, (*np.shape(truth)[:-1], n))
                truth = _within(node, truth.sum(axis=-1, dtype=np.min_scalar_type(n)))
            table[slice(first, first + step) if free else ...] = truth
        self.tables[index] = table

    def tables_needed(self, index: int) -> list[int]:
        """The tables that `tabulate` reads for a node."""
        leaves = [(inner, self.formula.nodes[inner]) for inner in self._region(index)]
        return [
            inner if node.op is Op.COUNT else node.children[0]
            for inner, node in leaves
            if node.op in (Op.COUNT, Op.USE)
        ]

    def atom(self, node: Node, values: Assignments) -> Truth:
        """The truth of a node without children, or of a use of a definition."""
        if node.op is Op.TRUE:
            return np.array(True)
        if node.op is Op.USE:
            return self._look_up(node.children[0], self.formula.arguments(node), values)
        first, last = values[node.variables[0]], values[node.variables[-1]]
        if node.op is Op.EQUAL:
            return np.asarray(first == last)
        if len(node.variables) == 1:
            return _has_label(self.graph.vertex_labels, first, node.label)
        arcs = self.arcs(first, last)
        if node.op is Op.EDGE or not len(self.graph.targets):
            return arcs >= 0
        return (arcs >= 0) & _has_label(self.graph.edge_labels, arcs, node.label)

    def arcs(self, tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[Any]:
        """The index of each arc, or -1 where there is none."""
        if self.graph.vertices <= _LARGEST_MATRIX:
            return np.asarray(self._matrix[tails, heads])
        wanted = arc_keys(tails, heads)
        places = np.searchsorted(self._arc_keys, wanted)
        return np.where(self._arc_keys[places] == wanted, places, -1)

    @cached_property
    def tails(self) -> NDArray[np.int32]:
        """Each arc's tail."""
        return self.graph.tails()

    @cached_property
    def _matrix(self) -> NDArray[np.int32]:
        matrix = np.full((self.graph.vertices,) * 2, -1, np.int32)
        matrix[self.tails, self.graph.targets] = np.arange(len(self.tails))
        return matrix

    @cached_property
    def _arc_keys(self) -> NDArray[np.int64]:
        return np.append(arc_keys(self.tails, self.graph.targets), 1 << 62)

    def _region(self, index: int) -> list[int]:
        """The body of a quantifier, or another node, down to its tables. Children come first."""
        nodes = self.formula.nodes
        region = list(nodes[index].children) if nodes[index].op is Op.COUNT else [index]
        for inner in region:
            if nodes[inner].op not in (Op.COUNT, Op.USE):
                region.extend(nodes[inner].children)
        return sorted(region)

    def _evaluate(self, region: list[int], values: Assignments) -> Truth:
        truths: dict[int, Truth] = {}
        for index in region:
            node = self.formula.nodes[index]
            if node.op is Op.COUNT:
                truths[index] = self._look_up(index, self.formula.free[index], values)
            elif node.op is Op.NOT:
                truths[index] = ~truths.pop(node.children[0])
            elif node.op in _CONNECTIVES:
                truths[index] = reduce(_CONNECTIVES[node.op], map(truths.pop, node.children))
            else:
                truths[index] = self.atom(node, values)
        return truths[region[-1]]

    def _look_up(self, index: int, variables: tuple[str, ...], values: Assignments) -> Truth:
        return np.asarray(self.tables[index][tuple(values[name] for name in variables)])

    def _guard(self, index: int, region: list[int]) -> Node | None:
        """In "exists y (E(x,y) and …)", with only x free, the edge that y must lie along."""
        nodes, free = self.formula.nodes, self.formula.free[index]
        if nodes[index].op is not Op.COUNT or len(free) != 1:
            return None
        conjuncts = [nodes[region[-1]]]
        for node in conjuncts:
            if node.op is Op.AND:
                conjuncts.extend(nodes[child] for child in node.children)
            elif node.op in (Op.EDGE, Op.LABEL) and len(set(node.variables)) == 2:
                return node
        return None

    def _count_along_arcs(self, index: int, region: list[int], guard: Node) -> Truth:
        values = dict(zip(guard.variables, (self.tails, self.graph.targets), strict=True))
        owners = values[self.formula.free[index][0]][self._evaluate(region, values)]
        return _within(
            self.formula.nodes[index], np.bincount(owners, minlength=self.graph.vertices)
        )


def _within(quantifier: Node, counts: NDArray[Any]) -> Truth:
    enough = np.asarray(counts >= quantifier.least)
    return enough if quantifier.most is None else enough & (counts <= quantifier.most)


def _has_label(labels: Labels | None, items: NDArray[Any], text: str) -> Truth:
    if labels is None or text not in labels.texts:
        return np.full(items.shape, labels is None and text == NO_LABEL)
    return np.asarray(labels.codes[items] == labels.texts.index(text))
