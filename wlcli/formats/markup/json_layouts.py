"""Where graph libraries put nodes, links and direction in JSON, brought into one form."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from wlcli.errors import WLError
from wlcli.formats.markup.elements import Attributes
from wlcli.support.wording import excerpt

_NO_GRAPH = (
    "this is JSON, but not a node-link graph, which has a list 'nodes' and a list 'links' or "
    "'edges', nor one in the forms of Cytoscape, JGF or networkx's adjacency data"
)
_GRAPHOLOGY_TYPES = ("directed", "undirected", "mixed")


class NodeLink(NamedTuple):
    """Each link has a `source` and a `target`."""

    nodes: list[Attributes]
    links: list[Attributes]
    directed: bool | None  # None if the file does not say
    named_by: str | None = None  # the field of a node that links give, where the layout fixes it
    own_directions: list[bool | None] | None = None  # beside the links
    by_networkx: bool = False


def graphs_in(document: Any) -> Iterator[NodeLink]:
    """The graphs of one JSON value. Raises WLError with a cause alone."""
    if isinstance(document, list) and document and _are_elements(document):
        yield _cytoscape({}, document)
        return
    for fields in document if isinstance(document, list) and document else [document]:
        if not isinstance(fields, dict):
            raise WLError(_NO_GRAPH)
        if "nodes" in fields:
            yield _with_nodes(fields)
        elif fields.get("edges") or fields.get("links"):  # far from their nodes
            raise WLError(_NO_GRAPH)
        elif "elements" in fields:
            yield _cytoscape(fields, fields["elements"])
        else:
            outer = {"directed": fields["directed"]} if "directed" in fields else {}
            for graph in _objects(fields.get("graphs") or [fields.get("graph")]):
                yield _jgf(outer | graph)


def _with_nodes(fields: Attributes) -> NodeLink:
    if not isinstance(fields["nodes"], list):
        return _jgf(fields)
    if "adjacency" in fields and fields.keys().isdisjoint(("links", "edges")):
        return _adjacency(fields)
    nodes = [node if isinstance(node, dict) else {"id": node} for node in fields["nodes"]]
    if nodes and _are_elements(nodes) and all("id" not in n and "id" in n["data"] for n in nodes):
        return _cytoscape(fields, fields)
    options = fields.get("options")
    kind = str((options if isinstance(options, dict) else fields).get("type"))
    is_typed = kind in _GRAPHOLOGY_TYPES
    keyed = all("key" in node and node.keys() <= {"key", "attributes"} for node in nodes)
    if "directed" not in fields and (is_typed or (nodes and keyed and _joins_keys(fields))):
        return _graphology(fields, nodes, kind != "undirected", keyed)
    by_networkx = fields.keys() >= {"graph", "multigraph", "links"}
    return NodeLink(nodes, _links(fields), _direction(fields), by_networkx=by_networkx)


def _joins_keys(fields: Attributes) -> bool:
    """graphology's keys are strings, so other ends may be places."""
    links = _links(_with_edges(fields))
    return "links" not in fields and all(isinstance(link["source"], str) for link in links)


def _graphology(fields: Attributes, nodes: list[Attributes], arcs: bool, keyed: bool) -> NodeLink:
    """A graph is mixed unless it says otherwise, and there an edge is an arc unless it does."""
    links = _links(_with_edges(fields))
    own: list[bool | None] = [False if link.pop("undirected", None) else None for link in links]
    return NodeLink(nodes, links, arcs, "key" if keyed else None, own)


def _jgf(fields: Attributes) -> NodeLink:
    """The JSON Graph Format, in either version. A graph is directed unless it says otherwise."""
    if fields.get("hyperedges"):
        raise WLError("hyperedges cannot be read")
    nodes = fields.get("nodes")
    if isinstance(nodes, dict):
        nodes = [
            n | {"id": name} for name, n in zip(nodes, _objects([*nodes.values()]), strict=True)
        ]
    elif isinstance(nodes, list) and "links" in fields:  # node-link, only wrapped as JGF is
        return _with_nodes(fields)
    nodes, links = _objects(nodes), _links(_with_edges(fields))
    own = [_direction(link) for link in links]
    for link in links:
        link.pop("directed", None)
    return NodeLink(nodes, links, _direction(fields) is not False, "id", own)


