"""Radix sorts for the partition."""

from libc.string cimport memcpy, memset

from wlcli.kernels._base cimport bit_length, insertion_sort, prefetch

cdef enum:
    FEW = 20  # up to here insertion beats a radix pass
    CACHED = 4096  # up to here the keys are fetched once, and sorted along with their items
    DIGIT_BITS = 11
    PASS_BITS = 9
    AHEAD = 16


cdef struct Groups:
    const u64* key
    u32* items
    u32* spare
    size_t count  # groups found so far; their ends overwrite the part of spare that is done with


cdef struct Keyed:
    u64 key
    u32 item


cdef size_t group_by_key(u32* items, u32* spare, size_t count, const u64* key) noexcept nogil:
    """Sort items by key[item], stably. Returns how many distinct keys there are.

    Afterwards spare[g] is where the gth group of equal keys ends.
    """
    cdef Groups groups = Groups(key, items, spare, 0)
    if count == 2:  # the commonest class, since most end as one tuple of each graph
        if key[items[1]] < key[items[0]]:
            items[0], items[1] = items[1], items[0]
        spare[1] = 2
        spare[0] = 1 + (key[items[0]] == key[items[1]])
        return 3 - spare[0]
    if 0 < count <= FEW and _all_alike(items, count, key):  # as most are, in late rounds
        spare[0] = count
        return 1
    _group(&groups, 0, count)
    return groups.count


cdef inline bint _all_alike(const u32* items, size_t count, const u64* key) noexcept nogil:
    cdef u64 differing = 0
    cdef size_t i
    for i in range(1, count):
        differing |= key[items[i]] ^ key[items[0]]
    return not differing


cdef inline void _end_group(Groups* groups, size_t stop) noexcept nogil:
    groups.spare[groups.count] = stop
    groups.count += 1


cdef inline void _group(Groups* groups, size_t first, size_t count) noexcept nogil:
    if count <= CACHED:
        _group_cached(groups, first, count)
    else:
        _group_many(groups, first, count)


cdef void _group_cached(Groups* groups, size_t first, size_t count) noexcept nogil:
    cdef u32* items = groups.items + first
    cdef Keyed keyed[2 * CACHED]
    cdef Keyed moved
    cdef size_t i, j
    for i in range(count):
        keyed[i] = Keyed(groups.key[items[i]], items[i])
    if count > FEW:
        _nearly_sort(keyed, keyed + count, count)
    for i in range(1, count):
        if keyed[i - 1].key <= keyed[i].key:
            continue
        moved, j = keyed[i], i
        while j and keyed[j - 1].key > moved.key:
            keyed[j] = keyed[j - 1]
            j -= 1
        keyed[j] = moved
    items[0], j = keyed[0].item, groups.count
    for i in range(1, count):
        items[i] = keyed[i].item
        groups.spare[j] = first + i
        j += keyed[i].key != keyed[i - 1].key
    groups.count = j
    _end_group(groups, first + count)


cdef void _nearly_sort(Keyed* keyed, Keyed* spare, size_t count) noexcept nogil:
    """Sort by the highest bits in which keys differ, until no more than FEW share them.

    Two passes take so many bits that insertion then seldom moves a key, or mispredicts a branch.
    """
    cdef u32 low[1 << PASS_BITS]
    cdef u32 high[1 << PASS_BITS]
    cdef u64 differing = 0, digits
    cdef int bits = min(<int>PASS_BITS, bit_length(count) // 2 + 3), shift
    cdef size_t i, mask = (<size_t>1 << bits) - 1, start = 0
    for i in range(count):
        differing |= keyed[i].key ^ keyed[0].key
    if not differing:
        return

    shift = max(0, bit_length(differing) - 2 * bits)
    memset(low, 0, (mask + 1) * sizeof(u32))
    memset(high, 0, (mask + 1) * sizeof(u32))
    for i in range(count):
        digits = keyed[i].key >> shift
        low[digits & mask] += 1
        high[digits >> bits & mask] += 1
    _count_to_starts(low, mask + 1)
    _count_to_starts(high, mask + 1)
    _deal(keyed, spare, count, low, shift, mask)
    _deal(spare, keyed, count, high, shift + bits, mask)
    while start + FEW < count:
        i = start + FEW
        if (keyed[start].key ^ keyed[i].key) >> shift:
            start += 1
            continue
        while i < count and not (keyed[start].key ^ keyed[i].key) >> shift:
            i += 1
        _nearly_sort(keyed + start, spare, i - start)
        start = i


cdef inline void _deal(
    const Keyed* source, Keyed* target, size_t count, u32* starts, int shift, size_t mask
) noexcept nogil:
    cdef size_t i, digit
    for i in range(count):
        digit = source[i].key >> shift & mask
        target[starts[digit]] = source[i]
        starts[digit] += 1


cdef void _group_many(Groups* groups, size_t first, size_t count) noexcept nogil:
    """Deal the items out in the same way, then group each heap."""
    cdef u32* items = groups.items + first
    cdef u32* spare = groups.spare + first
    cdef const u64* key = groups.key
    cdef u32 ends[1 << DIGIT_BITS]
    cdef u64 differing = 0, reference = key[items[0]]
    cdef int bits = min(<int>DIGIT_BITS, bit_length(count) - 10), shift
    cdef size_t i, digit, digits = <size_t>1 << bits, start = 0

    # Once the top bit is seen to differ, the other keys cannot change the digit.
    for i in range(count):
        differing |= key[items[i]] ^ reference
        if differing >> 63:
            break
    if not differing:
        _end_group(groups, first + count)
        return

    shift = max(0, bit_length(differing) - bits)
    memset(ends, 0, digits * sizeof(u32))
    for i in range(count):
        prefetch(&key[items[min(i + AHEAD, count - 1)]])
        ends[key[items[i]] >> shift & (digits - 1)] += 1
    _count_to_starts(ends, digits)
    for i in range(count):
        prefetch(&key[items[min(i + AHEAD, count - 1)]])
        digit = key[items[i]] >> shift & (digits - 1)
        spare[ends[digit]] = items[i]
        ends[digit] += 1
    memcpy(items, spare, count * sizeof(u32))

    for digit in range(digits):
        if ends[digit] > start:
            _group(groups, first + start, ends[digit] - start)
            start = ends[digit]


cdef inline void _count_to_starts(u32* counts, size_t digits) noexcept nogil:
    cdef u32 total = 0
    cdef size_t digit
    for digit in range(digits):
        counts[digit], total = total, total + counts[digit]


cdef void sort_numbers(u32* numbers, u32* spare, size_t count) noexcept nogil:
    cdef u32 starts[256]
    cdef size_t i, j
    cdef int shift
    if count <= 4 * FEW:
        insertion_sort(numbers, count)
        return
    # Four passes leave the result back in the caller's array.
    for shift in range(0, 32, 8):
        memset(starts, 0, sizeof(starts))
        for i in range(count):
            starts[numbers[i] >> shift & 255] += 1
        _count_to_starts(starts, 256)
        for i in range(count):
            j = numbers[i] >> shift & 255
            spare[starts[j]] = numbers[i]
            starts[j] += 1
        numbers, spare = spare, numbers
