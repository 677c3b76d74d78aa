"""DIMACS, in text and in binary."""

import itertools
import re
from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import WLError
from wlcli.formats.claims import SIGNATURE, Claim
from wlcli.formats.consecutive_graphs import GraphPiece
from wlcli.formats.notations import is_binary_dimacs
from wlcli.formats.options import IGNORED_VALUES, ReadOptions
from wlcli.formats.text._words import Buffer
from wlcli.formats.text.numbered_edges import (
    bad_edge,
    edge_scanner,
    label_by_values,
)
from wlcli.formats.text.sample import Sample, counts_in, sample_lines
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.formats.text.vertex_names import Numbered, Words, int32s
from wlcli.graph import GraphRun, Labels
from wlcli.graph.assembly import Draft, assemble, check_size, collapse_note
from wlcli.graph.labels import NO_LABEL_WORD, make_labels, number_text, some_labels, word_labels
from wlcli.support.wording import counted, excerpt

_DIRECTED = (b"sp", b"max", b"min", b"asn")
_PROBLEMS = (b"edge", b"edges", b"col", b"clq", b"tw", b"td", b"ds", b"ocr", *_DIRECTED)
# What follows an arc's ends. The last is its weight.
_VALUES = {b"min": ("low", "capacity", "cost"), b"max": ("capacity",), b"asn": ("cost",)}
_NOT_GRAPHS = (b"cnf", b"wcnf", b"sat", b"hs")
_DESCRIPTIVE_LINES = (b"d", b"v", b"x")  # how a graph was made: geometry and parameters
_PROBLEM_LINE = re.compile(rb"\n[^\S\n]*+p")
_SMALL = 1000  # vertices, up to which a graph gains from being built with others
_IGNORED_COLOURS = "ignored the vertex colours"
_ALL_ZERO = "every colour is 0, which counts as no labels: unlike colour 0 in a graph with others"
_COMMON_NOTES = (IGNORED_VALUES, _IGNORED_COLOURS, _ALL_ZERO)  # true of all graphs with such traits


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """By its p line, or by tagged edges that lack one."""
    return Claim(SIGNATURE) if _is_dimacs(sample) else None


def _is_dimacs(sample: Sample) -> bool:
    source, lines = sample.source, [line.text for line in sample.lines]
    if lines[0].lstrip().startswith(b"c"):
        lines = [line.text for line in sample_lines(source, comments=b"c#%")[0]] or lines
    words = lines[0].split() or [b""]
    if words[:1] == [b"p"] and len(words) > 2:
        sized = len(words) > 3 and all(word.isdigit() for word in words[2:])
        return words[1] in _PROBLEMS or (sized and len(words[1]) > 1 and words[1].isalpha())
    if words[0] not in (b"e", b"a", b"n") or (words[0] == b"n" and len(lines) == 1):
        return False
    # Edges without their p line, or before it.
    shapes = rb"\s*([en](\s+\d+){2}|a(\s+\d+){3}|p \w+ \d+ \d+)\s*"
    return all(re.fullmatch(shapes, line) for line in lines)


def read(source: Source, options: ReadOptions) -> Iterator[Draft | GraphPiece]:
    """Each p line begins a graph."""
    if is_binary_dimacs(source.start):
        yield _read_binary(source, options)
        return
    source.line_limit = LONGEST_LINE
    problem = next(source.content_lines(b"c#%"), None)
    if problem is None or problem.split()[0] != b"p":
        cause = "DIMACS needs a line 'p edge VERTICES EDGES' before its edges"
        raise source.error(
            cause + " (if this is an edge list, pass --format edgelist)", source.line
        )
    position = 1
    while problem is not None:
        batch = _Batch(source, options, problem)
        try:
            problem = batch.scan(problem)
        except WLError:
            yield from batch.pieces(position, numbered=True)
            raise
        numbered = position > 1 or len(batch.sections) > 1 or problem is not None
        yield from batch.pieces(position, numbered)
        position += len(batch.sections)


