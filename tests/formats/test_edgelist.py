"""Edge lists: what they read, and the lines that they cannot explain."""

import random

import networkx as nx
import pytest

import wlcli
from tests.formats.cases import TRIANGLE, described, tables
from tests.graphs import edge_set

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
    ("a,b # one/b,c/c,a", TRIANGLE, "as the start of a comment"),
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
    ("1 2/３ 3", "1-2 3-３", "'３' and '3' are different vertices"),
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
    ("5/2/0 1/1 2", "0-1 1-2 3 4", "size line, 5 vertices and 2 edges"),
    ("3/3/1 2/2 3/3 1", "1-2 1-3 2-3", "size line"),
    ("50 70/10 20/20 50", "10-20 20-50 50-70", "--header makes it a size line"),
    ("1,2,12/2,3/3,4", "1-2 2-3 3-4", "ignored column 3"),
    ("8 9/7 8/6 7/5 6/4 5/3 4/2 3/1 2/1 9", "1-2 1-9 2-3 3-4 4-5 5-6 6-7 7-8 8-9", "could count"),
    ("900000000 5 1/1 2 3/2 3 4", "1-2 2-3 5-900000000", "ignored column 3"),
    ("900000000 5/7/1 2", "1-2 5-900000000 7", None),
    # Plain pairs, and what may follow them
    ("0 1 {}/1 2 {}", "0-1 1-2", None),
    ("0\t1/1\t2/3", "0-1 1-2 3", None),
    ("0 1/1 2/0/1/2", "0-1 1-2", None),
    ("1 2 7/2 3/3 1 9/1 4", "1-2 1-3 1-4 2-3", "ignored column 3"),
    ("1 2 1/2 3/3 1 2/1 4", "1-2 1-3 1-4 2-3", "ignored column 3"),
    ("Anna Bo/Bo anna", "Anna-Bo Bo-anna", "'Anna' and 'anna' are different vertices"),
    ("Bo,Acme Inc./Bo,Acme Inc", "Acme Inc-Bo Acme Inc.-Bo", "are different vertices"),
    ("a A/b B", "A-a B-b", None),
    ("BOS NYC/NYC SFO/CC BOS", "BOS-CC BOS-NYC NYC-SFO", None),
    ("t u/v 1", "1-v t-u", None),
    ("n 5/g 3", "3-g 5-n", None),
]
WITH_OPTIONS = [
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
    ("3/0 1/1 2", {"header": False}, "0-1 1-2 3"),
    ("3 3/2 3/1 3/1 2", {"header": True}, "1-2 1-3 2-3"),
    ("1 2/2 3/END", {"format": "edgelist"}, "1-2 2-3 END"),
    ("a: b/b: c", {"delimiter": ":"}, "a-b b-c"),
]
REFUSALS = [
    ("3 2/1 2/1 3", ":1: .*--header .*--no-header"),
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
    ("0 1 2 3/1 2/2 3/3", ":1: this file may be adjacency lists"),
    ("0 1 2/1 3 4/2 5 6/3/4/5/6", ":1: this file may be adjacency lists"),
    ("0 1 2/1 0 2/2 0 1", ":1: this file may be adjacency lists"),
    ("0 1/1 {}/1 0", ":1: this file has attributes in place of a second vertex"),
    ("New York Boston {}/New York Chicago {}", ":1: this file may have spaces inside its names"),
    ("Ann Lee x/Ann Lee y/Bo Wu x/Bo Wu z", ":1: this file may have spaces inside its names"),
    ("f({0, 1}) g({1, 2})/g({1, 2}) h", ":1: this file has a separator inside brackets"),
    ("a pp b/b pp c/c pp a", ":1: this file may hold triples"),
    ("0,a,b/1,b,c", ":1: this file may begin with row numbers"),
    ("from to/1 2 5/2 3 6", ":1: the first column may be row numbers or vertices"),
    ("See the/graphs in this/folder, and the paper for more", ":1: this file has lines of many"),
    ("6/0,1/1,2/2,3", ":1: this may be an isolated vertex or a size line"),
    ("4/4/0 1/1 2/2 3/3 0/1 0", r":1: this may be a size line \(.*\), but 5 edges follow"),
    ("4 9/0 1/1 2/2 3", ":1: this may be a size line"),
    ("8 6/1 2/1 3/1 4/1 5/1 6/2 3/3 4/4 5", ":1: this may count the edges and then"),
    ("an 1/an 2/ae x 1 2/an 3/ae y 2 3", ":1: this file has lines of several kinds"),
    ("1,2/#REF!,3", ":2: '#REF!' is a spreadsheet's error"),
    ("3 3/0 1/1 2/0 2/4 3/0 1/0 2/0 3", ":1: this may be several graphs"),
    ("2/3 3/1 2/2 3/1 3/4 3/1 2/1 3/1 4", ":1: this may be several graphs"),
    ("g := [/x y/];", ":1: this file looks like a program"),
    ("Graph 1 has 9 vertices and 15 edges.", ":1: this file reads like sentences"),
    ("3/a b/b c", ":1: this may be an isolated vertex or a size line"),
    ("0 0 1 2 3/1 2 2 3 4", ":1: this file has more numbers a line"),
    ("0 3  1 3  2 3/0 2  0 3  1 3", ":1: this file has more numbers a line"),
    ("1 2/2 3/EOF", ":3: 'EOF' is a word among numbered vertices"),
    ("1 2/2 3/-1", ":3: '-1' is a word among numbered vertices"),
    ("1/1/2/2/2/1/1", ":.: '.' stands alone on several lines"),
    ("1 2/2 3/7/7", ":4: '7' stands alone on several lines"),
    ("1 2/2 3/the end of it", ":1: this file has lines of words among its numbered edges"),
    ("E 1 2/E 2 3", ":1: this file has 'E' before its edges"),
    ("1 0.5 2/2 1 7/3 8 8/4 2 1/1 2/2 4", ":1: this file may list its vertices above its edges"),
    ("1 2 3/0 2 3/0 1 3/0 1 2", ":1: this file may list each vertex's neighbours"),
    ("6 9/2 3 4/1 3 5/1 2 6/1 5 6/2 4 6", ":1: this file begins with what may be sizes"),
    ("6 6 1/0 1/1 2/2 3", ":1: this file begins with what may be sizes"),
    ("4/3 2 3 4/3 1 3 4/3 1 2 4/3 1 2 3", ":2: vertex '4' is outside"),
]
TestTables = tables(readings=READINGS, with_options=WITH_OPTIONS, refusals=REFUSALS)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Source,Target,Type/a,b,Directed/b,c,Mixed", "took no direction from the column Type"),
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


