"""numpy's .npy and .npz, with dense or scipy-sparse matrices or with graph6 strings.

Nothing is ever unpickled.
"""

import ast
import io
import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.formats.claims import Found
from wlcli.formats.matrix.cells import label_by_cells
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Numbered
from wlcli.graph.assembly import Draft, check_size, fold_if_symmetric
from wlcli.graph.labels import value_label
from wlcli.support.wording import counted, excerpt

Array = NDArray[Any]
_MAGIC = b"\x93NUMPY"
_LONGEST_HEADER = 10_000
_HEADER = r"""\{(?:\s*+'\w++'\s*+:\s*+(?:'[^'\\]*+'|True|False|\([\d, ]*+\))\s*+,?)++\s*+\}\s*+"""


def read(source: Source, options: ReadOptions) -> Found:
    """A square array is a graph, and a stack of them is several. So are strings of graph6."""
    return _graphs(source, [_array(source)], options)


def read_npz(
    source: Source,
    members: list[str],
    opened: Callable[[str, str], AbstractContextManager[Source]],
    options: ReadOptions,
) -> Found:
    """One sparse matrix, as scipy or the GNN benchmarks save it, or else dense ones."""

    def array(name: str) -> Array:
        with opened(f"{name}.npy", f"{source.name}/{name}.npy") as member:
            return _array(member)

    names = [member.removesuffix(".npy") for member in members]
    prefix = next((p for p in ("", "adj_", "adj_matrix.") if f"{p}shape" in names), None)
    if prefix is None:
        return _graphs(source, map(array, names), options)
    own = [name for name in names if name.startswith(prefix)]
    draft = _sparse(source, {name.removeprefix(prefix): array(name) for name in own}, options)
    if others := sorted(set(names).difference(own)):
        draft.notes.append(f"ignored the arrays {', '.join(map(excerpt, others[:8]))}")
    return [draft]


def _array(source: Source) -> Array:
    """numpy.load would allocate whatever the header declares, before it finds the data short."""
    data = source.whole(growth=3, raw=True)
    start = 10 if data[6:7] == b"\1" else 12
    end = start + int.from_bytes(data[8:start], "little")
    text = data[start : min(end, _LONGEST_HEADER)].decode("latin-1")
    if not data.startswith(_MAGIC):
        raise source.error("this is not a numpy array")
    if re.search(r"'descr'\s*:\s*(\[|'\|O)", text):
        raise source.error(
            "an array of records or pickled objects cannot be read: "
            "save one of numbers, or of graph6 strings with array.astype(str)"
        )
    try:
        header = ast.literal_eval(text) if re.fullmatch(_HEADER, text) else {}
        plain = re.fullmatch(r"[<>|=]?[biufcSU][1-9]\d{0,5}", header["descr"])
        kind, shape = np.dtype(plain[0] if plain else "?!"), tuple(header["shape"])
        if math.prod(shape) * kind.itemsize != len(data) - end:
            raise source.error("the array's data has not the declared size: is the file cut short?")
        order: Any = "F" if header["fortran_order"] else "C"
        return np.frombuffer(data[end:], kind).reshape(shape, order=order)
    except (ValueError, SyntaxError, KeyError, TypeError, OverflowError):
        raise source.error(
            "the numpy array's header is damaged, or its type is no number"
        ) from None


def _graphs(source: Source, arrays: Iterable[Array], options: ReadOptions) -> Found:
    kinds = itertools.groupby(arrays, lambda array: array.dtype.kind in "SU")
    for place, (are_strings, group) in enumerate(kinds):
        if place:
            raise source.error("some arrays hold strings and some numbers: save them apart")
        if are_strings:
            yield from _graph6(source, group, options)
        else:
            yield from (draft for array in group for draft in _dense(source, array, options))


def _graph6(source: Source, arrays: Iterable[Array], options: ReadOptions) -> Found:
    """Row by row, so that the pairs of an array with two columns stay together, as in BREC."""
    from wlcli.formats.graph6 import reader

    try:
        lines = [line.strip() for array in arrays for line in array.astype("S").ravel().tolist()]
    except UnicodeError:
        raise source.error("the array's strings are not ASCII, and so are not graph6") from None
    for number, line in enumerate(lines, 1):
        if not re.fullmatch(rb"(?:>>\w+6<<)?[:;&]?[?-~]++", line):
            raise source.error(f"string {number:,}, {excerpt(line)}, is not one graph in graph6")
    return reader.read(Source(io.BytesIO(b"\n".join(lines)), source.name), options)


