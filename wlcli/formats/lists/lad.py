"""LAD: the number of vertices, and for each, from 0, how many successors it has and which.

In the labelled forms a line begins with the vertex's label, and a label may follow each successor.
"""

from typing import NamedTuple

import numpy as np

from wlcli.errors import ReadError
from wlcli.formats.attributes import Offered, label_as_offered
from wlcli.formats.claims import HINT, Claim, Found
from wlcli.formats.lists import directed_unless_mutual
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.number_rows import Rows, owners, sampled_rows, structure_claim
from wlcli.formats.text.sample import Sample
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph import arc_keys
from wlcli.graph.assembly import Draft, is_symmetric


class _Form(NamedTuple):
    labels: int  # how many stand before the length
    stride: int  # how many numbers a successor takes


_FORMS = (_Form(0, 1), _Form(1, 1), _Form(1, 2))


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """Long lines that each give their own length are LAD even if the rest is wrong."""
    if found := structure_claim(sample, options, _may_begin, _parse):
        return found
    body = sampled_rows(sample).filled().chosen(slice(1, None))
    begins = len(sample.counts) == 1 and len(body) > 2 and body.widths.max() > 2
    begins = begins and options.header is None and not _misfits(body, _FORMS[0])
    return Claim(HINT) if begins else None


def read(source: Source, options: ReadOptions) -> Found:
    """The vertex labels count, as a data set's do."""
    return _parse(Rows.taken(source), options)


def _misfits(body: Rows, form: _Form) -> list[int]:
    lengths = body.values[body.starts + np.minimum(form.labels, body.widths - 1)].astype(np.int64)
    wrong = (lengths < 0) | (body.widths != form.labels + 1 + form.stride * lengths)
    return list(np.flatnonzero(wrong)[:1].tolist())


def _forms(body: Rows) -> list[_Form]:
    return [form for form in _FORMS if not _misfits(body, form)]


def _may_begin(rows: Rows) -> bool:
    return bool(_forms(rows.filled().chosen(slice(1, None))))


def _parse(rows: Rows, options: ReadOptions) -> Found:
    """It reads the lines in each form that they fit."""
    rows = rows.filled()
    (order,) = rows.counts(0, range(1, 2), "the number of vertices")
    body = rows.chosen(slice(1, None))
    if not (forms := _forms(body)):
        row = max(_misfits(body, form)[0] for form in _FORMS)
        raise body.error("in LAD, a line gives the number of successors that it lists", row)
    if len(body) != order or not order:
        raise rows.error(f"LAD declares {order:,} vertices here, and {len(body):,} lines follow")
    readings = []
    for form in forms:
        degrees = body.column(form.labels)
        tails, heads = owners(degrees), body.lists(form.labels + 1, degrees, form.stride)
        try:
            body.require_range(heads, tails, 0, order)
            readings.append((form, Draft(rows.source.name, Numbered(0, order), tails, heads)))
        except ReadError:
            if not readings and form is forms[-1]:
                raise
    return _finish(body, readings, options)


def _choose(readings: list[tuple[_Form, Draft]], options: ReadOptions) -> tuple[_Form, Draft]:
    """Lines can be plain and labelled at once. Then they are plain, unless that repeats an arc."""
    if readings[0][0].labels or len(readings) == 1:
        return readings[0]
    (_, plain), (_, labelled) = readings[:2]
    if options.node_attrs and not options.node_labels:
        return readings[1]
    if _repeats_an_arc(plain) and not _repeats_an_arc(labelled):
        labelled.notes.append("read as labelled LAD, since as plain LAD it would repeat successors")
        return readings[1]
    if is_symmetric(labelled.tails, labelled.heads) >= is_symmetric(plain.tails, plain.heads):
        plain.notes.append("read as plain LAD, though it may be labelled (--node-attr label)")
    return readings[0]


def _repeats_an_arc(draft: Draft) -> bool:
    return len(np.unique(arc_keys(draft.tails, draft.heads))) < len(draft.tails)


def _finish(body: Rows, readings: list[tuple[_Form, Draft]], options: ReadOptions) -> Found:
    form, draft = _choose(readings, options)
    of_vertices: Offered = {"label": lambda: body.labels(body.column(0))}
    of_edges: Offered = {"label": lambda: body.labels(body.lists(3, body.column(1), 2))}
    offered = of_vertices if form.labels else {}, of_edges if form.stride == 2 else {}
    yield directed_unless_mutual(label_as_offered(draft, options, *offered, "label"), options)
