"""graph6, sparse6 and digraph6, as nauty's formats.txt defines them."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memchr, memcmp

from wlcli.formats.text._words cimport Buffer, append

import numpy as np

cdef extern from * nogil:
    int leading_zeros "__builtin_clzll"(uint64_t word)
    int count_ones "__builtin_popcount"(unsigned int word)

cdef enum:
    BIAS = 63
    MALFORMED = -1
    LARGEST_DENSE_ORDER = 1 << 30


cpdef enum Kind:
    # What a line holds,
    GRAPH6, SPARSE6, DIGRAPH6, INCREMENTAL
    # or what is wrong with it.
    BAD_BYTE, NO_ORDER, BAD_LENGTH, BAD_PADDING, BAD_EDGES, TOO_LARGE


cdef struct Line:
    int64_t start, stop  # without any header or blanks around it
    int64_t number
    int64_t order
    int64_t kind


LINE = np.dtype([(field, "i8") for field in ("start", "stop", "number", "order", "kind")])


cdef inline const uint8_t* _read_order(
    const uint8_t* at, const uint8_t* end, int64_t* order
) noexcept nogil:
    """Returns where the size field ends, or NULL if the line does first."""
    cdef int digits = 1, i
    if at < end and at[0] == 126:
        digits = 6 if at + 1 < end and at[1] == 126 else 3
        at += digits // 3
    if end - at < digits:
        return NULL
    order[0] = 0
    for i in range(digits):
        order[0] = order[0] << 6 | (at[i] - BIAS)
    return at + digits


cdef bint _only_ones(uint64_t bits, int held, const uint8_t* at, const uint8_t* end) noexcept nogil:
    while at < end and at[0] == c'~':
        at += 1
    return at == end and not ~bits & ((<uint64_t>1 << held) - 1)


cdef int64_t _read_pairs(
    const uint8_t* at, const uint8_t* end, int64_t order, int64_t base, Buffer tails, Buffer heads
) except -2 nogil:
    """How many edges this sparse6 list has, or MALFORMED. They go to `tails`, unless it is None."""
    cdef int width = 64 - leading_zeros(order - 1) if order > 1 else 0, held = 0
    cdef uint64_t bits = 0
    cdef int64_t v = 0, x, edges = 0
    while True:
        while held <= width:
            if at == end:
                return edges if held < 6 or _only_ones(bits, held, at, end) else MALFORMED
            bits = bits << 6 | (at[0] - BIAS)
            held += 6
            at += 1
        held -= width + 1
        v += bits >> (held + width) & 1
        x = bits >> held & ((<uint64_t>1 << width) - 1)
        if x >= order or v >= order:
            # Only padding may name no vertex. Some writers pad with whole characters of ones.
            if (at == end and held + width < 6) or _only_ones(bits, held + width + 1, at, end):
                return edges
            return MALFORMED
        if x > v:
            v = x
            continue
        edges += 1
        if tails is not None:
            append(tails, base + x)
            append(heads, base + v)


cdef inline int _classify(
    const uint8_t* at, const uint8_t* end, int64_t* order, int64_t most_vertices
) except -1 nogil:
    cdef int kind = GRAPH6
    cdef int64_t bits, i
    cdef uint8_t stray = 0
    if at[0] == c':':
        kind = SPARSE6
    elif at[0] == c'&':
        kind = DIGRAPH6
    elif at[0] == c';':
        kind = INCREMENTAL
    at += kind != GRAPH6
    for i in range(end - at):
        stray |= <uint8_t>(at[i] - BIAS)
    if stray >= 64:
        return BAD_BYTE
    if kind == INCREMENTAL:
        return kind
    at = _read_order(at, end, order)
    if at == NULL:
        return NO_ORDER
    if order[0] > min(most_vertices, <int64_t>LARGEST_DENSE_ORDER):
        return TOO_LARGE
    if kind == SPARSE6:
        return BAD_EDGES if _read_pairs(at, end, order[0], 0, None, None) == MALFORMED else kind
    bits = order[0] * order[0] if kind == DIGRAPH6 else order[0] * (order[0] - 1) // 2
    if end - at != (bits + 5) // 6:
        return BAD_LENGTH
    if bits % 6 and (at[bits // 6] - BIAS) & (63 >> bits % 6):
        return BAD_PADDING
    return kind


cdef inline const uint8_t* _skip_header(const uint8_t* at, const uint8_t* end) noexcept nogil:
    if end - at >= 10 and memcmp(at, b">>graph6<<", 10) == 0:
        return at + 10
    if end - at >= 11 and memcmp(at, b">>sparse6<<", 11) == 0:
        return at + 11
    if end - at >= 12 and memcmp(at, b">>digraph6<<", 12) == 0:
        return at + 12
    return at


def survey(bytes block, int64_t line_number, int64_t most_vertices):
    """A LINE for each line that is not blank or a comment, and the number of the last line."""
    cdef const uint8_t* start = block
    cdef const uint8_t* end = start + len(block)
    cdef const uint8_t* at = start
    cdef const uint8_t* stop
    cdef const uint8_t* after
    cdef Buffer lines = Buffer()
    cdef Line* line
    with nogil:
        while at < end:
            stop = <const uint8_t*>memchr(at, c'\n', end - at)
            stop = end if stop == NULL else stop
            after = stop + 1
            line_number += 1
            while at < stop and (at[0] == c' ' or at[0] == c'\t'):
                at += 1
            while at < stop and ((stop - 1)[0] == c' ' or (stop - 1)[0] == c'\t'):
                stop -= 1
            if at < stop and at[0] == c'>':
                at = _skip_header(at, stop)
            if at < stop and at[0] != c'#' and at[0] != c'%':
                lines.reserve(sizeof(Line))
                line = <Line*>(lines.data + lines.size)
                line[0] = Line(at - start, stop - start, line_number, 0, 0)
                line.kind = _classify(at, stop, &line.order, most_vertices)
                lines.size += sizeof(Line)
            at = after
    return np.frombuffer(lines, LINE), line_number


def decode(bytes block, const Line[::1] lines, Buffer tails=None, Buffer heads=None):
    """How many edges there are in the disjoint union of lines that `survey` passed.

    They go to `tails` and `heads`, unless those are None.
    """
    cdef const uint8_t* text = block
    cdef const uint8_t* at
    cdef const uint8_t* end
    cdef int64_t edges = 0, base = 0, order = 0
    cdef Py_ssize_t i, j
    with nogil:
        for i in range(lines.shape[0]):
            end = text + lines[i].stop
            at = _read_order(text + lines[i].start + (lines[i].kind != GRAPH6), end, &order)
            if lines[i].kind == SPARSE6:
                edges += _read_pairs(at, end, order, base, tails, heads)
            elif tails is None:
                for j in range(end - at):
                    edges += count_ones(at[j] - BIAS)
            else:
                _read_bits(at, end, order, lines[i].kind == DIGRAPH6, base, tails, heads)
            base += order
    return edges if tails is None else tails.size // sizeof(int32_t)


def decode_simple(bytes block, const Line[::1] lines, int64_t vertices):
    """The offsets and targets of the union of graph6 lines, whose edges need no sorting."""
    cdef const uint8_t* text = block
    cdef const uint8_t* at
    cdef Buffer higher = Buffer(), lower = Buffer(), targets = Buffer()
    cdef int64_t[::1] offsets = np.zeros(vertices + 1, np.int64)
    cdef int64_t base = 0, order = 0
    cdef Py_ssize_t i
    with nogil:
        for i in range(lines.shape[0]):
            at = _read_order(text + lines[i].start, text + lines[i].stop, &order)
            higher.size = lower.size = 0
            _read_bits(at, text + lines[i].stop, order, False, 0, higher, lower)
            targets.reserve(2 * higher.size)
            _spread(higher, lower, order, base, &offsets[base], <int32_t*>targets.data)
            targets.size += 2 * higher.size
            base += order
    return offsets.base, targets


cdef inline void _spread(
    Buffer higher, Buffer lower, int64_t order, int64_t base, int64_t* offsets, int32_t* targets
) noexcept nogil:
    """Write one graph's arcs. While it does, offsets[v + 1] is where v's next arc goes."""
    cdef const int32_t* us = <int32_t*>lower.data
    cdef const int32_t* vs = <int32_t*>higher.data
    cdef int64_t* cursor = offsets + 1
    cdef int64_t edges = higher.size // sizeof(int32_t), total = offsets[0], i
    for i in range(edges):
        cursor[us[i]] += 1
        cursor[vs[i]] += 1
    for i in range(order):
        cursor[i], total = total, total + cursor[i]
    for i in range(edges):
        targets[cursor[us[i]]] = base + vs[i]
        targets[cursor[vs[i]]] = base + us[i]
        cursor[us[i]] += 1
        cursor[vs[i]] += 1


cdef inline int _read_bits(
    const uint8_t* at,
    const uint8_t* end,
    int64_t order,
    bint square,
    int64_t base,
    Buffer tails,
    Buffer heads,
) except -1 nogil:
    """Rows follow one another: `order` bits each if square, and otherwise v bits for vertex v."""
    cdef int64_t v = 0, length = order if square else 0, row_start = 0, place = 0
    cdef uint64_t bits
    cdef int ahead, taken
    while at < end:
        bits = taken = 0
        while taken < 60 and at < end:
            taken += 6
            bits |= <uint64_t>(at[0] - BIAS) << (64 - taken)
            at += 1
        while bits:
            ahead = leading_zeros(bits)
            bits ^= <uint64_t>1 << (63 - ahead)
            while place + ahead >= row_start + length:
                row_start += length
                v += 1
                length += not square
            append(tails, <int32_t>(base + v))
            append(heads, <int32_t>(base + place + ahead - row_start))
        place += taken
    return 0
