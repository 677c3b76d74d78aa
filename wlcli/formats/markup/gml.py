"""GML: keys and values, where a value is a number, a string or a list of more in brackets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wlcli.errors import WLError
from wlcli.formats.attributes import Unread
from wlcli.formats.markup.elements import (
    DEEPEST_NESTING,
    GROWTH,
    Attributes,
    Elements,
    too_deep,
    without_entities,
)
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.source import Source
from wlcli.graph.assembly import Draft
from wlcli.graph.labels import number_text, tuple_label, value_label, word_label
from wlcli.support.wording import excerpt

_TOKEN = re.compile(r'"[^"]*+"?|#.*+|[\[\]\n]|[^\s"#\[\]]++')
_LIST_MARK = '"_networkx_list_start"'  # how networkx writes a list of one


class _Pair(NamedTuple):
    key: str
    value: "str | list[_Pair]"  # a string keeps its quotation marks
    line: int


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """Vertices are named by their labels if those tell them apart, and otherwise by id."""
    graphs = [pair for pair in _parse(source) if pair.key == "graph"]
    if not graphs:
        raise source.error("not valid GML: it has no graph")
    for graph in graphs:
        pairs = _contents(source, graph)
        elements = Elements(source, any(_is_directed(source, p) for p in pairs))
        names = {}
        for item in (pair for pair in pairs if pair.key in ("node", "edge")):
            values: dict[str, list[_Pair]] = {}
            for pair in _contents(source, item):
                values.setdefault(pair.key, []).append(pair)
            if item.key == "edge":
                tail, head = (_identifier(source, item, values, k) for k in ("source", "target"))
                elements.add_edge(tail, head, _attributes(values), item.line)
                continue
            name = _identifier(source, item, values, "id")
            elements.add_node(name, _attributes(values), item.line)
            if "label" in values and isinstance(label := values["label"][0].value, str):
                names[name] = _text(label)
        yield elements.draft(options, names)


def _parse(source: Source) -> list[_Pair]:
    path: list[list[_Pair]] = [[]]
    key, line = None, 1
    for match in _TOKEN.finditer(source.whole(GROWTH).decode()):
        token = match[0]
        if token == "\n" or token[0] == "#":
            pass
        elif token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            raise source.error("not valid GML: a quotation mark is not closed", line)
        elif key is None and token == "]" and len(path) > 1:
            path.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            wanted = "a key" if key is None else f"a value for {excerpt(key)}"
            raise source.error(f"not valid GML: expected {wanted}, not {excerpt(token)}", line)
        else:
            inner: list[_Pair] = []
            path[-1].append(_Pair(key, inner if token == "[" else token, line))
            key = None
            if token == "[":
                path.append(inner)
                if len(path) > DEEPEST_NESTING + 1:
                    raise too_deep(source, "lists", line)
        line += token.count("\n")
    if key is not None or len(path) > 1:
        raise source.error("not valid GML: it ends inside a list or after a key", line - 1)
    return path[0]


def _contents(source: Source, pair: _Pair) -> list[_Pair]:
    if isinstance(pair.value, str):
        raise source.error(f"not valid GML: a {pair.key} is a list in brackets", pair.line)
    return pair.value


def _is_directed(source: Source, pair: _Pair) -> bool:
    if pair.key != "directed":
        return False
    word = _text(pair.value).lower() if isinstance(pair.value, str) else ""
    if not number_text(word) and word not in ("true", "false"):
        raise source.error("not valid GML: directed is 0 or 1", pair.line)
    return word != "false" and number_text(word) != "0"


def _identifier(source: Source, item: _Pair, values: dict[str, list[_Pair]], key: str) -> str:
    given = values.pop(key, [])
    if len(given) != 1 or not isinstance(word := given[0].value, str):
        raise source.error(f"not valid GML: this {item.key} needs exactly one {key}", item.line)
    return number_text(word) or _text(word)


def _attributes(values: dict[str, list[_Pair]]) -> Attributes:
    """A key that is repeated gives a tuple."""
    found = {}
    for key, pairs in values.items():
        words = [pair.value for pair in pairs if isinstance(pair.value, str)]
        if len(words) < len(pairs):
            found[key] = Unread(key, _no_label)
        else:
            found[key] = Unread("\0".join(words), _label if len(words) == 1 else _tuple_label)
    return found


def _text(word: str) -> str:
    """A string's content, with its entities resolved and its lines joined by spaces."""
    if word[0] != '"':
        return word
    first, *rest = word.split("\n")
    return without_entities(" ".join([first.rstrip(), *map(str.strip, rest)])[1:-1])


def _label(word: str) -> str:
    if word[0] == '"':
        return "()" if word in ('"()"', '"[]"') else value_label(_text(word))
    is_real = number_text(word) is not None and not word.lstrip("+-").isdigit()
    return value_label(float(word)) if is_real else word_label(word)


def _tuple_label(words: str) -> str:
    return tuple_label(map(_label, words.removeprefix(_LIST_MARK + "\0").split("\0")))


def _no_label(key: str) -> str:
    raise WLError("a list of keys and values cannot be a label")
