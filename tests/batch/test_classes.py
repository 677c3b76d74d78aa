"""The classifier: keys, collisions, canonical forms and large graphs."""

import functools
import random
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from tests.cli.test_collections import FOUR, members
from tests.conftest import needs_nauty
from tests.graphs import cycles, graph6, shuffled
from tests.hard_graphs import cfi_graphs
from wlcli.batch import class_jobs, classes, jobs
from wlcli.batch._digest_table import DigestTable


def test_exact_classes_survive_a_collision_of_digests(wl, monkeypatch, cutting):
    monkeypatch.setattr(jobs, "digest_words", lambda run, _: np.zeros((run.size, 2), np.uint64))
    assert wl("classes", "--count", stdin=graph6(*FOUR)).out == "1\n"
    exact = wl("classes", "--json", "--exact", stdin=graph6(*FOUR))
    assert members(exact) == [["-:1", "-:3", "-:4"], ["-:2"]]


def test_the_digest_table_against_a_dictionary():
    rng = np.random.default_rng(0)
    table, expected = DigestTable(), {}
    for size in (0, 1, 700, 20_000, 5):
        # Few distinct words, so that digests share their slots and their tags.
        digests = rng.integers(0, 150, (size, 2), np.uint64) * np.uint64(1 << 31 | 1)
        known = [expected.get(tuple(row), -1) for row in digests.tolist()]
        assert table.find(digests).tolist() == known
        numbers = [expected.setdefault(tuple(row), len(expected)) for row in digests.tolist()]
        assert table.classify(digests).tolist() == numbers
    assert list(map(tuple, table.words().tolist())) == list(expected)


@pytest.mark.parametrize(
    "words",
    [
        *("-k 2", "-k 3", "-k 2 --rounds 1", "-k 2 --exact", "-k 2 --decide"),
        *("--variant distance", "--variant subgraph --rounds 1", "--variant local --exact"),
    ],
)
def test_large_graphs_get_the_same_classes_as_small_ones(wl, monkeypatch, words):
    rng = random.Random(0)
    kinds = [*FOUR, cycles(9), cycles(4, 5), cycles(3, 6), cycles(3, 3, 3), nx.path_graph(2)]
    kinds += [nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)]
    data = graph6(*(shuffled(rng, graph) for graph in rng.choices(kinds, k=24)))
    data += wl("generate", "shrikhande-rook").out.encode()
    commands = [["uniq", "-d", "--json", *words.split()], ["classes", "--tests", "1,2", "--json"]]
    commands = commands[: 1 + (words == "-k 2")]
    expected = [wl(*command, stdin=data) for command in commands]
    monkeypatch.setattr(classes, "_LARGEST_SMALL", 5)
    assert [wl(*command, stdin=data) for command in commands] == expected


@pytest.mark.parametrize("test", ["-k 2", "-k 3 --exact", "-k 2 --decide", "--variant local"])
def test_networks_too_large_for_a_digest_are_sorted(wl, write, test):
    rng = random.Random(0)
    tree = nx.barabasi_albert_graph(700, 1, seed=0)
    graphs = [tree, nx.barabasi_albert_graph(700, 1, seed=1), shuffled(rng, tree), cycles(3)]
    data = b"".join(nx.to_sparse6_bytes(graph, header=False) for graph in graphs)
    flags = [write(data, "f"), *test.split(), "--max-memory", "6M", "-j", 1]
    assert wl("classes", "--count", *flags) == (0, "3\n", "")
    assert [record["name"] for record in wl("uniq", "-d", "--json", *flags).records] == [
        "f:1",
        "f:3",
    ]
    assert wl("classes", "--json", *flags).status == 2  # which prints digests


def test_large_graphs_that_nothing_settles_are_reported(wl):
    data = b"".join(nx.to_sparse6_bytes(g, header=False) for g in (cycles(300), cycles(150, 150)))
    flags = ["--count", "--max-memory", "1M", "--variant"]
    for exact in ([], ["--exact"]):
        result = wl("classes", *flags, "local", *exact, stdin=data)
        assert result[:2] == (2, "2\n") and result.err.startswith("-:2 stays apart from -:1,")
    assert wl("classes", *flags, "subgraph", stdin=data) == (0, "2\n", "")  # by streamed digests


def test_large_graphs_with_few_tuples_are_still_joined_by_a_mapping(wl):
    graph = nx.gnm_random_graph(350, 900, seed=1)
    data = graph6(graph, shuffled(random.Random(0), graph))
    flags = ["--variant", "distance", "--rounds", 1, "--max-memory", "60K"]
    assert wl("classes", "--count", *flags, stdin=data) == (0, "1\n", "")


@pytest.mark.parametrize("trouble", [None, "no budget", "little budget", "collisions"])
def test_classes_are_those_of_isomorphism(wl, monkeypatch, trouble):
    if trouble == "collisions":
        colliding = functools.partial(class_jobs.hashed_orders, hash_mask=0)
        monkeypatch.setattr(class_jobs, "hashed_orders", colliding)
    elif trouble:
        work = 0 if trouble == "no budget" else 1500
        monkeypatch.setattr(class_jobs, "usual_budgets", lambda n, _: 0 * n + work)
    rng = random.Random(0)
    kinds = [cycles(12), cycles(6, 6), cycles(4, 8), cycles(3, 4, 5), nx.empty_graph(0)]
    kinds += [*cfi_graphs(nx.complete_graph(4)), nx.star_graph(5)]
    chosen = rng.choices(range(len(kinds)), k=40)
    data = graph6(*(shuffled(rng, kinds[kind]) for kind in chosen))
    found = [
        record["members"] for record in wl("classes", "--decide", "--json", stdin=data).records
    ]
    assert found == [
        [f"-:{place}" for place, each in enumerate(chosen, 1) if each == kind]
        for kind in dict.fromkeys(chosen)
    ]


@needs_nauty
def test_classes_agree_with_nauty(wl):
    graphs = subprocess.check_output("nauty-geng -q 7; nauty-geng -q -d4 -D4 11", shell=True)
    copies = subprocess.check_output(["nauty-ranlabg", "-q", "-S1"], input=graphs)
    assert wl("uniq", "--decide", stdin=graphs + copies).out == graphs.decode()


def test_a_pair_that_exact_cannot_confirm_does_not_end_the_run(wl):
    data = graph6(cycles(30), cycles(15, 15), cycles(3), cycles(3))
    flags = ["--json", "--exact", "--variant", "local", "--rounds", 1, "--max-memory", "150K"]
    result = wl("classes", *flags, stdin=data)
    assert result.status == 2 and result.err.startswith("-:2 stays apart from -:1,")
    assert members(result) == [["-:1"], ["-:2"], ["-:3", "-:4"]]


@pytest.mark.parametrize("words", ["hash", "classes --count", "uniq"])
def test_sorting_at_k_1_does_not_load_the_search(write, words):
    command = [sys.executable, "-X", "importtime", "-m", "wlcli", *words.split(), write("A_/A_")]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "wlcli.batch.jobs" in loaded and "wlcli.search.form" not in loaded
