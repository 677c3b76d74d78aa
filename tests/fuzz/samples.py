"""What the fuzzer starts from, and what it does to it."""

import contextlib
import gzip
import importlib
import io
import pkgutil
import zipfile

import networkx as nx

from tests import formats
from tests.formats.writers import DESIGN_WRITERS, WRITERS

FORMULAS = [
    b'wl-formula 1\nlet p(x,y) = exists>=2 z (E(x,z) and label(z,y) != {2*"a",1*(1,none)})\n'
    b"forall x: exists=1 y (p(y,x) -> x = y or not label(y) = -1.5e3) iff true\n"
]
PROOFS = [
    b"wl-proof 1\n# a remark\nnot isomorphic\npebble G 0\n try 0\n  pebble G 3\n   reject 3 4\n"
    b"   automorphism H 3 6 | 4 7 | 5 8\n   automorphism G 3 4 5 6 7 8\n  end\n"
    b" automorphism H 0 3 6 1 4 7 2 5 8\nend\n",
    b"wl-proof 1\nnot isomorphic\npebble H %30\nreject 3 4 5 6 7 8\n"
    b"automorphism H 0 1 2 | 3 6 4 7 5 8\nautomorphism H 0 3 | 1 4 | 2 5\nend\n",
    b"wl-proof 1\nnot isomorphic\ndiffer\n",
    b"wl-proof 1\nisomorphic\n0 1\n1 2\n2 0\n3 3\n4 4\n5 5\n6 6\n7 7\n8 8\n",
]
PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t ,;\"'#%{}()[]:&~?0123456789-.eanpc\0\xff\xc3"),
    *(b"99999999999999999999", b"2147483648", b"16777216", b"\xef\xbb\xbf", b"~~", b'""'),
    *(b"p edge 3 2\n", b"source,target\n", b">>sparse6<<", b"\n;", b"\n\n", b"1 2\n", b"0 1 1\n"),
    *(b"=", b"|", b"<", b">", b"*", b"!", b"$", b"\\", b" -- ", b"/*", b"null", b"1e999", b"-1"),
    *(b" g ", b"n=2 ", b" f=[0|", b"t # 1\n", b"*Arcs\n", b"*Matrix\n", b"subgraph s", b"4 2 11\n"),
]


def graph_files():
    """Each case of the notations' tables, and a small graph in every notation."""
    names = [f"tests.formats.{module.name}" for module in pkgutil.iter_modules(formats.__path__)]
    tables = [getattr(importlib.import_module(name), "TestTables", None) for name in names]
    contents = [content for table in tables if table for content in table.contents]
    contents += [write(nx.bull_graph()) for write in (WRITERS | DESIGN_WRITERS).values()]
    files = [c.replace("/", "\n").encode() if isinstance(c, str) else c for c in contents]
    return [*files, b":Fa@x^\n;bn\n;\n~??~" + b"?" * 326, gzip.compress(b"a b\n", mtime=0)]


def mutated(rng, samples):
    data = rng.choice(samples)
    if data.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(data)) and rng.random() < 0.7:
        with contextlib.suppress(zipfile.BadZipFile):
            return _with_a_member_mutated(rng, data, samples)
    return _damaged(rng, data, samples)


def _with_a_member_mutated(rng, data, samples):
    """Damage to the archive itself would only ever meet its checksums."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        chosen = rng.choice(old.namelist() or [""])
        for name in old.namelist():
            content = bytearray(old.read(name))
            if name == chosen and content and rng.random() < 0.5:  # so that an array keeps its size
                content[-rng.randint(1, min(len(content), 32))] = rng.choice(b"\0\1\2\3\x7f\xff")
            elif name == chosen:
                content = _damaged(rng, content, samples)
            new.writestr(zipfile.ZipInfo(name), bytes(content))
    return file.getvalue()


def _damaged(rng, data, samples):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 3, 6])):
        start = rng.randint(0, len(data))
        stop = min(len(data), start + rng.choice([0, 0, 1, 1, 2, 8, 99]))
        other = rng.choice(samples)
        data[start:stop] = rng.choice(
            [
                b"",
                rng.choice(PIECES),
                rng.choice(PIECES),
                rng.randbytes(1),
                data[start:stop] * rng.randint(2, 40),
                other[rng.randint(0, len(other)) :],
            ]
        )
    return bytes(data)