def test_many_names_of_every_kind(write):
    rng = random.Random(0)
    names = [
        rng.choice(["{}", "0{}", "v{}", "{}000", "{}" * 4]).format(*[i] * 4) for i in range(30_000)
    ]
    edges = {tuple(sorted(rng.choices(names, k=2))) for _ in range(60_000)}
    assert (
        edge_set(wlcli.read(write("/".join(map(" ".join, sorted(edges)))), header=False)) == edges
    )


@pytest.mark.parametrize(
    ("last", "message"),
    [
        ("EOF", "is a word among"),
        ("3,4", "may be one name or an edge"),
        ("7/7", "on several lines"),
    ],
)
def test_a_line_far_below_plain_pairs_must_be_explained_too(write, last, message):
    pairs = "/".join(f"{v} {v + 1}" for v in range(10, 20_000))
    with pytest.raises(wlcli.ReadError, match=message):
        wlcli.read(write(f"{pairs}/{last}"))


@pytest.mark.parametrize("seed", range(90))
def test_plain_lines_are_read_as_they_are_under_a_comment(write, seed):
    """The comment turns off the short cut."""
    rng = random.Random(seed)
    mark, end = rng.choice([(" ", ""), (" ", " {}"), ("\t", ""), (",", ""), (" ", " 2.5")])
    names = [rng.choice([["{}"], ["{}", "0{}"], ["v{}"]][seed % 5 % 3]).format(v) for v in range(6)]
    lines = [mark.join(rng.choices(names, k=2)) + end for _ in range(rng.randint(2, 8))]
    lines += rng.choices(names, k=seed % 3)

    def outcome(text):
        try:
            graph = wlcli.read(write(text, "g"))
        except wlcli.ReadError as error:
            return error.cause
        return described(graph), [note.replace("line 2", "line 1") for note in graph.notes]

    assert outcome("/".join(lines)) == outcome("/".join(["# x", *lines]))
