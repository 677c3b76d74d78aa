"""`classes`, `pairs` and `generate`."""

import itertools
import pickle
import random

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.graphs import EXAMPLES, LABELS, cycles, graph6, ours, random_graph, random_pair, shuffled
from wlcli.api import batches
from wlcli.batch import classes
from wlcli.graph.constructions import CLASSIC_PAIRS


@pytest.fixture(params=[100_000, 60], ids=["whole", "in bits"])
def cutting(request, monkeypatch):
    """Results must not depend on where the batches end."""
    monkeypatch.setattr(batches, "BATCH_WEIGHT", request.param)


def grouped_by(same, graphs):
    groups = []
    for place, graph in enumerate(graphs):
        if (own := next((each for each in groups if same(graphs[each[0]], graph)), None)) is None:
            groups.append(own := [])
        own.append(place)
    return groups


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("largest_small", [4, 2000])
def test_classes_are_those_of_the_definition(cutting, monkeypatch, directed, largest_small):
    monkeypatch.setattr(classes, "_LARGEST_SMALL", largest_small)
    rng = random.Random(0)
    kinds = [random_graph(rng, rng.randint(0, 5), directed, n < 4, n % 3 == 0) for n in range(10)]
    kinds += [g.to_directed() if directed else g for g in (cycles(6), cycles(3, 3))]
    graphs = [shuffled(rng, graph) for graph in rng.choices(kinds, k=30)]
    given = [rng.choice([graph, ours(graph)]) for graph in graphs]
    graphs.append(nx.path_graph(2, type(graphs[0])))
    graphs[-1].nodes[0]["label"] = graphs[-1].edges[0, 1]["label"] = 1
    given.append(graphs[-1])
    for k in (1, 2):
        expected = grouped_by(lambda g, h, k=k: naive.first_difference(g, h, k) is None, graphs)
        assert wlcli.classes(iter(given), k, **LABELS) == expected
        assert wlcli.classes(given, k, exact=True, **LABELS) == expected
    assert wlcli.classes(given, decide=True, **LABELS) == grouped_by(naive.isomorphic, graphs)


@pytest.mark.parametrize("test", [{"rounds": 1}, {"variant": "local"}, {"k": 2, "rounds": 0}])
def test_classes_agree_with_digests(test):
    graphs = nx.graph_atlas_g()[:200]
    assert wlcli.classes(graphs, **test) == grouped_by(str.__eq__, wlcli.digests(graphs, **test))


@pytest.mark.parametrize("way", [{}, {"k": 2}, {"k": 3}, {"exact": True}, {"decide": True}])
def test_a_symmetric_matrix_is_the_same_graph_in_any_batch(cutting, way):
    """A batch is directed if any of its matrices is."""
    rng = random.Random(0)
    kinds = [nx.cycle_graph(5), nx.path_graph(5), nx.cycle_graph(5, nx.DiGraph), nx.star_graph(4)]
    chosen = rng.choices(range(4), [4, 4, 1, 4], k=40)
    matrices = [nx.to_numpy_array(shuffled(rng, kinds[kind])) for kind in chosen]
    assert wlcli.classes(matrices, **way) == grouped_by(int.__eq__, chosen)
    verdicts = wlcli.pairs(itertools.pairwise(matrices), **way)
    assert [v.distinguished for v in verdicts] == list(map(int.__ne__, chosen, chosen[1:]))


