"""A TUDataset folder: one edge list for all its graphs, and files with a line a vertex or edge."""

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import ReadError
from wlcli.formats.consecutive_graphs import GraphPiece
from wlcli.formats.datasets.union import Parts, dataset_piece, lines_of
from wlcli.formats.folders import Folder
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.numbered_edges import read_edges
from wlcli.formats.text.source import Source
from wlcli.graph.labels import number_text
from wlcli.support.wording import counted, excerpt

_INDICATOR = "_graph_indicator.txt"


def read(folder: Folder, options: ReadOptions) -> GraphPiece | None:
    """All the graphs, named `folder:N`, if the folder is such a data set."""
    names = [e.removesuffix(_INDICATOR) for e in folder.entries if e.endswith(_INDICATOR)]
    found = [_parts(folder, name) for name in names]
    if not (found := [each for each in found if each.entries.keys() >= {"A", "graph_indicator"}]):
        return None
    path, (files, *others) = folder.path.rstrip("/") or "/", found
    if others:
        raise ReadError(path, None, "several TUDatasets share this folder: give each its own")

    notes: list[str] = []
    classes = files.graph_labels(notes, "graph_labels", "graph_attributes")
    with files.take("graph_indicator") as source:
        owners = _owners(source, len(classes or ()))
    with files.take("A") as source:
        draft, _ = read_edges(source, len(owners), ReadOptions())
        if len(crossing := np.flatnonzero(owners[draft.tails] != owners[draft.heads])):
            raise source.error(f"edge {crossing[0] + 1} joins vertices of two different graphs")
    if not len(draft.tails):
        notes.append(f"{files.entries['A']} lists no edges, so no graph has any: is it cut short?")

    count = int(owners[-1])
    if classes and len(classes) > count and all(_is_target(line) for line in classes):
        empty = counted(len(classes) - count, "graph")
        notes.append(f"the graph labels show {empty} without vertices at the end")
        count = len(classes)

    draft.name, draft.format = path, "tudataset"
    draft.notes += notes
    by_default = ("label",) * ("node_labels" in files.entries and not options.ignore_labels)
    files.label(draft, "node", options.node_attrs or by_default, owners, _spellings)
    files.label(draft, "edge", options.edge_attrs, owners[draft.tails], _spellings)
    if unread := sorted(each for each in files.unread if not each.lower().startswith("readme")):
        has_more = files.entries.get("edge_labels") in unread
        advice = " (--edge-attr label uses edge labels)" * has_more
        draft.notes.append(f"ignored {', '.join(unread)}{advice}")
    starts = np.searchsorted(owners, np.arange(1, count + 2))
    return dataset_piece(draft, starts, options, classes, lists_both_ways=True, origin=None)


def _parts(folder: Folder, name: str) -> Parts:
    own = [e for e in folder.entries if e.startswith(f"{name}_") and e.endswith(".txt")]
    return Parts(folder, {entry[len(name) + 1 :].removesuffix(".txt"): entry for entry in own})


def _spellings(kind: str, name: str) -> list[str]:
    return [f"{kind}_{name.removeprefix(kind + '_').removesuffix('s')}s"]


def _is_target(line: str) -> bool:
    return all(number_text(word.strip()) for word in line.split(","))


def _owners(source: Source, labelled_graphs: int) -> NDArray[np.int64]:
    """Each vertex's graph."""
    lines = lines_of(source)
    most = max(len(lines), labelled_graphs)
    for number, line in enumerate(lines, 1):
        if not line.strip().isdigit() or len(line) > 18 or not 1 <= int(line) <= most:
            raise source.error(f"{excerpt(line)} is not the number of a graph", number)
    owners = np.array([int(line) for line in lines], np.int64)
    if len(falls := np.flatnonzero(np.diff(owners) < 0)):
        raise source.error("the vertices must be listed graph by graph", int(falls[0]) + 2)
    return owners
