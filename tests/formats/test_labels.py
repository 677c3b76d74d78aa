"""What counts as the graph: direction, repeats and labels."""

import io
import random

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.formats.cases import described, labels
from tests.graphs import random_graph


@pytest.mark.parametrize(
    ("g", "h", "flags", "distinguished"),
    [
        ("1 2/3 2/4", "1 2/3 4", "--directed", True),
        ("c a x/c b x", "a c x/b c x", "--directed --edge-attr 3", True),
        ("c a x/c b x", "a c x/b c x", "--edge-attr 3", False),
        ("p edge 2 1/e 1 2/n 1 1/n 2 111", "p edge 2 1/e 1 2/n 1 11/n 2 11", "", True),
        (
            "p edge 2 1/e 1 2/n 1 1/n 2 111",
            "p edge 2 1/e 1 2/n 1 11/n 2 11",
            "--ignore-labels",
            False,
        ),
        ("p edge 2 0/n 1 1/n 2 2", "p edge 2 0/n 1 2/n 2 1.0", "", False),
        ("p edge 2 0/n 1 1/n 2 2", "p edge 2 0/n 1 3/n 2 4", "", True),
        ("p edge 2 0/n 1 0/n 2 2", "p edge 2 0/n 2 2", "", False),
        ("a a/b b", "a b", "", True),
        ("a b 0.0/b c 1", "a b -0.0/b c 1.0", "--edge-attr 3", False),
        ("a b 9007199254740993", "a b 9007199254740992", "--edge-attr 3", True),
        ("a b 1e3", "p sp 2 1/a 1 2 1000", "--edge-attr weight --undirected", False),
        ("a b {'w': 2, 'c': 1}", "Source,Target,W/a,b,2.0", "--edge-attr w", False),
        ("a b {'w': np.float64(2.5)}", 'a b {"w": 2.5, "ok": true}', "--edge-attr w", False),
        ("a b {'w': 2}", "a b {'w': 3}", "--edge-attr w", True),
        ("a;b;0,5", "a b 0.50", "--edge-attr 3", False),
        (
            "graph [ node [ id 0 ] edge [ source 0 target 0 w 1e-05 ] ]",
            "a a {'w': 0.00001}",
            "--edge-attr w",
            False,
        ),
        ("a b/a b/b c", "a b/b c", "", False),
        ("a b/b a/b c", "a b/b c", "--multi", True),
        ("a b/b a/b c", "a b/b c/b c", "--multi", False),
        ("a b 1/a b 2", "a b 2/a b 1/a b 1", "--edge-attr 3", False),
        ("a b 1/a b 2", "a b 2/a b 1/a b 1", "--edge-attr 3 --multi", True),
        ("a b 1/a b 2", "a b 2", "--edge-attr 3", True),
        ("&AO", "A_", "--undirected", False),
        ("&AW", "A_", "--directed", False),
        ("&AW", "A_", "", None),
        ("a b", "a b 1", "--edge-attr 3", True),
        ("a b", "a b", "--edge-attr 3", None),
        ("a b 1", "a b 1", "--edge-attr colour", None),
        ("a b", "a b", "--node-attr colour", None),
        ("a;b;1,000", "a b 1", "--edge-attr 3", None),
        ("a;b;1,200.5/b;c;1", "a b 1", "--edge-attr 3", None),
        ("a;b;1.200,5/b;c;1,5", "a b 1", "--edge-attr 3", None),
        ("a;b;1 200/b;c;1", "a b 1", "--edge-attr 3", None),
        ("a;b;1,200/b;c;1,5", "a b 1.2/b c 1.5", "--edge-attr 3", False),
        ("from,to,w/a,b,True/b,c,FALSE", "a b {'w': True}/b c {'w': 0}", "--edge-attr w", False),
        ("a b gru\u0308n", "a b gr\xfcn", "--edge-attr 3", False),
    ],
)
def test_what_counts_as_the_graph(wl, write, g, h, flags, distinguished):
    for k in (1, 2):
        result = wl("distinguish", write(g), write(h), "-k", k, *flags.split())
        assert result.status == {True: 1, False: 0, None: 2}[distinguished], result.err


def test_a_graph_id_does_not_name_the_vertices(write):
    graph = wlcli.read(write("a b"), node_labels=write("graph_id,node_id,label/0,a,5/0,b,6"))
    assert [graph.vertex_labels.texts[code] for code in graph.vertex_labels.codes] == ["5", "6"]


