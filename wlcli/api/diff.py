"""Where two graphs differ."""

from wlcli.api.conversion import AnyGraph, as_graphs
from wlcli.difference.result import Difference, find_difference
from wlcli.formats.from_networkx import Attribute
from wlcli.formats.named import with_names
from wlcli.refinement.settings import Settings


def diff(
    g: AnyGraph,
    h: AnyGraph,
    *,
    names: bool = False,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> Difference:
    """The checked edits that turn g into h, which need not be the fewest.

    Vertices are matched by structure and labels. `names` makes each one's name part of its label.

    >>> import networkx as nx
    >>> difference = diff(nx.cycle_graph(5), nx.path_graph("abcde"))
    >>> difference.edits, difference.at_least, len(difference.edges_only_in_g)
    (1, 1, 1)
    """
    settings = Settings(jobs=jobs, max_memory=max_memory).checked()
    graphs = as_graphs([g, h], node_attr, edge_attr, multi)
    first, second = map(with_names, graphs) if names else graphs
    return find_difference(first, second, settings)
