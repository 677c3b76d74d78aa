# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""k=1: colour refinement on sparse adjacency."""

cimport cython

from wlcli.engine._base cimport Side, draw, i32, i64, link_at, prefetch, u32, u64, vertex_word
from wlcli.engine._partition cimport Class, Partition, mark
from wlcli.engine._space cimport Space, side_of

import numpy as np

cdef enum:
    SWEEP_COST = 2  # of an arc
    FOLLOW_RATIO = 12  # following an arc takes as long as sweeping this many
    TINY = 256  # up to so many vertices and arcs, marking costs more than it saves
    AHEAD = 32


# Exact work-list rounds chain the entries of each vertex: the paper's M.
cdef struct Entry:
    u64 link
    u32 colour
    u32 vertex
    size_t previous  # 1 + the index of the vertex's entry before this one, or 0


def layout(vertices, arcs, exact):
    """The length and type of each array needed."""
    if not exact:
        return {}
    return {"entries": (3 * arcs, np.uint64), "latest": (vertices, np.uint64)}


@cython.final
cdef class VertexSpace(Space):
    cdef size_t arcs
    cdef Entry* entries
    cdef size_t entry_count
    cdef u64* latest  # latest[v]: 1 + the index of v's last entry, or 0

    def __init__(self, exact, arrays, partition, team):
        super().__init__(1, exact, arrays, partition, team)
        if exact:
            self.entries = <Entry*><size_t>arrays["entries"].ctypes.data
            self.latest = <u64*><size_t>arrays["latest"].ctypes.data

    cdef void load(self, const Side* sides, int count) noexcept nogil:
        cdef size_t v
        cdef int s
        Space.load(self, sides, count)
        self.arcs = 0
        for s in range(count):
            self.arcs += sides[s].offsets[sides[s].n] - sides[s].offsets[0]
        if self.exact:
            self.entry_count = 0
            for v in range(self.partition.tuples):
                self.latest[v] = 0

    cdef int fingerprint_types(self) except -1 nogil:
        cdef const Side* side
        cdef size_t v
        cdef int s
        for s in range(self.side_count):
            side = &self.sides[s]
            for v in range(side.n):
                self.partition.key[side.first_tuple + v] = draw(vertex_word(side, v), 0)
        return 0

    cdef int fingerprint_all(self) except -1 nogil:
        cdef size_t vertices = self.partition.tuples
        return self.team.run(_sweep, <void*>self, vertices, (vertices + self.arcs) * SWEEP_COST)

    cdef void sweep_side(self, const Side* side, size_t first, size_t stop) noexcept nogil:
        cdef const u32* colour = self.partition.colour + side.first_tuple - side.first_vertex
        cdef u64* key = self.partition.key + side.first_tuple
        cdef const i32* targets = side.targets
        cdef i64 arc, last_arc = side.offsets[side.n] - 1
        cdef size_t v
        cdef u64 total
        if self.partition.count == 1 and side.links == NULL:
            for v in range(first, stop):
                key[v] = <u64>(side.offsets[v + 1] - side.offsets[v]) * draw(side.plain_link, 0)
            return
        for v in range(first, stop):
            total = 0
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                prefetch(colour + targets[min(arc + AHEAD, last_arc)])
                total += draw(link_at(side, arc), colour[targets[arc]])
            key[v] = total

    cdef bint worklist_is_cheaper(self) noexcept nogil:
        cdef size_t budget = (self.partition.tuples + self.arcs) // FOLLOW_RATIO
        cdef size_t cost = self.partition.tally.listed, c, i, v
        cdef const Class* listed
        cdef const Side* side
        if self.partition.tuples + self.arcs <= TINY:
            return False
        for c in range(self.partition.first_new, self.partition.count):
            listed = &self.partition.classes[c]
            for i in range(listed.start, listed.start + listed.size):
                side = side_of(self, self.partition.members[i])
                v = self.partition.members[i] - side.first_tuple
                cost += side.offsets[v + 1] - side.offsets[v]
                if cost > budget:
                    return False
        return True

    cdef int follow_worklist(self) except -1 nogil:
        cdef size_t count = _copy_listed(self.partition), i
        if self.exact:
            for i in range(self.entry_count):
                self.latest[self.entries[i].vertex] = 0
        self.entry_count = 0
        self.partition.begin_marking()
        for i in range(count):
            self.tell_neighbours(self.partition.spare[i])
        self.partition.end_marking()
        return self.team.spend(self.entry_count * SWEEP_COST * FOLLOW_RATIO)

    cdef inline void tell_neighbours(self, size_t w) noexcept nogil:
        cdef const Side* side = side_of(self, w)
        cdef u32 now = self.partition.colour[w], before = self.partition.classes[now].parent
        cdef size_t v
        cdef i64 arc
        cdef u64 link = side.plain_link
        cdef u64* key = self.partition.key
        w -= side.first_tuple
        for arc in range(side.offsets[w], side.offsets[w + 1]):
            v = side.first_tuple + side.targets[arc] - side.first_vertex
            if side.back_links != NULL:
                link = side.back_links[arc]
            if self.exact:
                self.entries[self.entry_count] = Entry(link, now, v, self.latest[v])
                self.latest[v] = self.entry_count + 1
            else:
                key[v] += draw(link, now) - draw(link, before)
            self.entry_count += 1
            mark(self.partition, v)

    cdef size_t write_type(self, size_t t, u64* words) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        words[0] = vertex_word(side, t - side.first_tuple)
        return 1

    cdef size_t entry_width(self) noexcept nogil:
        return 2

    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        cdef const u32* colour = self.partition.colour + side.first_tuple - side.first_vertex
        cdef size_t count = 0, v = t - side.first_tuple, entry
        cdef i64 arc
        if listed_only:
            entry = self.latest[t]
            while entry:
                words[2 * count] = self.entries[entry - 1].colour
                words[2 * count + 1] = self.entries[entry - 1].link
                entry = self.entries[entry - 1].previous
                count += 1
            return count
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            words[2 * count] = colour[side.targets[arc]]
            words[2 * count + 1] = link_at(side, arc)
            count += 1
        return count


cdef inline size_t _copy_listed(Partition partition) noexcept nogil:
    """Copy the listed vertices to `spare`, since marking reorders the members of any class."""
    cdef size_t c, i, count = 0
    cdef const Class* listed
    for c in range(partition.first_new, partition.count):
        listed = &partition.classes[c]
        for i in range(listed.start, listed.start + listed.size):
            partition.spare[count] = partition.members[i]
            count += 1
    return count


cdef void _sweep(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const Side* sides = (<VertexSpace>space).sides
    cdef size_t boundary = sides[0].n
    if first < boundary:
        (<VertexSpace>space).sweep_side(&sides[0], first, min(stop, boundary))
    if stop > boundary:
        (<VertexSpace>space).sweep_side(&sides[1], max(first, boundary) - boundary, stop - boundary)
