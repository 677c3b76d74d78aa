"""Other libraries' graphs in the API, singly and in batches."""

import pickle
import random
import subprocess
import sys
import threading
from decimal import Decimal
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import wlcli
from tests.graphs import LABELS, cycles, graph6, ours, paths, random_graph, random_pair
from wlcli.api import batches


class Lookalike(SimpleNamespace):
    """As much of PyTorch Geometric's Data as we use."""

    def keys(self):
        return list(vars(self))


@pytest.fixture(params=["lookalike", "torch"])
def data(request):
    """Makes a Data. The real one is tried where it is installed."""
    if request.param == "lookalike":
        return Lookalike
    real, torch = pytest.importorskip("torch_geometric.data").Data, pytest.importorskip("torch")

    def make(**fields):
        arrays = {key: value for key, value in fields.items() if isinstance(value, np.ndarray)}
        return real(**fields | {key: torch.from_numpy(value) for key, value in arrays.items()})

    return make


def weighted(seed):
    """Vertices 0 to n - 1. Each vertex and edge has a whole "weight" that is not 0."""
    rng = random.Random(seed)
    graph = random_graph(rng, rng.randint(1, 9), directed=seed % 2 == 1, loops=seed % 3 == 0)
    for attributes in (*graph.nodes.values(), *graph.edges.values()):
        attributes["weight"], attributes["other"] = rng.choice([1, 2, -3]), rng.choice([4, 5])
    return graph


def as_data(make, graph):
    arcs = list(graph.to_directed().edges(data=True))
    return make(
        edge_index=np.array([arc[:2] for arc in arcs], np.int64).reshape(-1, 2).T.copy(),
        num_nodes=len(graph),
        x=np.array([[graph.nodes[v]["weight"]] for v in graph], np.float32),
        other=np.array([graph.nodes[v]["other"] for v in graph]),
        weight=np.array([graph.nodes[v]["weight"] for v in graph]),
        edge_attr=np.array([arc[2]["weight"] for arc in arcs]),
    )


@pytest.mark.parametrize(
    "form",
    [np.asarray, np.matrix, np.float32, scipy.sparse.csr_array, scipy.sparse.lil_matrix],
    ids=lambda form: form.__name__,
)
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_matrices(form):
    for graph in map(weighted, range(20)):
        matrix = form(nx.to_numpy_array(graph, dtype=int))
        for labels in ({}, {"edge_attr": "weight"} if graph.edges else {}):
            expected = wlcli.vertex_hashes(graph, rounds=2, **labels)
            assert wlcli.vertex_hashes(matrix, rounds=2, **labels) == expected


def test_symmetry_makes_a_matrix_undirected_unless_its_partner_is_not():
    both_ways, one_way = np.array([[0, 1], [2, 0]]), np.array([[False, True], [False, False]])
    assert not wlcli.refine(both_ways).graph.directed
    assert wlcli.refine(both_ways, edge_attr="weight").graph.directed
    assert not wlcli.distinguish(both_ways, paths(2)).distinguished
    assert wlcli.distinguish(both_ways, one_way).distinguished
    assert not wlcli.distinguish(paths(2).to_directed(), both_ways).distinguished
    with pytest.raises(wlcli.WLError, match="one graph is directed"):
        wlcli.distinguish(paths(2), one_way)


def test_a_matrix_means_its_values_and_is_left_alone():
    stored = scipy.sparse.coo_array(([1, 1, -1, 0], ([0, 1, 1, 1], [1, 0, 0, 1])), (2, 2))
    masked = np.ma.array(np.ones((2, 2)), mask=[[1, 0], [1, 1]])
    assert wlcli.digests([stored, masked]) == [wlcli.digest(nx.DiGraph([(0, 1)]))] * 2
    assert stored.nnz == 4


