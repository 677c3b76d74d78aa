"""How the time changes with threads, instruction sets and size."""

import bisect
import statistics
import time
from math import log

import wlcli
from tests.benchmarks.inputs import cfi_chain, dense, multipede, pair, path, sparse
from tests.benchmarks.measure import Command, medians
from tests.benchmarks.tables import WL, row, table
from wlcli.refinement.memory_budget import MOST_TUPLES, Shape, estimate
from wlcli.refinement.settings import Settings
from wlcli.refinement.tuples._tuples import instruction_sets

LARGE = [
    ("k=1, random, 10^6 vertices", 1, sparse, 10**6),
    ("k=2, G(1857, ½)", 2, dense, 1857),
    ("k=3, G(150, ½)", 3, dense, 150),
    ("k=4, G(40, ½)", 4, dense, 40),
]
# k, family, and two sizes with about ten times the work between them.
GROWTH = [
    (1, sparse, 10**5, 10**6),
    (1, path, 10**6, 10**7),
    (1, multipede, 10**4, 10**5),
    (2, dense, 862, 1857),
    (2, path, 800, 1724),
    (2, cfi_chain, 46, 100),
    (2, multipede, 84, 180),
    (3, dense, 112, 200),
    (3, path, 84, 150),
    (3, cfi_chain, 8, 14),
]
MOST_RUNS = 3
MEMORIES = {"1 GiB": 1 << 30, "16 GiB": 16 << 30}


def digest(k, family, size, *flags, vectors=""):
    """A digest does every round, where a pair of dense graphs would skip the dear ones."""
    words = [WL, "hash", pair(family, size)[0], "--k", str(k), *flags]
    return Command(words, (("WL_VECTORS", vectors),))


def seconds(commands, chosen):
    return [each.seconds for each in medians(commands, min(chosen.runs, MOST_RUNS))]


def threads(chosen):
    table("`wl hash`", "One thread", "Two threads", "Speed-up")
    for name, *workload in LARGE:
        if chosen.only in name:
            one, two = seconds([digest(*workload, "--jobs", jobs) for jobs in "12"], chosen)
            row(name, f"{one:.2f} s", f"{two:.2f} s", f"{one / two:.2f}")


def vectors(chosen):
    names = instruction_sets()[::-1]
    table("`wl hash`", *names)
    for name, *workload in LARGE[1:]:
        if chosen.only in name:
            times = seconds([digest(*workload, vectors=each) for each in names], chosen)
            row(name, *(f"{time:.2f} s" for time in times))


def growth(chosen):
    table("Family", "Vertices", "Rounds", "Seconds", "Growth", "Growth of the bound")
    for k, family, *sizes in GROWTH:
        name = f"k={k}, {family.__name__.replace('cfi_', 'CFI ')}"
        if chosen.only not in name:
            continue
        pairs = [[wlcli.read(file) for file in pair(family, size)] for size in sizes]
        turns = [[refined(*two, k) for two in pairs] for _ in range(min(chosen.runs, MOST_RUNS))]
        (small, few), (large, many) = map(statistics.median_low, zip(*turns, strict=True))
        work = [
            (g.vertices + g.edges if k == 1 else g.vertices ** (k + 1)) * log(g.vertices)
            for g, _ in pairs
        ]
        row(
            name,
            " → ".join(f"{g.vertices:,}" for g, _ in pairs),
            f"{few:,} → {many:,}",
            f"{small:.2f} → {large:.2f}",
            f"{large / small:.1f}×",
            f"{work[1] / work[0]:.1f}×",
        )


def refined(g, h, k):
    """The seconds and rounds of the call alone, since start-up would drown the smaller size."""
    started = time.perf_counter()
    rounds = wlcli.distinguish(g, h, k, search=False).rounds
    return time.perf_counter() - started, len(rounds) - 1


def largest(chosen):
    """From the engine's own count of memory for the worst case. Nothing is timed."""
    columns = [f"{kind} in {name}" for name in MEMORIES for kind in ("One graph", "A pair")]
    table("k", "Bytes a tuple, at worst", *columns, "A pair, by the limit on tuples")
    for k in range(2, 6):

        def need(n, graphs, k=k):
            return estimate(Shape((n,) * graphs), Settings(k, jobs=2))

        orders = [
            bisect.bisect(range(1, 1 << 16), memory, key=lambda n, graphs=graphs: need(n, graphs))
            for memory in MEMORIES.values()
            for graphs in (1, 2)
        ]
        each = need(orders[-2], 1) / orders[-2] ** k
        orders.append(int((MOST_TUPLES / 2) ** (1 / k)))
        row(str(k), f"{each:.0f}", *(f"{n:,}" for n in orders))
