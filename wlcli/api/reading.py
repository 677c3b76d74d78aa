"""Graphs from files."""

import os
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from wlcli.errors import WLError
from wlcli.formats.attribute_watch import AttributeWatch
from wlcli.formats.inputs import read_graphs, read_input
from wlcli.formats.options import ReadOptions, split_columns
from wlcli.graph import Graph

Path: TypeAlias = str | os.PathLike[str]
Column: TypeAlias = str | int


def read(
    path: Path,
    *,
    format: str | None = None,
    directed: bool | None = None,
    multi: bool = False,
    names: bool = False,
    ignore_labels: bool = False,
    node_attr: str | list[str] | None = None,
    edge_attr: Column | list[Column] | list[str] | None = None,
    node_labels: Path | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    columns: str | Sequence[Column] | None = None,
) -> Graph:
    """The one graph in a file, or the Nth with "path:N". The keywords are the reading options.

    A list of attributes makes one label of them all, whatever their order. `columns` are the two
    of a table that hold the ends, by name or by number from 1.
    Whatever was ignored or collapsed is in the graph's `notes`. Raises `ReadError`.
    """
    options = _options(**locals())
    (graph,) = read_graphs(os.fspath(path), options, 1)
    AttributeWatch.of(options).meet(graph).verdict()
    return graph


def read_all(
    path: Path,
    *,
    format: str | None = None,
    directed: bool | None = None,
    multi: bool = False,
    names: bool = False,
    ignore_labels: bool = False,
    node_attr: str | list[str] | None = None,
    edge_attr: Column | list[Column] | list[str] | None = None,
    node_labels: Path | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    columns: str | Sequence[Column] | None = None,
) -> Iterator[Graph]:
    """Every graph in a file, a folder or a data set, in order, read as it is asked for.

    The keywords are those of `read`. Raises `ReadError` on reaching a graph that cannot be read.
    """
    return _each_graph(os.fspath(path), _options(**locals()))


def _options(path: Path, **keywords: Any) -> ReadOptions:
    for name in ("node_attr", "edge_attr"):
        chosen = keywords.pop(name)
        listed = chosen if isinstance(chosen, list) else [chosen] * (chosen is not None)
        keywords[f"{name}s"] = tuple(map(str, listed))
    if keywords["node_labels"] is not None:
        keywords["node_labels"] = os.fspath(keywords["node_labels"])
    keywords["columns"] = _columns(keywords["columns"])
    return ReadOptions(**keywords).checked()


def _columns(given: str | Sequence[Column] | None) -> tuple[str, ...]:
    if isinstance(given, Sequence) and not isinstance(given, str):
        return tuple(map(str, given)) or ("",)
    return () if given is None else split_columns(str(given))


def _each_graph(argument: str, options: ReadOptions) -> Iterator[Graph]:
    watch = AttributeWatch.of(options)
    for item in watch.vetted(read_input(argument, options)):
        if isinstance(item, WLError):
            raise item
        yield from map(item.graph, range(item.size))
    if errors := watch.last_errors():
        raise errors[0]
