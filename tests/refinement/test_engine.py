"""The engine against the definition."""

import itertools
import math
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from tests import naive
from tests.graphs import begin_pair, cycles, from_simple, ours, random_graph, random_pair, shuffled
from wlcli.answers.comparison import compare
from wlcli.graph.constructions import cfi_pair, named_base
from wlcli.refinement import memory_budget
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.settings import Settings
from wlcli.refinement.tuples._tuples import instruction_sets

LARGEST = {1: 14, 2: 9, 3: 6, 4: 5, 5: 3}
PAIRS = {1: 150, 2: 100, 3: 40, 4: 16, 5: 8}
ROUND_KINDS = ["dense", "worklist", "sparse", "few colours", "cheaper"]
SPLIT_KINDS = ["sort", "census"]
ROUTES = [
    {},
    *({"exact": True, "round_kind": kind} for kind in ("dense", "worklist", "cheaper")),
    *({"round_kind": r, "split_kind": s} for r, s in itertools.product(ROUND_KINDS, SPLIT_KINDS)),
    {"round_kind": "by degree"},
    *({"orbit_kind": o, "split_kind": s} for o in ("always", "briefly") for s in SPLIT_KINDS),
]


def history(refinement):
    """Every round's colours, first graph first."""
    rounds = []
    while True:
        sides = range(len(refinement.graphs))
        rounds.append(np.concatenate([refinement.colours(side).ravel() for side in sides]))
        if refinement.stable:
            return rounds
        refinement.advance(to_round=refinement.round + 1)


def partitions(rounds):
    """Each round with its classes numbered by first member, so that equal partitions are equal."""
    return [list(naive.numbered(dict(enumerate(colours))).values()) for colours in rounds]


def partitions_of(graphs, **settings):
    refinement = DenseRefinement(*map(ours, graphs), settings=Settings(**settings))
    return partitions(colours.tolist() for colours in history(refinement))


