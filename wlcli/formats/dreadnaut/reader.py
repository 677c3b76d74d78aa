"""A dreadnaut script: each g gives a graph, coloured by the partition with which x would run it."""

import functools
import re
from collections.abc import Iterator

import numpy as np

from wlcli.errors import ReadError
from wlcli.formats.attributes import label_as_offered
from wlcli.formats.claims import SIGNATURE, Claim
from wlcli.formats.dreadnaut._scanner import ListScanner
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import Sample
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Numbered, int32s, why_no_vertex
from wlcli.graph import Labels, arc_keys
from wlcli.graph.assembly import Draft, check_size, fold_if_symmetric
from wlcli.support.wording import excerpt

_VALUE = rb"\s*+=?\s*+"
_COMMENT = rb'(?:[^"\\]++|\\[\s\S])*+'  # what stands between quotation marks
# Options and output, none of which touches the graph or its partition.
_IDLE = (
    rb"[\s,;.]++|![^\n]*+|\"" + _COMMENT + rb"\"|A[nsdtNSDT]\+|->>?|>>?[ \t]*+\S++|"
    rb"[wylKuSV*G]" + _VALUE + rb"-?\d++|k" + _VALUE + rb"\d++[\s,]++\d++|"
    rb"M" + _VALUE + rb"\d++(?:/\d++)?|PP[^;]*+;|[+-]?[acmpBGPVM]|[bhHotTvz?&@#]"
)
_COMMAND = re.compile(
    rb"(?P<restore>\$\$)|\$" + _VALUE + rb"(?P<origin>\d{1,9})(?!\d)|"
    rb"n" + _VALUE + rb"(?P<order>\d{1,30})(?!\d)|(?P<digraph>[+-]?d)|(?P<graph>g)|(?P<run>x)|"
    rb"(?P<mode>A[nsdtNSDT](?!\+))|"
    rb"(?P<quit>q)|(?P<plain>-f)|f" + _VALUE + rb"(?:(?P<fixed>\d++)|(?P<cells>\[))|" + _IDLE
)
# Where lists of neighbours begin: they come to a colon, or to a last `;` or `.` of a line.
_LISTS = re.compile(rb"(?:[\d\s,;]|![^\n]*+)*?(?::|[;.][ \t]*+(?:\n|[a-z!]))")
# Andries Brouwer's files have the lists directly below the order, without a g.
_WITHOUT_G = re.compile(rb"(?:\s|![^\n]*+)*+n" + _VALUE + rb"\d++[ \t]*+\n(?![\s;.]*+[a-z!$])")
_CHANGES = {
    b"e": "edits the graph",
    b"r": "relabels the graph",
    b"R": "takes a subgraph",
    b"j": "relabels the graph",
    b"s": "makes a random graph",
    b"_": "takes the complement or the converse",
    b"%": "doubles the graph",
    b"<": "reads another file",
    **dict.fromkeys((b"i", b"I", b"O", b"F"), "changes the partition"),
}
# What is wrong when one of these stands between a graph that is done with and an x.
_FAULTS = {
    "mode": "this change of mode discards the graph: put it before g, or write + after it",
    **dict.fromkeys(
        ("plain", "fixed", "cells"),
        "this partition colours a graph that has been run with another: "
        "give each colouring its own g",
    ),
}


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """Commands from the very start, with the order among them, up to a g."""
    head, position, order = sample.head, 0, b""
    if _leaves_out_g(head):
        return Claim(SIGNATURE)
    while command := _COMMAND.match(head, position):
        position = command.end()
        if command.lastgroup == "order":
            order = command[0] + head[position : position + 1]
        elif order and command.lastgroup in ("graph", "cells"):
            # `n 5` above `g 3` would be an edge list.
            is_plain = b"=" in order or order.endswith(b"g") or command.lastgroup == "cells"
            if is_plain or _LISTS.match(head, position):
                return Claim(SIGNATURE)
    return None


def _leaves_out_g(head: bytes) -> bool:
    opening = _WITHOUT_G.match(head)
    return bool(opening and _LISTS.match(head, opening.end()))


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """A command that would change a graph is an error, as is an edge that dreadnaut would drop."""
    script = _Script(source)
    found = False
    for draft, colours in script.graphs():
        found = True
        offered = {"colour": functools.partial(Labels, *colours)} if colours else {}
        yield label_as_offered(draft, options, offered, {}, "colour")
    if not found:
        raise source.error("the file holds no graph: dreadnaut needs 'n=VERTICES g'")


