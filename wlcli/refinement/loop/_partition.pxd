cimport cython

from wlcli.kernels._base cimport i64, u8, u32, u64
from wlcli.refinement.loop._memory cimport Memory
from wlcli.kernels._thread_pool cimport ThreadPool


cdef struct Class:
    u32 start  # its tuples are members[start:start + size]; without members, it is one of them
    u32 size
    u32 in_first  # how many are tuples of the first graph, each counted by its weight
    u32 in_second
    u32 parent  # the class that it split from
    u32 marked  # its last so many members have keys that may differ this round


cdef struct Tally:
    i64 in_first  # classes with a tuple of the first graph
    i64 in_second
    i64 uneven  # classes with more tuples of one graph than of the other
    i64 listed  # tuples in the classes on the work list


@cython.final
cdef class Partition:
    cdef Memory memory
    cdef object owners
    cdef size_t tuples
    cdef size_t boundary  # tuples before this are the first graph's, the rest the second's
    cdef const u8* owner  # unless this is set: 1 first, 2 second, 0 mixed
    cdef u32* colour  # colour[t]: the class of tuple t
    cdef const u32* weight  # weight[t]: how many tuples t stands for; NULL if each for itself
    cdef u32* members  # every tuple, class by class, while has_members
    cdef bint has_members
    cdef u32* position  # position[t]: index of t in members, while has_positions
    cdef bint has_positions
    cdef u32* spare  # beside members, for sorting
    cdef u64* key  # key[t]: what the next split goes by
    cdef Class* classes
    cdef size_t count  # of classes
    cdef size_t first_new  # the work list is the classes from here on
    cdef u32* pending  # the classes with marked members, rising
    cdef u32* first_child  # beside pending: the first new class that each will make
    cdef size_t pending_count
    cdef size_t pending_tuples
    cdef Tally tally

    cdef int reset(self, size_t tuples, size_t boundary, const u32* weight) except -1 nogil
    cdef int reset_without_keys(
        self, size_t tuples, size_t boundary, const u32* weight
    ) except -1 nogil
    cdef int make_room_for(self, size_t classes) except -1 nogil
    cdef int gather_members(self, ThreadPool pool) except -1 nogil
    cdef size_t weight_listed(self) noexcept nogil
    cdef int mark_all(self, ThreadPool pool) except -1 nogil
    cdef int mark_unequal(self, ThreadPool pool) except -1 nogil
    cdef int begin_marking(self, ThreadPool pool) except -1 nogil
    cdef void end_marking(self) noexcept nogil
    cdef int split(self, ThreadPool pool) except -1 nogil
    cdef size_t _sort(self, size_t index) noexcept nogil
    cdef void _divide(self, size_t index, size_t children, Tally* tally) noexcept nogil


cdef inline u32 any_member(Partition partition, size_t c) noexcept nogil:
    cdef u32 start = partition.classes[c].start
    return partition.members[start] if partition.has_members else start


cdef inline void add_to_tally(Tally* tally, const Class* own, i64 sign) noexcept nogil:
    tally.in_first += sign * (own.in_first > 0)
    tally.in_second += sign * (own.in_second > 0)
    tally.uneven += sign * (own.in_first != own.in_second)


cdef inline void mark(Partition partition, u32 t) noexcept nogil:
    """Note that tuple t's key may have changed, by moving it to the end of its class."""
    cdef Class* own = &partition.classes[partition.colour[t]]
    cdef u32 unmarked_end = own.start + own.size - own.marked
    cdef u32 place = partition.position[t], other
    if own.size == 1 or place >= unmarked_end:
        return
    if not own.marked:
        partition.pending[partition.pending_count] = partition.colour[t]
        partition.pending_count += 1
    own.marked += 1
    other = partition.members[unmarked_end - 1]
    partition.members[place] = other
    partition.position[other] = place
    partition.members[unmarked_end - 1] = t
    partition.position[t] = unmarked_end - 1


cdef inline size_t copy_listed(Partition partition) noexcept nogil:
    """Copy the listed tuples to `spare`, since marking reorders the members of any class."""
    cdef size_t c, i, count = 0
    cdef const Class* listed
    for c in range(partition.first_new, partition.count):
        listed = &partition.classes[c]
        for i in range(listed.start, listed.start + listed.size):
            partition.spare[count] = partition.members[i]
            count += 1
    return count
