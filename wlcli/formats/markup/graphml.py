"""GraphML. Each graph element at the top is a graph."""

from collections.abc import Iterator

from wlcli.formats.attributes import Unread
from wlcli.formats.markup.elements import Attributes, Elements
from wlcli.formats.markup.xml_tree import Declared, Element, parse_xml, typed
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.source import Source
from wlcli.graph.assembly import Draft
from wlcli.support.wording import excerpt

_DIRECTIONS = {None: None, "true": True, "1": True, "false": False, "0": False}
_PORTS = ("sourceport", "targetport")


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """An edge's own `directed` counts before its graph's default."""
    root = parse_xml(source, "graphml", "GraphML")
    _refuse_what_is_no_plain_graph(source, root)
    node_keys, node_defaults = _keys(root, "node")
    edge_keys, edge_defaults = _keys(root, "edge")
    if not root.all("graph"):
        raise source.error("the GraphML holds no graph element")

    for graph in root.all("graph"):
        elements = Elements(source, graph.attributes.get("edgedefault") == "directed")
        elements.defaults = {"node": node_defaults, "edge": edge_defaults}
        for node in graph.all("node"):
            elements.add_node(node.needed(source, "id"), _data(node, node_keys), node.line)
        _add_edges(elements, graph.all("edge"), edge_keys, options)
        yield elements.draft(options)


def _keys(root: Element, kind: str) -> tuple[dict[str, Declared], Attributes]:
    """The keys of a "node" or an "edge", and its defaults.

    Some writers give one id to a key of each kind, so a key for another kind counts last.
    """
    keys, defaults = {}, {}
    for element in sorted(root.all("key"), key=lambda each: _fit(each, kind)):
        given = element.attributes
        name = given.get("yfiles.type") or given.get("attr.name", given.get("id", ""))
        key = keys[given.get("id", "")] = Declared(name, given.get("attr.type", "string"))
        for default in element.all("default")[:1] if _fit(element, kind) else ():
            defaults[name] = typed(default.text, key.type)
    return keys, defaults


def _fit(key: Element, kind: str) -> int:
    return {kind: 2, "all": 1}.get(key.attributes.get("for", "all"), 0)


def _add_edges(
    elements: Elements, edges: list[Element], keys: dict[str, Declared], options: ReadOptions
) -> None:
    source = elements.source
    # networkx writes a multigraph's keys as ids, and then edges with different ends may share one.
    data = [_data(edge, keys) for edge in edges]
    has_keys = all("key" not in values for values in (elements.defaults["edge"], *data)) and (
        "key" in options.edge_attrs or _ids_are_shared(edges)
    )
    if has_keys:
        elements.shaping["edge"]["key"] = "the keys that edges have as ids"
    for edge, values in zip(edges, data, strict=True):
        given = edge.attributes
        tail, head = edge.needed(source, "source"), edge.needed(source, "target")
        if (word := given.get("directed")) and word.lower() not in _DIRECTIONS:
            raise source.error(f"directed is true or false, not {excerpt(word)}", edge.line)
        if ports := {port: given[port] for port in _PORTS if port in given}:
            values = ports | values
            elements.add_ports(*_PORTS)
        if has_keys and "id" in given:
            values["key"] = Unread(given["id"])
        elements.add_edge(
            tail, head, values, edge.line, _DIRECTIONS[word.lower() if word else None]
        )


def _ids_are_shared(edges: list[Element]) -> bool:
    named = [edge.attributes for edge in edges if "id" in edge.attributes]
    ids = {given["id"] for given in named}
    return len(ids) < len(named) and len(ids) < len(
        {(e["id"], e.get("source"), e.get("target")) for e in named}
    )


def _refuse_what_is_no_plain_graph(source: Source, root: Element) -> None:
    nested = "hyperedges and nested graphs cannot be read: flatten the graph first"
    for parent in (root, *root.below(but_not_in="data")):
        for child in parent.children if parent.tag != "data" else ():
            if child.tag == "hyperedge" or (child.tag == "graph" and parent is not root):
                raise source.error(nested, child.line)
            if child.tag in ("node", "edge") and parent.tag != "graph":
                raise source.error(f"this {child.tag} is not directly inside a graph", child.line)
            if child.tag == "locator":
                raise source.error("a locator points to another file: give that one", child.line)


def _data(element: Element, keys: dict[str, Declared]) -> Attributes:
    """A key that was never declared is a string's, under its id."""
    found: Attributes = {}
    for data in element.all("data"):
        if data.children:
            found |= _drawing(data)
        else:
            key_id = data.attributes.get("key", "")
            name, kind = keys.get(key_id) or Declared(key_id)
            found[name] = typed(data.text, kind)
    return found


def _drawing(data: Element) -> Attributes:
    """What yEd keeps in its own elements, under the names that networkx gives it."""
    found: Attributes = {}
    for element in data.below():
        tag, given = element.tag.rpartition("}")[2], element.attributes
        if tag in ("NodeLabel", "EdgeLabel"):
            text = "".join(element.texts[:1]) if element.children else element.text
            found.setdefault("label", text or None)
        elif tag == "Geometry":
            found |= {"x": given.get("x"), "y": given.get("y")}
        elif tag in ("Shape", "GenericNode"):
            found["shape_type"] = given.get("type", given.get("configuration"))
    return found
