"""`--format incidence`: a matrix with a row for each set and a column for each point."""

import itertools
import re

import numpy as np

from wlcli.formats.claims import Found
from wlcli.formats.designs import design_lines, incidence_graph
from wlcli.formats.matrix.cells import Cells, value_of
from wlcli.formats.matrix.frame import Row, cells_of
from wlcli.formats.notations import is_matrix_market
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.fields import comment_notes
from wlcli.formats.text.sample import NO_GRAPH, sample_lines, table_lines
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.graph.labels import is_padded
from wlcli.support.wording import counted, excerpt


def read(source: Source, options: ReadOptions) -> Found:
    """A cell that is not zero puts the column's point in the row's set."""
    source.line_limit = LONGEST_LINE
    if is_matrix_market(source.head()):
        raise source.error("this is Matrix Market, and --format incidence needs the rows in full")
    titles, has_names, width = _take_frame(source, options)
    cells, names, height = Cells(source), [], 0
    marked: list[int] = []  # the lines that may be rows or comments
    for line in design_lines(source):
        if re.fullmatch(rb"\s*\[\s*\[[^\]]*", line):
            raise source.error("a row goes on past its line: write each on one line", source.line)
        row = _cells(line, options)
        fits = len(row) == has_names + width
        if line.lstrip()[:1] in b"#%":
            if not (fits and row[0].strip(b"#%") and value_of(row[-1])):
                continue
            marked.append(source.line)
            if not (titles and has_names):
                continue
        if fits:
            names += row[:has_names]
            _add(source, cells, row[has_names:])
            height += 1
        elif row:
            cause = f"a row of {counted(len(row) - has_names, 'value')} in a matrix {width:,} wide"
            advice = " (--header skips a first line of sizes)" * (height == 1 and not titles)
            raise source.error(cause + advice, source.line)
    source.notes += comment_notes(marked, []) if titles and has_names else comment_notes([], marked)
    points, sets = _names(source, titles, "column", width), _names(source, names, "row", height)
    draft = incidence_graph(source, options, points, sets, np.divmod(cells.places(), width))
    cells.label(draft, slice(None), options)
    return [draft]


def _cells(line: bytes, options: ReadOptions) -> Row:
    """Brackets around a row are passed over, and a lone run of digits is a digit a cell."""
    line = re.sub(rb"^\s*[\[(][\[( ]*|\][\] ,;]*$|\)[) ,;]*$", b"", line)
    if options.delimiter not in (None, " "):
        line = line.replace(str(options.delimiter).encode(), b";")
    row = cells_of(line)
    is_lone = len(row) == 1 or (len(row) == 2 and row[0] and value_of(row[0]) is None)
    return row[:-1] + [b"%c" % c for c in row[-1]] if is_lone and row[-1].isdigit() else row


def _add(source: Source, cells: Cells, row: Row) -> None:
    for cell in set(row).difference((b"0", b"1")):
        if is_padded(cell.decode()):
            cause = f"{excerpt(cell)} may be one number or several: put spaces between all or none"
            raise source.error(cause, source.line)
    cells.add(row)


def _take_frame(source: Source, options: ReadOptions) -> tuple[Row, bool, int]:
    """Take any header. Gives the points' names, whether names begin the rows, and the width."""
    lines, declared = table_lines(sample_lines(source)[0])
    rows = [_cells(line.text, options) for line in lines]
    lines, rows = list(itertools.compress(lines, rows)), list(filter(None, rows))
    if not rows:
        raise source.error(NO_GRAPH)
    top, header = rows[0], options.header
    if header is None:
        header = not top[0] or all(value_of(cell) is None for cell in top)
    if not (body := rows[header:]):
        raise source.error("nothing follows the header", lines[0].number)
    if header or declared:
        source.skip_to(lines[0].number + header)
    has_names = len(body[0]) > 1 and all(value_of(row[0]) is None for row in body)
    if header and len(body[0]) > 1 and (not top[0] or _are_row_numbers(top, body)):
        has_names = True
    width = len(body[0]) - has_names
    titles = top[-width:] if header and width <= len(top) <= width + has_names else []
    if titles:
        source.notes.append(f"took line {lines[0].number} as the points' names")
    elif header:
        source.notes.append(f"skipped the header {excerpt(lines[0].text)}")
    elif options.header is None and len(body) > 2 and _are_bits(body[1:]) and not _are_bits([top]):
        first = f"line {lines[0].number} as a row, though the next have only 0s and 1s"
        source.notes.append(f"read {first} (--header skips it)")
    if has_names:
        source.notes.append("took the first column as the sets' names")
    return titles, has_names, width


def _are_row_numbers(header: Row, rows: list[Row]) -> bool:
    """Whether the first column counts past 1, and has no title or only 0s and 1s beside it."""
    counted_from = ([b"%d" % (base + i) for i in range(len(rows))] for base in (0, 1))
    firsts = [row[0] for row in rows]
    is_apart = len(header) == len(rows[0]) - 1 or _are_bits([row[1:] for row in rows])
    return firsts in counted_from and firsts[-1] not in (b"0", b"1") and is_apart


def _are_bits(rows: list[Row]) -> bool:
    return all(value_of(cell) in ("0", "1", None) for row in rows for cell in set(row))


def _names(source: Source, given: Row, what: str, count: int) -> list[str]:
    """Sets may be repeated under one name, so names that do not all differ give way to numbers."""
    if len(set(given) - {b""}) == count:
        return [name.decode() for name in given]
    if given:
        source.notes.append(f"numbered the {what}s, since their names do not all differ")
    return [f"{what}{number}" for number in range(1, count + 1)]
