"""Small graphs that were read one by one, as one piece, so that they share the cost of a job."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import GraphPiece, Piece
from wlcli.graph import Graph, GraphRun
from wlcli.graph.unions import run_of

_MOST_GRAPHS = 100
_SMALL = 2000  # vertices and arcs


@dataclass(eq=False, repr=False)
class Gathered(Piece):
    """Pieces of one graph each. It is `numbered` only if they follow each other in one file."""

    members: list[GraphPiece]

    @classmethod
    def of(cls, members: list[GraphPiece]) -> Piece:
        """The piece of at least one."""
        head = members[0]
        numbered = all(
            member.numbered and (member.source, member.first) == (head.source, place)
            for place, member in enumerate(members, head.first)
        )
        return cls(head.source, head.first, numbered, members) if len(members) > 1 else head

    @property
    def size(self) -> int:
        return len(self.members)

    def name(self, index: int) -> str:
        return self.members[index].name(0)

    @property
    def orders(self) -> NDArray[np.int64]:
        return np.array([member.graphs.union.vertices for member in self.members], np.int64)

    @property
    def arcs(self) -> NDArray[np.int64]:
        return np.array([len(member.graphs.union.targets) for member in self.members], np.int64)

    @property
    def directed(self) -> bool:
        return self.members[0].directed

    def slice(self, start: int, stop: int) -> Piece:
        return self.of(self.members[start:stop])

    def run(self) -> GraphRun:
        return run_of([member.graphs.union for member in self.members])

    def graph(self, index: int) -> Graph:
        return self.members[index].graph(0)

    def graph_labels(self) -> Sequence[str] | None:
        return [label for member in self.members for label in member.graph_labels() or ()] or None


def gather(items: Iterable[Piece | WLError]) -> Iterator[Piece | WLError]:
    """The same graphs and errors in the same order."""
    held: list[GraphPiece] = []
    for item in items:
        small = item if isinstance(item, GraphPiece) and _is_small(item) else None
        if held and not (small and len(held) < _MOST_GRAPHS and _kind(small) == _kind(held[0])):
            yield Gathered.of(held)
            held = []
        if small:
            held.append(small)
        else:
            yield item
    if held:
        yield Gathered.of(held)


def files_of(piece: Piece) -> Iterator[tuple[str, int, int]]:
    """Each stretch of the piece's graphs: its file, its first place there, and its length."""
    for member in piece.members if isinstance(piece, Gathered) else [piece]:
        yield member.source, member.first, member.size


def _is_small(piece: GraphPiece) -> bool:
    union = piece.graphs.union
    return piece.size == 1 and union.vertices + len(union.targets) <= _SMALL


def _kind(piece: GraphPiece) -> tuple[bool, bool]:
    """What the graphs of one piece have in common."""
    return piece.directed, piece.graph_labels() is None
