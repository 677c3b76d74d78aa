"""What an edge list must explain before it may claim a file. docs/tables.md states each rule.

Each line is two names and then values, or an isolated vertex's name alone. Values may be missing,
but where further columns may as well hold vertices, only a header or an option can tell.
"""

import itertools
import re

import numpy as np

from wlcli.errors import ReadError
from wlcli.formats.claims import OR_SETS
from wlcli.formats.edgelist._scanner import EdgeScanner
from wlcli.formats.edgelist.ends import no_ends
from wlcli.formats.edgelist.headers import ambiguous_header
from wlcli.formats.edgelist.table import Rows, Table, are_counted, column
from wlcli.formats.text.fields import cuts_a_bracket, is_number
from wlcli.formats.text.vertex_names import Words, int32s
from wlcli.support.wording import excerpt

_ARROWS = ("->", "--", "<-", "<->", "-", "→", "=>", ":", "|", "=")
_AS_IT_IS = ", or pass --format edgelist to read it as it is"
_REWRITE = f"write an edge a line{_AS_IT_IS}"
_LISTS = f"may be adjacency lists, with several neighbours a line: pass --format adjlist{_AS_IT_IS}"
_FAILED_CELL = rb"(?m)^#(N/A|(DIV/0|REF|VALUE|NUM|NULL)!|NAME\?)(?=[,;\t])"
_JOINED = r"\w+(->|--|[|:])\w+|\d+-\d+|[(\[].*,.*[)\]],?"
_WIDE = 5  # more columns than endpoints, a weight and a time
_CHANCE = 4  # so many coincidences are none


def to_first_lines(table: Table) -> ReadError | None:
    """Why they are no edge list's, if they are not."""
    if error := spreadsheet_errors(table, table.sample.head):
        return error
    if table.named and (table.ends != (0, 1) or table.options.columns):
        return None
    rows = list(filter(None, table.rows))
    cause = punctuation(rows[:1] if table.sample.width else rows) or _to_wide_lines(table, rows)
    advice = " (--columns A,B says which are the ends)" if table.columns else ""
    return _objection(table, f"this file {cause}{advice}") if cause else None


def _objection(table: Table, cause: str) -> ReadError:
    return table.error(cause + f" ({OR_SETS})" * table.may_be_sets())


def _to_wide_lines(table: Table, rows: Rows) -> str | None:
    widths = set(map(len, rows)) - {1}
    if table.named or table.row_ids is not None or widths <= {2} or widths == {len(table.columns)}:
        return None
    edges = [row for row in rows if len(row) > 1]
    explained = table.options.edge_attrs and not any(w.startswith("{") for w in column(edges, 2))
    rules = RULES[:2] if explained else RULES
    return next(filter(None, (rule(table, edges, widths) for rule in rules)), None)


def spreadsheet_errors(table: Table, head: bytes) -> ReadError | None:
    if table.delimiter == " " or b"\n#" not in head or not (cell := re.search(_FAILED_CELL, head)):
        return None
    fault = f"{excerpt(cell[0])} is a spreadsheet's error, and would pass for a comment"
    return table.error(fault, head.count(b"\n", 0, cell.start()) + 1)


def punctuation(rows: Rows) -> str | None:
    wide = [row for row in rows if len(row) > 2]
    if wide and all(row[1] in _ARROWS for row in wide):
        return f"has {wide[0][1]!r} between its names: take that out, or pass --columns 1,3"
    if 2 * sum(row[0].endswith(":") or row[1:2] == [":"] for row in rows) > len(rows):
        return f"has colons, as adjacency lists do: pass --format adjlist{_AS_IT_IS}"
    return next(filter(None, map(_program_text, rows)), None)


def _program_text(row: list[str]) -> str | None:
    if len(row) > 1 and all("=" in word[1:-1] for word in row):
        return f"has settings such as {excerpt(row[0])}: make them comments{_AS_IT_IS}"
    if row[-1].endswith(("(", "[", "{")) or ":=" in row:
        return f"looks like a program, with brackets left open: {_REWRITE}"
    if len(row) > 1 and row[1].startswith(("{}", "{'")):
        return "has attributes in place of a second vertex: write an edge a line"
    cause = f"has a separator inside brackets: quote the names{_AS_IT_IS}"
    return cause if cuts_a_bracket(row) else None


