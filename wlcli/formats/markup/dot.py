"""Graphviz's DOT language, as its library cgraph reads it. Subgraphs only group."""

import itertools
import re
from collections.abc import Collection, Iterator

from wlcli.errors import ReadError
from wlcli.formats.attributes import Unread
from wlcli.formats.claims import SIGNATURE, Claim
from wlcli.formats.markup.dot_escapes import resolve_escapes
from wlcli.formats.markup.dot_tokens import BLANK, ID, tokens
from wlcli.formats.markup.elements import DEEPEST_NESTING, GROWTH, Attributes, Elements, too_deep
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import NO_GRAPH, Sample
from wlcli.formats.text.source import Source, normal_form
from wlcli.graph.assembly import Draft, check_size
from wlcli.support.wording import excerpt

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TITLE = rf'{_STRING}(?:{BLANK}\+{BLANK}{_STRING})*+|<[^{{]*+|[^\s{{"/#]++'
_KIND = rf"{BLANK}(?:strict\b{BLANK})?(?:di)?graph\b"
# networkx writes an edge from a vertex named graph as `graph x {}`, but no DOT goes on as it does.
_EDGE_LIST = rf"""'|(?:"\w+":[^\n{{}}]*+)?\}}(?!{_KIND}|{BLANK}(?:;|\Z))"""
_OPENING = rf"(?is){_KIND}{BLANK}(?:(?:{_TITLE}){BLANK}\{{(?!{_EDGE_LIST})|\{{)"
_PORTS = ("tailport", "headport")
_BYTES_AN_EDGE = 256
_FREE_PRODUCTS = 1 << 20  # edges that {a b} -- {c d} may make beyond one a byte

_End = tuple[str, Unread | None]  # a node, and perhaps a port


def claim(sample: Sample, options: ReadOptions) -> Claim | None:
    """`graph {` or `digraph {`, perhaps with a name."""
    return Claim(SIGNATURE) if re.match(_OPENING, sample.head.decode()) else None


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """A file may hold several graphs."""
    parser = _Parser(source, source.as_written(GROWTH), options)
    if parser.is_at(""):
        raise source.error(NO_GRAPH)
    while not parser.is_at(""):
        yield parser.graph().draft(options)
        parser.takes(";")


class _Scope:
    """A graph or subgraph. One that is opened again keeps its nodes and its own defaults."""

    def __init__(self) -> None:
        self.children: dict[str, _Scope] = {}  # a name means a subgraph only within its parent
        self.own_defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.defaults = self.own_defaults  # while it is open: with those that it inherits
        # Where its bodies lie among all mentions of nodes. Few subgraphs are ever an edge's end,
        # and only those need to know their nodes.
        self.bodies: list[slice] = []
        self._nodes: dict[_End, None] = {}

    def __bool__(self) -> bool:
        return bool(self.bodies or self._nodes)

    def ends(self, mentions: list[str]) -> Collection[_End]:
        for body in self.bodies:
            self._nodes |= dict.fromkeys(zip(mentions[body], itertools.repeat(None)))
        self.bodies.clear()
        return self._nodes


class _Edges:
    """A graph's edges. A statement may mean one that is there already, and then adds to it."""

    def __init__(self, elements: Elements, strict: bool) -> None:
        self._elements, self._strict = elements, strict
        # An edge's tail, key and attributes, by what identifies it.
        self._known: dict[tuple[str | None, ...], tuple[str, str | None, Attributes]] = {}

    def add(
        self,
        tail: _End,
        head: _End,
        key: str | None,
        given: Attributes,
        defaults: Attributes,
        line: int,
    ) -> None:
        ends = tail[0], head[0]
        values = dict(defaults)
        is_new = True
        if self._strict or key is not None:
            pair = ends if self._elements.directed else sorted(ends)
            first = self._known.setdefault(
                (*pair, None if self._strict else key), (ends[0], key, values)
            )
            is_new, values = first[2] is values, first[2]
            if key not in (None, first[1]):
                return  # a second edge, which a strict graph cannot have
            if first[0] != tail[0]:
                tail, head = head, tail
        if tail[1] or head[1]:
            ports = {name: end[1] for name, end in zip(_PORTS, (tail, head), strict=True) if end[1]}
            values |= ports
            self._elements.mentioned["edge"].update(ports)
        values |= given
        if is_new:
            self._elements.add_edge(*ends, values, line)


