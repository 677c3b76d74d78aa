"""Lines of delimited text: their fields, and which delimiter they have."""

import functools
import itertools
import re
from collections.abc import Collection, Iterator, Sequence

from wlcli.formats.options import DELIMITERS
from wlcli.formats.text._fields import has_doubtful_comment, split_fields
from wlcli.formats.text.sample import Line, is_empty_row, sample_lines
from wlcli.formats.text.source import Source
from wlcli.graph.labels import number_text

DELIMITER_NAMES = {mark: name for name, mark in DELIMITERS.items()}
# How unlikely each separator is inside a name.
_STRAYS = (("\t", 16), (";", 8), (",", 4), (" ", 2))
_NUMBERS_AS_A_NAME = 6
_WORDS_BEFORE_A_TAB = 3


def fields_of(line: bytes, delimiter: str, width: int = 0) -> list[str]:
    """A line's fields, without empty ones at its end. A faulty line has none.

    A line of a header's `width` has no comment in it.
    """
    fields = split_fields(line, delimiter, width)
    words = [] if isinstance(fields, str) else [text for text, _ in fields]
    while words and not words[-1]:
        words.pop()
    return words


def lines_under(source: Source, header: int, delimiter: str, width: int) -> list[Line]:
    """The first lines below a header of this width, left untaken. Sure comments are left out."""

    def is_content(number: int, text: bytes) -> bool:
        if number <= header or is_empty_row(text):
            return False
        return text.lstrip()[:1] not in b"#%" or bool(fields_of(text, delimiter, width))

    return sample_lines(source, b"", is_content)[0]


def table_rows(source: Source, delimiter: str, width: int = 0) -> Iterator[list[str]]:
    """Take the rest of a file as rows of fields, under a header of this width if there is one."""
    literal, comments = [], []
    for line in source.content_lines(b""):
        fields = split_fields(line, delimiter, width)
        if isinstance(fields, str):
            raise source.error(fields, source.line)
        if width and fields != split_fields(line, delimiter):
            literal.append(source.line)
        elif (
            b"#" in line or b"%" in line or (not width and b"'" in line)
        ) and has_doubtful_comment(line, delimiter):
            comments.append(source.line)
        if any(words := [text for text, _ in fields]):
            yield words
    source.notes += comment_notes(literal, comments)


def comment_notes(literal: Collection[int], comments: Collection[int]) -> list[str]:
    """How the lines were read that could be read both ways: these literally, and those not."""
    notes = []
    if len(literal):
        reason = "since a line of the header's width is a row"
        notes.append(f"took #, % and ' in {_listed(literal)} as plain text, {reason}")
    if len(comments):
        advice = 'if it is part of a name, put the name in "quotes"'
        reading = "the start of a comment or a quotation"
        notes.append(f"took #, % or ' in {_listed(comments)} as {reading} ({advice})")
    return notes


def _listed(lines: Collection[int]) -> str:
    return f"line {next(iter(lines))}" + f" and {len(lines) - 1:,} more" * (len(lines) > 1)


@functools.lru_cache(1024)  # the rules ask of the same few names again and again
def is_number(word: str) -> bool:
    """Whether the word is a decimal number, with a point or a comma."""
    return word.isdigit() or number_text(word.replace(",", ".")) is not None


def cuts_a_bracket(fields: Sequence[str]) -> bool:
    """Whether a bracket opens in one of the first two fields and closes in a later one."""
    if "(" not in "".join(fields[:2]):
        return False
    depths = list(itertools.accumulate(field.count("(") - field.count(")") for field in fields))
    return max(depths[:2]) > 0 and depths[-1] == 0


def choose_delimiter(source: Source, lines: Sequence[bytes], of_edges: bool = True) -> str:
    """The separator that cuts most lines into the cleanest names."""
    text = b"\n".join(lines)
    present = [mark for mark in "\t;," if mark.encode() in text]
    if not present:
        return " "
    cut = {mark: [fields_of(line, mark) for line in lines] for mark in [*present, " "]}
    doubts = _doubts(lines, cut)
    best = min(doubts, key=doubts.__getitem__, default=" ")
    if of_edges and doubts.get(best) and not _shared_names(cut[best]):
        for rival in filter(lambda mark: _shared_names(cut[mark]), doubts):
            first, second = DELIMITER_NAMES[best], DELIMITER_NAMES[rival]
            raise source.error(
                f"the columns may be separated by {first}s or by {second}s: "
                f"pass --delimiter {first} or --delimiter {second}"
            )
    return best


def _doubts(lines: Sequence[bytes], cut: dict[str, list[list[str]]]) -> dict[str, int]:
    """How odd the lines look with each separator that cuts at least half of them."""
    splits = {mark: [sum(map(bool, row)) > 1 for row in rows] for mark, rows in cut.items()}
    splittable = sum(map(any, zip(*splits.values(), strict=True)))
    candidates = [mark for mark in cut if 2 * sum(splits[mark]) >= splittable]
    doubts = {mark: sum(_doubt(line, mark) for line in lines) for mark in candidates}
    if {"\t", " "} <= doubts.keys():
        # Tabs that line columns up are not one to a column.
        if len({line.strip(b" ").count(b"\t") for line in lines} - {0}) != 1:
            if doubts["\t"] >= doubts[" "]:
                del doubts["\t"]
        elif len(set(map(len, cut[" "])) - {0, 1}) > 1:
            doubts[" "] += _WORDS_BEFORE_A_TAB * len(lines) * all(splits["\t"])
    return doubts


def _doubt(line: bytes, delimiter: str) -> int:
    """How odd the line looks when cut this way."""
    fields = split_fields(line, delimiter)
    if isinstance(fields, str) or cuts_a_bracket([text for text, _ in fields]):
        return _STRAYS[0][1]
    names = [text for text, enclosed in fields[:2] if not enclosed]
    doubt = 0
    if delimiter == " ":
        # Cutting a name such as "New York" at its space leaves words over.
        leftovers = [text for text, enclosed in fields[2:] if not (enclosed or is_number(text))]
        names += leftovers
        if leftovers and re.match(rb"\s*\S+( +\S+\s*\t|\t\S+ )", line):
            doubt = _WORDS_BEFORE_A_TAB
    return max([doubt, *map(_oddness, names)])


@functools.lru_cache(1024)
def _oddness(name: str) -> int:
    stray = next((weight for mark, weight in _STRAYS if mark in name), 0)
    return max(stray, _NUMBERS_AS_A_NAME * (" " in name and all(map(is_number, name.split()))))


def _shared_names(rows: list[list[str]]) -> int:
    edges = [row for row in rows if len(row) > 1]
    return len({row[0] for row in edges} & {row[1] for row in edges})
