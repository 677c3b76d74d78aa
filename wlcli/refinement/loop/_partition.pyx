"""The colour classes, and how they split.

New classes are numbered in order of (old class, key), and of equally large parts the one with
the least key keeps the old number. So numbers depend on the graphs' structure and on nothing
else: not on vertex order, threads, or whether a round was dense.
"""

cimport cython
from libc.string cimport memset

from wlcli.kernels._base cimport address, atomic_add, prefetch
from wlcli.kernels._grouping cimport group_by_key, sort_numbers
from wlcli.refinement.loop._memory cimport (
    CLASSES, COLOUR, FIRST_CHILD, KEY, MEMBERS, PENDING, POSITION, SPARE
)

import numpy as np

cdef enum:
    OVERRUN = 16  # vector loads of colours may pass the last one
    SORT_COST = 8
    DIVIDE_COST = 4
    AHEAD = 24
    CACHED_TUPLES = 1 << 17  # whose keys and colours stay in the second-level cache, or nearly
    SMALL_CLASS = 4
    STRETCH = 1 << 20  # tuples that one thread goes through between two looks for Ctrl-C

CLASS = np.dtype(
    [(field, "u4") for field in ("start", "size", "in_first", "in_second", "parent", "marked")]
)


def partition_bytes(tuples):
    """The most that a partition takes: a key, five numbers and a class for each tuple."""
    return tuples * (sizeof(u64) + 5 * sizeof(u32) + sizeof(Class)) + OVERRUN * sizeof(u32)


