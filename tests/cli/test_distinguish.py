"""`wl distinguish`, `wl colors` and `wl dimension`, and the functions under them."""

import copy
import json
import pickle

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests import naive
from tests.graphs import EXAMPLES, cycles, graph6, ours, paths, random_pair
from wlcli.graph.mapping import is_isomorphism

G, H, PAPER = EXAMPLES / "g.txt", EXAMPLES / "h.txt", EXAMPLES / "paper.txt"
HEXAGON, TRIANGLES = EXAMPLES / "hexagon.txt", EXAMPLES / "triangles.txt"


@pytest.mark.parametrize("flags", [[], ["--exact"]])
def test_the_papers_example_round_for_round(wl, flags):
    record = wl("colors", PAPER, "--json", *flags).json
    rounds = [(row["round"], row["classes"], row["worklist"]) for row in record["rounds"]]
    assert rounds == [(0, 1, 1), (1, 2, 1), (2, 4, 2), (3, 4, 0)]
    assert record["classes"] == [["1"], ["2", "6"], ["3", "5"], ["4"]] and record["stable"]
    earlier = wl("colors", PAPER, "--json", "--round", 1, *flags).json
    assert earlier["classes"] == [["1", "3", "4", "5"], ["2", "6"]] and not earlier["stable"]
    assert wl("colors", PAPER).out.endswith("stable:\n  {1}\n  {2, 6}\n  {3, 5}\n  {4}\n")


def test_classes_of_tuples(wl):
    classes = wl("colors", HEXAGON, "-k", 2, "--tuples", "--json").json["classes"]
    assert [(members[0], len(members)) for members in classes] == [
        (["1", other], size) for other, size in (("1", 6), ("2", 12), ("3", 12), ("4", 6))
    ]
    colouring = wlcli.refine(cycles(6), 2)
    assert [len(list(colouring.tuple_classes(round))) for round in (0, 1, 99)] == [3, 4, 4]


@pytest.mark.parametrize("flags", ["", "--exact", "--cross-tuples", "--early-exit", "-q"])
@pytest.mark.parametrize(("g", "h", "smallest"), [(HEXAGON, TRIANGLES, 2), (G, H, 3)])
def test_classic_pairs(wl, g, h, smallest, flags):
    statuses = [wl("distinguish", g, h, "--k", k, *flags.split()).status for k in (1, 2, 3)]
    assert statuses == [int(k >= smallest) for k in (1, 2, 3)]


def test_multisets_and_not_sets_of_colours_decide():
    assert wlcli.distinguish(paths(6, 8), paths(7, 7)).distinguished
    assert wlcli.distinguish(paths(2, 2, 1), paths(2, 1, 1, 1)).distinguished


def test_the_three_verdicts(wl, write):
    open_case = wl("distinguish", HEXAGON, TRIANGLES).out
    assert "not distinguished by 1-WL: may still be isomorphic\nTry --k 2" in open_case
    different = wl("distinguish", HEXAGON, TRIANGLES, "-k", 2).out
    assert "\ndistinguished: not isomorphic\n" in different and different.count("GNN") == 1
    assert "round 1: the class of G's tuple (1, 2) has 12 tuples in G and 0 in H" in different
    rigid = write("a b/b c/c d/d e/e f/c g")
    assert "\nisomorphic\n" in wl("distinguish", rigid, rigid).out


def test_json(wl):
    record = wl("distinguish", HEXAGON, TRIANGLES, "-k", 2, "--json", "--early-exit").json
    assert record == {
        "k": 2,
        "distinguished": True,
        "isomorphic": False,
        "decided_by": "refinement",
        "round_limit": None,
        "first_difference": 1,
        "witness": {"count_in_g": 12, "count_in_h": 0, "graph": "G", "sample": ["1", "2"]},
        "reason": None,
        "rounds_complete": True,
        "stable_classes": None,
        "graphs": [
            {
                "name": str(path),
                "vertices": 6,
                "edges": 6,
                "directed": False,
                "format": wlcli.read(path).format,
            }
            for path in (HEXAGON, TRIANGLES)
        ],
        "rounds": [
            {"round": r, "classes": c, "worklist": w, "classes_in_g": g, "classes_in_h": 3}
            | {"differ": r == 1}
            for r, c, w, g in ((0, 3, 3, 3), (1, 5, 2, 4))
        ],
    }


