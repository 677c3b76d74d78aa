"""wl canon, wl hash --canonical and wl symmetry, and their functions."""

import contextlib
import decimal
import hashlib
import itertools
import math
import pickle
import random
import struct
import subprocess
from pathlib import Path

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.conftest import needs_nauty
from tests.graphs import EXAMPLES, graph6, ours, random_graph, random_pair, shuffled


def read_back(write, form, **options):
    return wlcli.read(write(f"{form}\n".encode()), **options)


def test_forms_and_digests_are_equal_exactly_for_isomorphic_graphs():
    pairs = [random_pair(seed, 7) for seed in range(150)]
    graphs = [ours(graph) for pair in pairs for graph in pair]
    digests = wlcli.digests(graphs, canonical=True)
    assert digests == [wlcli.digest(graph, canonical=True) for graph in graphs]
    forms = list(map(wlcli.canonical_form, graphs))
    for i, (g, h) in enumerate(pairs):
        isomorphic = naive.isomorphic(g, h)
        first, second = forms[2 * i : 2 * i + 2]
        assert (first == second) == (digests[2 * i] == digests[2 * i + 1]) == isomorphic
        if isomorphic:
            assert hash(first) == hash(second)
            assert naive.is_isomorphism(
                g, h, dict(zip(first.vertices, second.vertices, strict=True))
            )


def test_a_form_is_read_back_as_the_graph_in_canonical_order(write):
    for seed in range(60):
        graph = ours(random_pair(seed, 8)[0])
        form = wlcli.canonical_form(graph)
        again = read_back(write, form, format="graph6")
        assert wlcli.distinguish(graph, again, decide=True).isomorphic
        assert wlcli.canonical_form(again) == form
        arcs = zip(again.tails().tolist(), again.targets.tolist(), strict=True)
        assert {(form.vertices[u], form.vertices[v]) for u, v in arcs} == set(
            zip(graph.tails().tolist(), graph.targets.tolist(), strict=True)
        )


