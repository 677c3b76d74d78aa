"""A folder is its files in order, and those of the folders in it."""

import os
import random

import pytest

import wlcli
from tests.cli.test_process import shell
from tests.formats.cases import described

KINDS = [
    "1 2/2 3/3 3",
    "a b/b a/c",
    "p edge 0 0",
    "p edge 3 1/e 1 2/n 1 5",
    "p edge 2 1/e 1 2/n 2 x/p edge 1 0",
    "p sp 2 1/a 1 2 7",
    "Bw",
    "1 2/EOF",
]


@pytest.mark.parametrize("flags", [[], ["--multi"], ["--k", "2"], ["--json"]])
def test_a_folder_gives_what_its_files_give_one_by_one(wl, write, flags):
    rng = random.Random(0)
    kinds = rng.choices(KINDS, [4, 4, 2, 4, 2, 1, 1, 1], k=60)
    names = [write(kind, f"set/{place:02}") for place, kind in enumerate(kinds)]
    assert wl("hash", "set", *flags) == wl("hash", *names, *flags)


def test_each_graph_keeps_its_name_and_its_vertices(wl, write):
    for name, content in (("a", "x y"), ("b", "1 2/2 3"), ("c/d", "u v"), ("e", "5 6")):
        write(content, f"set/{name}")
    os.mkdir("set/empty")
    graphs = [(graph.name, described(graph)) for graph in wlcli.read_all("set")]
    assert graphs == [("set/a", "x-y"), ("set/b", "1-2 2-3"), ("set/c/d", "u-v"), ("set/e", "5-6")]
    assert wlcli.read("set:3").name == "set/c/d"
    members = [record["members"] for record in wl("classes", "set", "--json").records]
    assert members == [["set/a", "set/c/d", "set/e"], ["set/b"]]
    assert wl("uniq", "set").out.split() == ["set/a", "set/b"]
    assert wl("pairs", "set").out.count("set/") == 4


OUTPUTS = [
    *(f"hash {flags}" for flags in ("", "--canonical", "--variant local-folklore", "--rounds 2")),
    *(f"hash --vertices --rounds {last}" for last in (0, 2)),
    *(f"classes {flags}" for flags in ("", "--decide", "--by-round", "--table")),
    *(f"pairs {flags}" for flags in ("", "--decide", "--table", "--variant local")),
    *("distinguish", "dimension", "colors", "symmetry", "diff"),
]


@pytest.mark.parametrize(
    "words",
    [
        *OUTPUTS,
        *(f"{words} --json" for words in (*OUTPUTS, "uniq", "canon", "explain")),
        *("explain", "explain --latex", "distinguish --proof -"),
        *("colors -o -", "colors --k 2 --matrix -"),
    ],
)
def test_an_earlier_output_is_no_graph(wl, write, words):
    graphs = [write("a b/b c/c a", "set/g"), write("a b/b c", "set/h")]
    before = wl("hash", "set")
    printed = wl(*words.split(), *graphs[words.startswith(("colors", "symmetry")) :]).out
    write(printed.encode(), "set/earlier")
    for flags in ([], ["--format", "edgelist"]):
        after = wl("hash", "set", *flags)
        assert after[:2] == before[:2] and "set/earlier: this is a" in after.err
    assert [graph.name for graph in wlcli.read_all("set")] == graphs
    assert wlcli.read("set:1").name == "set/g"
    with pytest.raises(wlcli.ReadError, match="from wl, not a graph"):
        wlcli.read("set/earlier")


@pytest.mark.parametrize("words", ["hash -o set/out.gz", "features --rounds 1 -o set/out.npz"])
def test_nor_is_one_that_is_not_text(wl, write, words):
    before = wl("hash", write("a b/b c/c a", "set/g"))
    assert wl(*words.split(), "set/g").status == 0
    after = wl("hash", "set")
    assert after[:2] == before[:2] and "passed over" in after.err
    os.remove("set/g")
    assert "holds no graph" in wl("hash", "set").err


def test_the_file_that_the_shell_writes_is_not_read(write):
    write("Bw", "set/g")
    result = shell("wl canon set >set/out; cat set/out")
    assert result.stdout == "Bw\n" and "set/out: this is where standard output" in result.stderr


@pytest.mark.parametrize(
    "line", ["{a} {b}", "{a}  {b}  1", "wl1-k1-{a}  wl1-k1-{b}", "wl1-k1-{a},x"]
)
def test_hashes_may_name_vertices(write, line):
    assert wlcli.read(write(line.format(a="ab" * 16, b="cd" * 16))).edges == 1


def test_a_format_reads_a_named_output_all_the_same(write):
    assert wlcli.read(write("vertex,class/a,0/b,0/"), format="edgelist", header=True).edges == 2
