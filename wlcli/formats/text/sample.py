"""A file's first lines, looked at and left untaken."""

import functools
import itertools
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from wlcli.formats.text.source import HEAD_BYTES, Source

SAMPLE_LINES = 100
MOST_TITLE_LINES = 10
NO_GRAPH = "the file holds no graph: it is empty, or has only comments"
_LONGEST_PREAMBLE = 16 << 20
_LONGEST_COUNT = 30
_COMPRESSED = ("gz", "bz2", "xz")
_SPACED = bytes.maketrans(b",;", b"  ")
_BETWEEN_CELLS = b' \t,;"'
_DIGITS = b"0123456789"
_WORD_BYTES = bytes(byte for byte in range(128) if chr(byte).isalnum() or chr(byte) in "_.+-")


class Line(NamedTuple):
    number: int
    text: bytes


# As Line._make, at a third of the cost, which counts in a folder of small files.
as_line: Callable[[tuple[int, bytes]], Line] = functools.partial(tuple.__new__, Line)


class Sample:
    """What notations judge a file by. Its methods are the gates of the table of notations."""

    def __init__(self, source: Source, enough: Callable[[bytes], bool] | None = None) -> None:
        """When a pipe pauses, the lines so far will do if `enough` says so."""
        self.source = source
        self.head: bytes = source.head(enough=enough)
        self.extension = _extension(source.name)
        self.pair_delimiter = _pair_delimiter(self.head)
        # If every line is so many plain words, with one delimiter between them.
        self.delimiter, self.width = ("", 0) if self.pair_delimiter else _grid(self.head)
        self.cache: dict[str, Any] = {}  # for work that several claims share
        self._lines: tuple[list[Line], bool] | None = None
        first = _first_content(self.head)
        if not first and len(self.head) >= HEAD_BYTES:  # the comments go on
            first = b"".join(line.text for line in self.lines[:1]).lstrip()[:HEAD_BYTES]
            self.head = source.head(_LONGEST_PREAMBLE)
        self.initial: bytes = first[:1] or b"\n"
        self.words: list[bytes] = first.split()  # of the first line with content
        self.counts: list[int] = counts_in([*itertools.takewhile(_is_no_comment, self.words)]) or []

    @property
    def is_whole(self) -> bool:
        """Whether the head is all of the file."""
        return len(self.head) < HEAD_BYTES

    @property
    def lines(self) -> list[Line]:
        """The first lines that are not blank or comments."""
        if self._lines is None:
            self._lines = sample_lines(self.source)
        return self._lines[0]

    @property
    def has_no_more_lines(self) -> bool:
        """Whether `lines` are all."""
        return bool(self.lines and self._lines and self._lines[1])

    def text(self, count: int) -> bytes:
        """The beginnings of so many of the `lines`, each with its end."""
        return b"".join(line.text[:4096] + b"\n" for line in self.lines[:count]).lstrip()

    def has_lone_word(self) -> bool:
        """Whether some line is one word that is no number."""
        if self.pair_delimiter or self.width:
            return False
        if _is_lone_word(b" ".join(self.words)):  # without waiting on a pipe for more lines
            return True
        return any(_is_lone_word(line.text[:HEAD_BYTES].strip()) for line in self.lines)

    def may_begin_with_sizes(self) -> bool:
        """Whether the first line may count vertices and edges, with a line a vertex below it."""
        if not 2 <= len(self.counts) <= 4 or self.counts[1] >= self.counts[0] ** 2:
            return False
        lines = self.head.count(b"\n")
        filled = lines if self.pair_delimiter or self.width else len(self.lines)
        # Blank lines at the end may have been lost, but among nothing but pairs there were none.
        pairs = self.width == 2 or self.head.count((self.pair_delimiter or "\0").encode()) >= lines
        return filled - 1 <= self.counts[0] and not (
            pairs and self.is_whole and self.counts[0] > lines
        )

    def may_be_square(self) -> bool:
        """Whether an early line has the cells of a matrix, or the file is no larger than 2 by 2."""
        if len(self.head) < 20 and not self.head.translate(None, b"01 \t,;\n"):
            return True
        if self.pair_delimiter or self.width:
            return self.width > 2
        return any(
            len(line.text[:256].translate(_SPACED).split()) > 2
            or (len(line.text) > 2 and not line.text.strip(b' \t"01'))
            for line in self.lines[: MOST_TITLE_LINES + 2]
        )

    def may_be_foreign(self) -> bool:
        """Whether there is more to the file than plain words, or its first word tells."""
        if self.pair_delimiter:
            return False
        rows = (line.text[:256].translate(_SPACED).split() for line in self.lines)
        if not self.width and (
            b"#" in self.head
            or b"%" in self.head
            or any(len(row) != 2 or not b"".join(row).isalnum() for row in rows)
        ):
            return True
        first = b" ".join(self.words).translate(_SPACED).lower()
        return first.startswith(b"section") or b"smiles" in first or _may_be_atoms(self.words[0])


