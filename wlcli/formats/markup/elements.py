"""Nodes and edges with attributes, as a markup file declares them, and the graph they make."""

import re
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

import numpy as np

from wlcli.formats.attributes import label_items, note_ignored
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.source import Source, normal_form
from wlcli.graph.assembly import Draft
from wlcli.support.wording import excerpt

DEEPEST_NESTING = 100
GROWTH = 60  # of a file, into Python objects
Attributes = dict[str, Any]
_Value = TypeVar("_Value")


class Elements:
    """Edges may come before their nodes."""

    def __init__(self, source: Source, directed: bool) -> None:
        self.source = source
        self.directed = directed  # where an edge does not say
        self.nodes: dict[str, Attributes] = {}
        self.defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        # Defaults that the notation itself gives. The file does not speak of them, nor do notes.
        self.implied: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.mentioned: dict[str, set[str]] = {"node": set(), "edge": set()}  # perhaps not kept
        # What some attributes stand for. They shape the graph, and so get a note of their own.
        self.shaping: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.notes: list[str] = []
        self._ports: dict[str, str] = {}  # each end's attribute, and the other end's
        self.edges: list[tuple[str, str, Attributes, bool, int | None]] = []

    def add_node(self, name: str, attributes: Attributes, line: int | None) -> None:
        """Declare a node, once."""
        if name in self.nodes:
            raise self.source.error(f"two nodes have the id {excerpt(name)}", line)
        self.nodes[name] = attributes

    def add_edge(
        self,
        tail: str,
        head: str,
        attributes: Attributes,
        line: int | None,
        directed: bool | None = None,
    ) -> None:
        """Declare an edge, perhaps with a direction of its own."""
        own = self.directed if directed is None else directed
        self.edges.append((tail, head, attributes, own, line))

    def add_ports(self, at_tail: str, at_head: str) -> None:
        """Say that some edge has one of these attributes, which belong to its two ends."""
        self._ports = {at_tail: at_head, at_head: at_tail}
        self.implied["edge"] |= dict.fromkeys(self._ports)
        self.shaping["edge"] |= dict.fromkeys(self._ports, "the ports at which edges meet nodes")

    def draft(self, options: ReadOptions, names: Mapping[str, str] | None = None) -> Draft:
        """The graph, with the chosen attributes as labels.

        `names` are the nodes' labels, which name the vertices if they tell them all apart.
        """
        directed = self._settle_directions(options)
        index = _with_normal_forms({name: v for v, name in enumerate(self.nodes)})
        ends = []
        for *pair, _, _, line in self.edges:
            for end in pair:
                if (vertex := index.get(end if end in index else normal_form(end))) is None:
                    cause = f"an edge ends at {excerpt(end)}, which is no declared node"
                    raise self.source.error(cause, line)
                ends.append(vertex)
        tails, heads = (np.array(ends[side::2], np.int32) for side in (0, 1))
        named = names is not None and len(set(names.values())) == len(self.nodes)
        shown = _normal_if_distinct(
            [names[n] for n in self.nodes] if names and named else self.nodes
        )
        draft = Draft(self.source.name, shown, tails, heads, directed, directed, notes=self.notes)

        self._label(draft, "node", [*self.nodes.values()], options.attributes("node"), named)
        self._label(draft, "edge", [edge[2] for edge in self.edges], options.edge_attrs, False)
        return draft

    def _settle_directions(self, options: ReadOptions) -> bool:
        """Whether the edges are arcs. One without direction becomes two, where arcs are needed."""
        kinds = {edge[3] for edge in self.edges} or {self.directed}
        if len(kinds) > 1 and options.directed is None:
            line = next(edge[4] for edge in self.edges if edge[3] != self.edges[0][3])
            cause = "some edges are directed and some are not: pass --directed or --undirected"
            raise self.source.error(cause, line)
        # A label could not say which end of an undirected edge has which port.
        by_ports = False in kinds and not self._ports.keys().isdisjoint(options.edge_attrs)
        if by_ports:
            self.notes.append("took each edge as an arc each way, to keep its ports at their ends")
        if by_ports or (len(kinds) > 1 and options.directed):
            for tail, head, values, directed, line in self.edges.copy():
                turned = (
                    {self._ports.get(k, k): v for k, v in values.items()} if by_ports else values
                )
                if not directed and (tail != head or turned != values):
                    self.edges.append((head, tail, turned, False, line))
        return by_ports or True in kinds

    def _label(
        self, draft: Draft, kind: str, items: list[Attributes], chosen: tuple[str, ...], named: bool
    ) -> None:
        present = self.mentioned[kind].union(self.defaults[kind], *items)
        spelt, shaping = _with_normal_forms({name: name for name in present}), self.shaping[kind]
        chosen = tuple(spelt.get(n, spelt.get(normal_form(n), n)) for n in chosen)
        ignored = present - {*chosen, *["label"] * named}
        for what in dict.fromkeys(shaping[name] for name in shaping if name in ignored):
            flags = " ".join(f"--{kind}-attr {name}" for name in shaping if shaping[name] == what)
            self.notes.append(f"ignored {what} ({flags} counts them)")
        note_ignored(draft, kind, ignored.difference(shaping))
        defaults = dict.fromkeys(present) | self.implied[kind] | self.defaults[kind]
        label_items(draft, kind, chosen, items, defaults)


def _with_normal_forms(table: dict[str, _Value]) -> dict[str, _Value]:
    """Escapes keep a name from being normalised. A name's exact spelling counts first."""
    return {normal_form(name): table[name] for name in sorted(table) if not name.isascii()} | table


def _normal_if_distinct(names: Collection[str]) -> list[str]:
    normal = list(map(normal_form, names))
    return normal if len(set(normal)) == len(names) else list(names)


def without_entities(text: str) -> str:
    """The text with the characters for which `&#233;`, `&#xe9;` and `&eacute;` stand."""
    if "&" not in text:
        return text
    from html.entities import name2codepoint

    def character(entity: re.Match[str]) -> str:
        hexadecimal, decimal, name = entity.groups()
        number = int(decimal) if decimal else int(hexadecimal or "-1", 16)
        code = name2codepoint.get(name, number)
        return chr(code) if 0 <= code < 0x110000 else entity[0]

    return re.sub(r"&(?:#x([0-9A-Fa-f]{1,9})|#([0-9]{1,9})|(\w+));", character, text)


def too_deep(source: Source, what: str, line: int | None) -> Exception:
    """The error for nesting past the limit."""
    return source.error(f"{what} nest deeper than the limit of {DEEPEST_NESTING}", line)
