"""What a notation says of a file: how surely it is its own, and what it holds."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from wlcli.errors import ReadError, WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph.assembly import Draft

# What a reader gives: graphs to be assembled, graphs that are ready, and errors in their places.
Found = Iterable[Draft | Piece | WLError]

# The strengths of a claim.
OBJECTION = 0  # none, but if there is no other either, reading says why
TABLE = 1  # the lines have a shape that the notation allows, as an edge list's do
HINT = 2  # the file's name or its beginning says so, though the whole does not bear that out
STRUCTURE = 3  # counts, ranges and symmetry check each other
SIGNATURE = 4  # words that no other notation has

OR_SETS = "--format sets reads each line as a set of points"


class Claim(NamedTuple):
    strength: int
    read: Callable[[], Found] | None = None  # goes on from what claiming has worked out


def refusal(strength: int, error: ReadError) -> Claim:
    """A claim that, if it wins, ends in this error."""

    def fail() -> Found:
        raise error

    return Claim(strength, fail)