@pytest.mark.parametrize("multi", [False, True])
def test_every_kind_of_label_survives(write, multi):
    labels = ["a\tb", "é\n", "none", None, 1.5, 10**30, float("nan"), (1, ("x", None)), "1"]
    graph = nx.MultiGraph()
    for v, label in enumerate([*labels, frozenset({1, "y"})]):
        graph.add_node(v, label=label)
        graph.add_edges_from([(v, v // 2, {"label": label}), (v, v // 2, {"label": 7})])
    chosen = {"node_attr": "label", "edge_attr": "label"}
    with pytest.warns() if not multi else contextlib.nullcontext():
        form = wlcli.canonical_form(graph, multi=multi, **chosen)
        digest = wlcli.digest(graph, multi=multi, **chosen)
    for options in ({}, chosen):
        again = read_back(write, form, multi=multi, **options)
        assert wlcli.digest(again) == digest and again.edges == (20 if multi else 10)
    assert read_back(write, form, ignore_labels=True).vertex_labels is None


def test_the_digest_is_as_specified(write):
    for seed in range(20):
        graph = ours(random_pair(seed, 6)[0])
        form = read_back(write, wlcli.canonical_form(graph), format="graph6")
        degrees = [b - a for a, b in itertools.pairwise(form.offsets.tolist())]
        numbers = [form.vertices, *degrees, *form.targets.tolist()]
        texts = [
            labels.texts[labels.codes[i]] if labels else ""
            for labels, count in (
                (form.vertex_labels, form.vertices),
                (form.edge_labels, len(form.targets)),
            )
            for i in range(count)
        ]
        data = struct.pack(f"<{len(numbers)}I", *numbers)
        data += "".join(text + "\n" for text in texts).encode() * any(texts)
        assert (
            wlcli.digest(graph, canonical=True) == "wl1-canon-" + hashlib.sha256(data).hexdigest()
        )


def test_a_line_keeps_its_kind(wl, write):
    path = nx.path_graph(4)
    lines = [graph6(path), nx.to_sparse6_bytes(path, header=False), b"&BO?\n"]
    out = wl("canon", stdin=b"".join(lines)).out.splitlines()
    assert [line[0] for line in out] == ["C", ":", "&"]
    assert wl("canon", write("a b/b c/c d/")).out == out[0] + "\n"
    assert wl("canon", write("a a/a b/")).out[0] == ":"
    assert wl("canon", write("a b/b c/"), "--directed").out[0] == "&"
    digests = wl("hash", "--canonical", stdin=b"".join(lines[:2])).out.split()
    assert digests[0] == digests[2] == wlcli.digest(path, canonical=True)


def test_parallel_edges_go_in_sparse6(wl, write):
    one, other = (
        wl("canon", write(text), "--multi").out for text in ("a b/a b/b c/", "a b/b c/b c/")
    )
    assert one == other and nx.from_sparse6_bytes(one.strip().encode()).number_of_edges() == 3


def test_a_large_sparse_digraph_gets_a_short_line(write):
    graph = nx.path_graph(5000, nx.DiGraph)
    form = wlcli.canonical_form(graph)
    assert len(form.text) < 60_000 and wlcli.digest(read_back(write, form)) == wlcli.digest(graph)


def test_labelled_lines_may_stand_among_others(wl, write):
    inputs = write("a b/"), write("p edge 2 1/e 1 2/n 1 5/"), write("a b/b c/")
    forms = wl("canon", *inputs).out
    assert wl("canon", stdin=forms).out == forms and forms.splitlines()[1].startswith("wl-graph 2")
    before, after = wl("hash", "--canonical", *inputs), wl("hash", "--canonical", stdin=forms)
    assert before.out.split()[::2] == after.out.split()[::2]


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("wl-graph 2 0,2", "ends at 2"),
        ("wl-graph 2 0,1 1", "must begin like"),
        ("wl-graph 2 0,1 5 5", "with tabs before"),
        ("wl-graph 2 0,1\t5", "has 1 label"),
        ("wl-graph 2 0,1\t5\t5.0", "'5.0' is not a label"),
        ("wl-graph 2 0,1\t5\tC", "'C' is not a label"),
        ('wl-graph 2 0,1\t5\t"C', "is not a label"),
        ("wl-graph 2 0,1\t1\t1\t{0*none}", "is not a label"),
        ("wl-graph 2 0,1\t1\t(1,", "is not a label"),
        ("wl-graph 9999999999", "more than the limit"),
    ],
)
def test_a_bad_labelled_line_is_refused_in_its_place(wl, line, complaint):
    result = wl("canon", stdin=f"A_\n{line}\nA?\n")
    assert (result.status, result.out) == (2, "A_\nA?\n")
    assert result.err.startswith("-:2: ") and complaint in result.err


def test_json_names_the_vertices_in_canonical_order(wl, write):
    (record,) = wl("canon", write("hub a/hub b/hub c/", "star"), "--json").records
    form = nx.from_graph6_bytes(record["form"].encode())
    assert record["name"] == "star" and form.degree[record["vertices"].index("hub")] == 3


def test_a_canonical_digest_takes_no_test(wl):
    for words in (["-k", 2], ["--rounds", 1], ["--vertices"]):
        assert "cannot go with --canonical" in wl("hash", "--canonical", *words, stdin="A_").err
    with pytest.raises(wlcli.WLError, match="cannot go with"):
        wlcli.digest(nx.path_graph(2), 2, canonical=True)


@needs_nauty
@pytest.mark.parametrize("source", ["nauty-geng -q 7", "nauty-geng -q 4 | nauty-directg -q"])
def test_forms_give_nautys_classes(wl, source):
    def run(script, data=None):
        return subprocess.run(script, shell=True, input=data, capture_output=True).stdout

    lines = run(source)
    forms = wl("canon", stdin=lines).out
    assert wl("canon", "-j", 1, stdin=run("nauty-ranlabg -q -S1", lines)).out == forms
    assert run("nauty-labelg -q", forms.encode()) == run("nauty-labelg -q", lines) != b""


def test_groups_are_those_that_networkx_lists():
    for seed in range(60):
        rng = random.Random(seed)
        kind = {name: rng.random() < 0.3 for name in ("directed", "labelled", "loops")}
        graph = shuffled(rng, random_graph(rng, rng.randint(0, 6), **kind))
        matcher = nx.isomorphism.DiGraphMatcher if kind["directed"] else nx.isomorphism.GraphMatcher
        group = list(matcher(graph, graph, naive.same_label, naive.same_label).isomorphisms_iter())
        found = pickle.loads(pickle.dumps(wlcli.automorphisms(ours(graph))))
        assert found.order == len(group)
        stable = set(naive.colourings([graph], 1)[-1].values())
        assert found.refinement_gives_orbits == (len(stable) == len(found.orbits))
        assert set(map(frozenset, found.orbits)) == {frozenset(a[v] for a in group) for v in graph}
        for cycles in found.generators:
            moves = {u: v for c in cycles for u, v in zip(c, c[1:] + c[:1], strict=True)}
            assert moves and {v: moves.get(v, v) for v in graph} in group


def test_the_report_of_symmetry(wl, write):
    text = wl("symmetry", EXAMPLES / "paper.txt").out
    assert "order 2\n" in text and "{2, 6}" in text and "(2, 6)(3, 5)" in text
    assert "are the orbits" in text
    assert "coarser than" in wl("symmetry", write(graph6(nx.frucht_graph()))).out
    star = write(nx.to_sparse6_bytes(nx.star_graph(2000)))
    assert "about 3.32 × 10^5735" in (text := wl("symmetry", star).out) and len(text) < 600
    record = wl("symmetry", star, "--json").json
    assert decimal.Decimal(record["order"]) == math.factorial(2000)
    assert record["orbits"] == [["0"], list(map(str, range(1, 2001)))]


def test_orbits_are_drawn(wl, write):
    for graph in (write("<a> $b$/"), write(nx.to_sparse6_bytes(nx.path_graph(201)))):
        assert wl("symmetry", graph, "--plot", "p.svg").status == 0
        assert "group of order 2" in Path("p.svg").read_text()


def test_lines_and_digests_of_version_1_stay_as_they_are():
    labelled = nx.MultiDiGraph(
        [(0, 1, {"w": "a"}), (0, 1, {"w": 2}), (1, 2), (2, 2, {"w": (1, "x")})]
    )
    labelled.nodes[2]["c"] = 0.5
    chosen = {"node_attr": "c", "edge_attr": "w", "multi": True}
    assert (
        wlcli.canonical_form(labelled, **chosen).text
        == 'wl-digraph 3 0,1 1,2 2,2\tnone\tnone\t0.5\t{1*"a",1*2}\tnone\t(1,"x")'
    )
    assert wlcli.digest(labelled, canonical=True, **chosen) == (
        "wl1-canon-656bc668871c85fb6e576310a568245db0de2165e5002f3c946d301f1e2bd609"
    )
    assert wlcli.canonical_form(nx.petersen_graph()).text == "I[OYcOc?w"
    assert wlcli.digest(nx.petersen_graph(), canonical=True) == (
        "wl1-canon-ac5edd7bb2e32a3e3c1420f89a2935f869df8cb39d87835c4e29b710ec1fd808"
    )
