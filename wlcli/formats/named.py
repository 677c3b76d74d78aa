"""`--names`: each vertex's name as part of its label. Digests of such graphs hash these texts."""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph import Graph, GraphRun, Lack
from wlcli.graph.labels import make_labels, tuple_label, value_label


def with_names(graph: Graph) -> Graph:
    """A vertex's label becomes its name, or the tuple of its name and its label if it has one."""
    return _labelled(graph, _name_labels(graph))


def _name_labels(graph: Graph) -> list[str]:
    """A name is text, so the name 1 in a program is the name 1 in a file."""
    from json.encoder import encode_basestring_ascii  # what `value_label` does, but faster

    def text(name: Hashable) -> str:
        return name if isinstance(name, str) else value_label(name)

    labels = [*map(encode_basestring_ascii, map(text, graph.names))]
    if len(set(labels)) < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        raise WLError(f"{graph.name}: names count as text, and two vertices have the name {twice}")
    return labels


def _labelled(graph: Graph, names: Iterable[str]) -> Graph:
    if own := graph.vertex_labels:
        pairs = zip(names, map(own.texts.__getitem__, own.codes.tolist()), strict=True)
        names = (tuple_label(pair) if pair[1] else pair[0] for pair in pairs)
    return replace(graph, vertex_labels=make_labels(list(names)))


@dataclass(eq=False, repr=False)
class NamedPiece(Piece):
    """The graphs of another piece, `with_names`."""

    plain: Piece

    @classmethod
    def of(cls, plain: Piece) -> "NamedPiece":
        """The piece in the same place as the plain one."""
        return cls(plain.source, plain.first, plain.numbered, plain)

    @property
    def orders(self) -> NDArray[np.int64]:
        return self.plain.orders

    @property
    def arcs(self) -> NDArray[np.int64]:
        return self.plain.arcs

    @property
    def directed(self) -> bool:
        return self.plain.directed

    @property
    def lacks(self) -> tuple[Lack, ...]:
        return self.plain.lacks

    def slice(self, start: int, stop: int) -> "NamedPiece":
        return NamedPiece.of(self.plain.slice(start, stop))

    def run(self) -> GraphRun:
        union, starts = self.plain.run()
        each = (_name_labels(self.plain.graph(index)) for index in range(self.size))
        return GraphRun(_labelled(union, itertools.chain.from_iterable(each)), starts)

    def graph(self, index: int) -> Graph:
        return with_names(self.plain.graph(index))

    def originals(self, indexes: NDArray[np.int64]) -> list[bytes] | None:
        return self.plain.originals(indexes)

    def graph_labels(self) -> Sequence[str] | None:
        return self.plain.graph_labels()
