"""Cases for the readers: ordinary files, as people and programs write them."""

import bz2
import gzip
import lzma
from pathlib import Path

import networkx as nx

from tests.graphs import cycles, random_graph, shuffled

WORDS = ["Ann", "Bob", "Zoë", "Li", "Omar", "Eva", "Paris", "Oslo", "TP53", "BRCA1", "x_1", "hub"]
HEADERS = ["source target", "Source Target", "from to", "node1 node2", "src dst", "u v"]


def ordinary_graph(rng):
    n = rng.choice([2, 3, 3, 4, 4, 5, 6, 8, 12, 30, 120])
    makers = [nx.path_graph, nx.star_graph, nx.cycle_graph, nx.wheel_graph, nx.ladder_graph]
    makers += [
        lambda n: nx.complete_graph(min(n, 9)),
        lambda n: nx.complete_bipartite_graph(min(n, 5), 3),
        lambda n: nx.random_regular_graph(rng.choice([1, 2, 3]), 2 * n, rng.getrandbits(30)),
        lambda n: nx.gnm_random_graph(n, 2 * n, rng.getrandbits(30)),
        lambda n: nx.barabasi_albert_graph(n + 1, 2, rng.getrandbits(30)),
        lambda n: cycles(3, n + 1),
        lambda n: random_graph(rng, min(n, 12), loops=True),
    ]
    graph = rng.choice(makers)(n)
    return shuffled(rng, graph) if rng.random() < 0.4 else graph


def edge_list(rng, graph):
    """Its lines, its extension, and options that suit it."""
    n, options = len(graph), {}
    between, extension = rng.choice(
        [(" ", ".txt"), (" ", ".edges"), (" ", ""), ("  ", ".txt"), ("\t", ".tsv"), ("\t", ".txt")]
        + [(",", ".csv"), (",", ".txt"), (", ", ".csv"), (";", ".csv")] * rng.randint(0, 1)
    )
    numberings = [str, lambda v: str(v + 1)]
    name = rng.choice(
        [
            *numberings * 4,
            lambda v: str(1000 + 37 * v),
            lambda v: f"v{v}",
            lambda v: chr(ord("a") + v) if n <= 26 else f"n{v:03}",
            lambda v: WORDS[v % 12] + str(v // 12 or ""),
            lambda v: f'"{WORDS[v % 12]} {v}"',
            lambda v: f"10.0.{v // 9}.{v % 9}",
            lambda v: f"({v // 3}, {v % 3})",
        ]
    )
    weight = rng.choice(
        [None] * 7
        + [
            lambda: "1",
            lambda: str(rng.randint(1, 9)),
            lambda: f"{rng.uniform(-1, 3):.2f}",
            lambda: rng.choice(["friend", "foe"]),
            lambda: f"{rng.randint(1, 5)}{between}{rng.randint(10**9, 2 * 10**9)}",
            lambda: "{}",
            lambda: f"{{'weight': {rng.randint(1, 3)}}}",
        ]
    )
    edges = list(graph.edges)
    if rng.random() < 0.15:
        edges = sorted({*edges, *((v, u) for u, v in edges)})
    if rng.random() < 0.3:
        rng.shuffle(edges)
    lines = [between.join([name(u), name(v), *([weight()] if weight else [])]) for u, v in edges]
    if rng.random() < 0.3:
        lines += map(name, nx.isolates(graph))
    top = rng.random()
    if top < 0.2:
        lines.insert(0, between.join(rng.choice(HEADERS).split() + ["weight"] * bool(weight)))
    elif top < 0.35 and name in numberings:
        lines.insert(0, str(n) + rng.choice([between, between, "\n"]) + str(len(edges)))
    if top < 0.35 and rng.random() < 0.2:
        options["header"] = True
    if rng.random() < 0.25:
        remarks = "# a graph", f"# Nodes: {n} Edges: {len(edges)}", "% sym unweighted", ""
        lines.insert(rng.choice([0, 0, rng.randint(0, len(lines))]), rng.choice(remarks))
    if weight and rng.random() < 0.4:
        options["edge_attr"] = rng.choice(["weight", 3])
    return lines, extension, options


def dimacs(rng, graph):
    problem, mark = rng.choice([("edge", "e "), ("col", "e "), ("tw", ""), ("sp", "a ")])
    lines = ["c a graph"] * rng.randint(0, 2) + [f"p {problem} {len(graph)} {graph.size()}"]
    if mark == "e " and rng.random() < 0.4:
        lines += [f"n {v + 1} {rng.randint(0, 2)}" for v in graph]
    lines += [f"{mark}{u + 1} {v + 1}" + " 7" * (mark == "a ") for u, v in graph.edges]
    return lines, rng.choice([".dimacs", ".col", ".gr", ".txt"]), {}


def six(rng, graph):
    writers = {".s6": nx.to_sparse6_bytes}
    if not nx.number_of_selfloops(graph):
        writers[".g6"] = nx.to_graph6_bytes
    extension = rng.choice(list(writers))
    line = writers[extension](graph, header=rng.random() < 0.3).decode().strip()
    return [line], rng.choice([extension, ".txt"]), {}


def digraph6(rng, graph):
    n = min(len(graph), 62)
    bits = "".join("01"[graph.has_edge(u, v) and u % 3 > 0] for u in range(n) for v in range(n))
    sextets = [int(bits[at : at + 6].ljust(6, "0"), 2) for at in range(0, len(bits), 6)]
    return ["&" + "".join(chr(63 + value) for value in [n, *sextets])], ".d6", {}


def matrix_market(rng, graph):
    field, symmetry = rng.choice(["pattern", "real"]), rng.choice(["symmetric", "general"])
    lines = [f"%%MatrixMarket matrix coordinate {field} {symmetry}", "% a graph"]
    lines.append(f"{len(graph)} {len(graph)} {graph.size()}")
    value = " 0.5" * (field == "real")
    return lines + [f"{max(e) + 1} {min(e) + 1}{value}" for e in graph.edges], ".mtx", {}


def matrix(rng, graph):
    between = rng.choice([" ", ",", "\t", ""])
    rows = [["01"[graph.has_edge(u, v)] for v in graph] for u in graph]
    if between and rng.random() < 0.3:
        named = ([f"v{u}", *row] for u, row in zip(graph, rows, strict=True))
        rows = [["", *(f"v{v}" for v in graph)], *named]
    elif rng.random() < 0.2:
        rows.insert(0, [str(len(graph))])
    return [between.join(row) for row in rows], ".csv" if between == "," else ".txt", {}


def markup(rng, graph):
    graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiGraph])(graph)
    nx.set_node_attributes(graph, {v: rng.choice(WORDS[:3]) for v in graph}, "colour")
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = rng.choice([1.0, 2.5])
    writer, extension = rng.choice([(nx.generate_gml, ".gml"), (nx.generate_graphml, ".graphml")])
    options = rng.choice([{}, {"node_attr": "colour"}, {"edge_attr": "weight"}])
    return list(writer(graph)), rng.choice([extension, ""]), options


