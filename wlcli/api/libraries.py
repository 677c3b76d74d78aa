"""Other libraries' graphs. Each is known by its methods, so no library is imported for it."""

import functools
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import ReadError, WLError
from wlcli.formats.attributes import choose_labels
from wlcli.formats.from_networkx import Attribute, chosen_attributes, networkx_draft
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, check_size, fold_if_symmetric
from wlcli.graph.labels import make_labels, value_label


class Library(NamedTuple):
    marks: tuple[str, ...]  # members that its graphs have
    draft: Callable[[Any, str, Attribute, Attribute], Draft]
    says_direction: bool  # otherwise symmetric arcs mean an undirected graph


def library_of(graph: object) -> Library:
    """Whose graph this is."""
    for library in _LIBRARIES:
        if all(hasattr(graph, mark) for mark in library.marks):
            return library
    kind = f"{type(graph).__module__}.{type(graph).__name__}".removeprefix("builtins.")
    raise TypeError(
        "expected a networkx graph or one from wlcli.read, or else an igraph graph, a numpy or "
        f"scipy adjacency matrix or a PyTorch Geometric Data, not a {kind}"
    )


def _igraph_draft(graph: Any, name: str, node_attr: Attribute, edge_attr: Attribute) -> Draft:
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    draft = _draft(name, graph.vcount(), ends[:, 0], ends[:, 1])
    draft.directed = draft.oriented = graph.is_directed()
    for kind, chosen, items in (("node", node_attr, graph.vs), ("edge", edge_attr, graph.es)):
        columns = {
            key: items[key] for key in chosen_attributes(chosen) if key in items.attributes()
        }
        _label(draft, kind, chosen, columns.get, items.attributes())
    return draft


def _matrix_draft(matrix: Any, name: str, node_attr: Attribute, edge_attr: Attribute) -> Draft:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        cause = f"an adjacency matrix is square, and this has the shape {matrix.shape}"
        raise ReadError(name, None, cause)
    if matrix.dtype.kind not in "biuf":
        raise ReadError(name, None, f"an adjacency matrix holds real numbers, not {matrix.dtype}")
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        tails, heads, weights = entries.row, entries.col, entries.data
    else:
        dense = np.asarray(matrix.filled(0) if hasattr(matrix, "mask") else matrix)
        tails, heads = np.nonzero(dense)
        weights = dense[tails, heads]
    if np.isnan(weights).any():
        raise ReadError(name, None, "NaN says neither that there is an edge nor that there is none")
    draft = _draft(name, matrix.shape[0], tails, heads)
    _label(draft, "node", node_attr, {}.get, ())
    _label(draft, "edge", edge_attr, {"weight": weights}.get, ["weight"])
    return fold_if_symmetric(draft)


def _geometric_draft(data: Any, name: str, node_attr: Attribute, edge_attr: Attribute) -> Draft:
    if data.edge_index is None or data.num_nodes is None:
        raise ReadError(name, None, "a Data needs both edge_index and num_nodes")
    ends, order = _as_array(data.edge_index), operator.index(data.num_nodes)
    if ends.ndim != 2 or len(ends) != 2 or (ends.size and ends.dtype.kind not in "iu"):
        cause = f"edge_index must be two rows of integers, not {ends.dtype} of shape {ends.shape}"
        raise ReadError(name, None, cause)
    if order < 0 or (ends.size and not 0 <= ends.min() <= ends.max() < order):
        raise ReadError(name, None, f"edge_index names a vertex that is not among the {order:,}")

    def values(key: Hashable) -> Sequence[Any] | NDArray[Any] | None:
        found = getattr(data, key, None) if isinstance(key, str) else None
        return found if found is None or isinstance(found, list | tuple) else _as_array(found)

    draft = _draft(name, order, ends[0], ends[1])
    keys = getattr(data, "keys", ())
    present = keys() if callable(keys) else keys  # a property before 2.4
    _label(draft, "node", node_attr, values, present)
    _label(draft, "edge", edge_attr, values, present)
    return fold_if_symmetric(draft)


def _as_array(tensor: Any) -> NDArray[Any]:
    if not hasattr(tensor, "detach"):
        return np.asarray(tensor)
    tensor = tensor.detach().cpu().to_dense()
    array: NDArray[Any] = (tensor.float() if "bfloat" in str(tensor.dtype) else tensor).numpy()
    return array


def _draft(name: str, order: int, tails: NDArray[Any], heads: NDArray[Any]) -> Draft:
    check_size(name, None, order, len(tails))
    return Draft(name, range(order), tails.astype(np.int32), heads.astype(np.int32))


def _label(
    draft: Draft, kind: str, chosen: Attribute, values: Callable[[Any], Any], present: Iterable[str]
) -> None:
    """`values` gives an attribute's value for each item, or None if the graph lacks it."""
    count = len(draft.names if kind == "node" else draft.tails)

    def column(key: Hashable) -> Labels | None:
        found = values(key)
        return None if found is None else make_labels(_texts(found, count, kind))

    choose_labels(draft, kind, chosen_attributes(chosen), column, present)


def _texts(values: Sequence[Any] | NDArray[Any], count: int, kind: str) -> list[str]:
    if isinstance(values, np.ndarray) and values.shape[1:] == (1,):
        values = values[:, 0]  # as in a data set's files, one column is a number and no tuple
    if getattr(values, "ndim", 1) == 0 or len(values) != count:
        raise WLError(f"it needs one value or row for each of the {count:,} {kind}s")
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf" and values.size:
        data, size = values.tobytes(), values[:1].nbytes
        text = _row_text if size <= _LONGEST_CACHED else _row_text.__wrapped__
        dtype, shape = values.dtype.str, values.shape[1:]
        return [text(data[at : at + size], dtype, shape) for at in range(0, len(data), size)]
    return [value_label(value) for value in values]


_LONGEST_CACHED = 1024  # bytes of a row


@functools.lru_cache(maxsize=4096)
def _row_text(data: bytes, dtype: str, shape: tuple[int, ...]) -> str:
    """A data set's few one-hot rows come again and again, and spelling one out is slow."""
    return value_label(np.frombuffer(data, dtype).reshape(shape))


NETWORKX = Library(("is_directed", "nodes"), networkx_draft, True)
_LIBRARIES = (
    Library(("edge_index", "num_nodes"), _geometric_draft, False),
    NETWORKX,
    Library(("get_edgelist", "vcount"), _igraph_draft, True),
    Library(("tocoo", "shape"), _matrix_draft, False),
    Library(("__array_interface__", "shape"), _matrix_draft, False),
)
