"""The reports and files of `wl colors`."""

import csv
import io
import itertools
import json
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.graphs import EXAMPLES, graph6


@pytest.mark.parametrize(
    ("name", "reader"),
    [("q.net", nx.read_pajek), ("q.gml", nx.read_gml), ("q.graphml", nx.read_graphml)],
)
def test_a_quotient_file_is_read_back(wl, write, name, reader):
    graph = write("c a/c b/c d/d e/lonely/")
    assert wl("colors", graph, "--quotient", name).status == 0
    found = wlcli.refine(wlcli.read(graph))
    b, sizes = found.quotient().toarray(), np.bincount(found.roles())
    theirs, classes = reader(name), list(map(str, range(len(b))))
    assert theirs.is_directed() and np.array_equal(nx.to_numpy_array(theirs, classes), b)
    assert [int(theirs.nodes[c]["size"]) for c in classes] == sizes.tolist()
    expected = nx.from_numpy_array(b, create_using=nx.DiGraph)
    nx.set_node_attributes(expected, dict(enumerate(sizes.tolist())), "size")
    chosen = {"node_attr": "size", "edge_attr": "weight"}
    assert wlcli.digest(wlcli.read(name, **chosen)) == wlcli.digest(expected, **chosen)


def test_roles_are_safe_in_a_spreadsheet(wl, write):
    names = ["=1+1", "@x", "-3", "a,b", 'q"', "é", "x;=2"]
    lines = io.StringIO()
    csv.writer(lines, quoting=csv.QUOTE_ALL).writerows(itertools.pairwise(names))
    result = wl("colors", write(lines.getvalue().encode()), "--format", "edgelist", "-o", "r.csv")
    assert result.status == 0 and "2 names" in result.err
    text = Path("r.csv").read_text("utf-8-sig")
    header, *rows = csv.reader(io.StringIO(text))
    assert header == ["vertex", "class"] and '"x;=2"' in text
    assert [name for name, _ in rows] == ["'=1+1", "'@x", *names[2:]]
    roles = [role for _, role in rows]
    assert roles == roles[::-1] and set(roles) == set("0123")
    assert wl("colors", write("a b/"), "-o", "-").out == "vertex,class\na,0\nb,0\n"


def test_only_a_terminal_gets_a_summary(wl, write, monkeypatch):
    graph = write(nx.to_sparse6_bytes(nx.disjoint_union(nx.star_graph(1500), nx.path_graph(3))))
    assert ", 1500}" in wl("colors", graph).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    text = wl("colors", graph).out
    assert "2 singletons" in text and "and 1,492 more}" in text and len(text.splitlines()) < 20


def test_the_report_of_a_configuration(wl, write):
    text = wl("colors", write(graph6(nx.petersen_graph())), "-k", 2, "--matrix", "m.g").out
    assert "rank 3" in text and "{3,2;1,1}" in text and "(10, 3, 0, 1)" in text
    distances = nx.floyd_warshall_numpy(nx.petersen_graph())
    assert (
        json.loads(Path("m.g").read_text().removeprefix("M :=").rstrip(";\n")) == distances.tolist()
    )
    wl("colors", write(graph6(nx.petersen_graph())), "-k", 2, "--matrix", "m.npy")
    assert np.array_equal(np.load("m.npy"), distances)
    pair = write(wl("generate", "shrikhande-rook").out.encode())
    for place, schurian in ((1, False), (2, True)):
        facts = wl("colors", f"{pair}:{place}", "-k", 2, "--schurian", "--json").json[
            "configuration"
        ]
        assert (facts["rank"], facts["valencies"], facts["schurian"]) == (3, [1, 6, 9], schurian)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("--matrix m", "needs --k 2"),
        ("--schurian -k 3", "needs --k 2"),
        ("--quotient m -k 2", "is for --k 1"),
        ("--quotient m --rounds 1", "needs the stable colouring"),
        ("--quotient m -o ./m", "a file each"),
        ("--quotient m -o nowhere/r.csv", "nowhere/r.csv: cannot be written"),
        ("--quotient m -o - --json", "no room for --json"),
    ],
)
def test_what_cannot_be_written_is_refused(wl, words, complaint):
    result = wl("colors", EXAMPLES / "paper.txt", *words.split())
    assert result.status == 2 and complaint in result.err and not Path("m").exists()


def test_a_matrix_that_is_too_large_is_refused_with_its_size(wl, write):
    graph = write(nx.to_sparse6_bytes(nx.gnm_random_graph(4000, 12000, seed=1)))
    result = wl("colors", graph, "-k", 2, "--matrix", "m.npy", "--max-memory", "50M")
    assert result.status == 2 and "4,000 by 4,000 colours needs about 61" in result.err
