"""Pairs of graphs that are hard for k-WL."""

from typing import TYPE_CHECKING

from wlcli.api.conversion import AnyGraph, as_graphs
from wlcli.errors import WLError
from wlcli.graph.constructions import (
    BASE_NAMES,
    CLASSIC_PAIRS,
    Simple,
    base_from,
    cfi_pair,
    named_base,
)

if TYPE_CHECKING:
    import networkx as nx


def generate(
    name: str, base: "str | AnyGraph | None" = None
) -> "tuple[nx.Graph[int], nx.Graph[int]]":
    """The pair that `wl generate` writes. Only "cfi" takes a base: a graph, or a name like "K4".

    >>> [len(graph) for graph in generate("cfi", "K4")]
    [40, 40]
    """
    if name != "cfi" and name not in CLASSIC_PAIRS:
        raise WLError(f"name must be one of cfi, {', '.join(CLASSIC_PAIRS)}, not {name!r}")
    if (name == "cfi") != (base is not None):
        raise WLError(f"cfi, and only cfi, takes a base: a graph, or {BASE_NAMES}")
    if base is None:
        g, h = CLASSIC_PAIRS[name]()
    elif not isinstance(base, str):
        g, h = cfi_pair(base_from(as_graphs([base], None, None, False)[0]))
    elif known := named_base(base):
        g, h = cfi_pair(known)
    else:
        raise WLError(f"{base!r} is not a name like {BASE_NAMES}: read a file with wlcli.read")
    return _networkx(g), _networkx(h)


def _networkx(simple: Simple) -> "nx.Graph[int]":
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(simple.order)
    graph.add_edges_from(simple.edges)
    return graph
