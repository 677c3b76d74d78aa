"""`wl features` and `wlcli.features`."""

import io
import pickle
import random
import subprocess
import sys
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import wlcli
from tests import naive
from tests.conftest import WL
from tests.datasets import write_tudataset
from tests.graphs import EXAMPLES, LABELS, cycles, graph6, paths, random_graph, random_pair
from wlcli.batch.features import kernel, matrix


def kernel_by_definition(graphs, k, rounds):
    colourings = naive.colourings(graphs, k)
    total = np.zeros((len(graphs), len(graphs)))
    for number in range(rounds + 1):
        colour = colourings[min(number, len(colourings) - 1)]
        counts = [naive.histogram(colour, side) for side in range(len(graphs))]
        total += [[sum(g[c] * h[c] for c in g) for h in counts] for g in counts]
    return total


def molecules(count, seed):
    rng = random.Random(seed)
    graphs = [random_graph(rng, rng.randint(2, 8)) for _ in range(count)]
    for graph in graphs:
        nx.set_node_attributes(graph, {v: rng.choice([0, 0, 0, 1]) for v in graph}, "label")
    return graphs


@pytest.mark.parametrize(("k", "rounds", "largest"), [(1, 0, 9), (1, 7, 9), (2, 2, 6), (3, 1, 4)])
def test_the_kernel_against_the_definition(monkeypatch, k, rounds, largest):
    graphs = [graph for seed in range(12) for graph in random_pair(seed, largest)] + [nx.Graph()]
    expected = kernel_by_definition(graphs, k, rounds)
    found = wlcli.features(iter(graphs), k, rounds=rounds, jobs=3, **LABELS)
    assert found.matrix.sum(axis=1).tolist() == [len(g) ** k * (rounds + 1) for g in graphs]
    assert np.array_equal((found.matrix @ found.matrix.T).toarray(), expected)
    monkeypatch.setattr(kernel, "_FEWEST_ROWS", 2)
    monkeypatch.setattr(kernel, "_CELLS_AT_ONCE", 1)
    for cost in (0, 10, 10**6):  # all sparse, a mix, and all dense
        monkeypatch.setattr(kernel, "_SPARSE_COST", cost)
        assert np.array_equal(found.kernel(), expected)
    lengths = np.sqrt(np.maximum(expected.diagonal(), 1))
    normalised = found.kernel(normalize=True)
    assert np.allclose(normalised, expected / np.outer(lengths, lengths))
    assert normalised.diagonal().tolist() == [float(len(graph) > 0) for graph in graphs]


def test_columns_are_the_vertex_hashes_in_an_order_of_their_own():
    graphs = molecules(30, 1)
    found = wlcli.features(graphs, rounds=2, node_attr="label")
    columns = list(zip(found.column_rounds.tolist(), found.columns, strict=True))
    assert columns == sorted(set(columns))
    for graph, row in zip(graphs, found.matrix.toarray().tolist(), strict=True):
        hashes = wlcli.vertex_hashes(graph, rounds=2, node_attr="label").values()
        assert row == [sum(own[number] == name for own in hashes) for number, name in columns]
    backwards = wlcli.features(graphs[::-1], rounds=2, node_attr="label")
    assert backwards.columns == found.columns
    assert np.array_equal(backwards.matrix.toarray()[::-1], found.matrix.toarray())


def test_hashes_that_share_their_high_words_are_still_in_order():
    words = np.array([[5, 3], [5, 1], [2, 9], [5, 2]], np.uint64)
    assert matrix._column_order(words, np.array([1, 1, 1, 0])).tolist() == [3, 2, 1, 0]


def test_new_graphs_in_old_columns():
    old, new = molecules(20, 2), molecules(7, 3)
    train, both = (wlcli.features(g, rounds=3, node_attr="label") for g in (old, old + new))
    test = wlcli.features(new, rounds=3, node_attr="label", columns_from=train)
    assert test.columns == train.columns != both.columns
    shared = [both.columns.index(column) for column in train.columns]
    assert np.array_equal(test.matrix.toarray(), both.matrix.toarray()[20:, shared])
    for normalize in (False, True):
        expected = both.kernel(normalize=normalize)[20:, :20]
        assert np.array_equal(test.kernel(train, normalize=normalize), expected)
    with pytest.raises(wlcli.WLError, match="different columns"):
        both.kernel(train)
    with pytest.raises(wlcli.WLError, match="k=1 and 3 rounds, not of k=1 and 2 rounds"):
        wlcli.features(new, rounds=2, columns_from=train)


def test_features_survive_pickle():
    found = wlcli.features([nx.Graph([(0, 1)], name="edge"), cycles(3)], 2, rounds=1)
    copy = pickle.loads(pickle.dumps(found))
    assert (copy.k, copy.rounds, copy.names) == (2, 1, ["edge", "graph:2"])
    assert copy.columns == found.columns and np.array_equal(copy.kernel(), found.kernel())


def test_no_graphs():
    found = wlcli.features([], rounds=2)
    assert found.matrix.shape == found.kernel().shape == (0, 0) and found.columns == []
    assert wlcli.features([cycles(3)], rounds=2, columns_from=found).kernel(found).shape == (1, 0)


