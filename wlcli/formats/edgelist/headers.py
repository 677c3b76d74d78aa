"""What may stand above an edge list's edges. docs/tables.md states each rule."""

import re

from wlcli.errors import ReadError
from wlcli.formats.edgelist.table import Rows, Table, are_counted, are_linked, column
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.column_names import are_keywords, find_endpoints, stem
from wlcli.formats.text.fields import choose_delimiter, fields_of, is_number, lines_under
from wlcli.formats.text.sample import MOST_TITLE_LINES, NO_GRAPH, Line, Sample, table_lines
from wlcli.support.wording import excerpt

_TITLE = r"(?i)(?!(?:nan?|inf|infinity|none|null)$)[^\W\d][\w .-]*"  # and no missing value


def ambiguous_header(table: Table, titles: list[str]) -> ReadError:
    """The error for a line that could as well be data."""
    cause = f"{excerpt(' '.join(titles))} may be a header or part of the graph"
    return table.error(f"{cause}: pass --header or --no-header", table.header_line)


def table_under_header(sample: Sample, options: ReadOptions) -> Table:
    """The table of any edge list, whether or not it has one."""
    lines, declared = table_lines(sample.lines)
    if not lines:
        raise sample.source.error(NO_GRAPH)
    mark = options.delimiter or declared or sample.delimiter * sample.is_whole
    if options.header is False or not (table := named_ends(sample, options, lines, mark)):
        mark = mark or choose_delimiter(sample.source, [line.text for line in lines])
        table = _table(sample, options, lines, mark)
        if options.columns and (ends := find_endpoints([], options.columns)):
            table.ends = ends[:2]
        if options.header is not False:
            _take_first_line(table)
    if not table.body:
        cause = "nothing follows the header (if it is an edge, pass --no-header)"
        raise table.error(cause, table.header_line)
    return table


def _table(sample: Sample, options: ReadOptions, body: list[Line], mark: str) -> Table:
    plain = mark == sample.delimiter
    rows = [text.decode().split(mark) if plain else fields_of(text, mark) for _, text in body]
    return Table(sample, options, mark, body, rows)


def named_ends(sample: Sample, options: ReadOptions, lines: list[Line], known: str) -> Table | None:
    for index, (_, text) in enumerate(lines[:MOST_TITLE_LINES]):
        if text.lower() == text.upper() and not options.columns:  # no letters
            continue
        for mark in known or [m for m in "\t;," if m.encode() in text] + [" "]:
            ends = find_endpoints(fields_of(text, mark), options.columns)
            if ends and not known and mark in "\t ":
                mark = choose_delimiter(sample.source, [below.text for below in lines[index:]])
            if ends and _take_named_line(table := _table(sample, options, lines, mark), index):
                return table
    return None


def _take_named_line(table: Table, index: int) -> bool:
    line, columns, above = table.body[index], table.rows[index], table.rows[:index]
    if not (ends := find_endpoints(columns, table.options.columns)):
        return False
    table.ends, table.named = ends[:2], True
    rows = _take_header(table, index, columns)
    widths = set(map(len, rows or [columns]))
    if table.delimiter == " " and max(widths) < len(columns) and min(table.ends) > 0:
        return False  # a title such as "Edges from A to B"
    if not _is_no_edge(table, above, ends.sure):
        return False
    # R and pandas number their rows in a column to which the header gives no field.
    if min(widths) > len(columns) and sum(map(str.isdigit, column(rows, 0))) == len(rows):
        if line.text.startswith(b" ") or all(text.startswith(b'"') for _, text in table.body):
            columns.insert(0, "")
        elif len(rows) > 1 and are_counted(rows):
            cause = "the first column may be row numbers or vertices: name every column"
            raise table.error(f"{cause} in the header", line.number)
    table.notes += [
        f"skipped the header {excerpt(line.text)}{' and the title above it' * bool(above)}"
    ]
    return True


