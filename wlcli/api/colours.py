"""The colours and digests of graphs, each by itself."""

from collections.abc import Hashable

from wlcli.answers.colouring import Colouring, colour
from wlcli.answers.digests import digest_prefix, digest_words, hex_digits
from wlcli.api.conversion import AnyGraph, as_graphs
from wlcli.formats.from_networkx import Attribute
from wlcli.graph import GraphRun
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VariantName


def refine(
    g: AnyGraph,
    k: int = 1,
    *,
    variant: VariantName | None = None,
    exact: bool = False,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> Colouring:
    """One graph's stable colouring, and every round before it.

    >>> import networkx as nx
    >>> refine(nx.path_graph(5)).vertex_classes()
    [[0, 4], [1, 3], [2]]
    """
    settings = Settings(k, exact, jobs, max_memory, variant=variant).checked()
    return colour(as_graphs([g], node_attr, edge_attr, multi)[0], settings)


def digest(
    g: AnyGraph,
    k: int = 1,
    *,
    variant: VariantName | None = None,
    rounds: int | None = None,
    canonical: bool = False,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> str:
    """What `wl hash` prints: a text that graphs share when k-WL does not distinguish them.

    With `rounds`, they share it when so many rounds do not, and with `canonical`, exactly when they
    are isomorphic.
    """
    settings = Settings(k, False, jobs, max_memory, rounds, variant=variant).checked()
    prefix = digest_prefix(settings, canonical)
    run = GraphRun.of(as_graphs([g], node_attr, edge_attr, multi)[0])
    if canonical:
        from wlcli.answers.canonical import canonical_digests

        return prefix + hex_digits(canonical_digests(run, settings))[0]
    return prefix + hex_digits(digest_words(run, settings))[0]


def vertex_hashes(
    g: AnyGraph,
    k: int = 1,
    *,
    rounds: int,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> dict[Hashable, list[str]]:
    """The hashes of each vertex's colours in rounds 0 to `rounds`. They hold across graphs.

    >>> import networkx as nx
    >>> hashes = vertex_hashes(nx.path_graph(5), rounds=2)
    >>> [first == second for first, second in zip(hashes[1], hashes[2])]
    [True, True, False]
    """
    from wlcli.refinement.digests.colour_hashes import hashes_by_vertex

    settings = Settings(k, False, jobs, max_memory, rounds).checked()
    if settings.rounds is None:
        raise TypeError("rounds is the last round whose hashes are given, and cannot be None")
    graph = as_graphs([g], node_attr, edge_attr, multi)[0]
    digits, each = hex_digits(hashes_by_vertex(GraphRun.of(graph), settings)), settings.rounds + 1
    return {name: digits[v * each : (v + 1) * each] for v, name in enumerate(graph.names)}
