"""Files that must be read one way, and files that must be refused. "/" ends a line."""

import re

import networkx as nx
import pytest

import wlcli
from tests.graphs import edge_set

MM = "%%MatrixMarket matrix "
TRIANGLE = "a-b a-c b-c"


def described(graph):
    """Such as "a-b b>c d": the edges, and then the isolated vertices."""
    edges = sorted(edge_set(graph))
    alone = sorted(set(graph.names).difference(*edges))
    return " ".join([*(("-", ">")[graph.directed].join(edge) for edge in edges), *alone])


def graphml(body, direction="undirected", keys=""):
    return f'<graphml>{keys}<graph edgedefault="{direction}">{body}</graph></graphml>'.encode()


# Content, the graph, and words of the only note if there is one.
READINGS = [
    ("0 1/2", "0-1 2", None),
    ("x#1 y", "x#1-y", None),
    ("0,1/1,2", "0-1 1-2", None),
    ("a;b/b;c/c;a", TRIANGLE, None),
    ("a, b/ b , c /c,a,", TRIANGLE, None),
    ("a\tb/b c/c \t a", TRIANGLE, None),
    ("a\t\tb/b\tc/c\t\t\ta", TRIANGLE, None),
    (",a,b/,b,c/,,/,c,a", TRIANGLE, None),
    ("/# one/% two/a b # three//b c/c a/", TRIANGLE, None),
    ("a,b # one/b,c/c,a", TRIANGLE, None),
    ("sep=;/a;b/b;c/c;a", TRIANGLE, None),
    ("1 1/2 2", "1-1 2-2", None),
    ("0 0/1 1", "0-0 1-1", None),
    ("3 1/1 2/2 3", "1-2 1-3 2-3", None),
    ("u v/v w", "u-v v-w", None),
    ("v1 v2/v3 v4", "v1-v2 v3-v4", None),
    ("node1 node2/node2 node3", "node1-node2 node2-node3", None),
    ("source a/a target/source target", "a-source a-target source-target", None),
    ("c d/e c/p e", "c-d c-e e-p", None),
    ("a b/b a/a b", "a-b", "collapsed 2 repeated edges"),
    ("1 01/2 1", "01-1 1-2", "'01' and '1' are different"),
    ("1,2.0/2,3.0", "1-2.0 2-3.0", "'2.0' and '2' are different"),
    (
        "123456789012345678901 123456789012345678902",
        "123456789012345678901-123456789012345678902",
        None,
    ),
    ("1,2/2.00E+00,3", "1-2 2.00E+00-3", "'2.00E+00' and '2' are different"),
    ("1 2/３ 3", "1-2 3-３", "these are vertices too: '３'"),
    ("Zoe\u0308 a/Zo\xeb b", "Zo\xeb-a Zo\xeb-b", "Unicode NFC"),
    ("1/2/3", "1 2 3", "3 isolated vertices"),
    ("alice/bob", "alice bob", "2 isolated vertices"),
    # Names
    ('"a b" "c ""d"""', 'a b-c "d"', None),
    ("'a b' 'c'/it's 'c'", "a b-c c-it's", None),
    ('"a,b",c/c,"#d"', "#d-c a,b-c", None),
    (
        "New York,Boston/Boston,Salt Lake City/Los Angeles",
        "Boston-New York Boston-Salt Lake City Los Angeles",
        None,
    ),
    ("New York\tBoston", "Boston-New York", None),
    ("Doe, J;Roe, K/Roe, K;Poe, E", "Doe, J-Roe, K Poe, E-Roe, K", None),
    ("Room #5,Hall/Hall,#6", "#6-Hall Hall-Room #5", None),
    ("(0, 0) (0, 1) {}/(0, 1) (1, 1) {}", "(0, 0)-(0, 1) (0, 1)-(1, 1)", None),
    ("(0, 0) (0, 1)/(0, 1) (1, 1)", "(0, 0)-(0, 1) (0, 1)-(1, 1)", None),
    ("1,2 3,4/3,4 5,6", "1,2-3,4 3,4-5,6", None),
    ("[bold]é x", "[bold]é-x", None),
    # Further columns
    ("a b 0.5/b c 2/c a", TRIANGLE, "ignored column 3"),
    ("a b 0,5/b c 1,5/c a 2,5", TRIANGLE, "ignored column 3"),
    ("a b\t3/b c\t4/c a\t5", TRIANGLE, "ignored column 3"),
    ("a;b;0,5/b;c;1/c;a;2", TRIANGLE, "ignored column 3"),
    ("a,b,x;y/b,c,x;z/c,a,y;z", TRIANGLE, "ignored column 3"),
    ("a b {'w': 1, 'x': [2, 3]}/b c {}/c a {}", TRIANGLE, "ignored column 3"),
    ("1 2 5/2 3 6/3 1 7", "1-2 1-3 2-3", "ignored column 3"),
    # Headers and titles
    ("Source,Target/a,b/b,c/c,a", TRIANGLE, "skipped the header"),
    ("SOURCE TARGET/a b/b c/c a", TRIANGLE, "skipped the header"),
    ("My graph, 2024/from;to/a;b/b;c/c;a", TRIANGLE, "and the title above it"),
    ("Edges from A to B/src dst/a b/b c/c a", TRIANGLE, "and the title above it"),
    ("Title,/,/Source,Target/a,b/b,c/c,a", TRIANGLE, "and the title above it"),
    ("Source Node\tTarget Node/a\tb/b\tc/c\ta", TRIANGLE, "skipped the header"),
    ("protein1 protein2/a b/b c/c a", TRIANGLE, "skipped the header"),
    ("u v/1 2", "1-2", "skipped the header"),
    ("person,friend/1,2/2,3", "1-2 2-3", "--no-header keeps it"),
    ("Zachary's karate club/1 2/2 3", "1-2 2-3", "--no-header keeps it"),
    ("0,1/a,b/b,c/c,a", TRIANGLE, "skipped the header"),
    ("person,friend/a,b/b,c/c,a", TRIANGLE + " friend-person", "--header skips it"),
    # Size lines
    ("4 5/0 1/1 2/2 3/3 0/0 2", "0-1 0-2 0-3 1-2 2-3", "size line, 4 vertices and 5 edges"),
    ("5/6/1 2/1 3/1 4/2 3/2 4/3 4", "1-2 1-3 1-4 2-3 2-4 3-4 5", "size line"),
    ("4 5/a b/b c/c a/a a/b b", "a-a a-b a-c b-b b-c (unnamed 1)", "size line"),
    ("4 4 2/2 1/3 1", "1-2 1-3 4", "size line"),
    ("4 6/0 1/1 2/2 3/3 0/0 2", "0-1 0-2 0-3 1-2 2-3 4-6", "--header makes it a size line"),
    # DIMACS
    ("p edge 3 1/e 1 2", "1-2 3", None),
    ("c hello/c/p col 2 1//e 1 2/c bye", "1-2", None),
    ("p edge 0 0", "", None),
    ("p tw 3 2/1 2/2 3", "1-2 2-3", None),
    ("p sp 2 1/a 2 1 7", "2>1", "ignored the edges' values"),
    ("p edge 3 4/e 1 2/e 2 3", "1-2 2-3", "counts 4 edges, and 2 are listed"),
    (b"11\np edge 3 2\n\x00\x80\x40", "1-2 2-3", None),
    # graph6
    (b"A_\r\n", "0-1", None),
    (":An", "0-1", None),
    (">>graph6<<Bw", "0-1 0-2 1-2", None),
    (":Fa@x^", "0-1 0-2 1-2 5-6 3 4", None),
    (":Fa@x^~~~", "0-1 0-2 1-2 5-6 3 4", None),
    ("&DI?AO?", "0>2 0>4 3>1 3>4", None),
    ("?", "", None),
    # Matrices
    ("0 1 1/1 0 0/1 0 0", "0-1 0-2", None),
    ("0,1,0/0,0,1/0,0,1", "0>1 1>2 2>2", None),
    ("011/100/100", "0-1 0-2", None),
    ("0.0e+00 1.0 0.0/1.0 0.0 0.0/0.0 0.0 0.0", "0-1 2", None),
    (",a,b,c/a,0,1,1/b,1,0,1/c,1,1,0", TRIANGLE, "the vertices' names"),
    ("sep=,/0,1,1/1,0,0/1,0,0/,,/,,", "0-1 0-2", None),
    ("My report,,/,,/0,1,1/1,0,0/1,0,0", "0-1 0-2", "skipped the title"),
    ("Adjacency matrix/0 1 1/1 0 0/1 0 0", "0-1 0-2", "skipped the title"),
    ("3/0 1 1/1 0 0/1 0 0", "0-1 0-2", "the number of vertices"),
    ('"","V1","V2","V3"/"1",0,1,1/"2",1,0,0/"3",1,0,0', "1-2 1-3", "the vertices' names"),
    ('"V1" "V2" "V3"/"a" 0 1 1/"b" 1 0 1/"c" 1 1 0', TRIANGLE, "the vertices' names"),
    ("0,1,2/0,1,0/1,0,1/0,1,0", "0-1 1-2", "the vertices' names"),
    ("7,0,4/0,1,0/1,0,1/0,1,0", "0-4 0-7", "the vertices' names"),
    ("a,0,1,1/b,1,0,1/c,1,1,0", TRIANGLE, "the vertices' names"),
    ('"a,b",c,d/0,1,0/1,0,0/0,0,0', "a,b-c d", "the vertices' names"),
    ("False,True,True/True,False,False/True,False,False", "0-1 0-2", None),
    (MM + "coordinate pattern symmetric/% hi/3 3 1/2 1", "1-2 3", None),
    (MM + "coordinate pattern general/3 3 2/2 1/1 2", "1-2 3", None),
    (MM + "coordinate pattern general/2 2 1/2 1", "2>1", None),
    (MM + "array integer general/2 2/0/1/0/0", "2>1", None),
    (MM + "array integer symmetric/3 3/0/0/1/1/0/0", "1-3 2-2", None),
    # GraphML and GML
    (graphml('<node id="a"/><node id="z"/><edge source="a" target="b"/>'), "a-b z", None),
    (graphml('<edge source="b" target="a"/>', "directed"), "b>a", None),
    (graphml('<edge id="e" source="a" target="b"/>' * 2), "a-b", "collapsed 1 repeated edge"),
    (
        'graph [ directed 1 node [ id 0 label "é" ] node [ id 1 label "b" ]'
        " edge [ source 0 target 1 ] ]",
        "é>b",
        None,
    ),
    (
        "graph [ node [ id 0 ] node [ id 1 ]" + " edge [ source 0 target 1 ]" * 2 + " ]",
        "0-1",
        "collapsed",
    ),
]


