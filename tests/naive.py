"""The definitions, written to be read. The fast code is tested against these.

Graphs are networkx graphs, with any labels in the attribute "label".
"""

import itertools
from collections import Counter

import networkx as nx


def arc(graph, u, v):
    """None, or the arc's label in a tuple."""
    return (graph[u][v].get("label"),) if graph.has_edge(u, v) else None


def atomic_type(graph, vertices):
    labels = tuple(graph.nodes[v].get("label") for v in vertices)
    return labels, tuple((u == v, arc(graph, u, v)) for u in vertices for v in vertices)


def entries(graph, side, vertices, colour):
    if len(vertices) == 1:
        (v,) = vertices
        return [
            (arc(graph, v, u), arc(graph, u, v), colour[side, (u,)])
            for u in graph
            if graph.has_edge(v, u) or graph.has_edge(u, v)
        ]
    return [
        tuple(colour[side, (*vertices[:j], u, *vertices[j + 1 :])] for j in range(len(vertices)))
        for u in graph
    ]


def numbered(signatures):
    numbers = {}
    return {key: numbers.setdefault(value, len(numbers)) for key, value in signatures.items()}


def colourings(graphs, k):
    """For each round up to the first that splits nothing, the colour of each (side, tuple)."""
    tuples = [(s, t) for s, graph in enumerate(graphs) for t in itertools.product(graph, repeat=k)]
    rounds = [numbered({(s, t): atomic_type(graphs[s], t) for s, t in tuples})]
    while len(rounds) == 1 or len(set(rounds[-1].values())) > len(set(rounds[-2].values())):
        colour = rounds[-1]
        multisets = {(s, t): Counter(entries(graphs[s], s, t, colour)) for s, t in tuples}
        rounds.append(numbered({x: (colour[x], frozenset(multisets[x].items())) for x in tuples}))
    return rounds


def histogram(colour, side):
    return Counter(c for (s, _), c in colour.items() if s == side)


def first_difference(g, h, k):
    rounds = enumerate(colourings([g, h], k))
    return next((r for r, colour in rounds if histogram(colour, 0) != histogram(colour, 1)), None)


def same_label(first, second):
    return first.get("label") == second.get("label")


def isomorphic(g, h):
    return nx.is_isomorphic(g, h, node_match=same_label, edge_match=same_label)


def is_isomorphism(g, h, mapping):
    return (
        sorted(mapping) == sorted(g)
        and sorted(mapping.values()) == sorted(h)
        and all(
            atomic_type(g, (u, v)) == atomic_type(h, (mapping[u], mapping[v])) for u in g for v in g
        )
    )
