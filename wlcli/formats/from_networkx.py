"""networkx graphs, as a program hands them over."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from wlcli.formats.attributes import label_items
from wlcli.graph.assembly import Draft

if TYPE_CHECKING:
    import networkx as nx

# Which attribute gives the labels. Those of a list make one label, and a tuple is one key.
Attribute = Hashable | list[Any] | None
KEY = "key"  # chooses a multigraph's keys, unless its edges have such an attribute


def networkx_draft(
    graph: "nx.Graph[Any]", name: str, node_attr: Attribute, edge_attr: Attribute
) -> Draft:
    """The graph with the chosen attributes as labels. An item that lacks one has no label."""
    names = list(graph)
    index = {node: v for v, node in enumerate(names)}
    edges = list(graph.edges(data=True))
    tails = np.array([index[edge[0]] for edge in edges], np.int32)
    heads = np.array([index[edge[1]] for edge in edges], np.int32)
    draft = Draft(name, names, tails, heads, graph.is_directed(), graph.is_directed())

    defaults = graph.graph  # has GraphML's
    if chosen := chosen_attributes(node_attr):
        label_items(
            draft, "node", chosen, [*graph.nodes.values()], defaults.get("node_default", {})
        )
    if chosen := chosen_attributes(edge_attr):
        items = [edge[2] for edge in edges]
        if graph.is_multigraph() and KEY in chosen and not any(KEY in item for item in items):
            items = [{KEY: key, **item} for key, item in zip(edge_keys(graph), items, strict=True)]
        label_items(draft, "edge", chosen, items, defaults.get("edge_default", {}))
    return draft


def edge_keys(graph: Any) -> list[Hashable]:
    """A multigraph's keys, in the order of its edges. Another graph has none."""
    return [key for _, _, key in graph.edges(keys=True)] if graph.is_multigraph() else []


def chosen_attributes(attribute: Attribute) -> list[Hashable]:
    """In the order in which they make a label, which is the same as for a file."""
    if isinstance(attribute, list):
        return sorted(set(attribute), key=lambda key: (str(key), repr(key)))
    return [] if attribute is None else [attribute]