@pytest.mark.parametrize(("content", "expected", "note"), READINGS)
def test_reading(write, content, expected, note):
    graph = wlcli.read(write(content))
    assert described(graph) == expected
    assert graph.edges == len(edge_set(graph))
    assert len(graph.notes) == bool(note) and all(note in each for each in graph.notes)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("id,Target,SOURCE/1,a,b/2,b,c", {"directed": True}, "b>a c>b"),
        (",from,to/0,a,b/1,b,c", {}, "a-b b-c"),
        ('"from" "to"/"1" "a" "b"/"2" "b" "c"', {}, "a-b b-c"),
        (" source target/0 0 1/1 1 2", {}, "0-1 1-2"),
        (",0,1/0,0,1/1,1,2", {}, "0-1 1-2"),
        (" 0 1/0 a b/1 b c", {}, "a-b b-c"),
        (",person,friend/0,a,b/1,b,c", {}, "a-b b-c"),
        ('"","V1","V2"/"1","a","b"/"2","b","c"', {}, "a-b b-c"),
        ("0,1/2,3", {"header": True}, "2-3"),
        ("source relation target/a pp b/b pp c", {}, "a-b b-c"),
        (",a,b,c/a,0,2,0/b,2,0,5/c,0,5,0", {}, "a-b b-c"),
        ("0 1 2/1 2 3/2 3 1/3 0 1", {}, "0-1 0-3 1-2 2-3"),
        ("1 2 1 1/2 3 1 2/3 1 1 3", {}, "1-2 1-3 2-3"),
        ("a b x/a b y/c d x/c d y", {"edge_attr": 3}, "a-b c-d"),
        ("# triangle/a b/b c/# closed by/c a", {}, TRIANGLE),
        ("#id,source,target/1,a,b/2,b,c", {}, "a-b b-c"),
        ("who,whom,weight/a,b,1/b,c,2", {}, "a-b b-c"),
        ("3 2/1 2/1 3", {"header": True}, "1-2 1-3"),
        ("3 2/1 2/1 3", {"header": False}, "1-2 1-3 2-3"),
        ("4/0 1", {"header": True}, "0-1 2 3"),
        ("3 0", {"header": True}, "1 2 3"),
        ("x y/a b", {"header": True}, "a-b"),
        ("source target", {"header": False}, "source-target"),
        ("a|b c", {"delimiter": "|"}, "a-b c"),
        ("A_", {"format": "edgelist"}, "A_"),
        ("0 1 1/1 0 1/1 1 0", {"format": "edgelist", "header": False}, "0-1 1-1"),
        ("0 2/0 0", {"format": "matrix"}, "0>1"),
        ("A_", {"directed": True}, "0>1 1>0"),
        ("&AO", {"directed": False}, "0-1"),
        ("p edge 2 1/e 2 1", {"directed": True}, "2>1"),
        (MM + "coordinate pattern symmetric/2 2 1/2 1", {"directed": True}, "1>2 2>1"),
        ("p edge 2 1/e 1 2/e 2 1", {}, "1-2"),
    ],
)
def test_reading_with_options(write, content, options, expected):
    assert described(wlcli.read(write(content), **options)) == expected