@pytest.mark.parametrize("k", LARGEST)
def test_every_round_is_the_definitions(k):
    for seed in range(PAIRS[k]):
        pair = random_pair(seed, LARGEST[k])
        expected = partitions(colour.values() for colour in naive.colourings(pair, k))
        for route in ROUTES:
            assert partitions_of(pair, k=k, **route) == expected, (seed, route)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_round_statistics_and_verdicts_are_the_definitions(k):
    for seed in range(PAIRS[k]):
        g, h = random_pair(seed, LARGEST[k])
        expected = naive.colourings([g, h], k)
        results = [
            compare(begin_pair(ours(g), ours(h), Settings(k, exact))) for exact in (False, True)
        ]
        assert results[0].witness == results[1].witness
        result = results[0]
        assert result.first_difference == naive.first_difference(g, h, k)
        for row, colour in zip(result.rounds, expected, strict=True):
            in_g, in_h = naive.histogram(colour, 0), naive.histogram(colour, 1)
            assert row[1:4] == (len(in_g + in_h), len(in_g), len(in_h))
            assert row.differ == (in_g != in_h)
        if witness := result.witness:
            colour = expected[result.first_difference]
            own = colour["GH".index(witness.graph), witness.sample]
            assert witness[:2] == tuple(naive.histogram(colour, side)[own] for side in (0, 1))
            assert witness.count_in_g != witness.count_in_h
        else:
            vertex_colours = {expected[-1][0, (v,) * k] for v in g}
            assert result.isomorphic is (True if len(vertex_colours) == len(g) else None)
        if result.isomorphic:
            assert naive.is_isomorphism(g, h, result.mapping)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_cross_tuples_colour_the_union_and_keep_the_verdict(k):
    for seed in range(PAIRS[k] // 2):
        g, h = random_pair(seed, LARGEST[k] - 1)
        union = naive.colourings([nx.disjoint_union(g, h)], k)
        for exact in (False, True):
            result = compare(begin_pair(ours(g), ours(h), Settings(k, exact), cross_tuples=True))
            assert result.distinguished == (naive.first_difference(g, h, k) is not None), seed
            assert [row.classes for row in result.rounds] == [len({*c.values()}) for c in union]


@pytest.mark.parametrize(("k", "n"), [(1, 300), (2, 40), (3, 12)])
@pytest.mark.parametrize("exact", [False, True])
def test_no_tuple_is_listed_more_than_log_times(k, n, exact):
    pair = nx.path_graph(n), nx.disjoint_union(nx.path_graph(n // 2), nx.cycle_graph(n // 2))
    refinement = DenseRefinement(*map(ours, pair), settings=Settings(k, exact))
    rounds = history(refinement)
    listed = np.ones(refinement.tuples, int)
    for before, after, row in zip(rounds, rounds[1:], refinement.rounds()[1:], strict=False):
        listed += before != after
        assert len(set(after[before != after].tolist())) == row.worklist
        kept = Counter(after[before == after].tolist())
        parts = Counter(zip(before.tolist(), after.tolist(), strict=True))
        assert all(size <= kept[old] for (old, _), size in parts.items())
    assert 1 < listed.max() <= 1 + math.log2(refinement.tuples)


def large_pairs():
    """Large enough for threads, and for every edge of the vector kernels' tiles."""
    rng = random.Random(1)
    sparse = nx.gnm_random_graph(30_000, 45_000, seed=1)
    yield 1, (sparse, shuffled(rng, sparse))
    yield 2, (nx.random_regular_graph(3, 200, seed=1), nx.grid_2d_graph(7, 19))
    yield 2, tuple(random_graph(rng, n, directed=True, labelled=True) for n in (97, 65))
    yield 3, tuple(map(from_simple, cfi_pair(named_base("K4"))))
    yield 3, (nx.path_graph(33), cycles(8, 9))
    yield 4, (nx.path_graph(17), cycles(4, 5))


@pytest.mark.parametrize(("k", "pair"), list(large_pairs()))
def test_colours_depend_on_neither_threads_nor_vectors_nor_kind_of_round(k, pair, monkeypatch):
    graphs = list(map(ours, pair))

    def colours(**settings):
        return np.array(history(DenseRefinement(*graphs, settings=Settings(k, **settings))))

    expected = colours(jobs=1, round_kind="dense", split_kind="sort", orbit_kind="never")
    for vectors, jobs in zip(instruction_sets(), (3, 2, 5), strict=False):
        monkeypatch.setenv("WL_VECTORS", vectors)
        routes = [{}, {"round_kind": "dense", "orbit_kind": "never"}]
        routes += [{"orbit_kind": "always"}] * (k > 1)
        routes += [
            {"round_kind": kind, "orbit_kind": "never"}
            for kind in ("sparse", "few colours", "by degree") * (k == 2)
        ]
        for route in routes:
            assert np.array_equal(colours(jobs=jobs, **route), expected), (vectors, route)
    if len(graphs[0].names) < 100 or k == 1:
        assert np.array_equal(colours(jobs=2, round_kind="worklist", orbit_kind="never"), expected)
    assert partitions(colours(jobs=2, exact=True).tolist()) == partitions(expected.tolist())


@pytest.mark.parametrize("k", [1, 2, 3])
def test_exact_classes_too_large_for_the_scratch_space(k, monkeypatch):
    monkeypatch.setattr(memory_budget, "_SCRATCH_WORDS", 0)
    for seed in range(12):
        pair = random_pair(seed, LARGEST[k])
        expected = partitions(colour.values() for colour in naive.colourings(pair, k))
        for kind in ("dense", "worklist"):
            assert partitions_of(pair, k=k, exact=True, round_kind=kind) == expected


def test_the_six_cycle_has_four_classes_of_pairs():
    """The paper's Algorithm 2, as printed, stops at three."""
    for route in ROUTES:
        assert max(partitions_of([cycles(6)], k=2, **route)[-1]) + 1 == 4


def test_earlier_rounds_can_be_recovered():
    refinement = DenseRefinement(ours(nx.path_graph(21)), settings=Settings(2))
    rounds = history(refinement)
    for number, colours in enumerate(rounds):
        assert np.array_equal(refinement.earlier(rounds[-1], number), colours)


def test_a_long_run_keeps_every_round():
    n = 40_000
    result = compare(begin_pair(*[ours(nx.path_graph(n))] * 2, Settings()))
    assert [row.classes for row in result.rounds] == [*range(1, n // 2 + 1), n // 2]
    assert result.rounds[-1].worklist == 0 and result.isomorphic is None


@pytest.mark.parametrize("exact", [False, True])
def test_the_largest_k(exact):
    one, looped = nx.empty_graph(1), nx.Graph([(0, 0)])
    assert compare(begin_pair(ours(one), ours(one), Settings(32, exact))).isomorphic
    assert compare(begin_pair(ours(one), ours(looped), Settings(32, exact))).distinguished
