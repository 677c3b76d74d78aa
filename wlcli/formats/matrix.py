"""An adjacency matrix written out in full: a cell that is not zero is an edge."""

import re
from array import array

import numpy as np
from numpy.typing import NDArray

from wlcli.assemble import Draft, check_size, fold_if_symmetric
from wlcli.formats.layout import MOST_TITLE_LINES, is_empty_row, table_lines
from wlcli.formats.names import Numbered
from wlcli.formats.options import ReadOptions
from wlcli.formats.source import Source
from wlcli.labels import make_labels, number_text
from wlcli.text import counted, excerpt

_WIDEST_EDGE_LIST = 4  # endpoints, weight and time
_PLAINLY_WIDE = 12


class Cells:
    """Values in the order read. Only those that are not zero are kept."""

    def __init__(self, source: Source) -> None:
        self.count = 0
        self._source = source
        self._places, self._codes = array("q"), array("i")
        self._code_of: dict[bytes, int] = {}  # -1 for a zero
        self._texts: list[str] = []

    def add(self, words: list[bytes]) -> None:
        """Take the values of the line just read."""
        for word in sorted(set(words).difference(self._code_of)):
            text = number_text(word.decode().replace(",", "."))
            if text is None:
                raise self._source.error(f"{excerpt(word)} is not a number", self._source.line)
            self._code_of[word] = -1 if text == "0" else len(self._texts)
            self._texts.append(text)
        codes = np.fromiter(map(self._code_of.__getitem__, words), np.int32, len(words))
        kept = np.flatnonzero(codes >= 0)
        self._places.frombytes((kept + self.count).tobytes())
        self._codes.frombytes(codes[kept].tobytes())
        self.count += len(words)

    def places(self) -> NDArray[np.int64]:
        """Where the kept values stood."""
        check_size(self._source.name, None, 0, 4 * len(self._places))
        return np.array(self._places, np.int64)

    def draft(
        self,
        order: int,
        first_name: int,
        rows: NDArray[np.int64],
        columns: NDArray[np.int64],
        options: ReadOptions,
    ) -> Draft:
        """The graph, given the row and column of each kept value."""
        names = Numbered(first_name, order)
        draft = Draft(self._source.name, names, rows.astype(np.int32), columns.astype(np.int32))
        if column := options.value_column(self._source.name):
            if column > 1:
                raise self._source.error("a matrix has one value an edge: use --edge-attr weight")
            draft.edge_labels = make_labels(self._texts, np.array(self._codes, np.int32))
        elif set(self._texts) - {"0", "1"}:
            draft.notes.append("ignored the edges' values (--edge-attr weight uses them)")
        return draft