# Content, and the message after the file's name.
REFUSALS = [
    ("", ": the file holds no graph"),
    ("# nothing/ /", ": the file holds no graph"),
    (">>graph6<<", ": the file holds no graph"),
    ("A!", ":1: 'A!' is not valid graph6: '!' is not one of its characters"),
    ("~", ":1: '~' is not valid graph6: it ends inside"),
    ("Dh", ":1: .* need exactly 2 characters"),
    ("A`", ":1: .* not zero"),
    (":~~~~~~~~", ":1: .* more than the limit"),
    (":B~??", ":1: .* name more than its 3 vertices"),
    (";Cb", ":1: incremental sparse6 needs"),
    ("A_/A_", ": holds more than 1 graph: file0:N picks"),
    ("3 2/1 2/1 3", ":1: .*--header .*--no-header"),
    ("5/2/0 1/1 2", ":1: .*--header .*--no-header"),
    ("a b/1 2/2 3", ":1: .*--header or --no-header"),
    ("source target/source a/a target", ":1: .*--header or --no-header"),
    ("Source,Target/a,b/Source,Target/b,c", ":1: .*--header or --no-header"),
    ("Source,Target", ":1: nothing follows the header"),
    ('a b/"c d', ":2: a quotation mark is not closed"),
    ('"a"b c', ":1: text follows a closing quotation mark"),
    ("a b/c #d", ":2: the second word may be a name or a comment"),
    ("a,b,1/,c,2", ":2: the edge's first vertex is missing"),
    ("a\tb\t1/c\t\t2", ":2: the edge's second vertex is missing"),
    ("0 1/1 2/2,3", ":3: '2,3' may be one name or an edge"),
    ("0,1/1,2/2 3", ":3: '2 3' may be one name or an edge"),
    ("1 2;/2 3;", ": the name '2;' ends in a separator"),
    ("1-2/2-3", ": '1-2' looks like an edge"),
    ("(1, 2)/(2, 3)", r": '\(1, 2\)' looks like an edge"),
    ("a -> b/b -> c", ":1: this file has '->' between"),
    ("0: 1 2/1: 2", ":1: this file looks like adjacency lists"),
    ("0 1 2 3/1 2/2 3/3", ":1: this file may be adjacency lists"),
    ("0 1 2/1 3 4/2 5 6/3/4/5/6", ":1: this file may be adjacency lists"),
    ("0 1 2/1 0 2/2 0 1", ":1: this file may be adjacency lists"),
    ("#-c/# GMT Mon Dec 21 08:00:00 2026/# /0 1/1 {}", ":4: this file holds networkx's adjacency"),
    ("0 1/1 {}/1 0", ":1: this file has attributes in place of a second vertex"),
    ("/Graph 1, order 4./4 3/0 3  1 3  2 3", ":.: this file is nauty's listing"),
    ("0 0 1 2 3/1 2 2 3 4", ":1: this file has more columns than rows"),
    ("New York Boston {}/New York Chicago {}", ":1: this file may have spaces inside its names"),
    ("Ann Lee x/Ann Lee y/Bo Wu x/Bo Wu z", ":1: this file may have spaces inside its names"),
    ("f({0, 1}) g({1, 2})/g({1, 2}) h", ":1: this file has a separator inside brackets"),
    ("# 0/1/2/# 1/2", ":2: this file looks like LGL"),
    ("1 a/2 b/#/1 2", ":1: this file looks like TGF"),
    ("LEDA.GRAPH/void/void/-2", ":1: this file is in LEDA's format"),
    ("a pp b/b pp c/c pp a", ":1: this file may hold triples"),
    ("0,a,b/1,b,c", ":1: this file may begin with row numbers"),
    ("from to/1 2 5/2 3 6", ":1: the first column may be row numbers or vertices"),
    ("See the/graphs in this/folder, and the paper for more", ":1: this file has lines of many"),
    (b"#!/bin/sh\nwl hash\n", ":2: this file is a script"),
    (",x,y,z/a,0,1,1/b,1,0,1/c,1,1,0", ":1: the rows must be named as the columns are"),
    (",0,1,2/1,0,1,1/0,1,0,1/2,1,1,0", ":1: the rows must be named as the columns are"),
    ("% bip unweighted/1 1/1 2", ":2: this file is bipartite"),
    ("digraph G {/a -> b/}", ": this is DOT"),
    ("*Vertices 2/*Edges/1 2", ": this is Pajek"),
    ('{"nodes": [], "links": []}', ": this is JSON"),
    ("[[0, 1], [1, 2]]", ": this is JSON"),
    (b"PK\x03\x04", ": this is a zip archive"),
    (b"a b\n\x00\x01\x02", ":2: a zero byte"),
    (b"a b\n" + b"\x00\n" * 12, ":2: a zero byte"),
    (b"9 1\xbb\xbf\n" + b"\x00\x01" * 12, ":2: a zero byte"),
    (b"\x1f\x8b\x08\x00\x00", ": the gzip data ends early"),
    (b"\xfd7zXZ\x00" + b"x" * 40, ": the xz data is damaged"),
    (b"\xff\xfea\x00 \x00b", ": the text is not valid UTF-16"),
    ("p edge 99999999999 1/e 1 2", ":1: 99,999,999,999 vertices are more than the limit"),
    ("p edge 3", ":1: expected 'p edge VERTICES EDGES'"),
    ("p edge 4 5/e 1 2/e 2 3", ":1: 5 edges are declared and only 2 follow"),
    ("p edge 4 3/e 1 2/e 2 1/e 1 3/e 3 1", ":1: 3 edges are declared and only 2 follow"),
    ("p edge 2 1/e 0 1", ":2: vertex '0' is outside the declared range, 1 to 2"),
    ("p edge 2 1/e 1 3", ":2: vertex '3' is outside"),
    ("p edge 2 1/e 1 2x", ":2: '2x' is not a vertex number"),
    ("p edge 2 1/e 1", ":2: the line 'e 1' is incomplete"),
    ("p edge 2 1/q 1 2", ":2: 'q 1 2' is not a DIMACS line"),
    ("p edge 2 0/n 1 5/n 1 6", ": vertex 1 is given two different colours"),
    ("p edge 2 2/e 1 2/a 1 2", ":1: both edge lines and arc lines"),
    ("p cnf 2 1/1 2 0", ":1: a 'p cnf' file is not a graph"),
    ("c hi/e 1 2/e 2 3", ":2: DIMACS needs a line 'p edge"),
    (b"11\np edge 3 2\n\x00\x80", ": 3 vertices take 3 bytes of edges, not 2"),
    (MM + "coordinate pattern general/2 3 0", ":2: a graph's matrix is square"),
    (MM + "coordinate pattern general/2 2 2/1 2", ":2: 2 entries are declared and 1 follow"),
    (MM + "array real general/2 2/1", ": the matrix needs 4 values and has 1"),
    ("0 1 1 0 1/1 0 0 0 1", ": a graph's matrix is square, and this is 2 by 5"),
    ("0 1 1/1 0/1 0 0", ":2: a row of 2 values in a matrix 3 wide"),
    ("?,1,1/1,0,0/1,0,0", r":1: '\?' is not a number"),
    ("0 1 1/1 NaN 0/1 0 0", ":2: 'NaN' is not a number"),
    ("```csv/a,b/```", ":1: this is a Markdown code fence"),
    ("0 2 3/2 0 4/3 4 0", ": .*--format matrix or --format edgelist"),
    (b"<graphml>\n<graph>", ":2: not valid XML|:3: not valid XML"),
    (b'<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', ":1: XML entity declarations are not allowed"),
    (graphml("<data>" * 200 + "</data>" * 200), ":1: elements nest deeper"),
    (graphml('<node id="a"><graph/></node>'), ":1: hyperedges and nested graphs"),
    (graphml('<node id="a"/>' * 2), ":1: two nodes have the id 'a'"),
    (graphml('<edge source="a"/>'), ":1: this edge has no target"),
    (graphml('<edge source="a" target="b" directed="1"/>'), ": not valid GraphML: directed=true"),
    ("graph [ " + "a [ " * 200, ":1: lists nest deeper"),
    (
        "graph [/node [ id 0 ]/edge [ source 0 target 1 ] ]",
        ": not valid GML: edge #0 has undefined",
    ),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS)
