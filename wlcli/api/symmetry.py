"""Canonical forms and automorphism groups."""

from wlcli.answers.canonical import CanonicalForm
from wlcli.answers.symmetry import Symmetry
from wlcli.api.conversion import AnyGraph, as_graphs
from wlcli.formats.from_networkx import Attribute
from wlcli.formats.graph6.writer import kind_for, lines_of
from wlcli.graph import GraphRun
from wlcli.graph.renumbering import places_in
from wlcli.refinement.settings import Settings
from wlcli.search.symmetry import automorphism_group, canonical_orders


def canonical_form(
    g: AnyGraph,
    *,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    max_memory: int | None = None,
) -> CanonicalForm:
    """A form that two graphs share exactly when they are isomorphic.

    >>> import networkx as nx
    >>> canonical_form(nx.cycle_graph(4)) == canonical_form(nx.complete_bipartite_graph(2, 2))
    True
    """
    settings = Settings(max_memory=max_memory).checked()
    graph = as_graphs([g], node_attr, edge_attr, multi)[0]
    run, names = GraphRun.of(graph), list(graph.names)
    order = canonical_orders(run, settings)
    line = lines_of(run, places_in(run, order), kind_for(graph))
    return CanonicalForm(line.decode().removesuffix("\n"), [names[v] for v in order.tolist()])


def automorphisms(
    g: AnyGraph,
    *,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    max_memory: int | None = None,
) -> Symmetry:
    """The graph's automorphism group: its exact order, its orbits and checked generators.

    >>> import networkx as nx
    >>> group = automorphisms(nx.path_graph(3))
    >>> group.order, group.orbits, group.generators
    (2, [[0, 2], [1]], [[[0, 2]]])
    """
    settings = Settings(max_memory=max_memory).checked()
    graph = as_graphs([g], node_attr, edge_attr, multi)[0]
    return Symmetry(graph, automorphism_group(graph, settings))
