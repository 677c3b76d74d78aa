"""The differences from earlier versions that are meant. Each row is as narrow as it can be."""

import bz2
import gzip
import lzma
import re
from pathlib import Path


def changes(wanted, *following):
    """Each change of a result's field is `wanted`, as (field, was, is), or follows from it."""

    def applies(case, found):
        seen = [(place.rpartition(".")[2], then, now) for place, now, then in found]
        return {repr(change) for change in seen if change[0] not in following} == {repr(wanted)}

    return applies


def reading(pattern, change):
    """The case reads a file whose whole text matches, and has that change."""

    def applies(case, found):
        path = Path(case["read"]) if isinstance(case, dict) else Path()
        text = _text(path) if path.is_file() else ""
        return re.fullmatch(pattern, text) and change(case, found)

    return applies


def _text(path):
    packer = {".gz": gzip, ".bz2": bz2, ".xz": lzma}.get(path.suffix)
    data = packer.decompress(path.read_bytes()) if packer else path.read_bytes()
    return data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig", "replace")


# The first version to have it, what it is, and how its cases are known.
CORRECTIONS = [
    (
        "0.2.0",
        "a 2 by 2 matrix is not taken for an edge list",
        reading(r"(2\s+)?0 ?1\s+1 ?0\s*", changes(("status", "read", "refused"))),
    ),
    ("0.3.0", "a file that was refused is read", changes(("status", "refused", "read"))),
    (
        "0.3.0",
        "a search finds a mapping",
        changes(("isomorphic", None, True), "decided_by", "stopped_by", "largest_k_tried"),
    ),
    (
        "0.4.0",
        "two columns that share a name are an edge list",
        reading(r"(id,boss|index,successor)\s[\d,\s]*", changes(("status", "refused", "read"))),
    ),
    (
        "0.4.0",
        "under a header, a line with # in a name is a row",
        reading(r"(?s)Source,Target\s.*(#\d+x|Room # \d).*", lambda case, found: True),
    ),
]


def correction(case, found, version):
    """The correction since that version which accounts for a case's differences, if one does."""
    for since, words, applies in CORRECTIONS:
        if found and _numbers(version) < _numbers(since) and applies(case, found):
            return words
    return None


def _numbers(version):
    return [int(number) for number in version.split(".")]