def test_igraph():
    for graph in filter(nx.number_of_edges, map(weighted, range(20))):
        other = igraph.Graph.from_networkx(graph)
        assert wlcli.refine(other).graph.directed == graph.is_directed()
        for attribute in (None, "weight", ["weight"], ["weight", "other"]):
            labels = {"node_attr": attribute, "edge_attr": attribute}
            expected = wlcli.vertex_hashes(graph, rounds=2, **labels)
            assert wlcli.vertex_hashes(other, rounds=2, **labels) == expected
    double = [(0, 1), (1, 0)]
    with pytest.warns(UserWarning, match="parallel edges collapse") as caught:
        assert wlcli.digests([igraph.Graph(double)]) == [wlcli.digest(igraph.Graph(double))]
    assert [warning.filename for warning in caught] == [__file__] * 2
    expected = wlcli.digest(nx.MultiGraph(double), multi=True)
    assert wlcli.digest(igraph.Graph(double), multi=True) == expected != wlcli.digest(paths(2))


def test_data(data):
    graphs = list(filter(nx.number_of_edges, map(weighted, range(20))))
    given = [as_data(data, graph) for graph in graphs]
    assert wlcli.digests(given, 2) == wlcli.digests(graphs, 2)
    expected = wlcli.digests(graphs, rounds=2, node_attr="weight", edge_attr="weight")
    assert wlcli.digests(given, rounds=2, node_attr="x", edge_attr="edge_attr") == expected
    several = {"node_attr": ["weight", "other"]}
    assert wlcli.digests(given, **several) == wlcli.digests(graphs, **several)
    assert not wlcli.distinguish(given[0], graphs[0]).distinguished
    assert not wlcli.refine(given[0]).graph.directed


def test_rows_of_data_are_labels(data):
    rows = np.array([[0.1, 1], [0, 1], [0.1, 1]], np.float32)
    graph = nx.empty_graph(3)
    nx.set_node_attributes(graph, {0: (0.1, 1), 1: (0, 1), 2: [0.1, 1.0]}, "x")
    given = data(edge_index=np.zeros((2, 0), np.int64), num_nodes=3, x=rows)
    assert wlcli.digest(given, node_attr="x") == wlcli.digest(graph, node_attr="x")


@pytest.mark.parametrize(
    ("fields", "labels", "complaint"),
    [
        ({"edge_index": None}, {}, "needs both edge_index and num_nodes"),
        ({"edge_index": np.array([[0], [2]])}, {}, "not among the 2"),
        ({"edge_index": np.array([[0], [-1]])}, {}, "not among the 2"),
        ({"edge_index": np.array([[0.5], [1]])}, {}, "two rows of integers"),
        ({"edge_index": np.array([[0, 1]] * 3)}, {}, "two rows of integers"),
        ({"x": np.zeros(3)}, {"node_attr": "x"}, "one value or row for each of the 2 nodes"),
        ({}, {"node_attr": "x"}, "no node has the attribute 'x'"),
    ],
)
def test_bad_data(data, fields, labels, complaint):
    given = data(**{"edge_index": np.array([[0], [1]]), "num_nodes": 2} | fields)
    with pytest.raises(wlcli.ReadError, match=complaint):
        wlcli.digest(given, **labels)


@pytest.mark.parametrize(
    ("given", "labels", "complaint"),
    [
        (np.zeros((2, 3)), {}, "is square"),
        (np.zeros((2, 2, 2)), {}, "is square"),
        (np.array([["1"]]), {}, "real numbers"),
        (np.array([[np.nan]]), {}, "NaN"),
        (np.eye(2), {"node_attr": "x"}, "no node has the attribute 'x': there are none"),
        (np.eye(2), {"edge_attr": "w"}, "no edge has the attribute 'w': there are 'weight'"),
        (igraph.Graph(2), {"node_attr": "x"}, "no node has the attribute 'x'"),
        (nx.Graph([(0, 1, {"w": {}})]), {"edge_attr": "w"}, "edge attribute 'w': this dict"),
    ],
)
def test_bad_graphs(given, labels, complaint):
    for call in (wlcli.digest, lambda graph, **rest: wlcli.digests([graph], **rest)):
        with pytest.raises(wlcli.ReadError, match=complaint):
            call(given, **labels)


