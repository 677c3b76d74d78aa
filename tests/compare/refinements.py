"""Cases for the engine: verdicts, digests, colourings, sentences and collections."""

from pathlib import Path

import networkx as nx

from tests.graphs import cycles, from_simple, graph6, random_graph, random_pair, shuffled, switched
from wlcli.graph.constructions import CLASSIC_PAIRS, cfi_pair, named_base
from wlcli.refinement.variants.table import VARIANTS

# The most vertices at each k: enough for several threads, and for every kind of round.
LARGEST = {1: 100_000, 2: 420, 3: 64, 4: 24}
LARGEST_EXACT = {1: 2000, 2: 60, 3: 16, 4: 8}


def saved(name, *graphs):
    """The arguments that name these graphs, with their labels and direction."""
    lines = []
    for graph in graphs:
        number = {v: place for place, v in enumerate(graph, 1)}
        kind = "a" if graph.is_directed() else "e"
        lines.append(f"p edge {len(graph)} {graph.number_of_edges()}")
        lines += [f"n {number[v]} {_code(x)}" for v, x in graph.nodes(data="label") if x]
        lines += [
            f"{kind} {number[u]} {number[v]} {_code(x)}" for u, v, x in graph.edges(data="label")
        ]
    Path(name).write_text("\n".join(lines) + "\n")
    return [name, "--edge-attr", "weight", *["--directed"] * graphs[0].is_directed()]


def _code(label):
    return {None: 0, "a": 9}.get(label, label)


def symmetric_graphs():
    yield from (nx.hypercube_graph(d) for d in (3, 4, 6, 8))
    for sides in ((3, 4), (4, 5), (6, 6), (5, 11), (16, 18)):
        yield from (nx.grid_2d_graph(*sides, periodic=periodic) for periodic in (True, False))
    yield from (nx.petersen_graph(), nx.dodecahedral_graph(), nx.hoffman_singleton_graph())
    yield from (nx.star_graph(20), nx.complete_graph(12), nx.complete_bipartite_graph(9, 12))
    yield from (nx.balanced_tree(2, 4), nx.path_graph(90), nx.empty_graph(9), cycles(*[5] * 9))
    yield from (nx.paley_graph(19), nx.paley_graph(101).to_undirected())
    yield from (nx.cycle_graph(21, nx.DiGraph), nx.circulant_graph(150, [1, 7, 30]))
    yield nx.grid_2d_graph(150, 160, periodic=True)


def marked(rng, graph):
    """A copy that has lost some of its symmetry, to a label or to a loop."""
    copy, v = graph.copy(), rng.choice(list(graph))
    kind = rng.choice(["vertex", "edge", "loop"])
    if kind == "vertex":
        copy.nodes[v]["label"] = 1
    elif kind == "edge" and copy.number_of_edges():
        copy.edges[rng.choice(list(copy.edges))]["label"] = 1
    else:
        copy.add_edge(v, v)
    return copy


def pairs(rng):
    for _ in range(120):
        yield random_pair(rng.getrandbits(30), rng.choice([5, 8, 11]))
    for graph in symmetric_graphs():
        graph = nx.convert_node_labels_to_integers(graph)
        other = marked(rng, graph)
        yield graph, graph
        yield rng.choice([(graph, switched(rng, graph)), (other, marked(rng, graph)), (other,) * 2])
    bases = "K3", "K4", "C5", "K3,3", "grid:2x3", "petersen", "grid:3x5"
    hard = [make() for make in CLASSIC_PAIRS.values()] + [cfi_pair(named_base(b)) for b in bases]
    yield from (map(from_simple, pair) for pair in hard)
    yield cycles(40), cycles(20, 20)
    for n in (18, 50, 200):
        for kind in ({}, {"directed": True}, {"labelled": True, "loops": True}):
            graph = random_graph(rng, n, **kind)
            yield graph, rng.choice([graph, switched(rng, graph)])
    for n in (22, 60, 300, 40_000):
        graph = nx.random_regular_graph(3, n, rng.getrandbits(30))
        yield graph, switched(rng, graph)


