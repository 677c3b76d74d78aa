"""Consecutive graphs of one file: what readers give, and what batch work is cut into."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph import Graph, GraphRun, Labels, Lack
from wlcli.graph.labels import bundle_size, some_labels

_FEW_TEXTS = 16  # so many cost less to carry along than to sort out


def graph_name(source: str, position: int, numbered: bool) -> str:
    """`path` or `path:N`."""
    return f"{source}:{position}" if numbered else source


@dataclass(eq=False, repr=False)
class Piece(ABC):
    """One graph or more, all directed or all not. It can be pickled."""

    source: str
    first: int  # the first graph's place in its file, from 1
    numbered: bool  # whether names carry that place

    @property
    def size(self) -> int:
        """How many graphs there are."""
        return len(self.orders)

    def name(self, index: int) -> str:
        """What the user calls one of the graphs."""
        return graph_name(self.source, self.first + index, self.numbered)

    @property
    @abstractmethod
    def orders(self) -> NDArray[np.int64]:
        """Each graph's number of vertices."""

    @property
    @abstractmethod
    def arcs(self) -> NDArray[np.int64]:
        """Roughly each graph's number of arcs."""

    @property
    @abstractmethod
    def directed(self) -> bool:
        """Whether the graphs are."""

    @property
    def lacks(self) -> tuple[Lack, ...]:
        """The chosen attributes that none of the graphs has."""
        return self.run().union.lacks

    @abstractmethod
    def slice(self, start: int, stop: int) -> "Piece":
        """Some of the graphs, at least one."""

    @abstractmethod
    def run(self) -> GraphRun:
        """All the graphs."""

    @abstractmethod
    def graph(self, index: int) -> Graph:
        """One graph, under its own name."""

    def originals(self, indexes: NDArray[np.int64]) -> list[bytes] | None:
        """Some graphs' own lines, in a format that has a graph a line."""
        return None

    def graph_labels(self) -> Sequence[str] | None:
        """Each graph's class or target value as its data set writes it, if that gives any."""
        return None


@dataclass(eq=False, repr=False)
class GraphPiece(Piece):
    """Graphs that are already built."""

    graphs: GraphRun
    classes: Sequence[str] | None = None  # see graph_labels
    origin: int | None = None  # from which each graph numbers its vertices, unless they run on
    own_notes: Sequence[tuple[str, ...]] = ()  # each of several graphs', beside those of the union

    @classmethod
    def of(
        cls, graph: Graph, position: int = 1, numbered: bool = False, label: str | None = None
    ) -> "GraphPiece":
        """The piece of one graph, named for its file."""
        classes = None if label is None else [label]
        return cls(graph.name, position, numbered, GraphRun.of(graph), classes)

    @property
    def size(self) -> int:
        return self.graphs.size

    @property
    def orders(self) -> NDArray[np.int64]:
        return self.graphs.starts[1:] - self.graphs.starts[:-1]

    @property
    def arcs(self) -> NDArray[np.int64]:
        offsets = self.graphs.union.offsets[self.graphs.starts]
        return offsets[1:] - offsets[:-1]

    @property
    def directed(self) -> bool:
        return self.graphs.union.directed

    def slice(self, start: int, stop: int) -> "GraphPiece":
        if stop - start == self.graphs.size:
            return self
        starts = self.graphs.starts[start : stop + 1]
        own = self.own_notes[start:stop]
        lone, several = (own[0], ()) if len(own) == 1 else ((), own)
        union = self._induced(int(starts[0]), int(starts[-1]), self.graphs.union.name, lone)
        return replace(
            self,
            first=self.first + start,
            graphs=GraphRun(union, starts - starts[0]),
            classes=None if self.classes is None else self.classes[start:stop],
            own_notes=several,
        )

    def run(self) -> GraphRun:
        if not self.own_notes:
            return self.graphs
        notes = self.graphs.union.notes + tuple(dict.fromkeys(itertools.chain(*self.own_notes)))
        return self.graphs._replace(union=replace(self.graphs.union, notes=notes))

    def graph(self, index: int) -> Graph:
        union, starts = self.graphs
        if len(starts) == 2:
            return union if (name := self.name(index)) == union.name else replace(union, name=name)
        first, stop = starts.item(index), starts.item(index + 1)
        own = self.own_notes[index] if self.own_notes else ()
        return self._induced(first, stop, self.name(index), own)

    def graph_labels(self) -> Sequence[str] | None:
        return self.classes

    def _induced(self, first: int, stop: int, name: str, own_notes: tuple[str, ...]) -> Graph:
        """The graph on a range of vertices that no edge leaves."""
        union = self.graphs.union
        offsets = union.offsets[first : stop + 1]
        arcs = slice(offsets.item(0), offsets.item(-1))
        offsets, targets = offsets - arcs.start, union.targets[arcs] - first
        edge_labels = _part(union.edge_labels, arcs)
        edges, loops = len(targets) if union.directed else len(targets) // 2, 0
        if union.loops or union.multi:
            tails = np.repeat(np.arange(stop - first), np.diff(offsets))
            loops = int(np.count_nonzero(tails == targets))
            copies = np.ones(len(targets), np.int64)
            if edge_labels and union.multi:
                copies = np.array([*map(bundle_size, edge_labels.texts)], np.int64)[
                    edge_labels.codes
                ]
            edges = int(copies.sum() if union.directed else copies[tails <= targets].sum())
        runs_on = self.origin is None and stop > first
        origin = int(str(union.names[first])) if runs_on else self.origin or 0
        return Graph(
            name=name,
            directed=union.directed,
            names=Numbered(origin, stop - first),
            offsets=offsets,
            targets=targets,
            edges=edges,
            loops=loops,
            multi=union.multi,
            vertex_labels=_part(union.vertex_labels, slice(first, stop)),
            edge_labels=edge_labels,
            notes=union.notes + own_notes,
            format=union.format,
            lacks=union.lacks,
        )


def _part(labels: Labels | None, items: slice) -> Labels | None:
    if labels and len(labels.texts) <= _FEW_TEXTS:
        return Labels(labels.codes[items], labels.texts)
    return labels and some_labels(labels, items)