def _take_header(table: Table, index: int, columns: list[str]) -> Rows:
    """Leave the table only the lines below this one. Those of its width are rows, even with #."""
    table.columns, table.header_line = columns, (top := table.body[index].number)
    table.body, table.rows = table.body[index + 1 :], table.rows[index + 1 :]
    if columns and any(mark in table.sample.head for mark in b"#%'"):
        table.body = lines_under(table.sample.source, top, table.delimiter, len(columns))
        table.rows = [fields_of(text, table.delimiter, len(columns)) for _, text in table.body]
    return table.rows


def _is_no_edge(table: Table, above: Rows, sure: bool) -> bool:
    """Judged by whether the ends' titles, and the lines above them, look like the vertices."""
    own, names = table.names([table.columns]), table.names(table.rows)
    alike = (row for row in above if len(row) == len(table.columns))
    edges = [row for row in alike if names.issuperset(row[:2]) or own.intersection(row[:2])]
    if not sure:
        return not edges and _are_unlike(table, own, names, bool(above))
    if above and own & names.union(*edges):
        return False
    if edges and not table.options.header:
        raise ambiguous_header(table, table.columns)
    return True


def _are_unlike(table: Table, titles: set[str], names: set[str], titled: bool) -> bool:
    """`v1 v2` above `v3 v4`, and `u v` above `w x`, are edges."""
    stems = {stem(name) for name in names if not is_number(name)}
    alike = titles & names or stems.intersection(map(stem, titles))
    return bool(table.rows) and not (titled and stems) and (table.options.header or not alike)


def _take_first_line(table: Table) -> None:
    """A header that does not name the ends. Numbers are left for the size line's rules."""
    (top, *rows), line, forced = table.rows, table.body[0], table.options.header
    indented = line.text.startswith(b" ") and set(map(len, rows)) <= {len(top) + 1}
    corner = indented or (len(top) > 2 and not top[0])
    if numbered_frame(table, top, rows, corner):
        top = [""] * (corner and top[0] != "") + top
    elif (top and all(map(is_number, top))) or not (forced or _is_worded(table, top, rows)):
        return
    _take_header(table, 0, top * (len(top) > 1))
    advice = "" if forced else " (--no-header keeps it)"
    table.notes.append(f"skipped the header {excerpt(line.text)}{advice}")


def numbered_frame(table: Table, top: list[str], rows: Rows, corner: bool) -> bool:
    if len(top) > 1 and top == [str(number) for number in range(len(top))]:
        names = table.names(rows)
        if table.options.header or (names and not any(map(is_number, names))):
            return True
    return corner and bool(rows) and are_counted(rows)


def _is_worded(table: Table, top: list[str], rows: Rows) -> bool:
    names, words = table.names(rows), table.names([top]) - {""}
    return bool(names and words) and not names & words and any(r(table, top, rows) for r in RULES)


def known_titles(table: Table, top: list[str], rows: Rows) -> bool:
    # Of two columns that share names, either may begin with a vertex called label.
    return are_keywords(top, rows, labels=len(top) > 2 or not are_linked(rows))


def word_above_values(table: Table, top: list[str], rows: Rows) -> bool:
    places = [2] if any(map(is_number, top)) else range(len(top))
    titled = (column(rows, c) for c in places if len(top) > 2 and re.fullmatch(_TITLE, top[c]))
    return all(top[1:2]) and any(values and all(map(is_number, values)) for values in titled)


def words_above_numbers(table: Table, top: list[str], rows: Rows) -> bool:
    words = [top[c] for c in table.ends if c < len(top) and top[c]]
    if is_number(words[0]) or not all(map(is_number, table.names(rows))):
        return False
    if len(words) == 1 and top[0]:
        return " " in words[0]  # a title, and not an isolated vertex
    doubtful = is_number(words[-1]) or max(map(len, words)) == 1
    if doubtful and words[0].isalpha():
        raise ambiguous_header(table, top)
    return not doubtful


RULES = (known_titles, word_above_values, words_above_numbers)
