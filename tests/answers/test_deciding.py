"""--decide, and the pairs of `wl generate`."""

import functools
import os
import random
import signal
import subprocess
import sys
import threading
from pathlib import Path

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.conftest import needs_nauty
from tests.graphs import EXAMPLES, cycles, from_simple, graph6, ours, random_pair, shuffled
from tests.hard_graphs import cfi_graphs, multipede
from wlcli.answers.searching import decide
from wlcli.batch import class_jobs
from wlcli.graph.constructions import Simple, cfi_pair, named_base
from wlcli.refinement.settings import Settings


def test_deciding_agrees_with_networkx():
    answers = []
    for seed in range(600):
        g, h = random_pair(seed, 8)
        answers.append(naive.isomorphic(g, h))
        result = wlcli.distinguish(ours(g), ours(h), 1 + seed % 2, decide=True, exact=seed % 3 == 0)
        assert result.isomorphic is answers[-1], seed
        assert not result.isomorphic or naive.is_isomorphism(g, h, result.mapping)
    assert 150 < sum(answers) < 450


def test_who_decided(wl):
    pair = EXAMPLES / "g.txt", EXAMPLES / "h.txt"
    assert wl("distinguish", *pair, "--decide").out.endswith("but decided by search\n")
    for command in ("distinguish", "pairs"):
        assert wl(command, *pair, "--decide", "--json").json["decided_by"] == "search"


def test_ctrl_c_stops_a_decision_that_would_take_hours():
    """The timer's thread runs only if the GIL is free."""
    g, h = (ours(multipede(3000, 3600, twisted)) for twisted in (False, True))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            wlcli.distinguish(g, h, decide=True)
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("trouble", [None, "no budget", "little budget", "collisions"])
def test_classes_are_those_of_isomorphism(wl, monkeypatch, trouble):
    if trouble == "collisions":
        colliding = functools.partial(class_jobs.hashed_orders, hash_mask=0)
        monkeypatch.setattr(class_jobs, "hashed_orders", colliding)
    elif trouble:
        work = 0 if trouble == "no budget" else 1500
        monkeypatch.setattr(class_jobs, "usual_budgets", lambda n, _: 0 * n + work)
    rng = random.Random(0)
    kinds = [cycles(12), cycles(6, 6), cycles(4, 8), cycles(3, 4, 5), nx.empty_graph(0)]
    kinds += [*cfi_graphs(nx.complete_graph(4)), nx.star_graph(5)]
    chosen = rng.choices(range(len(kinds)), k=40)
    data = graph6(*(shuffled(rng, kinds[kind]) for kind in chosen))
    found = [
        record["members"] for record in wl("classes", "--decide", "--json", stdin=data).records
    ]
    assert found == [
        [f"-:{place}" for place, each in enumerate(chosen, 1) if each == kind]
        for kind in dict.fromkeys(chosen)
    ]


@needs_nauty
def test_classes_agree_with_nauty(wl):
    graphs = subprocess.check_output("nauty-geng -q 7; nauty-geng -q -d4 -D4 11", shell=True)
    copies = subprocess.check_output(["nauty-ranlabg", "-q", "-S1"], input=graphs)
    assert wl("uniq", "--decide", stdin=graphs + copies).out == graphs.decode()


def test_the_status_follows_isomorphic_and_distinguished_stays(wl):
    result = wl("distinguish", EXAMPLES / "g.txt", EXAMPLES / "h.txt", "--decide", "--json")
    assert (result.status, result.json["isomorphic"], result.json["distinguished"]) == (
        1,
        False,
        False,
    )
    assert wl("distinguish", EXAMPLES / "g.txt", EXAMPLES / "h.txt", "--decide", "-q").status == 1


def test_the_mapping_is_in_the_users_names(wl, write):
    g, h = write('"a b",#c/"#c",d'), write("1 2/2 3")
    assert wl("distinguish", g, h, "--mapping", "map").status == 0
    lines = Path("map").read_text().splitlines()
    assert lines in (['"a b"\t1', '"#c"\t2', "d\t3"], ['"a b"\t3', '"#c"\t2', "d\t1"])
    result = wl("distinguish", g, write("1 2"), "--mapping", "none")
    assert result.status == 1 and "was not written" in result.err and not Path("none").exists()
    assert "never written to" in wl("distinguish", g, h, "--mapping", h).err


@pytest.mark.parametrize(
    ("arguments", "package", "extra"),
    [
        ("colors - --plot x.svg", "matplotlib", "plot"),
        ("hash --scheduler 127.0.0.1:1", "distributed", "cluster"),
    ],
)
def test_a_missing_extra_is_named(wl, monkeypatch, arguments, package, extra):
    monkeypatch.setitem(sys.modules, package, None)
    result = wl(*arguments.split(), stdin="A_\nA_")
    assert result.status == 2 and f'pip install ".[{extra}]"' in result.err


@pytest.mark.parametrize(
    ("words", "dimension"),
    [("cfi K3", 2), ("cfi K4", 3), ("cfi grid:2x3", 2), ("cfi K3,3", 3), ("cfi P3", 1)],
)
def test_cfi_pairs_have_their_dimension(wl, words, dimension):
    pair = wl("generate", *words.split()).out
    assert wl("dimension", "-", "--json", stdin=pair).json["dimension"] == dimension


def test_classic_pairs_have_the_dimension_that_the_help_says(wl):
    rows = [line.split() for line in wl("generate", "--help").out.splitlines()]
    table = {row[0]: int(row[1]) for row in rows if len(row) == 2 and row[1].isdigit()}
    assert len(table) == 6
    for name, dimension in table.items():
        pair = wl("generate", name).out
        assert wl("dimension", "-", "--json", stdin=pair).json["dimension"] == dimension


def test_no_cfi_pair_is_isomorphic():
    for base in nx.graph_atlas_g()[:120]:
        if base.edges:
            pair = cfi_pair(Simple(len(base), list(base.edges)))
            graphs = [ours(from_simple(graph)) for graph in pair]
            assert decide(*graphs, Settings()) is None


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("K5", nx.complete_graph(5)),
        ("K2,3", nx.complete_bipartite_graph(2, 3)),
        ("C5", nx.cycle_graph(5)),
        ("P4", nx.path_graph(4)),
        ("grid:3x4", nx.grid_2d_graph(3, 4)),
        ("petersen", nx.petersen_graph()),
    ],
)
def test_named_bases(name, graph):
    assert nx.is_isomorphic(from_simple(named_base(name)), graph)


def test_a_base_from_a_file_and_bases_that_will_not_do(wl, write):
    pair = wl("generate", "cfi", write("a b/b c/c a")).out
    assert [len(nx.from_graph6_bytes(line.encode())) for line in pair.split()] == [18, 18]
    for base, words in (
        ("K40", "limit"),
        ("K1", "an edge"),
        ("Q7", "neither"),
        (write("a a"), "loops"),
    ):
        result = wl("generate", "cfi", base)
        assert result.status == 2 and words in result.err
