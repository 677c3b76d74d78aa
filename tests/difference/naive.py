"""Edits by their definition, on networkx graphs whose labels are in the attribute "label"."""

import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np

from wlcli.api.conversion import as_graphs


def small_pair(seed, largest=7):
    """Two graphs of a random kind: one is the other after a few edits, or they are unrelated."""
    rng = random.Random(seed)
    kind = rng.choice([nx.Graph, nx.Graph, nx.DiGraph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
    of_vertices, of_edges = (rng.choice([[None], [None], [None, "a", 1]]) for _ in range(2))
    loops = rng.random() < 0.4

    def add_edge(graph):
        u, v = rng.choices(list(graph), k=2) if graph else (None, None)
        if graph and (loops or u != v):
            graph.add_edge(u, v, label=rng.choice(of_edges))

    def fresh(n):
        graph = kind()
        graph.add_nodes_from((v, {"label": rng.choice(of_vertices)}) for v in range(n))
        for _ in range(rng.randint(0, n * n // 2)):
            add_edge(graph)
        return graph

    g = fresh(max(rng.randint(0, largest) for _ in range(3)))
    if rng.random() < 0.4:
        return g, fresh(rng.choice([len(g), rng.randint(0, largest)]))
    h = g.copy()
    h.remove_edges_from(rng.sample(list(h.edges), min(rng.randint(0, 2), len(h.edges))))
    h.remove_nodes_from(list(h)[: rng.random() < 0.2])
    for _ in range(rng.randint(0, 2)):
        add_edge(h)
    renamed = kind()
    renamed.add_nodes_from((f"v{v}", h.nodes[v]) for v in rng.sample(list(h), len(h)))
    renamed.add_edges_from((f"v{u}", f"v{v}", data) for u, v, data in h.edges(data=True))
    return (g, renamed) if rng.random() < 0.5 else (renamed, g)


def converted(g, h):
    """As `wlcli` holds them."""
    return as_graphs([g, h], "label", "label", g.is_multigraph(), strict=False)


def distance(g, h):
    """The fewest edits, by trying every bijection once absent vertices have evened the orders.

    Removing one vertex and adding another never takes fewer edits than matching the two.
    """
    n = max(len(g), len(h))
    (own_labels, own), (other_labels, other) = _cells(g, n), _cells(h, n)
    images = np.array(list(itertools.permutations(range(n))), int)
    costs = np.zeros(len(images), int)
    for u in range(n):
        costs += np.array([own_labels[u] != label for label in other_labels])[images[:, u]]
        for v in range(0 if g.is_directed() else u, n):
            table = [[_apart(own[u][v], labels) for labels in row] for row in other]
            costs += np.array(table)[images[:, u], images[:, v]]
    return int(costs.min())


def _cells(graph, n):
    """Each vertex's label, and the labels of the edges between each two."""
    number = {v: i for i, v in enumerate(graph)}
    cells = [[Counter() for _ in range(n)] for _ in range(n)]
    for u, v, label in (graph if graph.is_directed() else graph.to_directed()).edges(data="label"):
        cells[number[u]][number[v]][label] += 1
    return [label for _, label in graph.nodes(data="label")] + ["absent"] * (n - len(graph)), cells


def _apart(own, other):
    return max((own - other).total(), (other - own).total())


def assert_turns_g_into_h(g, h, difference):
    """Make the edits of a `Difference`, from what it tells its user."""
    ends = tuple if g.is_directed() else frozenset
    mapping = difference.mapping

    def counted(edges):
        return Counter((ends(edge[:2]), edge[2] if edge[2:] else None) for edge in edges)

    labels, edges = dict(g.nodes(data="label")), counted(g.edges(data="label"))
    removed = counted(difference.edges_only_in_g)
    assert removed <= edges
    edges -= removed
    for change in difference.changed_labels:
        own, before, after = change["in_g"], change["label_in_g"], change["label_in_h"]
        assert ends(mapping[v] for v in own) == ends(change["in_h"]) and before != after
        if len(own) == 1:
            assert labels[own[0]] == before
            labels[own[0]] = after
        else:
            assert edges[ends(own), before]
            edges += Counter({(ends(own), before): -1, (ends(own), after): 1})
    for v in difference.vertices_only_in_g:
        del labels[v]

    assert labels == {v: h.nodes[w].get("label") for v, w in mapping.items()}
    assert Counter([*mapping.values(), *difference.vertices_only_in_h]) == Counter(list(h))
    mapped = Counter((ends(map(mapping.get, pair)), label) for pair, label in edges.elements())
    assert mapped + counted(difference.edges_only_in_h) == counted(h.edges(data="label"))
    lists = (
        *(difference.edges_only_in_g, difference.edges_only_in_h, difference.changed_labels),
        *(difference.vertices_only_in_g, difference.vertices_only_in_h),
    )
    assert difference.edits == sum(map(len, lists))
