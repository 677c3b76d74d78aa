"""Files of graph6, sparse6 and digraph6 lines, and the labelled lines that may stand among them."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import ReadError
from wlcli.formats.claims import HINT, SIGNATURE, Claim
from wlcli.formats.consecutive_graphs import GraphPiece, Piece
from wlcli.formats.graph6._decoder import Kind, decode, decode_simple, survey
from wlcli.formats.options import ReadOptions
from wlcli.formats.text._words import Buffer
from wlcli.formats.text.sample import Sample
from wlcli.formats.text.source import HEAD_BYTES, Source
from wlcli.formats.text.vertex_names import Numbered, int32s
from wlcli.graph import Graph, GraphRun, Lack, arc_keys, as_directed
from wlcli.graph.assembly import MOST_VERTICES, Draft, assemble, check_size
from wlcli.support.memory import TRIFLE
from wlcli.support.wording import excerpt

_LABELLED = re.compile(rb"^wl-(?:di)?graph \d", re.MULTILINE)


@dataclass(eq=False, repr=False)
class LinePiece(Piece):
    """Good lines of one kind, decoded only by whoever refines them."""

    text: bytes
    lines: NDArray[Any]  # of _graph6.LINE
    options: ReadOptions

    @property
    def orders(self) -> NDArray[np.int64]:
        return self.lines["order"]

    @property
    def arcs(self) -> NDArray[np.int64]:
        lengths: NDArray[np.int64] = self.lines["stop"] - self.lines["start"]
        return 6 * lengths

    @property
    def directed(self) -> bool:
        own = bool(self.lines["kind"][0] == Kind.DIGRAPH6)
        return own if self.options.directed is None else self.options.directed

    @property
    def lacks(self) -> tuple[Lack, ...]:
        return self.options.lacks(self.source, "node", "edge")

    def slice(self, start: int, stop: int) -> "LinePiece":
        lines = self.lines[start:stop].copy()
        offset, end = int(lines["start"][0]), int(lines["stop"][-1])
        lines["start"] -= offset
        lines["stop"] -= offset
        return replace(self, first=self.first + start, text=self.text[offset:end], lines=lines)

    def run(self) -> GraphRun:
        starts = np.concatenate([[0], np.cumsum(self.orders)])
        order, kind = int(starts[-1]), self.lines["kind"][0]
        if 4 * order + 6 * len(self.text) > TRIFLE // 16:  # otherwise counting is not worth a pass
            what = "a graph of" if self.size == 1 else f"a batch of {self.size:,} graphs with"
            edges = decode(self.text, self.lines)
            check_size(self.source, int(self.lines["number"][0]), order, edges, what=what)
        if kind == Kind.GRAPH6:
            offsets, arcs = decode_simple(self.text, self.lines, order)
            targets = int32s(arcs)
            names = Numbered(0, order)
            edges = len(targets) // 2
            union = Graph(self.source, False, names, offsets, targets, edges, 0, format="graph6")
            return GraphRun(as_directed(union) if self.directed else union, starts)
        tails, heads = _ends(self.text, self.lines)
        directed = bool(kind == Kind.DIGRAPH6)
        draft = Draft(self.source, Numbered(0, order), tails, heads, directed, oriented=directed)
        draft.format = "digraph6" if directed else "sparse6"
        return GraphRun(assemble(draft, self.options.directed, self.options.multi), starts)

    def graph(self, index: int) -> Graph:
        union = self.slice(index, index + 1).run().union
        return replace(union, name=self.name(index), lacks=self.lacks)

    def originals(self, indexes: NDArray[np.int64]) -> list[bytes]:
        starts, stops = self.lines["start"][indexes].tolist(), self.lines["stop"][indexes].tolist()
        return [self.text[start:stop] for start, stop in zip(starts, stops, strict=True)]


def _ends(text: bytes, lines: NDArray[Any]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    decode(text, lines, tails := Buffer(), heads := Buffer())
    return int32s(tails), int32s(heads)


def good_lines(text: bytes) -> NDArray[np.bool_]:
    """For each line that is not blank or a comment, whether it is in one of these formats."""
    good: NDArray[np.bool_] = survey(text, 0, MOST_VERTICES)[0]["kind"] <= Kind.INCREMENTAL
    return good


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """Each line checks its own length."""
    good = good_lines(sample.head)
    if (len(good) and good.all()) or _has_labelled_line(sample.head):
        return Claim(SIGNATURE)
    lines = [line.text for line in sample.lines]
    return Claim(HINT) if lines and _is_damaged(sample.source, lines) else None


def _has_labelled_line(head: bytes) -> bool:
    """Whether one stands first, or below none but graph6 lines."""
    found = b"wl-" in head and _LABELLED.search(head)
    return bool(found and good_lines(head[: found.start()]).all())


def _is_damaged(source: Source, lines: list[bytes]) -> bool:
    """Damaged graph6 must not pass for a list of isolated vertices."""
    words = [line.strip()[:HEAD_BYTES] for line in lines]
    if words[0].startswith((b">>graph6<<", b">>sparse6<<", b">>digraph6<<")):
        return True
    marks = b" \t,;"
    separated = sum(word[1:].translate(None, marks) != word[1:] for word in words)
    if good := int(good_lines(b"\n".join(lines)).sum()):
        return good >= separated
    if separated:
        return False
    if re.search(r"\.[gsd]6(\.\w+)?$", source.name):
        return True
    if all(re.fullmatch(r"[\w.+-]+", word.decode(errors="ignore")) for word in words):
        # A graph6 line that was cut short may be all letters, but it is rarely a word.
        return all(re.fullmatch(rb"[A-Z][A-Za-z_]+", word) for word in words) and (
            len(words) == 1 or len({word[0] for word in words}) == 1
        )
    return all(re.fullmatch(rb"[:;&]?[?-~][!-~]*|[:;&]", word) for word in words) and not any(
        re.search(rb"->|--|\d\|\d|^\[\w+\]", word) for word in words
    )


def read(source: Source, options: ReadOptions) -> Iterator[Piece | ReadError]:
    """A bad line is an error in its graph's place, and reading goes on."""
    # A pipe cannot be asked whether more will come without waiting for it.
    numbered = source.is_pipe or _holds_several(source)
    position = 1
    previous: LinePiece | None = None
    while block := source.next_block():
        lines, source.line = survey(block, source.line, MOST_VERTICES)
        kinds = lines["kind"]
        cuts = np.flatnonzero((np.diff(kinds, prepend=-1) != 0) | (kinds >= Kind.INCREMENTAL))
        for start, stop in itertools.pairwise([*cuts.tolist(), len(lines)]):
            piece = LinePiece(source.name, position, numbered, block, lines[start:stop], options)
            position += stop - start
            outcome: Piece | ReadError = piece
            if kinds[start] == Kind.INCREMENTAL:
                outcome = _completed(piece, previous)
            elif kinds[start] > Kind.INCREMENTAL:
                outcome = _labelled_or_faulty(piece)
            previous = outcome if isinstance(outcome, LinePiece) else None
            yield outcome
    if position == 1:
        raise source.error("the file holds no graph")


