"""METIS: a line `n m [fmt [ncon]]`, and then a line for each vertex, numbered from 1.

PACE 2022's directed graphs have fmt 0 and m arcs, each listed once.
"""

from typing import NamedTuple

import numpy as np

from wlcli.formats.attributes import Offered, label_as_offered
from wlcli.formats.claims import TABLE, Claim, Found
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.number_rows import Ints, Rows, owners, structure_claim
from wlcli.formats.text.sample import Sample
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, check_size, is_symmetric
from wlcli.graph.labels import joint_labels

_FLAGS = (0, 1, 10, 11, 100, 101, 110, 111)  # vertex sizes, vertex weights, edge weights


class _Header(NamedTuple):
    line: int
    order: int
    edges: int
    sizes: int  # how many numbers of each kind begin a line
    weights: int
    stride: int  # 2 if a weight follows each neighbour
    may_be_directed: bool


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """A structure, if it checks."""
    found = structure_claim(sample, options, _may_begin, _parse)
    return None if found and found.strength == TABLE and _fits_only_loosely(sample) else found


def read(source: Source, options: ReadOptions) -> Found:
    """The weights and sizes are attributes."""
    return _parse(Rows.taken(source), options)


def _fits_only_loosely(sample: Sample) -> bool:
    """Against a tidy edge list, METIS must have all its lines, and m must count each edge once."""
    order, edges = sample.counts[:2]
    short = sample.is_whole and sample.head.count(b"\n") <= order
    return short or (len(sample.counts) == 2 and edges > order)


def _header(rows: Rows) -> _Header:
    order, edges, *rest = rows.counts(0, range(2, 5), "'VERTICES EDGES [FMT [NCON]]'")
    flags, constraints = [*rest, 0, 0][:2]
    if flags not in _FLAGS or (constraints and not flags // 10 % 10):
        raise rows.error("METIS's FMT is up to three 0s and 1s, and NCON needs vertex weights")
    weights = (constraints or 1) * (flags // 10 % 10)
    line = int(rows.lines[0])
    return _Header(line, order, edges, flags // 100, weights, 1 + flags % 10, rest == [0])


def _arcs(header: _Header, body: Rows) -> tuple[Ints, Ints]:
    """Tails and heads."""
    skipped = header.sizes + header.weights
    if len(body) and skipped:
        body.column(skipped - 1)
    degrees, odd = np.divmod(body.widths - (skipped if len(body) else 0), header.stride)
    if odd.any():
        raise body.error("a neighbour has no weight", int(odd.argmax()))
    tails, heads = owners(degrees), body.lists(skipped, degrees, header.stride)
    body.require_range(heads, tails, 1, header.order + 1)
    heads = heads - 1
    if (loops := tails == heads).any():
        raise body.error("a vertex lists itself, and METIS has no loops", tails[loops.argmax()])
    return tails, heads


def _may_begin(rows: Rows) -> bool:
    header = _header(rows)
    if len(rows.filled()) > header.order + 1:
        return False
    tails, heads = _arcs(header, rows.chosen(slice(1, header.order + 1)))
    seen = heads < len(rows) - 1
    return header.may_be_directed or is_symmetric(tails[seen], heads[seen])


def _parse(rows: Rows, options: ReadOptions) -> Found:
    header = _header(rows)
    order, name = header.order, rows.source.name
    body = rows.chosen(slice(1, order + 1))  # blank lines at the end may be more, or fewer
    if len(extra := rows.chosen(slice(order + 1, None)).filled()):
        raise extra.error(f"{order:,} vertices are declared, and this line is one more")
    if len(body) < order and header.sizes + header.weights:
        raise rows.error(f"{order:,} vertices are declared and only {len(body):,} lines follow")
    tails, heads = _arcs(header, body)
    if len(heads) not in (header.edges, 2 * header.edges):
        raise rows.error(
            f"{header.edges:,} edges are declared, and the lines list {len(heads):,} ends of edges"
        )
    directed = header.may_be_directed and len(heads) == header.edges > 0
    if not directed and not is_symmetric(tails, heads):
        raise rows.error("METIS lists each edge at both its ends, and here some are at only one")
    draft = Draft(name, Numbered(1, order), tails, heads, directed, oriented=directed)
    if not directed and len(heads) == header.edges > 0:
        draft.notes.append("the first line counts each edge twice")
    return _finish(header, body, draft, options)


def _finish(header: _Header, body: Rows, draft: Draft, options: ReadOptions) -> Found:
    """The draft has an arc for each listed neighbour."""
    check_size(draft.name, header.line, header.order, header.edges, edge_bytes=0)
    skipped = header.sizes + header.weights

    def columns(start: int, stop: int) -> Labels:
        return joint_labels([body.labels(body.column(index)) for index in range(start, stop)])

    of_vertices: Offered = {
        **({"size": lambda: columns(0, 1)} if header.sizes else {}),
        **({"weight": lambda: columns(header.sizes, skipped)} if header.weights else {}),
    }
    degrees = (body.widths - skipped) // 2  # where a weight follows each neighbour
    weights: Offered = {"weight": lambda: body.labels(body.lists(skipped + 1, degrees, 2))}
    label_as_offered(draft, options, of_vertices, weights if header.stride == 2 else {})
    if draft.edge_labels and not is_symmetric(draft.tails, draft.heads, draft.edge_labels):
        raise body.source.error("an edge has different weights at its two ends")
    if not draft.directed:
        draft.keep(draft.tails < draft.heads)
    yield draft
