"""Notations that are refused by name."""

import pickle

import pytest

import wlcli
from tests.formats.cases import tables

ATOMS = "    0.0000    1.0000    0.0000 C/" * 2

REFUSALS = [
    ("CCO ethanol/c1ccccc1 benzene", ": this looks like SMILES"),
    ("id,smiles/7,CC(=O)O", ": this looks like SMILES"),
    (f"x///  2  1  0  0  0  0  0  0  0  0999 V2000/{ATOMS}  1  2  1/M  END", ": this is an SDF"),
    (f"ethane/2 1/{ATOMS}1 2 1 1", ": this is a connection table"),
    ("@<TRIPOS>MOLECULE/x", ": this is a MOL2 file"),
    ("a pp b/b pp c/d", ":1: this file may hold triples, as SIF does"),
    ("2/0 1/1 1/1/0 1/0", ": this looks like VF3"),
    (b">>planar_code<<\x02\x02\x00\x01\x00", ": this is planar code"),
    (b"\x02\x00\x01\x00\x01\x00\x00\x00", ": this is in the binary format of the MIVIA"),
    (".CgXo?eU", ": this looks like disparse6"),
    ("33D32945 STP File/SECTION Graph/E 1 2 1", ": this is a Steiner"),
    ("NAME : x/EDGE_DATA_SECTION/1 2/-1", ": this is TSPLIB"),
    ("# 0/1/2/# 1/2", ": this looks like LGL"),
    ("1 a/2 b/#/1 2", ": this looks like TGF"),
    ("LEDA.GRAPH/void/void/-2", ": this is in LEDA's format"),
    ("dl n=3/data:/1 2", ": this is UCINET"),
    ("/Graph 1, order 4./4 3/0 3  1 3  2 3", ": this is nauty's listing"),
    ("% bip unweighted/1 1/1 2", ": this is bipartite"),
    (b"#!/bin/sh\nwl hash\n", ": this is a script"),
    (b"version https://git-lfs.github.com/spec/v1\nsize 3\n", ": this is a Git LFS pointer"),
    (b"<?xml version='1.0'?><gxl/>", ": this is XML, but not GraphML or GEXF"),
    ("_:a <urn:p> _:b ./_:c <urn:p> _:d .", ": this is RDF in N-Triples"),
    ('# data/<urn:a><urn:p>"x, \\"y"@en-GB. # note', ": this is RDF in N-Triples"),
    ('<urn:a>\t<urn:p>\t"1"^^<urn:int>\t.', ": this is RDF in N-Triples"),
    ("<urn:a> <urn:p> <urn:b> <urn:g> .", ": this is RDF in N-Quads"),
    ("@prefix : <urn:x> ./:a :p :b .", ": this is RDF in Turtle"),
    ("PREFIX ex: <urn:x>/ex:a ex:p ex:b .", ": this is RDF in Turtle"),
    ("BASE <urn:x>/<a> <p> <b> .", ": this is RDF in Turtle"),
    ("<a>/  a <C> ;/  <p> <b> .", ": this is RDF in Turtle"),
    ("ex:a ex:p ex:b , ex:c .", ": this is RDF in Turtle"),
    ("_:a <p> 5 .", ": this is RDF in Turtle"),
    ("<a> <p> [/ <q> <b> ] .", ": this is RDF in Turtle"),
    ("@prefix é: <urn:x> ./é:a é:p é:b .", ": this is RDF in Turtle"),
    ("ex:é ex:p ex:b . ex:c ex:p ex:b .", ": this is RDF in Turtle"),
    ("<< <a> <p> <b> >> <q> <c> .", ": this is RDF in Turtle"),
    ("<g> { <a> <p> <b> . }", ": this is RDF in Turtle"),
    (pickle.dumps([(0, 1)], 4), ": this is a Python pickle"),
]
NOT_RDF = [
    ("<a> <b>/<b> <c>", "<a>-<b> <b>-<c>", None),
    ("go:1 go:2 0.5/go:2 go:3 1.", "go:1-go:2 go:2-go:3", "ignored column 3"),
    ("c:1 c:2 5 . +/c:2 c:3 4 . -", "c:1-c:2 c:2-c:3", "ignored columns 3, 4, 5"),
    ("<s> a/dog ./a dog", ".-dog <s>-a a-dog", None),
    ("base <b>/<b> c", "<b>-base <b>-c", None),
    ("base top/top prefix", "base-top prefix-top", None),
]
TestTables = tables(readings=NOT_RDF, refusals=REFUSALS)


def test_the_advice_on_rdf_keeps_predicates_and_direction(write, wl):
    advice = wl("hash", write("<a> <p> <b> .")).err.partition("and pass ")[2].split()
    triples = "a p b/b p c", "a p b/b q c", "a p b/c p b"
    tables = (write(f"source relation target/{each}") for each in triples)
    assert len({wl("hash", table, *advice).out.split()[0] for table in tables}) == 3


@pytest.mark.parametrize(
    ("name", "content", "what"),
    [
        ("m.smi", "CO methanol", "SMILES"),
        ("m.sif.gz", "a pp b", "SIF"),
        ("m.ttl", "a b c", "Turtle"),
        ("m.A00", b"\5\0\0", "MIVIA"),
    ],
)
def test_an_extension_names_what_the_content_does_not(write, name, content, what):
    with pytest.raises(wlcli.ReadError, match=what) as caught:
        wlcli.read(write(content, name))
    assert "--format edgelist" not in str(caught.value) and "--columns" not in str(caught.value)