def test_long_runs_are_elided_but_keep_the_first_difference(wl):
    pair = [paths(20, 60), paths(22, 58)]
    report = wl("distinguish", "-", stdin=graph6(*pair)).out
    rows = [line.split() for line in report.splitlines()[6:-4]]
    last = len(naive.colourings(pair, 1)) - 1
    shown = [*range(6), "…", naive.first_difference(*pair, 1), "…", *range(last - 5, last + 1)]
    assert [row[0] for row in rows] == list(map(str, shown))
    assert rows[7][5] == "differ" and rows[5][5] == "equal"


def test_quiet_prints_nothing_and_takes_short_cuts(wl, write):
    large, other = write(graph6(nx.path_graph(500))), write("a b 5/a b 5")
    assert wl("distinguish", large, other, "-q", "-k", 9) == (1, "", "")


def test_one_argument_must_hold_exactly_two_graphs(wl):
    assert wl("distinguish", "-", stdin="A_\nA?").status == 1
    assert "holds 1 graph" in wl("distinguish", "-", stdin="A_").err
    assert "holds more than 2 graphs" in wl("distinguish", "-", stdin="A_\nA_\nA_").err
    assert "read only once" in wl("distinguish", "-", "-", stdin="A_").err


def test_users_text_stays_text(wl, write):
    name = write(b"[bold]\xc3\xa9 \x1b[31mx\n:smile: [/red]\n", "[bold]é\x1b[1m")
    for arguments in (["colors"], ["distinguish", HEXAGON], ["hash"], ["uniq"], ["classes", name]):
        out = wl(*arguments, name).out
        assert "[bold]é\\x1b[1m" in out and "\x1b" not in out
    assert "{[bold]é, \\x1b[31mx, :smile:, [/red]}" in wl("colors", name).out
    assert "\x1b[31mx" in wl("colors", name, "--json").json["classes"][0]
    assert json.loads(wl("hash", name, "--json").out)["name"] == name
    assert wl("colors", "\x1b[2J").err == "\\x1b[2J: no such file or directory\n"


def test_dimension(wl, write):
    found = wl("dimension", G, H, "--json")
    assert found.status == 1
    assert [found.json[key] for key in ("dimension", "variables", "first_difference")] == [3, 4, 1]
    assert "with 4 variables" in wl("dimension", G, H).out
    large = write(graph6(cycles(300), cycles(150, 150)))
    for arguments, k, reason in (
        ([G, H, "--max-k", 2], 2, "limit"),
        ([large, "--max-memory", "200K", "--no-search"], 1, "memory"),
    ):
        result = wl("dimension", "--json", *arguments)
        fields = [result.json[key] for key in ("dimension", "largest_k_tried", "stopped_by")]
        assert (result.status, fields) == (0, [None, k, reason])
        assert f"not distinguished up to k={k}" in wl("dimension", *arguments).out
    rigid = wlcli.read(write("a b/b c/c d/d e/e f/c g"))
    assert wlcli.dimension(rigid, rigid) == wlcli.Dimension(None, None, True, 1, "isomorphism")


def test_the_report_says_what_each_graph_was_read_as(wl, write):
    name = write(graph6(cycles(6)))
    assert wl("distinguish", name, HEXAGON).out.splitlines()[:2] == [
        f"G  {name}: 6 vertices, 6 edges, read as graph6",
        f"H  {HEXAGON}: 6 vertices, 6 edges, read as edgelist",
    ]
    graphs = wl("dimension", name, HEXAGON, "--json").json["graphs"]
    assert [graph["format"] for graph in graphs] == ["graph6", "edgelist"]


def test_a_limit_on_the_rounds_agrees_with_the_definition():
    seen = set()
    for seed in range(150):
        g, h = random_pair(seed, 6)
        k, rounds = 1 + seed % 2, seed % 3
        first = naive.first_difference(g, h, k)
        result = wlcli.distinguish(ours(g), ours(h), k, rounds=rounds)
        assert result.first_difference == (None if first is None or first > rounds else first)
        assert len(result.rounds) == min(rounds + 1, len(naive.colourings([g, h], k)))
        assert result.decided_by in (None, "refinement") and result.round_limit == rounds
        seen.add((first is None, result.distinguished))
    assert len(seen) == 3


