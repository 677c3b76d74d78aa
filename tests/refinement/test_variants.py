"""The variants against their definitions, and every command against the others."""

import itertools
import pickle
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.graphs import (
    EXAMPLES,
    cycles,
    from_simple,
    graph6,
    ours,
    random_pair,
    shuffled,
    switched,
)
from tests.refinement import naive_variants as naive
from wlcli.answers.digests import hex_digits
from wlcli.graph import GraphRun
from wlcli.graph.constructions import Simple, cfi_pair
from wlcli.refinement import memory_budget
from wlcli.refinement.choice import begin_dense
from wlcli.refinement.digests import variants as digests
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VARIANTS

ROUTES = [
    {"round_kind": "dense", "split_kind": "sort"},
    {"round_kind": "dense", "split_kind": "census"},
    {"round_kind": "worklist", "split_kind": "census"},
]
PRISM_K33 = nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)


@pytest.fixture(params=VARIANTS)
def variant(request):
    return request.param


def pairs():
    """Random ones, and regular ones that only a later round or a stronger test tells apart."""
    yield from (random_pair(seed, 7) for seed in range(32))
    yield from (PRISM_K33, (cycles(3, 4), cycles(7)), (cycles(6, 3), cycles(3, 3, 3)))
    yield nx.path_graph(4), nx.star_graph(3)  # `local` has equal counts in round 0, but not rows
    yield tuple(nx.random_regular_graph(3, 10, seed) for seed in range(2))
    yield nx.empty_graph(0), nx.empty_graph(0)


def partition(colours):
    """The same for any two numberings of the same classes."""
    numbers = {}
    return [numbers.setdefault(colour, len(numbers)) for colour in colours]


def grouped(colours):
    groups = {}
    for item, colour in colours.items():
        groups.setdefault(colour, []).append(item)
    return list(groups.values())


def test_every_round_and_verdict_is_the_definitions(variant):
    differences = Counter()
    for number, pair in enumerate(pairs()):
        expected = naive.colourings(pair, variant)
        for way in ROUTES + [route | {"exact": True} for route in ROUTES[::2]]:
            refinement = begin_dense(*map(ours, pair), settings=Settings(**way).under(variant))
            for round, colour in enumerate(expected):
                refinement.advance(to_round=round)
                found = np.concatenate([refinement.colours(side).ravel() for side in range(2)])
                assert partition(found.tolist()) == partition(colour.values()), (number, way)
                assert refinement.differs == naive.differ(colour), (number, way)
            assert refinement.stable and refinement.round == len(expected) - 1
        differences[naive.first_difference(*pair, variant)] += 1
    assert {None, 0, 1} <= set(differences)


def test_the_witness_is_a_class_of_vertices(variant):
    for g, h in list(pairs())[::-3]:
        result = wlcli.distinguish(ours(g), ours(h), variant=variant)
        assert result.first_difference == naive.first_difference(g, h, variant)
        assert result.variant == variant
        if witness := result.witness:
            colour = naive.colourings([g, h], variant)[result.first_difference]
            sides = [naive.vertex_colours(colour, side) for side in range(2)]
            (vertex,) = witness.sample
            own = sides["GH".index(witness.graph)][vertex]
            assert witness[:2] == tuple(list(side.values()).count(own) for side in sides)
            assert witness.count_in_g != witness.count_in_h


def test_vertices_have_the_classes_of_their_rows(variant):
    for g, _ in itertools.islice(pairs(), 0, None, 3):
        colouring = wlcli.refine(ours(g), variant=variant)
        for own in (colouring, pickle.loads(pickle.dumps(colouring))):
            for round, colour in enumerate(naive.colourings([g], variant)):
                assert own.vertex_classes(round) == grouped(naive.vertex_colours(colour, 0))
                tuples = {t: c for (_, t), c in colour.items()}
                assert list(own.tuple_classes(round)) == grouped(tuples)


@pytest.mark.parametrize("rounds", [None, 0, 2])
def test_digests_are_as_specified_and_agree_with_the_verdict(variant, rounds):
    for number, pair in list(enumerate(pairs()))[::2]:
        own, other = (wlcli.digest(ours(g), variant=variant, rounds=rounds) for g in pair)
        if number % 3 == 0:
            assert own == naive.digest(pair[0], variant, rounds)
        for route in ROUTES:
            settings = Settings(rounds=rounds, **route).under(variant)
            words = digests.variant_digests(GraphRun.of(ours(pair[0])), settings)
            assert own.endswith(hex_digits(words)[0]), (number, route)
        verdict = wlcli.distinguish(*map(ours, pair), variant=variant, rounds=rounds, search=False)
        assert (own != other) == verdict.distinguished, number


