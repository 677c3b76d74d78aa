"""saucy: `n m p`, where each colour but the first begins, and m edges, all numbered from 0."""

import numpy as np

from wlcli.formats.attributes import label_as_offered
from wlcli.formats.claims import Claim, Found
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.number_rows import Ints, Rows, owners, structure_claim
from wlcli.formats.text.sample import Sample
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, check_size

_COMMENTS = b"c#%"


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """saucy takes its numbers in any layout, but only an edge a line is told by content."""

    def parse(rows: Rows, options: ReadOptions) -> Found:
        if not _may_begin(rows):
            raise rows.source.error("the edges are not one to a line")
        return _parse(rows, options)

    return structure_claim(sample, options, _may_begin, parse, _COMMENTS)


def read(source: Source, options: ReadOptions) -> Found:
    """The colours count, by their place in the partition."""
    return _parse(Rows.taken(source, comments=_COMMENTS), options)


def _may_begin(rows: Rows) -> bool:
    rows = rows.filled()
    order, _, colours, *_ = rows.counts(0, range(3, 1 << 31), "'VERTICES EDGES COLOURS'")
    pairs = rows.widths[rows.starts + rows.widths > colours + 2]
    return 0 < colours <= order and bool(
        (pairs == 2).all() and rows.values[3:].max(initial=0) < order
    )


def _parse(rows: Rows, options: ReadOptions) -> Found:
    values = rows.values
    if len(values) < 3 or values[:3].min() < 0:
        rows.counts(0, range(3, 4), "'VERTICES EDGES COLOURS'")
    order, edges, colours = values[:3].tolist()
    if not 0 < colours <= order:
        raise rows.error(f"{order:,} vertices cannot have {colours:,} colours")
    if len(values) != (expected := colours + 2 + 2 * edges):
        raise rows.error(
            f"these sizes need {expected - 3:,} numbers, and {len(values) - 3:,} follow"
        )
    rows.require_range(values[3:], owners(rows.widths)[3:], 0, order)
    starts, ends = values[3 : colours + 2], values[colours + 2 :]
    if (np.diff(starts, prepend=0) <= 0).any():
        raise rows.error("each colour must begin at a later vertex than the one before")
    draft = Draft(rows.source.name, Numbered(0, order), ends[::2].copy(), ends[1::2].copy())
    return _finish(draft, starts, options)


def _finish(draft: Draft, starts: Ints, options: ReadOptions) -> Found:
    check_size(draft.name, None, len(draft.names), len(draft.tails), edge_bytes=0)
    sizes = np.diff(starts, prepend=0, append=len(draft.names))
    texts = [str(colour) for colour in range(len(sizes))]
    colours = {"colour": lambda: Labels(owners(sizes), texts)} if len(starts) else {}
    yield label_as_offered(draft, options, colours, {}, "colour")
