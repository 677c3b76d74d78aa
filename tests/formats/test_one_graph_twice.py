"""One graph is the same however it is written, and whichever program wrote it."""

import json
import unicodedata

import networkx as nx
import pytest

import wlcli
from tests.formats.cases import described, edge_labels, labels


def graphml(keys, items, direction="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{direction}">{items}</graph></graphml>'.encode()


def as_entities(text):
    return text.encode("ascii", "xmlcharrefreplace").decode()


def as_json(text):
    return json.dumps(text)[1:-1]


# A vertex and its edge, whose name and labels are all TEXT, and how the notation escapes it.
WITH_TEXT = {
    "graphml": (
        '<graphml><key id="label"/><graph><node id="TEXT"><data key="label">TEXT</data></node>'
        '<edge source="TEXT" target="TEXT"><data key="label">TEXT</data></edge></graph></graphml>',
        as_entities,
    ),
    "gexf": (
        '<gexf><graph><nodes><node id="TEXT" label="TEXT"/></nodes>'
        '<edges><edge source="TEXT" target="TEXT" label="TEXT"/></edges></graph></gexf>',
        as_entities,
    ),
    "gml": (
        'graph [ node [ id 0 label "TEXT" ] edge [ source 0 target 0 label "TEXT" ] ]',
        as_entities,
    ),
    "pajek": ('*Vertices 1\n1 "TEXT"\n*Edges\n1 1 1 label "TEXT"\n', as_entities),
    "dot": ('graph { a [label="TEXT"]; a -- a [label="TEXT"] }', as_entities),
    "json": (
        '{"nodes": [{"id": "TEXT", "label": "TEXT"}], '
        '"links": [{"source": "TEXT", "target": "TEXT", "label": "TEXT"}]}',
        as_json,
    ),
}


@pytest.mark.parametrize("notation", WITH_TEXT)
@pytest.mark.parametrize("text", ["caf\xe9 noir", "cafe\u0301\xa0noir", "caf\xe9\u202fnoir"])
@pytest.mark.parametrize("is_escaped", [False, True])
def test_text_is_normalised_with_or_without_escapes(write, notation, text, is_escaped):
    template, escaped = WITH_TEXT[notation]
    path = write(template.replace("TEXT", escaped(text) if is_escaped else text).encode())
    graph = wlcli.read(path, node_attr="label", edge_attr="label")
    assert list(graph.names) == ["a" if notation == "dot" else "caf\xe9 noir"]
    assert [*labels(graph).values(), *edge_labels(graph).values()] == ['"caf\\u00e9 noir"'] * 2
    assert any("NFC" in note for note in graph.notes) != unicodedata.is_normalized("NFC", text)


def test_so_is_text_in_the_dictionaries_of_an_edge_list(write):
    graph = wlcli.read(write("a b {'l': 'x\\xa0y'}/b c {'l': 'x y'}"), edge_attr="l")
    assert set(edge_labels(graph).values()) == {'"x y"'}


def test_an_escaped_name_meets_its_plain_spelling(write):
    items = '<node id="a&#160;b"><data key="e&#769;">1</data></node><node id="c"/>'
    path = write(graphml("", items + '<edge source="a b" target="c"/>'))
    graph = wlcli.read(path, node_attr="\xe9")
    assert described(graph) == "a b-c" and labels(graph) == {"a b": '"1"', "c": ""}


@pytest.mark.parametrize(
    "content",
    ["graph { New\xa0York -- Rome }", "*Vertices 2/1 New\xa0York 0 0/2 Rome 0 0/*Edges/1 2"],
)
def test_a_no_break_space_stays_inside_a_bare_name(write, content):
    assert described(wlcli.read(write(content))) == "New York-Rome"


@pytest.mark.parametrize("order", [1, -1])
def test_graphml_keys_of_one_id_serve_the_kind_that_they_are_for(write, order):
    keys = [
        '<key id="k" for="node" attr.name="size" attr.type="string"><default>s</default></key>',
        '<key id="k" for="edge" attr.name="cost" attr.type="int"/>',
        '<key id="k" for="graph" attr.name="title"/>',
    ]
    items = '<node id="a"><data key="k">1</data></node><node id="b"/>'
    items += '<edge source="a" target="b"><data key="k">1</data></edge>'
    path = write(graphml("".join(keys[::order]), items))
    graph = wlcli.read(path, node_attr="size", edge_attr="cost")
    assert (labels(graph), edge_labels(graph)) == ({"a": '"1"', "b": '"s"'}, {"a b": "1"})


def test_a_graphml_key_for_nodes_leaves_the_edges_their_own(write):
    items = '<node id="a"/><edge id="7" source="a" target="a"/>'
    path = write(graphml('<key id="d" for="node" attr.name="key"/>', items))
    assert edge_labels(wlcli.read(path, edge_attr="key")) == {"a a": "7"}


@pytest.mark.parametrize(("field", "nest"), [("id", "data"), ("key", "attributes")])
def test_a_users_attribute_counts_before_the_librarys(write, field, nest):
    nodes = [{field: n, nest: {field: "mine"} if n else {}} for n in range(3)]
    links = [
        {"source": 0, "target": n, field: n, nest: {field: "mine"} if n else {}} for n in (0, 1)
    ]
    path = write(json.dumps({"directed": False, "nodes": nodes, "links": links}))
    graph = wlcli.read(path, node_attr=field, edge_attr=field)
    assert list(labels(graph).values()) == ["", '"mine"', '"mine"']
    assert edge_labels(graph) == {"0 0": "", "0 1": '"mine"'}


def test_a_bonds_type_is_no_direction_in_the_gexf_of_networkx(write):
    nx.write_gexf(nx.DiGraph([("c", "o", {"type": "double"})]), path := write(""))
    graph = wlcli.read(path, edge_attr="type")
    assert edge_labels(graph) == {"c o": '"double"'}


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        (r'node [label="\N"]; a [label=x]; b', {"a": '"x"', "b": ""}),
        (r'node [label="\G:\N"]; a; b', {"a": '"G:a"', "b": '"G:b"'}),
        (r'a [label="\\N"]; b [label="x\ny"]', {"a": r'"\\\\N"', "b": r'"x\\ny"'}),
    ],
)
def test_escapes_in_the_labels_of_dots_nodes(write, statements, expected):
    assert labels(wlcli.read(write(f"graph G {{ {statements} }}"), node_attr="label")) == expected


