"""The matching is sound whatever it is given, and finds the edits that were made."""

import random
import signal
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests import networks
from tests.difference.naive import converted, small_pair
from tests.difference.pairs import built, edited, faulty, multiplier, torus
from tests.graphs import cycles, paths
from wlcli.difference import alignment
from wlcli.difference.edits import NONE, implied_edits
from wlcli.difference.parts import pair_of
from wlcli.difference.result import memory_needed

FAMILIES = networks.mesh, networks.thin, networks.social, networks.roads, networks.tree
REGULAR = networks.square_grid, torus, networks.three_regular


@pytest.mark.parametrize("family", FAMILIES + REGULAR)
def test_the_list_is_no_longer_than_the_edits_made(family):
    graph = family(3000)
    counts = [wlcli.diff(built(*graph), built(*edited(graph, seed, 4, 4))).edits for seed in (0, 1)]
    assert max(counts) <= 8


@pytest.mark.parametrize("family", REGULAR)
def test_one_edge_less_in_a_regular_graph(family):
    graph = family(3000)
    difference = wlcli.diff(built(*graph), built(*edited(graph, 0, 1, 0)))
    assert (difference.edits, difference.at_least) == (1, 1)


def test_faults_in_a_circuit():
    kinds, wires = circuit = multiplier(12)
    whole = built(len(kinds), wires, kinds, directed=True)
    for seed in range(3):
        kinds, wires, made = faulty(circuit, seed)
        assert wlcli.diff(whole, built(len(kinds), wires, kinds, directed=True)).edits <= made


def test_components_that_colours_cannot_tell_apart():
    g = nx.disjoint_union(cycles(3, 4, 5, 6), paths(9))
    h = nx.disjoint_union(cycles(6, 3, 5, 4), paths(4, 5))
    assert wlcli.diff(g, h).edits == 1


def test_few_pairs_a_pass_do_not_make_many_passes(monkeypatch):
    """Only the ends of a long path look like the vertices of single edges."""
    passes, alike = [], alignment._Alignment._alike
    monkeypatch.setattr(
        alignment._Alignment, "_alike", lambda *given: passes.append(1) or alike(*given)
    )
    alignment.align(*converted(paths(2000), paths(*[2] * 1000)), at_least=10**6)
    assert 0 < len(passes) < 50


@pytest.mark.parametrize("is_starved", [False, True])
def test_every_step_leaves_a_matching(monkeypatch, is_starved):
    """A starved run takes the routes of large graphs, on which the work runs out."""
    complete = alignment._Alignment.complete

    def checked(self, vertices, salt):
        complete(self, vertices, salt)
        matched = np.flatnonzero(self.partners != NONE)
        assert np.array_equal(self.partners[self.partners[matched]], matched)
        assert len(matched) == 2 * min(map(len, self._sides(self.vertices)))

    monkeypatch.setattr(alignment._Alignment, "complete", checked)
    if is_starved:
        monkeypatch.setattr(alignment, "_SMALL_WORK", 0)
        monkeypatch.setattr(alignment, "_FEW_VERTICES", 0)
    for seed in range(25):
        rng = random.Random(seed)
        orders, density = (rng.randint(1, 60) for _ in "GH"), rng.choice([0.02, 0.08, 0.6])
        g, h = (nx.gnp_random_graph(n, density, rng, directed=seed % 3 == 0) for n in orders)
        difference = wlcli.diff(g, h)
        assert len(difference.mapping) == min(len(g), len(h))


def test_costs_are_the_edits_that_a_matching_implies():
    """Between bundles of several labels they are an estimate, so those are left out."""
    compared = 0
    for seed in range(200):
        g, h = converted(*small_pair(seed))
        pair = pair_of(g, h)
        if g.vertices and h.vertices and not (pair.multi and pair.has_edge_labels):
            state, count = alignment._Alignment(g, h), min(g.vertices, h.vertices)
            rng = np.random.default_rng(seed)
            own, other = (rng.permutation(each.vertices)[:count] for each in (g, h))
            state._pair(own, other + g.vertices)
            image = np.full(g.vertices, NONE, np.int32)
            image[own] = other
            cost = state.costs.of_each(state.vertices).sum()
            assert cost == 8 * implied_edits(pair, image).size, seed
            compared += 1
    assert compared > 100


def test_any_number_of_threads_gives_one_list():
    graph = networks.roads(3000)
    pair = built(*graph), built(*edited(graph, 0))
    first, second = (wlcli.diff(*pair, jobs=jobs) for jobs in (1, 4))
    assert first.mapping == second.mapping


def test_the_search_for_cycles_heeds_a_signal():
    def interrupt(*_):
        raise TimeoutError

    state = alignment._Alignment(*[built(*networks.thin(20_000))] * 2)
    previous = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        with pytest.raises(TimeoutError) as caught:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            alignment.mark_short_cycles(state.matching, 50_000)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert any("spend" in entry.name for entry in caught.traceback)


@pytest.mark.parametrize(("n", "m"), [(8000, 10), (1000, 15_000)])
@pytest.mark.parametrize("directed", [False, True])
def test_the_estimate_of_memory_is_about_right(monkeypatch, n, m, directed):
    monkeypatch.setattr(alignment, "_PATIENCE", 2)
    edges = np.random.default_rng(0).integers(n, size=(2, m, 2))
    g, h = built(n, edges[0], directed=directed), built(n, edges[1, 1:], directed=directed)
    tracemalloc.start()
    try:
        wlcli.diff(g, h)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak <= memory_needed(g, h) <= 2 * peak