def _holds_several(source: Source) -> bool:
    head = source.head()
    while len(good_lines(head)) < 2:
        if len(longer := source.head(len(head) + 1)) == len(head):
            return False
        head = longer
    return True


def _labelled_or_faulty(piece: LinePiece) -> Piece | ReadError:
    line = piece.originals(np.zeros(1, np.int64))[0]
    if not _LABELLED.match(line):
        return _error(piece, _fault(piece))
    from wlcli.formats.graph6.labelled import read_line

    try:
        graph = read_line(line, piece.source, int(piece.lines["number"][0]), piece.options)
    except ReadError as error:
        return error
    return GraphPiece.of(graph, piece.first, piece.numbered)


def _error(piece: LinePiece, cause: str) -> ReadError:
    return ReadError(piece.source, int(piece.lines["number"][0]), cause)


def _fault(piece: LinePiece) -> str:
    line, order = piece.originals(np.zeros(1, np.int64))[0], int(piece.orders[0])
    name = {b":": "sparse6", b";": "sparse6", b"&": "digraph6"}.get(line[:1], "graph6")
    kind = piece.lines["kind"][0]
    if kind == Kind.BAD_BYTE:
        stray = line[name != "graph6" :].translate(None, bytes(range(63, 127))).decode()[0]
        reason = f"{stray!r} is not one of its characters, ? to ~"
    elif kind == Kind.NO_ORDER:
        reason = "it ends inside the number of vertices"
    elif kind == Kind.TOO_LARGE:
        reason = f"{order:,} vertices are more than the limit of {MOST_VERTICES:,}"
    elif kind == Kind.BAD_LENGTH:
        bits = order * order if name == "digraph6" else order * (order - 1) // 2
        reason = f"{order:,} vertices need exactly {-(-bits // 6):,} characters of edges"
    elif kind == Kind.BAD_PADDING:
        reason = "the bits after the last edge are not zero"
    else:
        reason = f"its edges are cut short, or name more than its {order:,} vertices"
    guessed = piece.first == 1 and piece.options.format is None and name == "graph6"
    advice = " (if it is a vertex name, pass --format edgelist)" if guessed else ""
    return f"{excerpt(line)} is not valid {name}: {reason}{advice}"


def _completed(piece: LinePiece, previous: LinePiece | None) -> LinePiece | ReadError:
    """An incremental line as a sparse6 line that stands alone."""
    from wlcli.formats.graph6.writer import sparse6_line

    if previous is None or previous.lines["kind"][0] == Kind.DIGRAPH6:
        return _error(piece, "incremental sparse6 needs an undirected graph on the line before")
    order = int(previous.orders[-1])
    none = np.zeros(0, np.int64)
    changes = sparse6_line(order, none, none) + piece.originals(np.zeros(1, np.int64))[0][1:]
    if (toggled := survey(changes, 0, MOST_VERTICES)[0])["kind"][0] != Kind.SPARSE6:
        return _error(piece, f"the changes are cut short, or name more than {order:,} vertices")

    def keys(text: bytes, lines: NDArray[Any]) -> NDArray[np.int64]:
        tails, heads = _ends(text, lines)
        return arc_keys(np.maximum(tails, heads), np.minimum(tails, heads))

    edges = np.setxor1d(keys(previous.text, previous.lines[-1:]), keys(changes, toggled))
    text = sparse6_line(order, edges & 0xFFFFFFFF, edges >> 32)
    lines, _ = survey(text, int(piece.lines["number"][0]) - 1, MOST_VERTICES)
    return replace(piece, text=text, lines=lines)