def test_refusal(write, content, message):
    with pytest.raises(wlcli.ReadError) as caught:
        wlcli.read(write(content))
    assert re.match(f"file0({message})", str(caught.value)), str(caught.value)


@pytest.mark.parametrize(
    ("g", "h", "flags", "distinguished"),
    [
        ("1 2/3 2/4", "1 2/3 4", "--directed", True),
        ("c a x/c b x", "a c x/b c x", "--directed --edge-attr 3", True),
        ("c a x/c b x", "a c x/b c x", "--edge-attr 3", False),
        ("p edge 2 1/e 1 2/n 1 1/n 2 111", "p edge 2 1/e 1 2/n 1 11/n 2 11", "", True),
        (
            "p edge 2 1/e 1 2/n 1 1/n 2 111",
            "p edge 2 1/e 1 2/n 1 11/n 2 11",
            "--ignore-labels",
            False,
        ),
        ("p edge 2 0/n 1 1/n 2 2", "p edge 2 0/n 1 2/n 2 1.0", "", False),
        ("p edge 2 0/n 1 1/n 2 2", "p edge 2 0/n 1 3/n 2 4", "", True),
        ("p edge 2 0/n 1 0/n 2 2", "p edge 2 0/n 2 2", "", False),
        ("a a/b b", "a b", "", True),
        ("a b 0.0/b c 1", "a b -0.0/b c 1.0", "--edge-attr 3", False),
        ("a b 9007199254740993", "a b 9007199254740992", "--edge-attr 3", True),
        ("a b 1e3", "p sp 2 1/a 1 2 1000", "--edge-attr weight --undirected", False),
        ("a b {'w': 2, 'c': 1}", "Source,Target,W/a,b,2.0", "--edge-attr w", False),
        ("a b {'w': np.float64(2.5)}", 'a b {"w": 2.5, "ok": true}', "--edge-attr w", False),
        ("a b {'w': 2}", "a b {'w': 3}", "--edge-attr w", True),
        ("a;b;0,5", "a b 0.50", "--edge-attr 3", False),
        (
            "graph [ node [ id 0 ] edge [ source 0 target 0 w 1e-05 ] ]",
            "a a {'w': 0.00001}",
            "--edge-attr w",
            False,
        ),
        ("a b/a b/b c", "a b/b c", "", False),
        ("a b/b a/b c", "a b/b c", "--multi", True),
        ("a b/b a/b c", "a b/b c/b c", "--multi", False),
        ("a b 1/a b 2", "a b 2/a b 1/a b 1", "--edge-attr 3", False),
        ("a b 1/a b 2", "a b 2/a b 1/a b 1", "--edge-attr 3 --multi", True),
        ("a b 1/a b 2", "a b 2", "--edge-attr 3", True),
        ("&AO", "A_", "--undirected", False),
        ("&AW", "A_", "--directed", False),
        ("&AW", "A_", "", None),
        ("a b", "a b 1", "--edge-attr 3", None),
        ("a b 1", "a b 1", "--edge-attr colour", None),
        ("a b", "a b", "--node-attr colour", None),
        ("a;b;1,000", "a b 1", "--edge-attr 3", None),
        ("a;b;1,200.5/b;c;1", "a b 1", "--edge-attr 3", None),
        ("a;b;1.200,5/b;c;1,5", "a b 1", "--edge-attr 3", None),
        ("a;b;1 200/b;c;1", "a b 1", "--edge-attr 3", None),
        ("a;b;1,200/b;c;1,5", "a b 1.2/b c 1.5", "--edge-attr 3", False),
        ("from,to,w/a,b,True/b,c,FALSE", "a b {'w': True}/b c {'w': 0}", "--edge-attr w", False),
        ("a b gru\u0308n", "a b gr\xfcn", "--edge-attr 3", False),
    ],
)
def test_what_counts_as_the_graph(wl, write, g, h, flags, distinguished):
    for k in (1, 2):
        result = wl("distinguish", write(g), write(h), "-k", k, *flags.split())
        assert result.status == {True: 1, False: 0, None: 2}[distinguished], result.err


