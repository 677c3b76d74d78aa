# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The colour classes, and how they split.

New classes are numbered in order of (old class, key), and of equally large parts the one with
the least key keeps the old number. So numbers depend on the graphs' structure and on nothing
else: not on vertex order, threads, or whether a round was dense.
"""

cimport cython

from wlcli.engine._base cimport atomic_add, prefetch
from wlcli.engine._grouping cimport group_by_key, sort_numbers

import numpy as np

cdef enum:
    OVERRUN = 16  # vector loads of colours may pass the last one
    SORT_COST = 8
    DIVIDE_COST = 4

CLASS = np.dtype(
    [(field, "u4") for field in ("start", "size", "in_first", "in_second", "parent", "marked")]
)


def layout(capacity):
    """The length and type of each array of a partition of so many tuples."""
    return {
        "colour": (capacity + OVERRUN, np.uint32),
        "members": (capacity, np.uint32),
        "position": (capacity, np.uint32),
        "spare": (capacity, np.uint32),
        "key": (capacity, np.uint64),
        "classes": (capacity, CLASS),
        "pending": (capacity // 2, np.uint32),
        "first_child": (capacity // 2, np.uint32),
    }


@cython.final
cdef class Partition:
    def __init__(self, arrays):
        self.arrays = arrays
        self.colour = <u32*><size_t>arrays["colour"].ctypes.data
        self.members = <u32*><size_t>arrays["members"].ctypes.data
        self.position = <u32*><size_t>arrays["position"].ctypes.data
        self.spare = <u32*><size_t>arrays["spare"].ctypes.data
        self.key = <u64*><size_t>arrays["key"].ctypes.data
        self.classes = <Class*><size_t>arrays["classes"].ctypes.data
        self.pending = <u32*><size_t>arrays["pending"].ctypes.data
        self.first_child = <u32*><size_t>arrays["first_child"].ctypes.data
        if "owner" in arrays:
            self.owner = <u8*><size_t>arrays["owner"].ctypes.data

    cdef void reset(self, size_t tuples, size_t boundary) noexcept nogil:
        """Put all tuples in one class."""
        cdef size_t t
        self.tuples = tuples
        self.boundary = boundary
        self.count = tuples > 0
        self.tally = Tally(0, 0, 0, 0)
        for t in range(tuples):
            self.members[t] = t
        if tuples:
            self.classes[0] = Class(0, tuples, 0, 0, 0, 0)
            _colour_members(self, 0)
            _tally(&self.tally, &self.classes[0], 1)

    cdef void mark_all(self) noexcept nogil:
        cdef size_t c, pending = 0, tuples = 0
        for c in range(self.count):
            if self.classes[c].size > 1:
                self.classes[c].marked = self.classes[c].size
                self.pending[pending] = c
                pending += 1
                tuples += self.classes[c].size
        self.pending_count = pending
        self.pending_tuples = tuples
        self.has_positions = False  # cheaper to work out again if a later round needs them

    cdef void begin_marking(self) noexcept nogil:
        cdef size_t i
        self.pending_count = 0
        if not self.has_positions:
            for i in range(self.tuples):
                self.position[self.members[i]] = i
            self.has_positions = True

    cdef void end_marking(self) noexcept nogil:
        cdef Class* own
        cdef size_t i
        sort_numbers(self.pending, self.first_child, self.pending_count)
        self.pending_tuples = 0
        for i in range(self.pending_count):
            own = &self.classes[self.pending[i]]
            # Unmarked members are left unvisited only when they must be the largest part.
            if own.marked >= own.size - own.marked:
                own.marked = own.size
            self.pending_tuples += own.marked

    cdef int split(self, Team team) except -1 nogil:
        """Split the pending classes by key, and put the new classes on the work list."""
        cdef size_t i, children, cost = self.pending_tuples * SORT_COST
        self.first_new = self.count
        self.tally.listed = 0
        if not team.is_shared(cost):
            for i in range(self.pending_count):
                children = self._sort(i)
                self.first_child[i] = self.count
                self.count += children
                self._divide(i, children, &self.tally)
            return team.spend(cost)

        team.run(_sort_classes, <void*>self, self.pending_count, cost)
        for i in range(self.pending_count):
            children = self.first_child[i]
            self.first_child[i] = self.count
            self.count += children
        return team.run(
            _divide_classes, <void*>self, self.pending_count, self.pending_tuples * DIVIDE_COST
        )

    cdef inline size_t _sort(self, size_t index) noexcept nogil:
        """Group a pending class's marked members. Returns how many classes it will add."""
        cdef Class* own = &self.classes[self.pending[index]]
        cdef size_t first = own.start + own.size - own.marked
        cdef size_t groups = group_by_key(
            self.members + first, self.spare + first, own.marked, self.key
        )
        return groups - (own.marked == own.size)

    cdef inline void _divide(self, size_t index, size_t children, Tally* tally) noexcept nogil:
        cdef u32 parent = self.pending[index], child = self.first_child[index]
        cdef Class* own = &self.classes[parent]
        cdef size_t first = own.start + own.size - own.marked
        cdef const u32* ends = self.spare + first
        cdef size_t groups = children + (own.marked == own.size), keeper = groups
        cdef size_t group, i, start = 0, size

        own.marked = 0
        if not children:
            return
        _tally(tally, own, -1)
        if groups > children:
            keeper = _largest_group(ends, groups)
        else:
            own.size = first - own.start
        for group in range(groups):
            size = ends[group] - start
            if group == keeper:
                own.start = first + start
                own.size = size
            else:
                self.classes[child] = Class(first + start, size, 0, 0, parent, 0)
                _colour_members(self, child)
                own.in_first -= self.classes[child].in_first
                own.in_second -= self.classes[child].in_second
                _tally(tally, &self.classes[child], 1)
                tally.listed += size
                child += 1
            start += size
        _tally(tally, own, 1)
        if self.has_positions:
            for i in range(first, first + start):
                self.position[self.members[i]] = i


