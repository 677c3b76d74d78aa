"""One fuzzing trial: only a sound graph, a right verdict or a clean error may come out."""

import contextlib
import io
import random
import sys
import warnings
from unittest import mock

import networkx as nx
import numpy as np

import wlcli
from tests.fuzz.samples import FORMULAS, PROOFS, graph_files, mutated
from tests.graphs import cycles, ours
from wlcli.formats.graph6 import reader as graph6
from wlcli.formats.inputs import read_input
from wlcli.formats.options import FORMATS, ReadOptions
from wlcli.formats.text import streams
from wlcli.graph import assembly

FILES = graph_files()
CHOICES = {
    "format": FORMATS + ("sets", "incidence") * 5,  # nothing but the option leads to these
    "directed": (True, False),
    "multi": (True,),
    "edge_attrs": [
        ("3",),
        ("weight",),
        ("w",),
        ("5",),
        ("label",),
        ("3", "4"),
        ("label", "weight"),
    ],
    "node_attrs": [("c",), ("weight",), ("label",)],
    "header": (True, False),
    "delimiter": " \t,;|",
}
# Far below the real limit, so that a mutated count costs no time.
MOST_VERTICES = 3000
FEWER, MORE = ours(cycles(3, 6)), ours(cycles(3, 3, 3))  # triangles


def case(seed):
    rng = random.Random(seed)
    chosen = {name: rng.choice(values) for name, values in CHOICES.items() if rng.random() < 0.12}
    return mutated(rng, FILES), ReadOptions(**chosen), mutated(rng, FORMULAS), mutated(rng, PROOFS)


def read(data, options, chunk):
    stdin = io.TextIOWrapper(io.BytesIO(data))
    with mock.patch.object(sys, "stdin", stdin), mock.patch.object(streams, "CHUNK", chunk):
        results = []
        for item in read_input("-", options):
            if isinstance(item, wlcli.WLError):
                results.append(None)
            else:
                results += [described(item.graph(i)) for i in range(item.size)]
        return results


def described(graph):
    tails, heads = graph.tails().astype(np.int64), graph.targets
    assert len(set(graph.names)) == graph.vertices and graph.offsets[-1] == len(heads)
    assert ((heads >= 0) & (heads < graph.vertices)).all()
    assert (np.diff(tails << 32 | heads) > 0).all()
    assert graph.directed or set(zip(tails, heads, strict=True)) == set(
        zip(heads, tails, strict=True)
    )
    return graph.edges, wlcli.digest(graph, 1 + (graph.vertices < 12) + (graph.vertices < 6))


def try_proof(text):
    """Whatever it says, it must not prove a wrong verdict."""
    with contextlib.suppress(wlcli.ReadError):
        for g, h in ((FEWER, MORE), (FEWER, FEWER), (MORE, MORE)):
            assert wlcli.verify(text, g, h).isomorphic in (None, g is h)


def run(seed):
    """Returns whether a graph came out."""
    data, options, formula, proof = case(seed)
    with (
        mock.patch.object(assembly, "MOST_VERTICES", MOST_VERTICES),
        mock.patch.object(graph6, "MOST_VERTICES", MOST_VERTICES),
    ):
        results = read(data, options, streams.CHUNK)
        if None not in results:
            assert read(data, options, 1 + seed % 9) == results, "the size of a read matters"
    with contextlib.suppress(wlcli.WLError), warnings.catch_warnings(action="ignore"):
        wlcli.check(formula.decode(errors="replace"), nx.path_graph(2))
    try_proof(proof.decode(errors="replace"))
    return any(results)
