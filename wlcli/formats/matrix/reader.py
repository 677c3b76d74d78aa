"""Adjacency matrices written out in full, one or several, perhaps with titles and names."""

import itertools
from collections.abc import Iterator

import numpy as np

from wlcli.formats.claims import OR_SETS, STRUCTURE, TABLE, Claim
from wlcli.formats.matrix.cells import Cells
from wlcli.formats.matrix.frame import Look, Row, cells_of, find_frame, is_title, look_of
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import NO_GRAPH, Line, Sample, is_empty_row, next_table_lines
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph.assembly import Draft, fold_if_symmetric
from wlcli.support.wording import counted, excerpt

_LINES_THAT_TELL = 7
_LONGEST_INDEX = 7  # digits of a matrix's number, which may look like a row of bits


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """A small matrix with weights may be an edge list with further columns."""
    # Narrow lines that are all alike have no titles among them, so the first few can tell.
    few = sample.lines[:_LINES_THAT_TELL] if 0 < sample.width < 5 else []
    told = options.delimiter or options.columns
    if told or (len(few) == _LINES_THAT_TELL and not look_of(few, False)):
        return None
    look = look_of(sample.lines, sample.has_no_more_lines)
    if look is Look.DOUBTFUL and sample.extension not in ("mat", "matrix", "am"):
        advice = f"pass --format matrix or --format edgelist ({OR_SETS})"
        cause = f"this may be an adjacency matrix or an edge list: {advice}"
        return Claim(TABLE, [sample.source.error(cause)])
    return Claim(STRUCTURE) if look else None


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """Above the rows may stand their number, or the vertices' names, which may also begin them."""
    source.line_limit = LONGEST_LINE
    position = 0
    while lines := next_table_lines(source):
        rows = [cells_of(line.text) for line in lines]
        titles, heading, named_rows = find_frame(rows, options.header)
        order = len(rows[min(titles + heading, len(rows) - 1)]) - named_rows
        if position and all(is_title(row, 3) for row in rows):  # the file's last words
            titles, heading, named_rows = 0, False, False
        top, names = lines[titles], rows[titles] * (heading and len(rows[titles]) > 1)
        if titles:
            _note_title(source, lines[0].text)
        source.skip_to(top.number + heading)
        if not (names or named_rows):
            order = _declared_order(source, top, order) if heading else order
            yield from _unnamed_matrices(source, order, not position or heading, options)
            return
        yield _named_matrix(source, top, names[-order:], order, named_rows, options)
        position += 1
    if not position:
        raise source.error(NO_GRAPH)


class _Stack:
    """Rows of one width with nothing between them."""

    def __init__(self, source: Source, order: int, first_line: bytes = b"") -> None:
        self.order, self.cells, self._source = order, Cells(source), source
        self._like_index = len(first_line) == order <= _LONGEST_INDEX and first_line[:1] == b"1"

    @property
    def is_whole(self) -> bool:
        """Whether the rows so far make one matrix or more, and no part of another."""
        return self.cells.count > 0 and self.cells.count % self.order**2 == 0

    def is_index(self, below: Row | bytes) -> bool:
        """Whether the only row so far was a matrix's number, such as 101."""
        return self._like_index and self.cells.count == self.order < len(below)

    def takes(self, row: Row | bytes, narrowest: int) -> bool:
        """Whether the line goes on with this stack. Inside a matrix it must, or be blank."""
        ends = self.is_whole and (len(row) != self.order or _is_title(row, narrowest))
        if ends or self.is_index(row):
            return False
        if row:
            self.add(row)
        return True

    def add(self, row: Row | bytes) -> None:
        if len(row) != self.order:
            cause = f"a row of {counted(len(row), 'value')} in a matrix {self.order:,} wide"
            raise self._source.error(cause, self._source.line)
        if isinstance(row, bytes):
            self.cells.add_bits(row)
        else:
            self.cells.add(row)

    def drafts(self, options: ReadOptions) -> list[Draft]:
        """A tall table is several matrices only if each is symmetric or has no loops."""
        if not self.is_whole:
            raise self._not_square()
        order, count = self.order, self.cells.count // self.order**2
        places, drafts = self.cells.places(), []
        bounds = np.searchsorted(places, np.arange(count + 1) * order**2).tolist()
        for kept in itertools.starmap(slice, itertools.pairwise(bounds)):
            rows, columns = (a.astype(np.int32) for a in np.divmod(places[kept] % order**2, order))
            draft = Draft(self._source.name, Numbered(0, order), rows, columns)
            self.cells.label(draft, kept, options)
            drafts.append(fold_if_symmetric(draft))
            if count > 1 and draft.directed and (rows == columns).any():
                raise self._not_square()
        return drafts

    def _not_square(self) -> Exception:
        height = self.cells.count // max(self.order, 1)
        edges = ", and for an edge list --format edgelist" * (self.order < 8)
        advice = f" (for an incidence matrix pass --format incidence{edges})"
        shape = f"{height:,} by {self.order:,}"
        return self._source.error(f"a graph's matrix is square, and this is {shape}{advice}")