STORED = {
    "distance": ("570504133ea5055cbf8fd987fc93abf7", "fb387d204fcb5c2a812b2f7ee80ef94f"),
    "subgraph": ("19950932877083588643b031eeb4a368", "ab494ef1f16ceb38d927971a6db70cd7"),
    "local": ("c96a453f922cf602a5abac17e94d13e4", "f15ffe41ae3573f1adfe9b2c9f7f6ac8"),
    "local-folklore": ("fd21dc6bab8fc219f71d9cb474a15071", "0e2e423aa06f72637dca4dd073275c53"),
}


def test_stored_digests_stay_the_same(variant):
    graph = nx.DiGraph([(0, 1, {"label": "a"}), (1, 2), (2, 1), (2, 2), (3, 4)])
    graph.nodes[3]["label"] = 7
    found = [
        wlcli.digest(nx.petersen_graph(), variant=variant),
        wlcli.digest(ours(graph), variant=variant, rounds=1),
    ]
    stable, limited = STORED[variant]
    assert found == [f"wl1-{variant}-{stable}", f"wl1-{variant}-r1-{limited}"]
    assert wlcli.digest(nx.petersen_graph(), variant=variant, rounds=10**30).endswith(stable)


@pytest.mark.unsanitized
def test_threads_and_vertex_order_change_nothing(variant, monkeypatch):
    rng = random.Random(0)
    g = nx.random_regular_graph(3, 1200 if variant == "distance" else 200, seed=0)
    graphs = [g, shuffled(rng, g), switched(rng, g), nx.path_graph(3)]
    expected = wlcli.digests(graphs, variant=variant, jobs=1)
    assert expected[0] == expected[1] != expected[2]
    monkeypatch.setattr(digests, "_MARKS_A_SHARE", 7)
    assert [wlcli.digest(graph, variant=variant, jobs=3) for graph in graphs] == expected
    verdicts = [wlcli.distinguish(g, h, variant=variant, jobs=3) for h in graphs[1:3]]
    assert [verdict.isomorphic for verdict in verdicts] == [True, False]


def test_exact_rows_too_large_for_the_scratch_space(variant, monkeypatch):
    monkeypatch.setattr(memory_budget, "_SCRATCH_WORDS", 0)
    g = nx.complete_graph(9)
    g.add_edges_from((v, v) for v in g)
    g.remove_edges_from([(0, 1), (1, 2), (2, 3)])
    colouring = wlcli.refine(g, variant=variant, exact=True)
    expected = {t: c for (_, t), c in naive.colourings([g], variant)[-1].items()}
    assert list(colouring.tuple_classes()) == grouped(expected)


@pytest.mark.unsanitized
@pytest.mark.parametrize("rounds", [[], ["--rounds", 1]])
def test_the_commands_agree(wl, write, variant, rounds):
    rng = random.Random(1)
    graphs = [*rng.choices(nx.graph_atlas_g()[1:19], k=12), *PRISM_K33, cycles(6), cycles(3, 3)]
    flags = [write(graph6(*graphs), "f"), "--variant", variant, *rounds, "--json"]
    limit = rounds[1] if rounds else 99

    def first(g, h):
        found = naive.first_difference(g, h, variant)
        return None if found is None or found > limit else found

    classes = grouped(
        {
            f"f:{i}": next(j for j, h in enumerate(graphs) if first(g, h) is None)
            for i, g in enumerate(graphs, 1)
        }
    )
    hashes = wl("hash", *flags).records
    assert grouped({record["name"]: record["digest"] for record in hashes}) == classes
    for exact in ([], ["--exact"]):
        records = wl("classes", *flags, *exact).records
        assert [record["members"] for record in records] == classes
        assert records[0]["digest"] == hashes[0]["digest"]
        assert [r["name"] for r in wl("uniq", *flags, *exact).records] == [c[0] for c in classes]
        records = wl("pairs", *flags, *exact).records
        expected = list(map(first, graphs[::2], graphs[1::2]))
        assert [record["first_difference"] for record in records] == expected
    one = wl("distinguish", "f:13", "f:14", *flags[1:]).json
    assert one["first_difference"] == expected[6]
    colours = wl("colors", "f:13", *flags[1:]).json
    assert {(r["k"], r["variant"]) for r in (one, colours, hashes[0], records[0])} == {
        (None, variant)
    }


