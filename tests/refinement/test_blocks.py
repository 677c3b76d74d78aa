"""k=2 by blocks and exceptions, against the definition and against the dense engine."""

import random
import signal
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from tests import naive, networks
from tests.graphs import cycles, ours, paths, random_graph, random_pair, shuffled, switched
from wlcli.answers.comparison import compare
from wlcli.errors import MemoryLimitError
from wlcli.refinement.blocks import budget, steps
from wlcli.refinement.blocks.fallback import BlocksThenDense
from wlcli.refinement.blocks.plan import Plan
from wlcli.refinement.blocks.refinement import BlockRefinement
from wlcli.refinement.choice import begin_dense, begin_refinement
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import NO_LIMIT
from wlcli.refinement.settings import Settings


def forced(*graphs, kind="exceptions", **settings):
    return begin_refinement(*graphs, settings=Settings(2, round_kind=kind, **settings))


def as_networkx(network):
    n, edges = network
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges.tolist())
    return graph


def built(network):
    return ours(as_networkx(network))


def partition(colours):
    return list(naive.numbered(dict(enumerate(colours))).values())


def colours_now(refinement):
    """Those of every pair, after a check of the sizes of their classes."""
    sides = [
        refinement.tuple_colours(side, np.ix_(*[np.arange(graph.vertices)] * 2)).ravel()
        for side, graph in enumerate(refinement.graphs)
    ]
    colours = np.concatenate(sides)
    for own, sizes in zip(sides, refinement.class_sizes(colours), strict=False):
        counts = Counter(own.tolist())
        assert sizes.tolist() == [counts[colour] for colour in colours.tolist()]
    return partition(colours.tolist())


def summary(refinement):
    """All that a report shows, and the vertex classes of each round."""
    result = compare(refinement)
    vertices = [
        partition(
            np.concatenate([refinement.vertex_colours(s, row.round) for s in (0, 1)]).tolist()
        )
        for row in result.rounds
    ]
    rows = [row._replace(seconds=0) for row in result.rounds]
    return rows, result.first_difference, result.witness, result.mapping, vertices


def varied_pair(seed):
    """Unions of equal components, with twins and with vertices that soon stand alone."""
    rng = random.Random(seed)
    kind = {name: rng.random() < 0.3 for name in ("directed", "labelled", "loops")}
    parts = [random_graph(rng, rng.randint(1, 6), **kind) for _ in range(rng.randint(1, 3))]
    g = nx.disjoint_union_all(parts + rng.choices(parts, k=rng.randint(0, 3)))
    for _ in range(rng.choice([0, 1, 4])):
        g.add_edge(rng.randrange(len(g)), len(g))
    return g, shuffled(rng, switched(rng, g) if rng.random() < 0.7 else g)


def small_pairs():
    yield from (random_pair(seed, 8) for seed in range(40))
    yield from (pair for seed in range(40) if len((pair := varied_pair(seed))[0]) <= 12)


@pytest.mark.parametrize("exact", [False, True])
def test_every_round_is_the_definitions(exact):
    for number, pair in enumerate(small_pairs()):
        graphs = pair[:1] if number % 5 == 0 else pair
        refinement = forced(*map(ours, graphs), exact=exact)
        for round, colour in enumerate(naive.colourings(graphs, 2)):
            assert not refinement.stable
            refinement.advance(to_round=round)
            assert colours_now(refinement) == partition(colour.values()), (number, round)
            assert refinement.class_count == len(set(colour.values()))
        assert refinement.stable
        skipping = forced(*map(ours, graphs), kind="stable", exact=exact)
        skipping.advance()
        assert skipping.skipped_rounds and colours_now(skipping) == partition(colour.values())


