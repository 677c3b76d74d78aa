"""k=1: colour refinement on sparse adjacency."""

cimport cython

from wlcli.kernels._base cimport (
    Side, arc_count, draw, i32, i64, link_at, prefetch, u32, u64, vertex_word
)
from wlcli.refinement.loop._memory cimport ENTRIES, LATEST
from wlcli.refinement.loop._partition cimport Class, copy_listed, mark
from wlcli.refinement.loop._space cimport CHEAPER, WORKLIST, Space, side_of

cdef enum:
    SWEEP_COST = 2  # of an arc
    FOLLOW_RATIO = 12  # following an arc takes as long as sweeping this many
    TINY = 256  # up to so many vertices and arcs, marking costs more than it saves
    STRETCH = 1024
    TABLED_COLOURS = 256
    AHEAD = 4


# Exact work-list rounds chain the entries of each vertex: the paper's M.
cdef struct Entry:
    u64 link
    u32 colour
    u32 vertex
    size_t previous  # 1 + the index of the vertex's entry before this one, or 0


def exact_bytes(vertices, arcs):
    """What exact rounds take beside the partition."""
    return arcs * sizeof(Entry) + vertices * sizeof(u64)


@cython.final
cdef class VertexSpace(Space):
    cdef size_t arcs
    cdef u64 plain_link
    cdef u64 plain_terms[TABLED_COLOURS]  # draw(plain_link, colour)
    cdef Entry* entries
    cdef size_t entry_count
    cdef u64* latest  # latest[v]: 1 + the index of v's last entry, or 0

    cdef int load(self, const Side* sides, int count) except -1 nogil:
        cdef size_t v
        cdef int s
        Space.load(self, sides, count)
        if self.plain_link != sides[0].plain_link:
            self.plain_link = sides[0].plain_link
            for v in range(TABLED_COLOURS):
                self.plain_terms[v] = draw(self.plain_link, v)
        self.arcs = 0
        for s in range(count):
            self.arcs += arc_count(&sides[s])
        if self.exact:
            self.entries = <Entry*>self.memory.hold(ENTRIES, self.arcs * sizeof(Entry))
            self.latest = <u64*>self.memory.hold(LATEST, self.partition.tuples * sizeof(u64))
            self.entry_count = 0
            for v in range(self.partition.tuples):
                self.latest[v] = 0
        return 0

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
        return self.pool.run(_sweep, <void*>self, vertices, (vertices + self.arcs) * SWEEP_COST)

    cdef void sweep_side(self, const Side* side, size_t first, size_t stop) noexcept nogil:
        cdef const u32* colour = self.partition.colour + side.first_tuple - side.first_vertex
        cdef u64* key = self.partition.key + side.first_tuple
        cdef const i32* targets = side.targets
        cdef const i64* offsets = side.offsets
        cdef i64 arc, start = offsets[first], end
        cdef u64 totals[STRETCH + 1]
        cdef u64 before = 0, total = 0
        cdef size_t v
        cdef bint tabled = side.links == NULL and self.partition.count <= TABLED_COLOURS
        if tabled and self.partition.count == 1:
            for v in range(first, stop):
                key[v] = <u64>(offsets[v + 1] - offsets[v]) * self.plain_terms[0]
            return
        # Running totals over a stretch of arcs: no branch then depends on a vertex's degree.
        v, totals[0] = first, 0
        while v < stop:
            end = min(start + STRETCH, offsets[stop])
            if tabled:
                for arc in range(start, end):
                    total += self.plain_terms[colour[targets[arc]]]
                    totals[arc - start + 1] = total
            else:
                # Fetching in a loop of its own keeps many cache misses in flight.
                for arc in range(start, end):
                    totals[arc - start + 1] = colour[targets[arc]]
                for arc in range(start, end):
                    total += draw(link_at(side, arc), totals[arc - start + 1])
                    totals[arc - start + 1] = total
            while v < stop and offsets[v + 1] <= end:
                key[v] = totals[offsets[v + 1] - start] - before
                before = totals[offsets[v + 1] - start]
                v += 1
            totals[0], start = total, end

    cdef bint prefers_worklist(self) noexcept nogil:
        cdef size_t budget = (self.partition.tuples + self.arcs) // FOLLOW_RATIO
        cdef size_t cost = self.partition.tally.listed, c, i, v
        cdef const Class* listed
        cdef const Side* side
        if self.round_kind != CHEAPER:
            return self.round_kind == WORKLIST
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
        cdef size_t count = copy_listed(self.partition), i
        if self.exact:
            for i in range(self.entry_count):
                self.latest[self.entries[i].vertex] = 0
        self.entry_count = 0
        self.partition.begin_marking(self.pool)
        for i in range(count + AHEAD):
            if i < count:
                self.fetch_neighbours(self.partition.spare[i])
            if i >= AHEAD:
                self.tell_neighbours(self.partition.spare[i - AHEAD])
        self.partition.end_marking()
        return self.pool.spend(self.entry_count * SWEEP_COST * FOLLOW_RATIO)

    cdef inline void fetch_neighbours(self, size_t w) noexcept nogil:
        """A long run waits on memory, so ask for all that a round needs at once."""
        cdef const Side* side = side_of(self, w)
        cdef size_t v
        cdef i64 arc
        w -= side.first_tuple
        for arc in range(side.offsets[w], side.offsets[w + 1]):
            v = side.targets[arc] - side.first_vertex
            prefetch(side.offsets + v)
            prefetch(self.partition.colour + side.first_tuple + v)
            prefetch(self.partition.position + side.first_tuple + v)
            prefetch(self.partition.key + side.first_tuple + v)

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
            prefetch(side.targets + side.offsets[v - side.first_tuple])  # for the next round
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


cdef void _sweep(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const Side* sides = (<VertexSpace>space).sides
    cdef size_t boundary = sides[0].n
    if first < boundary:
        (<VertexSpace>space).sweep_side(&sides[0], first, min(stop, boundary))
    if stop > boundary:
        (<VertexSpace>space).sweep_side(&sides[1], max(first, boundary) - boundary, stop - boundary)
