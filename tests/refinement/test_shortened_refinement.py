"""Rounds that are counted and not done, against the definition and against rounds that are done."""

import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from tests import naive
from tests.graphs import ours, random_pair, shuffled
from wlcli.answers.comparison import compare
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.settings import Settings
from wlcli.refinement.tuples import singletons
from wlcli.refinement.tuples.shortened import ShortenedRefinement


def near_copies(seed, n):
    """A graph and a relabelled copy, in which up to two pairs of edges have exchanged ends."""
    rng = random.Random(seed)
    g = nx.gnp_random_graph(n, rng.choice([0.3, 0.5]), seed, directed=seed % 4 == 0)
    if seed % 5 == 0:
        g = nx.random_regular_graph(4, n, seed)
    h = g.copy()
    for _ in range(seed % 3):
        for _ in range(100):
            (a, b), (c, d) = rng.sample(list(h.edges), 2)
            if len({a, b, c, d}) == 4 and not h.has_edge(a, d) and not h.has_edge(c, b):
                h.remove_edges_from([(a, b), (c, d)])
                h.add_edges_from([(a, d), (c, b)])
                break
    return g, shuffled(rng, h)


def facts(result):
    rounds = [row[:-1] for row in result.rounds]
    return rounds, result.first_difference, result.witness, result.mapping, result.decided_by


@pytest.mark.parametrize(("k", "n"), [(2, 11), (3, 6)])
def test_counts_are_the_definitions(k, n):
    for seed in range(24):
        pair = near_copies(seed, n) if seed % 4 else random_pair(seed, n)
        result = compare(ShortenedRefinement(*map(ours, pair), Settings(k)))
        for row, colour in zip(result.rounds, naive.colourings(pair, k), strict=True):
            in_g, in_h = naive.histogram(colour, 0), naive.histogram(colour, 1)
            assert row[1:4] == (len(in_g + in_h), len(in_g), len(in_h)), seed
            assert row.differ == (in_g != in_h)


@pytest.mark.parametrize(("k", "n"), [(2, 40), (3, 18), (4, 11)])
def test_results_are_those_of_doing_every_round(k, n):
    counted = Counter()
    for seed in range(60):
        graphs = list(map(ours, near_copies(seed, n)))
        settings, last = Settings(k, exact=seed % 7 == 0), [None, None, None, 1, 2][seed // 3 % 5]
        shortened = ShortenedRefinement(*graphs, settings)
        dense = DenseRefinement(*graphs, settings=settings)
        result = compare(shortened, last_round=last)
        assert facts(result) == facts(compare(dense, last_round=last)), seed
        counted[result.isomorphic, shortened.round - shortened._dense.round] += 1

        everything = np.ix_(*[np.arange(n)] * k)
        for side in range(2):
            colours = dense.tuple_colours(side, everything)
            assert np.array_equal(shortened.tuple_colours(side, everything), colours)
            assert np.array_equal(shortened.class_sizes(colours), dense.class_sizes(colours))
            assert np.array_equal(shortened.vertex_colours(side, 1), dense.vertex_colours(side, 1))
    assert counted[True, 2] and counted[False, 2] and counted[False, 3]


@pytest.mark.parametrize("k", [2, 3])
def test_shared_classes_where_columns_differ(k):
    """Any vertices may be paired, so that some of their tuples share a colour and some do not."""
    partly = 0
    for seed in range(30):
        g, h = near_copies(3 * seed + 1, 14)[0], near_copies(3 * seed + 1, 14)[0]
        h.remove_edge(*next(edge for edge in h.edges if min(edge) < 3))
        refinement = DenseRefinement(ours(g), ours(h), settings=Settings(k))
        colours = [refinement.colours(side).copy() for side in range(2)]
        shared = singletons.shared_classes(colours, [np.arange(5)] * 2)
        refinement.advance(to_round=1)
        first, second = (refinement.colours(side) for side in range(2))
        assert shared == sum(first[t] == second[t] for t in itertools.product(range(5), repeat=k))
        partly += 0 < shared < 5**k
    assert partly > 20


def test_a_large_dense_pair_fits_in_little_memory():
    graphs = list(map(ours, near_copies(1, 400)))
    refinement = ShortenedRefinement(*graphs, Settings(2, max_memory=12_000_000, jobs=2))
    plain = DenseRefinement(*graphs, settings=Settings(2, round_kind="dense"))
    assert facts(compare(refinement)) == facts(compare(plain))
