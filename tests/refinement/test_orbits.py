"""Rounds over the rows that stand for orbits, against the definition and against all tuples."""

import random

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests import naive
from tests.graphs import begin_pair, cycles, from_simple, ours, random_graph, shuffled
from tests.refinement.digests import naive_digest
from tests.refinement.test_engine import history, partitions, partitions_of
from wlcli.answers.comparison import compare
from wlcli.answers.digests import digest_words, hex_digits
from wlcli.graph import GraphRun
from wlcli.graph.constructions import cfi_pair, named_base
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.digests import colour_hashes as hashing
from wlcli.refinement.memory_budget import Shape, estimate
from wlcli.refinement.settings import Settings
from wlcli.refinement.tuples._tuples import instruction_sets

FORCED = [
    {"orbit_kind": orbits, "split_kind": split, "round_kind": kind}
    for orbits in ("always", "briefly")
    for split, kind in (("sort", "dense"), ("census", "dense"), ("cheaper", "sparse"))
]


def symmetric_graph(rng, n, directed, labelled):
    """Random, but closed under a few random permutations: its group may be small or large."""
    graph = nx.empty_graph(n, nx.DiGraph if directed else nx.Graph)
    moves = []
    for _ in range(rng.choice([1, 1, 2, 3])):
        length = rng.choice([2, 2, 3, n])
        order = rng.sample(range(n), length * rng.randint(1, n // length))
        rings = [order[start : start + length] for start in range(0, len(order), length)]
        moves.append({ring[i - 1]: v for ring in rings for i, v in enumerate(ring)})
    pairs = nx.empty_graph([(u, v) for u in range(n) for v in range(n)])
    for u, v in list(pairs):
        pairs.add_edges_from(((u, v), (move.get(u, u), move.get(v, v))) for move in moves)
        pairs.add_edges_from([((u, v), (v, u))] * (not directed))
    for orbit in map(sorted, nx.connected_components(pairs)):
        labels = [None, 1, "a"] if labelled else [None]
        if rng.random() < 0.4:
            graph.add_edges_from(orbit, label=rng.choice(labels))
        if orbit[0][0] == orbit[0][1]:
            graph.add_nodes_from([v for v, _ in orbit], label=rng.choice(labels))
    return graph


def symmetric_pair(seed, n):
    rng = random.Random(seed)
    kind = rng.random() < 0.5, rng.random() < 0.5
    g = symmetric_graph(rng, n, *kind)
    if seed % 3 == 0:
        return g, shuffled(rng, g)
    return g, (symmetric_graph if seed % 3 == 1 else random_graph)(rng, n - seed % 2, *kind)


def kept_share(refinement):
    space, sides = refinement._workspace.space, range(len(refinement.graphs))
    return sum(len(space.kept_colours(side)) for side in sides) / refinement.tuples


@pytest.mark.parametrize(("k", "n", "pairs"), [(2, 10, 40), (3, 6, 24), (4, 5, 6), (6, 4, 1)])
def test_every_round_over_orbits_is_the_definitions(k, n, pairs):
    shares = []
    for seed in range(pairs):
        pair = symmetric_pair(seed, n)
        expected = partitions(colour.values() for colour in naive.colourings(pair, k))
        for route in FORCED:
            assert partitions_of(pair, k=k, **route) == expected, (seed, route)
        shares.append(
            kept_share(DenseRefinement(*map(ours, pair), settings=Settings(k, **FORCED[0])))
        )
    assert min(shares) < 0.6


@pytest.mark.parametrize(("k", "n", "graphs"), [(2, 9, 20), (3, 6, 8), (4, 4, 3)])
def test_digests_by_every_route_are_the_specifications(k, n, graphs):
    others = [{"round_kind": kind} for kind in ("sparse", "few colours", "worklist")]
    for seed in range(graphs):
        graph = symmetric_pair(seed, n)[0]
        expected = naive_digest.digest(graph, k)
        for route in FORCED + others:
            words = digest_words(GraphRun.of(ours(graph)), Settings(k, **route))
            assert f"wl1-k{k}-{hex_digits(words)[0]}" == expected, (seed, route)


@pytest.mark.parametrize(("k", "n"), [(2, 24), (3, 12), (4, 8)])
def test_rounds_witnesses_and_vertex_colours_are_those_of_all_tuples(k, n):
    for seed in range(30):
        graphs = list(map(ours, symmetric_pair(seed, n)))
        found = []
        for kind in ("never", "always", "briefly"):
            refinement = begin_pair(*graphs, Settings(k, orbit_kind=kind))
            result = compare(refinement)
            colours = [refinement.vertex_colours(side).tolist() for side in range(2)]
            found.append(([row[:-1] for row in result.rounds], result.witness, colours))
        assert found[0] == found[1] == found[2], seed


def hard_pairs():
    """With the greatest share of their tuples that may be kept when nothing is forced."""
    yield 2, [nx.hypercube_graph(8), nx.grid_2d_graph(16, 17, periodic=True)], 0.004
    yield 2, [nx.grid_2d_graph(17, 17), nx.path_graph(300)], 0.35
    yield 3, list(map(from_simple, cfi_pair(named_base("K4")))), 0.02
    yield 4, [cycles(6, 6, 6), cycles(9, 9)], 0.02


@pytest.mark.parametrize(("k", "pair", "most"), list(hard_pairs()))
def test_symmetry_is_found_whatever_the_vertex_order(k, pair, most, monkeypatch):
    rng = random.Random(k)
    graphs = [ours(shuffled(rng, graph)) for graph in pair]
    expected = history(DenseRefinement(*graphs, settings=Settings(k, orbit_kind="never")))
    for vectors, jobs in zip(instruction_sets(), (1, 3, 2), strict=False):
        monkeypatch.setenv("WL_VECTORS", vectors)
        for kind in ("cheaper", "sparse")[: 1 + (k == 2)]:
            refinement = DenseRefinement(*graphs, settings=Settings(k, jobs=jobs, round_kind=kind))
            assert np.array_equal(history(refinement), expected)
            assert kept_share(refinement) <= most


@pytest.mark.unsanitized
def test_a_stabiliser_that_its_random_elements_do_not_generate():
    """A group of many independent swaps needs as many generators, so some samples fall short."""
    twins = nx.lexicographic_product(nx.path_graph(14), nx.empty_graph(2))
    twins = nx.convert_node_labels_to_integers(twins)
    expected = digest_words(GraphRun.of(ours(twins)), Settings(4, orbit_kind="never"))
    for seed in range(50):
        copy = GraphRun.of(ours(shuffled(random.Random(seed), twins)))
        assert np.array_equal(digest_words(copy, Settings(4, orbit_kind="always")), expected), seed


@pytest.mark.unsanitized
def test_a_row_with_more_orbits_than_are_summed_together():
    graph = ours(nx.cycle_graph(259))
    found, expected = (
        DenseRefinement(graph, settings=Settings(3, orbit_kind=kind))
        for kind in ("always", "never")
    )
    for refinement in (found, expected):
        refinement.advance(to_round=1)
    assert np.array_equal(found.colours(0), expected.colours(0))


def test_too_many_rounds_over_orbits_give_way_to_the_work_list():
    refinement = DenseRefinement(ours(cycles(30)), settings=Settings(2, orbit_kind="briefly"))
    assert kept_share(refinement) == 1 / 30
    refinement.advance()
    assert kept_share(refinement) == 1 and refinement.class_count == 16


def test_symmetry_lets_a_run_fit_that_otherwise_would_not():
    g, h = map(from_simple, cfi_pair(named_base("K5")))
    result = wlcli.distinguish(g, h, 4, max_memory=20 << 20)
    assert result.distinguished and result.rounds[-1].classes == 34_260


@pytest.mark.parametrize(("k", "n"), [(2, 12), (3, 7), (4, 4)])
def test_colour_hashes_over_orbits_are_those_of_all_tuples(k, n):
    """Those are held to the specification in test_colour_hashes.py."""
    graphs = [graph for seed in range(8) for graph in symmetric_pair(seed, n)]
    graphs += [cycles(3, 3), nx.cycle_graph(n, nx.DiGraph), nx.cycle_graph(260 if k == 2 else 8)]
    for number, graph in enumerate(graphs):
        run = GraphRun.of(ours(shuffled(random.Random(number), graph)))
        for result in (hashing.histories, hashing.hashes_by_vertex, hashing.colour_counts):
            found, expected = (
                result(run, Settings(k, rounds=2, orbit_kind=kind)) for kind in ("always", "never")
            )
            assert np.array_equal(found, expected), number


def test_symmetry_lets_colour_hashes_fit():
    rooks = nx.cartesian_product(nx.complete_graph(8), nx.complete_graph(8))
    digest = wlcli.digest(rooks, 3, rounds=2, max_memory=1 << 20)
    words = hashing.round_digests(
        GraphRun.of(ours(rooks)), Settings(3, rounds=2, orbit_kind="never")
    )
    assert digest.endswith("{:016x}{:016x}".format(*words[0].tolist()))


@pytest.mark.parametrize(("k", "n"), [(2, 240), (3, 40)])
def test_a_tree_of_orbits_that_does_not_pay_leaves_its_memory_to_the_hashes(k, n):
    graph = nx.gnp_random_graph(n - 2, 0.2, seed=1)
    graph.add_nodes_from("ab")
    most = hashing.hashing_memory(np.array([n]), 0, Settings(k, rounds=1), hashing.digests_size)
    assert wlcli.digest(graph, k, rounds=1, max_memory=most) == wlcli.digest(graph, k, rounds=1)


def test_a_refusal_names_what_symmetry_leaves_of_the_need():
    torus = nx.grid_2d_graph(30, 30, periodic=True)
    with pytest.raises(wlcli.MemoryLimitError, match=r"needs about 1\.\d MiB to 5\d\.\d MiB"):
        wlcli.digest(torus, 2, max_memory=1 << 20)
    assert wlcli.digest(torus, 2, max_memory=3 << 20) == wlcli.digest(torus, 2)


def test_a_sentence_from_orbits_holds():
    g, h = map(from_simple, cfi_pair(named_base("K4")))
    assert kept_share(begin_pair(ours(g), ours(h), Settings(3))) < 1
    sentence = wlcli.explain(g, h, 3)
    assert wlcli.check(sentence, g) and not wlcli.check(sentence, h)


def test_only_the_least_need_is_refused_at_once():
    settings = Settings(2, jobs=1, max_memory=36 * 400**2)
    refinement = DenseRefinement(ours(nx.random_regular_graph(3, 400, seed=1)), settings=settings)
    refinement.advance(to_round=2)
    with pytest.raises(
        wlcli.MemoryLimitError, match=r"outgrew .* round [34].*: k=1 is sure to fit"
    ):
        refinement.advance()
    with pytest.raises(wlcli.MemoryLimitError, match="k=2 needs about"):
        DenseRefinement(*refinement.graphs, settings=settings._replace(max_memory=20 * 400**2))


def test_the_search_for_orbits_keeps_to_the_limit_or_is_left_out():
    ring, settings = ours(nx.cycle_graph(8)), Settings(2, orbit_kind="always")
    tight = settings._replace(max_memory=estimate(Shape((8,)), settings))
    ample, limited = (DenseRefinement(ring, settings=each) for each in (settings, tight))
    assert [len(each._workspace.space.kept_colours(0)) for each in (ample, limited)] == [8, 64]
    for refinement in (ample, limited):
        refinement.advance()
        assert refinement.class_count == 5  # one for each distance
