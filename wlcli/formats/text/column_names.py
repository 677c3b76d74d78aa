"""What the names of a table's columns say."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from wlcli.formats.options import column_number

# Nobody names vertices so, but for the odd flow network.
_SURE = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("src", "target"),
    ("from", "to"),
    ("origin", "destination"),
    ("origin", "dest"),
)
# These are a header only where they are not also vertices.
_LIKELY = (
    ("source", "sink"),
    ("start", "end"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("head", "tail"),
    ("row", "col"),
    ("row", "column"),
    ("u", "v"),
    ("i", "j"),
    ("1", "2"),
    ("a", "b"),
    ("0", "1"),
)
_ROW_IDS = {"id", "suid", "index", "idx", "nodeid", "vertexid", "edgeid", "rowid"}
# A pair such as `from_year` and `to_year` says something about an edge, and is not its ends.
_MEASURES = {"time", "date", "year", "score", "weight", "value", "feat", "feature", "lat", "lon"}
# Beside one of these an id is an end, as in a tree's `id,parent`.
_RELATIVES = {"parent", "pid", "child", "next", "neighbor", "neighbour", "friend", "manager"}
_RELATIVES |= {word for pair in _SURE for word in pair}


class Endpoints(NamedTuple):
    source: int  # and the target too, in Cytoscape's `a (pp) b`
    target: int
    sure: bool


def words_of(name: str) -> list[str]:
    """The words of a column name.

    >>> words_of("fromPersonId"), words_of("NODE_1")
    (['from', 'person', 'id'], ['node', '1'])
    """
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", name[:80])]


def stem(name: str) -> tuple[str, ...]:
    """What names of one series share.

    >>> stem("node12"), stem("u") == stem("v3")
    (('node',), True)
    """
    return tuple(word for word in words_of(name) if word.isalpha() and len(word) > 1) or (
        ("letter",) if len(name.rstrip("0123456789_")) == 1 else ()
    )


def find_column(titles: list[str], wanted: str) -> int | None:
    """The column, from 0, that a user means by a name in any case, or else by a number from 1."""
    folded = [title.casefold() for title in titles]
    if wanted.casefold() in folded:
        return titles.index(wanted) if wanted in titles else folded.index(wanted.casefold())
    return number - 1 if (number := column_number(wanted)) else None


def column_titled(titles: list[str], title: str) -> int:
    """The first column of this name, however its words are joined, or -1."""
    keys = list(map(_key, titles))
    return keys.index(_key(title)) if _key(title) in keys else -1


@functools.lru_cache(1024)
def _key(title: str) -> str:
    return title[:80].lower().replace(" ", "").replace("_", "").replace(".", "").replace("-", "")


def cytoscape_columns(titles: list[str], rows: list[list[str]]) -> list[int]:
    """Where Cytoscape would write `a (pp) b`, if the titles or all the cells there are its."""
    keys = list(map(_key, titles))
    named = [keys.index(key) for key in ("sharedname", "name") if key in keys]
    if not {"sharedname", "interaction", "sharedinteraction"}.isdisjoint(keys):
        return named
    return [c for c in named if rows and all(is_interaction(row[c : c + 1]) for row in rows)]


def is_interaction(cell: list[str]) -> bool:
    """Whether there is a cell, and it is written as `a (pp) b`."""
    return ") " in "".join(cell).partition(" (")[2]


def are_keywords(titles: list[str], rows: list[list[str]], labels: bool) -> bool:
    """Whether a line of words has one that exports use as a title, and nobody as a vertex."""
    known = {"label", *_ROW_IDS} if labels else _ROW_IDS
    leading = len(titles) > 1 and not known.isdisjoint(map(_key, titles[:2]))
    return leading or deny_ends(titles) or bool(cytoscape_columns(titles, rows))


def deny_ends(titles: list[str]) -> bool:
    """Whether these are Gephi's, Cytoscape's or DGL's titles, and begin with no ends."""
    keys = list(map(_key, titles))
    side_by_side = {"id", "label"} in ({*keys[:2]}, {*keys[1:3]})
    labelled = side_by_side and not any(map(is_relative, titles[:2]))
    return labelled or "sharedname" in keys or "graphid" in keys[:2]


def is_relative(title: str) -> bool:
    """Whether the column holds vertices by its name, so that an id beside it is one too."""
    return not _RELATIVES.isdisjoint(word.removesuffix("s") for word in words_of(title))


def is_measure(title: str) -> bool:
    """Whether the column holds times or scores by its name."""
    return not _MEASURES.isdisjoint(words_of(title))


def row_id_column(titles: list[str], ends: tuple[int, int]) -> int | None:
    """The one of these two columns that by the titles may only name the rows."""
    for own, other in (ends, ends[::-1]):
        is_id = _key(titles[own]) in _ROW_IDS and not is_relative(titles[other])
        if is_id or _key(titles[other]) == "label":
            return own
    return None


def find_endpoints(fields: list[str], chosen: tuple[str, ...] = ()) -> Endpoints | None:
    """The chosen columns if they are named here, or else two named as "source" and "target" are."""
    if chosen and not (fields and all(map(str.isdigit, chosen))):
        source, target = (find_column(fields, wanted) for wanted in chosen)
        if source is not None and target is not None:
            return Endpoints(source, target, sure=True)
    return _find_endpoints(tuple(field[:80] for field in fields[:1000]))


@functools.lru_cache(1024)  # small files of one batch have the same few names
def _find_endpoints(fields: tuple[str, ...]) -> Endpoints | None:
    """A sure pair wins, then a likely one in the first two columns, then the shortest names."""
    found = list(_pairs([words_of(field) for field in fields]))
    doubt, _, _, source, target = min(found, default=(3, 0, 0, 0, 0))
    if doubt > 1 and {"sharedname", "sharedinteraction"} <= set(keys := list(map(_key, fields))):
        return Endpoints(keys.index("sharedname"), keys.index("sharedname"), sure=True)
    return Endpoints(source, target, sure=not doubt) if found else None


def _pairs(columns: list[list[str]]) -> Iterator[tuple[int, ...]]:
    present = {word for words in columns for word in words}
    for rank, (first, second) in enumerate(_SURE + _LIKELY):
        for source, words in enumerate(columns if {first, second} <= present else ()):
            partner = [second if word == first else word for word in words]
            if first in words and partner in columns and _has_a_stem(first, words):
                ends = [source, columns.index(partner)]
                if first == "head":  # which way it points depends on the field
                    ends.sort()
                doubt = (rank >= len(_SURE)) * (1 + (max(ends) > 1))
                measured = min(ends) > 1 and not _MEASURES.isdisjoint(words)
                yield 3 if measured else doubt, len(words), rank, *ends


def _has_a_stem(mark: str, words: list[str]) -> bool:
    """As node1 and gene_a do. Features too are counted from 0, so those must say what they are."""
    if mark == "0":
        return not {"node", "vertex", "atom"}.isdisjoint(words)
    return len(words) > 1 or mark not in ("1", "a")