def assert_as_dense(g, h, **settings):
    dense = begin_dense(g, h, settings=Settings(2))
    expected = summary(dense)
    assert summary(forced(g, h, **settings)) == expected
    skipping = forced(g, h, kind="stable", **settings)
    skipping.advance()
    assert (skipping.class_count, skipping.differs) == (dense.class_count, dense.differs)
    colours = np.concatenate([skipping.vertex_colours(side) for side in (0, 1)])
    assert partition(colours.tolist()) == expected[-1][-1]
    return expected[1]


@pytest.mark.parametrize("exact", [False, True])
def test_reports_are_the_dense_engines(exact):
    for seed in range(70):
        for pair in (varied_pair(seed), random_pair(seed, 14)):
            assert_as_dense(*map(ours, pair), exact=exact)


def test_pairs_that_first_differ_in_each_round():
    pairs = [(cycles(2 * n), cycles(n, n)) for n in (3, 5, 9, 17, 33)]
    pairs += [(paths(n, n + 2), paths(n + 1, n + 1)) for n in (2, 5, 11, 23)]
    pairs.append((paths(5), cycles(5)))
    assert {assert_as_dense(*map(ours, pair)) for pair in pairs} == set(range(6))


@pytest.mark.parametrize("exact", [False, True])
def test_blocks_of_one_pair_in_each_graph_can_split(exact):
    """With a label for each vertex, the vertex classes are even and the pairs are not."""
    for seed in range(20):
        rng = random.Random(seed)
        g = nx.gnm_random_graph(14, 18, seed)
        nx.set_node_attributes(g, {v: v * (v >= seed % 7) for v in g}, "label")
        assert_as_dense(ours(g), ours(shuffled(rng, switched(rng, g))), exact=exact)


@pytest.mark.parametrize("name", ["mesh", "roads", "thin", "tree", "social", "three_regular"])
def test_networks_on_threads(name):
    if name in ("mesh", "roads"):
        pytest.importorskip("scipy")
    network = getattr(networks, name)(320)
    for other in (network, networks.exchanged(network)):
        assert_as_dense(built(network), built(networks.relabelled(other)), jobs=3)


def test_no_fingerprint_decides_an_exact_round(monkeypatch):
    monkeypatch.setattr(steps, "FINGERPRINT_MASK", 0)
    for seed in range(40):
        assert_as_dense(*map(ours, varied_pair(seed)), exact=True)
    blind = forced(ours(paths(9)))
    blind.advance()
    assert blind.class_count < 41


@pytest.mark.unsanitized
def test_counts_pass_32_bits():
    """A labelled vertex at the end of a path leaves every vertex alone in its class."""
    n = 70_000
    graph = nx.path_graph(n)
    graph.nodes[0]["label"] = "end"
    refinement = begin_refinement(ours(graph), settings=Settings(2, max_memory=50 << 20))
    refinement.advance()
    assert refinement.skipped_rounds and refinement.class_count == n * n
    # Round 0 has the two vertex classes, edges within and between them, and the same of non-edges.
    assert refinement.rounds()[0].classes == 8


def engine_used(*graphs, **settings):
    refinement = begin_refinement(*graphs, settings=Settings(2, **settings))
    refinement.advance()
    return refinement._engine if isinstance(refinement, BlocksThenDense) else refinement


def test_the_choice_of_engine():
    assert isinstance(engine_used(built(networks.tree(400))), BlockRefinement)
    for graph in (paths(20), cycles(400), nx.star_graph(500), nx.gnp_random_graph(300, 0.5, 1)):
        assert isinstance(engine_used(ours(graph)), DenseRefinement)


def test_falling_back_to_the_dense_engine_changes_no_report():
    g, h = ours(cycles(320)), ours(cycles(160, 160))
    either, dense = (begin(g, h, settings=Settings(2)) for begin in (begin_refinement, begin_dense))
    assert summary(either) == summary(dense) and isinstance(either._engine, DenseRefinement)