class _Parser:
    def __init__(self, source: Source, text: str, options: ReadOptions) -> None:
        self._source = source
        self._tokens = tokens(source, text)
        self._next = next(self._tokens)
        # Keeping no other values makes a default cost the same, however many there are.
        self._chosen = {k: {*map(normal_form, options.attributes(k))} for k in ("node", "edge")}
        self._kept = {
            kind: {*names, "label", "key", *_PORTS} for kind, names in self._chosen.items()
        }
        self._edge_count, self._most_edges = 0, len(text) + _FREE_PRODUCTS
        self._begin(directed=False, strict=False)

    def is_at(self, *kinds: str) -> bool:
        return self._next.kind in kinds

    def takes(self, *kinds: str) -> bool:
        if found := self._next.kind in kinds:
            self._next = next(self._tokens)
        return found

    def graph(self) -> Elements:
        strict = self.takes("strict")
        self._begin(self._take("graph", "digraph").lower() == "digraph", strict)
        title = self._id() if self.is_at(ID) else ""
        self._body(_Scope(), _Scope(), 0)
        resolve_escapes(self._elements, title, self._chosen)
        if not self._elements.mentioned["edge"].isdisjoint(_PORTS):
            self._elements.add_ports(*_PORTS)
        return self._elements

    def _begin(self, directed: bool, strict: bool) -> None:
        self._elements = Elements(self._source, directed)
        self._edges = _Edges(self._elements, strict)
        self._mentions: list[str] = []

    def _error(self, cause: str) -> ReadError:
        return self._source.error(cause, self._next.line)

    def _take(self, *kinds: str) -> str:
        text = self._next.text
        if not self.takes(*kinds):
            wanted = " or ".join("a name" if kind == ID else f"'{kind}'" for kind in kinds)
            found = excerpt(text) if self._next.kind else "the end"
            raise self._error(f"not valid DOT: expected {wanted}, not {found}")
        return text

    def _id(self) -> str:
        parts = [self._take(ID)]
        while self.takes("+"):
            parts.append(self._take(ID))
        return "".join(parts)

    def _body(self, scope: _Scope, parent: _Scope, depth: int) -> None:
        if depth > DEEPEST_NESTING:
            raise too_deep(self._source, "subgraphs", self._next.line)
        scope.defaults = {k: parent.defaults[k] | own for k, own in scope.own_defaults.items()}
        start = len(self._mentions)
        self._take("{")
        while not self.takes("}"):
            kind = self._next.kind
            if self.takes("graph", "node", "edge"):
                self._set_defaults(scope, kind)
            elif not self.takes(";"):
                self._statement(scope, depth)
        if start < len(self._mentions):
            scope.bodies.append(slice(start, len(self._mentions)))

    def _set_defaults(self, scope: _Scope, kind: str) -> None:
        if self.is_at(ID):  # the name of a macro, which Graphviz passes over
            self._id()
            self._take("=")
        given = self._attributes(kind)
        if kind == "edge":
            given.pop("key", None)  # it names one edge
        if kind != "graph":
            scope.own_defaults[kind] |= given
            scope.defaults[kind] |= given

    def _statement(self, scope: _Scope, depth: int) -> None:
        line, first = self._next.line, self._id() if self.is_at(ID) else None
        if first is not None and self.takes("="):  # an attribute of the graph
            self._id()
            return
        groups = [self._group(first, scope, depth)]
        while self.is_at("--", "->"):
            self._take("->" if self._elements.directed else "--")
            groups.append(self._group(None, scope, depth))
        if len(groups) > 1:
            self._join(groups, self._attributes("edge"), scope, line)
        elif isinstance(groups[0], _Scope):
            self._attributes("graph")  # they reach none of its nodes
        else:
            given = self._attributes("node")
            for name, _ in groups[0]:
                self._elements.nodes[name] |= given

    def _group(self, first: str | None, scope: _Scope, depth: int) -> _Scope | list[_End]:
        """A subgraph, or nodes with commas between them."""
        if first is None and self.is_at("subgraph", "{"):
            child = _Scope()
            if self.takes("subgraph") and self.is_at(ID):
                child = scope.children.setdefault(self._id(), child)
            if self.is_at("{"):  # Graphviz used to allow a name alone
                self._body(child, scope, depth + 1)
            return child
        ends = [self._end(self._id() if first is None else first, scope)]
        while self.takes(","):
            ends.append(self._end(self._id(), scope))
        return ends

    def _end(self, name: str, scope: _Scope) -> _End:
        if name not in self._elements.nodes:
            self._elements.nodes[name] = dict(scope.defaults["node"])
        self._mentions.append(name)
        port = []
        while self.takes(":"):
            port.append(self._id())
        return name, Unread(":".join(port)) if port else None

    def _attributes(self, kind: str) -> Attributes:
        found: Attributes = {}
        while self.takes("["):
            while not self.takes("]"):
                name, value = self._id(), self._id() if self.takes("=") else "true"
                self.takes(",", ";")
                if kind != "graph":
                    self._elements.mentioned[kind].add(name)
                    if name in self._kept[kind]:
                        found[name] = Unread(value)
        return found

    def _join(
        self, groups: list[_Scope | list[_End]], given: Attributes, scope: _Scope, line: int
    ) -> None:
        key = given["key"].text if "key" in given else None
        for pair in filter(all, itertools.pairwise(groups)):
            tails, heads = (g.ends(self._mentions) if isinstance(g, _Scope) else g for g in pair)
            self._count_edges(len(tails) * len(heads))
            for tail, head in itertools.product(tails, heads):
                self._edges.add(tail, head, key, given, scope.defaults["edge"], line)

    def _count_edges(self, more: int) -> None:
        """Subgraphs multiply, and reading must stay linear."""
        before, self._edge_count = self._edge_count, self._edge_count + more
        if self._edge_count > self._most_edges:
            raise self._error(
                f"edges between subgraphs expand past the limit of {_FREE_PRODUCTS:,} "
                "beyond one for each byte of the file"
            )
        if before.bit_length() < self._edge_count.bit_length():
            place = self._source.name, self._next.line
            check_size(*place, None, self._edge_count, edge_bytes=_BYTES_AN_EDGE, what="listing")
