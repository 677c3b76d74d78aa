"""The compiled form beside its naive twin."""

import random

import networkx as nx
import pytest

import wlcli
from tests.graphs import ours, random_pair, shuffled
from tests.hard_graphs import cfi_graphs, layered_graph, multipede, necklace, tangled_pair
from tests.search.form import naive_form
from tests.search.form.covers import random_cover
from tests.search.test_labelling import BEADS, renumbered
from wlcli.graph import GraphRun
from wlcli.refinement.settings import Settings
from wlcli.search.assembly import new_tree, new_workspace
from wlcli.search.form._labeller import Labeller
from wlcli.search.form._selector import FormSelector
from wlcli.search.form.labels import ranked

FAMILIES = {
    "small": lambda: nx.graph_atlas_g()[::7],
    "random": lambda: [random_pair(seed, 12)[0] for seed in range(100)],
    "layered": lambda: [layered_graph(seed, 30) for seed in range(60)],
    "tangled": lambda: [tangled_pair(seed, 2)[0] for seed in range(30)],
    "covers": lambda: map(random_cover, range(100)),
    "hubs": lambda: [necklace(BEADS[:3], 1)],
    "CFI": lambda: [*cfi_graphs(nx.complete_graph(4)), multipede(20, 30)],
}


def as_texts(graph):
    labels, arcs = renumbered(graph, range(graph.vertices))
    return list(labels), {(u, v): text for u, v, text in arcs}


@pytest.mark.parametrize("family", FAMILIES)
def test_digests_are_the_twins(family):
    for number, graph in enumerate(FAMILIES[family]()):
        graph = ours(shuffled(random.Random(number), graph))
        expected = naive_form.canonical_digest(*as_texts(graph))
        assert wlcli.digest(graph, canonical=True) == expected, number


def test_the_selector_stops_looking_where_the_twin_does(monkeypatch):
    for seed in range(150):
        rng, selector = random.Random(seed), FormSelector()
        for limit in ("starts", "small", "most_cells", "most_listed"):
            setattr(selector, limit, rng.randint(1, 12))
            monkeypatch.setattr(naive_form, limit.upper(), getattr(selector, limit))
        graph = ours(random_cover(seed, 12, (2, 4, 6)))
        labeller = Labeller(new_tree(new_workspace(Settings()), selector), False)
        order = labeller.orders(ranked(GraphRun.of(graph)), 1)
        expected = naive_form.canonical_order(*as_texts(graph))
        assert renumbered(graph, order) == renumbered(graph, expected), seed
