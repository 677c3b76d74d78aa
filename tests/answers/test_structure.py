"""The stable colouring as data: roles, quotients, coherent configurations and changes."""

import itertools
import pickle
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests import naive
from tests.graphs import cycles, ours, random_graph, random_pair
from wlcli.answers import colouring
from wlcli.answers.changes import changed_classes, unmatched_by_round
from wlcli.refinement.choice import begin_dense
from wlcli.refinement.settings import Settings


def reordered(rng, graph):
    """The same graph under the same names, listed in another order."""
    copy = type(graph)()
    copy.add_nodes_from(rng.sample(list(graph.nodes(data=True)), len(graph)))
    copy.add_edges_from(rng.sample(list(graph.edges(data=True)), graph.number_of_edges()))
    return copy


def seeded(count, largest):
    for seed in range(count):
        rng = random.Random(seed)
        kind = {name: rng.random() < 0.5 for name in ("directed", "labelled", "loops")}
        graph = random_graph(rng, rng.randint(1, largest), **kind)
        yield rng, nx.disjoint_union(graph, graph) if seed % 3 == 0 else graph


def named_roles(found):
    return dict(zip(found.graph.names, found.roles().tolist(), strict=True))


def test_the_quotient_is_equitable_and_does_not_depend_on_the_order():
    for rng, graph in seeded(80, 12):
        found = wlcli.refine(ours(graph))
        roles, b = found.roles(), found.quotient().toarray()
        a, p = nx.to_numpy_array(graph), np.eye(len(b))[roles]
        assert np.array_equal(a @ p, p @ b) and len(b) == len(found.vertex_classes())
        other = wlcli.refine(ours(reordered(rng, graph)), exact=rng.random() < 0.5)
        assert named_roles(other) == named_roles(found)
        assert np.array_equal(other.quotient().toarray(), b)


def test_the_quotient_of_a_hub():
    graph = nx.barabasi_albert_graph(400, 1, seed=1)
    graph.add_edges_from((0, v) for v in range(1, 400, 2))
    found = wlcli.refine(graph)
    p = np.eye(found.roles().max() + 1)[found.roles()]
    assert np.array_equal(nx.to_numpy_array(graph) @ p, p @ found.quotient().toarray())
    assert wlcli.refine(nx.empty_graph(3)).quotient().toarray().tolist() == [[0]]


def test_a_variant_has_no_quotient():
    with pytest.raises(wlcli.WLError, match="need not be equitable"):
        wlcli.refine(nx.frucht_graph(), variant="subgraph").quotient()


def test_the_quotient_counts_parallel_edges():
    graph = nx.MultiGraph([(0, 1), (0, 1), (0, 2), (0, 2), (3, 3)])
    found = wlcli.refine(graph, multi=True)
    centre, leaf, _, loop = found.roles()
    b = found.quotient()
    assert (b[centre, leaf], b[leaf, centre], b[loop, loop], b.nnz) == (4, 2, 1, 3)


@pytest.mark.parametrize("twin_up_to", [0, 2000])
def test_roles_by_exceptions_do_not_depend_on_the_order(monkeypatch, twin_up_to):
    monkeypatch.setattr(colouring, "_MOST_VERTICES_FOR_A_TWIN", twin_up_to)
    settings = Settings(2, round_kind="exceptions")
    for rng, graph in seeded(15, 7):
        graph = nx.disjoint_union(graph, type(graph)(cycles(3, 3, 6)))
        one, other = (colouring.colour(ours(g), settings) for g in (graph, reordered(rng, graph)))
        assert named_roles(one) == named_roles(other)
        assert one.roles().max() + 1 == len(one.vertex_classes())
        assert sorted(one.configuration().valencies) == sorted(
            wlcli.refine(ours(graph), 2).configuration().valencies
        )


