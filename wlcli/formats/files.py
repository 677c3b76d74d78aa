"""From one file to its graphs, whatever their notation."""

import contextlib
import itertools
import sys
from collections.abc import Iterator
from dataclasses import replace

from wlcli.errors import ReadError, WLError
from wlcli.formats.claims import Found
from wlcli.formats.consecutive_graphs import GraphPiece, Piece
from wlcli.formats.notations import ZIP
from wlcli.formats.options import ReadOptions
from wlcli.formats.own_outputs import refuse_own_output
from wlcli.formats.recognition import recognise
from wlcli.formats.text.source import Source
from wlcli.graph import Graph
from wlcli.graph.assembly import Draft, assemble
from wlcli.graph.labels import with_strings
from wlcli.support.machine import exhaustion
from wlcli.support.output_guard import admit_input

STANDARD_INPUT = "-"
Pieces = Iterator[Piece | WLError]
Opening = contextlib.AbstractContextManager[Source]


class EmptyPipeError(ReadError):
    """No trouble for a collection, since a filter upstream may rightly pass nothing on."""


@contextlib.contextmanager
def opened(path: str) -> Iterator[Source]:
    """A file or standard input. The system's errors become ours."""
    admit_input(0 if path == STANDARD_INPUT else path)
    try:
        if path != STANDARD_INPUT:
            with open(path, "rb", buffering=0) as file:
                yield Source(file, path)
        elif sys.stdin is None:
            raise ReadError(path, None, "standard input is closed")
        else:
            # Unbuffered, because a buffer's lock cannot be taken back from a thread at exit.
            yield Source(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer), path)
    except OSError as error:
        raise ReadError(path, None, system_cause(error)) from None
    except MemoryError as error:
        raise ReadError(path, None, f"while reading it, {exhaustion(error)}") from None


def system_cause(error: OSError) -> str:
    """The system's own words, to stand after a file's name."""
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]


def until_error(items: Pieces) -> Pieces:
    """The items, and then any error that ended them."""
    try:
        yield from items
    except WLError as error:
        yield error


def read_opened(opening: Opening, options: ReadOptions, in_folder: bool = False) -> Pieces:
    """A file's graphs in order. An error among them stands for one graph."""
    with opening as source:
        if source.is_pipe and not source.start:
            raise EmptyPipeError(source.name, None, "the pipe holds no graph: it is empty")
        if in_folder or not options.format:
            refuse_own_output(source)
        notation, found = recognise(source, options)
        for item in _pieces(found, source, notation.name, options):
            if isinstance(item, WLError) or (notation is ZIP and item.source != source.name):
                yield item
            elif options.node_labels is not None:
                yield _labelled(item, source, options.node_labels, options)
            elif isinstance(item, GraphPiece) and source.notes:
                union = _noted(item.graphs.union, source)
                yield replace(item, graphs=item.graphs._replace(union=union))
            else:
                yield item


def _pieces(found: Found, source: Source, format: str, options: ReadOptions) -> Pieces:
    """Graphs are named `file:N` if there are several, so the first waits to see."""

    def piece(draft: Draft, position: int, numbered: bool) -> GraphPiece:
        draft.format = draft.format or format
        if options.node_attrs and draft.vertex_labels is None:
            draft.lacks += options.lacks(draft.name, "node")
        if options.edge_attrs and draft.edge_labels is None:
            draft.lacks += options.lacks(draft.name, "edge")
        # The source could not normalise what escapes stood for.
        draft.vertex_labels = with_strings(draft.vertex_labels, source.normalised)
        draft.edge_labels = with_strings(draft.edge_labels, source.normalised)
        graph = assemble(draft, options.directed, options.multi)
        return GraphPiece.of(graph, position, numbered, draft.graph_label)

    items = iter(found)
    ahead = list(itertools.islice(items, 1))
    if ahead and isinstance(ahead[0], Draft):
        try:
            ahead += itertools.islice(items, 1)
        except WLError:
            yield piece(ahead[0], 1, True)
            raise
    numbered = len(ahead) > 1
    for position, item in enumerate(itertools.chain(ahead, items), 1):
        yield piece(item, position, numbered or position > 1) if isinstance(item, Draft) else item


def _noted(graph: Graph, source: Source) -> Graph:
    """The graph with what its source has to say."""
    return replace(graph, notes=(*(f"{source.name}: {n}" for n in source.notes), *graph.notes))


def _labelled(piece: Piece, source: Source, path: str, options: ReadOptions) -> Piece:
    from wlcli.formats.node_labels import with_node_labels

    if piece.size > 1 or piece.first > 1:
        raise source.error("--node-labels is for a file of one graph, and this has several")
    with opened(path) as labels:
        graph = with_node_labels(_noted(piece.graph(0), source), labels, options)
    return GraphPiece.of(replace(graph, name=piece.source))
