"""Digests are stored by users: nothing here may ever change."""

import itertools
import random

import networkx as nx
import pytest

import wlcli
from tests.graphs import LABELS, cycles, ours, random_pair
from tests.refinement.digests import naive_digest
from wlcli.graph.labels import bundle_label, value_label, word_label

LARGEST = {1: 14, 2: 8, 3: 5, 4: 4}


@pytest.mark.parametrize("k", LARGEST)
def test_the_specification_reproduces_them(k):
    for seed in range(60 // k):
        graph = random_pair(seed, LARGEST[k])[0]
        assert wlcli.digest(ours(graph), k) == naive_digest.digest(graph, k), seed


@pytest.mark.parametrize(("k", "n"), [(1, 120), (2, 22)])
def test_the_specification_holds_through_work_list_rounds(k, n):
    assert wlcli.digest(nx.path_graph(n), k) == naive_digest.digest(nx.path_graph(n), k)


def pinned_graphs():
    labelled = nx.DiGraph([(0, 1, {"label": "é"}), (1, 1, {"label": 2}), (2, 1)])
    labelled.nodes[0]["label"] = 7
    return {"empty": nx.Graph(), "hexagon": cycles(6), "labelled": labelled}


PINNED = [
    ("empty", "wl1-k1-910a2dec89025cc1beeb8da1658eec67"),
    ("empty", "wl1-k2-975835de1c9756cebfc846100bfc1e42"),
    ("empty", "wl1-k3-1d0b14e4db018fedb3466f8a7b81a989"),
    ("hexagon", "wl1-k1-1a0f7265de8a907da309c662d38ad5f8"),
    ("hexagon", "wl1-k2-be903ab7da67c6451dde6d055d2cce41"),
    ("hexagon", "wl1-k3-0bb81876d86730dc71672a113badc88c"),
    ("labelled", "wl1-k1-516b6a3ba48370a15d90e9e03e59b7aa"),
    ("labelled", "wl1-k2-5438153822a54a4152f1f1250e4a41d1"),
    ("labelled", "wl1-k3-94d3f4d4ea05d112fc9c8302b9f3750b"),
]


@pytest.mark.parametrize(("name", "expected"), PINNED)
def test_pinned_values(name, expected):
    graph, k = pinned_graphs()[name], int(expected.split("-")[1][1:])
    assert wlcli.digest(ours(graph), k) == naive_digest.digest(graph, k) == expected


@pytest.mark.parametrize(
    ("word", "value", "text"),
    [
        ("-0.0", False, "0"),
        ("+01.50", 1.5, "1.5"),
        ("1e2", 100.0, "100"),
        ("-25e-4", -0.0025, "-0.0025"),
        ("1" + "0" * 20, 1e20, "1" + "0" * 20),
        ("1" + "0" * 21, 10**21, "1e21"),
        ("1.5e-20", 15e-21, "15e-21"),
        ("NaN", float("nan"), "nan"),
        ("-inf", float("-inf"), "-inf"),
        ('é"\t😀', 'é"\t😀', '"\\u00e9\\"\\t\\ud83d\\ude00"'),
        ("", None, ""),
    ],
)
def test_the_text_of_a_label(word, value, text):
    assert word_label(word) == value_label(value) == text


def test_the_text_of_compound_labels():
    assert value_label([1.0, ("a", None)]) == '(1,("a",none))'
    assert bundle_label({"10": 1, "9": 2, '"a"': 1, "": 3}) == '{3*none,1*"a",1*10,2*9}'


@pytest.mark.parametrize("k", [1, 2, 3])
def test_digests_agree_exactly_when_distinguish_does(k):
    outcomes = set()
    for seed in range(300 // k):
        g, h = map(ours, random_pair(seed, 14 // k + 2))
        distinguished = wlcli.distinguish(g, h, k, exact=True).distinguished
        assert (wlcli.digest(g, k) != wlcli.digest(h, k)) == distinguished, seed
        outcomes.add(distinguished)
    assert outcomes == {True, False}


@pytest.mark.parametrize("k", [1, 2])
def test_regular_graphs_and_uniform_labels(k):
    graphs = [nx.random_regular_graph(d, 10, seed=s) for d in range(10) for s in (1, 2)]
    for label, items in itertools.product((1, "1"), ("nodes", "edges")):
        graphs.append(cycles(10))
        for attributes in getattr(graphs[-1], items).values():
            attributes["label"] = label
    for g, h in itertools.combinations(map(ours, graphs), 2):
        assert (wlcli.digest(g, k) != wlcli.digest(h, k)) == wlcli.distinguish(
            g, h, k
        ).distinguished


def test_neither_format_nor_company_matters(wl, write):
    files = [write(text) for text in ("a b/b c", "p edge 3 2/e 3 1/e 1 2", "Bg", "Bw/:Bd/C~")]
    lines = [line.split("  ") for line in wl("hash", *files, "-k", 2).out.splitlines()]
    path = wlcli.digest(nx.path_graph(3), 2)
    assert [name for digest, name in lines if digest == path] == [*files[:3], f"{files[3]}:2"]


def test_threads_do_not_matter():
    graph = nx.gnm_random_graph(150, 200, seed=1)
    nx.set_node_attributes(graph, dict.fromkeys(random.Random(1).sample(range(150), 9), 1), "label")
    nx.set_edge_attributes(graph, 1, "label")
    assert len({wlcli.digest(graph, 2, jobs=jobs, **LABELS) for jobs in (1, 2, 7)}) == 1
