"""A data set's graphs, read as one and then told apart, and its files of a line an item."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import WLError
from wlcli.formats.attributes import choose_labels
from wlcli.formats.consecutive_graphs import GraphPiece
from wlcli.formats.files import Opening
from wlcli.formats.folders import Folder
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.source import Source
from wlcli.graph import GraphRun, Labels
from wlcli.graph.assembly import Draft, assemble, lopsided_vertices
from wlcli.graph.labels import make_labels, tuple_label, word_label, word_labels


def first_vertices(orders: NDArray[np.int32]) -> NDArray[np.int64]:
    """Where each graph begins in their union, and where the last ends."""
    return np.concatenate([[0], np.cumsum(orders, dtype=np.int64)])


def dataset_piece(
    draft: Draft,
    starts: NDArray[np.int64],
    options: ReadOptions,
    classes: Sequence[str] | None,
    *,
    lists_both_ways: bool,
    origin: int | None,
) -> GraphPiece:
    """The graphs, undirected unless asked. Each numbers its vertices from `origin`, if given.

    In a graph whose every arc has its reverse, the two are one edge. That is judged graph by graph,
    so that no graph depends on its neighbours.
    """
    if classes and len(classes) != len(starts) - 1:
        sizes = f"{len(classes):,} lines for {len(starts) - 1:,} graphs"
        draft.notes.append(f"ignored the graph labels: {sizes}")
        classes = None
    if not options.directed:
        lopsided = np.zeros(len(starts) - 1, bool)
        unmatched = lopsided_vertices(draft.tails, draft.heads, draft.edge_labels)
        lopsided[np.searchsorted(starts, unmatched, side="right") - 1] = True
        draft.keep((draft.tails <= draft.heads) | np.repeat(lopsided, np.diff(starts))[draft.tails])
        draft.oriented = bool(lopsided.any())
        if draft.oriented and lists_both_ways and options.directed is None:
            note = "read as undirected, though not every edge goes both ways (--directed)"
            draft.notes.append(note)
    union = assemble(draft, bool(options.directed), options.multi)
    return GraphPiece(draft.name, 1, True, GraphRun(union, starts), classes, origin)


class Parts:
    """A data set's files, by the part of it that each holds."""

    def __init__(self, folder: Folder, entries: Mapping[str, str]) -> None:
        self.entries = {part: entry for part, entry in entries.items() if not folder.entries[entry]}
        self.unread = set(folder.entries)
        self._folder = folder

    def take(self, part: str) -> Opening:
        """Its file, which then counts as read."""
        self.unread.discard(self.entries[part])
        return self._folder.open(self.entries[part])

    def label(
        self,
        draft: Draft,
        kind: str,
        chosen: Sequence[str],
        graphs: NDArray[Any],
        spellings: Callable[[str, str], list[str]],
    ) -> None:
        """Label each "node" or "edge" from the first part that an attribute's spellings name.

        `graphs` says which graph each is in.
        """

        def column(name: str) -> Labels | None:
            for part in filter(self.entries.__contains__, spellings(kind, name)):
                with self.take(part) as source:
                    return _row_labels(source, kind, graphs, draft.notes)
            return None

        present = [part[5:] for part in self.entries if part[:5] in (f"{kind}_", f"{kind}-")]
        choose_labels(draft, kind, chosen, column, present)

    def graph_labels(self, notes: list[str], *parts: str) -> list[str] | None:
        """The lines of the first of these that can be read. No fault in them stops the read."""
        for part in filter(self.entries.__contains__, parts):
            try:
                with self.take(part) as source:
                    return [line.strip().decode() for line in lines_of(source)]
            except WLError as error:
                notes.append(f"ignored the graph labels ({error})")
        return None


def lines_of(source: Source) -> list[bytes]:
    """All of a file that has a line an item, without last columns that every line leaves empty."""
    text = source.whole(growth=30).rstrip()
    lines = text.split(b"\n")
    if not (text.endswith(b",") or b",\n" in text or b", \n" in text):
        return lines
    width = 1 + max(line.rstrip(b", ").count(b",") for line in lines)
    return [b",".join(line.split(b",")[:width]) for line in lines]


def _row_labels(source: Source, kind: str, graphs: NDArray[Any], notes: list[str]) -> Labels:
    """Each line's value, or the tuple of its values."""
    lines = lines_of(source) if len(graphs) else []
    if len(lines) != len(graphs):
        raise source.error(f"{len(lines):,} lines for {len(graphs):,} {kind}s")
    distinct = make_labels([line.decode() for line in lines])
    if not any("," in line for line in distinct.texts):
        words = make_labels([line.strip() for line in distinct.texts], distinct.codes)
        return word_labels(words.texts, words.codes, notes, graphs)
    rows = [[word_label(word.strip()) for word in line.split(",")] for line in distinct.texts]
    return make_labels(
        [row[0] if len(row) == 1 else tuple_label(row) for row in rows], distinct.codes
    )