def test_rounds_are_skipped_only_where_no_engine_can_do_them():
    graph = built(networks.social(1500))
    whole = engine_used(graph)
    assert not whole.skipped_rounds
    skipping = engine_used(graph, max_memory=1 << 20)
    assert skipping.skipped_rounds and skipping.class_count == whole.class_count
    assert [row.classes for row in skipping.rounds()] == [3]
    assert partition(skipping.vertex_colours(0, 0).tolist()) == [0] * 1500
    with pytest.raises(MemoryLimitError, match="--max-memory"):
        forced(graph, max_memory=1 << 20).advance(to_round=2)


def test_a_round_that_outgrows_its_estimate_is_stopped(monkeypatch):
    monkeypatch.setattr(Plan, "likely_exceptions", lambda _: 0)
    refinement = forced(built(networks.social(1500)), max_memory=1 << 20)
    refinement.advance()
    assert refinement.skipped_rounds and refinement.round == 0


def test_a_grid_is_refused_after_a_trial():
    grid = built(networks.square_grid(3600))
    refinement = BlockRefinement(grid, settings=Settings(2, max_memory=100 << 20))
    with pytest.raises(MemoryLimitError, match="for the stable colouring"):
        refinement.advance()
    assert len(refinement.rounds()) <= 3


def test_a_round_is_not_begun_if_the_next_plainly_cannot_follow(monkeypatch):
    """Round 2 of a cubic graph has 100 terms for each vertex, and round 3 has 46²."""
    graph = built(networks.three_regular(3000))
    monkeypatch.setattr(budget, "_TERMS_A_SECOND", 50 * 3000)
    refinement = BlockRefinement(graph, settings=Settings(2))
    refinement.budget._round_terms = 1000 * 3000
    refinement.advance()
    assert (refinement.round, refinement.class_count) == (1, 3000**2)


def test_rounds_are_skipped_if_orbits_do_not_fit_either():
    refinement = engine_used(ours(nx.star_graph(3000)), max_memory=2 << 20)
    assert refinement.skipped_rounds and refinement.class_count == 5


@pytest.mark.parametrize("to_round", [NO_LIMIT, 20])
def test_orbits_take_a_symmetric_graph_that_is_not_sure_to_fit(to_round):
    refinement = begin_refinement(ours(cycles(1000)), settings=Settings(2, max_memory=40 << 20))
    assert not refinement._dense_fits
    refinement.advance(to_round=to_round)
    assert isinstance(refinement._engine, DenseRefinement) and refinement.class_count == 501


def test_a_difference_is_kept_when_the_stable_colouring_does_not_fit():
    g, h = (ours(cycles(3000, *rest)) for rest in ((6,), (3, 3)))
    refinement = forced(g, h, kind="stable", max_memory=4 << 20)
    with pytest.raises(MemoryLimitError):
        refinement.advance(to_difference=True)
    assert refinement.differs


def test_such_a_difference_outlasts_a_try_of_the_dense_engine():
    g, h = (
        ours(nx.disjoint_union(cycles(3000, *rest), nx.star_graph(2000))) for rest in ((6,), (3, 3))
    )
    assert compare(begin_refinement(g, h, settings=Settings(2, max_memory=20 << 20))).distinguished


def test_the_gauge_names_each_stage():
    gauges = []
    refinement = forced(ours(paths(6)), watch=gauges.append)
    refinement.advance(to_round=1)
    refinement.skip_rounds()
    stages = ["round 0", "round 1", "the stable colouring"]
    assert [gauge()[0] for gauge in gauges] == [f"k=2, {stage}" for stage in stages]


def test_a_signal_stops_a_product(monkeypatch):
    """The timer only begins once the threads have all but started."""
    refinement = forced(ours(nx.complete_bipartite_graph(40, 2000)), jobs=2)
    multiply = steps.Steps._multiply

    def interrupted(*arguments):
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
        multiply(*arguments)
        pytest.fail("the product ran to its end")

    monkeypatch.setattr(steps.Steps, "_multiply", interrupted)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            refinement.advance(to_round=1)
    finally:
        signal.signal(signal.SIGVTALRM, before)
    assert refinement.round == 0