def counts_in(words: list[bytes]) -> list[int] | None:
    """The words as counts, if they all are."""
    for word in words:
        if not word.isdigit() or len(word) > _LONGEST_COUNT:
            return None
    return list(map(int, words))


def sample_lines(
    source: Source, comments: bytes = b"#%", wanted: Callable[[int, bytes], bool] | None = None
) -> tuple[list[Line], bool]:
    """The next lines that are not blank or comments, left untaken, and whether they are all.

    `wanted` may choose among them, by their number and text.
    """
    size = HEAD_BYTES
    while True:
        head = source.head(size)
        numbered = enumerate(head.split(b"\n"), source.line + 1)
        filled = (pair for pair in numbered if pair[1].lstrip()[:1] not in comments)
        content = (pair for pair in filled if wanted(*pair)) if wanted else filled
        lines = list(map(as_line, itertools.islice(content, SAMPLE_LINES + 1)))
        if len(head) < size or len(lines) > 3 or size >= _LONGEST_PREAMBLE:
            return lines, len(head) < size and len(lines) <= SAMPLE_LINES
        size *= 4


def table_lines(lines: list[Line]) -> tuple[list[Line], str | None]:
    """The lines without a spreadsheet's empty rows, and the delimiter if the first names it."""
    lines = [line for line in lines if line.text.strip(_BETWEEN_CELLS)]
    if lines and b"sep=" in lines[0].text:
        declared = re.fullmatch(rb'"?sep=([\t,;| ])"?[ ,;]*', lines[0].text)
        if declared:
            return lines[1:], declared[1].decode()
    return lines, None


def next_table_lines(source: Source) -> list[Line]:
    """The same of a source's next lines, which are left untaken."""
    return table_lines(sample_lines(source)[0])[0]


def is_empty_row(line: bytes) -> bool:
    """Whether the line has separators and nothing between them."""
    return not line.strip(_BETWEEN_CELLS)


def _is_no_comment(word: bytes) -> bool:
    return word[:1] not in b"#%"


def _extension(name: str) -> str:
    parts = name.rpartition("/")[2].lower().split(".")[1:]
    return "".join((parts[:-1] if parts and parts[-1] in _COMPRESSED else parts)[-1:])


def _first_content(head: bytes) -> bytes:
    start = 0
    while (end := head.find(b"\n", start)) >= 0:
        line = head[start : min(end, start + HEAD_BYTES)].lstrip()
        if line[:1] not in b"#%":
            return line
        start = end + 1
    return b""


def _may_be_atoms(word: bytes) -> bool:
    letters = word.partition(b",")[0].translate(None, _DIGITS + b".+-")
    return bool(letters) and not letters.translate(None, b"BCFINOPSbclnoprs")


def _grid(head: bytes) -> tuple[str, int]:
    marks = head.translate(None, _WORD_BYTES)
    line = marks[: marks.find(b"\n") + 1]
    mark = line[:1]
    if mark not in (b" ", b"\t", b",") or line.lstrip(mark) != b"\n" or marks.replace(line, b""):
        return "", 0
    if head.startswith(mark) or any(gap in head for gap in (mark * 2, mark + b"\n", b"\n" + mark)):
        return "", 0
    return mark.decode(), len(line)


def _is_lone_word(line: bytes) -> bool:
    return not line[:1].isdigit() and line[1:].translate(None, b" \t,;") == line[1:]


def _pair_delimiter(head: bytes) -> str | None:
    """The delimiter, if the lines are pairs of numbers with perhaps a few alone after the second.

    That is the commonest edge list, of which most questions need not be asked.
    """
    if not head[:1].isdigit():
        return None
    text = head.replace(b" {}\n", b"\n")  # networkx's empty attributes
    marks = text.translate(None, _DIGITS)
    pair = marks[:2]
    if pair not in ((b" \n", b"\t\n", b",\n") if text == head else (b" \n",)):
        return None
    if marks[2:4] not in (pair, b"") or marks.replace(pair, b"").strip(b"\n"):
        return None
    if pair in text or pair[::-1] in text or b"\n\n" in text:
        return None
    return chr(pair[0])
