"""Keys must sort graphs exactly as k-WL does, whichever of them the search identifies."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from tests import naive
from tests.graphs import EXAMPLES, cycles, graph6, ours, random_pair, shuffled
from tests.hard_graphs import cfi_graphs, tangled_pair
from tests.refinement.test_orbits import symmetric_pair
from wlcli.answers.class_keys import class_keys
from wlcli.answers.digests import digest_words
from wlcli.graph import GraphRun
from wlcli.kernels.encoding import encode
from wlcli.refinement.settings import Settings
from wlcli.search.pairs import shallow_leaves

HARD = [
    [nx.convert_node_labels_to_integers(nx.read_edgelist(EXAMPLES / f"{x}.txt")) for x in "gh"],
    cfi_graphs(nx.complete_graph(4)),
    cfi_graphs(nx.complete_graph(5)),
    [cycles(6), cycles(3, 3)],
]


def key(graph, k, function=class_keys):
    return tuple(function(GraphRun.of(ours(graph)), Settings(k))[0].tolist())


@pytest.mark.parametrize(("k", "n", "pairs"), [(2, 8, 150), (3, 5, 40)])
def test_keys_are_equal_exactly_when_the_naive_k_wl_does_not_distinguish(k, n, pairs):
    seen = set()
    for seed, make in itertools.product(range(pairs), (random_pair, symmetric_pair)):
        g, h = make(seed, n)
        alike = naive.first_difference(g, h, k) is None
        assert (key(g, k) == key(h, k)) == alike, seed
        seen.add((alike, key(g, k) == key(g, k, digest_words)))
    assert len(seen) == 4


@pytest.mark.parametrize("k", [2, 3, 4])
def test_keys_sort_hard_graphs_as_digests_do(k):
    rng = random.Random(k)
    graphs = [*itertools.chain(*HARD), *(nx.random_regular_graph(3, 10, s) for s in range(20))]
    graphs += [graph for seed in range(40 // k) for graph in tangled_pair(seed, 4 // k)[:2]]
    graphs += [shuffled(rng, graph) for graph in graphs]
    both = {(key(graph, k), key(graph, k, digest_words)) for graph in graphs}
    assert len(both) == len(dict(both)) == len({digest for _, digest in both})


@pytest.mark.parametrize("hash_mask", [0, 1, 7])
def test_colliding_hashes_never_part_isomorphic_graphs(hash_mask):
    for seed in range(150):
        graph = symmetric_pair(seed, 9)[0] if seed % 2 else tangled_pair(seed, 2)[0]
        copies = [GraphRun.of(ours(shuffled(random.Random(i), graph))) for i in range(3)]
        runs = [encode([copy], exact=False)[0] for copy in copies]
        keys = {shallow_leaves(run, np.array([2]), Settings(), hash_mask).tobytes() for run in runs}
        assert len(keys) == 1, seed


def test_the_count_is_that_of_the_digests(wl):
    data = graph6(*nx.graph_atlas_g()[1:300], *HARD[0], *HARD[1], *HARD[0])
    for k, classes in ((2, 301), (3, 303)):
        assert wl("classes", "--k", k, "--count", stdin=data).out == f"{classes}\n"
        assert len(wl("classes", "--k", k, "--json", stdin=data).records) == classes
        assert len(wl("uniq", "--k", k, stdin=data).out.splitlines()) == classes
