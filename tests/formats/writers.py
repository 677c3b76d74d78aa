"""A graph on 0..n-1 in each notation, written from the specifications and by networkx."""

import io
import json

import networkx as nx
import numpy as np


def lines(*parts):
    return "".join(f"{line}\n" for part in parts for line in part).encode()


def words(items, shift=0, between=" "):
    return between.join(str(item + shift) for item in items)


def by(writer, **options):
    def write(graph):
        file = io.BytesIO()
        writer(graph, file, **options)
        return file.getvalue()

    return write


def edges(g, shift=0, before="", between=" "):
    return [before + words(edge, shift, between) for edge in g.edges]


def alone(g):
    return list(nx.isolates(g))


def matrix(g, between):
    return [words(row, 0, between) for row in nx.to_numpy_array(g, sorted(g), int, weight=None)]


def each(g, line):
    return [line(v, list(g[v])) for v in sorted(g)]


def arrays(**named):
    file = io.BytesIO()
    np.savez(file, **named)
    return file.getvalue()


def sparse(g):
    rows, columns = np.nonzero(nx.to_numpy_array(g, sorted(g)))
    return arrays(format=b"coo", shape=[len(g)] * 2, row=rows, col=columns, data=rows * 0 + 1)


def node_link(g):
    links = [{"source": u, "target": v} for u, v in g.edges]
    return json.dumps({"directed": False, "nodes": [{"id": v} for v in g], "links": links}).encode()


def sizes(g):
    return f"{len(g)} {g.size()}"


def weighted(v, near):
    return " ".join(f"{u + 1} {1 + (u + v) % 3}" for u in near)


# By the format that must be reported, and a word for the variant.
WRITERS = {
    "edgelist": lambda g: lines(edges(g), alone(g)),
    "edgelist from 1": lambda g: lines(edges(g, 1), [v + 1 for v in alone(g)]),
    "edgelist with weights": lambda g: lines(
        [f"{u} {v} {1 + u % 3}" for u, v in g.edges], alone(g)
    ),
    "edgelist with a header": lambda g: lines(["source,target"], edges(g, between=","), alone(g)),
    "edgelist with sizes": lambda g: lines([sizes(g)], edges(g)),
    "edgelist with sizes apart": lambda g: lines([len(g), g.size()], edges(g, 1)),
    "dimacs": lambda g: lines([f"p edge {sizes(g)}"], edges(g, 1, "e ")),
    "graph6": by(nx.write_graph6, header=False),
    "sparse6": by(nx.write_sparse6, header=False),
    "mtx": lambda g: lines(
        ["%%MatrixMarket matrix coordinate pattern symmetric", f"{len(g)} {sizes(g)}"], edges(g, 1)
    ),
    "matrix": lambda g: lines(matrix(g, " ")),
    "matrix of bits": lambda g: lines(matrix(g, "")),
    "matrix with titles": lambda g: lines(
        [f"n={len(g)}, k=3", ""], matrix(g, ""), ["", "TOTAL = 1"]
    ),
    "npy": lambda g: by(lambda a, file: np.save(file, a))(nx.to_numpy_array(g, sorted(g))),
    "npy, sparse": sparse,
    "metis": lambda g: lines([sizes(g)], each(g, lambda v, near: words(near, 1))),
    "metis with weights": lambda g: lines([f"{sizes(g)} 1"], each(g, weighted)),
    "metis with a zero": lambda g: lines(
        [f"{sizes(g)} 0"], each(g, lambda v, near: words(near, 1))
    ),
    "lad": lambda g: lines([len(g)], each(g, lambda v, near: words([len(near), *near]))),
    "adjlist": lambda g: lines(each(g, lambda v, near: f"{v + 1}: {words(near, 1)}")),
    "adjlist by networkx": by(nx.write_adjlist),
    "dreadnaut": lambda g: lines(
        [f"n={len(g)} g"], each(g, lambda v, near: f"{v}: {words(near)};")
    ),
    "saucy": lambda g: lines([f"{sizes(g)} 1"], edges(g)),
    "gspan": lambda g: lines(["t # 0"], [f"v {v} 0" for v in g], edges(g, 0, "e ")),
    "gin": lambda g: lines([1, f"{len(g)} 0"], each(g, lambda v, n: words([0, len(n), *n]))),
    "graphml": by(nx.write_graphml),
    "gexf": by(nx.write_gexf),
    "gml": by(nx.write_gml),
    "pajek": by(nx.write_pajek),
    "dot": lambda g: lines(["graph {"], g, edges(g, between=" -- "), ["}"]),
    "json": node_link,
}
# The edges as sets of two points. These are read only by --format, and as the incidence graph.
DESIGN_WRITERS = {
    "sets": lambda g: lines(edges(g)),
    "sets in braces": lambda g: lines([f"{{{u}, {v}}}," for u, v in g.edges]),
    "incidence": lambda g: lines([words(int(v in edge) for v in g) for edge in g.edges]),
    "incidence with names": lambda g: lines(
        ["," + words(g, between=",")],
        [f"e{u}-{v}," + words((int(w in (u, v)) for w in g), between=",") for u, v in g.edges],
    ),
}