cdef inline size_t _largest_group(const u32* ends, size_t groups) noexcept nogil:
    cdef size_t group, largest = 0, most = ends[0]
    for group in range(1, groups):
        if ends[group] - ends[group - 1] > most:
            largest, most = group, ends[group] - ends[group - 1]
    return largest


cdef inline void _colour_members(Partition partition, u32 c) noexcept nogil:
    """Give a new class's members its number, and count whose they are."""
    cdef Class* own = &partition.classes[c]
    cdef const u32* members = partition.members + own.start
    cdef size_t i, size = own.size, in_first = 0
    for i in range(size):
        partition.colour[members[i]] = c
        in_first += members[i] < partition.boundary
    if partition.owner == NULL:
        own.in_first = in_first
        own.in_second = size - in_first
        return
    for i in range(size):
        own.in_first += partition.owner[members[i]] == 1
        own.in_second += partition.owner[members[i]] == 2


cdef inline void _tally(Tally* tally, const Class* own, i64 sign) noexcept nogil:
    tally.in_first += sign * (own.in_first > 0)
    tally.in_second += sign * (own.in_second > 0)
    tally.uneven += sign * (own.in_first != own.in_second)


cdef void _sort_classes(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t i
    for i in range(first, stop):
        if i + 16 < stop:
            _prefetch_class(<Partition>context, i)
        (<Partition>context).first_child[i] = (<Partition>context)._sort(i)


cdef inline void _prefetch_class(Partition partition, size_t index) noexcept nogil:
    """Small classes lie all over memory: ask early for the members, then for their keys."""
    cdef const Class* far = &partition.classes[partition.pending[index + 16]]
    cdef const Class* near = &partition.classes[partition.pending[index + 8]]
    cdef size_t i, end = near.start + near.size
    prefetch(partition.members + far.start + far.size - far.marked)
    for i in range(end - min(near.marked, 16u), end):
        prefetch(partition.key + partition.members[i])


cdef void _divide_classes(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    _divide_range(<Partition>context, first, stop)


cdef inline void _divide_range(Partition partition, size_t first, size_t stop) noexcept nogil:
    cdef Tally tally = Tally(0, 0, 0, 0)
    cdef size_t i, after
    for i in range(first, stop):
        after = partition.count
        if i + 1 < partition.pending_count:
            after = partition.first_child[i + 1]
        partition._divide(i, after - partition.first_child[i], &tally)
    atomic_add(&partition.tally.in_first, tally.in_first)
    atomic_add(&partition.tally.in_second, tally.in_second)
    atomic_add(&partition.tally.uneven, tally.uneven)
    atomic_add(&partition.tally.listed, tally.listed)
