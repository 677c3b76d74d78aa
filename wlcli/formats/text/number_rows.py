"""A file as rows of whole numbers, and the claim of a notation that consists of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import ReadError
from wlcli.formats.claims import STRUCTURE, TABLE, Claim, Found
from wlcli.formats.options import ReadOptions
from wlcli.formats.text._number_rows import RowScanner
from wlcli.formats.text.sample import NO_GRAPH, Sample
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Words, int32s, why_no_vertex
from wlcli.graph import Labels
from wlcli.graph.labels import make_labels, word_label
from wlcli.support.memory import require_memory
from wlcli.support.wording import counted, excerpt

Ints = NDArray[np.int32]
_BYTES_A_VALUE = 40  # while rows become a graph
_BYTES_A_ROW = 32


@dataclass(eq=False, repr=False)
class Rows:
    """Row r has values[starts[r] : starts[r] + widths[r]], and the next row follows on."""

    source: Source
    values: Ints  # negative for a word that is no whole number
    starts: Ints
    widths: Ints
    lines: Ints
    words: Words

    @classmethod
    def of(
        cls, source: Source, blocks: Iterable[bytes], gaps: bytes = b" \t", comments: bytes = b"#%"
    ) -> "Rows":
        """The rows of these blocks, from the first that is not blank."""
        scanner, line, checked = RowScanner(gaps, comments), source.line, 0
        for block in blocks:
            line = scanner.scan(block, 0, line)[1]
            need = (len(scanner.values) * _BYTES_A_VALUE + len(scanner.ends) * _BYTES_A_ROW) // 4
            if need > checked * 5 // 4:
                require_memory(checked := need, f"{source.name}: reading {line:,} lines of it")
        ends = int32s(scanner.ends)
        widths = np.diff(ends, prepend=np.int32(0))
        values, lines = int32s(scanner.values), int32s(scanner.lines)
        rows = cls(source, values, ends - widths, widths, lines, Words(scanner.words))
        return rows.chosen(slice(int(np.searchsorted(ends, 1)), None))

    @classmethod
    def taken(cls, source: Source, gaps: bytes = b" \t", comments: bytes = b"#%") -> "Rows":
        """All the rest of a file."""
        return cls.of(source, iter(source.next_block, b""), gaps, comments)

    def __len__(self) -> int:
        return len(self.widths)

    def chosen(self, which: slice | NDArray[Any]) -> "Rows":
        """Some of the rows."""
        starts, widths, lines = self.starts[which], self.widths[which], self.lines[which]
        return replace(self, starts=starts, widths=widths, lines=lines)

    def filled(self) -> "Rows":
        """Without the blank rows."""
        return self if self.widths.all() else self.chosen(self.widths > 0)

    def error(self, cause: str, row: int = 0) -> ReadError:
        """An error at a row."""
        return self.source.error(cause, int(self.lines[row]))

    def counts(self, row: int, widths: range, expected: str) -> list[int]:
        """A row that must be so many whole numbers."""
        if row >= len(self):
            raise self.source.error(
                f"expected {expected}: is the file cut short?" if row else NO_GRAPH
            )
        values = self.values[self.starts[row] :][: self.widths[row]]
        if len(values) not in widths or (values < 0).any():
            found = excerpt(" ".join(map(self.text, values[:20].tolist())))
            raise self.error(f"expected {expected}, not {found}", row)
        return list(values.tolist())

    def text(self, value: int) -> str:
        """The word that a value stands for."""
        return str(value) if value >= 0 else str(self.words[-1 - value])

    def column(self, index: int) -> Ints:
        """One value of each row. All must be that wide."""
        if len(short := np.flatnonzero(self.widths <= index)):
            raise self.error(f"expected at least {counted(index + 1, 'number')}", int(short[0]))
        return self.values[self.starts + index]

    def lists(self, skipped: int, lengths: Ints, stride: int = 1) -> Ints:
        """From each row in turn, so many values that are `stride` apart, after those skipped."""
        if not len(self):
            return self.values[:0]
        total, first = int(lengths.sum()), int(self.starts[0])
        if not skipped and total * stride == self.starts[-1] + self.widths[-1] - first:
            return np.ascontiguousarray(self.values[first : first + total * stride : stride])
        before = np.cumsum(lengths, dtype=np.int32) - lengths
        places = np.repeat(self.starts + skipped - stride * before, lengths)
        places += np.arange(0, stride * total, stride, dtype=np.int32)
        return self.values[places]

    def require_range(self, values: Ints, rows: Ints, least: int, stops: int | Ints) -> None:
        """Fail at the row of the first of these values that is no vertex."""
        outside = (values < least) | (values >= stops)
        if outside.any():
            place = int(outside.argmax())
            last = (stops if isinstance(stops, int) else int(stops[place])) - 1
            cause = why_no_vertex(self.text(int(values[place])), least, last)
            raise self.error(str(cause), int(rows[place]))

    def labels(self, values: Ints) -> Labels:
        """The labels that these values stand for."""
        distinct, codes = np.unique(values, return_inverse=True)
        texts = [word_label(self.text(value)) for value in distinct.tolist()]
        return make_labels(texts, codes.astype(np.int32))

    def are_tidy_edges(self) -> bool:
        """Whether they are pairs, and numbers alone that stand nowhere else, as an edge list's."""
        if self.widths.max() > 2:
            return False
        lone = self.values[self.starts[self.widths == 1]]
        return int(np.isin(self.values, lone).sum()) == len(np.unique(lone))


def owners(lengths: Ints) -> Ints:
    """For each item of lists with these lengths, which list it is in."""
    return np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)


def sampled_rows(sample: Sample, whole: bool = False, comments: bytes = b"#%") -> Rows:
    """The rows of the head, or of the whole file, left untaken."""
    whole = whole and not sample.is_whole
    key = f"rows {whole} {comments!r}"
    if key not in sample.cache:
        blocks = sample.source.blocks_ahead() if whole else [sample.head]
        sample.cache[key] = Rows.of(sample.source, blocks, comments=comments)
    rows: Rows = sample.cache[key]
    return rows


def structure_claim(
    sample: Sample,
    options: ReadOptions,
    may_begin: Callable[[Rows], bool],
    parse: Callable[[Rows, ReadOptions], Found],
    comments: bytes = b"#%",
) -> Claim | None:
    """The claim of a notation whose `parse` fails on whatever does not fit it.

    `parse` returns a generator, so that the rest of the work waits until the claim has won.
    Only if the head `may_begin` such a file is all of it looked at. A file that is also a tidy edge
    list may fit by chance, so then the claim is no stronger than an edge list's.
    """
    try:
        if not sample.is_whole and not may_begin(sampled_rows(sample, False, comments)):
            return None
    except ReadError:
        return None
    rows = sampled_rows(sample, True, comments)
    try:
        found = parse(rows, options)
    except ReadError:
        return None
    if len(rows.filled()) > 1 and not rows.are_tidy_edges():
        return Claim(STRUCTURE, found)
    if options.header is not None or options.delimiter is not None:  # an edge list's options
        return None
    return Claim(TABLE, found)