def test_graphml_attributes_and_their_defaults(write):
    key = '<key id="d" for="all" attr.name="c" attr.type="double"><default>1</default></key>'
    path = write(graphml('<node id="a"><data key="d">2</data></node><node id="b"/>', keys=key))
    coloured = wlcli.read(write("p edge 2 0/n 1 1/n 2 2"))
    assert wlcli.distinguish(wlcli.read(path, node_attr="c"), coloured).isomorphic
    assert "ignored the node attributes 'c'" in wlcli.read(path).notes[0]
    with pytest.raises(wlcli.ReadError, match="no node has the attribute 'C': there are 'c'"):
        wlcli.read(path, node_attr="C")


def test_node_labels(wl, write):
    path = write("a b/b c")
    ends, middle = write("Id,Label/a,x/b,y/c,x"), write("c y/a y/b x")

    def run(*files):
        return wl("distinguish", path, path, *(f"--node-labels={name}" for name in files))

    assert run(ends, write("c x/b y/a x")).status == 0
    assert run(ends, middle).status == 1
    assert "once for each input" in run(ends).err
    assert ":2: 'a' is given two different labels" in run(ends, write("a 1/a 2")).err
    assert "none of these names" in run(ends, write("p 1")).err
    partial = wlcli.read(path, node_labels=write("a 1/z 2"))
    assert described(partial) == "a-b b-c z" and len(partial.notes) == 2


