"""The raw folder of an Open Graph Benchmark data set: CSV files, usually compressed.

Each graph numbers its vertices from 0, and two files say how many vertices and edges each has.
"""

import numpy as np

from wlcli.errors import ReadError
from wlcli.formats.consecutive_graphs import GraphPiece
from wlcli.formats.datasets.union import Parts, dataset_piece, first_vertices
from wlcli.formats.folders import Folder
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.number_rows import Rows, owners
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph.assembly import Draft, check_size

_NEEDED = {"num-node-list", "num-edge-list", "edge"}


def read(folder: Folder, options: ReadOptions) -> GraphPiece | None:
    """All the graphs, named `folder:N`, if the folder is a raw one or holds one."""
    holds_raw = bool(folder.entries.get("raw"))
    raw = folder.child("raw") if holds_raw else folder
    tables = [entry for entry in raw.entries if entry.endswith((".csv", ".csv.gz"))]
    files = Parts(raw, {entry.rpartition(".csv")[0]: entry for entry in tables})
    if not files.entries.keys() >= _NEEDED:
        return None
    path = folder.path.rstrip("/") or "/"
    orders, sizes = (_numbers(files, f"num-{kind}-list", 1).values for kind in ("node", "edge"))
    if len(orders) != len(sizes) or not len(orders):
        cause = f"vertices are counted for {len(orders):,} graphs, and edges for {len(sizes):,}"
        raise ReadError(path, None, cause)
    starts = first_vertices(orders)
    check_size(path, None, int(starts[-1]), int(sizes.sum()), what="a data set of")
    edges = _numbers(files, "edge", 2)
    if len(edges) != sizes.sum():
        raise edges.source.error(f"{sizes.sum():,} edges are declared and {len(edges):,} follow")
    ends, bases = [], np.repeat(starts[:-1], sizes).astype(np.int32)
    for column in map(edges.column, (0, 1)):
        edges.require_range(column, np.arange(len(edges), dtype=np.int32), 0, orders.repeat(sizes))
        ends.append(column + bases)
    draft = Draft(path, Numbered(0, int(starts[-1])), ends[0], ends[1], format="ogb")

    chosen = options.node_attrs
    if not (chosen or options.ignore_labels) and _has_categories(files):
        chosen = ("feat",)
    files.label(draft, "node", chosen, owners(orders), _spellings)
    files.label(draft, "edge", options.edge_attrs, owners(sizes), _spellings)
    classes = files.graph_labels(draft.notes, "graph-label")
    if unread := files.unread | (folder.entries.keys() - {"raw"} if holds_raw else set()):
        advice = "".join(
            f" (--{kind}-attr feat uses {kind} features)"
            for kind in ("node", "edge")
            if files.entries.get(f"{kind}-feat") in unread
        )
        draft.notes.append(f"ignored {', '.join(sorted(unread))}{advice}")
    return dataset_piece(draft, starts, options, classes, lists_both_ways=False, origin=0)


def _spellings(kind: str, name: str) -> list[str]:
    """As in a TUDataset, 'label' is what tells atoms and bonds apart: here, the features."""
    return [f"{kind}-{name}", f"{kind}_{name}", *[f"{kind}-feat"] * (name == "label")]


def _numbers(files: Parts, part: str, width: int) -> Rows:
    with files.take(part) as source:
        rows = Rows.taken(source, gaps=b" \t,").filled()
    wrong = rows.widths != width
    if not wrong.any():
        wrong = (rows.values.reshape(-1, width) < 0).any(axis=1)
    if wrong.any():
        expected = "a count" if width == 1 else "two vertex numbers"
        rows.counts(int(wrong.argmax()), range(width, width + 1), expected)
    return rows


def _has_categories(files: Parts) -> bool:
    """Measurements are like a TUDataset's attributes, which count only if chosen."""
    if "node-feat" not in files.entries:
        return False
    with files.take("node-feat") as source:
        blocks = iter(source.next_block, b"")
        whole = not any(block.translate(None, b"0123456789-, \n") for block in blocks)
    files.unread.add(files.entries["node-feat"])
    return whole
