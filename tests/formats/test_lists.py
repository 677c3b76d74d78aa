"""METIS, LAD and adjacency lists."""

import pytest

import wlcli
from tests.formats.cases import all_described, described, edge_labels, labels, tables

NETWORKX = "#-c/# GMT Mon Dec 21 08:00:00 2026/# /"

READINGS = [
    # METIS
    ("4 3/2/1 3/2 4/3", "1-2 2-3 3-4", None),
    ("% hi/4 2/3//% there/1 4/3", "1-3 3-4 2", None),
    ("4 2/2/1 3/2", "1-2 2-3 4", None),
    ("3 2 1/2 5/1 5 3 6/2 6", "1-2 2-3", "ignored the edge attributes 'weight'"),
    (
        "3 2 110 2/1 4 4 2/1 5 5 1 3/1 6 6 2",
        "1-2 2-3",
        "ignored the node attributes 'size', 'weight'",
    ),
    ("3 4/2/1 3/2", "1-2 2-3", "counts each edge twice"),
    ("6 1/2/1", "1-2 3 4 5 6", None),
    ("3 2 0/2/3//", "1>2 2>3", None),
    ("2 2 0/2/1", "1>2 2>1", None),
    ("4 2 % two edges/2/1/4/3", "1-2 3-4", None),
    ("4 2/2/1 3 % x/2//", "1-2 2-3 4", None),
    # LAD
    ("3/2 1 1/3 2 0 2/2 1 1", "0-1 1-2", "read as labelled LAD"),
    ("3/2 1 2/1 0/1 0", "0-1 0-2", None),
    ("3/3 2 1 0/1 0/1 0", "0-0 0-1 0-2", None),
    ("3/1 1/2 0 2/1 1", "0-1 1-2", None),
    ("3/2 1 2/0/0", "0>1 0>2", "read as directed"),
    ("2/0/0", "0 1", None),
    ("3/7 1 1/8 2 0 2/7 1 1", "0-1 1-2", None),
    # Adjacency lists
    ("1: 2 3/2: 1/3: 1/4:", "1-2 1-3 4", None),
    ("a: b, c/b: [a]/c: {a}", "a-b a-c", None),
    ("0: 1/1:", "0>1", "read as directed"),
    ("/Graph 1, order 3./  0 : 1/    2;/  1 : 0;/  2 : 0;", "0-1 0-2", None),
    (NETWORKX + "0 1 2/1 2/2/3", "0-1 0-2 1-2 3", None),
    (NETWORKX.replace("/", " /") + "0 1 2/1/2", "0-1 0-2", None),
    (NETWORKX + "(0, 0) (0, 1)/(0, 1)", "(0, 0)-(0, 1)", None),
]
WITH_OPTIONS = [
    ("3 3/2 3/1 3/1 2", {"format": "metis"}, "1-2 1-3 2-3"),
    ("2/1 1/1 0", {"format": "lad"}, "0-1"),
    ("3/2 1 2/1 0/1 0", {"node_attr": "label"}, "0>2 1"),
    ("3/2 1 2/0/0", {"directed": False}, "0-1 0-2"),
    ("4 3/2/1 3/2 4/3", {"directed": True}, "1>2 2>1 2>3 3>2 3>4 4>3"),
    ("0 1 2/1 2", {"format": "adjlist"}, "0-1 0-2 1-2"),
    ("0,1,2/2,1", {"format": "adjlist", "directed": True}, "0>1 0>2 2>1"),
    ("0: 1 2/1: 2", {"format": "adjlist"}, "0>1 0>2 1>2"),
]
REFUSALS = [
    (
        "3 3/2 3/1 3/1 2",
        ": this may be METIS or an edge list: pass --format metis or --format edgelist",
    ),
    ("2/1 1/1 0", ": this may be LAD or an edge list"),
    ("5/2 1 2/2 0 2/2 0 1", ":1: LAD declares 5 vertices here, and 3 lines follow"),
    ("0: 1 2/1: 2", ":1: in these adjacency lists '2' has no line of its own"),
    ("1: 2 0/2: 1 0", ":1: in these adjacency lists '0' has no line of its own"),
    ("1: 2/2: 1/1: 2", ":3: '1' has a second list"),
    ("1: 2(5)/2: 1(5)", r":1: '2\(5\)' is not a plain list"),
    ("1: 2,1 3,1/2: 1,1/3: 1,1", ":1: .* is not a plain list"),
    (NETWORKX + "0 1/1 {}", ":5: these are networkx's multiline adjacency lists"),
]
TestTables = tables(readings=READINGS, with_options=WITH_OPTIONS, refusals=REFUSALS)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.metis", "3 2/2/1 3/2/1", ":5: 3 vertices are declared, and this line is one more"),
        ("g.metis", "3 5/2/1 3/2", ":1: 5 edges are declared, and the lines list 4 ends"),
        ("g.metis", "3 2/2 3/1 3/", ":1: METIS lists each edge at both its ends"),
        ("g.metis", "2 1/2/0", ":3: vertex '0' is outside the declared range, 1 to 2"),
        ("g.metis", "2 1/2/x", ":3: 'x' is not a vertex number"),
        ("g.metis", "2 1/1/2", ":2: a vertex lists itself"),
        ("g.metis", "2 1 1/2 5/1", ":3: a neighbour has no weight"),
        ("g.metis", "2 1 7/2/1", ":1: METIS's FMT is"),
        ("g.metis", "99999999999 1/2/1", ":1: expected 'VERTICES EDGES"),
        ("g.metis", "2000000000 1/2/1", ":1: .* more than the limit"),
        ("g.lad", "2/1 1/2 0", ":3: in LAD, a line gives the number of successors"),
        ("g.lad", "2/1 1/1 2", ":3: vertex '2' is outside the declared range, 0 to 1"),
    ],
)
def test_a_damaged_file_is_refused_as_what_its_name_says(write, name, content, message):
    with pytest.raises(wlcli.ReadError, match=name + message):
        wlcli.read(write(content, name))


