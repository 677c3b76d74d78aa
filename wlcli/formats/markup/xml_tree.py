"""What GraphML and GEXF share: XML within our limits, and its typed values."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from wlcli.errors import WLError
from wlcli.formats.attributes import Unread
from wlcli.formats.markup.elements import DEEPEST_NESTING, GROWTH, too_deep
from wlcli.formats.text.label_words import TRUTH_VALUES
from wlcli.formats.text.source import Source
from wlcli.graph.labels import tuple_label, value_label
from wlcli.support.wording import excerpt

_INTEGERS = ("int", "integer", "long", "short", "byte", "biginteger")
_REALS = ("float", "double", "bigdecimal")


@dataclass(eq=False, repr=False, slots=True)
class Element:
    tag: str  # with its namespace only if that is not the root's
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.texts)

    def all(self, tag: str) -> list["Element"]:
        """The children with this tag."""
        return [child for child in self.children if child.tag == tag]

    def below(self, but_not_in: str = "") -> Iterator["Element"]:
        """All descendants."""
        for child in self.children:
            yield child
            if child.children and child.tag != but_not_in:
                yield from child.below(but_not_in)

    def needed(self, source: Source, name: str) -> str:
        """An attribute that must be there."""
        if name not in self.attributes:
            raise source.error(f"this {self.tag} has no {name}", self.line)
        return self.attributes[name]


def parse_xml(source: Source, root_tag: str, title: str) -> Element:
    """The document. Entities are refused, since they can grow without bound."""
    text = source.whole(GROWTH)
    blank_lines = text.count(b"\n", 0, len(text) - len(text.lstrip()))
    parser = expat.ParserCreate("utf-8", namespace_separator="}")
    path = [Element("", {}, 0)]
    own_spaces = {""}

    def refuse(cause: str) -> None:
        raise source.error(cause, parser.CurrentLineNumber + blank_lines)

    def start(name: str, attributes: dict[str, str]) -> None:
        space, _, tag = name.rpartition("}")
        line = parser.CurrentLineNumber + blank_lines
        if len(path) == 1:
            own_spaces.add(space)
            if tag != root_tag:
                refuse(f"the document is {excerpt(tag)}, not {title}")
        if len(path) > DEEPEST_NESTING:
            raise too_deep(source, "elements", line)
        own = space in own_spaces or space.startswith("http://graphml.graphdrawing.org/")
        path.append(Element(tag if own else name, attributes, line))
        path[-2].children.append(path[-1])

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: path.pop()
    parser.CharacterDataHandler = lambda data: path[-1].texts.append(data)
    parser.EntityDeclHandler = lambda *_: refuse("XML entity declarations are not allowed")
    parser.SkippedEntityHandler = lambda name, _: refuse(f"the entity {excerpt(name)} is unknown")
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise source.error(cause, error.lineno + blank_lines) from None
    return path[0].children[0]


class Declared(NamedTuple):
    """An attribute, which values give by an id."""

    name: str
    type: str = "string"


def typed(text: str, kind: str) -> Unread:
    """A value of a declared type. One that is empty is the empty string, whatever its type."""
    return Unread(text, _reader(kind.lower()))


@functools.lru_cache(64)
def _reader(kind: str) -> "functools.partial[str]":
    return functools.partial(_label, kind)


def _label(kind: str, text: str) -> str:
    if text and (item := kind.removeprefix("vector_")) != kind and item in (*_INTEGERS, *_REALS):
        return tuple_label(_label(item, word) for word in text.split(","))  # graph-tool's
    try:
        if text and kind in _INTEGERS:
            return value_label(int(text))
        if text and kind in _REALS:
            return value_label(float.fromhex(text) if "0x" in text else float(text))
        if text and kind == "boolean":
            return (TRUTH_VALUES | {"0": "0", "1": "1"})[text.strip().lower()]
    except (ValueError, KeyError, OverflowError):
        raise WLError(f"{excerpt(text)} is not of its declared type, {kind}") from None
    return value_label(text)