def refinements(rng):
    for number, pair in enumerate(pairs(rng)):
        g, h = (shuffled(rng, graph) for graph in pair)
        files, n = saved(f"pair{number}", g, h), max(len(g), len(h))
        first = [f"{files[0]}:1", *files[1:]]
        for k in (k for k, largest in LARGEST.items() if n <= largest):
            shared = ["--k", str(k), "--json", "--jobs", str(rng.choice([1, 2, 3]))]
            yield ["distinguish", *files, *shared]
            yield ["hash", *files, *shared]
            if n**k <= 20_000:
                stop = rng.choice([[], [], ["--round", str(rng.randrange(3))]])
                yield ["colors", *first, *shared, *stop, *rng.choice([[], ["--tuples"]])]
            if n <= LARGEST_EXACT[k]:
                way = rng.choice(["--exact", "--cross-tuples", "--early-exit", "--quiet"])
                yield ["distinguish", *files, *shared, way]
        if n <= 40:
            yield ["dimension", *files, "--json", "--max-k", "3"]
            yield ["distinguish", *files, "--json", "--decide"]


def variants(rng):
    for number, pair in enumerate(pairs(rng)):
        g, h = (shuffled(rng, graph) for graph in pair)
        if max(len(g), len(h)) <= LARGEST[2]:
            files = saved(f"pair{number}", g, h)
            for variant in VARIANTS:
                shared = [*files, "--variant", variant, "--json"]
                yield ["distinguish", *shared]
                yield ["hash", *shared, *rng.choice([[], ["--rounds", str(rng.randrange(4))]])]


def sentences(rng):
    chosen = [random_pair(rng.getrandbits(30), rng.choice([5, 8])) for _ in range(120)]
    chosen += [map(from_simple, make()) for make in CLASSIC_PAIRS.values()]
    formulas = {
        "regular": "forall x exists=2 y E(x,y)",
        "triangle": "exists x exists y exists z (E(x,y) and E(y,z) and E(z,x))",
        "far": "let p(x,y) = exists z (E(x,z) and E(z,y))\nforall x exists>=2 y not p(x,y)",
    }
    for name, text in formulas.items():
        Path(name).write_text(text + "\n")
    for number, pair in enumerate(chosen):
        files = saved(f"explained{number}", *(shuffled(rng, graph) for graph in pair))
        yield ["explain", *files, *rng.choice([["--max-k", "3"], ["--k", "2"]])]
        yield ["check", rng.choice(list(formulas)), f"{files[0]}:1", *files[1:], "--json"]


def collections(rng):
    atlas = nx.graph_atlas_g()[1:]
    Path("atlas.g6").write_bytes(graph6(*(shuffled(rng, g) for g in rng.choices(atlas, k=3000))))
    cubic = [nx.random_regular_graph(3, 10, rng.getrandbits(30)) for _ in range(200)]
    Path("cubic.g6").write_bytes(graph6(*cubic))
    Path("folder").mkdir()
    for number in range(60):
        nx.write_gml(shuffled(rng, rng.choice(atlas[:40])), f"folder/{number}.gml")
    labelled = [random_graph(rng, 4, True, True, True) for _ in range(200)]
    inputs = [["atlas.g6"], ["cubic.g6"], ["folder", "cubic.g6:3", "missing", "cubic.g6:4"]]
    calls = "hash", "classes --json", "classes --count", "uniq", "uniq -d", "pairs --json"
    for files in [*inputs, saved("labelled", *labelled)]:
        for k in "123":
            yield from ([*call.split(), *files, "--k", k] for call in calls)
        for call in ("classes", "uniq", "pairs"):
            yield from ([call, *files, "--json", way] for way in ("--exact", "--decide"))
    yield ["pairs", "cubic.g6", "--against", "cubic.g6:1", "--k", "2", "--json"]
    yield from (["generate", name] for name in CLASSIC_PAIRS)
    yield ["generate", "cfi", "grid:3x4"]
