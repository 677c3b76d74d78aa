"""Cases for the search: canonical forms, groups and proofs."""

from pathlib import Path

import networkx as nx

import wlcli
from tests.compare.refinements import pairs, saved
from tests.graphs import graph6, shuffled
from tests.hard_graphs import cfi_graphs, layered_graph, multipede, tangled_pair


def hard_pairs(rng):
    yield from map(tuple, pairs(rng))
    yield from (tangled_pair(rng.getrandbits(30))[:2] for _ in range(100))
    yield from ([layered_graph(rng.getrandbits(30), 150)] * 2 for _ in range(200))
    yield from ([multipede(n, n * 3 // 2, twist) for twist in (0, 1)] for n in (20, 60, 150))
    for n in (12, 50, 200, 600):
        yield cfi_graphs(nx.random_regular_graph(3, n, rng.getrandbits(30)))


def forms(rng):
    for number, pair in enumerate(hard_pairs(rng)):
        files = saved(f"pair{number}", *(shuffled(rng, graph) for graph in pair))
        yield ["canon", *files, "--json"]
        yield ["hash", *files, "--canonical"]
        yield ["symmetry", f"{files[0]}:1", *files[1:], "--json"]
    Path("atlas.g6").write_bytes(graph6(*(shuffled(rng, g) for g in nx.graph_atlas_g())))
    yield ["canon", "atlas.g6", "--json"]
    yield ["hash", "atlas.g6", "--canonical", "--json"]


def proofs(rng):
    """Both sides write a proof. Both check this checkout's, whole and with a line left out."""
    for number, pair in enumerate(hard_pairs(rng)):
        if len(pair[0]) > 2000:
            continue
        name, *options = saved(f"pair{number}", *(shuffled(rng, graph) for graph in pair))
        yield ["distinguish", name, *options, "--quiet", "--proof", "-"]
        graphs = wlcli.read_all(name, edge_attr="weight", directed=pair[0].is_directed() or None)
        lines = str(wlcli.prove(*graphs)).splitlines(keepends=True)
        for kind in ("whole", "damaged"):
            Path(f"{kind}{number}").write_text("".join(lines))
            yield ["verify", f"{kind}{number}", name, *options, "--json"]
            del lines[rng.randrange(len(lines))]