@pytest.mark.parametrize("k", [1, 2])
def test_verdicts_within_some_rounds(wl, write, k):
    graphs = paths(6, 8), paths(7, 7)
    pair, first = write(graph6(*graphs)), naive.first_difference(*graphs, k)
    for rounds in (0, first - 1, first, 10**30):
        flags, apart = ["-k", k, "--rounds", rounds], rounds >= first
        words = f"within {rounds:,} round"
        report = wl("distinguish", pair, *flags)
        assert report.status == apart and words in report.out
        assert wl("distinguish", pair, "-q", *flags).status == apart
        assert wl("pairs", pair, "--json", *flags).json["distinguished"] == apart
        assert words in wl("pairs", pair, *flags).out
    for exact in ([], ["--exact"]):
        kept = [wl("uniq", pair, "-k", k, "--rounds", r, *exact).out for r in (first - 1, first)]
        assert [len(lines.split()) for lines in kept] == [1, 2]


def test_rounds_do_not_search_or_decide(wl):
    assert wl("distinguish", HEXAGON, HEXAGON, "--rounds", 9, "--json").json["isomorphic"] is None
    for words in (
        "distinguish - --rounds 1 --decide",
        "distinguish - --rounds 1 --mapping m",
        "distinguish - --no-search --decide",
        *(f"{command} --rounds 0 --decide" for command in ("pairs", "uniq", "classes")),
    ):
        result = wl(*words.split(), stdin="A_\nA_")
        deciding = "--mapping" if "--mapping" in words else "--decide"
        assert result.status == 2 and f"cannot go with {deciding}" in result.err
    for keywords in ({"rounds": 1}, {"search": False}):
        with pytest.raises(wlcli.WLError, match="decide cannot go with"):
            wlcli.distinguish(cycles(3), cycles(3), decide=True, **keywords)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_results_cross_a_process_boundary(write, duplicate):
    named, numbered = wlcli.read(write("a b/b c/c a/c d")), wlcli.read(PAPER)
    fields = "k", "isomorphic", "decided_by", "first_difference", "witness", "mapping"
    for g, h in ((named, named), (named, numbered), (cycles(6), cycles(3, 3))):
        result = wlcli.distinguish(g, h, 2)
        twin = duplicate(result)
        assert [getattr(twin, f) for f in fields] == [getattr(result, f) for f in fields]
        assert list(twin.rounds) == list(result.rounds)
        assert wlcli.distinguish(*twin.graphs, 2).mapping == result.mapping
        assert duplicate(wlcli.dimension(g, h)) == wlcli.dimension(g, h)
    sentence = wlcli.explain(paths(60, 80), paths(70, 70))
    assert str(duplicate(sentence)) == str(sentence) and duplicate(sentence).rank == sentence.rank


def test_the_mapping_check_agrees_with_the_definition():
    passed = 0
    for seed in range(400):
        g, h = random_pair(seed, 3)
        image = np.random.default_rng(seed).permutation(len(g)).astype(np.int32)
        expected = naive.is_isomorphism(g, h, dict(enumerate(image.tolist())))
        assert is_isomorphism(ours(g), ours(h), image) == expected
        passed += expected
    assert 50 < passed < 350
    empty = ours(nx.empty_graph(2))
    for image in ([0, 0], [0, 2], [-1, 0]):
        assert not is_isomorphism(empty, empty, np.array(image, np.int32))


def test_the_api_refuses_what_it_would_misread():
    path = nx.path_graph(3)
    with pytest.raises(wlcli.WLError, match="no node has the attribute 'colour'"):
        wlcli.distinguish(path, path, node_attr="colour")
    with pytest.raises(wlcli.WLError, match="use to_directed or to_undirected"):
        wlcli.distinguish(path, nx.DiGraph(path))
    with pytest.raises(wlcli.WLError, match="this object cannot be a label"):
        wlcli.refine(nx.Graph([(0, 1, {"w": object()})]), edge_attr="w")
    with pytest.raises(wlcli.WLError, match=r"give node_attr, edge_attr and multi to wlcli\.read"):
        wlcli.refine(wlcli.read(PAPER), multi=True)
    with pytest.raises(wlcli.WLError, match="k must be from 1 to 32"):
        wlcli.refine(path, 0)
    with pytest.raises(TypeError, match="not a str"):
        wlcli.refine("g.txt")
    with pytest.warns(UserWarning, match="parallel edges collapse"):
        wlcli.refine(nx.MultiGraph([(0, 1), (0, 1)]))


def test_the_public_names():
    assert all(getattr(wlcli, name) for name in wlcli.__all__)
    assert not hasattr(wlcli, "nothing")
