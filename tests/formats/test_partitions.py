"""dreadnaut and saucy, which have colour partitions."""

import subprocess

import pytest

import wlcli
from tests.conftest import needs_nauty
from tests.formats.cases import labels, tables

READINGS = [
    ("n=3 g 1 2;2;.", "0-1 0-2 1-2", None),
    ("!hi/At -a -m c n=3 $=1 g/1: 2, 3 !x/2 : 1./x b q e", "1-2 1-3", None),
    (r'"a \" n=9 g/b\/" n=2 g 1. "/" x', "0-1", None),
    ("n3 g/1,2;/0;/0./", "0-1 0-2", None),
    ("At -m n 3 g 1 2;2./", "0-1 0-2 1-2", None),
    ("$1 n3 g/1: 2 3./", "1-2 1-3", None),
    ("n3/1,2;/0;/0./", "0-1 0-2", None),
    ("!a star/n=3/0: 1 2;/1: 0;/2: 0./x", "0-1 0-2", None),
    ("n 5/g 3", "3-g 5-n", None),
    ("n1 n2/n2 g/", "g-n2 n1-n2", None),
    ("n=2 g 1;0; $$", "0-1", None),
    ('"hello" d n=3 g 0:1 1; 2.', "0>1 1>2", None),
    ("+d n=2 g 0 1;0;", "0-0 0-1", None),
    ("n=3 g/0: 1", "0-1 2", "no closing full stop"),
    ("4 2 1/0 1/1 2", "0-1 1-2 3", None),
    ("c hi/4 2 3/1 3/0 1/1 2", "0-1 1-2 3", None),
    ("4 2 2 3/0 1/1 2", "0-1 1-2 3", None),
    ("4 1 3/1/3/0 1", "0-1 2 3", None),
]
WITH_OPTIONS = [
    ("3 2 1 0 1 1/2", {"format": "saucy", "directed": True}, "0>1 1>2"),
    ("n 2 g 1.", {"format": "dreadnaut", "directed": True}, "0>1 1>0"),
]
REFUSALS = [
    ("n=3 g 1. _ x", ":1: the dreadnaut command '_' takes the complement"),
    ("n=3 g 1./e 0:2.", ":2: the dreadnaut command 'e' edits the graph"),
    ("n=3 g 1. -R 0;", ":1: the dreadnaut command '-R' takes a subgraph"),
    ("n=3 g 1. <more", ":1: the dreadnaut command '<more' reads another file"),
    ("n=3 g 1. i", ":1: the dreadnaut command 'i' changes the partition"),
    ("n=3 g/1 -1.", ":2: the - deletes an edge"),
    ("n=3 g/0: 3.", ":2: vertex '3' is outside the declared range, 0 to 2"),
    ("n=3 g/1: 1.", ":2: a loop, which dreadnaut drops"),
    ("n=3 g 1 w2.", ":1: 'w2.' cannot stand in a dreadnaut graph"),
    ("n=2 g 1;;1", ":1: '1' is not a dreadnaut command"),
    ("n=3 g 1. f=[0|0]", ":1: the partition lists '0' a second time"),
    ("n=3 g 1. f=[0:3]", ":1: vertex '3' is outside"),
    ("n=3 g 1. f=[0", ":1: the partition has no closing"),
    ("n=3 g 1. x/f=0 x", ":2: this partition colours a graph that has been run"),
    ("n=3 g 1./As x", ":2: this change of mode discards the graph"),
    ('n=3 g 1./"x/', ":2: a comment has no closing quotation mark"),
    ("n=99999999999 g .", ":1: .* more than the limit"),
    ("5 0 1", ": this may be saucy or an edge list"),
]
TestTables = tables(readings=READINGS, with_options=WITH_OPTIONS, refusals=REFUSALS)


@pytest.mark.parametrize(
    ("content", "colours"),
    [
        ("n=4 g 1. f=[2|0:1]", "1102"),
        ("n=4 f = [ 3 ,/ 1 || 0 ] g 1. x", "1020"),
        ("n=4 g 1. f=0 AS+ x", "0111"),
        ("n=4 $=1 g 2. f=2", "1011"),
        ("4 1 3/1 3/0 1", "0112"),
    ],
)
def test_colours_count_by_their_place_in_the_partition(write, content, colours):
    assert "".join(labels(wlcli.read(write(content))).values()) == colours
    assert wlcli.read("file0", ignore_labels=True).vertex_labels is None


def test_each_graph_has_the_partition_with_which_it_is_run(write):
    graphs = list(wlcli.read_all(write("n=2 g 1. f=0 x/f=1 g . x/-f g 1./n=2 g 1. f=[0:1]")))
    assert [labels(graph) for graph in graphs[:2]] == [{"0": "0", "1": "1"}, {"0": "1", "1": "0"}]
    assert [graph.vertex_labels for graph in graphs[2:]] == [None, None]


def test_a_change_of_mode_ends_a_graph_and_its_partition(write):
    first, second = wlcli.read_all(write("n=2 g 1. f=0 At g 1. x"))
    assert first.vertex_labels and not second.vertex_labels


def test_an_edge_listed_at_both_ends_is_one_even_if_repeats_count(write):
    assert wlcli.read(write("n=2 g 1 1;0."), multi=True).edges == 1


@needs_nauty
@pytest.mark.parametrize("flags", ["-c", "-d", "-dt", "-do1", "-l20", "-a", "-A", "-b", "-y"])
def test_what_nauty_lists(write, flags):
    make = ["nauty-genrang", "-g", "-S1", "-P1/3", "14", "1" if flags in ("-b", "-y") else "5"]
    lines = subprocess.run(make, capture_output=True, check=True).stdout
    listing = subprocess.run(["nauty-listg", flags], input=lines, capture_output=True, check=True)
    listed, original = (wlcli.read_all(write(text)) for text in (listing.stdout, lines))
    assert list(map(wlcli.digest, listed)) == list(map(wlcli.digest, original))
