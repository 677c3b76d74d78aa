"""Leaves: graphs whose vertices have been put in an order. They are compared without any hash."""

from wlcli.kernels._base cimport Side, draw, i64, link_at, u32, u64, vertex_word
from wlcli.search._budget cimport NONE, Budget


cdef struct Leaf:
    const Side* side
    u32* order
    u32* position  # by vertex


cdef inline int keep_leaf(
    Leaf* leaf, const Side* side, const u32* order, Budget budget
) except -1 nogil:
    """Make a leaf, in arrays of its own, from a copy of an order of all the vertices."""
    cdef size_t i
    budget.reserve(&leaf.order, side.n * sizeof(u32))
    budget.reserve(&leaf.position, side.n * sizeof(u32))
    leaf.side = side
    for i in range(side.n):
        leaf.order[i], leaf.position[order[i]] = order[i], i
    return budget.charge(2 * side.n)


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


cdef inline u64 hash_leaf(const Side* side, const u32* order, u64 seed, u64* keys) noexcept nogil:
    """A hash of the renumbered graph, with its labels' words. `keys` is scratch."""
    cdef u64 total = 0, row
    cdef size_t v
    cdef i64 arc
    for v in range(side.n):
        keys[order[v]] = draw(seed, v)
    for v in range(side.n):
        row = 0
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            if link_at(side, arc) == side.plain_link:
                row += keys[side.targets[arc] - side.first_vertex]
            else:
                row += draw(keys[side.targets[arc] - side.first_vertex], side.links[arc])
        total += draw(draw(keys[v], vertex_word(side, v)), row)
    return total


cdef inline i64 degree(const Side* side, u32 v) noexcept nogil:
    return side.offsets[v + 1] - side.offsets[v]


cdef inline i64 arc_count(const Side* side) noexcept nogil:
    return side.offsets[side.n] - side.offsets[0]


cdef inline void index_row(const Side* side, u32 v, u32* slots) noexcept nogil:
    """Make ready to find v's arcs. The slots need no clearing."""
    cdef i64 first = side.offsets[v], arc
    for arc in range(first, side.offsets[v + 1]):
        slots[side.targets[arc] - side.first_vertex] = arc - first


cdef inline i64 find_arc(const Side* side, u32 v, u32 target, const u32* slots) noexcept nogil:
    """The arc from v, whose row is indexed, to a target, or else -1."""
    cdef i64 arc = side.offsets[v] + slots[target]
    if arc < side.offsets[v + 1] and side.targets[arc] - side.first_vertex == target:
        return arc
    return -1