def tudataset(rng, name):
    graphs = [ordinary_graph(rng) for _ in range(3)]
    union = nx.disjoint_union_all(graphs).to_directed()
    tables = {
        "A": [f"{u + 1}, {v + 1}" for u, v in union.edges],
        "graph_indicator": [number for number, graph in enumerate(graphs, 1) for _ in graph],
        "node_labels": [rng.randint(0, 2) for _ in union],
        "edge_labels": [(u + v) % 2 for u, v in union.edges],
    }
    Path(name).mkdir()
    for table, rows in tables.items():
        Path(name, f"T_{table}.txt").write_text("".join(f"{row}\n" for row in rows))
    return {"read": f"{name}:2", "options": rng.choice([{}, {"edge_attr": "label"}])}


def saved(rng, name, notation):
    lines, extension, options = notation(rng, ordinary_graph(rng))
    end = rng.choice(["\n"] * 6 + ["\r\n", " \n"])
    text = end.join(lines) + rng.choice([end] * 5 + ["", end * 2])
    data = text.encode(rng.choice(["utf-8"] * 20 + ["utf-8-sig", "utf-16", "cp1252"]))
    if rng.random() < 0.04:
        suffix, packer = rng.choice([(".gz", gzip), (".bz2", bz2), (".xz", lzma)])
        extension, data = extension + suffix, packer.compress(data)
    Path(name + extension).write_bytes(data)
    extra = rng.choice([{}] * 8 + [{"directed": True}, {"directed": False}, {"multi": True}])
    return {"read": name + extension, "options": options | extra}


def export(rng, graph):
    """A table of two columns under a header. Names may be hashtags, and the first column ids."""
    header = rng.choice(["Source,Target", "id,boss", "index,successor"])
    name = rng.choice([str, str, "#{}x".format, "Room # {}".format] if "S" in header else [str])
    rows = [f"{name(u) if u % 2 else u},{name(v) if v % 2 else v}" for u, v in graph.edges]
    return [header, *rows], ".csv", {}


def edge_lists(rng):
    lists = [saved(rng, f"list{number}", edge_list) for number in range(5000)]
    return lists + [saved(rng, f"export{number}", export) for number in range(200)]


def other_formats(rng):
    notations = dimacs, six, digraph6, matrix_market, matrix, markup
    files = [saved(rng, f"{each.__name__}-{n}", each) for each in notations for n in range(150)]
    return files + [tudataset(rng, f"dataset{number}") for number in range(20)]