def _unnamed_matrices(
    source: Source, order: int, promised: bool, options: ReadOptions
) -> Iterator[Draft]:
    """If one is `promised`, the next line is its first row, and no title."""
    stack = _Stack(source, order) if promised else None
    number: Line | None = None  # a line that is a title only if a matrix follows
    for line in iter(source.next_line, None):
        row = _row(line)
        if stack and stack.takes(row, min(order, 3)):
            continue
        yield from stack.drafts(options) if stack and not stack.is_index(row) else ()
        stack = None
        if _is_title(row, min(order, 3)):
            _note_title(source, line)
            number = Line(source.line, line) if line.translate(None, b" \t,;").isdigit() else None
        elif row:
            stack, number = _Stack(source, len(row), line.strip()), None
            stack.add(row)
    if number:
        raise source.error(f"{excerpt(number.text)} belongs to no matrix", number.number)
    yield from stack.drafts(options) if stack else ()


def _row(line: bytes) -> Row | bytes:
    """A line's cells. Plain 0s and 1s stay one string."""
    if line.lstrip()[:1] in b"#%" or is_empty_row(line):
        return b""
    bits = line.strip()
    if len(bits) > 1 and bits[1] in b" \t,;" and not bits[1::2].strip(bits[1:2]):
        bits = bits[::2]
    return cells_of(line) if bits.strip(b"01") else bits


def _is_title(row: Row | bytes, narrowest: int) -> bool:
    return 0 < len(row) < narrowest if isinstance(row, bytes) else is_title(row, narrowest)


def _note_title(source: Source, title: bytes) -> None:
    if not any(note.startswith("skipped the title") for note in source.notes):
        source.notes.append(f"skipped the title {excerpt(title)}")


def _declared_order(source: Source, top: Line, otherwise: int) -> int:
    source.note_once(f"took line {top.number} as the number of vertices")
    word = top.text.strip(b' \t,;"')
    return (word.isdigit() and len(word) < 10 and int(word)) or otherwise


def _named_matrix(
    source: Source, top: Line, column_names: Row, order: int, named_rows: bool, options: ReadOptions
) -> Draft:
    stack, row_names = _Stack(source, order), []
    lines = (line for line in source.content_lines() if not is_empty_row(line))
    for row in map(cells_of, itertools.islice(lines, order)):
        row_names += row[:named_rows]
        stack.add(row[named_rows:])
    (draft,) = stack.drafts(options)
    names = _agreed_names(source, row_names, column_names, top.number)
    if len(set(names)) != order:
        raise source.error("the vertices need a name each, all different", top.number)
    draft.names = [name.decode() for name in names]
    place = f"line {top.number}" if column_names else "the first column"
    draft.notes.append(f"took {place} as the vertices' names")
    return draft


def _agreed_names(source: Source, rows: Row, columns: Row, line: int) -> Row:
    """Rows and columns must be the same vertices in one order, unless one is merely numbered."""
    if not rows or not columns or rows == columns:
        return rows or columns
    for numbered, named in ((columns, rows), (rows, columns)):
        numbers = [name.lstrip(b"VX") for name in numbered]
        counting = [b"%d" % i for i in range(len(numbers) + 1)]
        if numbers in (counting[:-1], counting[1:]) and set(rows) != set(columns):
            return named
    raise source.error("the rows must be named as the columns are, in the same order", line)
