"""TUDatasets, OGB's raw folders, GIN and gSpan."""

import gzip
import pickle

import networkx as nx
import pytest

import wlcli
from tests.formats.cases import all_described, edge_labels, labels, tables
from wlcli.formats.inputs import read_input
from wlcli.formats.options import ReadOptions

GIN = "2/2 7/5 1 1/6 1 0/3 -1/5 2 1 2/5 1 0/5 1 0"

READINGS = [
    ("t # 0/v 0 C/v 1 O/e 1 0/t # -1", "0-1", None),
    ("t 3 1/v 0 1 1/v 1 1 1/v 2 1 0/e 0 1", "0-1 2", None),
    ("t # 4 * 12/v 5 0/v 9 0/e 5 9 2/x 1 2", "5-9", "ignored the edge attributes 'label'"),
    ("1/3 0/0 2 1 2/0 1 0/0 1 0", "0-1 0-2", None),
    ("1/2 0/0 1 1 0.5 2/0 1 0 1e3 2", "0-1", "ignored the node attributes 'attribute'"),
]
REFUSALS = [
    ("t # 0/v 0 1/e 0 1 1", ":3: no v line above declares '1'"),
    ("t # 0/v 0 1/v 0 1", ":3: two vertices have the id '0'"),
    ("t # 0/v 0 1/u 0 0", ":3: 'u 0 0' is not a t, v or e line"),
    ("t 3 2/v 0 1", ":1: 1 vertices and 0 edges follow"),
    ("9" + GIN[1:] + "/1 0/0 0", ":1: 9 graphs are declared and 3 follow"),
    ("3" + GIN[1:] + "/2 0/0 0", ":9: this graph has fewer lines than vertices"),
    ("3" + GIN[1:] + "/1 0/0 1 1", ":10: vertex '1' is outside the declared range, 0 to 0"),
]
TestTables = tables(readings=READINGS, refusals=REFUSALS)


def test_a_tudataset_folder(wl, write):
    write("1/1/1/2/2/2/3/3/3", "set/D_graph_indicator.txt")
    edges = [(1, 2), (2, 3), (4, 5), (5, 6), (7, 8), (8, 9)]
    write("/".join(f"{u}, {v}/{v}, {u}" for u, v in edges), "set/D_A.txt")
    write("0/1/0/0/1/0/1/0/0", "set/D_node_labels.txt")
    write("5/5/5/5/5/5/6/6/5/5/5/5", "set/D_edge_labels.txt")

    def classes(*flags):
        return [record["members"] for record in wl("classes", "set", "--json", *flags).records]

    assert classes() == [["set:1", "set:2"], ["set:3"]]
    assert classes("--ignore-labels", "--multi") == [["set:1", "set:2", "set:3"]]
    assert classes("--ignore-labels", "--edge-attr", "label") == [["set:1", "set:3"], ["set:2"]]
    assert "ignored D_edge_labels.txt (--edge-attr label" in wl("hash", "set").err
    third = wlcli.read("set:3")
    assert (third.name, third.edges, list(third.names)) == ("set:3", 2, ["7", "8", "9"])
    assert wlcli.distinguish(third, wlcli.read(write("p edge 3 2/e 1 2/e 2 3/n 3 1"))).isomorphic
    write("1, 4", "set/D_A.txt")
    assert "joins vertices of two different graphs" in wl("hash", "set").err


def graph_labels(path):
    pieces = [pickle.loads(pickle.dumps(piece)) for piece in read_input(path, ReadOptions())]
    parts = [piece.slice(i, i + 1) for piece in pieces for i in range(piece.size)]
    return [(part.graph_labels() or [None])[0] for part in parts]


def test_a_graph_of_a_tudataset_does_not_depend_on_the_others(write):
    write("1/1/2/2", "set/D_graph_indicator.txt")
    found = []
    for second in ("3, 4/4, 3", "4, 3"):
        write(f"1, 2/2, 1/{second}", "set/D_A.txt")
        found.append([wlcli.digest(graph) for graph in wlcli.read_all("set", multi=True)])
    assert found[0] == found[1] == [wlcli.digest(nx.path_graph(2))] * 2


@pytest.mark.parametrize(
    ("part", "content", "expected"),
    [
        ("labels", "1/-1/0", ["1", "-1", "0"]),
        ("labels", "1/-1/0/1/1", ["1", "-1", "0", "1", "1"]),
        ("attributes", "0.5, 1/2, 3/4, 5", ["0.5, 1", "2, 3", "4, 5"]),
        ("labels", "1", [None] * 3),
        ("labels", "class/1/1/0", [None] * 3),
        ("labels", b"\0\1\2\3\0", [None] * 3),
    ],
)
def test_graph_labels_and_graphs_without_vertices(write, part, content, expected):
    write("1/1/3", "set/D_graph_indicator.txt")
    write("1, 2/2, 1", "set/D_A.txt")
    write(content, f"set/D_graph_{part}.txt")
    assert graph_labels("set") == expected
    assert [graph.vertices for graph in wlcli.read_all("set")] == [2, 0, 1, 0, 0][: len(expected)]


