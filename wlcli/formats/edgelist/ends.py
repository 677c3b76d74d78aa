"""Which columns hold an edge's ends. docs/tables.md states each rule."""

from wlcli.errors import ReadError
from wlcli.formats.edgelist.table import Table, are_counted, column, later_overlap
from wlcli.formats.text import column_names as titles
from wlcli.formats.text.fields import fields_of
from wlcli.support.wording import excerpt

Ends = tuple[int, int] | None


def place_ends(table: Table) -> Table:
    """By the first rule that gives any. A comment just above the edges may name the columns."""
    source, line = table.sample.source, table.body[0].number
    head = source.head() if line > 1 and not table.columns else b""
    above = b"".join(head.split(b"\n")[line - source.line - 2 :][:1])
    if above.startswith((b"#", b"%")):
        columns = fields_of(above.lstrip(b"#% \t"), table.delimiter)
        ends = titles.find_endpoints(columns, table.options.columns)
        if ends and len(columns) == max(map(len, table.rows)):
            table.columns, table.named = columns, True
            if ends.sure and ends[:2] != (0, 1):
                table.notes.append(f"took the columns' names from {excerpt(above)}")
    table.ends = next(filter(None, (rule(table) for rule in RULES)))
    return table


def chosen_columns(table: Table) -> Ends:
    if not (chosen := table.options.columns):
        return None
    first, second = (titles.find_column(table.columns, wanted) for wanted in chosen)
    width = max(map(len, [table.columns, *table.rows]))
    if first is None or second is None or max(first, second) >= width:
        if width > 2:
            raise _no_such_column(table, chosen[first is not None and first < width])
        table.notes.append("passed over --columns, since there are only the two")
        return None
    if first == second:
        raise table.error("--columns gives one column twice", table.header_line)
    table.named = True
    return first, second


def cytoscape_names(table: Table) -> Ends:
    for c in titles.cytoscape_columns(table.columns, table.rows) if table.header_line else ():
        ends = titles.find_endpoints(table.columns) if table.named else None
        paired = ends and ends.source != ends.target and (ends.sure or max(ends[:2]) < 2)
        if titles.is_interaction(table.rows[0][c : c + 1]) and not paired:
            table.named = True
            table.notes[-1] += f", and took both ends from {excerpt(table.columns[c])}"
            return c, c
    return None


def named_columns(table: Table) -> Ends:
    ends = titles.find_endpoints(table.columns) if table.named else None
    if ends and table.header_line and not ends.sure and min(ends[:2]) > 1:
        if titles.is_measure(table.columns[ends.source]):
            return None
        _note_ends(table, ends[:2])
    return ends[:2] if ends and (ends.sure or table.header_line) else None


def first_two_columns(table: Table) -> Ends:
    indexed = table.columns[:1] == [""]  # pandas numbers its rows in a column without a name
    used = [0, 1]
    if indexed or sum(map(bool, table.rows[0][:2])) < 2:
        used = sorted({c for row in table.rows for c, word in enumerate(row) if word})
        used = used[1:] if indexed and len(used) > 2 and used[0] == 0 else used
    ends = (used[0], used[1]) if len(used) > 1 else (0, 1)
    if table.header_line and ends[1] < len(table.columns):
        _weigh_titles(table, ends)
    return ends


def _weigh_titles(table: Table, ends: tuple[int, int]) -> None:
    rows, second = table.rows, table.columns[ends[1]]
    if not table.options.format:
        if titles.deny_ends(table.columns):
            raise no_ends(table)
        if ends == (0, 1) and are_counted(rows) and not titles.is_relative(second):
            # If the first two columns share names, as a tree's do, only a third can unseat them.
            later = range(1, 2 if column(rows, 0) & column(rows, 1) else len(table.columns))
            if any(later_overlap(rows, c) >= 0.5 for c in later):
                raise no_ends(table)
        table.row_ids = titles.row_id_column(table.columns, ends)
    _note_ends(table, ends)


def _note_ends(table: Table, ends: tuple[int, int]) -> None:
    first, second = (excerpt(table.columns[c]) for c in ends)
    table.notes[-1] += f", and took {first} and {second} as the ends (--columns)"


RULES = (chosen_columns, cytoscape_names, named_columns, first_two_columns)


def no_ends(table: Table) -> ReadError:
    """The error for a table that speaks against its first two columns."""
    cause = "the header names no ends for the edges, and the first two columns seem to be none"
    advice = "pass --columns A,B, or give a table of vertices to --node-labels"
    advice += " (--no-header makes the line an edge)" * (len(table.columns) == 2)
    return table.error(f"{cause}: {advice}", table.header_line)


def _no_such_column(table: Table, wanted: str) -> ReadError:
    present = ", ".join(map(excerpt, table.columns[:20])) or "no names, so count from 1"
    return table.error(f"no column is named {wanted!r}: there are {present}", table.header_line)
