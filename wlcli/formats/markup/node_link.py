"""Graphs in JSON. A file may hold a list of them, or one a line."""

import itertools
import json
import operator
import re
from collections.abc import Iterable, Iterator
from typing import Any, cast

from wlcli.errors import WLError
from wlcli.formats.markup.elements import DEEPEST_NESTING, GROWTH, Attributes, Elements, too_deep
from wlcli.formats.markup.json_layouts import NodeLink, graphs_in
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import NO_GRAPH
from wlcli.formats.text.source import Source
from wlcli.graph.assembly import Draft
from wlcli.support.wording import excerpt

_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])')
_SPACE = re.compile(r"\s*")
_NAMING_FIELDS = ("id", "name", "key")
_PLACE = "place"
_NESTS = ("data", "attributes", "metadata")  # of rustworkx, graphology and JGF


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """Links give nodes by a field of theirs, or by their place in the list."""
    found = False
    for document in _documents(source):
        try:
            graphs = list(graphs_in(document))
        except WLError as error:
            raise source.error(str(error)) from None
        for graph in graphs:
            found = True
            yield _draft(source, graph, options)
    if not found:
        raise source.error(NO_GRAPH)


def _documents(source: Source) -> Iterator[Any]:
    text, depth = source.whole(GROWTH).decode(), 0
    for token in _BRACKETS.finditer(text):
        depth += bool(token[1]) - bool(token[2])
        if depth > DEEPEST_NESTING:
            raise too_deep(source, "values", text.count("\n", 0, token.start()) + 1)
    # Python refuses very long integers, and they must not stop a read.
    decoder = json.JSONDecoder(strict=False, parse_int=lambda w: int(w) if len(w) < 999 else w)
    position = 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            document, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
            raise source.error(f"not valid JSON: {cause}", error.lineno) from None
        yield document


def _draft(source: Source, graph: NodeLink, options: ReadOptions) -> Draft:
    ends = [link.pop(key) for link in graph.links for key in ("source", "target")]
    field, places = _resolve(source, graph, ends)
    names = _names([node[field] for node in graph.nodes] if field else range(len(graph.nodes)))
    elements = Elements(source, bool(graph.directed))
    if field == "id" and graph.by_networkx and ends != places and _may_be_places(graph, ends):
        elements.notes.append(
            "the links give nodes by id, unless networkx 1.x wrote them: then they give places, "
            "so take the nodes' ids out"
        )
    if field == "id" or (field == "key" and graph.named_by):
        for node in graph.nodes:
            del node[field]
    for name, node in zip(names, _flattened(graph.nodes), strict=True):
        elements.add_node(name, node, None)
    own = graph.own_directions or itertools.repeat(None)
    for link, tail, head, directed in zip(
        _flattened(graph.links), places[::2], places[1::2], own, strict=False
    ):
        elements.add_edge(names[tail], names[head], link, None, directed)
    draft = elements.draft(options)
    draft.oriented |= graph.directed is None  # as in an edge list
    return draft


def _flattened(items: list[Attributes]) -> list[Attributes]:
    """The items' fields, with those that a library keeps in an object of their own.

    Where the user has an `id` or a `key` in that object, the library's own does not count.
    """
    for nest in _NESTS:
        inner = [
            (item.pop(nest) or {}) if isinstance(item.get(nest, ""), dict | None) else {}
            for item in items
        ]
        for field in {"id", "key"}.intersection(itertools.chain(*inner)):
            for item in items:
                item.pop(field, None)
        items = [own | item if own else item for own, item in zip(inner, items, strict=True)]
    return items


def _may_be_places(graph: NodeLink, ends: list[Any]) -> bool:
    """Whether the ends, taken as places, follow the nodes' order, as networkx writes them."""
    if not all(type(end) is int and 0 <= end < len(graph.nodes) for end in ends):
        return False
    tails, heads = ends[::2], ends[1::2]
    return tails == sorted(tails) and (graph.directed or all(map(operator.le, tails, heads)))


def _resolve(source: Source, graph: NodeLink, ends: list[Any]) -> tuple[str | None, list[int]]:
    """The field that names the nodes, if one does, and the place of each end's node."""
    readings: dict[str, list[int | None]] = {}
    for field in [graph.named_by] if graph.named_by else _NAMING_FIELDS:
        if all(field in node for node in graph.nodes):
            given = list(map(_identity, (node[field] for node in graph.nodes)))
            place_of = {identity: place for place, identity in enumerate(given)}
            is_id = field in ("id", graph.named_by)
            exact = [place_of.get(identity) for identity in map(_identity, ends)]
            if is_id and None not in exact:
                return field, cast(list[int], exact)
            if is_id or len(place_of) == len(given):
                readings[field] = [
                    place_of.get((name, own), place_of.get((name, not own)))
                    for name, own in map(_identity, ends)
                ]
    if graph.named_by and not readings:
        raise source.error(f"each node needs its {graph.named_by!r}")
    naming = next(iter(readings), None)
    if not graph.named_by and _may_count(graph.nodes, ends, readings):
        place_of_number = {str(place): place for place in range(len(graph.nodes))}
        readings[_PLACE] = [place_of_number.get(_name(end)) for end in ends]
    field, places = _only_reading(source, readings, ends)
    return naming if field == _PLACE else field, places


def _may_count(
    nodes: list[Attributes], ends: list[Any], readings: dict[str, list[int | None]]
) -> bool:
    """Whether links may give nodes by place. A number that is no id may also be a lost node's."""
    if "id" in readings:
        ids, missing = [node["id"] for node in nodes], readings["id"].count(None)
        if not all(isinstance(each, str) for each in ids):
            return False
        if 0 < missing < len(ends) and all(map(str.isdigit, ids)):
            return False
    return not readings or all(type(end) is int for end in ends)


def _only_reading(
    source: Source, readings: dict[str, list[int | None]], ends: list[Any]
) -> tuple[str, list[int]]:
    whole = [
        (way, cast(list[int], places)) for way, places in readings.items() if None not in places
    ]
    if not whole:
        way = min(readings, key=lambda way: readings[way].count(None))
        end = excerpt(_name(ends[readings[way].index(None)]))
        raise source.error(f"an edge ends at {end}, which is no declared node's {way}")
    for way, places in whole[1:]:
        if places != whole[0][1]:
            raise source.error(
                f"links may give nodes by {whole[0][0]} or by {way}, and the two differ: "
                "give each node an 'id' that is written as the links write it"
            )
    return whole[0]


def _names(values: Iterable[Any]) -> list[str]:
    """`1` and `"1"` are two nodes, and then the second is shown with its quotation marks."""
    identities = list(map(_identity, values))
    others = {name for name, is_string in identities if not is_string}
    return [f'"{name}"' if is_string and name in others else name for name, is_string in identities]


def _identity(value: Any) -> tuple[str, bool]:
    return _name(value), isinstance(value, str)


def _name(value: Any) -> str:
    text = str(tuple(value) if isinstance(value, list) else value)
    return text.encode(errors="backslashreplace").decode()  # JSON allows lone surrogates
