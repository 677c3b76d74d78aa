"""GEXF, in any of its versions. Vertices are named by id."""

from collections.abc import Iterator

from wlcli.errors import WLError
from wlcli.formats.attributes import Unread
from wlcli.formats.markup.elements import Attributes, Elements
from wlcli.formats.markup.xml_tree import Declared, Element, parse_xml, typed
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.source import Source
from wlcli.graph.assembly import Draft
from wlcli.support.wording import excerpt

_EDGE_TYPES = {word: word for word in ("directed", "undirected", "mutual")}
_OF_VERSION_1_0 = {"dir": "directed", "sim": "undirected", "dou": "mutual"}
_ALL_EDGE_TYPES = _EDGE_TYPES | _OF_VERSION_1_0 | {"simple": "undirected", "double": "mutual"}
_OWN_TYPE = "own type"  # no name that XML allows
_ById = dict[str, Declared]


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """A mutual edge is an arc each way in a directed graph, and otherwise one edge."""
    root = parse_xml(source, "gexf", "GEXF")
    if not (graphs := root.all("graph")):
        raise source.error("the GEXF holds no graph element")
    creators = [creator.text for meta in root.all("meta") for creator in meta.all("creator")]
    for graph in graphs:
        if any(creator.startswith("NetworkX") for creator in creators):
            _set_own_types_apart(graph)
        yield _elements(source, graph, options).draft(options)


def _set_own_types_apart(graph: Element) -> None:
    """networkx writes an attribute named `type`, such as a bond's, as the edge's direction."""
    for element in graph.below():
        given = element.attributes
        if element.tag == "edge" and given.get("type", "mutual").lower() not in _EDGE_TYPES:
            given[_OWN_TYPE] = given.pop("type")


def _elements(source: Source, graph: Element, options: ReadOptions) -> Elements:
    default = _default_type(source, graph, options)
    elements = Elements(source, default == "directed")
    elements.implied["edge"]["weight"] = 1
    declared = _declare(elements, graph)
    nodes, edges = (_items(source, graph, kind) for kind in ("node", "edge"))
    for node in nodes:
        elements.add_node(node.needed(source, "id"), _values(node, declared["node"]), node.line)
    kinds = [_edge_type(source, edge, "type", default) for edge in edges]
    has_arcs = "directed" in kinds or (default == "directed" and "undirected" not in kinds)
    for edge, kind in zip(edges, kinds, strict=True):
        tail, head = edge.needed(source, "source"), edge.needed(source, "target")
        values, two_arcs = _values(edge, declared["edge"]), kind == "mutual" and has_arcs
        elements.add_edge(tail, head, values, edge.line, kind == "directed" or two_arcs)
        if two_arcs and tail != head:
            elements.add_edge(head, tail, values, edge.line, True)
    if graph.attributes.get("mode") == "dynamic":
        elements.notes.append("ignored time: took every node and edge that ever exists")
    if any("pid" in node.attributes or node.all("parents") for node in nodes):
        elements.notes.append("ignored the nodes' parents")
    return elements


def _default_type(source: Source, graph: Element, options: ReadOptions) -> str | None:
    """Gephi writes `mixed`, which the schema lacks. Then each edge must say, or an option."""
    if graph.attributes.get("defaultedgetype", "").lower() != "mixed":
        return _edge_type(source, graph, "defaultedgetype", "undirected")
    return {None: None, True: "directed", False: "undirected"}[options.directed]


def _declare(elements: Elements, graph: Element) -> dict[str, _ById]:
    declared: dict[str, _ById] = {"node": {}, "edge": {}}
    for group in graph.all("attributes"):
        kind = group.attributes.get("class", "")
        for attribute in group.all("attribute") if kind in declared else ():
            given = attribute.attributes
            title, own = given.get("title", given.get("id", "")), given.get("type", "string")
            declared[kind][given.get("id", "")] = Declared(title, own)
            for value in attribute.all("default"):
                elements.defaults[kind][title] = typed(value.text, own)
    return declared


def _items(source: Source, graph: Element, kind: str) -> list[Element]:
    items = [item for group in graph.all(f"{kind}s") for item in group.all(kind)]
    if stray := {each for each in graph.below() if each.tag == kind}.difference(items):
        cause = f"this {kind} is nested, or outside the graph's {kind}s: flatten the graph first"
        raise source.error(cause, min(each.line for each in stray))
    return items


def _edge_type(source: Source, element: Element, name: str, default: str | None) -> str:
    word = element.attributes.get(name) or default
    if word is None:
        cause = "this edge of a mixed graph has no type: pass --directed or --undirected"
        raise source.error(cause, element.line)
    if word.lower() not in _ALL_EDGE_TYPES:
        cause = f"{name} is directed, undirected or mutual, not {excerpt(word)}"
        raise source.error(cause, element.line)
    return _ALL_EDGE_TYPES[word.lower()]


def _values(item: Element, declared: _ById) -> Attributes:
    found: Attributes = {}
    for value in (each for group in item.all("attvalues") for each in group.all("attvalue")):
        key = value.attributes.get("for", value.attributes.get("id", ""))
        title, kind = declared.get(key) or Declared(key)
        text = value.attributes.get("value", "")
        found[title] = Unread(text, _changing) if title in found else typed(text, kind)
    for name, kind in (("label", "string"), ("weight", "double"), ("kind", "string")):
        if name in item.attributes:
            found.setdefault(name, typed(item.attributes[name], kind))
    if _OWN_TYPE in item.attributes:
        found["type"] = item.attributes[_OWN_TYPE]
    if "weight" in declared and (title := declared["weight"].name) in found:
        found.setdefault("weight", found[title])  # Gephi's dynamic weights, titled Weight
    return found


def _changing(text: str) -> str:
    raise WLError(f"it changes over time, to {excerpt(text)}, and so cannot be a label")
