"""Individualisation and refinement: its mappings, its proofs and its budget."""

import random
from collections import Counter

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.graphs import EXAMPLES, cycles, graph6, ours, random_pair, shuffled
from tests.hard_graphs import cfi_graphs, multipede, tangled_pair
from wlcli.answers.searching import shallow_search
from wlcli.refinement.choice import begin_refinement
from wlcli.refinement.settings import Settings
from wlcli.search.assembly import WHOLE_HASH
from wlcli.search.pairs import Colours, PairSearch

G, H = EXAMPLES / "g.txt", EXAMPLES / "h.txt"
HEXAGON, TRIANGLES = EXAMPLES / "hexagon.txt", EXAMPLES / "triangles.txt"
PLENTY = 10**10


def pair(g, h, work=PLENTY, hash_mask=WHOLE_HASH):
    return PairSearch(g, h, Settings(), work, hash_mask)


@pytest.fixture(scope="module")
def tangled():
    pairs = map(tangled_pair, range(250))
    return [(ours(g), ours(h), isomorphic) for g, h, isomorphic in pairs]


def test_the_search_agrees_with_networkx_on_any_pair():
    for seed in range(400):
        graphs = random_pair(seed, 9)
        search, isomorphic = pair(*map(ours, graphs)), naive.isomorphic(*graphs)
        assert search.run().isomorphic is search.compare_forms().isomorphic is isomorphic, seed


@pytest.mark.parametrize("hash_mask", [WHOLE_HASH, 0, 7])
def test_each_search_is_right_whatever_hashes_collide(tangled, hash_mask):
    settled = Counter()
    for seed, (g, h, isomorphic) in enumerate(tangled):
        search = pair(g, h, hash_mask=hash_mask)
        assert search.compare_forms().isomorphic is isomorphic, seed
        findings = search.descend(), search.descend(2), search.compare_traces(2)
        for kind, finding in enumerate(findings):
            assert finding.isomorphic in (isomorphic, None), seed
            settled[kind, finding.isomorphic] += 1
    assert min(settled[0, True], *(settled[kind, False] for kind in range(3))) > 20


def test_a_guess_maps_forests_and_twins_and_claims_nothing_else(tangled):
    def guess(g, h):
        refinement = begin_refinement(g, h, settings=Settings())
        refinement.advance()
        if refinement.differs:
            return None
        colours = (refinement.vertex_colours(side).astype("uint32") for side in range(2))
        return pair(g, h).guess(Colours(*colours, refinement.class_count)).isomorphic

    for seed in range(30):
        forest = nx.disjoint_union_all([nx.random_labeled_tree(25, seed=seed)] * 3)
        for graph in (forest, nx.path_graph(seed), nx.complete_bipartite_graph(seed, 4)):
            assert guess(ours(graph), ours(shuffled(random.Random(seed), graph))), seed
    assert all(guess(g, h) in (None, isomorphic or None) for g, h, isomorphic in tangled)


def test_what_fails_within_k_minus_one_levels_the_naive_k_wl_distinguishes():
    proved = Counter()
    for seed in range(160):
        k = 3 if seed % 8 == 0 else 2
        g, h, _ = tangled_pair(seed, 1 if k == 3 else 2)
        search = pair(ours(g), ours(h))
        findings = search.descend(k - 1), search.compare_traces(k - 1)
        if len(g) < 20 and any(finding.isomorphic is False for finding in findings):
            assert naive.first_difference(g, h, k) is not None, seed
            proved[k, g.is_directed()] += 1
    assert len(proved) == 4 and proved.total() > 25


@pytest.mark.parametrize("company", [[], [nx.star_graph(3)], [nx.empty_graph(50), cycles(3, 3)]])
def test_the_levels_are_counted_honestly_where_k_wl_fails(company):
    """These pairs have dimension 3, or 4, whatever is put beside them."""
    shrikhande_rook = [nx.read_edgelist(path) for path in (G, H)]
    cfi = [cfi_graphs(nx.complete_graph(n)) for n in (4, 5)]
    for graphs, dimension in ((shrikhande_rook, 3), (cfi[0], 3), (cfi[1], 4)):
        for copies in (0, 2):
            others = [*company, *[graphs[0]] * copies]
            g, h = (ours(nx.disjoint_union_all([x, *others])) for x in graphs)
            assert pair(g, h).run().isomorphic is False
            for k in range(2, dimension):
                assert shallow_search(g, h, Settings(k), False).isomorphic is None


def test_the_work_repeats_and_keeps_to_the_budget():
    g, h = (ours(multipede(1000, 1200, twisted)) for twisted in (False, True))
    for budget in (10**4, 10**6, 3 * 10**7):
        first, second = pair(g, h, budget), pair(g, h, budget)
        assert first.run().isomorphic is second.run().isomorphic is None
        assert -1000 * g.vertices < first.work_left == second.work_left <= 0


@pytest.mark.parametrize(
    "graphs",
    [
        lambda: cfi_graphs(nx.random_regular_graph(3, 60, seed=1)),
        lambda: cfi_graphs(nx.grid_2d_graph(12, 12)),
        lambda: [multipede(200, 400, twisted) for twisted in (False, True)],
        lambda: [nx.grid_2d_graph(*sides, periodic=True) for sides in ((30, 30), (20, 45))],
    ],
)
def test_pairs_that_are_exponential_for_a_plain_search(graphs):
    assert pair(*map(ours, graphs()), 3 * 10**8).run().isomorphic is False


