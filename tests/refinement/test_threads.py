"""What only large graphs put on several threads, forced on small ones."""

import random
import threading

import networkx as nx
import numpy as np
import pytest

from tests.graphs import LABELS, edge_set, ours, random_graph, switched
from wlcli.errors import ReadError
from wlcli.formats import inputs
from wlcli.formats.options import ReadOptions
from wlcli.graph import mapping

PATIENCE = 60


@pytest.fixture
def ranges(monkeypatch):
    """The vertices that each thread of a mapping's check was given."""
    given, carries_arcs = [], mapping.carries_arcs

    def watched(*arguments):
        given.append(range(*arguments[-2:]))
        return carries_arcs(*arguments)

    monkeypatch.setattr(mapping, "_ARCS_WORTH_A_THREAD", 1)
    monkeypatch.setattr(mapping, "carries_arcs", watched)
    return given


def renumbered(graph, image):
    copy = type(graph)()
    copy.add_nodes_from(sorted((image[v], data) for v, data in graph.nodes(data=True)))
    copy.add_edges_from((image[u], image[v], data) for u, v, data in graph.edges(data=True))
    return copy


@pytest.mark.parametrize("jobs", [2, 3, 7, 40])
def test_a_mapping_is_judged_on_threads_as_the_definition_does(ranges, jobs):
    rng, verdicts = random.Random(jobs), []
    for _ in range(60):
        kind = {name: rng.random() < 0.5 for name in ("directed", "labelled", "loops")}
        g = random_graph(rng, rng.randint(5, 30), **kind)
        image = rng.sample(range(len(g)), len(g))
        h = renumbered(rng.choice([g, switched(rng, g)]), image)
        verdicts.append(mapping.is_isomorphism(ours(g), ours(h), np.int32(image), jobs))
        assert verdicts[-1] == nx.utils.graphs_equal(renumbered(g, image), h)
    assert 10 < sum(verdicts) < 50 and len(ranges) > len(verdicts)


@pytest.mark.parametrize("jobs", [2, 3, 5])
@pytest.mark.parametrize("fault", ["head", "label"])
def test_one_wrong_arc_is_found_whichever_thread_has_it(ranges, jobs, fault):
    n = 23
    g, identity = nx.cycle_graph(n, nx.DiGraph), np.arange(n, dtype=np.int32)
    nx.set_edge_attributes(g, 1, LABELS["edge_attr"])
    assert mapping.is_isomorphism(ours(g), ours(g), identity, jobs)
    assert len(ranges) == jobs and sorted(v for part in ranges for v in part) == [*range(n)]
    for v in g:
        h = g.copy()
        h.remove_edge(v, (v + 1) % n)
        h.add_edge(v, (v + 1 + (fault == "head")) % n, label=1 + (fault == "label"))
        assert not mapping.is_isomorphism(ours(g), ours(h), identity, jobs), v


@pytest.fixture
def read_at_once(monkeypatch):
    """Reads two files, neither of which is begun until both threads are there."""
    meeting, read_graphs = threading.Barrier(2), inputs.read_graphs

    def together(*arguments):
        meeting.wait(PATIENCE)
        return read_graphs(*arguments)

    monkeypatch.setattr(inputs, "_BYTES_WORTH_A_THREAD", 0)
    monkeypatch.setattr(inputs, "read_graphs", together)
    return lambda *files: inputs.read_pair(files, [ReadOptions(), ReadOptions(directed=True)], 2)


@pytest.mark.parametrize("name", ["{}", "v{}"])
def test_two_files_read_at_once_keep_their_own_edges_and_options(read_at_once, write, name):
    graphs = [nx.gnm_random_graph(900, 5000 + side, side, directed=side) for side in (0, 1)]
    edges = [[(name.format(u), name.format(v)) for u, v in graph.edges] for graph in graphs]
    files = [write("".join(f"{u} {v}/" for u, v in side)) for side in edges]
    g, h = read_at_once(*files)
    assert [g.name, h.name] == files
    assert edge_set(g) == {tuple(sorted(edge)) for edge in edges[0]}
    assert edge_set(h) == set(edges[1])


@pytest.mark.parametrize("broken", [(0,), (1,), (0, 1)])
def test_the_first_broken_file_of_two_read_at_once_is_named(read_at_once, write, broken):
    files = [write("p edge 2 1/e 1 " + ("9" if side in broken else "2")) for side in (0, 1)]
    with pytest.raises(ReadError) as caught:
        read_at_once(*files)
    assert (caught.value.source, caught.value.line) == (files[broken[0]], 2)
