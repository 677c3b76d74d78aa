"""--rounds on the commands over collections, `hash --vertices` and `classes --by-round`."""

import json
import random
from collections import Counter, defaultdict

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.datasets import write_tudataset
from tests.graphs import cycles, graph6, paths, random_graph

pytestmark = pytest.mark.usefixtures("cutting")
# At k=1 they first differ in round 4.
LATE = [paths(8, 8), paths(7, 9)]


def test_the_commands_agree_on_a_round(wl, write):
    name = write(graph6(*LATE))
    assert naive.first_difference(*LATE, 1) == 4
    for rounds, classes in ((0, 1), (3, 1), (4, 2), (10**12, 2)):
        flag = ["--rounds", rounds]
        records = wl("hash", name, "--json", *flag).records
        digests = [record["digest"] for record in records]
        assert digests == [wlcli.digest(graph, rounds=rounds) for graph in LATE]
        assert digests[0].startswith(f"wl1-k1-r{rounds}-") and records[0]["round_limit"] == rounds
        assert wl("hash", name, *flag).out == f"{digests[0]}  {name}:1\n{digests[1]}  {name}:2\n"
        for exact in ([], ["--exact"]):
            listed = wl("classes", name, "--json", *flag, *exact).records
            assert [record["digest"] for record in listed] == digests[:classes]
            assert len(wl("uniq", name, *flag, *exact).out.split()) == classes
            pair = wl("pairs", name, "--json", *flag, *exact).json
            assert pair["distinguished"] == (classes == 2)
        assert wl("distinguish", name, *flag).status == classes - 1
    assert "in 1 class at k=1 within 3 rounds" in wl("classes", name, "--rounds", 3).out


def test_colors_takes_either_spelling(wl, write):
    name = write(graph6(paths(9)))
    one, other = (wl("colors", name, "--json", flag, 2) for flag in ("--round", "--rounds"))
    assert one == other and one.json["round"] == 2


@pytest.mark.parametrize("k", [1, 2])
def test_vertices(wl, write, k):
    named = nx.Graph([("a", 'é"'), ('é"', "c d")])
    graphs = {"f:1": paths(3), "f:2": nx.Graph(), "f:3": cycles(4), "e": named}
    inputs = write(graph6(*list(graphs.values())[:3]), "f"), write('a,"é"""/"é""",c d', "e")
    expected = [
        {"hashes": hashes, "k": k, "name": name, "vertex": vertex}
        for name, graph in graphs.items()
        for vertex, hashes in wlcli.vertex_hashes(graph, k, rounds=2).items()
    ]
    words = ["hash", *inputs, "--vertices", "--rounds", 2, "-k", k]
    assert wl(*words, "--json").records == expected
    lines = [f"{' '.join(e['hashes'])}  {e['name']}  {e['vertex']}" for e in expected]
    assert wl(*words).out.splitlines() == lines


def test_many_vertices_keep_their_names(wl, write, monkeypatch):
    monkeypatch.setattr("wlcli.cli.commands.hash._HASHES_AT_ONCE", 7)
    folder = write_tudataset("D", [paths(5), cycles(6)])
    records = wl("hash", folder, "--vertices", "--rounds", 1, "--json").records
    expected = [
        {"hashes": hashes, "k": 1, "name": graph.name, "vertex": vertex}
        for graph in wlcli.read_all(folder)
        for vertex, hashes in wlcli.vertex_hashes(graph, rounds=1).items()
    ]
    assert records == expected and len(records) == 11


def rows_by_definition(graphs, labels, k):
    rows = []
    for colour in naive.colourings(graphs, k):
        classes = defaultdict(list)
        for side, label in enumerate(labels):
            classes[frozenset(naive.histogram(colour, side).items())].append(label)
        alone = sum(len(members) == 1 for members in classes.values())
        right = sum(max(Counter(members).values()) for members in classes.values())
        rows.append((len(classes), alone, right / len(graphs)))
    return rows[: rows.index(rows[-1]) + 1] + rows[-1:]


