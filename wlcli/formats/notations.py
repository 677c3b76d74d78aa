"""The table of notations. To add one, write its module and give it a row.

A module has `read(source, options)`, and for text also `claim(sample, options)`, which says how
surely a file is in its notation. A row's `gate` is a cheap test that every such file passes, so
that most modules are never loaded. Where no other file passes it, the gate is the claim.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from wlcli.formats.text.sample import Sample

Gate = Callable[[Sample], object]


class Notation(NamedTuple):
    name: str  # for --format, unless it is empty
    title: str
    module: str
    gate: Gate | None = None
    mark: Callable[[bytes], object] | None = None  # tells a binary file by its first bytes
    extensions: tuple[str, ...] = ()  # these pass the gate, settle a tie, and are a hint
    signed: bool = False  # whether the gate tests a signature, and the module has no `claim`


def _signed(name: str, title: str, module: str, gate: Gate, *extensions: str) -> Notation:
    return Notation(name, title, module, gate, extensions=extensions, signed=True)


def is_binary_dimacs(start: bytes) -> bool:
    """Whether a file opens with the length of a preamble, and then that preamble."""
    return (
        b"\np " in start
        and start[:8].partition(b"\n")[0].strip().isdigit()
        and bool(re.match(rb" *\d{1,6}\n(?:(?:c[^\n]*)?\n)*p +[a-z]+ +\d+ +\d+", start))
    )


def is_matrix_market(head: bytes) -> bool:
    """By its banner. Without one it is an edge list with a size line."""
    return head.lstrip()[:16].lower().startswith((b"%%matrixmarket", b"%matrixmarket"))


def _has_root(tag: bytes) -> Gate:
    return lambda s: s.head.lstrip()[:1] == b"<" and re.search(rb"<(\w+:)?%b[\s>/]" % tag, s.head)


def _is_json(sample: Sample) -> object:
    """Any JSON, so that other kinds of it are refused by name."""
    opening = rb"""\s*+(?://.*+\s*+)*+(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])"""
    return sample.initial in b"{[/" and re.match(opening, sample.head)


def _is_gml(sample: Sample) -> object:
    """`graph [`, perhaps below a creator and a version."""
    opening = rb'(\w+[ \t]+("[^"]*"|[\d.]+)\s+){0,5}graph\s*\[(\s|\]|[a-z]\w*[\s\[])'
    return b"[" in sample.head and b"graph" in sample.head and re.match(opening, sample.text(100))


def _is_pajek(sample: Sample) -> bool:
    return sample.initial == b"*" and sample.words[0].lower() in (b"*vertices", b"*network")


def _is_gspan(sample: Sample) -> object:
    """`t # 0`, or another t line above a v line with a label."""
    opening = rb"t\s+#\s*-?\d|t\b.*\n\s*v\s+\d+\s+\S"
    return sample.words[:1] == [b"t"] and re.match(opening, sample.text(2))


# Files of other notations have these too, so they only pass a gate and settle a tie.
VAGUE_EXTENSIONS = ("g6", "s6", "d6", "graph", "mat", "matrix", "am")
_FOREIGN_EXTENSIONS = (
    *("smi", "smiles", "sdf", "mol", "mol2", "ct"),
    *("sif", "stp", "pc", "plc", "ds6", "hgr"),
    *("nt", "nq", "ttl", "trig", "n3"),
)
ZIP = Notation(
    "", "a zip archive", "archive", mark=lambda start: start[:4] in (b"PK\3\4", b"PK\5\6")
)
EDGE_LIST = Notation(
    "edgelist",
    "an edge list",
    "edgelist.reader",
    lambda s: True,
    extensions=("edgelist", "edges", "el"),
)
# The first signature wins, so those that may stand among other text come later.
NOTATIONS = (
    Notation(
        "graph6",
        "graph6",
        "graph6.reader",
        lambda s: s.has_lone_word() or b"wl-" in s.head,
        extensions=("g6", "s6", "d6"),
    ),
    Notation("sparse6", "sparse6", "graph6.reader"),
    Notation("digraph6", "digraph6", "graph6.reader"),
    _signed("mtx", "Matrix Market", "matrix.market", lambda s: is_matrix_market(s.head)),
    _signed("graphml", "GraphML", "markup.graphml", _has_root(b"graphml"), "graphml"),
    _signed("gexf", "GEXF", "markup.gexf", _has_root(b"gexf"), "gexf"),
    _signed("json", "JSON", "markup.node_link", _is_json, "json", "jsonl", "cyjs", "jgf"),
    _signed("gml", "GML", "markup.gml", _is_gml, "gml"),
    Notation(
        "dot",
        "DOT",
        "markup.dot",
        lambda s: s.initial in b"/sSdDgG" and b"{" in s.head,
        extensions=("dot", "gv"),
    ),
    _signed("pajek", "Pajek", "markup.pajek", _is_pajek, "paj"),
    Notation(
        "dimacs",
        "DIMACS",
        "dimacs",
        lambda s: s.initial == b"c" or (len(s.words) > 2 and s.words[0] in b"p e a n"),
        is_binary_dimacs,
    ),
    _signed("gspan", "gSpan", "datasets.gspan", _is_gspan),
    Notation(
        "dreadnaut",
        "dreadnaut",
        "dreadnaut.reader",
        lambda s: b"=" in s.head or s.initial in b'n;!$Ad+-"',
        extensions=("dre",),
    ),
    Notation(
        "",
        "another notation",
        "foreign",
        lambda s: s.may_be_foreign(),
        extensions=_FOREIGN_EXTENSIONS,
    ),
    Notation(
        "adjlist",
        "adjacency lists",
        "lists.adjacency",
        lambda s: b":" in s.head,
        extensions=("adjlist",),
    ),
    Notation(
        "metis",
        "METIS",
        "lists.metis",
        lambda s: s.may_begin_with_sizes(),
        extensions=("metis", "graph", "mgraph"),
    ),
    Notation("lad", "LAD", "lists.lad", lambda s: len(s.counts) == 1, extensions=("lad",)),
    Notation("gin", "a GIN data set", "datasets.gin", lambda s: len(s.counts) == 1),
    Notation(
        "saucy",
        "saucy",
        "saucy",
        lambda s: (
            s.initial == b"c"
            or (len(s.counts) > 2 and len(s.counts) - 2 <= s.counts[2] <= s.counts[0])
        ),
        extensions=("saucy",),
    ),
    Notation(
        "matrix",
        "an adjacency matrix",
        "matrix.reader",
        lambda s: s.may_be_square(),
        extensions=("mat", "matrix", "am"),
    ),
    Notation("sets", "a list of sets", "designs.sets"),
    Notation("incidence", "an incidence matrix", "designs.incidence"),
    Notation("npy", "a numpy array", "matrix.arrays", mark=lambda start: start[:6] == b"\x93NUMPY"),
    ZIP,
    EDGE_LIST,
)
