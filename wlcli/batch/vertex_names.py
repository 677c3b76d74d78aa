"""The names of the vertices of a collection's graphs."""

from collections.abc import Hashable, Iterator, Sequence

from wlcli.formats.consecutive_graphs import Piece


def vertex_names(piece: Piece, number: type[int | str]) -> Iterator[Sequence[Hashable]]:
    """Those of each graph. graph6 numbers its vertices, so a line is not decoded again.

    The released JSON of `wl hash` has such a `number` as an `int`, and that of `wl canon` as text.
    """
    from wlcli.formats.graph6.reader import LinePiece

    if isinstance(piece, LinePiece):
        ranges = map(range, piece.orders.tolist())
        return ranges if number is int else ([*map(str, each)] for each in ranges)
    return (piece.graph(index).names for index in range(piece.size))