def _sizes(source: Source, problem: bytes, line: int | None) -> tuple[int, int]:
    words = problem.split()
    sizes = counts_in(words[2:]) if len(words) == 4 else None
    if words[1:2] == [b"ocr"]:  # the sizes of two sides, the edges, and perhaps a cutwidth
        if len(words) not in (5, 6) or not (counts := counts_in(words[2:])):
            raise source.error(f"expected 'p ocr SIDE SIDE EDGES', not {excerpt(problem)}", line)
        sizes = [counts[0] + counts[1], counts[2]]
    if sizes is None:
        raise source.error(f"expected 'p edge VERTICES EDGES', not {excerpt(problem)}", line)
    if words[1] in _NOT_GRAPHS:
        raise source.error(f"a 'p {words[1].decode()}' file is not a graph", line)
    check_size(source.name, line, sizes[0], sizes[1], edge_bytes=8)  # the count may be doubled
    return sizes[0], sizes[1]


class _Section(NamedTuple):
    """One graph's lines."""

    line: int
    order: int
    declared: int
    described: int
    edges: range  # among the scanner's
    arc_lines: int
    valued_lines: int
    coloured: range


class _Batch:
    """Consecutive graphs of one problem. Small ones cost far less if they are built as a union."""

    def __init__(self, source: Source, options: ReadOptions, problem: bytes) -> None:
        self._source, self._options = source, options
        self._kind = b"".join(problem.split()[1:2])
        self._value_names = _VALUES.get(self._kind, ())
        self._scanner = edge_scanner(0, options, self._value_names, tagged=True)
        self._scanner.bare_marks = self._kind == b"asn"
        self._known_sizes: dict[bytes, tuple[int, int]] = {}  # the same p lines come often
        self.sections: list[_Section] = []

    def scan(self, problem: bytes) -> bytes | None:
        """Take a graph, and those that end in the same block. Returns the next p line."""
        scanner = self._scanner
        while (after := self._scan_one(problem)) and after.split()[1:2] == [self._kind]:
            if not _PROBLEM_LINE.search(
                scanner.block, scanner.stop
            ):  # a pipe might keep us waiting
                break
            problem = after
        return after

    def _scan_one(self, problem: bytes) -> bytes | None:
        source, scanner, first_line = self._source, self._scanner, self._source.line
        if problem not in self._known_sizes:
            self._known_sizes[problem] = _sizes(source, problem, first_line)
        order, declared = self._known_sizes[problem]
        if self._kind == b"ocr" and len(problem.split()) == 6:
            _skip_arrangement(source, order)
        scanner.order, before, described = order, scanner.counts(), 0
        while (line := source.feed(scanner)) is not None and line[:2] != b"p ":
            tag, *rest = line.split() or [line]
            if tag == b"p":
                break
            if tag in _DESCRIPTIVE_LINES:
                described += 1
            elif tag in (b"e", b"a", b"n"):
                raise bad_edge(source, line, rest, order)
            elif tag[:1].isdigit():
                raise bad_edge(source, line, [tag, *rest], order)
            else:
                raise source.error(f"{excerpt(line)} is not a DIMACS line", source.line)
        after = scanner.counts()
        edges, n_lines = range(before[0], after[0]), range(before[3], after[3])
        arcs, valued = after[1] - before[1], after[2] - before[2]
        self.sections.append(
            _Section(first_line, order, declared, described, edges, arcs, valued, n_lines)
        )
        return line

    def pieces(self, position: int, numbered: bool) -> Iterator[GraphPiece]:
        """The graphs, as unions where neighbours are alike."""
        for _, group in itertools.groupby(self.sections, self._traits):
            sections = list(group)
            union = self._union(sections) if len(sections) > 1 else None
            notes = self._count_notes(sections, union) if union else ()
            for run in [union] if union else (self._run([section]) for section in sections):
                name = self._source.name
                yield GraphPiece(name, position, numbered, run, origin=1, own_notes=notes)
                position += run.size

    def _traits(self, section: _Section) -> object:
        """What neighbours must have in common to be a union."""
        listed, n_lines = len(section.edges), section.coloured
        is_odd = section.described or 0 < section.arc_lines < listed
        is_miscounted = listed not in (section.declared, 2 * section.declared)
        if is_odd or is_miscounted or section.order > _SMALL:
            return section.line
        has_colour = n_lines and self._not_zero[n_lines.stop] > self._not_zero[n_lines.start]
        return (
            self._is_directed(section),
            section.valued_lines > 0,
            listed > 0 and bool(self._options.edge_attrs),
            bool(n_lines),
            bool(has_colour),
        )

    def _is_directed(self, section: _Section) -> bool:
        return section.arc_lines > 0 if section.edges else self._kind in _DIRECTED

    def _union(self, sections: list[_Section]) -> GraphRun | None:
        """None if there is an error or a note that may hold of only some of the graphs."""
        try:
            run = self._run(sections)
        except WLError:
            return None
        chosen = self._options.edge_attrs
        common = all(note.endswith(_COMMON_NOTES) for note in run.union.notes)
        texts = run.union.edge_labels.texts if run.union.edge_labels and chosen else ()
        return run if common and all(text and NO_LABEL_WORD not in text for text in texts) else None

    def _count_notes(self, sections: list[_Section], run: GraphRun) -> list[tuple[str, ...]]:
        """What each graph of a union has to say of its number of edges, if any has."""
        union, multi = run.union, self._options.multi
        listed = np.array([len(section.edges) for section in sections])
        kept = listed if multi else np.diff(union.offsets[run.starts])
        if not (multi or union.directed):  # an edge is two arcs, and a loop is one
            loops = union.targets[union.tails() == union.targets]
            kept = (kept + np.diff(np.searchsorted(loops, run.starts))) // 2

        @cache
        def notes(declared: int, listed: int, kept: int) -> tuple[str, ...]:
            said = [_count_note(declared, listed)] * (declared != listed)
            said += [collapse_note(listed - kept, not union.directed)] * (kept < listed)
            return tuple(f"{union.name}: {note}" for note in said)

        found = list(map(notes, (s.declared for s in sections), listed.tolist(), kept.tolist()))
        return found if any(found) else []

    def _run(self, sections: list[_Section]) -> GraphRun:
        source, options, scanner, first = self._source, self._options, self._scanner, sections[0]
        starts = np.array([0, *itertools.accumulate(section.order for section in sections)])
        order = int(starts[-1])
        edges = [section.edges for section in sections]
        tails, heads = (_vertices(ends, edges, starts) for ends in (scanner.tails, scanner.heads))
        draft = Draft(
            source.name, Numbered(1, order), tails, heads, self._is_directed(first), format="dimacs"
        )
        if first.valued_lines:
            label_by_values(draft, options, _part(self._values, edges), self._value_names)
        else:
            draft.lacks += options.lacks(source.name, "edge")
        if 0 < first.arc_lines < len(first.edges) and options.directed is None:
            cause = "both edge lines and arc lines: pass --directed or --undirected"
            raise source.error(cause, first.line)
        if first.described:
            draft.notes.append(f"ignored {counted(first.described, 'd, v or x line')}")
        if not first.coloured:
            draft.lacks += options.lacks(source.name, "node")
        elif options.ignore_labels:
            draft.notes.append(_IGNORED_COLOURS)
        else:
            n_lines = [section.coloured for section in sections]
            vertices = _vertices(scanner.coloured, n_lines, starts)
            _colour(source, draft, vertices, _part(self._colours, n_lines))
        if len(sections) == 1:
            _check_count(source, draft, first.declared, first.line)
        else:
            draft.repeats = options.multi  # so that repeats are left to each graph's own note
        return GraphRun(assemble(draft, options.directed, options.multi), starts)

    @cached_property
    def _values(self) -> Labels:
        return Labels(int32s(self._scanner.values), list(Words(self._scanner.value_words)))

    @cached_property
    def _colours(self) -> Labels:
        """Each n line's word. Those of 'p asn' have none."""
        words = [" ".join(word.split()) or "1" for word in Words(self._scanner.colour_words)]
        return make_labels(words, int32s(self._scanner.colours))

    @cached_property
    def _not_zero(self) -> NDArray[np.int64]:
        """How many n lines before each give a colour other than 0."""
        codes, words = self._colours
        return np.append(0, np.array([number_text(word) != "0" for word in words])[codes].cumsum())