def keywords(table: Table, edges: Rows, widths: set[int]) -> str | None:
    numbered = {len(row) for row in edges if row[0].isdigit() and row[1].isdigit()}
    if numbered and any(len(row) not in numbered and not is_number(row[0]) for row in edges):
        return "has lines of words among its numbered edges: make them comments, with #"
    if len(widths) == len(numbered) == 1 or (tags := column(edges, 0)) & column(edges, 1):
        return None
    return _tag_before_numbers(edges, tags, widths) or _width_by_tag(edges, tags)


def _tag_before_numbers(edges: Rows, tags: set[str], widths: set[int]) -> str | None:
    tagged = [row for row in edges if len(row) > 2 and row[1].isdigit() and row[2].isdigit()]
    if len(tagged) < 2 or len(column(tagged, 0)) > 1 or any(map(is_number, tags)):
        return None
    cause = f"has {excerpt(tagged[0][0])} before its edges: take that out{_AS_IT_IS}"
    return cause if len(widths) > 1 or column(tagged, 1) & column(tagged, 2) else None


def _width_by_tag(edges: Rows, tags: set[str]) -> str | None:
    """Words that only begin lines each keep to a width, and not all to the same."""
    firsts = [row[0] for row in edges]
    kinds = {(row[0], len(row)) for row in edges if row[0].isalpha() and firsts.count(row[0]) > 1}
    apart = len(dict(kinds)) == len(kinds) and len({width for _, width in kinds}) > 1
    apart = apart and tags.isdisjoint(word for row in edges for word in row[1:])
    return f"has lines of several kinds, told by their first word: {_REWRITE}" if apart else None


def prose(table: Table, edges: Rows, widths: set[int]) -> str | None:
    if len(widths) > 2 and max(widths) > _WIDE:
        return f"has lines of many lengths, unlike an edge list: {_REWRITE}"
    wordy = sum(sum(map(str.isalpha, row[2:])) > 2 for row in edges if len(row) > _WIDE)
    is_prose = table.delimiter == " " and 2 * wordy > sum(map(bool, table.rows))
    return f"reads like sentences: {_REWRITE}" if is_prose else None


def neighbours_by_line(table: Table, edges: Rows, widths: set[int]) -> str | None:
    if not _are_counts(table.rows):
        return None
    lines = table.sample.head.split(b"\n")[table.body[0].number - 1 : -1]
    rows = [line.replace(table.delimiter.encode(), b" ").split() for line in lines]
    for base in (0, 1):
        lists = {b"%d" % vertex: row for vertex, row in enumerate(rows, base)}
        arcs = ((u, v) for u in lists for v in lists[u] if v in lists or table.sample.is_whole)
        mutual = (u != v and u in lists.get(v, ())[: _WIDE**4] for u, v in arcs)
        if sum(itertools.islice(mutual, _CHANCE)) == _CHANCE and all(mutual):
            return f"may list each vertex's neighbours: put 'v:' before each line{_AS_IT_IS}"
    return None


def further_vertices(table: Table, edges: Rows, widths: set[int]) -> str | None:
    if len(widths) < 3 and max(widths) < 4:
        return None
    rows = list(filter(None, table.rows))
    ends, further = column(rows, 0) | column(rows, 1), {word for row in rows for word in row[2:]}
    counts = _are_counts(rows)
    if len(widths) > 2 and (counts or further <= ends):
        return _LISTS
    cause = f"has more numbers a line than an edge and its values: {_REWRITE}"
    return cause if counts and _are_rows_of_vertices(rows, ends, further, widths) else None


def _are_rows_of_vertices(rows: Rows, ends: set[str], further: set[str], widths: set[int]) -> bool:
    """As with several edges a line, or a matrix that is no graph's."""
    gapless = (largest := max(map(int, ends | further))) <= len(ends | further)
    return (
        (max(widths) >= _WIDE and gapless and len(further) >= len(ends))
        or (max(widths) >= 2 * len(rows) and largest <= sum(map(len, rows)))
        or (min(widths) >= max(4, len(rows)) and gapless and {"0", *ends} <= further)
    )


