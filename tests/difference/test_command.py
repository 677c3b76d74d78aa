"""`wl diff` as its user sees it: the verdict, the list, JSON and pictures."""

import gzip
import sys
from xml.dom import minidom

import networkx as nx
import pytest

import wlcli
from tests.graphs import cycles, graph6, paths
from wlcli.report import difference as report

OLD, NEW = "app json/app http/http tls/http zip/zip crc", "1 2/1 3/3 4/3 5/5 6/6 7/2 1"


def edits_in(text):
    return text.splitlines()[3:-2]


@pytest.fixture
def on_terminal(monkeypatch):
    def enter(**environment):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        monkeypatch.delenv("NO_COLOR", raising=False)
        for name, value in (environment | {"TERM": "xterm"}).items():
            monkeypatch.setenv(name, value)

    return enter


@pytest.mark.parametrize("kind", [["cfi", "K4"], ["cfi", "K5"], ["shrikhande-rook"]])
def test_the_verdict_is_exact_where_colours_see_nothing(wl, write, kind):
    g, h = wl("generate", *kind).out.split()
    graph = nx.from_graph6_bytes(g.encode())
    copy = nx.relabel_nodes(graph, {v: (7 * v + 3) % len(graph) for v in graph})
    copy = nx.compose(nx.empty_graph(len(graph)), copy)
    assert wl("diff", write(g.encode()), write(graph6(copy))) == (0, "", "")
    result = wl("diff", write(g.encode()), write(h.encode()), "--json")
    assert result.status == 1 and result.json["edits"] >= result.json["at_least"] == 2


def test_distinguish_points_to_it_if_the_graphs_are_of_about_one_size(wl, write):
    path, cycle, longer = (write(graph6(each)) for each in (paths(9), cycles(9), paths(20)))
    others = cycle, longer, path
    assert ["wl diff" in wl("distinguish", path, h).out for h in others] == [True, False, False]


def test_the_list(wl, write):
    result = wl("diff", write(OLD), write(NEW), "--directed")
    assert result.status == 1 and result.out.endswith("\n\n3 edits, the fewest possible\n")
    assert edits_in(result.out) == ["+ edge json=2 -> app=1", "", "+ vertex 7", "+ edge crc=6 -> 7"]
    last = wl("diff", write(graph6(cycles(6), cycles(3, 3)))).out.splitlines()[-1]
    assert last == "4 edits, and no list has fewer than 2"


def test_labels_loops_and_parallel_edges(wl, write):
    g, h = write("a b 1/a b 1/b c é/c c 2"), write("a b 1/b c 2.5/c d 3")
    assert edits_in(wl("diff", g, h, "--multi", "--names", "--edge-attr", 3).out) == [
        '+ vertex d: "d"',
        "- edge a -- b: 1",
        "- edge c -- c: 2",
        "+ edge c -- d: 3",
        '~ edge b -- c: "é" becomes 2.5',
    ]


def test_a_long_list_is_written_in_batches(wl, write, monkeypatch):
    words = "diff", write(OLD), write("a b/c d/e f/g h"), "--names"
    whole = wl(*words)
    monkeypatch.setattr(report, "_ROWS_AT_ONCE", 2)
    assert wl(*words) == whole and len(edits_in(whole.out)) > 6


def test_json(wl, write):
    g, h = write("a b 1/b c 2/c d 3/x"), write("a b 1/b c 5/a c 3/d")
    record = wl("diff", g, h, "--edge-attr", 3, "--names", "--json").json
    assert [graph["name"] for graph in record.pop("graphs")] == [g, h]
    assert record == {
        "edits": 4,
        "at_least": 3,
        "edges_only_in_g": [["c", "d", 3]],
        "edges_only_in_h": [["a", "c", 3]],
        "vertices_only_in_g": ["x"],
        "vertices_only_in_h": [],
        "changed_labels": [
            {"in_g": ["b", "c"], "in_h": ["b", "c"], "label_in_g": 2, "label_in_h": 5}
        ],
        "mapping": [[name, name] for name in "abcd"],
    }


def test_json_of_isomorphic_graphs(wl, write):
    result = wl("diff", write("a b"), write("y x"), "--directed", "--json")
    assert (result.status, result.json["edits"], result.json["at_least"]) == (0, 0, 0)
    assert result.json["mapping"] == [["a", "y"], ["b", "x"]]