def test_classes_by_round(wl, variant):
    data = graph6(*nx.graph_atlas_g()[19:53], *PRISM_K33, cycles(12), cycles(6, 6))
    rows = wl("classes", "--by-round", "--json", "--variant", variant, stdin=data).records
    for row in rows:
        count = wl("classes", "--count", "--variant", variant, "--rounds", row["round"], stdin=data)
        assert (int(count.out), row["variant"]) == (row["classes"], variant)
    assert rows[-1]["stable"] and len(rows) > 2


def test_no_short_cut_of_k_2_changes_a_verdict(wl, write, variant):
    """k=2 tells apart the CFI pair over a triangle with an ear on each side. No variant does."""
    sun = Simple(6, [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (1, 4), (2, 4), (0, 5), (2, 5)])
    for graphs, told in (
        (map(from_simple, cfi_pair(sun)), False),
        (PRISM_K33, variant != "distance"),  # a search of one level fails on these
    ):
        name = write(graph6(*graphs))
        flags = [name, "--variant", variant]
        assert wl("distinguish", name, "--k", 2, "-q").status == 1
        assert wl("distinguish", *flags, "-q").status == wl("distinguish", *flags).status == told
        assert wl("classes", *flags, "--count").out == f"{1 + told}\n"
        decided = wl("distinguish", *flags, "--decide", "--json").json
        assert (decided["distinguished"], decided["isomorphic"]) == (told, False)


@pytest.mark.unsanitized
def test_a_plot_of_graphs_that_differ_only_in_their_rows(wl, write, tmp_path):
    name = write(graph6(nx.path_graph(4), nx.star_graph(3)))
    assert wl("distinguish", name, "--variant", "local", "--plot", "p.svg").status == 1
    assert "the local variant: distinguished in round 0" in (tmp_path / "p.svg").read_text()


@pytest.mark.unsanitized
def test_what_cannot_honour_a_variant_refuses(wl, variant):
    g, h = EXAMPLES / "hexagon.txt", EXAMPLES / "triangles.txt"
    for words, cause in (
        (["distinguish", g, h, "--k", 1], "--k"),
        (["hash", g, "--k", 2], "--k"),
        (["distinguish", g, h, "--cross-tuples"], "cross"),
        (["hash", g, "--vertices", "--rounds", 1], "--vertices"),
        (["pairs", g, h, "--tests", 1], "--tests"),
        (["features", g, "--rounds", 1, "-o", "x.npz"], "--variant"),
        (["dimension", g, h], "--variant"),
        (["explain", g, h], "--variant"),
    ):
        result = wl(*words, "--variant", variant)
        assert result.status == 2 and cause in result.err and not result.out, words
    with pytest.raises(wlcli.WLError, match="equitable"):
        wlcli.refine(cycles(3), variant=variant).quotient()
    with pytest.raises(wlcli.WLError, match="cannot go with"):
        wlcli.digest(cycles(3), 2, variant=variant)
    with pytest.raises(wlcli.WLError, match=variant):
        wlcli.refine(cycles(3), variant="folklore")


def test_a_refusal_names_the_variant(wl, variant):
    data = b"".join(nx.to_sparse6_bytes(g, header=False) for g in (cycles(600), cycles(300, 300)))
    result = wl("pairs", "--variant", variant, "--max-memory", "1M", stdin=data)
    assert result.status == 2 and f"the {variant} variant needs about" in result.err
    hashed = wl("hash", "--variant", variant, "--max-memory", "500K", stdin=data)
    assert hashed.status == (0 if VARIANTS[variant].streamed else 2)


def test_distances_have_sixteen_bits(wl):
    result = wl("hash", "--variant", "distance", stdin="p edge 65536 0\n")
    assert result.status == 2 and "at most 65,535 vertices" in result.err


def test_the_estimate_is_enough(variant):
    graphs = [ours(nx.gnp_random_graph(60, density, seed=0)) for density in (0.1, 1)]
    for graph, exact in itertools.product(graphs, (False, True)):
        settings = Settings(exact=exact, jobs=2).under(variant)
        shape = memory_budget.Shape((60, 60), 2 * len(graph.targets), 59)
        limited = settings._replace(max_memory=memory_budget.estimate(shape, settings))
        refinement = begin_dense(graph, graph, settings=limited)
        refinement.advance()
        assert refinement.stable
