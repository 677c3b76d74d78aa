"""Matrices as text and as numpy arrays."""

import io
import random

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.formats.cases import TRIANGLE, all_described, described, edge_labels, tables
from tests.graphs import random_graph

MM = "%%MatrixMarket matrix "
PATH, STAR = "0-1 1-2", "0-1 0-2"


def saved(save, *arrays, **named):
    file = io.BytesIO()
    save(file, *arrays, **named)
    return file.getvalue()


def sparse(layout, order=3, **arrays):
    return saved(np.savez, format=layout.encode(), shape=[order, order], **arrays)


READINGS = [
    ("0 1 1/1 0 0/1 0 0", "0-1 0-2", None),
    ("0,1,0/0,0,1/0,0,1", "0>1 1>2 2>2", None),
    ("011/100/100", "0-1 0-2", None),
    ("0.0e+00 1.0 0.0/1.0 0.0 0.0/0.0 0.0 0.0", "0-1 2", None),
    (",a,b,c/a,0,1,1/b,1,0,1/c,1,1,0", TRIANGLE, "the vertices' names"),
    ("sep=,/0,1,1/1,0,0/1,0,0/,,/,,", "0-1 0-2", None),
    ("My report,,/,,/0,1,1/1,0,0/1,0,0", "0-1 0-2", "skipped the title"),
    ("Adjacency matrix/0 1 1/1 0 0/1 0 0", "0-1 0-2", "skipped the title"),
    ("3/0 1 1/1 0 0/1 0 0", "0-1 0-2", "the number of vertices"),
    ('"","V1","V2","V3"/"1",0,1,1/"2",1,0,0/"3",1,0,0', "1-2 1-3", "the vertices' names"),
    ('"V1" "V2" "V3"/"a" 0 1 1/"b" 1 0 1/"c" 1 1 0', TRIANGLE, "the vertices' names"),
    ("0,1,2/0,1,0/1,0,1/0,1,0", "0-1 1-2", "the vertices' names"),
    ("7,0,4/0,1,0/1,0,1/0,1,0", "0-4 0-7", "the vertices' names"),
    ("a,0,1,1/b,1,0,1/c,1,1,0", TRIANGLE, "the vertices' names"),
    ('"a,b",c,d/0,1,0/1,0,0/0,0,0', "a,b-c d", "the vertices' names"),
    ("False,True,True/True,False,False/True,False,False", "0-1 0-2", None),
    (MM + "coordinate pattern symmetric/% hi/3 3 1/2 1", "1-2 3", None),
    (MM + "coordinate pattern general/3 3 2/2 1/1 2", "1-2 3", None),
    (MM + "coordinate pattern general/2 2 1/2 1", "2>1", None),
    (MM + "array integer general/2 2/0/1/0/0", "2>1", None),
    (MM + "array integer symmetric/3 3/0/0/1/1/0/0", "1-3 2-2", None),
    ("Graph 7/0 1 1/1 0 0/1 0 0", "0-1 0-2", "skipped the title"),
    ("0 1 1//1 0 0//1 0 0/total: 1", "0-1 0-2", "skipped the title"),
    ("n=4, k=1, a=0, c=0/01000/10000/00010/00100/00000", "0-1 2-3 4", "skipped the title"),
    (
        "0 2 0 0 0/2 0 3 0 0/0 3 0 0 0/0 0 0 0 1/0 0 0 1 0",
        "0-1 1-2 3-4",
        "ignored the edges' values",
    ),
    (saved(np.save, [[0, 1], [0, 0]]), "0>1", None),
    (saved(np.save, np.asfortranarray([[0, 1], [0, 0]], ">f4")), "0>1", None),
    (saved(np.savez, adjacency=[[False, True], [True, False]]), "0-1", None),
    (sparse("csr", data=[1, 1], indices=[1, 2], indptr=[0, 1, 2, 2]), "0>1 1>2", None),
    (sparse("csc", data=[1, 0], indices=[1, 2], indptr=[0, 1, 2, 2]), "1>0 2", "1 stored zero"),
    (sparse("coo", data=[1, 1], row=[0, 1], col=[1, 0]), "0-1 2", None),
    (sparse("dia", data=[[1, 1, 1]], offsets=[1]), "0>1 1>2", None),
    (sparse("bsr", 2, data=[[[0, 1], [1, 0]]], indices=[0], indptr=[0, 1]), "0-1", None),
    (
        saved(
            np.savez, adj_shape=[2, 2], adj_data=[1], adj_indices=[1], adj_indptr=[0, 1, 1], y=[{}]
        ),
        "0>1",
        "ignored the arrays 'y'",
    ),
]
WITH_OPTIONS = [
    (",a,b,c/a,0,2,0/b,2,0,5/c,0,5,0", {}, "a-b b-c"),
    ("0 2/0 0", {"format": "matrix"}, "0>1"),
    (MM + "coordinate pattern symmetric/2 2 1/2 1", {"directed": True}, "1>2 2>1"),
]
REFUSALS = [
    (",x,y,z/a,0,1,1/b,1,0,1/c,1,1,0", ":1: the rows must be named as the columns are"),
    (",0,1,2/1,0,1,1/0,1,0,1/2,1,1,0", ":1: the rows must be named as the columns are"),
    (MM + "coordinate pattern general/2 3 0", ":2: a graph's matrix is square"),
    (MM + "coordinate pattern general/2 2 2/1 2", ":2: 2 entries are declared and 1 follow"),
    (MM + "array real general/2 2/1", ": the matrix needs 4 values and has 1"),
    ("0 1 1 0 1/1 0 0 0 1", ": a graph's matrix is square, and this is 2 by 5"),
    ("0 1 1/1 0/1 0 0", ":2: a row of 2 values in a matrix 3 wide"),
    ("?,1,1/1,0,0/1,0,0", r":1: '\?' is not a number"),
    ("0 1 1/1 NaN 0/1 0 0", ":2: 'NaN' is not a number"),
    ("0 2 3/2 0 4/3 4 0", ": .*--format matrix or --format edgelist"),
    ("0 0/0 0", ": .*--format matrix"),
    ("01/10", ": .*--format matrix"),
    ("1 1 0/0 1 1/1 0 0/1 1 0/0 0 1/0 1 1", ": a graph's matrix is square, and this is 6 by 3"),
    ("011/100/100/011/100", ": a graph's matrix is square, and this is 5 by 3"),
    (saved(np.save, [[0, 1, 2], [1, 2, 0]]), r": .* has the shape \(2, 3\)"),
    (saved(np.save, [[np.nan]]), ": the matrix holds NaN"),
    (saved(np.save, [[{}]]), ": an array of records or pickled objects"),
    (saved(np.save, [["1"]]), ": string 1, '1', is not one graph in graph6"),
    (saved(np.save, np.eye(3))[:-1], ": the array's data has not the declared size"),
    (
        saved(np.save, np.eye(2)).replace(b"(2, 2)", b"(2, 2("),
        ": the numpy array's header is damaged",
    ),
    (sparse("csr", data=[1], indices=[3], indptr=[0, 1, 1, 1]), ": these arrays are not a sparse"),
    (
        sparse("csr", data=[1], indices=[0], indptr=[0, 10**12, 1, 1]),
        ": these arrays are not a sparse",
    ),
    (sparse("coo", 10**12, data=[1], row=[0], col=[0]), ": .* more than the limit"),
]
TestTables = tables(readings=READINGS, with_options=WITH_OPTIONS, refusals=REFUSALS)


