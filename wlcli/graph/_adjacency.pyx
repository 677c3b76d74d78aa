"""Sorted adjacency from a list of arcs, in linear time.

Arcs are first dealt into *bands* of consecutive tails. A band fits in the cache, where it is
radix sorted by head and then by tail.
"""

from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libc.string cimport memset

import numpy as np

cdef enum:
    BAND_COUNT_BITS = 9
    DIGIT_BITS = 11


cdef struct Arcs:
    uint16_t* tails  # within the band
    int32_t* heads
    int32_t* origins  # or NULL


cdef inline void _put(
    Arcs arcs, size_t place, uint16_t tail, int32_t head, int32_t origin
) noexcept nogil:
    arcs.tails[place] = tail
    arcs.heads[place] = head
    if arcs.origins != NULL:
        arcs.origins[place] = origin


cdef inline uint32_t _digit(Arcs arcs, size_t i, int shift) noexcept nogil:
    return arcs.tails[i] if shift < 0 else arcs.heads[i] >> shift & ((1 << DIGIT_BITS) - 1)


cdef inline void _pass(
    Arcs source, Arcs target, size_t count, int shift, uint32_t* ends, size_t digits
) noexcept nogil:
    """A stable counting sort by one digit of the head, or by tail if `shift` is negative."""
    cdef size_t i
    cdef uint32_t total = 0, digit
    memset(ends, 0, digits * sizeof(uint32_t))
    for i in range(count):
        ends[_digit(source, i, shift)] += 1
    for i in range(digits):
        ends[i], total = total, total + ends[i]
    for i in range(count):
        digit = _digit(source, i, shift)
        total = ends[digit]
        ends[digit] = total + 1
        _put(
            target,
            total,
            source.tails[i],
            source.heads[i],
            source.origins[i] if source.origins != NULL else 0,
        )


cdef void* _array(list owners, size_t count, dtype) except? NULL:
    cdef Py_buffer view
    owners.append(np.empty(count, dtype))
    PyObject_GetBuffer(owners[len(owners) - 1], &view, PyBUF_WRITABLE)
    cdef void* data = view.buf
    PyBuffer_Release(&view)
    return data


cdef Arcs _allocate(list owners, size_t count, bint traced) except *:
    cdef Arcs arcs
    arcs.tails = <uint16_t*>_array(owners, count, np.uint16)
    arcs.heads = <int32_t*>_array(owners, count, np.int32)
    arcs.origins = NULL
    if traced:
        arcs.origins = <int32_t*>_array(owners, count, np.int32)
    return arcs


def sort_arcs(n, const int32_t[::1] tails, const int32_t[::1] heads, bint both_ways, bint traced):
    """Returns offsets, targets (rising within a vertex, repeats kept) and origins.

    With `both_ways` each pair but a loop gives an arc each way. With `traced`, origins[arc] is
    the index of the pair that gave the arc; otherwise it is None. Vertices must be below n.
    """
    cdef int bits = max(n - 1, 1).bit_length(), shift, digits
    cdef int band_bits = min(16, max(bits - BAND_COUNT_BITS, 0 if len(tails) >> 16 else bits))
    cdef Py_ssize_t order = n, width = 1 << band_bits, bands = (order >> band_bits) + 1
    cdef Py_ssize_t i, band, first = 0, count, total = 0, largest = 0
    cdef int64_t[::1] cursor = np.zeros(bands, np.int64), offsets = np.empty(n + 1, np.int64)
    cdef uint32_t[::1] ends = np.empty(max(width, 1 << DIGIT_BITS), np.uint32)
    cdef int32_t tail, head
    cdef Arcs arcs, own, source
    cdef Arcs spares[2]

    with nogil:
        for i in range(tails.shape[0]):
            cursor[tails[i] >> band_bits] += 1
            cursor[heads[i] >> band_bits] += both_ways and tails[i] != heads[i]
        for band in range(bands):
            count = cursor[band]
            cursor[band] = total
            total += count
            largest = max(largest, count)
    results, scratch = [], []
    arcs = _allocate(results, total, traced)
    for i in range(2):
        spares[i] = _allocate(scratch, largest, traced)

    with nogil:
        for i in range(tails.shape[0]):
            tail, head = tails[i], heads[i]
            _put(arcs, cursor[tail >> band_bits], tail & (width - 1), head, i)
            cursor[tail >> band_bits] += 1
            if both_ways and tail != head:
                _put(arcs, cursor[head >> band_bits], head & (width - 1), tail, i)
                cursor[head >> band_bits] += 1

        offsets[0] = 0
        for band in range(bands):
            count = cursor[band] - first
            own = Arcs(arcs.tails + first, arcs.heads + first, arcs.origins)
            own.origins += first if traced else 0
            source, shift = own, 0
            while shift < bits:
                digits = 1 << min(<int>DIGIT_BITS, bits - shift)
                _pass(source, spares[0], count, shift, &ends[0], digits)
                source, spares[0], spares[1] = spares[0], spares[1], spares[0]
                shift += DIGIT_BITS
            _pass(source, own, count, -1, &ends[0], width)
            for i in range(min(width, order - band * width)):
                offsets[band * width + i + 1] = first + ends[i]
            first += count
    return offsets.base, results[1], results[2] if traced else None


def merge_repeats(int64_t[::1] offsets, int32_t[::1] targets, bint traced):
    """Merge equal arcs of sorted adjacency, in place. Returns targets, firsts and loop count.

    With `traced`, firsts[arc] is the index that the first of its copies had; otherwise None.
    """
    cdef int32_t[::1] firsts = np.empty(targets.shape[0] if traced else 0, np.int32)
    cdef Py_ssize_t v, arc, start = 0, kept = 0, loops = 0
    cdef int32_t previous
    with nogil:
        for v in range(offsets.shape[0] - 1):
            previous = -1
            for arc in range(start, offsets[v + 1]):
                if targets[arc] != previous:
                    previous = targets[kept] = targets[arc]
                    loops += previous == v
                    if traced:
                        firsts[kept] = arc
                    kept += 1
            start = offsets[v + 1]
            offsets[v + 1] = kept
    return targets.base[:kept], firsts.base[:kept] if traced else None, loops
