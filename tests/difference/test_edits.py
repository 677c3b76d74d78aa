"""The list is right, the bound holds, and the check refuses a list that is wrong."""

import pickle
import random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.difference.naive import assert_turns_g_into_h, converted, distance, small_pair
from tests.graphs import cycles
from wlcli.difference import result
from wlcli.difference.checking import turns_g_into_h
from wlcli.difference.edits import NONE, implied_edits
from wlcli.difference.hunks import hunks_of
from wlcli.difference.parts import pair_of


def any_edits(seed):
    """The edits of a random matching."""
    pair, rng = pair_of(*converted(*small_pair(seed))), random.Random(seed)
    partners = [*range(pair.h.graph.vertices), *[NONE] * pair.g.graph.vertices]
    return pair, implied_edits(pair, np.int32(rng.sample(partners, pair.g.graph.vertices)))


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_the_true_distance_lies_between_the_bound_and_the_list(first):
    shortest = 0
    for seed in range(first, first + 100):
        g, h = small_pair(seed)
        difference, fewest = wlcli.diff(*converted(g, h)), distance(g, h)
        assert difference.at_least <= fewest <= difference.edits, seed
        assert (difference.at_least == 0) == (fewest == 0) == (difference.edits == 0), seed
        assert_turns_g_into_h(g, h, difference)
        shortest += difference.edits == fewest
    assert shortest >= 95


def test_the_naive_distance_is_networkxs():
    def same(own, other):
        return own["label"] == other["label"]

    for seed in range(60):
        g, h = small_pair(seed, largest=4)
        if not (g.is_multigraph() or nx.number_of_selfloops(g) or nx.number_of_selfloops(h)):
            assert distance(g, h) == nx.graph_edit_distance(g, h, same, same), seed


def test_the_check_takes_any_true_list_and_none_that_lacks_an_edit():
    for seed in range(150):
        pair, edits = any_edits(seed)
        assert turns_g_into_h(pair, edits), seed
        for part in ("vertices", "edges"):
            changes = getattr(edits, part)
            for fields in (["removed"], ["added"], ["relabelled", "relabelled_as"]):
                if len(getattr(changes, fields[0])):
                    fewer = changes._replace(**{f: getattr(changes, f)[1:] for f in fields})
                    assert not turns_g_into_h(pair, edits._replace(**{part: fewer})), seed


def test_the_check_refuses_another_mapping():
    pair = pair_of(*converted(nx.path_graph(4), nx.path_graph(4)))
    edits = implied_edits(pair, np.int32([0, 1, 2, 3]))
    images = [3, 2, 1, 0], [1, 0, 2, 3], [0, 1, 2, 1]
    verdicts = [turns_g_into_h(pair, edits._replace(image=np.int32(each))) for each in images]
    assert verdicts == [True, False, False]


def test_the_check_refuses_a_list_that_misleads():
    """Each of these leaves the right graph, and would be printed wrongly."""
    g, h = nx.path_graph(4), nx.path_graph(3)
    nx.set_node_attributes(h, {0: "a", 1: "a"}, "label")
    nx.set_edge_attributes(h, "b", "label")
    pair = pair_of(*converted(g, h))
    edits = implied_edits(pair, np.int32([0, 1, 2, NONE]))
    _, vertices, edges = edits
    assert turns_g_into_h(pair, edits)
    for wrong in (
        edits._replace(image=np.int32([0, 1, 2, 2])),
        edits._replace(edges=edges._replace(removed=np.tile(edges.removed, 2))),
        edits._replace(edges=edges._replace(relabelled_as=edges.relabelled_as[::-1])),
        edits._replace(vertices=vertices._replace(relabelled_as=vertices.relabelled_as[::-1])),
    ):
        assert not turns_g_into_h(pair, wrong)


def test_the_check_refuses_lists_that_are_not_the_graph():
    pair = pair_of(*converted(nx.star_graph(3), nx.path_graph(4)))
    pair = pair._replace(g=pair.h._replace(graph=pair.g.graph))
    assert not turns_g_into_h(pair, implied_edits(pair, np.int32([0, 1, 2, 3])))


def test_a_list_that_contradicts_the_verdict_is_not_given_out(monkeypatch):
    verdict = SimpleNamespace(isomorphic=True, _image=np.int32([1, 0, 2, 3]))
    monkeypatch.setattr(result, "settle", lambda *_: verdict)
    with pytest.raises(AssertionError, match="failed their check"):
        wlcli.diff(nx.path_graph(4), nx.path_graph(4))


def test_a_list_that_fails_its_check_is_not_given_out(monkeypatch):
    monkeypatch.setattr(result, "align", lambda *_: np.int32([0, 1, 1, 3]))
    monkeypatch.setattr(result, "_MOST_NAMES_LOOKED_UP", 0)
    with pytest.raises(AssertionError, match="failed their check"):
        wlcli.diff(nx.path_graph(4), nx.star_graph(3))


def test_hunks_are_the_components_of_the_edits():
    for seed in range(150):
        pair, edits = any_edits(seed)
        hunks = hunks_of(pair, edits)
        ends = np.array([hunks.tails, np.where(hunks.heads == NONE, hunks.tails, hunks.heads)]).T
        found = [sorted({*rows.flat}) for rows in np.split(ends, hunks.starts)[1:-1]]
        assert found == sorted(map(sorted, nx.connected_components(nx.Graph(ends.tolist()))))
        assert len(ends) == edits.size


@pytest.mark.parametrize(
    ("g", "h", "edits", "at_least"),
    [
        (cycles(6), cycles(3, 3), 4, 2),  # no single edit keeps every count
        (nx.star_graph(5), nx.path_graph(6), 6, 4),
        (nx.empty_graph(0), nx.complete_graph(3), 6, 6),
        (nx.DiGraph([(0, 1), (0, 2)]), nx.DiGraph([(1, 0), (2, 0)]), 2, 2),
        (nx.MultiGraph([(0, 1)] * 5), nx.MultiGraph([(0, 1), (0, 1), (1, 1)]), 4, 4),
    ],
)
def test_known_bounds(g, h, edits, at_least):
    difference = wlcli.diff(g, h, multi=g.is_multigraph())
    assert (difference.edits, difference.at_least) == (edits, at_least)


def test_a_difference_can_be_pickled():
    difference = wlcli.diff(nx.cycle_graph(5), nx.path_graph("abcdef"))
    copy = pickle.loads(pickle.dumps(difference))
    assert (copy.mapping, copy.edges_only_in_h) == (difference.mapping, difference.edges_only_in_h)


def test_shared_names_are_matched_if_that_is_no_worse(monkeypatch):
    ring, chorded = nx.cycle_graph(6), nx.cycle_graph(6)
    chorded.add_edge(1, 5)
    assert wlcli.diff(ring, chorded).mapping == {v: v for v in ring}
    g = nx.gnp_random_graph(300, 0.5, seed=1)
    h = nx.restricted_view(g, [], random.Random(1).sample(list(g.edges), 600)).copy()
    assert wlcli.diff(g, h).edits == 600
    renamed = nx.relabel_nodes(chorded, {0: 3, 3: 0})
    assert wlcli.diff(ring, renamed).edits == 1
    monkeypatch.setattr(result, "_MOST_NAMES_LOOKED_UP", 5)
    assert wlcli.diff(ring, chorded).edits == 1
