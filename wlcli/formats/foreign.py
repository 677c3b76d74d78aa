"""Notations that cannot be read, told apart so that the refusal can name them."""

import re
import struct
from collections.abc import Callable

from wlcli.errors import ReadError
from wlcli.formats.claims import HINT, SIGNATURE, STRUCTURE, Claim
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import Sample, counts_in
from wlcli.formats.text.source import Source

_CONVERT = "which cannot be read: convert it to an edge list or GraphML"
_MOLECULES = "which cannot be read: convert its molecules to GraphML or a TUDataset"
_SMILES = f"SMILES, {_MOLECULES}"
_SDF = f"an SDF or MOL file, {_MOLECULES}"
_MOL2 = f"a MOL2 file, {_MOLECULES}"
_CONNECTION_TABLE = f"a connection table, {_MOLECULES}"
_STEINER = "a Steiner tree problem, which cannot be read: write its E lines as an edge list"
_PLANAR_CODE = "planar code, which cannot be read: have plantri write graph6, with -g"
_DISPARSE6 = "disparse6, which cannot be read: write digraph6"
_SIF = "SIF, which cannot be read: write an edge a line, under a header 'source relation target'"
_HYPERGRAPH = "hMETIS's hypergraph: write each set on a line, and pass --format sets"
_RDF = (
    "which cannot be read: write a triple a line, under a header 'source relation target', "
    "and pass --directed --edge-attr relation"
)
_BY_EXTENSION = {
    **{"nt": f"N-Triples, {_RDF}", "nq": f"N-Quads, {_RDF}"},
    **dict.fromkeys(("ttl", "trig", "n3"), f"Turtle, {_RDF}"),
    **{"smi": _SMILES, "smiles": _SMILES, "sdf": _SDF, "mol": _SDF, "mol2": _MOL2},
    **{"ct": _CONNECTION_TABLE, "sif": _SIF, "stp": _STEINER, "ds6": _DISPARSE6},
    **{"pc": _PLANAR_CODE, "plc": _PLANAR_CODE, "hgr": _HYPERGRAPH},
}
_BINARY_MARKS = {
    b">>planar_code": _PLANAR_CODE,
    b"MATLAB 5": "a MATLAB file, which cannot be read: save the matrix with scipy.sparse.save_npz",
    b"\x89HDF": f"HDF5, {_CONVERT}",
    b"PAR1": "a Parquet table, which cannot be read: save it as CSV",
    b"\xe2\x9b\xbe gt": "in graph-tool's binary format, which cannot be read: save it as GraphML",
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
        "a Python pickle, which could run code and so is never read: save the graph as GraphML",
    ),
}
# Bytes in every such head, so that few patterns are ever compiled; the pattern; what it is.
_SIGNATURES = (
    (b"#!/", rb"\A#!/", "a script, not a graph"),
    (b"git-lfs", rb"\Aversion https://git-lfs", "a Git LFS pointer: run git lfs pull"),
    (
        b"<",
        rb"(?i)\A\s*<(\?xml|!doctype|html|gxl|rdf:rdf\s)",
        f"XML, but not GraphML or GEXF, {_CONVERT}",
    ),
    (
        b"bip",
        rb"\A% *bip\b",
        "bipartite, with its two sides numbered separately: give each vertex its own name",
    ),
    (b"LEDA", rb"(?m)^LEDA\.GRAPH", f"in LEDA's format, {_CONVERT}"),
    (
        b"Graph ",
        rb"\A\s*Graph \d+, order \d+\.\n(?! *\d+ :|[01 ]+\n[01 ]+\n[01 ]+\n)",
        "nauty's listing: give the graph6 itself",
    ),
    (b"000", rb"(?m)^[ \d]{6,36} V[23]000 *$", _SDF),
    (b"M  END", rb"(?m)^M  END *$", _SDF),
    (b"@<TRIPOS>", rb"(?m)^@<TRIPOS>", _MOL2),
    (
        b".",
        rb"\A(?:.*\n)? *\d+(?: +\d+)+ *\n"  # a title and counts, atoms, and a bond
        rb"(?:(?: *-?\d++\.\d++){3} +[A-Z][a-z]?\b.*\n)+ *\d+ +\d+ +\d",
        _CONNECTION_TABLE,
    ),
    (b"SECTION", rb"(?mi)^SECTION +(Graph|Comment)\s*$", _STEINER),
    (b"_SECTION", rb"(?m)^ *(EDGE_DATA|NODE_COORD|EDGE_WEIGHT)_SECTION", f"TSPLIB, {_CONVERT}"),
    (b">>planar_code", rb"\A>>planar_code", _PLANAR_CODE),
    (b"(tlp", rb"\A\s*\(tlp ", f"in Tulip's format, {_CONVERT}"),
    (b"nodedef>", rb"\A\s*nodedef>", f"GDF, {_CONVERT}"),
    (b"=", rb"(?i)\A\s*dl[\s,]+n[rc]? *=", f"UCINET's DL, {_CONVERT}"),
    (b"*", rb"(?i)\A\s*\*(node|tie) data", f"VNA, {_CONVERT}"),
)
_IRI = rb"<[^<>\s]*+>"
_NODE = rb"(?:%b|_:[^\s<>]*[^\s<>.])" % _IRI
_LITERAL = rb"""(?:"(?:[^"\\]|\\.)*+"|'[^']*+')(?:@[\w-]++|\^\^(?:%b|[\w:-]++))?""" % _IRI
_OBJECT = rb"(?:%b|%b|<<\(.*\)>>)" % (_NODE, _LITERAL)
_TRIPLE = rb"(?:VERSION .*\n)?%b\s*+%b\s*+%b\s*+" % (_NODE, _IRI, _OBJECT)
_RDF_LINE = rb"%b(?P<graph>%b)?\s*+\.[\s#]" % (_TRIPLE, _NODE)
_TERM = rb"(?:%b|(?:(?!\d)[\w\x80-\xff-]++)?:(?:[\w\x80-\xff.%%-]*[\w\x80-\xff-])?)" % _IRI
# A full stop before a bare word is a table's empty cell.
_CLOSE = rb"\s*+(?:[;,\]}]\s|\.(?=\s)[ \t]*+(?:[\n#@\[(}]|%b\s))" % _TERM
_TURTLE = (
    rb"(?i:(?:@?prefix\s+[^\s:]*:|@base|base(?=\s*+<\w++:)))\s*+%b|<<\s*+%b\s|" % (_IRI, _TERM)
    + rb"(?:%b\s*+\{\s*+)?(?:%b\s+|\[\s*+\]?\s*+)(?:%b|a)\s+" % (_TERM, _TERM, _TERM)
    + rb'(?:(?:%b|%b|(?:[\d.eE+-]+|true|false)\s)%b|[\[(]\s|""")' % (_TERM, _LITERAL, _CLOSE)
)
_ATOM = rb"(?:Cl|Br|[BCNOPSFIbcnops]|\[\d*[A-Za-z][\w@+:-]*\])"


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """By a signature, a structure or the file's extension."""
    source = sample.source
    for hint, pattern, what in _SIGNATURES:
        if hint in sample.head and re.search(pattern, sample.head):
            return Claim(SIGNATURE, [source.error(f"this is {what}")])
    if syntax := _rdf_syntax(sample):
        return Claim(SIGNATURE, [source.error(f"this is RDF in {syntax}, {_RDF}")])
    rows = [line.text[:4096].split() for line in sample.lines]
    for fits, what in _STRUCTURES:
        if rows and all(rows) and not options.columns and fits(sample, rows):
            return Claim(STRUCTURE, [source.error(f"this looks like {what}")])
    if named := _BY_EXTENSION.get(sample.extension):
        return Claim(HINT, [source.error(f"by its name this is {named}")])
    return None


