"""`wl diff`: how many edits it reports, and what it costs beside `wl distinguish`."""

import statistics
from collections import Counter
from pathlib import Path

import numpy as np

import wlcli
from tests import networks
from tests.benchmarks.inputs import cached, cube
from tests.benchmarks.measure import Command, medians
from tests.benchmarks.tables import WL, figures, row, table, two_digits
from tests.difference import naive
from tests.difference.pairs import built, edited, faulty, multiplier, ring, torus

SEEDS = range(5)
SMALL_PAIRS = 3000
NETWORKS = {
    "mesh": networks.mesh,
    "sparse": networks.thin,
    "social": networks.social,
    "roads": networks.roads,
    "tree": networks.tree,
}
REGULAR = {
    "grid": networks.square_grid,
    "torus": torus,
    "13-cube": lambda _: cube(13),
    "cycle": ring,
    "random cubic": networks.three_regular,
}


def rows(chosen):
    edits(chosen)
    regular(chosen)
    small(chosen)
    speed(chosen)


def reported(pairs):
    """The median of the counts, and their range if they differ."""
    counts = sorted(wlcli.diff(*pair).edits for pair in pairs)
    spread = f" ({counts[0]:,} to {counts[-1]:,})" * (counts[0] < counts[-1])
    return f"{statistics.median(counts):,}{spread}"


def after_edits(graph, removed=10, added=10):
    whole = built(*graph)
    return reported((whole, built(*edited(graph, seed, removed, added))) for seed in SEEDS)


def edits(chosen):
    table("Edits reported", "Made", "10^4 vertices", "10^6 vertices")
    for name, family in NETWORKS.items():
        if chosen.only in f"edits: {name}":
            row(name, "20", *(after_edits(family(n)) for n in (10**4, 10**6)))
    table("Edits reported", "Made", "Reported")
    file = Path(chosen.data, "files", "CA-GrQc.txt")
    if chosen.only in "edits: CA-GrQc" and file.exists():
        graph = wlcli.read(file)
        ends = np.stack([graph.tails(), graph.targets], axis=1)
        row("CA-GrQc", "20", after_edits((graph.vertices, ends[ends[:, 0] <= ends[:, 1]])))
    if chosen.only in "edits: multiplier":
        kinds, wires = circuit = multiplier(64)
        *copies, made = zip(*(faulty(circuit, seed) for seed in SEEDS), strict=True)
        whole = built(len(kinds), wires, kinds, directed=True)
        others = (built(len(k), w, k, directed=True) for k, w in zip(*copies, strict=True))
        name = f"64-bit multiplier of {len(kinds):,} gates"
        row(name, f"{statistics.median(made)}", reported((whole, other) for other in others))


def regular(chosen):
    table("About 10^4 vertices", "1 edge removed", "2 edges exchanged: 4 edits", "20 edits")
    for name, family in REGULAR.items():
        if chosen.only in f"regular: {name}":
            graph = family(10**4)
            exchanged = (built(*edited(networks.exchanged(graph), seed, 0, 0)) for seed in SEEDS)
            of_exchange = reported((built(*graph), other) for other in exchanged)
            row(name, after_edits(graph, 1, 0), of_exchange, after_edits(graph))


def small(chosen):
    """Against the true distance, which is found by trying every matching."""
    if chosen.only not in "small pairs":
        return
    excesses, proved = Counter(), 0
    for seed in range(SMALL_PAIRS):
        g, h = naive.small_pair(seed)
        difference, fewest = wlcli.diff(*naive.converted(g, h)), naive.distance(g, h)
        assert difference.at_least <= fewest <= difference.edits, seed
        if fewest:
            excesses[difference.edits - fewest] += 1
            proved += difference.at_least == difference.edits
    table(
        "Small pairs that differ", "The list is the shortest", "It says so", "Most edits too many"
    )
    shares = (f"{count / excesses.total():.1%}" for count in (excesses[0], proved))
    row(f"{excesses.total():,}", *shares, f"{max(excesses)}")


def speed(chosen):
    table("10^6 vertices", "`wl diff`", "Times `wl distinguish`", "Times that of 10^5 vertices")
    pairs = {name: (name, name) for name in NETWORKS}
    pairs |= {
        "unrelated: mesh, social": ("mesh", "social"),
        "unrelated: two sparse": ("sparse", ""),
    }
    for name, (first, second) in pairs.items():
        if chosen.only in f"speed: {name}":
            tenth, whole = ([file(first, n, False), file(second, n, True)] for n in (10**5, 10**6))
            asked = ["diff", *whole], ["distinguish", *whole], ["diff", *tenth]
            own, *others = medians([Command([WL, *each], status=1) for each in asked], chosen.runs)
            row(name, figures(own), *(two_digits(own.seconds / each.seconds) for each in others))


def file(name, n, is_edited):
    def write(out):
        graph = NETWORKS[name](n) if name else networks.thin(n, seed=2)
        order, edges = edited(graph, seed=0) if is_edited else graph
        out.write(f"p edge {order} {len(edges)}\n")
        out.writelines(f"e {u} {v}\n" for u, v in (edges + 1).tolist())

    return cached(f"difference-{name or 'other'}-{n}{'-edited' * is_edited}.dimacs", write)
