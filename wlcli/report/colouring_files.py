"""A colouring as files for other programs: roles, the quotient and the colour matrix."""

import csv
import io
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.quotient import Quotient
from wlcli.graph.labels import number_text
from wlcli.report._rows import filled_in

_ROWS_AT_ONCE = 1 << 13
_FORMULA = re.compile(r"\s*[-=+@＝＋－＠]|[\t\r]")


def roles_csv(names: Sequence[Hashable], roles: NDArray[np.int64]) -> tuple[bytes, int]:
    """The file, and how many names got an apostrophe so that no spreadsheet runs them."""
    texts = list(map(str, names))
    whole = "".join(texts)
    suspects = () if whole.isalnum() else texts
    risky = [v for v, t in enumerate(suspects) if _FORMULA.match(t) and number_text(t) is None]
    for v in risky:
        texts[v] = "'" + texts[v]
    table = io.StringIO()
    # A spreadsheet may part fields at semicolons and tabs too.
    plain = not re.search(r"[;\t\r]", whole)
    quoting: Any = csv.QUOTE_MINIMAL if plain else csv.QUOTE_NONNUMERIC
    writer = csv.writer(table, lineterminator="\n", quoting=quoting)
    table.write("vertex,class\n")
    writer.writerows(zip(texts, roles.tolist(), strict=True))
    text = table.getvalue()
    # Without a byte order mark, Excel takes UTF-8 for its own code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace"), len(risky)


class _Notation(NamedTuple):
    """A vertex's numbers are its id, its class and its size. An arc's are two ids and a weight."""

    first_id: int
    opening: bytes  # % is the number of classes
    vertex: bytes
    middle: bytes
    arc: bytes
    closing: bytes


QUOTIENT_NOTATIONS = {
    ".net": _Notation(
        1, b"*Vertices %\n", b"% % 0 0 ellipse size %\n", b"*Arcs\n", b"% % %\n", b""
    ),
    ".gml": _Notation(
        0,
        b"graph [\ndirected 1\n",
        b'node [ id % label "%" size % ]\n',
        b"",
        b"edge [ source % target % weight % ]\n",
        b"]\n",
    ),
    ".graphml": _Notation(
        0,
        b'<?xml version="1.0" encoding="UTF-8"?>\n'
        b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        b'<key id="s" for="node" attr.name="size" attr.type="long"/>\n'
        b'<key id="w" for="edge" attr.name="weight" attr.type="long"/>\n'
        b'<graph edgedefault="directed">\n',
        b'<node id="%"><data key="s">%</data></node>\n',
        b"",
        b'<edge source="%" target="%"><data key="w">%</data></edge>\n',
        b"</graph>\n</graphml>\n",
    ),
}


def quotient_file(quotient: Quotient, extension: str) -> Iterator[bytes]:
    """In parts. Its vertices are named by their classes."""
    first_id, opening, vertex, middle, arc, closing = QUOTIENT_NOTATIONS[extension]
    sizes, tails, heads, weights = quotient
    classes = np.arange(len(sizes), dtype=np.int32)
    ids = classes + first_id
    yield opening.replace(b"%", b"%d" % len(sizes))
    yield from _rows(vertex, *(ids, classes, sizes)[-vertex.count(b"%") :])
    yield middle
    yield from _rows(arc, tails + first_id, heads + first_id, weights)
    yield closing


def matrix_for_gap(matrix: NDArray[Any]) -> Iterator[bytes]:
    """In parts: a GAP statement that sets M."""
    yield b"M := ["
    for index, row in enumerate(matrix):
        yield b"," * bool(index) + b"\n[" + b"".join(_rows(b"%,", row))[:-1] + b"]"
    yield b"\n];\n"


def _rows(template: bytes, *columns: NDArray[Any]) -> Iterator[bytes]:
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        part = [column[start : start + _ROWS_AT_ONCE] for column in columns]
        yield filled_in(template.split(b"%"), np.array(part, np.int64))