@pytest.mark.parametrize("k", [1, 2])
def test_by_round_against_the_definition(wl, k):
    rng = random.Random(k)
    graphs = [random_graph(rng, rng.randint(1, 6)) for _ in range(60)] + LATE * (3 - k)
    labels = [rng.choice([-1, 1, 2]) for _ in graphs]
    folder = write_tudataset("D", graphs, labels)
    expected = rows_by_definition(graphs, labels, k)

    def rows(*flags):
        records = wl("classes", folder, "--by-round", "--json", "-k", k, *flags).records
        assert [record["round"] for record in records] == list(range(len(records)))
        assert all(r["share_alone"] == r["alone"] / len(graphs) for r in records)
        return [(r["classes"], r["alone"], r["best_accuracy"]) for r in records], records

    found, records = rows()
    assert found == expected and len(found) > 2
    assert [record["stable"] for record in records] == [False] * (len(found) - 2) + [True] * 2
    assert found[-1][0] == int(wl("classes", folder, "--count", "-k", k).out)
    for last in (0, 1, len(found) - 2, 10**20):
        assert rows("--rounds", last)[0] == expected[: last + 1]
    assert not rows("--rounds", 0)[1][-1]["stable"]


def test_by_round_goes_on_through_rounds_that_split_no_class(wl):
    records = wl("classes", "--by-round", "--json", stdin=graph6(nx.Graph(), *LATE)).records
    assert [record["classes"] for record in records] == [2, 2, 2, 2, 3, 3]
    assert {record["best_accuracy"] for record in records} == {None}


def test_the_table_by_round(wl, write):
    folder = write_tudataset("D", [cycles(6), cycles(3, 3), paths(6)], [1, 2, 3])
    lines = [" ".join(line.split()) for line in wl("classes", folder, "--by-round").out.split("\n")]
    assert lines[0] == "3 graphs at k=1" and lines[2] == "round classes alone best accuracy"
    assert lines[4:7] == ["0 1 0.00% 33.33%", "1 2 33.33% 66.67%", "2 2 33.33% 66.67%"]
    assert lines[8] == "No later round splits a class."
    assert "Later rounds may" in wl("classes", folder, "--by-round", "--rounds", 0).out
    partly = wl("classes", folder, write("a b"), "--by-round")
    assert "accuracy" not in partly.out and "only some of the graphs" in partly.err


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("hash --vertices", "needs --rounds"),
        ("hash --rounds -1", "not in the range"),
        ("classes --by-round --count", "cannot go with"),
        ("classes --by-round --exact", "cannot go with"),
        ("classes --by-round", "--directed"),
    ],
)
def test_misuse(wl, words, complaint):
    result = wl(*words.split(), stdin="A_\n&AW")
    assert result.status == 2 and complaint in result.err


@pytest.mark.parametrize("words", ["hash", "hash --vertices --json", "classes --by-round --json"])
def test_a_graph_too_large_does_not_stop_its_neighbours(wl, words):
    words = [*words.split(), "-k", 2, "--rounds", 1]
    rigid = nx.random_regular_graph(3, 200, seed=1)
    result = wl(*words, "--max-memory", "1M", stdin=graph6(cycles(3), rigid, cycles(4)))
    option = "with --by-round, " * ("--by-round" in words)
    assert result.status == 2 and result.err.startswith(f"-:2: {option}k=2 needs about")
    assert result.out.replace("-:3", "-:2") == wl(*words, stdin=graph6(cycles(3), cycles(4))).out


def test_an_odd_file_name_stays_text(wl, write):
    for content in ("A_", "A_/A_"):
        name = write(content, f'{len(content)}"\x1b[31m')
        assert "\x1b" not in wl("hash", name, "--rounds", 1).out
        first = wl("hash", name, "--rounds", 1, "--json").out.splitlines()[0]
        assert json.loads(first)["name"].startswith(name)
