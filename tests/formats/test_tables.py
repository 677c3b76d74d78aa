"""What a table's header says: where the ends are, and what else shapes the graph."""

import csv
import io
import random

import networkx as nx
import pytest

import wlcli
from tests.formats.cases import TRIANGLE, all_described, described, edge_labels, labels, tables
from tests.graphs import random_graph

NO_ENDS = ":1: the header names no ends .* --columns A,B, .* --node-labels"
READINGS = [
    ("user,item/1,7/1,8", "1-7 1-8", "took 'user' and 'item' as the ends"),
    ("id,item/a,x/a,y", "a-x a-y", "took 'id' and 'item' as the ends"),
    ("id,parent_id/2,0/3,0", "0-2 0-3", "took 'id' and 'parent_id' as the ends"),
    ("id,boss/2,1/3,1/4,2", "1-2 1-3 2-4", "took 'id' and 'boss' as the ends"),
    ("id,boss/1,/2,1/3,1", "1-2 1-3", "took 'id' and 'boss' as the ends"),
    ("id,depends_on/a,b/b,c", "a-b b-c", "took 'id' and 'depends_on' as the ends"),
    ("index,successor/0,1/1,2/2,0", "0-1 0-2 1-2", "took 'index' and 'successor'"),
    ("label foo/bar baz/baz qux", "bar-baz baz-qux foo-label", "it may be a header"),
    ("id x/x y", "id-x x-y", None),
    ("source,target/3,2/1,2/1,3", "1-2 1-3 2-3", "skipped the header"),
    ("node0,node1/a,b", "a-b", "skipped the header"),
    ("TF,gene/a,b/b,c/c,a", f"TF-gene {TRIANGLE}", "it may be a header"),
    ("Report,/,/id,boss/2,1/3,1", "1-2 1-3 boss-id Report", "with the lines above it"),
    ("x,y/a,b/b,c/c,a", f"{TRIANGLE} x-y", "it may be a header"),
    ("起点,终点/a,b", "a-b 终点-起点", "it may be a header"),
    ("v1 v2/v3 v4/v4 v5", "v1-v2 v3-v4 v4-v5", None),
    ("A b/b Ａ", "A-b b-Ａ", "'A' and 'Ａ' are different vertices"),
    ("Source,Target,Type/a,b,Directed/c,b,DIRECTED/c,d,", "a>b c>b c>d", "skipped the header"),
    ("type,from,to/undirected,a,b/,c,", "a-b c", "skipped the header"),
    ("Source,Target,Type/a,b,/b,c,", "a-b b-c", "skipped the header"),
    ("graph_id,src,dst/7,a,b/7,b,c", "a-b b-c", "skipped the header"),
    ("interaction,name/pp,a (pp) b/pd,b (pd) c", "a-b b-c", "took both ends from 'name'"),
    ("shared name\tinteraction/a (x) b (pp) c (y)\tpp", "a (x) b-c (y)", "took both ends"),
]
WITH_OPTIONS = [
    ("id,m,p,q/0,m1,a,b/1,m1,b,c", {"columns": ("Q", "p"), "directed": True}, "b>a c>b"),
    ("Bonds/id m p q/0 m1 a b/1 m1 b c", {"columns": "p,q"}, "a-b b-c"),
    ("id,m,p1,p0/0,m1,5,6/1,m1,6,7", {"columns": [3, 4]}, "5-6 6-7"),
    ("#n,p,q/0,a,b/1,b,c", {"columns": "p,3"}, "a-b b-c"),
    ('n,"p, 1",终点/0,a,b', {"columns": '"p, 1", 终点'}, "a-b"),
    ("n,a,b/0,a,b/1,b,c", {"columns": "a,b"}, "a-b b-c"),
    ("source,target,via/a,b,c", {"columns": "source,via"}, "a-c"),
    (",0,1,2/0,a,b,c/1,c,d,e", {"columns": "0,2"}, "a-c c-e"),
    ("a -> b/b -> c", {"columns": "1,3"}, "a-b b-c"),
    ("0 1 1/1 0 0/1 0 0", {"columns": "1,2"}, "0-1"),
    ("a b/b c", {"columns": "p,q"}, "a-b b-c"),
    ("id,x/1,5/2,6", {"columns": "1,2"}, "1-5 2-6"),
    ("id,x/1,5/2,6", {"format": "edgelist"}, "1-5 2-6"),
    ("id,mol,atom_0,atom_1/0,m,5,6/1,m,6,7", {}, "5-6 6-7"),
    ("user,item,feat_0,feat_1/1,7,0,0/1,8,0,1", {}, "1-7 1-8"),
    ("user,item,start_time,end_time/1,7,0,5/1,8,2,5", {}, "1-7 1-8"),
    ("id,node1,node2,from_year,to_year/0,a,b,1990,1995", {}, "a-b"),
    ("Year,Month,Origin,Dest/2008,1,a,b/2008,1,b,c", {}, "a-b b-c"),
    ("name,score/A (pp) B,1/B (pp) C,2/C (pp) A,3", {}, "A-B A-C B-C"),
    ("id,cites,label/1,2,x/1,3,y", {}, "1-2 1-3"),
    ("u,v,start,end/1,2,10,20/2,3,10,30", {}, "1-2 2-3"),
    ("TF,gene,p_value/a,b,0.1/b,c,0.2", {}, "a-b b-c"),
    ("node,next,cost/1,3,2/2,3,1/3,4,3/4,1,3", {}, "1-3 1-4 2-3 3-4"),
    ("TF,gene,w/0,7,44/1,6,7/2,5,18", {}, "0-7 1-6 2-5"),
    ("who,whom,w,type/a,b,1,Directed", {}, "a>b"),
    ("from,to,type/a,b,DIRECTED/c,b,ACTED_IN", {}, "a-b b-c"),
    ("Source,Target,Type/a,b,Undirected", {"directed": True}, "a>b b>a"),
    ("Source,Target,Type/a,b,Undirected/b,c,Directed", {"directed": True}, "a>b b>a b>c"),
    ("Source,Target,Type/a,b,Undirected/b,c,Directed", {"directed": False}, "a-b b-c"),
    ("graph_id,src,dst/0,a,b/1,b,c", {"edge_attr": "graph_id"}, "a-b b-c"),
    ("SUID,shared name/7,b (interacts with) a/8,b () c", {"directed": True}, "b>a b>c"),
    ("p_a,p_b,source,target,shared name/1,2,x,y,a (pp) b", {}, "x-y"),
    ("Edges,/shared interaction,shared name/pp,a (pp) b", {}, "a-b"),
    ("SUID,p_a,p_b,shared name/7,1,2,a (pp) b", {}, "a-b"),
]
REFUSALS = [
    ("Id,Label/a,a/b,b", NO_ENDS),
    ("id,name/a,a/b,b", NO_ENDS),
    ("id,colour/1,red/2,red", NO_ENDS),
    ("name,label/a,C/b,O", NO_ENDS),
    ("Id,Label,timeset/a,,/b,,", NO_ENDS),
    ("Id,Label/1,Ann/2,Bo/1,Ann", NO_ENDS),
    ("Nodes,Id,Label/a,1,a/b,2,b", NO_ENDS),
    ("id,kind,party/Ann Lee,person,na/Bo Wu,person,na", NO_ENDS),
    ("node_id,x,y/1,,0.5/2,0.1,0.2", NO_ENDS),
    ("name,SUID/a,71/b,72", NO_ENDS),
    ("name,selected,shared name/a,false,a/b,false,b", NO_ENDS),
    ("graph_id,node_id,feat/0,0,5/0,1,6/1,0,7", NO_ENDS),
    ("Line,bus0,bus1/0,a,b/1,b,c/2,c,a", NO_ENDS),
    ("bond,molecule,p,q/1,m,5,6/2,m,6,7/3,m,7,5", NO_ENDS),
    ("Source,Target,Type/a,b,Undirected/b,c,Directed", ": some edges are directed and some"),
    ("graph_id,src,dst/0,a,b/,b,c", ": some rows have a graph_id and some have none"),
    ("SUID,shared name/1,a (pp) b/2,road", ": 'road' is not one edge"),
    ("SUID,shared name/1,a (x) (pp) b", r": 'a \(x\) \(pp\) b' is not one edge"),
]
TestTables = tables(readings=READINGS, with_options=WITH_OPTIONS, refusals=REFUSALS)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("p,r", "no column is named 'r': there are 'n', 'p', 'q'"),
        ("1,4", "no column is named '4'"),
        ("p,2", "one column twice"),
        ("p", "takes two columns"),
        ("p,q,n", "takes two columns"),
        ("", "takes two columns"),
    ],
)
def test_columns_that_are_not_there(write, wl, columns, message):
    result = wl("hash", write("n,p,q/7,1,2/9,2,3"), "--columns", columns)
    assert result.status == 2 and message in result.err


