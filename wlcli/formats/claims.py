"""What a notation says of a file: how surely it is its own, and what it holds."""

from collections.abc import Iterable
from typing import NamedTuple

from wlcli.errors import WLError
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
    found: Found | None = None  # an error, or a generator that goes on from the claim's work
