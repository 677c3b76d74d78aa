"""Leaves: graphs whose vertices have been put in an order. They are compared without any hash."""

from wlcli.kernels._base cimport Side, degree, i64, link_at, u32
from wlcli.search._adjacency cimport NONE, find_arc, index_row
from wlcli.search.form._cells cimport Cells


cdef struct Leaf:
    const Side* side
    u32* order
    u32* position  # by vertex


cdef inline int keep_leaf(Leaf* leaf, const u32* order, Cells cells) except -1 nogil:
    """Make a leaf of the cells' graph, in arrays of its own, from an order of all the vertices."""
    cdef size_t n = cells.side.n, i
    cells.arena.reserve(&leaf.order, n * sizeof(u32))
    cells.arena.reserve(&leaf.position, n * sizeof(u32))
    leaf.side = &cells.side
    for i in range(n):
        leaf.order[i], leaf.position[order[i]] = order[i], i
    return cells.budget.charge(2 * n)


cdef inline int compare_leaves(
    const Leaf* one, const Leaf* other, size_t size, u32* slots
) noexcept nogil:
    """Negative, zero or positive, by the first row in which they differ. `slots` is scratch."""
    cdef u32 v, w, own, others
    cdef i64 degrees
    cdef size_t row
    for row in range(size):
        v, w = one.order[row], other.order[row]
        degrees = degree(one.side, v) - degree(other.side, w)
        if degrees:
            return 1 if degrees > 0 else -1
        own = _first_excess(one, v, other, w, slots, True)
        if own != NONE:
            others = _first_excess(other, w, one, v, slots, False)
            return 1 if own < others else -1
    return 0


cdef inline u32 _first_excess(
    const Leaf* one, u32 v, const Leaf* other, u32 w, u32* slots, bint or_any
) noexcept nogil:
    """The first position to which v has an arc and w none, or one with a lower link.

    With `or_any`, a result other than NONE is promised whenever the rows differ.
    """
    cdef const Side* side = one.side
    cdef u32 first = NONE, position
    cdef i64 arc, found
    index_row(other.side, w, slots)
    for arc in range(side.offsets[v], side.offsets[v + 1]):
        position = one.position[side.targets[arc] - side.first_vertex]
        found = find_arc(other.side, w, other.order[position], slots)
        if found < 0 or link_at(other.side, found) < link_at(side, arc):
            first = min(first, position)
        elif or_any and link_at(other.side, found) != link_at(side, arc):
            first = min(first, <u32>NONE - 1)
    return first
