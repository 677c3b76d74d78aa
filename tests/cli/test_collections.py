"""`wl hash`, `wl classes`, `wl uniq` and `wl pairs`."""

import os
import random
import subprocess
import threading

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.conftest import needs_nauty
from tests.graphs import cycles, graph6, shuffled
from wlcli.batch import executors, gathering, jobs
from wlcli.cli.share_done import ShareDone
from wlcli.formats.inputs import read_input
from wlcli.formats.options import ReadOptions
from wlcli.formats.text import streams

# A hexagon, a path, two triangles, and the hexagon again.
FOUR = [cycles(6), nx.path_graph(6), cycles(3, 3), shuffled(random.Random(0), cycles(6))]
LINES = graph6(*FOUR).decode().split()


def members(result):
    return [record["members"] for record in result.records]


def test_inputs_are_named_and_kept_in_order(wl, write):
    for name in ("d/b", "d/a/z", "d/.hidden", "d/.git/x", "d/B"):
        write("x y", name)
    write("A_/Bw", "d/c")
    result = wl("hash", "d", "-", "d/c:2", stdin="a b")
    names = [line.split("  ")[1] for line in result.out.splitlines()]
    assert names == ["d/B", "d/a/z", "d/b", "d/c:1", "d/c:2", "-", "d/c:2"]
    record = {"digest": wlcli.digest(nx.path_graph(2), 2), "k": 2, "name": "d/c:1"}
    assert wl("hash", "d/c", "--json", "-k", 2).records[0] == record


@pytest.mark.parametrize(
    "words",
    [
        *("hash -k 2", "hash --vertices --rounds 1", "classes --json", "classes --json --decide"),
        *("classes --json --exact", "classes --by-round", "uniq -d", "pairs --json --exact"),
    ],
)
def test_small_graphs_give_the_same_gathered_as_one_by_one(wl, write, monkeypatch, cutting, words):
    texts = ["a b/b c", "x y 5/y z 7", "1 2/2 1", "p edge 2 1/e 1 2/n 1 4", "p edge 0 0"]
    texts += ["p edge 2 1/e 1 2/p edge 3 1/e 3 3/p edge 2 1/e 1 2", "A_", "p edge 2 1/e 1 3"]
    texts += ["p sp 2 1/a 1 2", "t # 0 1/v 0 3/t # 1 2/v 0 3"]
    for number, text in enumerate(random.Random(0).choices(texts, k=40)):
        write(text, f"d/{number}")
    arguments = [*words.split(), "d", "d/3", "-", "d/4", "d/5"]
    together = wl(*arguments, stdin="a b")
    items = gathering.gather(read_input("d", ReadOptions()))
    sizes = [item.size for item in items if isinstance(item, gathering.Gathered)]
    monkeypatch.setattr(gathering, "_MOST_GRAPHS", 1)
    apart = wl(*arguments, stdin="a b")
    assert (together.status, together.out) == (apart.status, apart.out) and sum(sizes) > 10
    assert set(together.err.splitlines()) == set(apart.err.splitlines())


def test_classes(wl, write, cutting):
    name = write(graph6(*FOUR), "f")
    assert members(wl("classes", name, "--json")) == [["f:1", "f:3", "f:4"], ["f:2"]]
    for flags in (["-k", 2], ["-k", 2, "--exact"], ["--decide"]):
        assert members(wl("classes", name, "--json", *flags)) == [["f:1", "f:4"], ["f:2"], ["f:3"]]
        assert wl("classes", name, "--count", *flags).out == "3\n"
    summary = wl("classes", name).out
    assert "4 graphs in 2 classes at k=1; 3 undistinguished pairs" in summary
    assert "f:1, f:3, f:4" in summary


def test_uniq(wl, write, cutting):
    data = b">>graph6<<" + graph6(*FOUR).replace(b"\n", b"\r\n")

    def kept(*flags):
        return [LINES.index(line) for line in wl("uniq", *flags, stdin=data).out.split("\n")[:-1]]

    assert (kept(), kept("-d")) == ([0, 1], [0, 2, 3])
    assert (kept("--decide"), kept("-d", "-k", 2)) == ([0, 1, 2], [0, 3])
    assert wl("uniq", write("a b", "x"), write("1 2", "y"), "-", stdin="A_\nBw").out == "x\nBw\n"
    assert wl("uniq", "--json", stdin="A_\nA_").records == [
        {"name": "-:1", "class": 1, "line": "A_"}
    ]
    assert "does not mean isomorphic" in " ".join(wl("uniq", "--help").out.split())