@pytest.mark.parametrize(
    "content",
    [
        "colour,id/0.5,a/2,b",
        "Report,/,/id,colour/a,0.5/b,2",
        "sep=;/id;colour/a;0,5/b;2",
    ],
)
def test_node_labels_as_spreadsheets_save_them(write, content):
    path = write("a b")
    saved, clean = (wlcli.read(path, node_labels=write(text)) for text in (content, "a .5/b 2"))
    assert saved.vertices == 2 and wlcli.digest(saved) == wlcli.digest(clean)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("a b 1/b c 2/c d 3/d e NA", "among numbers, these are labels too: 'NA'"),
        ("a b red/b c Red", "'red' and 'Red' are different labels"),
    ],
)
def test_labels_that_may_be_slips_get_a_note(write, content, note):
    assert wlcli.read(write(content), edge_attr=3).notes == (f"file0: {note}",)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Source,Target,Type/a,b,Directed", "the Type column says otherwise"),
        ("0,0,1/1,0,2/2,1,2", "though it counts the rows"),
    ],
)
def test_a_hint_in_the_columns_gets_a_note(write, content, note):
    assert any(note in each for each in wlcli.read(write(content)).notes)


@pytest.mark.parametrize(
    "graph",
    [nx.grid_2d_graph(3, 3), nx.line_graph(nx.star_graph(3)), nx.karate_club_graph()],
    ids=["grid", "line graph", "karate"],
)
@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("data", [True, False])
def test_edge_lists_that_networkx_writes(tmp_path, graph, delimiter, data):
    nx.write_edgelist(graph, tmp_path / "g", delimiter=delimiter, data=data)
    assert wlcli.digest(wlcli.read(tmp_path / "g")) == wlcli.digest(graph)


@pytest.mark.parametrize("graph", [nx.balanced_tree(2, 8), nx.star_graph(4), nx.petersen_graph()])
def test_adjacency_lists_are_refused(write, graph):
    with pytest.raises(wlcli.ReadError, match="adjacency lists"):
        wlcli.read(write("/".join(nx.generate_adjlist(graph))))


def test_picking_one_graph_of_a_file(write):
    path = write("A_/!!/Bw/:Fa@x^/;bn")
    assert [wlcli.read(f"{path}:{n}").vertices for n in (1, 3, 4, 5)] == [2, 3, 7, 7]
    assert wlcli.read(f"{path}:3").name == f"{path}:3"
    for n, message in ((0, "count from 1"), (2, ":2: '!!'"), (6, "it holds 5 graphs")):
        with pytest.raises(wlcli.ReadError, match=message):
            wlcli.read(f"{path}:{n}")
    assert wlcli.read(write("p edge 1 0/p edge 2 0") + ":2").vertices == 2
    assert wlcli.read(write("a b", f"{path}:1")).names[0] == "a"