def test_pruning_by_symmetry_loses_no_mapping():
    """A wrong choice in a CFI graph shows late, so the frontier grows."""
    for seed in range(12):
        rng = random.Random(seed)
        base = (
            nx.random_regular_graph(3, 40, seed) if seed % 2 else nx.grid_2d_graph(5, 4 + seed // 2)
        )
        graphs = cfi_graphs(base)
        twists = [rng.choices(range(2), k=2) for _ in range(2)]
        g, h = (ours(shuffled(rng, nx.disjoint_union(graphs[a], graphs[b]))) for a, b in twists)
        assert pair(g, h).compare_forms().isomorphic is (sum(twists[0]) == sum(twists[1])), seed


SYMMETRIC = {
    "karate": nx.karate_club_graph,
    "star": lambda: nx.star_graph(3000),
    "K60,60": lambda: nx.complete_bipartite_graph(60, 60),
    "9-cube": lambda: nx.hypercube_graph(9),
    "torus": lambda: nx.grid_2d_graph(40, 50, periodic=True),
    "cubic": lambda: nx.random_regular_graph(3, 2000, seed=1),
    "cycles": lambda: cycles(*random.Random(1).choices(range(3, 60), k=150)),
}


@pytest.mark.parametrize("name", SYMMETRIC)
def test_a_relabelled_copy_is_isomorphic_by_default(name):
    g = nx.Graph(nx.convert_node_labels_to_integers(SYMMETRIC[name]()).edges)
    h = shuffled(random.Random(1), g)
    result = wlcli.distinguish(g, h)
    assert (result.isomorphic, result.decided_by, result.distinguished) == (True, "search", False)
    mapping = result.mapping
    assert all(h.has_edge(mapping[u], mapping[v]) for u, v in g.edges)


@pytest.mark.parametrize("flags", ["-k 1", "-k 2", "-k 3 --exact", "-k 2 --cross-tuples"])
def test_the_search_adds_a_mapping_and_changes_nothing_else(wl, flags):
    def run(h, *more):
        return wl("distinguish", HEXAGON, h, "--json", *flags.split(), *more)

    plain, searched = run(HEXAGON, "--no-search").json, run(HEXAGON).json
    assert (plain["isomorphic"], plain["decided_by"]) == (None, None)
    assert searched == plain | {"isomorphic": True, "decided_by": "search"}
    assert run(TRIANGLES) == run(TRIANGLES, "--no-search")


@pytest.mark.parametrize("legs", [1, 2])
def test_a_nearly_rigid_graph_is_mapped_whether_or_not_the_rest_are_twins(legs):
    graph = nx.gnp_random_graph(150, 0.1, seed=1)
    for leg in range(3):
        nx.add_path(graph, [0, *range(150 + leg * legs, 150 + (leg + 1) * legs)])
    for seed in range(2):
        copy = shuffled(random.Random(seed), graph)
        mapping = wlcli.distinguish(graph, copy).mapping
        assert nx.utils.edges_equal(nx.relabel_nodes(graph, mapping).edges, copy.edges)


def test_quiet_has_the_status_of_the_full_report(wl):
    for k in (1, 2, 3):
        for two in (cfi_graphs(nx.complete_graph(4)), [cycles(6), cycles(3, 3)], [cycles(6)] * 2):
            for flags in (["-k", k], ["-k", k, "--decide"]):
                full, quiet = (
                    wl("distinguish", "-", *flags, *q, stdin=graph6(*two)) for q in ([], ["-q"])
                )
                assert full.status == quiet.status < 2


def test_dimension_and_explain_stop_at_a_mapping(wl):
    torus = nx.grid_2d_graph(30, 30, periodic=True)
    assert wlcli.dimension(torus, torus) == wlcli.Dimension(None, None, True, 1, "isomorphism")
    assert wlcli.explain(torus, torus) is wlcli.explain(torus, torus, 9) is None
    assert wlcli.dimension(cycles(6), cycles(6), 2, search=False).stopped_by == "limit"
    result = wl("explain", HEXAGON, HEXAGON)
    assert result.status == 1 and "they are isomorphic" in result.err


def test_past_the_memory_wall(wl, write):
    graphs = [nx.grid_2d_graph(*sides, periodic=True) for sides in ((50, 60), (40, 75))]
    for graph in graphs:  # twins, on which a level would be wasted
        graph.add_edge("a", "b")
    lines = [nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(graph)) for graph in graphs]
    files = [*map(write, lines), "--max-memory", "4M"]
    proved = wl("distinguish", *files, "-k", 2)
    assert proved.status == 1 and "fails within 1 level" in proved.out
    assert wl("distinguish", *files, "-k", 2, "-q").status == 1
    for flags in (["--no-search"], ["--rounds", 99]):
        assert wl("distinguish", *files, "-k", 2, "-q", *flags).status == 2
    found = wl("dimension", *files, "--json")
    fields = [found.json[name] for name in ("dimension", "first_difference", "isomorphic")]
    assert (found.status, fields) == (1, [2, None, False])
    assert "fails within 1 level" in wl("dimension", *files).out


def test_advice_names_no_k_that_does_not_fit(wl, write):
    files = [write(graph6(*map(nx.complement, (cycles(150), cycles(75, 75))))), "--max-memory"]
    for words in ("distinguish", "dimension --max-k 1", "explain --max-k 1", "explain -k 1"):
        roomy, tight = (wl(*words.split(), *files, size) for size in ("1G", "200K"))
        assert ", or " in (roomy.out + roomy.err).splitlines()[-1]
        advice = (tight.out + tight.err).splitlines()[-1]
        assert ("--decide" in advice or "--proof" in advice) and ", or " not in advice
