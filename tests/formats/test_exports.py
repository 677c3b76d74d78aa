"""What Gephi, Cytoscape, Graphviz and graph libraries export: every row of each CASES.tsv.

One file must have so many vertices and edges, and two must be "isomorphic" or "different".
"noted" is a note that names the matter, and "refused" is an error that gives the cause.
"""

import csv
from pathlib import Path

import pytest


def cases_in(folder):
    with open(folder / "CASES.tsv") as table:
        return [(folder, *row) for row in list(csv.reader(table, delimiter="\t"))[1:]]


CASES = [
    case for name in ("exports", "inputs") for case in cases_in(Path(__file__).with_name(name))
]
# What a note or a refusal must name, by the row's first file.
MATTERS = {
    "bonds-triangle.csv": "--columns",
    "gephi-nodes.csv": "--node-labels",
    "hdr-tf.csv": "header",
    "json-int-name.json": "by name or by place",
    "port-a.graphml": "ignored the ports",
    "2mode-a.net": "ignored the two modes",
    "rt.dot": "'0' is a number in rt.dot and a string in rt.graphml",
    "nx-type2.gexf": "type",
    "nx1-place.json": "unless networkx 1.x wrote them",
    "two-pairs.nt": "this is RDF in N-Triples",
}


@pytest.mark.parametrize(("folder", "arguments", "must"), CASES)
def test_case(wl, monkeypatch, folder, arguments, must):
    monkeypatch.chdir(folder)
    check_case(wl, arguments, must)


def check_case(wl, arguments, must):
    words, files = arguments.split(), arguments.partition(" --")[0].split()
    result = wl("distinguish", *files[:1] * (len(files) == 1), *words, "--decide", "--json")
    named = files[0] in MATTERS and MATTERS[files[0]] in result.err
    if result.status == 2:
        outcomes = {"refused"} if named else set()
    elif len(files) == 1:
        outcomes = {"{vertices} {edges}".format(**result.json["graphs"][0])}
    else:
        outcomes = {("isomorphic", "different")[result.status], *["noted"] * named}
    assert outcomes.intersection(must.split(" or ")), (outcomes, result.err)