def ends_elsewhere(table: Table, edges: Rows, widths: set[int]) -> str | None:
    if 2 in widths or any(is_number(row[1]) for row in edges):
        return None
    firsts, seconds, thirds = (column(edges, index) for index in range(3))
    worded = not any(map(is_number, thirds))
    if firsts & thirds and seconds.isdisjoint(firsts | thirds) and (worded or len(seconds) == 1):
        return f"may hold triples, as SIF does: pass --columns 1,3{_AS_IT_IS}"
    if seconds & thirds and are_counted(edges):
        return f"may begin with row numbers: pass --columns 2,3{_AS_IT_IS}"
    cause = f"may have spaces inside its names: quote them, or write it with tabs{_AS_IT_IS}"
    return cause if table.delimiter == " " and worded and _have_cut_names(edges, firsts) else None


def _have_cut_names(edges: Rows, firsts: set[str]) -> bool:
    """`Ann Lee Bob` and `Ann Lee Cy` would be one edge, twice."""
    tied = 1 < len(firsts) == len({tuple(row[:2]) for row in edges}) <= len(edges) // 2
    return tied or any(len(row) > 3 and row[-1].startswith("{") for row in edges)


# Asked of further columns that no header explains. --edge-attr answers all but the first two.
RULES = (keywords, prose, neighbours_by_line, further_vertices, ends_elsewhere)


def to_whole_file(table: Table, scanner: EdgeScanner, names: Words) -> None:
    """Fail on what only all the lines can show."""
    options = table.options
    if table.row_ids is not None and _only_names_rows(table, scanner):
        raise no_ends(table)
    if scanner.fault:
        raise table.error(scanner.cause(), table.sample.source.line)
    repeated_header(table, names)
    if not options.delimiter:
        other_delimiters(table, scanner, names)
    if not (options.delimiter or options.format or scanner.tails):
        joined_names(table, names)
    if not (options.format or table.named):
        line_for_each_vertex(table, scanner, names)
        lone_words(table, scanner, names)


def _only_names_rows(table: Table, scanner: EdgeScanner) -> bool:
    """Whether the ids all differ, unless there are only two columns and those share a name."""
    tails, heads = int32s(scanner.tails), int32s(scanner.heads)
    if np.bincount(tails if table.row_ids == table.ends[0] else heads).max(initial=0) > 1:
        return False
    firsts = np.append(tails[tails != heads], int32s(scanner.lone)[::3])
    return sum(map(bool, table.columns)) > 2 or not np.isin(heads[tails != heads], firsts).any()


def repeated_header(table: Table, names: Words) -> None:
    told = table.options.header is not None or not all(map(str.isdigit, table.options.columns))
    doubted = table.header_line and not told and all(table.columns[:1])
    if doubted and any(title in names for title in table.names([table.columns])):
        raise ambiguous_header(table, table.columns)


def other_delimiters(table: Table, scanner: EdgeScanner, names: Words) -> None:
    advice = "use one delimiter throughout, quote the name, or pass --delimiter"
    trailing = table.delimiter == " " and (b",\n" in names.text or b";\n" in names.text)
    known = set(names if scanner.doubtful or trailing else ())
    for word, line in int32s(scanner.doubtful).reshape(-1, 2).tolist():
        strangers = set(re.split(r"[ ,;]+", name := names[word])) - known
        if re.search(r"[\t,;]\S|\t", name) or all(map(is_number, strangers)):
            raise table.error(f"{excerpt(name)} may be one name or an edge: {advice}", line)
    for name in names if trailing else ():
        if name[-1] in ",;" and (name[:-1] in known or is_number(name[:-1])):
            raise table.sample.source.error(
                f"the name {excerpt(name)} ends in a separator: {advice}"
            )


