"""Mappings and decisions on other people's graphs, and beside nauty."""

import csv
import itertools
import random
import re
import subprocess
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.benchmarks import families, inputs
from tests.conftest import needs_nauty
from tests.graphs import graph6, ours, shuffled
from wlcli.answers.searching import shallow_search
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, assemble
from wlcli.refinement.settings import Settings
from wlcli.search.symmetry import automorphism_group

SRG_FAMILIES = {"sr16622": 2, "sr251256": 15, "sr261034": 10, "sr281264": 4, "sr351899": 227}


def relabelled(graph, seed=0):
    new = np.random.default_rng(seed).permutation(graph.vertices).astype(np.int32)
    draft = Draft("copy", range(graph.vertices), new[graph.tails()], new[graph.targets], True)
    draft.edge_labels = graph.edge_labels
    if labels := graph.vertex_labels:
        draft.vertex_labels = Labels(labels.codes[np.argsort(new)], labels.texts)
    return replace(assemble(draft), directed=graph.directed, edges=graph.edges)


def nauty(script, stdin=b""):
    return subprocess.run(script, shell=True, input=stdin, capture_output=True, check=True).stdout


def partition(keys):
    """The places that share each key, in the order of their first."""
    places = {}
    for place, key in enumerate(keys, 1):
        places.setdefault(key, []).append(place)
    return list(places.values())


def decided_classes(wl, stdin):
    result = wl("classes", "--decide", "--json", stdin=stdin)
    assert result.status == 0
    return [[int(name[2:]) for name in record["members"]] for record in result.records]


def test_every_real_file_maps_onto_a_relabelled_copy(data):
    with open(data / "files" / "EXPECTED.tsv") as table:
        names = [row["file"] for row in csv.DictReader(table, delimiter="\t")]
    graphs = [wlcli.read(data / "files" / name) for name in names]
    assert graphs and all(wlcli.distinguish(g, relabelled(g)).isomorphic for g in graphs)


@pytest.mark.parametrize("ignore_labels", [False, True])
@pytest.mark.parametrize(("name", "size"), [("MUTAG", 188), ("ENZYMES", 600)])
def test_so_does_every_molecule(data, name, size, ignore_labels):
    graphs = wlcli.read_all(data / "collections" / name, ignore_labels=ignore_labels)
    assert [wlcli.distinguish(g, relabelled(g)).isomorphic for g in graphs] == [True] * size


@pytest.mark.parametrize(("name", "classes"), [("MUTAG", 139), ("ENZYMES", 595)])
def test_published_numbers_of_isomorphism_classes(wl, data, name, classes):
    result = wl("classes", data / "collections" / name, "--decide", "--count", "--ignore-labels")
    assert (result.status, result.out) == (0, f"{classes}\n")


@pytest.mark.parametrize("name", SRG_FAMILIES)
def test_strongly_regular_families_are_sorted(wl, data, name):
    rng, size = random.Random(0), SRG_FAMILIES[name]
    graphs = nx.read_graph6(data / "srg" / f"{name}.g6")
    lines = [nx.to_graph6_bytes(shuffled(rng, graph), header=False) for graph in graphs * 2]
    assert decided_classes(wl, b"".join(lines)) == [[i, i + size] for i in range(1, size + 1)]
    against = f"{data}/srg/{name}.g6:1"
    records = wl("pairs", "--against", against, "--decide", "--json", stdin=b"".join(lines)).records
    assert [record["isomorphic"] for record in records] == [i % size == 0 for i in range(2 * size)]


def test_brec_and_the_multipedes_are_decided(wl, data):
    result = wl("pairs", *sorted((data / "brec").glob("*.g6")), "--decide", "--json")
    assert [(r["isomorphic"], r["decided_by"]) for r in result.records] == [(False, "search")] * 400
    records = wl(
        "pairs", *sorted((data / "multipedes").glob("*-00*")), "--decide", "--json"
    ).records
    assert [record["isomorphic"] for record in records] == [True, False, True, False]


def test_the_hard_pairs_are_decided(wl, data):
    """All but the two slowest, which the benchmark decides."""
    files = sorted((data / "hard").glob("*.s6.gz"))
    files = [file for file in files if not file.name.startswith(("planes-25-same", "hadamard"))]
    records = wl("pairs", *files, "--decide", "--json").records
    assert [record["isomorphic"] for record in records] == ["-same" in file.name for file in files]
    assert len(records) == 10