def _cytoscape(fields: Attributes, elements: Any) -> NodeLink:
    """Elements in two lists, or in one where those with a source and a target are edges."""
    if isinstance(elements, dict):
        nodes, edges = _objects(elements.get("nodes")), _objects(_listed(_with_edges(elements)))
    else:
        nodes = [element for element in _objects(elements) if not _is_edge(element)]
        edges = list(filter(_is_edge, elements))
    if not _are_elements(nodes + edges):
        raise WLError("each element of Cytoscape's JSON needs its 'data'")
    nodes, links = [node["data"] for node in nodes], _links({"edges": [e["data"] for e in edges]})
    # networkx alone writes `multigraph`, and its links give `value`, which may differ from `id`.
    by_value = "multigraph" in fields and all("value" in node for node in nodes)
    return NodeLink(nodes, links, _direction(fields), "value" if by_value else "id")


def _is_edge(element: Attributes) -> bool:
    data = element.get("data")
    has_ends = isinstance(data, dict) and data.keys() >= {"source", "target"}
    return bool(element.get("group", "edges" if has_ends else "nodes") == "edges")


def _are_elements(items: list[Any]) -> bool:
    return all(
        isinstance(item, dict)
        and isinstance(item.get("data"), dict)
        and item.keys().isdisjoint(("nodes", "elements"))
        for item in items
    )


def _adjacency(fields: Attributes) -> NodeLink:
    """networkx's lists of neighbours, in which an undirected edge stands at both its ends."""
    nodes, lists, directed = _objects(fields["nodes"]), fields["adjacency"], _direction(fields)
    if not isinstance(lists, list) or len(lists) != len(nodes):
        raise WLError("'adjacency' needs a list for each node")
    links = []
    met: dict[str, Attributes] = {}
    for node, neighbours in zip(nodes, lists, strict=True):
        for values in _objects(neighbours):
            if "id" not in node or "id" not in values:
                raise WLError("each node and neighbour of adjacency data needs an 'id'")
            tail, head, key = node["id"], values.pop("id"), values.get("key")
            if directed or met.pop(repr((head, tail, key)), None) != values:
                met[repr((tail, head, key))] = values
                links.append({"source": tail, "target": head, "data": values})
    return NodeLink(nodes, links, bool(directed), "id")


def _with_edges(fields: Attributes) -> Attributes:
    """A graph may leave out its edges, unless another of its lists may hold them."""
    if any(isinstance(fields.get(key), list) for key in ("links", "edges")):
        return fields
    for key, value in fields.items():
        holds_items = isinstance(value, list) and any(isinstance(v, dict | list) for v in value)
        if key != "nodes" and (holds_items or (key in ("links", "edges") and value)):
            raise WLError(f"there is no list 'edges' or 'links', and {excerpt(key)} may hold them")
    return fields | {"edges": []}


def _listed(fields: Attributes) -> list[Any]:
    lists = [fields[key] for key in ("links", "edges") if isinstance(fields.get(key), list)]
    if not lists or sum(map(bool, lists)) > 1:
        raise WLError(_NO_GRAPH)
    longest: list[Any] = max(lists, key=len)
    return longest


def _links(fields: Attributes) -> list[Attributes]:
    links = _listed(fields)
    if not all(isinstance(link, dict) and link.keys() >= {"source", "target"} for link in links):
        raise WLError("each link of node-link JSON needs a 'source' and a 'target'")
    return links


def _direction(fields: Attributes) -> bool | None:
    if (directed := fields.get("directed")) not in (None, True, False):
        raise WLError("in node-link JSON, 'directed' is true or false")
    return None if directed is None else bool(directed)


def _objects(items: Any) -> list[Attributes]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise WLError(_NO_GRAPH)
    return items