def test_an_extension_settles_a_tie(write):
    text = "6 6/2 6/1 3/2 4/3 5/4 6/1 5"
    for name in ("g.metis", "g.graph", "g.GRAPH.gz"):
        assert described(wlcli.read(write(text, name))) == "1-2 1-6 2-3 3-4 4-5 5-6"
    with pytest.raises(wlcli.ReadError, match="an edge or a size line"):
        wlcli.read(write(text, "g.edges"))


def test_lad_that_may_as_well_be_labelled_gets_a_note(write):
    assert "it may be labelled" in wlcli.read(write("3/2 1 2/1 0/2 1 0")).notes[0]


def test_weights_and_labels(write):
    metis = write("2 1 11 2/4 5 2 9/6 3000000000 1 9")
    graph = wlcli.read(metis, node_attr="weight", edge_attr="weight")
    assert labels(graph) == {"1": "(4,5)", "2": "(6,3000000000)"}
    assert edge_labels(graph) == {"1 2": "9"} and wlcli.read(metis).vertex_labels is None
    with pytest.raises(wlcli.ReadError, match="different weights at its two ends"):
        wlcli.read(write("2 1 1/2 9/1 8"), edge_attr="weight")
    graph = wlcli.read(write("2/5 1 1 9/6 1 0 9"), edge_attr="label")
    assert labels(graph) == {"0": "5", "1": "6"} and edge_labels(graph) == {"0 1": "9"}


def test_several_graphs_of_adjacency_lists(write):
    assert all_described(write("1: 2/2: 1//1: 3/2:/3: 1/")) == ["1-2", "1-3 2"]


@pytest.mark.parametrize("kind", ["metis", "lad"])
def test_a_file_longer_than_its_head_is_checked_to_the_end(write, kind):
    n, base = 9000, int(kind == "metis")
    lists = [" ".join(str((v + d) % n + base) for d in (-1, 1, n // 2)) for v in range(n)]
    lines = [f"{n} {3 * n // 2}", *lists] if base else [str(n), *(f"3 {each}" for each in lists)]
    graph = wlcli.read(write("/".join(lines)))
    assert (graph.format, graph.vertices, graph.edges) == (kind, n, 3 * n // 2)
    with pytest.raises(wlcli.ReadError):
        wlcli.read(write("/".join(lines[:-1])))


def test_a_long_edge_list_that_begins_as_metis_would_is_read_whole(write):
    n = 9000
    lines = [f"{n} {n}", *(f"{(v - 1) % n + 1} {(v + 1) % n + 1}" for v in range(n)), "x y"]
    graph = wlcli.read(write("/".join(lines)))
    assert (graph.format, graph.vertices, graph.edges) == ("edgelist", n + 2, n + 2)
