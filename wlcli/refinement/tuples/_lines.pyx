"""The paper's work-list round for k ≥ 2, a term at a time, and multisets spelt out.

A *line* is the n tuples that differ only at one position. A tuple's multiset is read off the k
lines through it, so a work-list round touches the lines that hold a listed tuple.
"""

cimport cython
from libc.string cimport memset

from wlcli.kernels._base cimport bit_length, trailing_zeros
from wlcli.refinement.loop._memory cimport LINES, MASKS
from wlcli.refinement.loop._partition cimport Class, mark
from wlcli.refinement.tuples._routes cimport LANES, wl_fold

# Rough nanoseconds. Each is mostly a fetch from beyond the second-level cache.
cdef enum:
    CHANGE_COST = 8  # one factor of a term: its colour, and two keys
    VISIT_COST = 12  # one of the lines through a tuple: a division, and its mask
    MARK_COST = 25  # a tuple's position, its class, and the member that it changes places with
    SORT_COST = 12  # of a tuple, when all are marked at once


def lines_bytes(orders, k):
    """What work-list rounds take beside the partition."""
    return sum([k * n ** (k - 1) * (sizeof(Line) + 8 * (1 + (n + 63) // 64)) for n in orders])


@cython.final
cdef class Lines:
    def __init__(self, k, Partition partition, ThreadPool pool):
        self.k, self.partition, self.pool = k, partition, pool

    cdef void load(self, const Side* sides, int count, u32* sums) noexcept nogil:
        self.sides, self.side_count, self.sums = sides, count, sums
        self.masks = NULL

    cdef inline const Side* side_of(self, size_t t) noexcept nogil:
        return &self.sides[t >= self.sides[0].tuples]

    cdef inline size_t longest(self) noexcept nogil:
        return max(self.sides[0].n, self.sides[self.side_count - 1].n)

    cdef double cost(self) noexcept nogil:
        """Of following the work list: a listed tuple is in a term of each tuple on its k lines."""
        cdef double terms = <double>self.partition.tally.listed * self.k * self.longest()
        cdef double touched = min(terms, <double>self.partition.tuples)
        return terms * self.k * CHANGE_COST + touched * (self.k * VISIT_COST + MARK_COST)

    cdef int follow_worklist(self) except -1 nogil:
        self.partition.gather_members(self.pool)
        self.find_listed_lines()
        if self.sums != NULL:
            self.pool.run(_update, <void*>self, self.line_count, <size_t>self.cost())
        if self.line_count * self.longest() * MARK_COST > self.partition.tuples * SORT_COST:
            return self.partition.mark_all(self.pool)
        return self.mark_lines()

    cdef int mark_lines(self) except -1 nogil:
        cdef size_t i, u, n, stride
        self.partition.begin_marking(self.pool)
        for i in range(self.line_count):
            n = self.side_of(self.lines[i].start).n
            stride = n ** (self.k - 1 - self.lines[i].position)
            for u in range(n):
                mark(self.partition, self.lines[i].start + u * stride)
            self.pool.spend(n * MARK_COST)
        self.partition.end_marking()
        return 0

    cdef inline size_t mask_words(self, int s) noexcept nogil:
        cdef size_t n = self.sides[s].n
        return self.k * n ** (self.k - 1) * (1 + (n + 63) // 64)

    cdef inline void locate(self, size_t t, Cross* cross) noexcept nogil:
        cdef const Side* side = self.side_of(t)
        cdef u32 n = side.n, above = t - side.first_tuple, below = 0, stride = 1, vertex
        cdef size_t lines = <u32>side.tuples // n, words = (n + 63) // 64
        cdef u64* masks = self.masks
        cdef int j
        if side != self.sides:
            masks += self.mask_words(0)
        cross.n = n
        cross.words = words
        for j in range(<int>self.k - 1, -1, -1):
            above, vertex = above // n, above % n
            cross.start[j] = t - vertex * stride
            cross.stride[j] = stride
            cross.mask[j] = masks + (j * lines + above * stride + below) * (1 + words)
            below += vertex * stride
            stride *= n

    cdef int clear_masks(self) except -1 nogil:
        cdef Cross cross
        cdef size_t i, words = 0, lines = 0
        if self.masks != NULL:
            for i in range(self.line_count):
                self.locate(self.lines[i].start, &cross)
                memset(cross.mask[self.lines[i].position], 0, (1 + cross.words) * sizeof(u64))
        else:
            for i in range(<size_t>self.side_count):
                words += self.mask_words(i)
                lines += self.k * self.sides[i].n ** (self.k - 1)
            self.lines = <Line*>self.partition.memory.hold(LINES, lines * sizeof(Line))
            self.masks = <u64*>self.partition.memory.hold(MASKS, words * sizeof(u64))
            memset(self.masks, 0, words * sizeof(u64))
        self.line_count = 0
        return 0

    cdef int find_listed_lines(self) except -1 nogil:
        cdef Cross cross
        cdef const Class* listed
        cdef size_t c, i, j, t, u
        self.clear_masks()
        for c in range(self.partition.first_new, self.partition.count):
            listed = &self.partition.classes[c]
            for i in range(listed.start, listed.start + listed.size):
                t = self.partition.members[i]
                self.locate(t, &cross)
                for j in range(self.k):
                    u = (t - cross.start[j]) // cross.stride[j]
                    cross.mask[j][1 + u // 64] |= <u64>1 << u % 64
                    if not cross.mask[j][0]:
                        cross.mask[j][0] = 1
                        self.lines[self.line_count] = Line(cross.start[j], j)
                        self.line_count += 1
        return 0

    cdef void update_line(self, Line line) noexcept nogil:
        """Update the line's tuples, but for those that an earlier position's line takes."""
        cdef Cross cross
        cdef size_t n = self.side_of(line.start).n, stride = n ** (self.k - 1 - line.position)
        cdef size_t x, j
        for x in range(n):
            self.locate(line.start + x * stride, &cross)
            j = 0
            while not cross.mask[j][0]:
                j += 1
            if j == line.position:
                self.update_tuple(line.start + x * stride, &cross)

    cdef inline void update_tuple(self, size_t t, const Cross* cross) noexcept nogil:
        cdef u32 now[MAX_K]
        cdef u32 before[MAX_K]
        cdef u32 change[4]
        cdef size_t word, u, j, lane
        cdef u64 listed
        memset(change, 0, sizeof(change))
        for word in range(cross.words):
            listed = _listed_in_any(cross, self.k, word)
            while listed:
                u = 64 * word + trailing_zeros(listed)
                listed &= listed - 1
                for j in range(self.k):
                    now[j] = before[j] = self.partition.colour[cross.start[j] + u * cross.stride[j]]
                    if now[j] >= self.partition.first_new:
                        before[j] = self.partition.classes[now[j]].parent
                self.kernels.add_change(change, now, before, self.k)
        for lane in range(LANES):
            self.sums[lane * self.partition.tuples + t] += change[lane]
            change[lane] = self.sums[lane * self.partition.tuples + t]
        self.partition.key[t] = wl_fold(change[0], change[1], change[2])

    # Exact rounds: an entry is its k colours, packed as tightly as their number allows.

    cdef size_t entry_width(self) noexcept nogil:
        cdef size_t per_word = 64 // bit_length(self.partition.count | 1)
        return (self.k + per_word - 1) // per_word

    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil:
        cdef Cross cross
        cdef int bits = bit_length(self.partition.count | 1), used
        cdef size_t word, u, j, count = 0
        cdef u64 wanted, packed
        self.locate(t, &cross)
        for word in range(cross.words):
            if listed_only:
                wanted = _listed_in_any(&cross, self.k, word)
            else:
                wanted = ~<u64>0 >> (64 - min(<size_t>64, cross.n - 64 * word))
            while wanted:
                u = 64 * word + trailing_zeros(wanted)
                wanted &= wanted - 1
                packed = used = 0
                for j in range(self.k):
                    if used + bits > 64:
                        words[0] = packed
                        words += 1
                        packed = used = 0
                    packed <<= bits
                    packed |= self.partition.colour[cross.start[j] + u * cross.stride[j]]
                    used += bits
                words[0] = packed
                words += 1
                count += 1
        return count


cdef inline u64 _listed_in_any(const Cross* cross, size_t k, size_t word) noexcept nogil:
    cdef u64 listed = 0
    cdef size_t j
    for j in range(k):
        listed |= cross.mask[j][1 + word]
    return listed


cdef void _update(void* lines, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t i
    for i in range(first, stop):
        (<Lines>lines).update_line((<Lines>lines).lines[i])
