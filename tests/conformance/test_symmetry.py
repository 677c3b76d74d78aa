"""Canonical forms, groups and coherent configurations, beside nauty and on public data."""

import itertools
import random
import re
import subprocess

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.conftest import WL, needs_nauty
from tests.graphs import graph6, ours, shuffled
from wlcli.formats.graph6.writer import lines_of
from wlcli.formats.inputs import read_input
from wlcli.formats.options import ReadOptions
from wlcli.graph.renumbering import places_in
from wlcli.refinement.settings import Settings
from wlcli.search.assembly import WHOLE_HASH
from wlcli.search.symmetry import canonical_orders

pytestmark = needs_nauty


def run(script, data=None):
    return subprocess.run(script, shell=True, input=data, capture_output=True, check=True).stdout


def forms(path, mask):
    lines = []
    for piece in read_input(str(path), ReadOptions()):
        graphs = piece.run()
        places = places_in(graphs, canonical_orders(graphs, Settings(), mask))
        lines.append(lines_of(graphs, places, graphs.union.format))
    return b"".join(lines)


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("for n in 1 2 3 4 5 6 7 8 9; do nauty-geng -q $n; done", 288_266),
        ("for n in 1 2 3 4 5; do nauty-geng -q $n; done | nauty-directg -q", 9_846),
    ],
)
def test_forms_give_nautys_classes(tmp_path, source, count):
    (tmp_path / "plain").write_bytes(lines := run(source))
    (tmp_path / "relabelled").write_bytes(run("nauty-ranlabg -q -S7", lines))
    expected = subprocess.check_output([*WL, "canon", tmp_path / "plain"])
    assert len(set(expected.splitlines())) == count
    assert run("nauty-labelg -q", expected) == run("nauty-labelg -q", lines)
    assert forms(tmp_path / "relabelled", WHOLE_HASH) == expected
    # Another hash may prefer another leaf, but the same one for every numbering.
    cut_short = forms(tmp_path / "relabelled", 3)
    assert cut_short == forms(tmp_path / "plain", 3) and len(set(cut_short.split())) == count


def test_coloured_graphs_give_nautys_classes():
    # vcolg lists each 2-colouring of each graph once, so every colouring must be one of those.
    listed = run("nauty-geng -q 5 | nauty-vcolg -q -m2 -T").splitlines()
    rng, graphs = random.Random(1), []
    for graph in (g for g in nx.graph_atlas_g() if len(g) == 5):
        for colours in itertools.product((1, 2), repeat=5):
            nx.set_node_attributes(graph, dict(enumerate(colours)), "label")
            graphs += [ours(graph), ours(shuffled(rng, graph))]
    digests = wlcli.digests(graphs, canonical=True)
    assert digests[::2] == digests[1::2] and len(set(digests)) == len(listed) == 544


def groups_by_nauty(path):
    """Each graph's order and orbits."""
    script = "-a -m\n"
    for graph in nx.read_graph6(path):
        lists = ";".join(" ".join(map(str, graph[v])) for v in graph)
        script += f"n={len(graph)} g {lists}. x o\n"
    output = run("dreadnaut", script.encode()).decode()
    found = re.findall(r"grpsize=(\d+);.*?seconds\n([\d\s:;()]*;\n)", output, re.S)
    for order, orbits in found:
        cells = (re.sub(r"\(\d+\)", "", cell).split() for cell in orbits.split(";")[:-1])
        spans = ([tuple(map(int, word.split(":"))) for word in cell] for cell in cells)
        yield int(order), [[v for s in cell for v in range(s[0], s[-1] + 1)] for cell in spans]


def test_groups_are_nautys(data, tmp_path):
    small = tmp_path / "small.g6"
    small.write_bytes(graph6(*nx.graph_atlas_g()[2:]))
    for path in [small, *sorted((data / "srg").iterdir())]:
        for graph, (order, orbits) in zip(wlcli.read_all(path), groups_by_nauty(path), strict=True):
            found = wlcli.automorphisms(graph)
            assert (found.order, [list(map(int, each)) for each in found.orbits]) == (order, orbits)


def test_four_strongly_regular_graphs_are_schurian(data):
    found = [wlcli.refine(graph, 2).configuration() for graph in wlcli.read_all(data / "srg")]
    assert len(found) == 258 and all(each.rank == 3 and each.strongly_regular for each in found)
    assert sum(each.is_schurian() for each in found) == 4


def test_the_twelve_cube():
    graph = nx.Graph((v, v ^ 1 << bit) for v in range(4096) for bit in range(12))
    cube = wlcli.refine(graph, 2).configuration()
    assert cube.rank == 13 and cube.intersection_array == ([*range(12, 0, -1)], [*range(1, 13)])
    _, _, relation, count = cube.intersection_numbers().T
    assert np.array_equal(np.bincount(relation, count), np.full(13, 4096))
