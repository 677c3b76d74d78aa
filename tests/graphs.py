"""Seeded random graphs, chosen so that k-WL has work to do."""

import random
from pathlib import Path

import networkx as nx

from wlcli.formats.from_networkx import networkx_draft
from wlcli.graph.assembly import assemble
from wlcli.refinement.dense import DenseRefinement

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
LABELS = {"node_attr": "label", "edge_attr": "label"}


def ours(graph):
    """The graph in our type, with any labels."""
    return assemble(networkx_draft(graph, "graph", "label", "label"))


def random_graph(rng, n, directed=False, labelled=False, loops=False):
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(range(n))
    shape = rng.choice(["random", "cycles", "path"])
    if shape == "random":
        density = rng.choice([0.15, 0.5, 0.85])
        pairs = [(u, v) for u in range(n) for v in range(n if directed else u) if u != v]
        graph.add_edges_from(pair for pair in pairs if rng.random() < density)
    elif shape == "path":
        nx.add_path(graph, range(n))
    else:
        for _ in range(rng.choice([1, 1, 2])):
            graph.add_edges_from((u, v) for u, v in enumerate(rng.sample(range(n), n)) if u != v)
    if loops:
        graph.add_edges_from((v, v) for v in range(n) if rng.random() < 0.25)
    if labelled:
        for items in (graph.nodes, graph.edges):
            choices = rng.choice([[None], [1, 1, 1, 2], [None, "a", 1]])
            for item in items:
                items[item]["label"] = rng.choice(choices)
    return graph


def shuffled(rng, graph):
    """An isomorphic copy with other names and another vertex order."""
    names = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    copy = type(graph)()
    copy.add_nodes_from(sorted((names[v], data) for v, data in graph.nodes(data=True)))
    copy.add_edges_from((names[u], names[v], data) for u, v, data in graph.edges(data=True))
    return copy


def switched(rng, graph):
    """A copy in which two edges trade ends, which keeps every degree."""
    copy = graph.copy()
    for _ in range(20 if copy.number_of_edges() > 1 else 0):
        (a, b, first), (c, d, second) = rng.sample(list(copy.edges(data=True)), 2)
        if len({a, b, c, d}) == 4 and not copy.has_edge(a, d) and not copy.has_edge(c, b):
            copy.remove_edges_from([(a, b), (c, d)])
            copy.add_edges_from([(a, d, first), (c, b, second)])
            break
    return copy


def random_pair(seed, largest):
    """Two graphs of one kind: isomorphic, nearly so, or unrelated."""
    rng = random.Random(seed)
    kind = {name: rng.random() < 0.4 for name in ("directed", "labelled", "loops")}
    n = rng.randint(0, largest) if seed % 4 == 0 else rng.randint(largest - 2, largest)
    g = random_graph(rng, n, **kind)
    relation = rng.random()
    if relation < 0.25:
        return g, shuffled(rng, g)
    if relation < 0.75:
        return g, shuffled(rng, switched(rng, g))
    return g, random_graph(rng, n if relation < 0.9 else rng.randint(0, largest), **kind)


def cycles(*lengths):
    return nx.disjoint_union_all([nx.cycle_graph(length) for length in lengths])


def paths(*lengths):
    return nx.disjoint_union_all(map(nx.path_graph, lengths))


def graph6(*graphs):
    return b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs)


def from_simple(simple):
    graph = nx.empty_graph(simple.order)
    graph.add_edges_from(simple.edges)
    return graph


def edge_set(graph):
    """The edges of one of our graphs, by name: (u, v) if directed, and sorted if not."""
    arcs = zip(graph.tails().tolist(), graph.targets.tolist(), strict=True)
    named = [(graph.names[u], graph.names[v]) for u, v in arcs]
    return {pair if graph.directed else tuple(sorted(pair)) for pair in named}


def begin_pair(g, h, settings, cross_tuples=False):
    return DenseRefinement(g, h, settings=settings, cross_tuples=cross_tuples)
