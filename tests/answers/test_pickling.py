"""Colourings and errors cross a process boundary."""

import copy
import multiprocessing
import pickle
import random

import networkx as nx
import pytest

import wlcli
from tests.graphs import LABELS, random_graph
from wlcli.answers.colouring import colour
from wlcli.refinement.settings import Settings


def everything(colouring):
    rounds = [None, *range(len(colouring.rounds) + 1)]
    classes = [(colouring.vertex_classes(r), list(colouring.tuple_classes(r))) for r in rounds]
    return colouring.k, list(colouring.graph.names), list(colouring.rounds), classes


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize("n", [0, 1, 7, 16])
def test_a_copy_has_every_round(n, k):
    graph = random_graph(random.Random(n + k), n, directed=True, labelled=True)
    colouring = wlcli.refine(graph, k, **LABELS)
    data = pickle.dumps(colouring)
    assert b"_refinement" not in data and b"Refinement" not in data
    for other in (pickle.loads(data), copy.copy(colouring), copy.deepcopy(pickle.loads(data))):
        assert everything(other) == everything(colouring)


def test_a_pickle_is_about_a_byte_a_tuple_where_classes_are_few():
    assert len(pickle.dumps(wlcli.refine(nx.cycle_graph(200), 2))) < 1.5 * 200**2


def test_a_round_past_the_limit_is_not_made_up():
    graph = wlcli.refine(nx.path_graph(9)).graph
    colouring = copy.deepcopy(colour(graph, Settings(rounds=1)))
    assert colouring.vertex_classes() == colouring.vertex_classes(1) == [[0, 8], [*range(1, 8)]]
    with pytest.raises(wlcli.WLError, match="stopped after round 1"):
        colouring.vertex_classes(2)


def test_a_pool_returns_colourings_and_errors():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        (colouring,) = pool.map(wlcli.refine, [nx.path_graph(5)])
        assert colouring.vertex_classes() == [[0, 4], [1, 3], [2]]
        with pytest.raises(wlcli.ReadError, match="missing: no such file"):
            pool.map(wlcli.read, ["missing"])


@pytest.mark.parametrize(
    "error",
    [
        wlcli.WLError("cause"),
        wlcli.MemoryLimitError("cause"),
        wlcli.ReadError("file", 3, "cause", column=7),
        wlcli.MissingExtraError("--plot", "matplotlib", "plot"),
    ],
)
def test_an_error_keeps_its_fields(error):
    other = pickle.loads(pickle.dumps(error))
    assert (type(other), str(other), vars(other)) == (type(error), str(error), vars(error))