def test_uniq_writes_incremental_lines_so_that_they_stand_alone(wl):
    assert wl("uniq", stdin=":An\n;n\n").out == ":An\n:A\n"


def test_pairs(wl, write, cutting):
    three, one = write(graph6(*FOUR[:3]), "three"), write(graph6(FOUR[3]), "one")

    def verdicts(*arguments):
        fields = ("graphs", "first_difference", "isomorphic")
        return [tuple(map(r.get, fields)) for r in wl("pairs", "--json", *arguments).records]

    first = (["three:1", "three:2"], 1, False)
    assert verdicts(three, one) == [first, (["three:3", "one"], None, None)]
    assert [verdict[1] for verdict in verdicts(three, one, "-k", 2, "--exact")] == [0, 1]
    against = verdicts("--against", one, three, "--decide")
    assert [verdict[1:] for verdict in against] == [(None, True), (1, False), (None, False)]
    assert wl("pairs", three, one).out.endswith("\n1 of 2 pairs distinguished at k=1\n")
    odd = wl("pairs", three)
    assert odd.status == 2 and "three:3: the number of graphs is odd" in odd.err


@pytest.mark.parametrize("k", [1, 2, 3])
def test_batches_agree_with_the_definition(wl, k, cutting):
    graphs = random.Random(k).choices(nx.graph_atlas_g()[:19], k=80) + FOUR[2:]
    data = graph6(*graphs)
    expected = [naive.first_difference(*graphs[i : i + 2], k) for i in range(0, len(graphs), 2)]
    for flags in ([], ["--exact"]):
        records = wl("pairs", "--json", "-k", k, *flags, stdin=data).records
        assert [record["first_difference"] for record in records] == expected
    digests = [record["digest"] for record in wl("hash", "--json", "-k", k, stdin=data).records]
    assert digests == [wlcli.digest(graph, k) for graph in graphs]


def test_trouble_is_reported_and_the_rest_goes_on(wl, write, cutting):
    name = write("A_/A!/Bw/Bw", "f")
    result = wl("hash", "missing", name, write("p edge 2 1/e 1 3", "bad"), write("a b", "good"))
    assert [line.split()[1] for line in result.out.splitlines()] == ["f:1", "f:3", "f:4", "good"]
    assert [line.split()[0] for line in result.err.splitlines()] == ["missing:", "f:2:", "bad:2:"]
    pairs = wl("pairs", name, "--json")
    assert [record["graphs"] for record in pairs.records] == [["f:3", "f:4"]]
    assert (
        result.status == pairs.status == wl("classes", name).status == wl("uniq", name).status == 2
    )


def test_a_graph_too_large_does_not_stop_its_neighbours(wl):
    data = graph6(cycles(3), nx.gnp_random_graph(200, 0.5, seed=0), cycles(4))
    result = wl("hash", "-k", 2, "--max-memory", "1M", stdin=data)
    assert result.status == 2 and result.err.startswith("-:2: k=2 ")
    assert "--max-memory allows 1.0 MiB" in result.err
    assert [line.split()[1] for line in result.out.splitlines()] == ["-:1", "-:3"]


def test_large_graphs_take_turns_under_a_memory_limit(wl, monkeypatch):
    real, busy, overlaps = jobs.digest_words, threading.Lock(), []

    def watched(run, settings):
        overlaps.append(busy.locked())
        with busy:
            return real(run, settings)

    monkeypatch.setattr(jobs, "digest_words", watched)
    monkeypatch.setattr(executors.Threads, "chunk_seconds", 1e-5)
    data = graph6(*[cycles(200)] * 8)
    assert wl("hash", "-k", 2, "-j", 4, "--max-memory", "4M", stdin=data).status == 0
    assert overlaps == [False] * 8


def test_mixed_directions_ask_for_a_flag(wl):
    for command in ("classes", "uniq", "pairs"):
        result = wl(command, stdin="A_\n&AW")
        assert result.status == 2 and "--directed" in result.err
    assert wl("classes", "--count", "--directed", stdin="A_\n&AW") == (0, "1\n", "")


def test_no_graphs_is_trouble(wl, tmp_path):
    (tmp_path / "empty").mkdir()
    assert wl("classes", "empty").status == wl("uniq", stdin="").status == 2


