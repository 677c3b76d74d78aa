"""Seeded pairs of graphs, of which the second is the first with some edits and other numbers."""

import numpy as np

from wlcli.graph.assembly import Draft, assemble
from wlcli.graph.labels import make_labels


def built(n, edges, labels=None, directed=False):
    tails, heads = np.ascontiguousarray(np.transpose(edges), np.int32)
    vertex_labels = None if labels is None else make_labels([f'"{each}"' for each in labels])
    return assemble(Draft("graph", range(n), tails, heads, directed, vertex_labels=vertex_labels))


def edited(graph, seed, removed=10, added=10):
    """A renumbered copy, less some edges, and with others between random vertices."""
    (n, edges), rng = graph, np.random.default_rng([seed, 28])
    kept = np.delete(edges, rng.choice(len(edges), removed, replace=False), axis=0)
    new = rng.choice(n, (added, 2), replace=False)
    return n, rng.permutation(rng.permutation(n)[np.concatenate([kept, new])])


def ring(n):
    return n, np.stack([np.arange(n), np.roll(np.arange(n), 1)], axis=1)


def torus(n):
    """With about n vertices."""
    side = round(n**0.5)
    cells = np.arange(side * side).reshape(side, side)
    steps = [np.stack([cells, np.roll(cells, 1, axis)], axis=2) for axis in (0, 1)]
    return side * side, np.reshape(steps, (-1, 2))


def multiplier(bits):
    """An array multiplier: each gate's kind, and the wires. Ports are not told apart."""
    kinds, wires = [], []

    def gate(kind, *inputs):
        wires.extend((source, len(kinds)) for source in inputs)
        kinds.append(kind)
        return len(kinds) - 1

    def adder(a, b, c=None):
        total, carry = gate("xor", a, b), gate("and", a, b)
        if c is None:
            return total, carry
        return gate("xor", total, c), gate("or", carry, gate("and", total, c))

    xs, ys = ([gate("input") for _ in range(bits)] for _ in range(2))
    sums = [gate("and", x, ys[0]) for x in xs]
    for y in ys[1:]:
        gate("output", sums.pop(0))
        row, carry = [], None
        for place, x in enumerate(xs):
            terms = [gate("and", x, y), *sums[place : place + 1], *[carry] * (place > 0)]
            total, carry = adder(*terms)
            row.append(total)
        sums = [*row, carry]
    for total in sums:
        gate("output", total)
    return kinds, np.array(wires)


def faulty(circuit, seed):
    """A renumbered copy with two wires swapped, a gate changed and a gate removed.

    The last of the three results is the number of edits made.
    """
    (kinds, wires), rng = circuit, np.random.default_rng([seed, 28])
    kinds, wires = np.array(kinds), wires.copy()
    swapped = rng.choice(len(wires), 2, replace=False)
    wires[swapped, 0] = wires[swapped[::-1], 0]
    changed, removed = rng.choice(np.flatnonzero(kinds == "and"), 2, replace=False)
    kinds[changed] = "or"
    kept = wires[(wires != removed).all(axis=1)]
    order = rng.permutation(np.delete(np.arange(len(kinds)), removed))
    numbers = np.zeros(len(kinds), int)
    numbers[order] = np.arange(len(order))
    return kinds[order].tolist(), numbers[kept], 4 + 1 + 1 + len(wires) - len(kept)