def binary_refusal(source: Source) -> ReadError | None:
    """What a file that is not text seems to be."""
    what = next((what for mark, what in _BINARY_MARKS.items() if source.start.startswith(mark)), "")
    if not what and (_is_mivia(source.start) or re.search(r"\.[AB]\d\d$", source.name)):
        what = f"in the binary format of the MIVIA database, {_CONVERT}"
    if not what and source.name.endswith((".pc", ".plc")):
        what = _PLANAR_CODE
    return source.error(f"this is {what}") if what else None


def _rdf_syntax(sample: Sample) -> str | None:
    """Told by a directive, or by a first statement: three or four terms and a closing mark."""
    first = b"".join(sample.words[:1]).upper()
    if not (first[:1] in b"<@[" or b":" in first or first in (b"PREFIX", b"BASE", b"VERSION")):
        return None
    text = b"\n".join(line.text for line in sample.lines[:10]).lstrip() + b"\n"
    if line_based := re.match(_RDF_LINE, text):
        return "N-Quads" if line_based["graph"] else "N-Triples"
    return "Turtle" if re.match(_TURTLE, text) else None


def _is_mivia(start: bytes) -> bool:
    """Words of 16 bits: the number of vertices, and for each its degree and its neighbours."""
    words = struct.unpack(f"<{len(start) // 2}H", start[: len(start) // 2 * 2])
    place, lists = 1, 0
    while place < len(words):
        place, lists = place + 1 + words[place], lists + 1
    return len(words) > 2 and (place, lists) == (len(words), words[0]) and max(words) == words[0]


def _is_disparse6(sample: Sample, rows: list[list[bytes]]) -> bool:
    return sample.initial == b"." and all(
        len(row) == 1 and re.fullmatch(rb"\.[?-~]+", row[0]) for row in rows
    )


def _is_smiles(sample: Sample, rows: list[list[bytes]]) -> bool:
    """Molecules that begin lines and stand nowhere else, perhaps under a header."""
    if sample.initial.isdigit() or b"C" not in sample.head.upper():
        return False
    titles = [title.strip(b'"').lower() for word in rows[0] for title in word.split(b",")]
    column = titles.index(b"smiles") if b"smiles" in titles else None
    if column is not None:
        rows = [b",".join(row).split(b",")[column:] or [b"?"] for row in rows[1:]]
    firsts = [row[0].partition(b",")[0] for row in rows]
    return (
        any(word.upper().count(b"C") > 1 for word in firsts)
        and {word for row in rows for word in b",".join(row).split(b",")[1:]}.isdisjoint(firsts)
        and all(map(_is_molecule, firsts))
    )


def _is_molecule(word: bytes) -> bool:
    if not re.fullmatch(rb"%b(?:%b|[\d%%()=#$:/\\.+-])*+" % (_ATOM, _ATOM), word):
        return False
    bare = re.sub(rb"\[[^\]]*+\]", b"", word)
    rings_close = all(bare.count(digit) % 2 == 0 for digit in b"0123456789")
    # Aromatic atoms stand only in rings, which tells "cocoon" from a molecule.
    return rings_close and not (bare.isalpha() and re.search(rb"[bcnops]", bare))


def _is_vf3(sample: Sample, rows: list[list[bytes]]) -> bool:
    """A count, a line `v label` for each vertex, and for each a count and so many edges."""
    if len(sample.counts) != 1:
        return False
    lines = [
        words for line in sample.head.split(b"\n") if (words := line.partition(b"#")[0].split())
    ]
    order, firsts = sample.counts[0], [words[0] for words in lines]
    if not 0 < order < len(lines) - 1 or firsts[1 : order + 1] != [b"%d" % v for v in range(order)]:
        return False
    place, vertex = order + 1, 0
    while place < len(lines):
        degree = counts_in(lines[place]) or []
        if len(degree) != 1 or set(firsts[place + 1 : place + 1 + degree[0]]) - {b"%d" % vertex}:
            return False
        place, vertex = place + 1 + degree[0], vertex + 1
    return vertex == order or not sample.is_whole


def _is_tgf(sample: Sample, rows: list[list[bytes]]) -> bool:
    """Vertices, a line with # alone, and edges among them."""
    vertices, mark, edges = sample.head.partition(b"\n#\n")
    if not mark or b"#" in vertices:
        return False
    listed = [line.split()[0] for line in vertices.splitlines() if line.strip()]
    ends = {word for line in edges.splitlines()[:100] for word in line.split()[:2]}
    return bool(ends) and len(set(listed)) == len(listed) and ends <= set(listed)


def _is_lgl(sample: Sample, rows: list[list[bytes]]) -> bool:
    """A line `# vertex` above each vertex's neighbours, which may have weights."""
    if not sample.head.startswith(b"# ") or any(len(row) > 2 for row in rows):
        return False
    owners = re.findall(rb"(?m)^# (\S+)$", sample.head)
    if len(owners) != sample.head.count(b"#"):
        return False
    lone = len(rows) > 1 and not re.search(rb"(?m)^[^#\n]\S*?[ \t,;]\S", sample.head)
    return lone or not {row[0] for row in rows}.isdisjoint(owners[1:])


_STRUCTURES: tuple[tuple[Callable[[Sample, list[list[bytes]]], bool], str], ...] = (
    (_is_disparse6, _DISPARSE6),
    (_is_smiles, f"{_SMILES} (if its words are vertices, pass --format edgelist)"),
    (_is_vf3, f"VF3's text format, {_CONVERT}"),
    (_is_tgf, "TGF, with vertices above the # line: take those out"),
    (_is_lgl, "LGL, with a # line for each vertex: write an edge a line"),
)