@pytest.mark.parametrize(
    "content",
    [
        "010/101/010/011/100/100",
        "0,1,0/1,0,1/0,1,0//0,1,1/1,0,0/1,0,0",
        "Graph 1, order 3./010/101/010//Graph 2, order 3./011/100/100/TOTAL = 2",
        "3/0 1 0/1 0 1/0 1 0/3/0 1 1/1 0 0/1 0 0",
        "1/0 1 0/1 0 1/0 1 0/2/0 1 1/1 0 0/1 0 0",
        ",0,1,2/0,0,1,0/1,1,0,1/2,0,1,0/,0,1,2/0,0,1,1/1,1,0,0/2,1,0,0",
        saved(np.save, [[[0, 1, 0], [1, 0, 1], [0, 1, 0]], [[0, 1, 1], [1, 0, 0], [1, 0, 0]]]),
    ],
)
def test_several_matrices(write, content):
    assert all_described(write(content)) == [PATH, STAR]
    assert wlcli.read("file0:2").name == "file0:2"


def test_a_matrix_may_be_numbered_as_if_in_bits(write):
    block = "0100/1000/0001/0010"
    assert all_described(write(f"99/{block}/100/{block}/101/{block}")) == ["0-1 2-3"] * 3


@pytest.mark.parametrize("damaged", ["010/101//011/100/100", "010/101/010/011/100/100/1 2"])
def test_no_graph_is_made_of_two_matrices_rows(write, damaged):
    graphs = []
    with pytest.raises(wlcli.ReadError):
        graphs.extend(map(described, wlcli.read_all(write(damaged))))
    assert set(graphs) <= {PATH, STAR}


def test_values_are_edge_labels_in_each_matrix(write):
    rows = "0 {0} 0 0 0/{0} 0 1 0 0/0 1 0 0 0/0 0 0 0 0/0 0 0 0 0"
    graphs = wlcli.read_all(write(f"{rows.format(2)}//{rows.format(3.0)}"), edge_attr="weight")
    assert list(map(edge_labels, graphs)) == [{"0 1": w, "1 2": "1"} for w in "23"]


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_what_scipy_saves(write, layout):
    scipy = pytest.importorskip("scipy.sparse")
    graph = random_graph(random.Random(3), 12, directed=True, loops=True)
    nx.set_edge_attributes(graph, {e: 1 + sum(e) % 3 / 4 for e in graph.edges}, "weight")
    path = write(saved(scipy.save_npz, nx.to_scipy_sparse_array(graph).asformat(layout)))
    read = wlcli.read(path, edge_attr="weight")
    assert wlcli.digest(read) == wlcli.digest(graph, edge_attr="weight") and read.format == "npy"


@pytest.mark.parametrize("kind", ["U", "S"])
@pytest.mark.parametrize("shape", [(4,), (2, 2)])
@pytest.mark.parametrize("order", ["C", "F"])
def test_an_array_of_graph6_strings_is_read_row_by_row(write, kind, shape, order):
    lines = ["Bw", ">>graph6<<Bg\n", "A_", "Bo"]
    array = np.array(np.array(lines, kind).reshape(shape), order=order)
    for save in (np.save, np.savez):
        assert all_described(write(saved(save, array))) == ["0-1 0-2 1-2", PATH, "0-1", STAR]


def test_pickled_strings_are_refused_with_advice_that_works(write):
    array = np.array([b"A_", b"Bo"], object)
    with pytest.raises(wlcli.ReadError, match=r"pickled objects .* array\.astype\(str\)"):
        wlcli.read(write(saved(np.save, array)))
    assert all_described(write(saved(np.save, array.astype(str)))) == ["0-1", STAR]
