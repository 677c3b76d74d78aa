"""No file is taken for another notation's, and only the notation that is needed is loaded."""

import ast
import copy
import csv
import pickle
import random
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import wlcli
from tests.formats.writers import DESIGN_WRITERS, WRITERS
from tests.graphs import ROOT
from wlcli.formats.options import FORMATS

MISREADS = Path(__file__).with_name("misreads")
AMBIGUOUS = r".*pass --(format|header)"


def seeded_graphs():
    """Every graph on up to four vertices, and regular, random and disconnected ones, shuffled."""
    rng = random.Random(0)
    graphs = [*nx.graph_atlas_g()[1:19], nx.petersen_graph(), nx.star_graph(7), nx.empty_graph(6)]
    graphs += [nx.random_regular_graph(d, n, seed=n) for d in (1, 2, 3, 4) for n in (6, 8, 12)]
    graphs += [nx.gnp_random_graph(n, p, seed=n) for n in (5, 7, 11, 16) for p in (0.15, 0.5)]
    graphs += [nx.complete_graph(n) for n in (5, 13)] + [nx.cycle_graph(5), nx.path_graph(9)]
    graphs += [nx.disjoint_union(*rng.sample(graphs, 2)) for _ in range(10)]
    return [shuffled(rng, graph) for graph in graphs]


def shuffled(rng, graph):
    image = rng.sample(range(len(graph)), len(graph))
    result = nx.empty_graph(len(graph))
    edges = [(image[u], image[v]) for u, v in graph.edges]
    result.add_edges_from(rng.sample(edges, len(edges)))
    return result


def comes_back(path, graph, notation):
    """True if it is read as the same graph, and False if it is refused as ambiguous."""
    path.write_bytes(WRITERS[notation](graph))
    try:
        read = wlcli.read(path)
    except wlcli.ReadError as error:
        assert re.match(AMBIGUOUS, error.cause), (path.read_bytes(), error.cause)
        return False
    found = nx.empty_graph(read.vertices)
    found.add_edges_from(zip(read.tails().tolist(), read.targets.tolist(), strict=True))
    assert not read.directed and nx.is_isomorphic(found, graph), path.read_bytes()
    assert len(graph) < 3 or read.format == re.match(r"\w+", notation)[0], path.read_bytes()
    return True


@pytest.mark.parametrize("notation", WRITERS)
def test_a_graph_comes_back_or_is_refused_as_ambiguous(tmp_path, notation):
    # The size line of one vertex, `1 0`, is the edge list of one edge, byte for byte.
    graphs = [g for g in seeded_graphs() if WRITERS[notation](g) != b"1 0\n" or g.size()]
    read = [comes_back(tmp_path / "g", graph, notation) for graph in graphs]
    assert sum(read) > len(read) * {"edgelist with sizes": 0.3, "metis": 0.7}.get(notation, 0.8)


def test_every_format_has_a_writer():
    written = {re.match(r"\w+", name)[0] for name in WRITERS | DESIGN_WRITERS}
    assert written | {"digraph6"} == set(FORMATS)


@pytest.mark.parametrize("notation", WRITERS)
def test_a_graph_survives_pickling_and_copying(write, notation):
    format = re.match(r"\w+", notation)[0]
    path = write(WRITERS[notation](nx.petersen_graph()))
    graph = wlcli.read(path, format=format, ignore_labels=True)
    for twin in (pickle.loads(pickle.dumps(graph)), copy.deepcopy(graph)):
        assert (list(twin.names), twin.notes, twin.format) == ([*graph.names], graph.notes, format)
        assert wlcli.digest(twin) == wlcli.digest(nx.petersen_graph())
        assert not twin.targets.flags.writeable


def expected_rows(folder):
    with open(folder / "EXPECTED.tsv") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def check_row(folder, row):
    """A row says "read", with the counts, or "refuse", or that either will do."""
    try:
        graphs = list(wlcli.read_all(folder / row["file"]))
    except wlcli.ReadError:
        assert "refuse" in row["must"], row["file"]
        return
    expected = [row[name] for name in ("graphs", "vertices of the first", "edges of the first")]
    assert "read" in row["must"].split()
    assert [len(graphs), graphs[0].vertices, graphs[0].edges] == list(map(int, expected)), row


@pytest.mark.parametrize("row", expected_rows(MISREADS), ids=lambda row: row["file"])
def test_files_that_would_pass_for_edge_lists(write, tmp_path, row):
    check_row(MISREADS, row)
    write((MISREADS / row["file"]).read_bytes(), "nameless")
    check_row(tmp_path, row | {"file": "nameless"})


def test_a_charge_tells_molecules_apart_whichever_flag_comes_last(wl):
    pair = MISREADS / "charged.graphml", MISREADS / "neutral.graphml"
    assert wl("distinguish", *pair, "--node-attr", "q", "--node-attr", "el").status == 1
    assert wl("distinguish", *pair, "--node-attr", "el").status == 0


@pytest.mark.parametrize(
    ("content", "own"),
    [("1 2/2 3", "edgelist"), ("a b/b c", "edgelist"), ("p edge 2 1/e 1 2", "dimacs")],
)
def test_only_the_notation_in_hand_is_loaded(write, content, own):
    program = f"import sys, wlcli; wlcli.read({write(content)!r}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True)
    shared = {"claims", "consecutive_graphs", "files", "inputs", "notations", "options"}
    shared |= {"attribute_watch", "own_outputs", "recognition", "text"}
    assert set(re.findall(r"wlcli\.formats\.(\w+)", loaded)) == shared | {own}
    assert not {"networkx", "zipfile"} & set(loaded.split())


def test_no_reader_imports_itself_by_way_of_others():
    """Imports inside functions count, as do those for types alone."""
    imports = nx.DiGraph()
    for path in (ROOT / "wlcli" / "formats").rglob("*.py"):
        own = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                imports.add_edge(own, node.module)
                imports.add_edges_from((own, f"{node.module}.{a.name}") for a in node.names)
            elif isinstance(node, ast.Import):
                imports.add_edges_from((own, alias.name) for alias in node.names)
    assert imports.has_edge("wlcli.formats.recognition", "wlcli.formats.foreign")  # a lazy one
    assert not list(nx.simple_cycles(imports))
