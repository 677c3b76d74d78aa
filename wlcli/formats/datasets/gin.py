"""The one-file data sets of GIN and DGCNN.

The number of graphs, and for each a line `n class`. Each vertex, from 0, then has a line with its
label, its degree, its neighbours and perhaps measurements.
"""

import numpy as np

from wlcli.errors import ReadError
from wlcli.formats.attributes import label_as_offered
from wlcli.formats.claims import HINT, Claim, Found
from wlcli.formats.datasets.union import dataset_piece, first_vertices
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.number_rows import Ints, Rows, owners, sampled_rows, structure_claim
from wlcli.formats.text.sample import Sample
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, check_size
from wlcli.graph.labels import joint_labels


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """A file that begins with two such graphs is one even if the rest is wrong."""
    if found := structure_claim(sample, options, _may_begin, _parse):
        return found
    rows = sampled_rows(sample).filled()
    return (
        Claim(HINT)
        if len(_headings(rows)) > 2 and rows.widths.max() > 3 and _may_begin(rows)
        else None
    )


def read(source: Source, options: ReadOptions) -> Found:
    """The vertex labels count, as a TUDataset's do."""
    return _parse(Rows.taken(source), options)


def _headings(rows: Rows) -> list[int]:
    """The rows that begin graphs, as far as they do."""
    found, row = [], 1
    while row < len(rows) and rows.widths[row] == 2 and rows.values[rows.starts[row]] >= 0:
        found.append(row)
        row += 1 + int(rows.values[rows.starts[row]])
    return found


def _split(rows: Rows, headings: list[int]) -> tuple[Rows, Ints]:
    """The vertices' rows, and their degrees."""
    is_vertex = np.ones(len(rows), bool)
    is_vertex[[0, *headings]] = False
    body = rows.chosen(is_vertex)
    degrees = body.column(1)
    further = body.widths - 2 - degrees.astype(np.int64)
    if (wrong := (degrees < 0) | (further < 0) | (further != further[:1])).any():
        cause = "expected a vertex's label, its degree, and so many neighbours"
        raise body.error(cause, int(wrong.argmax()))
    return body, degrees


def _may_begin(rows: Rows) -> bool:
    rows = rows.filled()
    if not (headings := _headings(rows)):
        return False
    try:
        _split(rows.chosen(slice(headings[-1] + 1 + int(rows.column(0)[headings[-1]]))), headings)
    except ReadError:
        return False
    return True


def _parse(rows: Rows, options: ReadOptions) -> Found:
    rows = rows.filled()
    (count,) = rows.counts(0, range(1, 2), "the number of graphs")
    found = _headings(rows)
    headings = rows.chosen(np.array(found, np.int64))
    orders = headings.column(0)
    starts = first_vertices(orders)
    if (end := 1 + len(found) + int(starts[-1])) < len(rows):
        raise rows.error("expected a graph's line 'VERTICES CLASS'", end)
    if end > len(rows):
        raise rows.error(
            "this graph has fewer lines than vertices: is the file cut short?", found[-1]
        )
    if len(found) != count or not count:
        raise rows.error(f"{count:,} graphs are declared and {len(found):,} follow")
    check_size(rows.source.name, None, int(starts[-1]), None, what="a data set of")
    body, degrees = _split(rows, found)
    tails, heads = owners(degrees), body.lists(2, degrees)
    graphs = owners(orders)[tails]
    body.require_range(heads, tails, 0, orders[graphs])
    heads = heads + starts[graphs].astype(np.int32)
    draft = Draft(rows.source.name, Numbered(0, len(body)), tails, heads, format="gin")
    return _finish(headings, body, draft, options)


def _finish(headings: Rows, body: Rows, draft: Draft, options: ReadOptions) -> Found:
    starts = first_vertices(headings.column(0))
    further = int(body.widths[0] - 2 - body.column(1)[0]) if len(body) else 0

    def measurements() -> Labels:
        ends = body.starts + body.widths
        return joint_labels([body.labels(body.values[ends - i]) for i in range(further, 0, -1)])

    offered = {"attribute": measurements} if further else {}
    offered["label"] = lambda: body.labels(body.column(0))
    label_as_offered(draft, options, offered, {}, "label")
    classes = [headings.text(value) for value in headings.column(1).tolist()]
    piece = dataset_piece(draft, starts, options, classes, lists_both_ways=True, origin=0)
    piece.numbered = piece.size > 1
    yield piece