def _dense(source: Source, array: Array, options: ReadOptions) -> Iterator[Draft]:
    _require_numbers(source, array)
    if array.ndim not in (2, 3) or array.shape[-1] != array.shape[-2] or not array.size:
        raise source.error(
            f"a graph's matrix is square, and this array has the shape {array.shape}: "
            "if it lists edges, save it with numpy.savetxt, an edge a line"
        )
    for matrix in array.reshape(-1, *array.shape[-2:]):
        check_size(source.name, None, len(matrix), int(np.count_nonzero(matrix)), edge_bytes=64)
        rows, columns = np.nonzero(matrix)
        yield _draft(source, len(matrix), rows, columns, matrix[rows, columns], options)


def _require_numbers(source: Source, array: Array) -> None:
    if array.dtype.kind not in "biuf":
        what = "complex numbers" if array.dtype.kind == "c" else "strings"
        raise source.error(f"an array of {what} is no adjacency matrix")
    if array.dtype.kind == "f" and np.isnan(array).any():
        raise source.error("the matrix holds NaN, which may be an edge or none: replace it")


def _sparse(source: Source, parts: Mapping[str, Array], options: ReadOptions) -> Draft:
    try:
        height, order = _indexes(parts["shape"]).tolist()
        if height != order:
            raise source.error(f"a graph's matrix is square, and this is {height:,} by {order:,}")
        check_size(source.name, None, order, parts["data"].size, edge_bytes=64)
        _require_numbers(source, parts["data"])
        layout = parts["format"].astype("S").item().decode() if "format" in parts else "csr"
        rows, columns, values = _entries(layout, parts, order)
        if not (rows.shape == columns.shape == values.shape == (len(values),)):
            raise ValueError
        if (
            len(rows)
            and not 0 <= min(rows.min(), columns.min()) <= max(rows.max(), columns.max()) < order
        ):
            raise ValueError
    except (KeyError, ValueError, TypeError, IndexError, ZeroDivisionError):
        raise source.error("these arrays are not a sparse matrix as scipy saves one") from None

    # An entry that is stored several times is their sum.
    keys, places = np.unique(rows * order + columns, return_inverse=True)
    sums = np.zeros(len(keys), values.dtype)
    with np.errstate(all="ignore"):
        np.add.at(sums, places, values)
    rows, columns = np.divmod(keys[sums != 0], max(order, 1))
    draft = _draft(source, order, rows, columns, sums[sums != 0], options)
    if len(rows) < len(keys) and layout not in ("bsr", "dia"):  # which are padded with zeros
        draft.notes.append(f"took {counted(len(keys) - len(rows), 'stored zero')} as no edge")
    return draft


def _indexes(array: Array) -> NDArray[np.int64]:
    if array.dtype.kind not in "iu" or (array.dtype.kind == "i" and array.ndim == 0):
        raise TypeError
    return array.astype(np.int64)


def _entries(layout: str, parts: Mapping[str, Array], order: int) -> tuple[Array, Array, Array]:
    values = parts["data"]
    if layout == "coo":
        rows, columns = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
        return _indexes(rows), _indexes(columns), values
    if layout == "dia":  # values[d, j] stands in column j of the diagonal offsets[d]
        diagonals, columns = np.nonzero(values[:, :order])
        rows = columns - _indexes(parts["offsets"])[diagonals]
        inside = (rows >= 0) & (rows < order)
        return rows[inside], columns[inside], values[diagonals, columns][inside]
    minors, ends = _indexes(parts["indices"]), _indexes(parts["indptr"])
    height, width = values.shape[1:] if layout == "bsr" else (1, 1)
    if layout not in ("csr", "csc", "bsr") or ends.shape != (order // height + 1,):
        raise ValueError
    if ends[0] or ends[-1] > len(minors) or ends.max() != ends[-1] or len(minors) != len(values):
        raise ValueError
    majors = np.repeat(np.arange(len(ends) - 1), np.diff(ends))
    minors, values = minors[: len(majors)], values[: len(majors)]
    if layout == "bsr":
        block, row, column = np.nonzero(values)
        return majors[block] * height + row, minors[block] * width + column, values[values != 0]
    return (majors, minors, values) if layout == "csr" else (minors, majors, values)


def _draft(
    source: Source, order: int, rows: Array, columns: Array, values: Array, options: ReadOptions
) -> Draft:
    draft = Draft(source.name, Numbered(0, order), rows.astype(np.int32), columns.astype(np.int32))
    draft.format = "npy"
    label_by_cells(draft, options, values, value_label)
    return fold_if_symmetric(draft)