def _vertices(column: Buffer, parts: list[range], starts: NDArray[np.int64]) -> NDArray[np.int32]:
    """Each graph's part of a scanner's column, numbered as in their union."""
    vertices = int32s(column)[parts[0].start : parts[-1].stop]
    if len(parts) == 1:
        return vertices
    return vertices + np.repeat(starts[:-1].astype(np.int32), list(map(len, parts)))


def _part(words: Labels, parts: list[range]) -> Labels:
    items = slice(parts[0].start, parts[-1].stop)
    return words if items == slice(0, len(words.codes)) else some_labels(words, items)


def _skip_arrangement(source: Source, order: int) -> None:
    """With its cutwidth, a 'p ocr' file gives the vertices in an order that attains it."""
    lines = source.content_lines(b"c#%")
    for _ in range(order):
        if not (line := next(lines, b"")).strip().isdigit():
            cause = f"expected a vertex of the cutwidth's arrangement, not {excerpt(line)}"
            raise source.error(cause, source.line)
    source.note_once("ignored the arrangement that attains the cutwidth")


def _colour(source: Source, draft: Draft, vertices: NDArray[np.int32], words: Labels) -> None:
    """A vertex without an n line has colour 0, as in bliss, so all zeros are no colours at all."""
    own = word_labels(words.texts, words.codes, draft.notes)
    given = make_labels(["0", *own.texts], own.codes + 1)
    codes = np.zeros(len(draft.names), np.int32)
    codes[vertices] = given.codes
    if len(clashes := vertices[codes[vertices] != given.codes]):
        raise source.error(f"vertex {clashes[0] + 1} is given two different colours")
    if codes.any():
        draft.vertex_labels = Labels(codes, given.texts)
    else:
        draft.notes.append(_ALL_ZERO)