@pytest.mark.parametrize(
    ("statements", "chosen", "texts"),
    [
        (r'a -> {b c} [label="\T to \H"]', "label", ["a to b", "a to c"]),
        (r'edge [label="\E"]; a -> b; a -> c', "label", ["a->b", "a->c"]),
        (r'edge [tooltip="\L!"]; a -> b [label=x]; a -> c [label="\H"]', "tooltip", ["x!", "c!"]),
        (r'a -> {b c} [note="\H"]', "note", [r"\H", r"\H"]),
    ],
)
def test_escapes_in_the_labels_of_dots_edges(write, statements, chosen, texts):
    graph = wlcli.read(write(f"digraph {{ {statements} }}"), edge_attr=chosen)
    assert list(edge_labels(graph).values()) == list(map(json.dumps, texts))


def node_link(ids, links, **more):
    nodes = [{"id": each} for each in ids]
    links = [{"source": tail, "target": head} for tail, head in links]
    return json.dumps({"directed": False, **more, "nodes": nodes, "links": links})


@pytest.mark.parametrize(
    ("ids", "links", "expected", "is_noted"),
    [
        ("xyz", [(0, 1), (0, 2)], "x-y x-z", False),
        ([0, 1, 2], [(0, 1), (0, 2)], "0-1 0-2", False),
        ([2, 0, 1], [(2, 0), (2, 1)], "0-2 1-2", False),
        ([2, 0, 1], [(0, 1), (0, 2)], "0-1 0-2", True),
    ],
)
def test_links_that_networkx_1_may_have_given_by_place(write, ids, links, expected, is_noted):
    graph = wlcli.read(write(node_link(ids, links, multigraph=False, graph={})))
    assert described(graph) == expected
    assert any("networkx 1.x" in note for note in graph.notes) == is_noted
