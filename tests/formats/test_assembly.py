"""From listed edges to sorted adjacency."""

import random

import numpy as np
import pytest

import wlcli
from wlcli.formats.graph6.writer import sparse6_line
from wlcli.graph import Labels
from wlcli.graph._adjacency import sort_arcs
from wlcli.graph.assembly import is_symmetric, lopsided_vertices


@pytest.mark.parametrize(
    ("n", "m"), [(1, 3), (5, 0), (2048, 999), (300, 70_000), (5_000_000, 70_000)]
)
@pytest.mark.parametrize("both_ways", [False, True])
def test_sorting_arcs_against_sorted(n, m, both_ways):
    tails, heads = np.random.default_rng(n).integers(0, n, (2, m), np.int32)
    expected = list(zip(tails.tolist(), heads.tolist(), range(m), strict=True))
    expected += [(v, u, i) for u, v, i in expected if both_ways and u != v]
    offsets, targets, origins = sort_arcs(n, tails, heads, both_ways, True)
    found = np.stack([np.repeat(np.arange(n), np.diff(offsets)), targets, origins], axis=1)
    assert list(map(tuple, found.tolist())) == sorted(expected)
    assert np.array_equal(sort_arcs(n, tails, heads, both_ways, False)[1], targets)


@pytest.mark.parametrize("seed", range(30))
def test_symmetry_against_counting(seed):
    rng = random.Random(seed)
    arcs = [(rng.randrange(3), rng.randrange(3), rng.randrange(2)) for _ in range(3)]
    arcs += [(v, u, rng.choice([c, c, c, 0])) for u, v, c in arcs if rng.random() < 0.9]
    tails, heads, codes = np.array(arcs, np.int32).T
    for width, given in ((2, None), (3, Labels(codes, "ab"))):
        mirrored = sorted(a[:width] for a in arcs) == sorted((v, u, c)[:width] for u, v, c in arcs)
        assert is_symmetric(tails, heads, given) == mirrored
        assert (len(lopsided_vertices(tails, heads, given)) == 0) == mirrored


@pytest.mark.parametrize(
    ("content", "counts"),
    [
        (
            lambda: sparse6_line(300_000, np.arange(299_999), np.arange(1, 300_000)),
            "300,000 vertices and 299,999 edges",
        ),
        (lambda: b"~?~?" + b"~" * (4032 * 4031 // 12), "4,032 vertices and 8,126,496 edges"),
        (lambda: "p edge 1000000 7", "1,000,000 vertices and 7 edges"),
        (lambda: "*Vertices 1000000", "1,000,000 vertices"),
        (lambda: "n=1000000 g.", "1,000,000 vertices"),
    ],
)
def test_a_refusal_for_memory_gives_the_true_counts(write, monkeypatch, content, counts):
    monkeypatch.setattr("wlcli.support.memory.available_memory", lambda: 1 << 20)
    with pytest.raises(wlcli.WLError, match=f"a graph of {counts} needs about"):
        wlcli.read(write(content()))
