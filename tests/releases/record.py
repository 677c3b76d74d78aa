"""What a release promises, as data. `python -m tests.releases.record COMMIT` saves today's."""

import contextlib
import hashlib
import inspect
import io
import json
import random
import sys
import tempfile
from pathlib import Path

import networkx as nx

import wlcli
from tests.datasets import write_tudataset
from wlcli.cli.app import run, wl

HERE = Path(__file__).parent
FILES = {
    "hexagon": "1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n",
    "triangles": "1 2\n2 3\n3 1\n4 5\n5 6\n6 4\n",
    "rigid": "1 2\n2 3\n3 4\n4 5\n5 6\n3 7\n",
    "many.g6": "EhEG\nEwCW\nEhCG\nEhCG\n",
    "rigid.g6": "FACcW\n",
    "formula": "exists x exists y E(x,y)\n",
    "proof": "wl-proof 1\nnot isomorphic\npebble G 1\nreject 1 2 3 4 5 6\nend\n",
}
# Each gives an answer that no later release has reason to improve on.
CALLS = [
    "distinguish hexagon triangles --json",
    "distinguish hexagon triangles --json --k 2",
    "distinguish hexagon triangles --json --k 2 --early-exit --exact --cross-tuples",
    "distinguish hexagon triangles --json --decide",
    "distinguish rigid rigid --json",
    "dimension hexagon triangles --json",
    "dimension rigid rigid --json",
    "dimension hexagon triangles --json --max-k 1",
    "check formula hexagon --json",
    "colors rigid --json --round 1",
    "colours hexagon --json --k 2 --tuples",
    "hash many.g6 --json --k 2",
    "classes many.g6 --json",
    "classes many.g6 --json --count",
    "classes many.g6 --json --decide",
    "uniq many.g6 --json",
    "pairs many.g6 --json --k 2",
    "pairs many.g6 --json --decide",
    "pairs many.g6 --json --against rigid",
    "hash missing --json",
    "distinguish hexagon triangles --json --k 2 --rounds 0",
    "distinguish hexagon hexagon --json",
    "distinguish hexagon hexagon --json --no-search",
    "dimension hexagon hexagon --json --no-search --max-k 2",
    "colors rigid --json --rounds 2",
    "hash many.g6 --json --rounds 2",
    "hash rigid --json --vertices --rounds 2",
    "hash rigid --json --vertices --rounds 1 --k 2",
    "classes many.g6 --json --rounds 1",
    "classes many.g6 --json --by-round",
    "uniq many.g6 --json --rounds 1 --repeated",
    "pairs many.g6 --json --rounds 1 --k 2",
    "canon rigid.g6 rigid --json",
    "hash rigid.g6 --json --vertices --rounds 0",
    "hash many.g6 --json --canonical",
    "symmetry rigid --json",
    "verify proof hexagon triangles --json",
    "distinguish hexagon rigid --json --changes",
    "distinguish hexagon triangles --json --variant distance",
    "colors hexagon --json --k 2 --schurian",
    "hash many.g6 --json --variant subgraph",
    "classes many.g6 --json --variant local",
    "classes many.g6 --json --table",
    "pairs many.g6 --json --tests 1,local-folklore,2",
]
VARIANTS = "distance", "subgraph", "local", "local-folklore"


def decorated(seed, n, directed=False, loops=False, labels=()):
    draw = random.Random(seed).random
    graph = nx.empty_graph(n, nx.DiGraph if directed else nx.Graph)
    pairs = [(u, v) for u in range(n) for v in range(n if directed else u + 1) if loops or u != v]
    graph.add_edges_from(pair for pair in pairs if draw() < 0.35)
    for items in (graph.nodes, graph.edges) if labels else ():
        for item in items:
            items[item]["label"] = labels[int(draw() * len(labels))]
    return graph


def graphs():
    ring = nx.cycle_graph(12, nx.DiGraph)
    nx.set_node_attributes(ring, {v: v % 3 for v in ring}, "label")
    nx.set_edge_attributes(ring, {(u, v): "ab"[u % 2] for u, v in ring.edges}, "label")
    return {
        "no vertices": nx.empty_graph(0),
        "random": decorated(1, 17),
        "directed": decorated(2, 11, directed=True),
        "looped": decorated(3, 10, loops=True),
        "labelled": decorated(4, 12, labels=(1, 2.5, "café", (1, "a"), None)),
        "labelled, directed and looped": decorated(5, 9, True, True, (0, "x")),
        "parallel edges": nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 2), (2, 2), (2, 3)]),
        "labelled ring": ring,
        "petersen": nx.petersen_graph(),
        "5-cube": nx.hypercube_graph(5),
        "torus": nx.grid_2d_graph(5, 7, periodic=True),
        "grid": nx.grid_2d_graph(5, 5),
        "star": nx.star_graph(19),
        "cycles": nx.disjoint_union_all(map(nx.cycle_graph, (3, 3, 4, 6, 6))),
    }


def counted(graph):
    """The keywords that make all of the graph count."""
    labels = {"node_attr": "label", "edge_attr": "label"}
    return {"multi": graph.is_multigraph()} | (
        labels if nx.get_node_attributes(graph, "label") else {}
    )


def digests():
    return {
        name: " ".join(wlcli.digest(graph, k, **counted(graph)) for k in (1, 2, 3, 4))
        for name, graph in graphs().items()
    }


def round_digests():
    return {
        f"{name}, k={k}": " ".join(
            wlcli.digest(graph, k, rounds=rounds, **counted(graph)) for rounds in (0, 1, 2, 7)
        )
        for name, graph in graphs().items()
        for k in (1, 2, 3)
    }


