"""Colour hashes and the digests after a round are stored by users, and may never change."""

import itertools
import random
import signal
from collections import Counter

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.graphs import LABELS, cycles, ours, paths, random_pair, shuffled
from tests.refinement.digests import naive_hashes
from tests.refinement.digests.test_digests import pinned_graphs
from wlcli.refinement.tuples._tuples import instruction_sets

LARGEST = {1: 14, 2: 9, 3: 5, 4: 3}


@pytest.mark.parametrize("k", LARGEST)
def test_the_specification_reproduces_them(k):
    for seed in range(40 // k):
        graph = random_pair(seed, LARGEST[k])[0]
        expected = naive_hashes.vertex_hashes(graph, k, 2)
        assert wlcli.vertex_hashes(ours(graph), k, rounds=2) == expected, seed
        for rounds in (seed % 3, 100):
            expected = naive_hashes.digest(graph, k, rounds)
            assert wlcli.digest(ours(graph), k, rounds=rounds) == expected, seed


@pytest.mark.parametrize(("k", "n"), [(2, 35), (3, 10), (5, 3)])
def test_every_instruction_set_gives_the_same(monkeypatch, k, n):
    graph = nx.gnp_random_graph(n, 0.4, seed=n, directed=True)
    expected = naive_hashes.digest(graph, k, 1)
    for vectors in instruction_sets():
        monkeypatch.setenv("WL_VECTORS", vectors)
        assert wlcli.digest(graph, k, rounds=1) == expected, vectors


PINNED = [
    ("empty", "wl1-k1-r0-e87a57b6daacca0304ec55bf0a101afe"),
    ("empty", "wl1-k2-r5-470eb6be6eea46c8a06eb6371db3cc17"),
    ("hexagon", "wl1-k1-r0-3c526b3f2e75e9d7f6be50ef088b3639"),
    ("hexagon", "wl1-k1-r1-cccaef359f40b62d04e78159185c2cd6"),
    ("hexagon", "wl1-k1-r9-cccaef359f40b62d04e78159185c2cd6"),
    ("hexagon", "wl1-k2-r1-593157fba2e4e4015d817704562620f9"),
    ("hexagon", "wl1-k2-r9-de6ddab2f4c5c5444b596e9bfa373351"),
    ("hexagon", "wl1-k3-r2-7f84217424315c682311e8bf8b582340"),
    ("labelled", "wl1-k1-r0-58e4f8a053d45dfaacbc28adffcfe3aa"),
    ("labelled", "wl1-k1-r2-06ab79aa9a36eb5e7fb8bb64d7a5914c"),
    ("labelled", "wl1-k2-r1-aefd2376e6c58b8976aec7c0c2be522a"),
    ("labelled", "wl1-k3-r9-3d1e66821359e40ab1cd2899447ae176"),
    ("labelled", "wl1-k4-r1-51a7e4d7ff6adb2d94adfed3dd649b0f"),
]


@pytest.mark.parametrize(("name", "expected"), PINNED)
def test_pinned_digests(name, expected):
    graph = pinned_graphs()[name]
    k, rounds = (int(part[1:]) for part in expected.split("-")[1:3])
    assert wlcli.digest(ours(graph), k, rounds=rounds) == expected
    assert naive_hashes.digest(graph, k, rounds) == expected


PINNED_HASHES = {
    1: ["ebb5cf3e0be95898c5fd1daad7e113e4", "20cb5817a6a6743928afb3443624d0ae"],
    2: ["741184d32c587174d63d53f5fc193695", "92100a3402f2152b0bc01d13539d456f"],
    3: ["7006532e999a4f981ec40b80758d26f1", "baa17c1e87dd1c3b7bef409c4a855f0d"],
}


@pytest.mark.parametrize("k", PINNED_HASHES)
def test_pinned_hashes(k):
    assert (
        wlcli.vertex_hashes(ours(pinned_graphs()["labelled"]), k, rounds=1)[1] == PINNED_HASHES[k]
    )


def test_every_bit_of_a_mix_hangs_on_every_bit():
    rng = random.Random(0)
    for bit in (0, 1, 63, 64, 126, 127):
        inputs = [rng.getrandbits(rng.choice([12, 128])) for _ in range(400)]
        changes = [naive_hashes.mix(x) ^ naive_hashes.mix(x ^ 1 << bit) for x in inputs]
        assert all(140 < sum(change >> b & 1 for change in changes) < 260 for b in range(128))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_digests_agree_exactly_when_the_joint_refinement_does(k):
    pairs = [random_pair(seed, 14 // k + 1) for seed in range(75 // k)]
    pairs += [(cycles(6), cycles(3, 3)), (paths(6), nx.disjoint_union(paths(3), cycles(3)))]
    pairs += [(cycles(8), cycles(4, 4))]
    if k < 3:
        pairs += [(paths(8, 8), paths(7, 9)), (cycles(14), cycles(7, 7))]
    firsts = set()
    for g, h in pairs:
        firsts.add(first := naive.first_difference(g, h, k))
        for rounds in (*range(6), 10**30):
            both = wlcli.digests(map(ours, (g, h)), k, rounds=rounds)
            assert (both[0] != both[1]) == (first is not None and first <= rounds)
    assert firsts >= {None, 0, 1, *[2] * (k < 3)}


@pytest.mark.parametrize("k", [1, 2, 3])
def test_hashes_are_equal_exactly_when_colours_are(k):
    for seed in range(45 // k):
        graphs = random_pair(seed, LARGEST[k])
        colourings = naive.colourings(graphs, k)
        last = len(colourings) - 1
        hashes = [wlcli.vertex_hashes(ours(graph), k, rounds=last) for graph in graphs]
        matches = {
            ((number, colour[side, (v,) * k]), hashes[side][v][number])
            for number, colour in enumerate(colourings)
            for side in (0, 1)
            for v in graphs[side]
        }
        assert all(len(set(column)) == len(matches) for column in zip(*matches, strict=True)), seed


def test_symmetric_graphs_whose_counts_are_powers_of_two():
    cube, folded = nx.hypercube_graph(6), nx.hypercube_graph(6)
    folded.add_edges_from((v, tuple(1 - bit for bit in v)) for v in cube)
    for graph in (cube, folded, nx.complete_bipartite_graph(32, 32)):
        found = wlcli.features([graph], 2, rounds=4)
        expected = [row.classes for row in wlcli.refine(graph, 2, exact=True).rounds]
        assert list(Counter(found.column_rounds.tolist()).values())[: len(expected)] == expected


@pytest.mark.parametrize("k", [1, 2])
def test_company_order_and_names_do_not_matter(k):
    rng = random.Random(k)
    graphs = [graph for seed in range(40) for graph in random_pair(seed, 8)]
    alone = [wlcli.digest(ours(graph), k, rounds=2) for graph in graphs]
    order = rng.sample(range(len(graphs)), len(graphs))
    together = wlcli.digests([shuffled(rng, graphs[i]) for i in order], k, rounds=2, **LABELS)
    assert together == [alone[i] for i in order]


def test_an_undirected_graph_is_its_arcs_both_ways():
    graph = nx.Graph([(0, 1, {"label": 1}), (1, 2), (2, 2)])
    for k in (1, 2):
        forms = (graph, graph.to_directed())
        assert len({wlcli.digest(form, k, rounds=2, edge_attr="label") for form in forms}) == 1


@pytest.mark.parametrize(("k", "n"), [(1, 30_000), (2, 150), (3, 30)])
def test_threads_do_not_matter(k, n):
    graph = nx.gnm_random_graph(n, 2 * n, seed=1)
    nx.set_edge_attributes(graph, dict.fromkeys(itertools.islice(graph.edges, n), 1), "label")
    graph = ours(graph)
    assert len({wlcli.digest(graph, k, rounds=3, jobs=jobs) for jobs in (1, 2, 7)}) == 1


def test_what_would_not_fit_is_refused_with_advice():
    graph = nx.path_graph(200)
    with pytest.raises(wlcli.MemoryLimitError, match=": k=2 is sure to fit"):
        wlcli.digest(graph, 3, rounds=1, max_memory=10**7)
    with pytest.raises(wlcli.MemoryLimitError, match="is sure to fit"):
        wlcli.digest(graph, 32, rounds=1)
    for rounds in (10**12, 10**40):
        with pytest.raises(wlcli.MemoryLimitError, match=r"--rounds \d+ is sure to fit"):
            wlcli.vertex_hashes(graph, rounds=rounds)
        with pytest.raises(wlcli.MemoryLimitError, match=r"--rounds \d+ is sure to fit"):
            wlcli.features([graph], rounds=rounds)
    assert wlcli.vertex_hashes(nx.Graph(), rounds=10**40) == {}


def test_a_signal_ends_a_long_run():
    graph = ours(nx.path_graph(50_000))  # stable after 25,000 rounds

    def interrupt(*_):
        raise TimeoutError

    before = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        with pytest.raises(TimeoutError):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
            wlcli.digest(graph, rounds=10**9)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
