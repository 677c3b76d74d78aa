"""What a round comes to when it leaves every vertex alone in its class, without doing it.

For k ≥ 2, the *row* of a vertex v is the multiset of the colours of (v, …, v, u) over all u. A
tuple's next colour tells the rows of its vertices. So where a graph's rows all differ, its tuples
all get different colours, and only tuples whose vertices have equal rows can share one.

Each function takes one graph's colours with an axis for each position.
"""

import numpy as np
from numpy.typing import NDArray

from wlcli.kernels.encoding import Words, draw

Colours = NDArray[np.uint32]
Vertices = NDArray[np.intp]

_COLOURS_AT_ONCE = 1 << 15  # so that numpy's passes stay in the cache


def distinct_rows(colours: Colours) -> Words | None:
    """A hash of each vertex's row, unless two are equal."""
    n = len(colours)
    hashes, step = np.empty(n, np.uint64), _COLOURS_AT_ONCE // max(n, 1) + 1
    seen: set[int] = set()
    for start in range(0, n, step):
        vertices = np.arange(start, min(start + step, n))
        hashes[vertices] = _mixed(colours[(vertices,) * (colours.ndim - 1)]).sum(axis=1)
        seen.update(hashes[vertices].tolist())
        if len(seen) <= vertices[-1]:
            return None
    return hashes


def shared_classes(colours: list[Colours], paired: list[Vertices]) -> int | None:
    """How many tuples of the paired vertices get their partner's colour, if that is cheap to find.

    A vertex u adds to their signatures only its *column*, the colours of (…, u) with paired
    vertices before it. Columns that both graphs have add the same, and are left out.
    """
    k, count = colours[0].ndim, len(paired[0])
    if not count:
        return 0
    columns = [_column_hashes(*each) for each in zip(colours, paired, strict=True)]
    left = [_without(columns[0], columns[1]), _without(columns[1], columns[0])]
    if not len(left[0]):
        return int(count**k)
    if count**k * len(left[0]) > colours[0].size:
        return None
    first, second = (
        colours[side][np.ix_(*[paired[side]] * (k - 1), left[side])] for side in range(2)
    )
    return sum(int((_signatures(first, v) == _signatures(second, v)).sum()) for v in range(count))


def _mixed(colours: Colours, salt: Words | None = None) -> Words:
    return draw(colours.astype(np.uint64), np.zeros(1, np.uint64) if salt is None else salt)


def _column_hashes(colours: Colours, vertices: Vertices) -> Words:
    hashes = np.zeros(len(colours), np.uint64)
    between = [vertices] * (colours.ndim - 2)
    places = np.arange(len(vertices) ** len(between), dtype=np.uint64)[:, None]
    for number, first in enumerate(vertices):
        rows = colours[first][np.ix_(*between)].reshape(len(places), -1)
        hashes += _mixed(rows, places + np.uint64(number * len(places))).sum(axis=0)
    return hashes


def _without(own: Words, other: Words) -> Vertices:
    """The places of what is left of one multiset when another is taken from it."""
    order, other = np.argsort(own), np.sort(other)
    own = own[order]
    earlier_copies = np.arange(len(own)) - np.searchsorted(own, own)
    taken = np.searchsorted(other, own, "right") - np.searchsorted(other, own)
    return order[earlier_copies >= taken]


def _signatures(columns: Colours, first: int) -> Words:
    """Hashed, for the tuples that begin with one vertex, as far as these columns give them.

    The colour of a tuple with u in any position tells that of the other vertices followed by u.
    """
    terms = _mixed(columns)
    for position in range(columns.ndim - 1):
        terms = draw(terms, np.expand_dims(columns[first], position).astype(np.uint64))
    hashes: Words = terms.sum(axis=-1)
    return hashes