def test_a_link_back_up_the_tree(wl, write, tmp_path):
    write("a b", "d/x")
    os.symlink(tmp_path / "d", tmp_path / "d" / "loop")
    result = wl("hash", "d")
    assert len(result.out.splitlines()) == 1 and "d/loop: this link leads back" in result.err


def test_output_files_are_whole_and_never_an_input(wl, write, tmp_path):
    name = write("A_/A_", "d/f")
    os.symlink(tmp_path / name, "link")
    for source, target in ((name, name), (f"{name}:1", name), ("d", name), (name, "link")):
        assert "never written to" in wl("uniq", source, "-o", target).err
    assert wl("uniq", "d", "-o", "d/out") == (0, "", "")
    assert [(tmp_path / "d" / n).read_text() for n in ("f", "out")] == ["A_\nA_", "A_\n"]
    assert "cannot be written" in wl("uniq", name, "-o", "nowhere/out").err
    assert wl("pairs", name, "--against", "missing", "-o", "d/out").status == 2
    assert (tmp_path / "d/out").read_text() == "A_\n"
    assert sorted(os.listdir("d")) == ["f", "out"]


@pytest.mark.parametrize(
    "words",
    [
        *("hash", "hash --vertices --rounds 1", "uniq", "uniq -d", "pairs"),
        *("classes", "classes --count", "classes --by-round", "features --rounds 1"),
    ],
)
def test_a_run_with_nothing_but_trouble_leaves_the_file_alone(wl, write, tmp_path, words):
    keep = write("old", "keep")
    for source in ("nosuch.g6", write("p edge 2 1/e 1 3", "bad")):
        result = wl(*words.split(), source, "-o", keep)
        assert result.status == 2 and result.err.startswith(source)
        assert sorted(os.listdir()) == ["bad", "keep"] and (tmp_path / keep).read_text() == "old"
    assert wl(*words.split(), write("A_/A_"), "nosuch.g6", "-o", keep).status == 2
    assert (tmp_path / keep).read_bytes() not in (b"", b"old")


def test_the_share_done(write, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK", 1000)
    write(b"Bw\n" * 100_000, "d/a")
    write(b"Bw\n" * 200_000, "d/b")
    share, graphs, errors = ShareDone(["d", "d/a"]), 0, []
    assert share.after(0) is None
    for argument in ("d", "d/a"):
        for number, piece in enumerate(read_input(argument, ReadOptions())):
            share.read(argument, piece)
            graphs += piece.size
            if argument == "d" and number % 50 == 0:
                errors.append(abs(share.after(graphs) - graphs / 400_000))
    assert len(errors) > 5 and max(errors) < 0.1
    share.all_read = True
    assert share.after(100_000) == 0.25

    os.mkfifo("pipe")
    unknown = ShareDone(["d/a", "pipe"])
    unknown.read("d/a", piece)
    assert unknown.after(1) is None


@needs_nauty
def test_the_pipeline_of_all_graphs_on_eight_vertices(wl):
    graphs = subprocess.check_output(["nauty-geng", "-q", "8"])
    assert wl("classes", "--count", stdin=graphs).out == "12095\n"
    shared = wl("uniq", "-d", stdin=graphs).out
    assert wl("classes", "--count", "-k", 2, stdin=shared).out == f"{len(shared.split())}\n"
    assert len(shared.split()) - int(wl("classes", "--count", stdin=shared).out) == 12_346 - 12_095


@pytest.mark.parametrize(
    ("arguments", "noted"),
    [
        ("three three", ["three:3 and three:1"]),
        ("one three one one", ["one and three:1"]),
        ("three one two", ["three:3 and one"]),
        ("one lists", ["one and lists:1"]),
        ("one one two two one one", []),
        ("three:1 two:2", []),
        ("bad two", []),
        ("three --against one", []),
    ],
)
def test_a_pair_that_straddles_files_of_several_graphs_is_noted(
    wl, write, cutting, arguments, noted
):
    for name, text in (("one", "a b"), ("two", "A_/A_"), ("three", "A_/A_/A_"), ("bad", "A_/A!")):
        write(text, name)
    write("p edge 2 1/e 1 2/" * 3, "lists")
    notes = [line for line in wl("pairs", *arguments.split()).err.splitlines() if "note" in line]
    assert notes == [
        f"note: {pair} are paired, though they are from different files" for pair in noted
    ]