@needs_nauty
@pytest.mark.parametrize(
    ("family", "size"),
    [
        *((inputs.cubic, 500), (families.cube, 8), (families.torus, 20), (families.johnson, 8)),
        *((families.plane, 7), (inputs.latin, 7), (families.hadamard, 17), (families.cfi, 60)),
        *((inputs.multipede, 60), (families.binary_tree, 1000)),
    ],
)
def test_orders_and_orbits_are_those_of_traces(family, size):
    n, edges = family(size)
    listed = " ".join(f"{u}:{v}" for u, v in edges.tolist())
    report = nauty("dreadnaut", f"At -a -m l=0 n={n} g {listed}. x o q".encode()).decode()
    summary, orbits = report.strip().rsplit("\n", 1)
    tails, heads = np.ascontiguousarray(edges.T, np.int32)
    group = automorphism_group(assemble(Draft("graph", range(n), tails, heads, False)), Settings())
    order = re.search(r"grpsize=([\d.e]+)", summary)[1]
    assert float(order) == pytest.approx(group.order(), rel=1e-9)

    least = np.arange(n)
    for orbit in re.sub(r"\(\d+\)", "", orbits).split(";")[:-1]:
        spans = [[*map(int, word.split(":"))] for word in orbit.split()]
        least[[v for span in spans for v in range(span[0], span[-1] + 1)]] = spans[0][0]
    assert group.orbits.tolist() == least.tolist()


def test_a_shallow_search_claims_no_brec_pair_that_k_wl_misses(wl, data):
    def proofs(name, k, pairs):
        graphs = list(wlcli.read_all(data / "brec" / f"{name}.g6"))
        findings = (shallow_search(*graphs[2 * i : 2 * i + 2], Settings(k), False) for i in pairs)
        return [finding.isomorphic for finding in findings].count(False)

    assert proofs("cfi", 2, range(60, 100)) == proofs("cfi", 3, range(80, 100)) == 0
    assert proofs("cfi", 4, (85, 96)) == proofs("strongly_regular", 2, range(50)) == 0
    assert proofs("regular", 2, range(50)) > 25 and proofs("strongly_regular", 3, range(50)) > 25


@needs_nauty
@pytest.mark.parametrize(
    "script",
    [
        "for n in 1 2 3 4 5 6 7 8; do nauty-geng -q $n; done",
        "nauty-geng -q -d3 -D3 16; nauty-geng -q -d4 -D4 12",
        "nauty-genrang -q -z -l1 -P2 -S1 4 20000",
        "nauty-genrang -q -z -l1 -r2 -S1 7 5000",
    ],
    ids=["up to 8 vertices", "regular", "digraphs with loops", "regular digraphs with loops"],
)
def test_deciding_agrees_with_nauty(wl, script):
    graphs = nauty(script)
    graphs += nauty("nauty-ranlabg -q -S2", graphs)
    forms = nauty("nauty-labelg -q", graphs).split()
    assert decided_classes(wl, graphs) == partition(forms)

    # Each graph beside the next that colour refinement cannot tell from it.
    lines, digests = graphs.split(), wl("hash", stdin=graphs).out.split()[::2]
    pairs = [(i - 1, j - 1) for group in partition(digests) for i, j in itertools.pairwise(group)]
    stdin = b"".join(lines[place] + b"\n" for pair in pairs for place in pair)
    records = wl("pairs", "--decide", "--json", stdin=stdin).records
    assert [record["isomorphic"] for record in records] == [forms[i] == forms[j] for i, j in pairs]


@needs_nauty
def test_deciding_agrees_with_nauty_on_coloured_graphs(wl, write):
    rng, colours = random.Random(0), "aaaaaabbbbbb"
    graphs = []
    for _ in range(1500):  # each colour is 2-regular, and a matching joins them
        graph = nx.disjoint_union(*(nx.random_regular_graph(2, 6, rng) for _ in range(2)))
        graph.add_edges_from(enumerate(rng.sample(range(6, 12), 6)))
        nx.set_node_attributes(graph, dict(enumerate(colours)), "label")
        graphs.append(graph)
    forms = nauty(f"nauty-labelg -q -f{colours}", graph6(*graphs)).split()
    copies = [shuffled(rng, graph) for graph in graphs]
    verdicts = [
        wlcli.distinguish(ours(g), ours(h), decide=True).isomorphic
        for g, h in itertools.pairwise(copies)
    ]
    assert verdicts == [a == b for a, b in itertools.pairwise(forms)] and sum(verdicts) > 50

    for place, graph in enumerate(copies):
        vertices = [f"n {v + 1} {ord(label)}" for v, label in graph.nodes(data="label")]
        edges = [f"e {u + 1} {v + 1}" for u, v in graph.edges]
        write("/".join(["p edge 12 18", *vertices, *edges]), f"set/{place + 1:04}")
    records = wl("classes", "set", "--decide", "--json").records
    assert [[int(name[4:]) for name in r["members"]] for r in records] == partition(forms)
