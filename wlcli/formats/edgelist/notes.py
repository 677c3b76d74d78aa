"""What an edge list's reader left out, or read in a way that the user may not have meant."""

import re

import numpy as np

from wlcli.formats.claims import OR_SETS
from wlcli.formats.edgelist._scanner import EdgeScanner
from wlcli.formats.edgelist.table import Table, later_overlap
from wlcli.formats.text._fields import has_doubtful_comment
from wlcli.formats.text.fields import comment_notes, fields_of
from wlcli.formats.text.look_alikes import odd_names
from wlcli.formats.text.sample import MOST_TITLE_LINES
from wlcli.formats.text.vertex_names import Words, int32s
from wlcli.support.wording import counted, excerpt


def on_table(table: Table, scanner: EdgeScanner, names: Words, sized: bool) -> list[str]:
    """The notes that docs/tables.md lists."""
    notes = _on_columns(table, scanner.ignored_columns, sized) + _on_comments(table, scanner, names)
    above = table.sample.head if table.options.directed is None else b""
    hinted = b"asym" in above or b"Directed graph" in above
    if hinted and re.search(rb"(?m)^[#%] *(asym\b|Directed graph)", above):
        notes.append("read as undirected, though a comment says otherwise (--directed)")
    if table.options.header is None and not table.columns:
        if not table.named and later_overlap(table.rows, 1):
            notes.append("read column 1 as vertices, though it counts the rows (--columns 2,3)")
        top = next((r for r, row in enumerate(table.rows) if len(row) > 1), 0)  # below any titles
        if top < MOST_TITLE_LINES and _may_be_a_header(table, top, scanner, names):
            first = f"line {table.body[top].number}, {excerpt(table.body[top].text)},"
            advice = "take it out, with the lines above it" if top else "--header skips it"
            notes.append(f"read {first} as an edge, though it may be a header ({advice})")
    if not sized:
        vertices = counted(len(names), "isolated vertex", "isolated vertices")
        notes += odd_names(names) if scanner.tails else [f"no line holds an edge: read {vertices}"]
    return notes


def _on_columns(table: Table, mask: int, sized: bool) -> list[str]:
    ignored = [c for c in range(mask.bit_length()) if mask >> c & 1]
    if not ignored or (sized and len(table.rows[0]) > 2 >= max(map(len, [[], *table.rows[1:]]))):
        return []
    titles = dict(enumerate(table.columns))
    shown = [excerpt(titles[c]) if titles.get(c) else str(c + 1) for c in ignored[:5]]
    listing, plural = ", ".join(shown) + ", …" * (len(ignored) > 5), "s" * (len(ignored) > 1)
    sets = f", and {OR_SETS}" * table.may_be_sets()
    return [f"ignored column{plural} {listing} (--edge-attr chooses edge labels{sets})"]


def _on_comments(table: Table, scanner: EdgeScanner, names: Words) -> list[str]:
    """Without a header, a # is doubted only where some vertex is a word, as #ai would be."""
    above = _comments_above(table) if table.has_header or not table.columns else []
    if not (above or scanner.comment_lines or scanner.literal_lines):
        return []
    if not table.has_header and (names.numbers >= 0).all():
        return []
    comments = np.append(above, int32s(scanner.comment_lines)).astype(int)
    notes = comment_notes(int32s(scanner.literal_lines), comments)
    advice = "; below a line of titles, with --header, such a line is a row" * (not table.columns)
    return [note + advice for note in notes]


def _comments_above(table: Table) -> list[int]:
    """Those above the first row, which the scanner does not meet, that may be rows too."""
    if (count := table.body[0].number - 1) == (start := table.header_line or 0):
        return []
    lines = enumerate(table.sample.head.split(b"\n", count)[start:count], start + 1)
    return [
        number
        for number, text in lines
        if has_doubtful_comment(text, table.delimiter)
        and (table.has_header or fields_of(text, table.delimiter, table.width))
    ]


def _may_be_a_header(table: Table, top: int, scanner: EdgeScanner, names: Words) -> bool:
    """Words that meet no other edge, but for `v1 v2` above `v3 v4`, and `a b` in a matching."""
    words, below = table.names([table.rows[top]]), table.rows[top + 1 :]
    apart = len(table.rows[top]) > 1 and all(map(words.isdisjoint, below))
    if not apart or not all(word[:1].isalpha() for word in words):
        return False
    tails, heads = int32s(scanner.tails)[1:], int32s(scanner.heads)[1:]
    if not len(tails) or min(tails.min(), heads.min()) < len(table.names(table.rows[: top + 1])):
        return False
    stems = {name.rstrip("0123456789") for name in table.names(below)}
    numbered = any(word.rstrip("0123456789") in stems for word in words)
    return not numbered and (len("".join(words)) > 2 or len(names) <= 2 * len(tails) + 1)