def read(source: Source, options: ReadOptions) -> Draft:
    """Above the rows may stand their number, or the vertices' names, which may also begin them."""
    options.refuse_attributes(source.name, "a matrix", edges=False)
    sample = table_lines(source)[0]
    rows = [cells_of(line.text) for line in sample]
    titles = _titles(rows)
    if not rows:
        raise source.error("the file holds no graph: it is empty, or has only comments")
    first, *following = rows[titles:]
    first_line = sample[titles].number
    source.skip_to(first_line + 1)
    lines = (line for line in source.content_lines() if not is_empty_row(line))
    heading = _heading(first, following) if options.header is None else options.header
    cells, names = Cells(source), None
    notes = [f"skipped the title {excerpt(sample[0].text)}"] if titles else []
    order = len(first)
    if not heading:
        cells.add(first)
    elif len(first) == 1 and first[0].isdigit() and len(first[0]) < 18:
        order = int(first[0])
        notes.append(f"took line {first_line} as the number of vertices")
    else:
        order = len(following[0]) - 1 if following and following[0][0] in first else len(first)
        names = first[len(first) - order :]
        notes.append(f"took line {first_line} as the vertices' names")

    for line in lines:
        row = cells_of(line)
        if names and len(row) == order + 1:
            if cells.count < order**2 and row[0] != names[cells.count // order]:
                raise source.error("rows must be named in the order of the columns", source.line)
            row = row[1:]
        if len(row) != order:
            cause = f"a row of {counted(len(row), 'value')} in a matrix {order:,} wide"
            raise source.error(cause, source.line)
        cells.add(row)
    if cells.count != order**2 or not order:
        height = cells.count // max(order, 1)
        raise source.error(
            f"a graph's matrix is square, and this is {height:,} by {order:,} "
            "(if it is an edge list, pass --format edgelist)"
        )

    draft = cells.draft(order, 0, *np.divmod(cells.places(), order), options)
    if names:
        if len(set(names)) < order:
            raise source.error("the columns need a name each, all different", first_line)
        draft.names = [name.decode() for name in names]
    draft.notes += notes
    return fold_if_symmetric(draft)


def cells_of(line: bytes) -> list[bytes]:
    """A row's cells. A row of 0s and 1s needs nothing between them."""
    line = line.strip(b" ")
    for mark in (b";", b"\t", b","):
        if mark in line.strip():
            cells = [cell.strip(b' "') for cell in line.split(mark)]
            return cells[:-1] if not cells[-1] else cells
    cells = [cell.strip(b'"') for cell in line.split()]
    if len(cells) == 1 and re.fullmatch(rb"[01]{3,}", cells[0]):
        return [cells[0][i : i + 1] for i in range(len(cells[0]))]
    return cells


def looks_like_matrix(source: Source, complete: bool) -> bool:
    """Whether the file is a matrix, even a damaged one. `complete` if the sample is all of it."""
    lines = [line.text for line in table_lines(source)[0]]
    top = [cells_of(line) for line in lines[: MOST_TITLE_LINES + 3]]
    titles = _titles(top)
    if max(map(len, top[titles : titles + 2]), default=0) < 3:
        return False
    rows = [cells_of(line) for line in lines[titles:]]
    if _heading(rows[0], rows[1:]):
        named = rows[1][0] in rows[0] and len(rows[0]) > 1 and len(rows[1]) >= len(rows[0])
        rows = [row[named:] for row in rows[1:]]
    width = len(rows[0])
    values = {number_text(cell.decode()) for cell in set().union(*rows)}
    square = len(rows) == width and complete and all(len(row) == width for row in rows)
    if width < 3:
        return False
    if None in values:
        # A few stray words among 0s and 1s: reading it as a matrix will name them.
        strays = sum(number_text(cell.decode()) is None for row in rows for cell in row)
        return values <= {"0", "1", None} and 8 * strays <= width * len(rows)
    if values <= {"0", "1"}:
        return square or (len(rows) > 2 if width <= _WIDEST_EDGE_LIST else len(rows) > 1)
    if square and (
        rows == [list(column) for column in zip(*rows, strict=True)]
        or all(number_text(row[i].decode()) == "0" for i, row in enumerate(rows))
    ):
        suspect = True
    else:
        suspect = width >= _PLAINLY_WIDE and (square or (not complete and width >= len(rows)))
    if suspect:
        raise source.error(
            "this may be a weighted adjacency matrix or an edge list with further columns: "
            "pass --format matrix or --format edgelist"
        )
    return False


def _titles(rows: list[list[bytes]]) -> int:
    """How many lines of words stand above the first row, or above its heading."""
    for index, row in enumerate(rows[:MOST_TITLE_LINES]):
        if all(number_text(cell.decode()) for cell in row) or _heading(row, rows[index + 1 :]):
            return index
        if 2 * sum(cell in (b"0", b"1") for cell in row) >= len(row):
            break
    return 0


def _heading(first: list[bytes], rows: list[list[bytes]]) -> bool:
    """Whether the first line is a count or the columns' names, and not a row."""
    if not first or not rows or not rows[0]:
        return False
    width = len(rows[0])
    if len(first) == 1:
        return first[0] == b"%d" % width
    if len(set(first)) < len(first):
        return False
    names = first[1 - width :]
    if len(first) in (width, width - 1) and [row[:1] for row in rows[:3]] == [
        [n] for n in names[:3]
    ]:
        return len(names) > 2
    counting = [[b"%d" % (i + base) for i in range(width)] for base in (0, 1)]
    plain_names = all(number_text(cell.decode()) is None for cell in first)
    if len(first) != width or width < 3:
        return False
    return plain_names or (first in counting and set().union(*rows) <= {b"0", b"1"})
