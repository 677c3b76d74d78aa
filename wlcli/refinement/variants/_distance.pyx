"""`distance`: a vertex sees every vertex with its distance, and its neighbours as at k=1."""

from libc.stdint cimport uint16_t
from libc.string cimport memset

from wlcli.kernels._base cimport Side, arc_count, draw, i64, link_at, u32, u64, vertex_word
from wlcli.refinement.loop._memory cimport LINES, PANELS
from wlcli.refinement.loop._space cimport Space, side_of

from wlcli.errors import MemoryLimitError

cdef enum:
    NO_PATH = 0xFFFF
    ARC_COST = 2


cdef class DistanceSpace(Space):
    cdef uint16_t* distances  # a row for each vertex
    cdef u32* queues  # one for each worker
    cdef size_t queue_length
    cdef size_t pairs

    cdef int load(self, const Side* sides, int count) except -1 nogil:
        cdef size_t cost = 0
        cdef int s
        Space.load(self, sides, count)
        self.pairs = self.queue_length = 0
        for s in range(count):
            if sides[s].n > NO_PATH:
                with gil:
                    raise MemoryLimitError("distance takes graphs of at most 65,535 vertices")
            self.pairs += sides[s].n * sides[s].n
            self.queue_length = max(self.queue_length, sides[s].n + 1)
            cost += sides[s].n * (sides[s].n + arc_count(&sides[s]))
        self.distances = <uint16_t*>self.memory.hold(LINES, self.pairs * sizeof(uint16_t))
        self.queues = <u32*>self.memory.hold(
            PANELS, self.pool.size * self.queue_length * sizeof(u32)
        )
        return self.pool.run(_search_rows, <void*>self, self.partition.tuples, cost * ARC_COST)

    cdef uint16_t* row(self, size_t t) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        cdef size_t before = side.first_tuple
        return self.distances + before * before + (t - before) * side.n

    cdef void search(self, size_t t, u32* queue) noexcept nogil:
        """Breadth first from one vertex."""
        cdef const Side* side = side_of(self, t)
        cdef uint16_t* distance = self.row(t)
        cdef size_t head = 0, tail = 1, v, w
        cdef i64 arc
        memset(distance, 0xFF, side.n * sizeof(uint16_t))
        queue[0] = t - side.first_tuple
        distance[queue[0]] = 0
        while head < tail < side.n:
            v = queue[head]
            head += 1
            for arc in range(side.offsets[v], side.offsets[v + 1]):  # without a branch
                w = queue[tail] = side.targets[arc] - side.first_vertex
                tail += distance[w] == NO_PATH
                distance[w] = min(<int>distance[w], distance[v] + 1)

    cdef int fingerprint_types(self) except -1 nogil:
        cdef u64 word
        cdef size_t t
        for t in range(self.partition.tuples):
            self.write_type(t, &word)
            self.partition.key[t] = draw(word, 0)
        return 0

    cdef int fingerprint_all(self) except -1 nogil:
        return self.pool.run(_sum_rows, <void*>self, self.partition.tuples, self.pairs)

    cdef void sum_row(self, size_t t) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        cdef const u32* colour = self.partition.colour + side.first_tuple
        cdef const uint16_t* distance = self.row(t)
        cdef size_t v = t - side.first_tuple, w
        cdef u64 total = 0
        cdef i64 arc
        for w in range(side.n):
            total += draw(<u64>distance[w] << 32 | colour[w], 0)
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            total += draw(link_at(side, arc), colour[side.targets[arc] - side.first_vertex])
        self.partition.key[t] = total

    cdef size_t write_type(self, size_t t, u64* words) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        words[0] = vertex_word(side, t - side.first_tuple)
        return 1

    cdef size_t entry_width(self) noexcept nogil:
        return 2

    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        cdef const u32* colour = self.partition.colour + side.first_tuple
        cdef const uint16_t* distance = self.row(t)
        cdef size_t v = t - side.first_tuple, w
        cdef i64 arc
        for w in range(side.n):
            words[2 * w], words[2 * w + 1] = <u64>distance[w] << 32 | colour[w], 0
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            words[2 * (side.targets[arc] - side.first_vertex) + 1] = link_at(side, arc)
        return side.n


cdef void _search_rows(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef u32* queue = (<DistanceSpace>space).queues + worker * (<DistanceSpace>space).queue_length
    cdef size_t t
    for t in range(first, stop):
        (<DistanceSpace>space).search(t, queue)


cdef void _sum_rows(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t t
    for t in range(first, stop):
        (<DistanceSpace>space).sum_row(t)