@pytest.mark.parametrize("k", [1, 2])
def test_verdicts_are_those_of_the_definition(cutting, k):
    rng = random.Random(k)
    graphs = [random_pair(seed, 6) for seed in range(60)] + [(cycles(6), cycles(3, 3))]
    given = [[rng.choice([g, g, ours(g)]) for g in pair] for pair in graphs]
    firsts = [naive.first_difference(g, h, k) for g, h in graphs]
    plain = wlcli.pairs(iter(given), k, **LABELS)
    assert [verdict.first_difference for verdict in plain] == firsts
    assert [(v.distinguished, v.isomorphic) for v in pickle.loads(pickle.dumps(plain))] == [
        (False, None) if first is None else (True, False) for first in firsts
    ]
    limited = wlcli.pairs(given, k, rounds=0, exact=True, **LABELS)
    assert [verdict.distinguished for verdict in limited] == [first == 0 for first in firsts]
    decided = wlcli.pairs(given, k, decide=True, **LABELS)
    assert [verdict.isomorphic for verdict in decided] == [naive.isomorphic(*p) for p in graphs]


def test_graphs_that_were_read_in_different_ways_can_be_sorted_together(write):
    double, labelled = write("a b/a b/b c"), write("a b x/b c y")
    graphs = [wlcli.read(double, multi=True), wlcli.read(labelled, edge_attr=3), wlcli.read(double)]
    for way in ({}, {"decide": True}, {"exact": True}):
        assert wlcli.classes(graphs * 2, **way) == [[0, 3], [1, 4], [2, 5]]


def test_no_graphs_give_no_results():
    assert wlcli.classes([]) == wlcli.pairs([]) == []


def test_what_cannot_be_compared_is_refused():
    edge, arc = nx.path_graph(2), nx.path_graph(2, nx.DiGraph)
    with pytest.raises(wlcli.WLError, match="graph:3 is directed and graph:1 is not"):
        wlcli.classes([edge, edge, ours(arc)])
    with pytest.raises(wlcli.WLError, match="graph:3 is directed and graph:4 is not"):
        wlcli.pairs([(edge, edge), (arc, edge)])
    for function in (wlcli.classes, wlcli.pairs):
        with pytest.raises(wlcli.WLError, match="decide cannot go with rounds"):
            function([], decide=True, rounds=1)
        with pytest.raises(TypeError, match="expected an iterable"):
            function("graphs.g6")
    with pytest.raises(TypeError, match="pairs of graphs"):
        wlcli.pairs([edge, edge])  # which would unpack into its two vertices
    with pytest.raises(wlcli.WLError, match="colour"):
        wlcli.classes([edge], node_attr="colour")


def test_a_pair_that_nothing_settles_raises():
    pair = cycles(300), cycles(150, 150)
    with pytest.raises(wlcli.MemoryLimitError, match="graph:2 stays apart from graph:1"):
        wlcli.classes(pair, variant="local", max_memory=1 << 20)
    with pytest.raises(wlcli.MemoryLimitError, match="graph:1 and graph:2: the local variant"):
        wlcli.pairs([pair], variant="local", max_memory=1 << 20)
    hard = wlcli.read(EXAMPLES / "g.txt"), wlcli.read(EXAMPLES / "h.txt")
    with pytest.raises(wlcli.MemoryLimitError, match="with --decide, the search needs"):
        wlcli.pairs([hard], decide=True, max_memory=4 << 10)


@pytest.mark.parametrize("words", [*CLASSIC_PAIRS, "cfi K4", "cfi grid:2x3"])
def test_generate_gives_what_the_command_writes(wl, words):
    assert graph6(*wlcli.generate(*words.split())).decode() == wl("generate", *words.split()).out


def test_a_base_may_be_any_graph():
    for base in (nx.complete_graph(4), nx.to_numpy_array(nx.complete_graph(4))):
        assert wlcli.dimension(*wlcli.generate("cfi", base)).dimension == 3


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nonsense"], "must be one of cfi, hexagon-triangles"),
        (["cfi"], "only cfi, takes a base"),
        (["prism-k33", "K4"], "only cfi, takes a base"),
        (["cfi", "base.txt"], "read a file with wlcli.read"),
        (["cfi", nx.path_graph(3, nx.DiGraph)], "must be undirected"),
    ],
)
def test_generate_names_what_is_wrong(arguments, words):
    with pytest.raises(wlcli.WLError, match=words):
        wlcli.generate(*arguments)
