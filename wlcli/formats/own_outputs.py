"""What wl itself writes, other than graphs. Much of it would pass for an edge list."""

import re

from wlcli.errors import ReadError
from wlcli.formats.text.source import Source

_LOOKED_AT = 2048
_HASH = rb"[0-9a-f]{32}"
_VERDICT = rb"\S(?>.*?  \S).*?  (?:not )?(?:distinguished|isomorphic)\b"
_TEST = rb'"k": \w+, (?:"variant": "[\w-]+", )?'
_JSON_OPENINGS = (
    rb'"digest": "wl\d+-',
    rb'"hashes": \["%b"' % _HASH,
    rb'"name": ".*?", (?:"form": ".*?", "vertices"|"class": \d+, "line"): ',
    rb'(?:"graphs": \[".*?"\], )?%b"(?:distinguished|round)": ' % _TEST,
    rb'(?:%b)?"graph": \{"name": ".*?", "vertices": \d+, "edges": \d+, .*?"format": ' % _TEST,
    rb'"edits": \d+, "at_least": ',
    rb'"sentence": (?:"wl-formula |null, "k": )',
    rb'"dimension": \w+, "variables": ',
    rb'"file": .*?, "round_limit": ',
)
# Bytes that each has near its start, so that few patterns are ever compiled; its start; what it is.
_OUTPUTS = (
    (b"wl", rb"wl\d+-[\w-]+-(?:%b)+  (?!wl\d+-)\S" % _HASH, "a list of digests"),
    (b"  ", rb"%b(?: %b)*+  (?!%b\s)\S.*  \S" % (_HASH, _HASH, _HASH), "a list of vertex hashes"),
    (b"wl-proof", rb"wl-proof \d+\r?\n", "a proof"),
    (b"wl-formula", rb"wl-formula \d+\r?\n", "a formula"),
    (b"% true in  ", rb"% true in  .*\n% false in ", "a formula"),
    (b"vertex,class", rb"(?:\xef\xbb\xbf)?vertex,class\n.*,\d+\n", "a table of roles"),
    (b"M := [", rb"M := \[\n\[\d", "a colour matrix"),
    (b"distinguished", _VERDICT, "a list of verdicts"),
    (b"isomorphic", _VERDICT, "a list of verdicts"),
    (b"G  ", rb"G  .*: [\d,]+ vert(?:ex|ices), [\d,]+ edge", "a report"),
    (b" graph", rb"[\d,]+ graphs? (?:in [\d,]+ class(?:es)? |at k=|under \S+\n)", "a report"),
    (b"\n\nfile ", rb"(?:Classes|Pairs distinguished).*\n\nfile +(?:graphs|pairs) ", "a table"),
    (b'{"', rb"\{(?:%b)" % b"|".join(_JSON_OPENINGS), "a result in JSON"),
)


class OwnOutputError(ReadError):
    """Such a file is passed over in a folder, and refused where it is named."""


def refuse_own_output(source: Source) -> None:
    """Raise if the file begins as one of wl's outputs does."""
    start = source.start[:_LOOKED_AT]
    for hint, pattern, what in _OUTPUTS:
        if hint in start and re.match(pattern, start):
            raise OwnOutputError(source.name, None, f"this is {what} from wl, not a graph")