class _Script:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._line, self._position = b"", 0
        self._order: int | None = None
        self._origin = self._former_origin = 0
        self._digraph = False
        self._without_g = _leaves_out_g(source.head())
        self._partition: Labels | None = None

    def graphs(self) -> Iterator[tuple[Draft, Labels | None]]:
        waiting: Draft | None = None  # for its partition
        fault: ReadError | None = None  # if x were to run now
        while (command := self._command()) and command.lastgroup != "quit":
            kind = command.lastgroup
            if waiting and kind in ("order", "mode", "graph", "run"):
                yield waiting, self._partition
                waiting = None
            if kind == "graph":
                waiting, fault = self._graph(), None
            elif kind == "run" and fault:
                raise fault
            elif kind and kind != "run":
                self._set(kind, command[kind])
                if kind in _FAULTS and not waiting:
                    fault = self._error(_FAULTS[kind])
            if kind == "order" and self._without_g:
                waiting = self._graph()
        if waiting:
            yield waiting, self._partition

    def _error(self, cause: str) -> ReadError:
        return self._source.error(cause, self._source.line)

    def _next_line(self) -> bool:
        line = self._source.next_line()
        self._line, self._position = (line or b"") + b"\n", 0
        return line is not None

    def _command(self) -> re.Match[bytes] | None:
        if self._position == len(self._line) and not self._next_line():
            return None
        if self._line.startswith(b'"', self._position):
            self._close_comment()
        if command := _COMMAND.match(self._line, self._position):
            self._position = command.end()
            return command
        rest = self._line[self._position :].strip()
        if effect := _CHANGES.get(rest.lstrip(b"+-")[:1]):
            raise self._error(
                f"the dreadnaut command {excerpt(rest.split()[0])} {effect}: "
                "take it out, or have dreadnaut write the result"
            )
        raise self._error(f"{excerpt(rest)} is not a dreadnaut command")

    def _close_comment(self) -> None:
        """Move to a comment's last line, and let it open there."""
        opening = self._source.line
        while not _COMMAND.match(self._line, self._position):
            if not self._next_line():
                raise self._source.error("a comment has no closing quotation mark", opening)
            self._line = b'"' + self._line

    def _set(self, kind: str, value: bytes) -> None:
        if kind == "order":
            self._order, self._partition = int(value), None
            check_size(self._source.name, self._source.line, self._order, None)
        elif kind == "mode":
            self._partition = None
        elif kind == "origin":
            self._origin, self._former_origin = int(value), self._origin
        elif kind == "restore":
            self._origin = self._former_origin
        elif kind == "digraph":
            self._digraph = value != b"-d"
        else:
            self._partition = self._cells({"plain": b"", "fixed": value}.get(kind))

    def _sized(self) -> int:
        if not self._order:
            raise self._error("dreadnaut needs n=VERTICES, at least 1, before this")
        return self._order

    def _outside(self, word: bytes) -> str | None:
        return why_no_vertex(word.decode(), self._origin, self._origin + self._sized() - 1)

    def _graph(self) -> Draft:
        source, order = self._source, self._sized()
        scanner = ListScanner(order, self._origin, self._digraph)
        notes = []
        if scanner.scan(self._line, self._position, 0)[1]:
            line = source.feed(scanner)
            self._line, self._position = b"" if line is None else line + b"\n", 0
        if not self._line:
            notes.append("the graph has no closing full stop: is the file cut short?")
        else:
            self._position += scanner.column
            if not scanner.ended:
                raise self._bad_edge(self._line[self._position :])
        tails, heads = int32s(scanner.tails), int32s(scanner.heads)
        draft = Draft(source.name, Numbered(self._origin, order), tails, heads, notes=notes)
        draft.oriented = draft.repeats = False
        if self._digraph:  # which is also how dreadnaut allows loops
            keys = np.sort(arc_keys(tails, heads))
            keys = keys[np.diff(keys, prepend=-1) != 0]
            draft.tails, draft.heads = (keys >> 32).astype(np.int32), keys.astype(np.int32)
            fold_if_symmetric(draft)
        return draft

    def _bad_edge(self, rest: bytes) -> ReadError:
        if rest.startswith(b"-"):
            return self._error("the - deletes an edge: take it out, and the edge too")
        if not (number := re.match(rb"\d+", rest)):
            return self._error(f"{excerpt(rest.strip())} cannot stand in a dreadnaut graph")
        loop = "a loop, which dreadnaut drops unless the option d comes first"
        return self._error(self._outside(number[0]) or loop)

    def _bracketed(self) -> bytes:
        parts = []
        while (end := self._line.find(b"]", self._position)) < 0:
            parts.append(self._line[self._position :])
            if not self._next_line():
                raise self._error("the partition has no closing ]")
        parts.append(self._line[self._position : end])
        self._position = end + 1
        return re.sub(rb"!.*", b"", b"".join(parts))

    def _cells(self, text: bytes | None) -> Labels | None:
        """The partition in this text, or else in brackets. Vertices left out make a last cell."""
        if text == b"":
            return None
        order, count = self._sized(), 0
        cells = np.full(order, -1, np.int32)
        text = self._bracketed() if text is None else text
        for cell in re.sub(rb"\s*+:\s*+", b":", b" ".join(text.split())).split(b"|"):
            words = cell.replace(b",", b" ").split()
            for word in words:
                ends = word.split(b":")
                if cause := self._outside(ends[0]) or self._outside(ends[-1]):
                    raise self._error(cause)
                first, last = int(ends[0]) - self._origin, int(ends[-1]) - self._origin
                if len(ends) > 2 or first > last:
                    raise self._error(f"{excerpt(word)} is not a vertex or a range of them")
                if cells[first] >= 0 or (last > first and cells[first : last + 1].max() >= 0):
                    raise self._error(f"the partition lists {excerpt(word)} a second time")
                cells[first : last + 1] = count
            count += bool(words)
        cells[cells < 0] = count
        texts = [str(cell) for cell in range(int(cells.max()) + 1)]
        return Labels(cells, texts) if cells.any() else None
