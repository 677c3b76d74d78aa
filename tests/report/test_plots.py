from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from tests.graphs import EXAMPLES, graph6
from wlcli.report.drawing import WITNESS_COLOUR


def texts(path):
    return [element.text for element in ElementTree.parse(path).iterfind(".//{*}text")]


def test_the_rounds_of_one_graph(wl):
    assert wl("colors", EXAMPLES / "paper.txt", "--plot", "p.svg").status == 0
    titles = [text for text in texts("p.svg") if text.startswith("G, round")]
    assert [title.split()[3] for title in titles] == ["1", "2", "4", "4"]
    assert WITNESS_COLOUR not in Path("p.svg").read_text()


def test_a_pair_has_its_witness_and_matrices(wl):
    pair = EXAMPLES / "hexagon.txt", EXAMPLES / "triangles.txt"
    assert wl("distinguish", *pair, "-k", 2, "--plot", "p.svg").status == 1
    assert {"pair colours of G, round 1", "pair colours of H, round 1"} <= set(texts("p.svg"))
    assert WITNESS_COLOUR in Path("p.svg").read_text()


def test_names_stay_text(wl, write):
    assert wl("colors", write(b"$\\x$ <&>\n\x1b <&>", "$_$"), "--plot", "p.svg").status == 0
    assert {"$\\x$", "<&>", "\\x1b"} <= set(texts("p.svg"))


def test_a_large_graph_gets_a_summary(wl):
    assert wl("colors", "-", "--plot", "p.svg", stdin=graph6(nx.path_graph(300))).status == 0
    assert "largest of 150 classes" in texts("p.svg")
    assert not [text for text in texts("p.svg") if text and text.startswith("G, round")]


def test_a_logarithmic_scale_has_plain_numbers(wl):
    assert wl("colors", "-", "--plot", "p.svg", stdin=graph6(nx.star_graph(2000))).status == 0
    assert {"1", "10", "100", "1,000"} <= set(texts("p.svg"))


@pytest.mark.parametrize(("pair", "k"), [("?\n?", 2), ("?\n@", 1), ("&AW\n&B|o", 3)])
def test_odd_graphs(wl, pair, k):
    assert wl("distinguish", "-", "-k", k, "--plot", "p.png", "-q", stdin=pair).status < 2
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def test_an_unknown_kind_of_file(wl):
    assert ".svg or .png" in wl("colors", "-", "--plot", "p.gif", stdin="A_").err
