# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Radix sorts for the partition."""

from libc.string cimport memcpy, memset

from wlcli.engine._base cimport bit_length, prefetch

cdef enum:
    FEW = 20  # up to here insertion beats a radix pass
    DIGIT_BITS = 11
    AHEAD = 16


cdef struct Groups:
    const u64* key
    u32* items
    u32* spare
    size_t count  # groups found so far; their ends overwrite the part of spare that is done with


cdef size_t group_by_key(u32* items, u32* spare, size_t count, const u64* key) noexcept nogil:
    """Sort items by key[item], stably. Returns how many distinct keys there are.

    Afterwards spare[g] is where the gth group of equal keys ends.
    """
    cdef Groups groups = Groups(key, items, spare, 0)
    _group(&groups, 0, count)
    return groups.count


cdef inline void _end_group(Groups* groups, size_t stop) noexcept nogil:
    groups.spare[groups.count] = stop
    groups.count += 1


cdef inline void _group(Groups* groups, size_t first, size_t count) noexcept nogil:
    if count == 1:
        _end_group(groups, first + 1)
    elif count <= FEW:
        _group_few(groups, first, count)
    else:
        _group_many(groups, first, count)


cdef void _group_few(Groups* groups, size_t first, size_t count) noexcept nogil:
    cdef u32* items = groups.items + first
    cdef u64 keys[FEW]
    cdef u64 key
    cdef u32 item
    cdef size_t i, j
    for i in range(count):
        keys[i] = groups.key[items[i]]
    for i in range(1, count):
        key, item, j = keys[i], items[i], i
        while j and keys[j - 1] > key:
            keys[j] = keys[j - 1]
            items[j] = items[j - 1]
            j -= 1
        keys[j] = key
        items[j] = item
    for i in range(1, count):
        groups.spare[groups.count] = first + i
        groups.count += keys[i] != keys[i - 1]
    _end_group(groups, first + count)


cdef void _group_many(Groups* groups, size_t first, size_t count) noexcept nogil:
    """Deal the items out by the highest bits in which their keys differ, then group each heap."""
    cdef u32* items = groups.items + first
    cdef u32* spare = groups.spare + first
    cdef const u64* key = groups.key
    cdef u32 ends[1 << DIGIT_BITS]
    cdef u64 differing = 0, reference = key[items[0]]
    cdef size_t i, digit, digits, start = 0
    cdef int bits = min(<int>DIGIT_BITS, bit_length(count) - 1), shift

    for i in range(count):
        if i + AHEAD < count:
            prefetch(&key[items[i + AHEAD]])
        differing |= key[items[i]] ^ reference
    if not differing:
        _end_group(groups, first + count)
        return

    shift = max(0, bit_length(differing) - bits)
    digits = <size_t>1 << bits
    memset(ends, 0, digits * sizeof(u32))
    for i in range(count):
        ends[key[items[i]] >> shift & (digits - 1)] += 1
    _count_to_starts(ends, digits)
    for i in range(count):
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
    cdef u32 number
    cdef size_t i, j
    cdef int shift
    if count <= 4 * FEW:
        for i in range(1, count):
            number, j = numbers[i], i
            while j and numbers[j - 1] > number:
                numbers[j] = numbers[j - 1]
                j -= 1
            numbers[j] = number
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
