"""What the fuzzer starts from, and what it does to it."""

import gzip

from tests.test_formats import READINGS, REFUSALS

FORMULAS = [
    b'wl-formula 1\nlet p(x,y) = exists>=2 z (E(x,z) and label(z,y) != {2*"a",1*(1,none)})\n'
    b"forall x: exists=1 y (p(y,x) -> x = y or not label(y) = -1.5e3) iff true\n"
]
PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t ,;\"'#%{}()[]:&~?0123456789-.eanpc\0\xff\xc3"),
    *(b"99999999999999999999", b"2147483648", b"16777216", b"\xef\xbb\xbf", b"~~", b'""'),
    *(b"p edge 3 2\n", b"source,target\n", b">>sparse6<<", b"\n;", b"\n\n", b"1 2\n", b"0 1 1\n"),
]


def graph_files():
    contents = [case[0] for case in READINGS + REFUSALS]
    files = [c.replace("/", "\n").encode() if isinstance(c, str) else c for c in contents]
    return [*files, b":Fa@x^\n;bn\n;\n~??~" + b"?" * 326, gzip.compress(b"a b\n", mtime=0)]


def mutated(rng, samples):
    data = bytearray(rng.choice(samples))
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
