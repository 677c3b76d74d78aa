"""Two graphs as lists of what an edit can touch: vertices and single edges, with their labels."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, Labels
from wlcli.graph.labels import NO_LABEL, NO_LABEL_WORD, STRING, bundle_label

Numbers = NDArray[np.int32]
_MEMBER = re.compile(rf'(\d+)\*((?:{STRING}|[^"])*?)(?=,\d+\*|\}}$)')


class Parts(NamedTuple):
    """One graph. Parallel edges have a row each, and an undirected edge has its lower end first."""

    graph: Graph
    vertex_labels: Numbers
    tails: Numbers
    heads: Numbers
    edge_labels: Numbers


class Pair(NamedTuple):
    """Labels are places in `texts`, in which the first is no label."""

    g: Parts
    h: Parts
    texts: list[str]
    multi: bool

    @property
    def has_edge_labels(self) -> bool:
        """Whether any edge of either graph has a label."""
        return bool(self.g.edge_labels.any() or self.h.edge_labels.any())


def pair_of(g: Graph, h: Graph) -> Pair:
    """The parts of both graphs."""
    numbering, multi = {NO_LABEL: 0}, g.multi or h.multi
    first, second = (_parts(graph, numbering, multi) for graph in (g, h))
    return Pair(first, second, list(numbering), multi)


def _parts(graph: Graph, numbering: dict[str, int], multi: bool) -> Parts:
    def numbered(labels: Labels | None, count: int) -> Numbers:
        if labels is None:
            return np.broadcast_to(np.int32(0), count)
        table = [numbering.setdefault(text, len(numbering)) for text in labels.texts]
        return np.array(table, np.int32)[labels.codes]

    tails, heads, labels = graph.tails(), graph.targets, graph.edge_labels
    if not graph.directed:
        rising = tails <= heads
        tails, heads = tails[rising], heads[rising]
        labels = labels and Labels(labels.codes[rising], labels.texts)
    if labels and multi:
        copies, labels = _unbundled(labels)
        tails, heads = np.repeat(tails, copies), np.repeat(heads, copies)
    vertex_labels = numbered(graph.vertex_labels, graph.vertices)
    return Parts(graph, vertex_labels, tails, heads, numbered(labels, len(tails)))


def _unbundled(labels: Labels) -> tuple[NDArray[np.int64], Labels]:
    """How many parallel edges each arc stands for, and the label of each of those."""
    bundles = [*map(members, labels.texts)]
    counts = [count for bundle in bundles for count in bundle.values()]
    sizes = np.array([sum(bundle.values()) for bundle in bundles], np.int64)
    copies, ends = sizes[labels.codes], np.cumsum(sizes)[labels.codes]
    places = np.repeat(ends - np.cumsum(copies), copies) + np.arange(copies.sum())
    codes = np.searchsorted(np.cumsum(counts), places, "right").astype(np.int32)
    return copies, Labels(codes, [text for bundle in bundles for text in bundle])


def members(text: str) -> dict[str, int]:
    """How many parallel edges with each label an arc stands for. It undoes `bundle_label`.

    >>> members("5"), members('{2*none,1*(1,"a,3*b")}')
    ({'5': 1}, {'': 2, '(1,"a,3*b")': 1})
    """
    found = _MEMBER.findall(text) if text.startswith("{") else []
    counts = {NO_LABEL if label == NO_LABEL_WORD else label: int(n) for n, label in found}
    return counts if counts and bundle_label(counts) == text else {text: 1}