@pytest.mark.usefixtures("cutting")
def test_the_files(wl):
    old, new = molecules(20, 4), molecules(7, 5)
    write_tudataset("old", old, [1, -1] * 10)
    write_tudataset("new", new)
    train = wlcli.features(old, 2, rounds=2, node_attr="label")
    test = wlcli.features(new, 2, rounds=2, node_attr="label", columns_from=train)
    assert wl("features", "old", "-k", 2, "--rounds", 2, "-o", "X.npz") == (0, "", "")
    assert wl("features", "new", "--columns-from", "X.npz", "-o", "Y.npz") == (0, "", "")
    for path, expected in (("X.npz", train), ("Y.npz", test)):
        stored = scipy.sparse.load_npz(path)
        assert np.array_equal(stored.toarray(), expected.matrix.toarray())
        assert stored.indices.dtype == np.int32
        with np.load(path) as arrays:
            assert arrays["columns"].tolist() == train.columns
            assert arrays["column_rounds"].tolist() == train.column_rounds.tolist()
            assert [arrays[name] for name in ("version", "k", "rounds")] == [1, 2, 2]
    with np.load("X.npz") as first, np.load("Y.npz") as second:
        assert second["names"].tolist() == [f"new:{number}" for number in range(1, 8)]
        assert first["labels"].tolist() == ["1", "-1"] * 10 and "labels" not in second

    for flags in ([], ["--normalize"]):
        wl("features", "old", "-k", 2, "--rounds", 2, "--kernel", "-o", "K.npy", *flags)
        assert np.array_equal(np.load("K.npy"), train.kernel(normalize=bool(flags)))
        wl("features", "new", "--columns-from", "X.npz", "--kernel", "-o", "K.npy", *flags)
        assert np.array_equal(np.load("K.npy"), test.kernel(train, normalize=bool(flags)))


def test_the_kernel_is_written_in_bands(wl, monkeypatch):
    monkeypatch.setattr(kernel, "_CELLS_AT_ONCE", 1)
    graphs = nx.graph_atlas_g()[:150]
    wl("features", "--rounds", 2, "--kernel", "-j", 2, "-o", "K.npy", stdin=graph6(*graphs))
    assert np.array_equal(np.load("K.npy"), kernel_by_definition(graphs, 1, 2))


def test_through_pipes():
    command = [*WL, "features", "--rounds", "1"]
    written = subprocess.check_output(command, input=graph6(paths(3)))
    assert sorted(scipy.sparse.load_npz(io.BytesIO(written)).data) == [1, 2, 3]
    written = subprocess.check_output([*command, "--kernel"], input=b"", stderr=subprocess.DEVNULL)
    assert np.load(io.BytesIO(written)).shape == (0, 0)


def test_a_partly_failed_run_has_rows_for_the_rest(wl):
    assert wl("features", "--rounds", 1, "-o", "X.npz", stdin="A_\nA!\nBw").status == 2
    with np.load("X.npz") as arrays:
        assert arrays["names"].tolist() == ["-:1", "-:3"] and arrays["shape"][0] == 2


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("", "give --rounds"),
        ("--rounds 1 --normalize", "needs --kernel"),
        ("--columns-from missing", "missing: no such file"),
        ("--columns-from g", "g: this is not a matrix that wl features wrote"),
        ("--columns-from plain.npz", "not a matrix that wl features wrote"),
        ("--columns-from cut.npz", "damaged"),
        ("--columns-from later.npz", "of format 2"),
        ("--columns-from X.npz --rounds 2", "the columns are of k=1 and 1 round"),
        ("--columns-from X.npz -k 2", "the columns are of k=1 and 1 round"),
        ("--columns-from X.npz -o X.npz", "one of the inputs"),
        ("--rounds 1 --kernel --max-memory 200K", "a kernel of at least"),
        ("--rounds 6 --max-memory 20K", "graphs needs about"),
    ],
)
def test_trouble_leaves_the_output_alone(wl, write, words, complaint):
    write(graph6(*nx.graph_atlas_g()[:200]), "g")
    wl("features", "g", "--rounds", 1, "-o", "X.npz")
    good = Path("X.npz").read_bytes()
    write(good[: len(good) // 2], "cut.npz")
    scipy.sparse.save_npz("plain.npz", scipy.sparse.load_npz("X.npz"))
    with np.load("X.npz") as arrays:
        np.savez("later.npz", **{**arrays, "version": 2})
    result = wl("features", "g", "-o", write("old", "keep"), *words.split())
    assert result.status == 2 and complaint in result.err
    assert Path("keep").read_text() == "old" and Path("X.npz").read_bytes() == good


def test_stored_columns_are_checked_before_a_kernel_indexes_with_them(wl):
    wl("features", "--rounds", 1, "-o", "X.npz", stdin="Bg")
    with np.load("X.npz") as arrays:
        np.savez("bad.npz", **{**arrays, "indices": arrays["indices"] + 5})
    assert zipfile.is_zipfile("bad.npz")
    result = wl("features", "--columns-from", "bad.npz", "--kernel", "-o", "K", stdin="Bg")
    assert result.status == 2 and "damaged" in result.err


def test_without_scipy(wl, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    result = wl("features", "--rounds", 1, "-o", "X.npz", stdin="A_")
    assert result.status == 2 and "[features]" in result.err


def test_the_example_classifier(tmp_path):
    pytest.importorskip("sklearn")
    graphs = [family(n) for n in range(4, 24) for family in (cycles, nx.star_graph)]
    folder = write_tudataset(tmp_path / "DS", graphs, [0, 1] * 20)
    printed = subprocess.check_output([sys.executable, EXAMPLES / "classify.py", folder], text=True)
    assert printed.splitlines()[-1] == "rounds 0 to 3: 100.0% ± 0.0%"