def test_node_labels(wl, write):
    path = write("a b/b c")
    ends, middle = write("Id,Label/a,x/b,y/c,x"), write("c y/a y/b x")

    def run(*files):
        return wl("distinguish", path, path, *(f"--node-labels={name}" for name in files))

    assert run(ends, write("c x/b y/a x")).status == 0
    assert run(ends, middle).status == 1
    assert "once for each input" in run(ends).err
    assert ":2: 'a' is given two different labels" in run(ends, write("a 1/a 2")).err
    assert "none of these names" in run(ends, write("p 1")).err
    partial = wlcli.read(path, node_labels=write("a 1/z 2"))
    assert described(partial) == "a-b b-c z" and len(partial.notes) == 2


@pytest.mark.parametrize(
    "content",
    [
        "colour,id/0.5,a/2,b",
        "Report,/,/id,colour/a,0.5/b,2",
        "sep=;/id;colour/a;0,5/b;2",
    ],
)
def test_node_labels_as_spreadsheets_save_them(write, content):
    path = write("a b")
    saved, clean = (wlcli.read(path, node_labels=write(text)) for text in (content, "a .5/b 2"))
    assert saved.vertices == 2 and wlcli.digest(saved) == wlcli.digest(clean)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("a b 1/b c 2/c d 3/d e NA", "among numbers, these are labels too: 'NA'"),
        ("a b red/b c Red", "'red' and 'Red' are different labels"),
    ],
)
def test_labels_that_may_be_slips_get_a_note(write, content, note):
    assert wlcli.read(write(content), edge_attr=3).notes == (f"file0: {note}",)


def written(writer, graph, **options):
    file = io.BytesIO()
    writer(graph, file, **options)
    return file.getvalue()


@pytest.mark.parametrize("seed", range(25))
def test_what_networkx_and_numpy_write(write, seed):
    rng = random.Random(seed)
    directed = seed % 2 == 1
    graph = random_graph(rng, rng.randint(3, 130), directed=directed, loops=True)
    nx.set_edge_attributes(graph, {e: rng.choice([1, 2.5, 1e-7]) for e in graph.edges}, "weight")
    alone = "".join(f"{v}\n" for v in nx.isolates(graph)).encode()
    matrix = io.BytesIO()
    np.savetxt(matrix, nx.to_numpy_array(graph), fmt="%g")
    files = [
        (written(nx.write_edgelist, graph) + alone, {}),
        (written(nx.write_weighted_edgelist, graph, delimiter=",") + alone, {"header": False}),
        (written(nx.write_graphml, graph), {}),
        (written(nx.write_gml, graph), {}),
        (matrix.getvalue(), {"format": "matrix"}),
    ]
    expected = wlcli.digest(graph, edge_attr="weight")
    for content, options in files:
        read = wlcli.read(write(content), edge_attr="weight", directed=directed, **options)
        assert wlcli.digest(read) == expected


def test_several_attributes_make_one_label_in_any_order(wl, write):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: {"q": 1, "el": "N"}, 1: {"el": "C"}})
    nx.set_edge_attributes(graph, {(0, 1): {"w": 2, "b": "x"}, (1, 2): {"w": 2, "b": "y"}})
    expected = wlcli.digest(graph, node_attr=["q", "el"], edge_attr=["w", "b"])
    assert expected == wlcli.digest(graph, node_attr=["el", "q", "q"], edge_attr=["b", "w"])
    table = ["--node-labels", write("id,q,el/0,1,N/1,,C/2,,")]
    inputs = [
        [write(written(nx.write_graphml, graph))],
        [write(written(nx.write_edgelist, graph)), *table],
        [write("from,to,w,b/0,1,2,x/1,2,2,y"), *table],
    ]
    flags = ["--node-attr=q", "--edge-attr=w", "--node-attr=el", "--edge-attr=b"]
    for given in inputs:
        for order in (flags, flags[::-1]):
            assert wl("hash", *given, *order).out.split()[0] == expected
    read = wlcli.read(inputs[0][0], node_attr=["q", "el"])
    assert labels(read) == {"0": '("N",1)', "1": '("C",none)', "2": ""}
    assert "no node has the attribute 'Q'" in wl("hash", *inputs[0], *flags, "--node-attr=Q").err


def test_a_list_of_one_attribute_is_that_attribute_and_a_tuple_is_one_key():
    graph = nx.path_graph(2)
    graph.nodes[0].update({"a": 1, "b": 2, ("a", "b"): 1})
    alone = wlcli.digest(graph, node_attr="a")
    assert (
        wlcli.digest(graph, node_attr=["a"]) == wlcli.digest(graph, node_attr=("a", "b")) == alone
    )
    assert wlcli.digest(graph, node_attr=["a", "b"]) != alone
