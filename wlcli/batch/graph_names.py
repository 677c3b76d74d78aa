"""The names of a collection's graphs, without a text for each where a file numbers them."""

import bisect
from collections.abc import Hashable, Iterator, Sequence

from wlcli.formats.consecutive_graphs import Piece, graph_name


def vertex_names(piece: Piece, number: type[int | str]) -> Iterator[Sequence[Hashable]]:
    """Those of each graph. graph6 numbers its vertices, so a line is not decoded again.

    The released JSON of `wl hash` has such a `number` as an `int`, and that of `wl canon` as text.
    """
    from wlcli.formats.graph6.reader import LinePiece

    if isinstance(piece, LinePiece):
        return ([*map(number, range(order))] for order in piece.orders.tolist())
    return (piece.graph(index).names for index in range(piece.size))


class GraphNames:
    def __init__(self) -> None:
        self._starts = [0]  # of each piece, among all graphs, and then their end
        self._names: list[tuple[str, int] | list[str]] = []  # source and first, or every name

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, graph: int) -> str:
        place = bisect.bisect_right(self._starts, graph) - 1
        names, index = self._names[place], graph - self._starts[place]
        if isinstance(names, list):
            return names[index]
        return graph_name(names[0], names[1] + index, True)

    def add(self, piece: Piece) -> None:
        """Take in the next graphs."""
        self._starts.append(len(self) + piece.size)
        if piece.numbered:
            self._names.append((piece.source, piece.first))
        else:
            self._names.append([piece.name(index) for index in range(piece.size)])
