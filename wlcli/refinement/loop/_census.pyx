"""Splitting every class by counting, for rounds that leave far fewer classes than tuples.

One pass counts the tuples of each (colour, key) in a small table. The table gives the numbers that
`Partition.split` would, and a second pass hands them out. No tuple moves, and none needs a place
among the members.
"""

from libc.stdlib cimport qsort
from libc.string cimport memset

from wlcli.kernels._base cimport bit_length, u32, u64
from wlcli.refinement.loop._memory cimport CENSUS
from wlcli.refinement.loop._partition cimport Class, Tally, add_to_tally

cdef enum:
    TUPLES_A_SLOT = 16  # at least, over all the workers' tables, none of which is half full
    COUNT_COST = 2


# The tuples of one old colour that have one key.
cdef struct Part:
    u64 key
    u32 colour
    u32 sample  # one of them; in the end, their new colour
    u64 counts[2]  # for each graph: how many, plus 2^32 times their weight. 0 in a free slot.


cdef struct Census:
    void* partition
    Part* tables  # one for each worker
    size_t* filled
    size_t slots  # in each; a power of two
    bint overflowed


def census_bytes(tuples):
    """The most that the tables take."""
    return tuples // TUPLES_A_SLOT * sizeof(Part) * 3 // 2


cdef int split_by_census(Partition partition, ThreadPool pool, bint insist) except -1 nogil:
    """Returns False, with nothing changed, if the parts prove too many. Tests `insist`."""
    cdef size_t tuples = partition.tuples, cost = tuples * COUNT_COST, parts
    cdef size_t workers = pool.size if pool.is_shared(cost) else 1
    cdef size_t wanted = 4 * tuples + 4 if insist else tuples // (TUPLES_A_SLOT * workers)
    cdef Census census = Census(<void*>partition, NULL, NULL, 1, False)
    cdef Part** order
    census.slots <<= bit_length(wanted // 2)
    if partition.owner != NULL or 2 * partition.count + 2 >= census.slots:
        return False

    census.tables = <Part*>partition.memory.hold(
        CENSUS, workers * census.slots * sizeof(Part) + (workers + census.slots) * sizeof(size_t)
    )
    census.filled = <size_t*>(census.tables + workers * census.slots)
    order = <Part**>(census.filled + workers)
    memset(census.tables, 0, <char*>order - <char*>census.tables)
    pool.run(_count, &census, tuples, cost)
    _merge_tables(&census, workers)
    if census.overflowed:
        return False

    parts = _list_parts(&census, order)
    partition.first_new = partition.count
    partition.tally.listed = 0
    if parts > partition.count:
        partition.make_room_for(parts)
        qsort(order, parts, sizeof(Part*), _compare_parts)
        _number_parts(partition, order, parts)
        pool.run(_recolour, &census, tuples, cost)
    return True


cdef inline u64 _both(const Part* part) noexcept nogil:
    return part.counts[0] + part.counts[1]


cdef inline size_t _first_place(u32 colour, u64 key) noexcept nogil:
    return key + colour * <u64>0x9E3779B1


cdef inline Part* _slot(Part* table, size_t slots, u32 colour, u64 key) noexcept nogil:
    cdef size_t place = _first_place(colour, key) & (slots - 1)
    while (table[place].key != key or table[place].colour != colour) and _both(&table[place]):
        place = (place + 1) & (slots - 1)
    return &table[place]


cdef inline bint _admit(
    Census* census, int worker, Part* part, u32 colour, u64 key, u32 sample
) noexcept nogil:
    census.filled[worker] += 1
    if 2 * census.filled[worker] >= census.slots:
        census.overflowed = True
    part.colour, part.key, part.sample = colour, key, sample
    return not census.overflowed


cdef void _count(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef Census* census = <Census*>context
    cdef const u32* colour = (<Partition>census.partition).colour
    cdef const u32* weight = (<Partition>census.partition).weight
    cdef const u64* key = (<Partition>census.partition).key
    cdef size_t boundary = (<Partition>census.partition).boundary, slots = census.slots, t
    cdef Part* table = census.tables + worker * slots
    cdef Part* part
    if census.overflowed:
        return
    for t in range(first, stop):
        part = table + (_first_place(colour[t], key[t]) & (slots - 1))
        # Reading the counts would wait for the tuple before. A free slot's key is 0.
        if part.key != key[t] or part.colour != colour[t] or not key[t]:
            part = _slot(table, slots, colour[t], key[t])
            if not _both(part) and not _admit(census, worker, part, colour[t], key[t], t):
                return
        part.counts[t >= boundary] += (<u64>(1 if weight == NULL else weight[t]) << 32) + 1


cdef void _merge_tables(Census* census, size_t workers) noexcept nogil:
    cdef const Part* other
    cdef Part* part
    cdef size_t i
    for i in range(census.slots, workers * census.slots):
        other = &census.tables[i]
        if census.overflowed:
            return
        if _both(other):
            part = _slot(census.tables, census.slots, other.colour, other.key)
            if not _both(part):
                _admit(census, 0, part, other.colour, other.key, other.sample)
            part.counts[0] += other.counts[0]
            part.counts[1] += other.counts[1]


cdef size_t _list_parts(Census* census, Part** order) noexcept nogil:
    cdef size_t i, parts = 0
    for i in range(census.slots):
        order[parts] = &census.tables[i]
        parts += _both(&census.tables[i]) > 0
    return parts


cdef int _compare_parts(const void* left, const void* right) noexcept nogil:
    cdef const Part* a = (<const Part**>left)[0]
    cdef const Part* b = (<const Part**>right)[0]
    if a.colour != b.colour:
        return -1 if a.colour < b.colour else 1
    return (a.key > b.key) - (a.key < b.key)


cdef void _number_parts(Partition partition, Part** order, size_t parts) noexcept nogil:
    cdef size_t first = 0, stop, i
    cdef Part* keeper
    cdef Part* part
    partition.tally = Tally(0, 0, 0, 0)
    partition.has_members = partition.has_positions = False
    while first < parts:
        keeper, stop = order[first], first
        while stop < parts and order[stop].colour == keeper.colour:
            if _both(order[stop]) >> 32 > _both(keeper) >> 32:
                keeper = order[stop]
            stop += 1
        for i in range(first, stop):
            part = order[i]
            if part == keeper:
                _describe(partition, part, part.colour, partition.classes[part.colour].parent)
            else:
                _describe(partition, part, partition.count, part.colour)
                partition.count += 1
                partition.tally.listed += <u32>_both(part)
        first = stop


cdef inline void _describe(Partition partition, Part* part, u32 colour, u32 parent) noexcept nogil:
    partition.classes[colour] = Class(
        part.sample, <u32>_both(part), part.counts[0] >> 32, part.counts[1] >> 32, parent, 0
    )
    add_to_tally(&partition.tally, &partition.classes[colour], 1)
    part.sample = colour


cdef void _recolour(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef Census* census = <Census*>context
    cdef u32* colour = (<Partition>census.partition).colour
    cdef const u64* key = (<Partition>census.partition).key
    cdef Part* table = census.tables
    cdef size_t mask = census.slots - 1, place, t
    for t in range(first, stop):
        place = _first_place(colour[t], key[t]) & mask
        while table[place].key != key[t] or table[place].colour != colour[t]:  # it is there
            place = (place + 1) & mask
        colour[t] = table[place].sample
