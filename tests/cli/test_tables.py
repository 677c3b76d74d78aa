"""`wl pairs --table` and `wl classes --table`."""

import random

import networkx as nx
import pytest

from tests.datasets import write_tudataset
from tests.graphs import cycles, graph6
from wlcli.batch import executors

TESTS = ["1", "distance", "subgraph", "local", "local-folklore", "2"]
PRISM_K33 = nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)


def flags(test):
    return ["--k" if test.isdigit() else "--variant", test]


@pytest.fixture
def folder(write):
    rng = random.Random(0)
    write(graph6(*PRISM_K33, cycles(6), cycles(3, 3), cycles(6), cycles(6)), "d/a")
    write(graph6(*rng.choices(nx.graph_atlas_g()[3:12], k=30), *PRISM_K33), "d/b")
    return "d"


@pytest.mark.parametrize("more", [[], ["--rounds", 1], ["--exact"]])
def test_each_cell_is_what_its_own_command_gives(wl, folder, monkeypatch, more):
    monkeypatch.setattr(executors.Threads, "chunk_seconds", 1e-3 if more else 1e-5)
    pairs = wl("pairs", folder, "--table", "--json", *more).records
    classes = wl("classes", folder, "--table", "--json", *more).records
    assert (
        [row["file"] for row in pairs] == [row["file"] for row in classes] == ["d/a", "d/b", None]
    )
    assert [row["pairs"] for row in pairs] == [row["graphs"] // 2 for row in classes] == [3, 16, 19]
    for of_pairs, of_classes in zip(pairs, classes, strict=True):
        assert list(of_pairs["distinguished"]) == list(of_classes["classes"]) == TESTS
        assert of_classes["best_accuracy"] is None
        for test in TESTS:
            own = [of_pairs["file"] or folder, *flags(test), *(more if "--rounds" in more else [])]
            verdicts = [record["distinguished"] for record in wl("pairs", "--json", *own).records]
            assert of_pairs["distinguished"][test] == sum(verdicts)
            assert of_classes["classes"][test] == int(wl("classes", "--count", *own).out)


def test_the_columns_are_those_asked_for(wl, folder):
    def columns(*words):
        return list(wl("pairs", folder, "--json", *words).records[0]["distinguished"])

    assert columns("--tests", "3, local,1,3") == ["3", "local", "1"]
    assert columns("--table", "--k", 1) == ["1"]
    assert columns("--table", "--variant", "local") == ["local"]
    lines = [line.split() for line in wl("pairs", folder, "--tests", "1,subgraph").out.splitlines()]
    assert ["file", "pairs", "k=1", "subgraph"] in lines and ["d/a", "3", "0", "2"] in lines
    assert lines[-1][:2] == ["total", "19"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("pairs --tests 0", "'0' is not a test"),
        ("pairs --tests 1,,2", "'' is not a test"),
        ("classes --tests folklore", "local-folklore"),
        ("pairs --tests 1 --k 2", "--tests cannot go with"),
        ("pairs --table --decide", "--decide"),
        ("classes --table --count", "--count"),
        ("classes --table --by-round", "--by-round"),
        ("classes --table --decide", "--decide"),
    ],
)
def test_bad_options(wl, folder, words, cause):
    result = wl(*words.split(), folder)
    assert result.status == 2 and cause in result.err and not result.out


def test_files_of_one_graph(wl, write):
    for name, text in (("[b]", "a b"), ("c", "x y/y z"), ("e", "a b"), ("f", "b a")):
        write(text, f"d/{name}")

    def rows(*words):
        result = wl(*words, "--tests", 1, "--json")
        assert not result.err
        return [
            (r["file"], *r.get("distinguished", r.get("classes")).values()) for r in result.records
        ]

    assert rows("pairs", "d") == [("d/[b] and d/c", 1), ("d/e and d/f", 0), (None, 1)]
    singly = [("d/[b]", 0), ("d/c", 1), ("d/e", 0), ("d/f", 0), (None, 1)]
    assert rows("pairs", "d", "--against", "d/e") == singly
    assert rows("classes", "d") == [*((file, 1) for file, _ in singly[:-1]), (None, 2)]
    assert "d/[b] and d/c" in wl("pairs", "d", "--table").out


def test_the_ceiling(wl, write):
    graphs = [*PRISM_K33, PRISM_K33[0], cycles(6), cycles(3, 3)]
    name = write_tudataset("DS", graphs, ["a", "b", "b", "a", "b"])
    own, total = wl("classes", name, "--tests", "1,distance,2", "--json").records
    assert own["best_accuracy"] == total["best_accuracy"] == {"1": 0.6, "distance": 0.8, "2": 0.8}
    assert "best accuracy 60.00%" in " ".join(wl("classes", name, "--table").out.split())
    own, _, total = wl("classes", name, write("A_/A_"), "--tests", 1, "--json").records
    assert (own["best_accuracy"], total["best_accuracy"]) == ({"1": 0.6}, None)


def test_a_pair_that_fails_one_test_is_in_no_column(wl):
    data = graph6(*PRISM_K33, cycles(300), cycles(150, 150))
    result = wl("pairs", "--tests", "1,local", "--json", "--max-memory", "1M", stdin=data)
    assert result.status == 2 and result.err.startswith("-:3 and -:4: the local variant needs")
    assert [(row["pairs"], row["distinguished"]) for row in result.records] == [
        (1, {"1": 0, "local": 1})
    ] * 2
