"""Many small graphs of a program's, gathered into unions that cost no Python call for each.

A graph is copied as it comes, since an iterator may change it and yield it again. A union is
directed if any of its graphs is, which changes no name: an undirected edge is an arc each way.
"""

import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from wlcli.api.conversion import AnyGraph, Converter, name_of
from wlcli.api.libraries import NETWORKX, library_of
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import GraphPiece
from wlcli.graph import Graph, GraphRun, Labels
from wlcli.graph.assembly import Draft, assemble
from wlcli.graph.labels import make_labels, value_label
from wlcli.graph.unions import run_of

BATCH_WEIGHT = 100_000  # in vertices and arcs
_WEIGHT_OF_A_GRAPH = 10
_SOURCE = "graph"
# Equal values of these types have one text. Not so floats and integers together: 2.0**70 has
# the text of its shortest decimal form.
_WHOLE, _FRACTIONAL = {int, bool, str, type(None)}, {float, str, type(None)}


def pieces_of(
    graphs: Iterable[AnyGraph],
    converter: Converter,
    names: list[str] | None = None,
    two_by_two: bool = False,
) -> Iterator[GraphPiece]:
    """The graphs in order. Their names go on the list, if there is one.

    With `two_by_two`, no piece ends within a pair.
    """
    batch: _OwnBatch | _NetworkxBatch = _OwnBatch()
    first, rest = 1, enumerate(_checked(graphs), 1)
    for position, given in rest:
        partner = next(rest)[1] if two_by_two else None
        is_plain = _is_plain(given, converter) and (not two_by_two or _is_plain(partner, converter))
        kind_of_batch = _NetworkxBatch if is_plain else _OwnBatch
        if batch.weight >= BATCH_WEIGHT or not isinstance(batch, kind_of_batch):
            if batch.weight:
                yield GraphPiece(_SOURCE, first, True, batch.run())
            batch, first = kind_of_batch(), position
        name = f"{_SOURCE}:{position}"
        batch.add(given, name, converter)
        if two_by_two:
            batch.add(partner, f"{_SOURCE}:{position + 1}", converter)
        if names is not None:
            names.append(name_of(given, name))
    if batch.weight:
        yield GraphPiece(_SOURCE, first, True, batch.run())


def _checked(graphs: Iterable[Any]) -> Iterable[Any]:
    """A path is iterable too, but holds no graphs."""
    if isinstance(graphs, str | bytes) or not isinstance(graphs, Iterable):
        kind = type(graphs).__name__
        raise TypeError(f"expected an iterable of graphs, such as wlcli.read_all(path), not {kind}")
    return graphs


def comparable(graphs: Iterable[Any], first: int = 1) -> Iterator[AnyGraph]:
    """The same graphs, unless one says that it is directed and another that it is not."""
    examples: dict[bool, int] = {}
    for position, given in enumerate(_checked(graphs), first):
        if isinstance(given, Graph):
            examples.setdefault(given.directed, position)
        elif library_of(given).says_direction:
            examples.setdefault(bool(given.is_directed()), position)
        if len(examples) == 2:
            raise WLError(
                f"{_SOURCE}:{examples[True]} is directed and {_SOURCE}:{examples[False]} is not: "
                "convert one, or give directed= to wlcli.read"
            )
        yield given


def _is_plain(given: Any, converter: Converter) -> bool:
    """Whether it is a networkx graph with no parallel edges, and no label to put together."""
    return (
        not isinstance(given, Graph)
        and library_of(given) is NETWORKX
        and not given.is_multigraph()
        and not isinstance(converter.node_attr, list)
        and not isinstance(converter.edge_attr, list)
        and not (given.graph.get("node_default") or given.graph.get("edge_default"))
    )


class _OwnBatch:
    """Takes any graph, by way of our own type."""

    def __init__(self) -> None:
        self.weight = 0
        self._graphs: list[Graph] = []

    def add(self, given: Any, name: str, converter: Converter) -> None:
        graph = converter.graph(given, name)
        self._graphs.append(graph)
        self.weight += _WEIGHT_OF_A_GRAPH + graph.vertices + len(graph.targets)

    def run(self) -> GraphRun:
        return run_of(self._graphs)


class _NetworkxBatch:
    """Takes plain networkx graphs straight from their dictionaries."""

    def __init__(self) -> None:
        self.weight = 0
        self._directed = False
        self._starts = [0]
        self._degrees: list[int] = []
        self._heads: list[int] = []
        self._vertex_labels, self._edge_labels = _Coder(), _Coder()

    def add(self, given: Any, name: str, converter: Converter) -> None:
        converter.meet(given, name)
        adjacency = dict(given.adjacency())
        index = dict(zip(adjacency, itertools.count(self._starts[-1])))
        rows = adjacency.values()
        self._degrees += map(len, rows)
        self._heads += map(index.__getitem__, itertools.chain.from_iterable(rows))
        try:
            if converter.node_attr is not None:
                items = map(dict(given.nodes(data=True)).__getitem__, adjacency)
                self._vertex_labels.add(items, converter.node_attr)
            if converter.edge_attr is not None:
                self._edge_labels.add(
                    [e for row in rows for e in row.values()], converter.edge_attr
                )
        except WLError:
            converter.graph(given, name)  # its error names the graph and the attribute
            raise
        self._directed |= given.is_directed()
        self._starts.append(len(self._degrees))
        self.weight = _WEIGHT_OF_A_GRAPH * len(self._starts) + len(self._degrees) + len(self._heads)

    def run(self) -> GraphRun:
        order = len(self._degrees)
        tails = np.repeat(np.arange(order, dtype=np.int32), np.array(self._degrees, np.int64))
        draft = Draft(_SOURCE, range(order), tails, np.array(self._heads, np.int32), directed=True)
        draft.vertex_labels = self._vertex_labels.labels()
        draft.edge_labels = self._edge_labels.labels()
        union = assemble(draft)
        if not self._directed:
            union = replace(union, directed=False, edges=(union.edges + union.loops) // 2)
        return GraphRun(union, np.array(self._starts, np.int64))


class _Coder:
    """The labels of items as they come. The text of a simple value is made only once."""

    def __init__(self) -> None:
        self._codes: list[int] = []
        self._texts: list[str] = []
        self._whole: dict[Hashable, int] = {}
        self._fractional: dict[Hashable, int] = {}

    def add(self, items: Iterable[Mapping[Any, Any]], attribute: Any) -> None:
        values = [item.get(attribute) for item in items]
        types = set(map(type, values))
        if not (types <= _WHOLE or types <= _FRACTIONAL):
            self._codes += range(len(self._texts), len(self._texts) + len(values))
            self._texts += map(value_label, values)
            return
        known = self._whole if types <= _WHOLE else self._fractional
        for value in set(values).difference(known):
            known[value] = len(self._texts)
            self._texts.append(value_label(value))
        self._codes += map(known.__getitem__, values)

    def labels(self) -> Labels | None:
        return make_labels(self._texts, np.array(self._codes, np.int32)) if self._codes else None