def test_ids_are_judged_from_the_whole_file(write):
    rows = "/".join(f"{v},x{v % 7}" for v in range(10, 20_000))
    assert wlcli.read(write(f"id,item/{rows}/10,y")).edges == 19_991
    with pytest.raises(wlcli.ReadError, match="--columns"):
        wlcli.read(write(f"id,item/{rows}"))


def test_a_refused_table_of_vertices_labels_the_graph(write):
    edges, nodes = write("Source,Target/a,b"), write("Id,Label/a,C/b,O/c,H")
    assert labels(wlcli.read(edges, node_labels=nodes)) == {"a": '"C"', "b": '"O"', "c": '"H"'}


def test_graphs_come_in_the_order_of_their_first_rows(write):
    path = write("graph_id,src,dst,w/9,a,b,01/2,z,/9,b,c,1/5,a,b,01/9,d,")
    assert all_described(path) == ["a-b b-c d", "z", "a-b"]
    assert described(wlcli.read(f"{path}:3")) == "a-b"
    first, _, third = wlcli.read_all(path, edge_attr="w")
    assert (edge_labels(first), edge_labels(third)) == ({"a b": '"01"', "b c": "1"}, {"a b": "1"})


@pytest.mark.parametrize("seed", range(30))
def test_a_shuffled_export_holds_the_graphs_that_were_written(write, seed):
    rng = random.Random(seed)
    cytoscape, rows, expected = seed % 2, [], {}
    for graph_id in range(rng.randint(1, 4)):
        for u, v in [(0, 99), *random_graph(rng, rng.choice([3, 30]), loops=True).edges]:
            u, v, weight = f"n, {u} (x)", f'"{v}"', rng.randint(1, 3)
            kind = rng.choice(["Directed", "undirected"])
            row = {"graph_id": graph_id, "Type": kind, "w": weight, "interaction": "p (p)"}
            ends = {"shared name": f"{u} (p (p)) {v}"} if cytoscape else {"Source": u, "Target": v}
            rows.append(row | ends)
            arcs = [(u, v), (v, u)] if kind == "undirected" else [(u, v)]
            expected.setdefault(graph_id, nx.DiGraph()).add_edges_from(arcs, w=weight)
    text = io.StringIO()
    titles = rng.sample(list(rows[0]), len(rows[0]))
    writer = csv.DictWriter(text, titles, delimiter=rng.choice(",;\t"))
    writer.writeheader()
    rng.shuffle(rows)
    writer.writerows(rows)
    found = wlcli.read_all(write(text.getvalue().encode()), directed=True, edge_attr="w")
    for graph_id, graph in zip(dict.fromkeys(r["graph_id"] for r in rows), found, strict=True):
        arcs = expected[graph_id].edges(data="w")
        assert edge_labels(graph) == {f"{u} {v}": str(weight) for u, v, weight in arcs}
