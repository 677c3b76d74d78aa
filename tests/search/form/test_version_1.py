"""The forms that release ce73fc2 gave. Users store them, so none may change."""

import hashlib
import random
import re

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests.benchmarks import families
from tests.graphs import ours, shuffled
from tests.hard_graphs import cfi_graphs, layered_graph, multipede, necklace, tangled_pair
from tests.search.form.mutations import CONSTANTS
from tests.search.form.thresholds import THRESHOLDS
from tests.search.test_labelling import BEADS, form


def _latin_square_graph(n):
    """Of the cyclic square, with one 2 by 2 subsquare turned."""
    square = np.add.outer(*[np.arange(n)] * 2) % n
    square[:: n // 2, :: n // 2] = square[:: n // 2, :: n // 2][::-1].copy()
    lines = (*np.divmod(np.arange(n * n), n), square.ravel())
    return nx.Graph(np.argwhere(np.triu(sum(np.equal.outer(x, x) for x in lines), 1)).tolist())


# Between them they take every rule of the root, the reductions, the selector and the trace.
VERSION_1 = {
    "small": (lambda: nx.graph_atlas_g()[::3], "fd8b5a3dd360d00c"),
    "layered": (lambda: [layered_graph(seed, 60) for seed in range(60)], "139c80aa58598089"),
    "tangled": (lambda: [tangled_pair(seed)[0] for seed in range(40)], "00bd3e1ec014085c"),
    "hubs": (lambda: [necklace(BEADS, hubs) for hubs in (1, 2)], "fb07bf8b5d4de614"),
    "Latin": (lambda: [_latin_square_graph(8), _latin_square_graph(18)], "47bc07db26208bb0"),
    "Hadamard": (lambda: [nx.Graph(families.hadamard(13)[1].tolist())], "91cb3ce72d8c3df8"),
    "CFI": (
        lambda: [*cfi_graphs(nx.frucht_graph()), *cfi_graphs(nx.grid_2d_graph(6, 7))],
        "0d94b433cc142092",
    ),
    "multipede": (lambda: [multipede(100, 150)], "8731c0e9bbf3cec2"),
    "large": (lambda: [nx.cycle_graph(33_000)], "80a105abee7508a6"),
}


@pytest.mark.parametrize("name", VERSION_1)
@pytest.mark.unsanitized
def test_forms_of_version_1_stay_as_they_are(name):
    make, digest = VERSION_1[name]
    forms = [form(ours(shuffled(random.Random(1), graph))) for graph in make()]
    assert hashlib.sha256(repr(forms).encode()).hexdigest()[:16] == digest


# The first 16 digits of the canonical digests.
AT_THRESHOLDS = {
    "GROWTH": ["3d47ecbeb24c1973", "459fa32d526b923d"],
    "MOST_SPLITS": ["1eeaa89a0f7bee61", "8cc799a0297195c3"],
    "STARTS": ["3481e950bc7d65a4", "a077e2ea2f2575c9"],
    "SMALL": ["0257ccf3c9c994ca", "8758c839938c79eb"],
    "MOST_CELLS": ["7dfdedf0f6ff483a", "79190dd4aa12a93b"],
    "MOST_LISTED": ["35febc95bce90cb9", "5dfdc51ca8e3361e"],
    "SLIM": ["434c6ceb0a12aaf8", "545fade53afc6d92"],
    "JOIN_WEIGHT": ["7d5d531eaed3d1b4", "830c1d2cbb8e6f68"],
    "FLIP_SHARE": ["d59a5efbd997502b", "2e7470bfa8d0a916"],
    "SEPARATED_SHARE": ["1969a8f227f7832a", "52c0de037ae867ed"],
}


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("name", THRESHOLDS)
@pytest.mark.unsanitized
def test_forms_at_a_threshold_stay_as_they_are(name, side):
    digest = wlcli.digest(ours(THRESHOLDS[name][side]()), canonical=True)
    assert digest.startswith(f"wl1-canon-{AT_THRESHOLDS[name][side]}")


def test_every_threshold_has_its_graphs():
    names = re.findall(r"(?m)^ +([A-Z_]+) = ", CONSTANTS.read_text())
    assert set(names) == {*THRESHOLDS, "SPLITS_BITS"}  # that one is part of a hash


def test_the_kind_of_line_changes_where_it_did():
    def start(kind, vertices, edges):
        graph = nx.path_graph(edges + 1, kind)
        graph.add_nodes_from(range(vertices))
        return wlcli.canonical_form(graph).text[0]

    # 72² = 4096 + 32 × 34, and 65² is 1 more than 4096 + 32 × 4.
    assert (start(nx.Graph, 72, 17), start(nx.Graph, 65, 2)) == ("~", ":")
    assert (start(nx.DiGraph, 4096, 1), start(nx.DiGraph, 4097, 1)) == ("&", "w")
