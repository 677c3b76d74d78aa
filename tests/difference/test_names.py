"""`--names`, with every command and in the API."""

import networkx as nx
import pytest
from scipy.sparse import load_npz

import wlcli
from tests.graphs import graph6

PATH, SAME, OTHER = "a b/b c/c d", "d c/c b/b a", "b a/a c/c d"  # all three are isomorphic


@pytest.fixture
def files(write):
    return write(PATH), write(SAME), write(OTHER)


@pytest.mark.parametrize("command", ["distinguish", "diff", "dimension"])
def test_verdicts(wl, files, command):
    path, same, other = files
    assert wl(command, path, other).status == wl(command, path, same, "--names").status == 0
    assert wl(command, path, other, "--names").status == 1


def test_a_renamed_vertex_is_one_changed_label(wl, write):
    record = wl("diff", write(PATH), write(PATH.replace("b", "e")), "--names", "--json").json
    change = {"in_g": ["b"], "in_h": ["e"], "label_in_g": "b", "label_in_h": "e"}
    assert (record["edits"], record["changed_labels"]) == (1, [change])


def test_proofs_and_sentences(wl, files, tmp_path):
    path, same, other = files
    for second in (same, other):
        wl("distinguish", path, second, "--names", "--proof", "why")
        assert "# read with --names\n" in (tmp_path / "why").read_text()
        assert wl("verify", "why", path, second, "--names").status == 0
    assert wl("verify", "why", path, other).status == 1
    wl("explain", path, other, "--names", "-o", "sentence")
    assert [wl("check", "sentence", each, "--names").status for each in files] == [0, 0, 1]


def test_no_two_vertices_are_alike(wl, files):
    assert "4 classes of vertices" in wl("colors", files[0], "--names").out
    assert "0 generators" in wl("symmetry", files[0], "--names").out


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("command", ["hash", "hash -k 2", "canon"])
def test_a_collection_gives_what_its_graphs_give_alone(wl, write, command, jobs):
    graphs = [nx.gnp_random_graph(3 + seed % 2, 0.5, seed) for seed in range(24)]
    collection, words = write(graph6(*graphs)), [*command.split(), "--names", "-j", jobs]

    def results(*inputs):
        return [line.split("  ")[0] for line in wl(*words, *inputs).out.splitlines()]

    together = results(collection)
    assert together == results(*(write(graph6(graph)) for graph in graphs))
    lines = [*map(graph6, graphs)]
    assert [*map(together.index, together)] == [*map(lines.index, lines)]


def test_the_other_commands_on_collections(wl, write):
    first, second = (graph6(nx.from_edgelist(e)) for e in ([(0, 1), (1, 2)], [(0, 1), (0, 2)]))
    collection = write(first + second + first + first)
    assert wl("uniq", collection, "--names").out.encode() == first + second
    assert "1 of 2 pairs distinguished" in "".join(wl("pairs", collection, "--names")[1:])
    assert f"3   {collection}:1, {collection}:3" in wl("classes", collection, "--names").out
    wl("features", collection, "--names", "--rounds", 1, "-o", "counts.npz")
    rows = load_npz("counts.npz").toarray().tolist()
    assert rows[0] == rows[2] != rows[1]


def test_a_name_joins_the_label(write):
    file = write("a b")
    own = wlcli.read(file, names=True, node_labels=write("a x/b y"))
    change = wlcli.diff(own, wlcli.read(file, names=True)).changed_labels[0]
    assert (change["label_in_g"], change["label_in_h"]) == (["a", "x"], "a")


def test_a_name_is_text(write):
    assert wlcli.diff(nx.path_graph(3), wlcli.read(write("0 1/2 1")), names=True).edits == 0
    assert wlcli.diff(*(wlcli.read(write(f"{v} x")) for v in ("7", "07")), names=True).edits == 1
    with pytest.raises(wlcli.WLError, match='two vertices have the name "1"'):
        wlcli.diff(nx.Graph([(1, "1")]), nx.path_graph(2), names=True)
