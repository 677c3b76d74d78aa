"""Adjacency lists: `1: 2 3 4`, or networkx's, where a line is a vertex and its neighbours."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from wlcli.formats.claims import SIGNATURE, Claim, Found
from wlcli.formats.lists import directed_unless_mutual
from wlcli.formats.options import ReadOptions
from wlcli.formats.text._fields import split_fields
from wlcli.formats.text.fields import choose_delimiter
from wlcli.formats.text.sample import NO_GRAPH, Line, Sample, sample_lines
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.graph.assembly import Draft, check_growth
from wlcli.support.wording import excerpt

_OWNER = re.compile(rb"\s*([^\s:,;]+)\s*:(?=\s|;|$)")
_TITLE = re.compile(rb"\s*Graph +\d+\b")  # as nauty's listg writes it
_NETWORKX_HEADER = rb"(?m)^# GMT \w{3} \w{3} +\d+ \d\d:\d\d:\d\d \d{4}[ \t]*\n#"


class _Lists:
    """One graph's lines so far."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.owners: set[str] = set()
        self._numbers: dict[str, int] = {}
        self._first_lines: list[int] = []  # where each name was met
        self._tails, self._heads = array("i"), array("i")

    def add(self, owner: str, neighbours: list[str]) -> None:
        source, numbers = self.source, self._numbers
        tail, *heads = [numbers.setdefault(name, len(numbers)) for name in (owner, *neighbours)]
        self._first_lines += [source.line] * (len(numbers) - len(self._first_lines))
        self.owners.add(owner)
        self._tails.extend([tail] * len(heads))
        self._heads.extend(heads)
        check_growth(source.name, source.line, len(numbers), len(self._tails), edge_bytes=16)

    def draft(self, options: ReadOptions) -> Draft:
        """That every neighbour has a line shows that none is a weight or a closing mark."""
        for name, line in zip(self._numbers, self._first_lines, strict=True):
            if name not in self.owners and options.format is None:
                raise self.source.error(
                    f"in these adjacency lists {excerpt(name)} has no line of its own "
                    "(if it is a vertex all the same, pass --format adjlist)",
                    line,
                )
        tails, heads = (np.array(ends, np.int32) for ends in (self._tails, self._heads))
        return Draft(self.source.name, list(self._numbers), tails, heads)


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """Without colons or networkx's header, they cannot be told from an edge list with weights."""
    by_networkx = b"# GMT" in sample.head and re.search(_NETWORKX_HEADER, sample.head)
    is_signed = by_networkx or (options.delimiter is None and _have_colons(sample.lines))
    return Claim(SIGNATURE) if is_signed else None


def read(source: Source, options: ReadOptions) -> Found:
    """With colons there may be several graphs, with blank lines or titles between."""
    source.line_limit = LONGEST_LINE
    lines = sample_lines(source)[0]
    if not lines:
        raise source.error(NO_GRAPH)
    if _have_colons(lines):
        return (directed_unless_mutual(each.draft(options), options) for each in _graphs(source))
    delimiter = options.delimiter or choose_delimiter(source, [line.text for line in lines], False)
    return [_networkx_lists(source, delimiter, options).draft(options)]


def _have_colons(lines: list[Line]) -> bool:
    texts = [line.text for line in lines if not _TITLE.match(line.text)]
    body = texts[:1] + [text for text in texts[1:] if b":" in text or not text[:1].isspace()]
    return bool(body) and 2 * sum(bool(_OWNER.match(text)) for text in body) > len(body)


def _graphs(source: Source) -> Iterator[_Lists]:
    lists, owner, apart = _Lists(source), None, False
    while (line := source.next_line()) is not None:
        if line.lstrip()[:1] in b"#%" or _TITLE.match(line):
            owner, apart = None, True
            continue
        if match := _OWNER.match(line):
            owner = match[1].decode()
            if owner in lists.owners:
                if not apart:
                    raise source.error(f"{excerpt(owner)} has a second list", source.line)
                yield lists
                lists = _Lists(source)
        elif owner is None or not line[:1].isspace():  # a long list goes on, indented
            cause = f"expected an adjacency list such as '1: 2 3', not {excerpt(line)}"
            raise source.error(cause, source.line)
        rest = line[match.end() if match else 0 :].decode().partition(" #")[0].strip()
        if rest.startswith(("[", "{")) and rest.rstrip(",").endswith(("]", "}")):
            rest = rest.rstrip(",")[1:-1]
        parts = rest.removesuffix(";").split(",")
        names = [name for part in parts for name in part.split()]
        if len(names) > len(parts) > 1 or re.search(r"[:;()\[\]{}]", "".join(parts)):
            raise source.error(f"{excerpt(rest)} is not a plain list of neighbours", source.line)
        lists.add(owner, names)
        apart = False
    yield lists


def _networkx_lists(source: Source, delimiter: str, options: ReadOptions) -> _Lists:
    lists = _Lists(source)
    for line in source.content_lines():
        fields = split_fields(line, delimiter)
        if isinstance(fields, str):
            raise source.error(fields, source.line)
        names = [text for text, _ in fields if text]
        if any(name.startswith(("{}", "{'")) for name in names):
            cause = "these are networkx's multiline adjacency lists: use write_adjlist"
            raise source.error(cause, source.line)
        if names and names[0] in lists.owners and options.format is None:
            cause = (
                f"{excerpt(names[0])} has a second adjacency list: do names have spaces in them?"
            )
            raise source.error(cause, source.line)
        if names:
            lists.add(names[0], names[1:])
    return lists
