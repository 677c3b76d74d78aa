"""An edge list's first lines, and what has been worked out from them."""

import itertools
from dataclasses import dataclass, field

from wlcli.errors import ReadError
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import Line, Sample

Rows = list[list[str]]


@dataclass(eq=False, repr=False)
class Table:
    sample: Sample
    options: ReadOptions
    delimiter: str
    body: list[Line]  # the first lines below any header
    rows: Rows  # their fields
    ends: tuple[int, int] = (0, 1)  # columns, from 0
    columns: list[str] = field(default_factory=list)  # their names, if the file has them
    header_line: int | None = None  # where they stood, unless in a comment
    named: bool = False  # whether they, or the user, say which are the ends
    row_ids: int | None = None  # an end's column, which by its name may only name the rows
    notes: list[str] = field(default_factory=list)
    plain: bool = False  # whether the file begins with nothing but pairs of numbers

    @property
    def has_header(self) -> bool:
        """Whether a line that is no comment names the columns."""
        return bool(self.header_line and self.columns)

    @property
    def width(self) -> int:
        """How many columns the header has, or else the widest of the first rows."""
        return len(self.columns) if self.has_header else max(2, *map(len, self.rows))

    def names(self, rows: Rows) -> set[str]:
        """What these rows have in the ends' columns."""
        return {row[c] for row in rows for c in self.ends if c < len(row)}

    def may_be_sets(self) -> bool:
        """Whether there is no header, and a further column has a name that an earlier one has."""
        if self.columns or self.named:
            return False
        earlier = self.names(self.rows)
        for words in itertools.islice(itertools.zip_longest(*self.rows), 2, None):
            if not earlier.isdisjoint(words):
                return True
            earlier.update(filter(None, words))
        return False

    def error(self, cause: str, line: int | None = None) -> ReadError:
        """An error at a line, by default the first below any header."""
        return self.sample.source.error(cause, line or self.body[0].number)


def column(rows: Rows, index: int) -> set[str]:
    """The words in one column."""
    return {row[index] for row in rows if len(row) > index}


def are_linked(rows: Rows) -> bool:
    """Whether the first two columns share a name, other than by having it in the same row."""
    edges = [row for row in rows if row[:1] != row[1:2]]
    return not column(edges, 0).isdisjoint(column(edges, 1))


def are_counted(rows: Rows) -> bool:
    """Whether the first column goes up by one from 0 or from 1."""
    numbers = map(str, itertools.count(int(rows[0][:1] == ["1"])))
    return all(row[:1] == [next(numbers)] for row in rows)


def later_overlap(rows: Rows, first: int) -> float:
    """The share of names common to two later columns, if the rows are counted and are no path."""
    if not are_counted(rows) or all(a[1:2] == b[:1] for a, b in itertools.pairwise(rows)):
        return 0
    tails, heads = column(rows, first), column(rows, first + 1)
    return len(tails & heads) / min(len(tails), len(heads)) if len(heads) > 1 else 0
