"""Matrix Market: an entry in row u and column v is the edge u→v."""

import numpy as np

from wlcli.formats.claims import Found
from wlcli.formats.matrix.cells import Cells
from wlcli.formats.notations import is_matrix_market
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.numbered_edges import read_edges
from wlcli.formats.text.sample import counts_in
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph.assembly import Draft, check_size, fold_if_symmetric
from wlcli.support.wording import counted, excerpt

_FIELDS = ("pattern", "real", "double", "integer", "complex")
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(source: Source, options: ReadOptions) -> Found:
    """Without a banner, the matrix is taken as symmetric unless --directed says otherwise."""
    source.line_limit = LONGEST_LINE
    dense, symmetry = False, None
    if is_matrix_market(source.head()):
        dense, symmetry = _banner(source, options)
    size_line = next(source.content_lines(), b"")
    line, sizes = source.line, counts_in(size_line.split())
    if sizes is None or len(sizes) != (2 if dense else 3):
        expected = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
        raise source.error(f"expected the size line '{expected}', not {excerpt(size_line)}", line)
    order = sizes[0]
    if order != sizes[1]:
        raise source.error(f"a graph's matrix is square, and this is {order} by {sizes[1]}", line)
    check_size(source.name, line, order, None if dense else sizes[2])

    if dense:
        draft = _read_array(source, order, symmetry, options)
    else:
        draft = _read_coordinates(source, order, sizes[2], options)
    if symmetry == "general":
        return [fold_if_symmetric(draft)]
    draft.oriented = symmetry is None
    return [draft]


def _banner(source: Source, options: ReadOptions) -> tuple[bool, str]:
    words = next(source.content_lines(b"")).decode().lower().split()
    if not (
        len(words) == 5
        and words[1] == "matrix"
        and words[2] in ("coordinate", "array")
        and words[3] in _FIELDS
        and words[4] in _SYMMETRIES
    ):
        cause = "expected a banner like '%%MatrixMarket matrix coordinate pattern symmetric'"
        raise source.error(cause, source.line)
    _, _, storage, field, symmetry = words
    if field == "complex" and storage == "array":
        raise source.error("a dense complex matrix cannot be read as a graph", source.line)
    if options.edge_attrs and (field == "complex" or symmetry in _SYMMETRIES[2:]):
        raise source.error(f"{field} {symmetry} values cannot be edge labels", source.line)
    return storage == "array", symmetry


def _read_coordinates(source: Source, order: int, entries: int, options: ReadOptions) -> Draft:
    size_line = source.line
    draft, zeros = read_edges(source, order, options)
    if len(draft.tails) != entries:
        cause = f"{entries:,} entries are declared and {len(draft.tails):,} follow"
        raise source.error(cause, size_line)
    if zeros:
        draft.notes.append(f"took {counted(zeros, 'stored zero')} as edges")
    return draft


def _read_array(source: Source, order: int, symmetry: str | None, options: ReadOptions) -> Draft:
    """Values come column by column: all of it, or the part from or below the diagonal."""
    skipped = 1 if symmetry == "skew-symmetric" else 0
    expected = order**2 if symmetry == "general" else order * (order + 1 - 2 * skipped) // 2
    cells = Cells(source)
    for line in source.content_lines():
        cells.add(line.split())
    if cells.count != expected:
        raise source.error(f"the matrix needs {expected:,} values and has {cells.count:,}")
    places = cells.places()
    first_rows = np.zeros(order, np.int64) if symmetry == "general" else np.arange(order) + skipped
    column_starts = np.cumsum(order - first_rows) - (order - first_rows)
    columns = np.searchsorted(column_starts, places, side="right") - 1
    rows = places - column_starts[columns] + first_rows[columns]
    draft = Draft(source.name, Numbered(1, order), rows.astype(np.int32), columns.astype(np.int32))
    cells.label(draft, slice(None), options)
    return draft