@cython.final
cdef class Partition:
    def __init__(self, Memory memory, owners=None):
        self.memory, self.owners = memory, owners
        if owners is not None:
            self.owner = <u8*>address(owners)

    def colour_array(self):
        return self.memory.view(COLOUR, self.tuples, np.uint32)

    def class_array(self):
        return self.memory.view(CLASSES, self.count, CLASS)

    cdef int reset(self, size_t tuples, size_t boundary, const u32* weight) except -1 nogil:
        """Put all tuples in one class."""
        self.key = <u64*>self.memory.hold(KEY, tuples * sizeof(u64))
        return self.reset_without_keys(tuples, boundary, weight)

    cdef int reset_without_keys(
        self, size_t tuples, size_t boundary, const u32* weight
    ) except -1 nogil:
        cdef Class* everything
        cdef size_t t
        self.tuples, self.boundary, self.weight = tuples, boundary, weight
        self.colour = <u32*>self.memory.hold(COLOUR, (tuples + OVERRUN) * sizeof(u32))
        self.make_room_for(1)
        self.count = tuples > 0
        self.tally = Tally(0, 0, 0, 0)
        self.has_members = self.has_positions = False
        memset(self.colour, 0, tuples * sizeof(u32))
        everything = self.classes
        everything[0] = Class(0, tuples, boundary, tuples - boundary, 0, 0)
        if weight != NULL or self.owner != NULL:
            everything.in_first = everything.in_second = 0
            for t in range(tuples):
                everything[0] = _counted_in(self, everything[0], t)
        add_to_tally(&self.tally, everything, 1)
        return 0

    cdef int make_room_for(self, size_t classes) except -1 nogil:
        self.classes = <Class*>self.memory.extend(
            CLASSES, classes * sizeof(Class), (self.tuples + 1) * sizeof(Class)
        )
        return 0

    cdef int gather_members(self, ThreadPool pool) except -1 nogil:
        """Work out the members from the colours, unless they are known."""
        cdef size_t tuples = self.tuples, c, t, start = 0
        if self.has_members:
            return 0
        cdef u32* members = <u32*>self.memory.hold(MEMBERS, tuples * sizeof(u32))
        cdef Class* classes = self.classes
        self.members = members
        self.spare = <u32*>self.memory.hold(SPARE, tuples * sizeof(u32))
        self.pending = <u32*>self.memory.hold(PENDING, (tuples // 2 + 1) * sizeof(u32))
        self.first_child = <u32*>self.memory.hold(FIRST_CHILD, tuples // 2 * sizeof(u32))
        self.has_members = True
        if self.count == 1:
            for t in range(tuples):
                members[t] = t
            classes[0].start = 0
            return 0
        for c in range(self.count):
            classes[c].start = start
            start += classes[c].size
        start = 0
        while start < tuples:
            for t in range(start, min(start + STRETCH, tuples)):
                members[classes[self.colour[t]].start] = t
                classes[self.colour[t]].start += 1
            start += STRETCH
            pool.spend(min(<size_t>STRETCH, tuples))
        for c in range(self.count):
            classes[c].start -= classes[c].size
        return 0

    cdef size_t weight_listed(self) noexcept nogil:
        """How many tuples those on the work list stand for."""
        cdef size_t total = 0, c
        if self.weight == NULL:
            return self.tally.listed
        for c in range(self.first_new, self.count):
            total += <size_t>self.classes[c].in_first + self.classes[c].in_second
        return total

    cdef int mark_all(self, ThreadPool pool) except -1 nogil:
        cdef size_t c, pending = 0, tuples = 0, marked
        self.gather_members(pool)
        cdef Class* classes = self.classes
        for c in range(self.count):  # without a branch, which would be a toss-up
            marked = classes[c].size * (classes[c].size > 1)
            classes[c].marked = marked
            self.pending[pending] = c
            pending += marked > 0
            tuples += marked
        self.pending_count = pending
        self.pending_tuples = tuples
        self.has_positions = False  # cheaper to work out again if a later round needs them
        return 0

    cdef int mark_unequal(self, ThreadPool pool) except -1 nogil:
        """Mark at least the classes whose members do not all have one key."""
        if self.tuples > CACHED_TUPLES or self.count * SMALL_CLASS < self.tuples:
            return self.mark_all(pool)
        # One pass over the members costs less than a loop for each of many small classes.
        self.gather_members(pool)
        cdef const u32* members = self.members
        cdef const u32* colour = self.colour
        cdef const u64* key = self.key
        cdef u32 t, before = members[0] if self.tuples else 0
        cdef Class* own
        cdef size_t i
        self.pending_count, self.has_positions = 0, False
        for i in range(1, self.tuples if self.count < self.tuples else 0):
            t = members[i]
            if -<u64>(colour[t] == colour[before]) & (key[t] ^ key[before]):  # a single branch
                own = &self.classes[colour[t]]
                self.pending[self.pending_count] = colour[t]
                self.pending_count += not own.marked
                own.marked = own.size
            before = t
        self.end_marking()
        return 0

    cdef int begin_marking(self, ThreadPool pool) except -1 nogil:
        cdef size_t i
        self.pending_count = 0
        if not self.has_positions:
            self.gather_members(pool)
            self.position = <u32*>self.memory.hold(POSITION, self.tuples * sizeof(u32))
            for i in range(self.tuples):
                self.position[self.members[i]] = i
            self.has_positions = True
        return 0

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

    cdef int split(self, ThreadPool pool) except -1 nogil:
        """Split the pending classes by key, and put the new classes on the work list."""
        cdef size_t i, children, cost = self.pending_tuples * SORT_COST
        self.first_new = self.count
        self.tally.listed = 0
        if not pool.is_shared(cost):
            self.make_room_for(min(self.count + self.pending_tuples, self.tuples))
            for i in range(self.pending_count):
                if i + 16 < self.pending_count:
                    _prefetch_class(self, i)
                children = self._sort(i)
                self.first_child[i] = self.count
                self.count += children
                self._divide(i, children, &self.tally)
            return pool.spend(cost)

        pool.run(_sort_classes, <void*>self, self.pending_count, cost)
        for i in range(self.pending_count):
            children = self.first_child[i]
            self.first_child[i] = self.count
            self.count += children
        self.make_room_for(self.count)
        return pool.run(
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

    cdef inline void _divide(self, size_t index, size_t children, Tally* total) noexcept nogil:
        cdef u32 parent = self.pending[index], child = self.first_child[index]
        cdef Class* classes = self.classes
        cdef Class own = classes[parent], part
        cdef size_t first = own.start + own.size - own.marked, last = own.start + own.size - 1
        cdef const u32* ends = self.spare + first
        cdef const u32* members = self.members
        cdef u32* colour = self.colour
        cdef size_t groups = children + (own.marked == own.size), keeper = groups
        cdef size_t group, i, start = first, stop, boundary = self.boundary
        cdef bint plain = self.owner == NULL and self.weight == NULL
        cdef Tally tally = total[0]  # local copies, which no store can alias

        own.marked = classes[parent].marked = 0
        if not children:
            return
        add_to_tally(&tally, &own, -1)
        if groups > children:
            keeper = _largest_group(self, first, groups)
        else:
            own.size = first - own.start
        for group in range(groups):
            stop = first + ends[group]
            if group == keeper:
                own.start, own.size = start, stop - start
                start = stop
                continue
            part = Class(start, stop - start, 0, 0, parent, 0)
            for i in range(start, stop):
                prefetch(colour + members[min(i + AHEAD, last)])
                colour[members[i]] = child
                if plain:
                    part.in_first += members[i] < boundary
                else:
                    part = _counted_in(self, part, members[i])
            if plain:
                part.in_second = part.size - part.in_first
            own.in_first -= part.in_first
            own.in_second -= part.in_second
            add_to_tally(&tally, &part, 1)
            tally.listed += part.size
            classes[child] = part
            child += 1
            start = stop
        add_to_tally(&tally, &own, 1)
        classes[parent], total[0] = own, tally
        if self.has_positions:
            for i in range(first, start):
                self.position[members[i]] = i


cdef inline size_t _largest_group(Partition partition, size_t first, size_t groups) noexcept nogil:
    cdef const u32* ends = partition.spare + first
    cdef size_t group, largest = 0, most = 0, start = 0, size, i
    for group in range(groups):
        size = ends[group] - start
        if partition.weight != NULL:
            size = 0
            for i in range(first + start, first + ends[group]):
                size += partition.weight[partition.members[i]]
        if size > most:
            largest, most = group, size
        start = ends[group]
    return largest


cdef inline Class _counted_in(Partition partition, Class own, size_t t) noexcept nogil:
    cdef u32 copies = 1 if partition.weight == NULL else partition.weight[t]
    cdef u8 owner = 1 + (t >= partition.boundary) if partition.owner == NULL else partition.owner[t]
    own.in_first += copies * (owner == 1)
    own.in_second += copies * (owner == 2)
    return own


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