def variant_digests():
    return {
        f"{name}, {variant}": " ".join(
            wlcli.digest(graph, variant=variant, rounds=rounds, **counted(graph))
            for rounds in (0, 1, 2, None)
        )
        for name, graph in graphs().items()
        for variant in VARIANTS
    }


def forms():
    """Each with its digest. tests/search/form/test_version_1.py pins each of their rules."""
    return {
        name: [
            wlcli.canonical_form(graph, **counted(graph)).text,
            wlcli.digest(graph, canonical=True, **counted(graph)),
        ]
        for name, graph in graphs().items()
    }


def proved_pairs():
    """Between them, their proofs use every rule."""
    each = graphs()
    pairs = {f"{name}, twice": (each[name],) * 2 for name in ("labelled", "directed", "torus")}
    rook = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    shrikhande = nx.grid_2d_graph(4, 4, periodic=True)
    shrikhande.add_edges_from(((x, y), ((x + 1) % 4, (y + 1) % 4)) for x, y in rook)
    pairs["strongly regular"] = rook, shrikhande
    pairs["cycles"] = each["cycles"], nx.disjoint_union_all(map(nx.cycle_graph, (3, 3, 4, 5, 7)))
    pairs["directed"] = tuple(nx.DiGraph((v, (v + d) % 6) for v in range(6)) for d in (1, 2))
    pairs["cubic"] = nx.frucht_graph(), nx.truncated_tetrahedron_graph()
    pairs["sizes"] = each["grid"], each["star"]
    return pairs


def proofs():
    """A later release may find other proofs, but must accept these."""
    return {name: str(wlcli.prove(g, h, **counted(g))) for name, (g, h) in proved_pairs().items()}


def vertex_hashes():
    """The first vertex's in full, and a checksum of them all."""
    found = {}
    for name, graph in graphs().items():
        for k in (1, 2, 3):
            hashes = wlcli.vertex_hashes(graph, k, rounds=2, **counted(graph))
            rows = [" ".join(hashes[v]) for v in graph]
            checksum = hashlib.sha256("\n".join(rows).encode()).hexdigest()[:32]
            found[f"{name}, k={k}"] = [*rows[:1], checksum]
    return found


def write_features(path):
    """Of a data set with labels on its vertices and graphs, which is left in the current folder."""
    members = [decorated(seed, 6, labels=(0, 1)) for seed in range(5)]
    folder = write_tudataset("set", members, [1, -1, 1, 1, -1])
    assert run(["features", folder, "--rounds", "2", "-o", str(path)]) == 0
    return folder


def flags():
    """For each command, its options' spellings and whether they take a value."""
    return {
        name: {
            spelling: "flag" if option.is_flag else "value"
            for option in wl.get_command(None, name).params
            for spelling in option.opts + option.secondary_opts
            if spelling.startswith("-")
        }
        for name in wl.list_commands(None)
    }


def outputs():
    found = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text)
        for call in CALLS:
            out = io.TextIOWrapper(io.BytesIO())
            with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
                status = run(call.split())
            lines = out.buffer.getvalue().splitlines()
            found[call] = {"status": status, "lines": [json.loads(line) for line in lines]}
    return found


def signature(function):
    """Each parameter's default, and its place unless it is a keyword alone."""
    return {
        each.name: f"{'keyword' if each.kind == each.KEYWORD_ONLY else place}, {each.default!r}"
        for place, each in enumerate(inspect.signature(function).parameters.values())
    }


def members(result):
    fields = getattr(result, "_fields", ())
    described = {}
    for name in set(dir(result)) - set(dir(ValueError)) - set(dir(tuple)):
        if not name.startswith("_"):
            value = getattr(result, name)
            described[name] = signature(value) if inspect.ismethod(value) else "attribute"
    # A program may unpack a named tuple, so that cannot even grow.
    return described | {"tuple": " ".join(fields)}


def api():
    g, h = nx.star_graph(3), nx.path_graph(4)
    comparison = wlcli.distinguish(g, h)
    results = [comparison, comparison.witness, comparison.rounds[0], wlcli.refine(g)]
    results += [wlcli.dimension(g, h), wlcli.explain(g, h), wlcli.ReadError("file", 1, "cause")]
    results += [wlcli.features([g, h], rounds=1), wlcli.refine(g, 2).configuration()]
    results += [wlcli.canonical_form(g), wlcli.automorphisms(g), proof := wlcli.prove(g, h)]
    results.append(wlcli.verify(proof, g, h))
    found = {type(result).__name__: members(result) for result in results}
    public = "name", "vertices", "edges", "directed", "names", "format", "notes"
    found["Graph"] = {name: members(comparison.graphs[0])[name] for name in public}
    for name in wlcli.__all__:
        value = getattr(wlcli, name)
        if inspect.isfunction(value):
            found[name] = signature(value)
        elif issubclass(value, Exception):
            bases = {base.__name__: "base" for base in value.__mro__}
            found[name] = found.get(name, {}) | bases
    return found


STORED = digests, round_digests, vertex_hashes, variant_digests, forms
SECTIONS = {section.__name__: section for section in (*STORED, flags, outputs, api)}


def save(path, sections):
    """As JSON, with a line for each entry."""
    blocks = [
        f'"{name}": {{\n'
        + ",\n".join(
            f"  {json.dumps(key)}: {json.dumps(value, sort_keys=True)}"
            for key, value in section().items()
        )
        + "\n}"
        for name, section in sections.items()
    ]
    path.write_text("{\n" + ",\n".join(blocks) + "\n}\n")


if __name__ == "__main__":
    save(HERE / f"{sys.argv[1]}.json", SECTIONS | {"proofs": proofs})
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_features(HERE / f"{sys.argv[1]}.npz")
