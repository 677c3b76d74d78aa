"""An attribute that some graphs lack is an error only if no graph of the run has it."""

import networkx as nx
import pytest

import wlcli
from wlcli.formats import attribute_watch

CHARGED = "graph [ node [ id 0 q 1 ] node [ id 1 ] edge [ source 0 target 1 w 2 ] ]"
PLAIN = {
    "gml": "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]",
    "dot": "graph { a -- b }",
    "json": '{"nodes": [{"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}',
    "graph6": "A_",
    "dimacs": "p edge 2 1/e 1 2",
    "dreadnaut": "n=2 g 1.",
    "adjlist": "1: 2/2: 1",
    "gspan": "t # 0/v 0 x/v 1 x/e 0 1 x",
}
WITHOUT_NODE_ATTRIBUTES = {
    "edgelist": "a b",
    "graph ids": "graph_id,source,target/1,a,b",
    "matrix": "0 1 0/1 0 0/0 0 0",
    "mtx": "%%MatrixMarket matrix coordinate pattern symmetric/2 2 1/2 1",
}
WITH_OTHER_VALUES = [
    "source,target,length/a,b,5",
    "source,target,w/a,b,",
    "a b {'length': 5}/b c {}",
    "p sp 2 1/a 1 2 5",
    "%%MatrixMarket matrix coordinate real symmetric/2 2 1/2 1 5",
]
COMMANDS = [
    "distinguish",
    "dimension",
    "hash",
    "canon",
    "classes",
    "uniq",
    "pairs",
    "pairs --against",
]


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        *((each, "--node-attr=q") for each in (PLAIN | WITHOUT_NODE_ATTRIBUTES).values()),
        *((each, "--edge-attr=w") for each in (PLAIN | WITHOUT_NODE_ATTRIBUTES).values()),
        *((each, "--edge-attr=w") for each in WITH_OTHER_VALUES),
    ],
)
def test_a_graph_that_lacks_it_has_no_labels(wl, write, content, flag):
    plain, charged = write(content), write(CHARGED)
    result = wl("hash", plain, charged, flag)
    assert result.status == 0 and f"is missing from 1 graph, in {plain}" in result.err
    unlabelled = wl("hash", plain, *["--ignore-labels"] * ("node" in flag)).out
    assert result.out.startswith(unlabelled) and result.out.endswith(wl("hash", charged, flag).out)
    alone = wl("hash", plain, flag)
    assert alone[:2] == (2, "") and "has the attribute" in alone.err


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("order", [1, -1])
def test_every_command_judges_the_whole_run(wl, write, command, order):
    words = [*command.split(), *[write(PLAIN["gml"]), write(CHARGED)][::order]]
    result = wl(*words, "--node-attr", "q")
    assert result.status != 2 and "'q' is missing from 1 graph" in result.err
    result = wl(*words, "--node-attr", "Q")
    assert result[:2] == (2, "") and "no node has the attribute 'Q': there are 'q'" in result.err


def test_a_misspelt_attribute_hides_no_other_error_and_costs_no_output(wl, write):
    result = wl("hash", write(CHARGED), "missing", "--node-attr", "Q", "-o", write("old", "out"))
    assert result.status == 2 and "missing: no such" in result.err and "'Q'" in result.err
    with open("out") as file:
        assert file.read() == "old"


def test_results_wait_only_so_long(wl, write, monkeypatch):
    monkeypatch.setattr(attribute_watch, "MOST_HELD", 0)
    plain = write(PLAIN["gml"])
    result = wl("hash", plain, plain, "--node-attr", "q")
    assert (result.status, result.out.count("\n"), result.err.count("so far, ")) == (2, 2, 1)
    assert wl("hash", plain, write(CHARGED), "--node-attr", "q").status == 0


def test_the_api_agrees(write):
    path = write(f"{PLAIN['gml']}/{CHARGED}")
    plain, charged = wlcli.read_all(path, node_attr="q")
    assert wlcli.distinguish(plain, charged).distinguished
    with pytest.raises(wlcli.ReadError, match="no node has the attribute 'Q'"):
        next(wlcli.read_all(path, node_attr="Q"))
    with pytest.raises(wlcli.ReadError, match="no node has the attribute 'q'"):
        wlcli.read(f"{path}:1", node_attr="q")
    foreign = nx.path_graph(2), nx.parse_gml(CHARGED, label="id")
    assert wlcli.distinguish(*foreign, node_attr="q").distinguished


def test_names_do_not_hide_a_misspelt_attribute(wl, write):
    result = wl("hash", write(PLAIN["graph6"]), "--names", "--node-attr", "q")
    assert result.status == 2 and "no node has the attribute 'q'" in result.err