def test_a_terminal_gets_colour_unless_it_declines(wl, write, on_terminal):
    words = "diff", write("a b/b c"), write("a b/a c"), "--names", "--directed"
    assert "\x1b" not in wl(*words).out
    on_terminal()
    assert "\x1b[31m- edge b -> c\x1b[0m\n\x1b[32m+ edge a -> c\x1b[0m\n" in wl(*words).out
    on_terminal(NO_COLOR="1")
    assert "\x1b" not in wl(*words).out


def test_only_a_terminal_gets_the_sums_of_a_large_list(wl, write, on_terminal):
    pair = write(graph6(nx.complete_graph(12), nx.empty_graph(11)))
    piped = wl("diff", pair).out
    assert piped.count("\n- ") == 67 and "may just be unlike" in piped
    on_terminal(NO_COLOR="1")
    shown = wl("diff", pair).out
    assert "\n- " not in shown and "may just be unlike" in shown
    assert "Vertices: 1 removed, 0 added" in shown and "Edges: 66 removed, 0 added" in shown


def test_names_stay_text(wl, write, tmp_path, on_terminal):
    names = ["[bold]a", "b\x1b[2J", "$x^$", "<&>", "a=b", "p q", "--", "end:"]
    g = write("".join(f'hub,"{name}"/' for name in names), "g.csv")
    h = write("hub,hub", "h.csv")
    words = "diff", g, h, "--names", "--directed", "--no-header"
    on_terminal(NO_COLOR="1")
    text = wl(*words, "--plot", "edits.svg").out
    shown = ["[bold]a", r"b\x1b[2J", "$x^$", "<&>", '"a=b"', '"p q"', '"--"', '"end:"']
    assert {f"- edge hub -> {name}" for name in shown} < {*edits_in(text)} and "\x1b" not in text
    assert wl(*words, "--json").json["edges_only_in_g"] == [["hub", name] for name in names]
    assert {"[bold]a", "$x^$", "<&>"} <= texts_in(tmp_path / "edits.svg")


def texts_in(svg):
    return {each.firstChild.data for each in minidom.parse(str(svg)).getElementsByTagName("text")}


def test_a_picture_shows_the_edits_of_a_large_graph(wl, write, tmp_path):
    path = "/".join(f"{v} {v + 1}" for v in range(2000))
    g, h = write(path), write(path + "/500 900/1500 new")
    assert wl("diff", g, h, "--names", "--plot", "edits.svg").status == 1
    numbers = {text for text in texts_in(tmp_path / "edits.svg") if text.isdigit()}
    assert numbers == {str(v + step) for v in (500, 900, 1500) for step in (-1, 0, 1)}
    assert wl("diff", g, g, "--plot", "none.svg") == (0, "", "")
    assert "isomorphic: no edits" in texts_in(tmp_path / "none.svg")


def test_a_picture_says_what_it_leaves_out(wl, write, tmp_path, monkeypatch):
    monkeypatch.setattr("wlcli.report.difference_plot._MOST_PANELS", 1)
    g = nx.disjoint_union(nx.star_graph(50), nx.path_graph(2))
    wl("diff", write(graph6(g, nx.empty_graph(53))), "--plot", "edits.svg")
    assert {"the first 1 of 2 hunks", "23 of 50 edits"} <= texts_in(tmp_path / "edits.svg")


def test_trouble(wl, write):
    arcs = write("digraph { a -> b }")
    for words, cause in (
        ([write("a b"), "absent"], "absent"),
        ([write("a b"), arcs], "directed"),
        ([arcs, arcs, "--plot", "edits.pdf"], ".svg or .png"),
    ):
        result = wl("diff", *words)
        assert (result.status, result.out) == (2, "") and cause in result.err


def test_the_memory_limit_holds_for_the_list_too():
    g, h = nx.path_graph(5000), nx.cycle_graph(5000)
    assert wlcli.distinguish(g, h, max_memory=2 << 20).distinguished
    with pytest.raises(wlcli.MemoryLimitError, match="listing the edits needs about"):
        wlcli.diff(g, h, max_memory=2 << 20)
    assert wlcli.diff(g, h, max_memory=5 << 20).edits == 1


def test_a_picture_can_be_compressed(wl, write, tmp_path):
    pair, picture = write(graph6(cycles(5), paths(5))), tmp_path / "edits.svg.gz"
    assert wl("diff", pair, "--plot", picture).status == 1
    assert b"<svg" in gzip.decompress(picture.read_bytes())