def line_for_each_vertex(table: Table, scanner: EdgeScanner, names: Words) -> None:
    if not scanner.ignored_columns and scanner.runs != 2:
        return
    tails, lone = int32s(scanner.tails), int32s(scanner.lone)[::3]
    if scanner.ignored_columns and (missing := len(names) - len(tails) - len(lone)) >= 0:
        once_each = np.bincount(np.append(lone, tails)).max() == 1
        ragged = scanner.runs > 1 or len(lone) > 0
        if once_each and _are_lists(list(filter(None, table.rows)), names, ragged, not missing):
            raise _objection(table, f"this file {_LISTS}")
    if scanner.runs == 2 and (count := scanner.second_run) >= _CHANCE:
        firsts, seconds = names.numbers[tails], names.numbers[int32s(scanner.heads)]
        listed, ends = firsts[:count], np.append(firsts[count:], seconds[count:])
        counting = listed[0] in (0, 1) and (np.diff(listed) == 1).all()
        if counting and (seconds[:count] != listed + 1).any() and np.isin(ends, listed).all():
            raise table.error(f"this file may list its vertices above its edges: {_REWRITE}")


def _are_lists(rows: Rows, names: Words, ragged: bool, complete: bool) -> bool:
    """Whether further columns hold vertices, in lines that vary in length or agree on each edge."""
    lists = {row[0]: set(row[1:]) for row in rows}
    repeats = sum(map(len, lists.values())) + len(rows) < sum(map(len, rows))
    if repeats or not all(name in names for row in rows[:20] for name in row[2:5]):
        return False
    if ragged:
        return complete or max(map(len, rows)) > 3
    return complete and all(u != v and v in lists.get(u, [v]) for v in lists for u in lists[v])


def joined_names(table: Table, names: Words) -> None:
    if name := next(filter(re.compile(_JOINED).fullmatch, names[:100]), None):
        cause = f"{excerpt(name)} looks like an edge but is one name: pass --delimiter"
        raise table.sample.source.error(f"{cause}, or {_REWRITE}")


def lone_words(table: Table, scanner: EdgeScanner, names: Words) -> None:
    if not scanner.lone:
        return
    words, lines, _ = int32s(scanner.lone).reshape(-1, 3).T
    is_word, odd = names.numbers < 0, np.zeros(len(words), bool)
    ends = int32s(scanner.tails), int32s(scanner.heads)
    if scanner.tails and not any(is_word[end].any() for end in ends):
        odd[is_word[words]] = [not names[word].isdigit() for word in words[is_word[words]]]
    cause = "is a word among numbered vertices: make it a comment, with #"
    if not odd.any():
        odd[:] = True
        odd[np.unique(words, return_index=True)[1]] = False
        # n and m on two lines may be equal, and either may be an isolated vertex as well.
        sizes = np.isin(words, words[lines <= table.body[:2][-1].number])
        odd &= ~sizes | (np.bincount(words)[words] > 3)
        cause = "stands alone on several lines, unlike an isolated vertex: take those out"
    if odd.any():
        place = int(odd.argmax())
        raise table.error(f"{excerpt(names[words[place]])} {cause}{_AS_IT_IS}", int(lines[place]))


def other_sizes(table: Table, scanner: EdgeScanner) -> None:
    if table.named or table.options.format or table.options.header is not None:
        return
    first, *rows = list(filter(None, table.rows)) or [[]]
    widths, edges = set(map(len, rows)) - {1}, [row[:2] for row in rows if len(row) > 1]
    if len(edges) < 2 or len(first) in widths or (len(first), widths) == (1, {2}):
        return
    lines = len(scanner.tails) // 4 + len(scanner.lone) // 12 - 1
    largest = (int(word) for edge in edges for word in edge)
    if _are_counts([first, *edges]) and int(first[0]) >= min(lines, max(largest)):
        cause = "this file begins with what may be sizes, but not as METIS, LAD, saucy or edges"
        raise _objection(table, f"{cause} would: give --format to see why{_AS_IT_IS}")


def _are_counts(rows: Rows) -> bool:
    return all(word.isdigit() and word.isascii() and len(word) < 19 for row in rows for word in row)