def _check_count(source: Source, draft: Draft, declared: int, line: int | None) -> None:
    """Files count an edge once or twice, and list it once or twice."""
    listed = len(draft.tails)
    if listed == declared:
        return
    loops = int(np.count_nonzero(draft.tails == draft.heads))
    doubled = listed > loops and declared in (2 * listed, 2 * listed - loops)
    halved = 2 * declared in (listed, listed + loops)
    found = listed
    if listed > declared and not halved:
        found = assemble(draft).edges
    if found < declared and not doubled:
        cause = f"{declared:,} edges are declared and only {found:,} follow: is the file cut short?"
        raise source.error(cause, line)
    draft.notes.append(_count_note(declared, listed))


def _count_note(declared: int, listed: int) -> str:
    return f"the p line counts {declared:,} edges, and {listed:,} are listed"


def _read_binary(source: Source, options: ReadOptions) -> Draft:
    """After the preamble, row v of the lower triangle is v // 8 + 1 bytes, high bit first."""
    length, _, rest = source.whole(growth=3, raw=True).partition(b"\n")
    preamble, bits = rest[: int(length)], np.frombuffer(rest[int(length) :], np.uint8)
    lines = [line for line in preamble.splitlines() if line.strip()[:1] not in b"c"]
    if len(lines) != 1:
        raise source.error("the preamble of binary DIMACS must hold comments and one p line")
    order, declared = _sizes(source, lines[0], None)
    full, extra = divmod(order, 8)
    if len(bits) != (expected := (4 * full + extra) * (full + 1)):
        raise source.error(
            f"{order:,} vertices take {expected:,} bytes of edges, not {len(bits):,}"
        )

    check_size(source.name, None, order, int(np.bitwise_count(bits).sum()), edge_bytes=64)
    widths = np.arange(order) // 8 + 1
    row_starts = np.cumsum(widths) - widths
    used = np.flatnonzero(bits)
    which, bit = np.nonzero(np.unpackbits(bits[used]).reshape(-1, 8))
    tails = np.searchsorted(row_starts, used[which], side="right") - 1
    heads = 8 * (used[which] - row_starts[tails]) + bit
    if (heads > tails).any():
        raise source.error("binary DIMACS has a bit set above the diagonal: the file is damaged")
    ends = tails.astype(np.int32), heads.astype(np.int32)
    draft = Draft(source.name, Numbered(1, order), *ends, oriented=False)
    _check_count(source, draft, declared, None)
    return draft