def test_gin_and_gspan_are_labelled_collections(write):
    gspan = "t # 0 7/v 0 5/v 1 6/e 0 1 3/t # 1 -1/v 0 5/v 1 5/v 2 5/e 0 1 3/e 0 2 4"
    for path in (write(GIN), write(gspan)):
        assert all_described(path, multi=True) == ["0-1", "0-1 0-2"]
        assert labels(wlcli.read(f"{path}:1")) == {"0": "5", "1": "6"}
        assert wlcli.read(f"{path}:1", ignore_labels=True).vertex_labels is None
        assert graph_labels(path) == ["7", "-1"]
    assert edge_labels(wlcli.read(f"{path}:2", edge_attr="label")) == {"0 1": "3", "0 2": "4"}


@pytest.mark.parametrize(
    ("zeros", "mixed"), [("t # 0/v 0 0", "t # 0/v 0 0/v 1 1"), ("1/1 0/0 0", "1/2 0/0 0/1 0")]
)
def test_the_label_0_does_not_depend_on_the_other_vertices(write, zeros, mixed):
    format = "gspan" if "t" in zeros else "gin"
    graphs = [wlcli.read(write(text), format=format) for text in (zeros, mixed)]
    alone, beside = (wlcli.vertex_hashes(graph, rounds=1)["0"] for graph in graphs)
    assert alone == beside


def test_labels_on_one_side_only_get_a_note(wl, write):
    pair = write("t # 0/v 0 0/v 1 0/e 0 1", "zeros"), write("a b")
    result = wl("distinguish", *pair)
    assert result.status == 1 and "only zeros has vertex labels" in result.err
    result = wl("distinguish", *pair, "--ignore-labels")
    assert result.status == 0 and "only" not in result.err


def test_an_ogb_folder(write):
    def put(part, text):
        write(gzip.compress(text.replace("/", "\n").encode()), f"set/raw/{part}.csv.gz")

    put("num-node-list", "2/3/0")
    put("num-edge-list", "1/2/0")
    put("edge", "0,1/0,2/1,0")
    put("node-feat", "5,0/6,0/5,0/5,0/5,1")
    put("edge-feat", "1,0/1,0/2,0")
    put("graph-label", "0/1/1")
    write("0/1", "set/split/train.csv")
    assert all_described("set") == all_described("set/raw") == ["0-1", "0-1 0-2", ""]
    assert all_described("set", directed=True)[1] == "0>2 1>0"
    assert graph_labels("set") == ["0", "1", "1"]
    second = wlcli.read("set:2", edge_attr="label")
    assert labels(second) == {"0": "(5,0)", "1": "(5,0)", "2": "(5,1)"}
    assert edge_labels(second) == {"0 1": "(2,0)", "0 2": "(1,0)"}
    put("node-feat", f"{' ' * 300_000}0/1/2/3/4.5")
    assert wlcli.read("set:1").vertex_labels is None
    put("node-feat", "0.5/1/2/3/4")
    assert wlcli.read("set:1").vertex_labels is None
    assert labels(wlcli.read("set:1", node_attr="feat")) == {"0": "0.5", "1": "1"}
    for edges, message in (("0,2/0,2/1,0", ":1: vertex '2' is outside"), ("0,1", "3 edges are")):
        put("edge", edges)
        with pytest.raises(wlcli.ReadError, match=message):
            wlcli.read("set:1")


def test_a_tudataset_without_edges_gets_a_note(write):
    write("1/1/2", "set/D_graph_indicator.txt")
    write("", "set/D_A.txt")
    assert all_described("set") == ["1 2", "3"]
    assert "D_A.txt lists no edges" in wlcli.read("set:1").notes[0]


@pytest.mark.parametrize("features", [["1", "2"], ["1,5", "2,6"]])
@pytest.mark.parametrize("ending", [",", ", ", ",,"])
def test_commas_that_end_every_line_of_ogb_add_no_feature(write, features, ending):
    parts = {"num-node-list": ["2"], "num-edge-list": ["1"], "edge": ["0,1"], "node-feat": features}
    for folder, end in (("plain", ""), ("commas", ending)):
        for part, lines in parts.items():
            write("".join(f"{line}{end}/" for line in lines), f"{folder}/{part}.csv")
    assert labels(wlcli.read("commas")) == labels(wlcli.read("plain"))
    assert wlcli.read("commas").edges == 1