def test_the_matrix_and_the_intersection_numbers_are_the_definitions():
    for rng, graph in seeded(40, 6):
        found = wlcli.refine(ours(graph), 2)
        configuration, vertices = found.configuration(), range(len(graph))
        m, stable = configuration.matrix(), naive.colourings([graph], 2)[-1]
        pairs = list(itertools.product(vertices, repeat=2))
        assert len({(m[p], stable[0, p]) for p in pairs}) == configuration.rank == m.max() + 1
        assert len(set(stable.values())) == configuration.rank
        assert np.array_equal(m.diagonal(), found.roles())
        counted = {
            (*path, m[u, v], count)
            for u, v in pairs
            for path, count in Counter(zip(m[u], m[:, v], strict=True)).items()
        }
        numbers = configuration.intersection_numbers()
        assert set(map(tuple, numbers.tolist())) == counted and len(numbers) == len(counted)
        assert all(configuration.valencies[m[u, v]] == (m[u] == m[u, v]).sum() for u, v in pairs)
        assert configuration.symmetric == np.array_equal(m, m.T)
        assert configuration.commutative == all((j, i, k, p) in counted for i, j, k, p in counted)

        other = reordered(rng, graph)
        again = wlcli.refine(ours(other), 2, exact=rng.random() < 0.5).configuration()
        assert np.array_equal(again.matrix(), m[np.ix_(list(other), list(other))])
        assert np.array_equal(pickle.loads(pickle.dumps(configuration)).matrix(), m)


def test_schurian_means_that_the_relations_are_the_groups_orbits():
    for _, graph in seeded(25, 3):
        matcher = (
            nx.isomorphism.DiGraphMatcher if graph.is_directed() else nx.isomorphism.GraphMatcher
        )
        group = list(matcher(graph, graph, naive.same_label, naive.same_label).isomorphisms_iter())
        orbits = {min((a[u], a[v]) for a in group) for u in graph for v in graph}
        configuration = wlcli.refine(ours(graph), 2).configuration()
        assert configuration.is_schurian() == (len(orbits) == configuration.rank)


def test_regularity_is_what_networkx_finds():
    regular = [g for g in nx.graph_atlas_g()[2:] if nx.is_regular(g)]
    named = [nx.petersen_graph(), nx.dodecahedral_graph(), nx.heawood_graph(), nx.frucht_graph()]
    for graph in [*regular, *named, nx.circular_ladder_graph(5), nx.path_graph(4)]:
        configuration = wlcli.refine(graph, 2).configuration()
        expected = nx.intersection_array(graph) if nx.is_distance_regular(graph) else None
        assert configuration.intersection_array == expected
        if nx.is_connected(graph):
            assert bool(configuration.strongly_regular) == nx.is_strongly_regular(graph)
    assert wlcli.refine(cycles(3, 3), 2).configuration().strongly_regular == (6, 2, 1, 0)


def test_a_group_that_is_not_abelian_gives_a_scheme_that_is_not_commutative():
    graph = nx.DiGraph()
    for a, b, c in itertools.permutations(range(3)):
        graph.add_edge((a, b, c), (b, c, a), label=1)
        graph.add_edge((a, b, c), (b, a, c), label=2)
    for g, commutative in ((graph, False), (nx.cycle_graph(5, nx.DiGraph), True)):
        found = colouring.colour(ours(g), Settings(2)).configuration()
        assert (found.association_scheme, found.symmetric) == (True, False)
        assert found.commutative == commutative


def test_changes_are_the_definitions():
    for seed in range(120):
        g, h = random_pair(seed, 14)
        refinement = begin_dense(ours(g), ours(h), settings=Settings())
        refinement.advance()
        unmatched = unmatched_by_round(refinement).tolist()
        for round, colour in enumerate(naive.colourings([g, h], 1)):
            own, other = (naive.histogram(colour, side) for side in range(2))
            assert unmatched[round] == [(own - other).total(), (other - own).total()]
            expected = [
                tuple([v for v in graph if colour[s, (v,)] == c] for s, graph in enumerate((g, h)))
                for c in own | other
                if own[c] != other[c]
            ]
            found = changed_classes(refinement, round)
            named = [([list(g)[v] for v in a], [list(h)[v] for v in b]) for a, b in found]
            assert sorted(named) == sorted(expected)


def test_changes_on_the_command_line(wl, write):
    pair = write("a b/b c/c d/"), write("w x/w y/w z/")
    text = wl("distinguish", *pair, "--changes").out
    assert "0 in G {}, 1 in H {w}" in text and "2 in G {a, d}, 3 in H {x, y, z}" in text
    record = wl("distinguish", *pair, "--changes", "--json").json
    assert record["changes"][1] == {"in_g": ["b", "c"], "in_h": []}
    assert record["unmatched"][0] == {"round": 1, "in_g": 2, "in_h": 2}
    assert wl("distinguish", pair[0], pair[0], "--changes", "--json").json["changes"] == []
    odd = write('"é, x" b/'), write("a b/c/")
    assert '2 in G {"é, x", b}' in wl("distinguish", *odd, "--changes").out
    assert wl("distinguish", *pair, "--changes", "-k", 2).status == 2
