"""The table of notations. To add one, write its module and give it a row.

A module has `read(source, options)`, and for text also `claim(sample, options)`, which says how
surely a file is in its notation. A row's `gate` is a cheap test that every such file passes, so
that most modules are never loaded.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from wlcli.formats.text.sample import Sample


class Notation(NamedTuple):
    name: str  # for --format, unless it is empty
    title: str
    module: str
    gate: Callable[[Sample], object] | None = None
    mark: Callable[[bytes], object] | None = None  # tells a binary file by its first bytes
    extensions: tuple[str, ...] = ()  # these pass the gate, and settle a tie


def is_binary_dimacs(start: bytes) -> bool:
    """Whether a file opens with the length of a preamble, and then that preamble."""
    return (
        b"\np " in start
        and start[:8].partition(b"\n")[0].strip().isdigit()
        and bool(re.match(rb" *\d{1,6}\n(?:(?:c[^\n]*)?\n)*p +[a-z]+ +\d+ +\d+", start))
    )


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
    Notation("mtx", "Matrix Market", "matrix.market", lambda s: s.head[:256].lstrip()[:1] == b"%"),
    Notation(
        "graphml", "GraphML", "markup.graphml", lambda s: s.initial == b"<", extensions=("graphml",)
    ),
    Notation("gexf", "GEXF", "markup.gexf", lambda s: s.initial == b"<", extensions=("gexf",)),
    Notation(
        "json",
        "JSON",
        "markup.node_link",
        lambda s: s.initial in b"{[/",
        extensions=("json", "jsonl", "cyjs", "jgf"),
    ),
    Notation(
        "gml",
        "GML",
        "markup.gml",
        lambda s: b"[" in s.head and b"graph" in s.head,
        extensions=("gml",),
    ),
    Notation(
        "dot",
        "DOT",
        "markup.dot",
        lambda s: s.initial in b"/sSdDgG" and b"{" in s.head,
        extensions=("dot", "gv"),
    ),
    Notation("pajek", "Pajek", "markup.pajek", lambda s: s.initial == b"*", extensions=("paj",)),
    Notation(
        "dimacs",
        "DIMACS",
        "dimacs",
        lambda s: s.initial == b"c" or (len(s.words) > 2 and s.words[0] in b"p e a n"),
        is_binary_dimacs,
    ),
    Notation("gspan", "gSpan", "datasets.gspan", lambda s: s.words[:1] == [b"t"]),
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
