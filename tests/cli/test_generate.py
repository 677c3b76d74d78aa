"""The pairs of `wl generate`."""

import networkx as nx
import pytest

from tests.graphs import from_simple, ours
from wlcli.answers.searching import decide
from wlcli.graph.constructions import Simple, cfi_pair, named_base
from wlcli.refinement.settings import Settings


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
