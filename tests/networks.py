"""Seeded graphs shaped like the networks that users bring. A graph is (order, array of edges)."""

import numpy as np


def _simple(n, ends):
    """Without loops or repeats."""
    low, high = np.sort(ends, axis=1).astype(np.int64).T
    return n, np.stack(np.divmod(np.unique((low * n + high)[low != high]), n), axis=1)


def mesh(n):
    """The Delaunay triangulation of random points."""
    from scipy.spatial import Delaunay

    corners = Delaunay(np.random.default_rng(1).random((n, 2))).simplices
    return _simple(n, np.stack([corners.ravel(), np.roll(corners, 1, axis=1).ravel()], axis=1))


def roads(n):
    """Planar, with a mean degree of 2.7."""
    edges = mesh(n)[1]
    return n, edges[np.random.default_rng(2).random(len(edges)) < 0.45]


def thin(n, seed=1):
    """Random, with a mean degree of 4."""
    return _simple(n, np.random.default_rng(seed).integers(n, size=(2 * n, 2)))


def tree(n):
    """Each vertex hangs from a random earlier one."""
    children = np.arange(1, n)
    return n, np.stack([np.random.default_rng(1).integers(children), children], axis=1)


def social(n):
    """A mean degree of 6, and degrees that fall off as rank^-0.6."""
    shares = np.cumsum(np.arange(1, n + 1) ** -0.6)
    draws = np.random.default_rng(1).random((3 * n, 2)) * shares[-1]
    return _simple(n, np.searchsorted(shares, draws))


def three_regular(n):
    """Three stubs at each vertex, matched at random until the graph is simple."""
    rng = np.random.default_rng(1)
    while True:
        graph = _simple(n, rng.permutation(3 * n).reshape(-1, 2) // 3)
        if 2 * len(graph[1]) == 3 * n:
            return graph


def square_grid(n):
    """With about n vertices."""
    side = round(n**0.5)
    cells = np.arange(side * side).reshape(side, side)
    steps = [
        np.stack([lines[:-1].ravel(), lines[1:].ravel()], axis=1) for lines in (cells, cells.T)
    ]
    return side * side, np.concatenate(steps)


def relabelled(graph):
    n, edges = graph
    return n, np.random.default_rng(3).permutation(n)[edges]


def exchanged(graph):
    """Two edges trade ends, which keeps every degree. Trading leaves would change nothing."""
    (n, edges), rng = graph, np.random.default_rng(4)
    degrees = np.bincount(edges.ravel())
    while True:
        chosen, changed = rng.choice(len(edges), 2, replace=False), edges.copy()
        changed[chosen, 1] = edges[chosen[::-1], 1]
        ends = np.unique(edges[chosen])
        if len(ends) == 4 and degrees[ends].min() > 1 and len(_simple(n, changed)[1]) == len(edges):
            return n, changed