def test_what_is_no_iterable_of_graphs():
    for given in ("graphs.g6", ours(paths(2)), paths(2), [[[0, 1], [1, 0]]]):
        with pytest.raises(TypeError, match="expected a"):
            wlcli.digests(given)


@pytest.mark.parametrize("weight", [1, 150, 10**6])
def test_batches_against_one_graph_at_a_time(monkeypatch, weight):
    monkeypatch.setattr(batches, "BATCH_WEIGHT", weight)
    rng = random.Random(weight)
    values = [0, 1, 1.0, True, "1", None, 2.0**70, 2**70, 0.5, Decimal("0.5"), float("nan")]
    values += [np.float32(0.1), float(np.float32(0.1)), (1, "a"), [1.0, "a"]]
    graphs = [graph for seed in range(60) for graph in random_pair(seed, 7)]
    for graph in graphs[::2]:
        few = rng.sample(values, rng.choice([1, 2]))
        for attributes in (*graph.nodes.values(), *graph.edges.values()):
            attributes["label"] = rng.choice(few)
    graphs[3].graph["node_default"] = {"label": 9}
    graphs[10:14] = [
        nx.MultiGraph(graphs[10]),
        graphs[11].subgraph([1, 2, 3]),
        nx.Graph(),
        paths(1),
    ]
    graphs[20] = nx.relabel_nodes(graphs[20], str).to_directed().reverse(copy=False)
    expected = [wlcli.digest(ours(graph)) for graph in graphs]
    assert wlcli.digests(graphs, **LABELS) == wlcli.digests(map(ours, graphs)) == expected
    mixed = [ours(graph) if rng.random() < 0.3 else graph for graph in graphs]
    assert wlcli.digests(mixed, jobs=1, **LABELS) == expected


def test_an_iterator_is_read_on_its_own_thread_and_may_change_its_graph():
    def growing():
        graph = nx.Graph()
        for v in range(1, 6):
            assert threading.current_thread() is threading.main_thread()
            graph.add_edge(v - 1, v)
            yield graph

    assert wlcli.digests(growing()) == [wlcli.digest(paths(n)) for n in range(2, 7)]


def test_an_attribute_need_only_be_somewhere(monkeypatch):
    monkeypatch.setattr(batches, "BATCH_WEIGHT", 1)
    graphs = [paths(2), nx.Graph([(0, 1, {"label": 1})]), paths(2)]
    assert wlcli.digests(graphs, edge_attr="label") == [wlcli.digest(ours(g)) for g in graphs]
    with pytest.raises(
        wlcli.ReadError, match="no edge has the attribute 'lable': there are 'label'"
    ):
        wlcli.digests(graphs, edge_attr="lable")
    with pytest.raises(wlcli.WLError, match=r"to wlcli\.read"):
        wlcli.digests(map(ours, graphs), edge_attr="label")


def test_a_graph_too_large_is_named():
    rigid = nx.random_regular_graph(3, 200, seed=1)
    with pytest.raises(wlcli.MemoryLimitError, match=r"^graph:2: k=2 needs about"):
        wlcli.digests([cycles(3), rigid], 2, rounds=1, max_memory=10**6)


def test_read_all_feeds_digests_and_results_survive_pickle(wl, write):
    name = write(graph6(*nx.graph_atlas_g()[:60]))
    printed = [line.split()[0] for line in wl("hash", name, "--rounds", 2).out.splitlines()]
    results = wlcli.digests(wlcli.read_all(name), rounds=2), wlcli.vertex_hashes(paths(3), rounds=1)
    assert results[0] == printed and pickle.loads(pickle.dumps(results)) == results


def test_no_library_is_imported_unless_it_is_given():
    program = (
        "import sys, numpy, wlcli; wlcli.digests([numpy.eye(2)], rounds=1);"
        "print(*{'networkx', 'scipy', 'igraph', 'torch'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program]) == b"\n"
