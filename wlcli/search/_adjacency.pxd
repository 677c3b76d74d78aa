"""A graph's rows of arcs, as every part of the search reads them."""

from wlcli.kernels._base cimport Side, draw, i64, link_at, u32, u64, vertex_word

cdef enum:
    NONE = 0x7FFFFFFF  # no vertex, cell or node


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
