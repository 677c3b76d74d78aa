"""The one graph type, and a run of graphs held as one. Below: labels, assembly and mappings.

May import: errors, support.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Labels(NamedTuple):
    """A label for each vertex or arc: item i has the label ``texts[codes[i]]``.

    Texts are distinct and canonical (see `labels.py`), so two labels are equal exactly when
    their texts are, in whichever graph they stand. The empty text is "no label". Codes mean
    nothing outside their graph, and a text may be unused.
    """

    codes: NDArray[np.int32]
    texts: Sequence[str]


class Lack(NamedTuple):
    """An attribute that was chosen, and that none of a graph's "node"s or "edge"s has."""

    source: str
    kind: str
    name: Hashable
    others: frozenset[str] = frozenset()  # the attributes that they do have


def is_labelled(labels: Labels | None) -> bool:
    """Whether any item has a label."""
    if labels is None:
        return False
    return bool(np.array([*map(bool, labels.texts)], bool)[labels.codes].any())


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An immutable graph, as `wlcli.read` returns it.

    `name`, `vertices`, `edges`, `directed`, `names`, `notes` and `format` are public. The other
    fields are the storage, which may change between releases.
    """

    name: str
    directed: bool
    names: Sequence[Hashable]  # names[v] is what the user calls vertex v
    offsets: NDArray[np.int64]  # v's arcs are offsets[v]:offsets[v + 1]
    # Each arc's head, strictly rising within a vertex. An undirected edge is an arc each way,
    # and a loop is one arc. Parallel edges are one arc whose label lists them.
    targets: NDArray[np.int32]
    edges: int  # how many, as the user counts: a loop is one, and parallel edges kept are several
    loops: int  # how many vertices have a loop
    multi: bool = False  # whether parallel edges were kept
    vertex_labels: Labels | None = None
    edge_labels: Labels | None = None  # beside targets
    notes: tuple[str, ...] = ()  # what reading ignored or collapsed, each naming its source
    format: str | None = None  # what it was read as, if it came from a file
    lacks: tuple[Lack, ...] = ()

    def __post_init__(self) -> None:
        # Kernels index with these unchecked.
        self.offsets.flags.writeable = self.targets.flags.writeable = False
        for labels in (self.vertex_labels, self.edge_labels):
            if labels is not None:
                labels.codes.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.__post_init__()  # copies of arrays are writeable again

    @property
    def vertices(self) -> int:
        """How many vertices there are."""
        return len(self.offsets) - 1

    def tails(self) -> NDArray[np.int32]:
        """Each arc's tail, beside `targets`."""
        return np.repeat(np.arange(self.vertices, dtype=np.int32), np.diff(self.offsets))

    def __repr__(self) -> str:
        return (
            f"Graph(name={self.name!r}, vertices={self.vertices}, edges={self.edges}, "
            f"directed={self.directed})"
        )


def arc_keys(tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[np.int64]:
    """A number for each arc, in the order of tail and then head."""
    keys: NDArray[np.int64] = tails.astype(np.int64) << 32 | heads
    return keys


def as_directed(graph: Graph) -> Graph:
    """The graph with each undirected edge taken as an arc each way."""
    if graph.directed:
        return graph
    return replace(graph, directed=True, edges=2 * graph.edges - graph.loops)


class GraphRun(NamedTuple):
    """Consecutive graphs as their disjoint union, so that many cost no Python object each."""

    union: Graph
    starts: NDArray[np.int64]  # graph i has the union's vertices starts[i]:starts[i + 1]

    @classmethod
    def of(cls, graph: Graph) -> "GraphRun":
        """The run of one graph."""
        return cls(graph, np.array([0, graph.vertices], dtype=np.int64))

    @property
    def size(self) -> int:
        """How many graphs there are."""
        return len(self.starts) - 1
