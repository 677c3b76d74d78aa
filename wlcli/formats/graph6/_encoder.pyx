"""graph6, sparse6 and digraph6 lines for a run of graphs, as nauty writes them."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

cdef extern from * nogil:
    int leading_zeros "__builtin_clzll"(uint64_t word)

cdef enum:
    BIAS = 63
    LONGEST_FRAME = 12  # a mark, the number of vertices, padding and the line's end


cdef struct Bits:
    uint8_t* out
    uint64_t word
    int held


cdef inline void _put(Bits* bits, uint64_t value, int width) noexcept nogil:
    bits.word = bits.word << width | value
    bits.held += width
    while bits.held >= 6:
        bits.held -= 6
        bits.out[0] = BIAS + (bits.word >> bits.held & 63)
        bits.out += 1


cdef inline uint8_t* _put_order(uint8_t* out, int64_t n) noexcept nogil:
    cdef int digits = 1 if n < 63 else 3 if n < 258048 else 6, _
    cdef Bits bits = Bits(out, 0, 0)
    for _ in range(digits // 3):
        _put(&bits, 63, 6)
    _put(&bits, n, 6 * digits)
    return bits.out


cdef inline int _width(int64_t n) noexcept nogil:
    return 64 - leading_zeros(n - 1) if n > 1 else 0


def matrix_lines(
    const int64_t[::1] starts,
    const int64_t[::1] offsets,
    const int32_t[::1] targets,
    const int32_t[::1] places,
    bint directed,
):
    """digraph6, or graph6 for graphs without loops. Vertex v is written as places[v]."""
    cdef int64_t size = 0, graph, n, v, arc, own, other, bit, characters
    for graph in range(starts.shape[0] - 1):
        n = starts[graph + 1] - starts[graph]
        size += LONGEST_FRAME + (n * n if directed else n * (n - 1) // 2) // 6
    cdef bytearray lines = bytearray(size)
    cdef uint8_t* start = lines
    cdef uint8_t* out = start
    with nogil:
        for graph in range(starts.shape[0] - 1):
            n = starts[graph + 1] - starts[graph]
            characters = ((n * n if directed else n * (n - 1) // 2) + 5) // 6
            if directed:
                out[0] = c'&'
            out = _put_order(out + directed, n)
            for v in range(starts[graph], starts[graph + 1]):
                own = places[v]
                for arc in range(offsets[v], offsets[v + 1]):
                    other = places[targets[arc]]
                    if directed:
                        bit = own * n + other
                    elif targets[arc] > v:
                        break
                    else:
                        bit = max(own, other) * (max(own, other) - 1) // 2 + min(own, other)
                    out[<uint64_t>bit // 6] |= 32 >> <uint64_t>bit % 6
            for bit in range(characters):
                out[bit] += BIAS
            out[characters] = c'\n'
            out += characters + 1
    return start[:out - start]


def sparse6_lines(
    const int64_t[::1] starts, const int64_t[::1] offsets, const int32_t[::1] targets
):
    """Each vertex's targets rise, and may repeat. Those above it are passed over."""
    cdef int64_t size = 0, graph, first, n, v, arc, current
    cdef int width, padding
    for graph in range(starts.shape[0] - 1):
        n = starts[graph + 1] - starts[graph]
        arc = offsets[starts[graph + 1]] - offsets[starts[graph]]
        size += LONGEST_FRAME + (min(n, arc) + arc) * (_width(n) + 1) // 6
    cdef bytearray lines = bytearray(size)
    cdef uint8_t* start = lines
    cdef Bits bits = Bits(start, 0, 0)
    with nogil:
        for graph in range(starts.shape[0] - 1):
            first, n, current = starts[graph], starts[graph + 1] - starts[graph], 0
            width = _width(n)
            bits.out[0] = c':'
            bits.out = _put_order(bits.out + 1, n)
            for v in range(n):
                for arc in range(offsets[first + v], offsets[first + v + 1]):
                    if targets[arc] - first > v:
                        break
                    if v > current + 1:
                        _put(&bits, <uint64_t>1 << width | v, width + 1)
                    _put(
                        &bits,
                        <uint64_t>(v == current + 1) << width | (targets[arc] - first),
                        width + 1,
                    )
                    current = v
            padding = (6 - bits.held) % 6
            if padding > width and n == <int64_t>1 << width and current == n - 2:
                _put(&bits, 0, 1)  # all ones would read as a loop at the last vertex
                padding -= 1
            _put(&bits, (1 << padding) - 1, padding)
            bits.out[0] = c'\n'
            bits.out += 1
    return start[:bits.out - start]
