"""Types and primitives that the engine's kernels share."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

ctypedef uint8_t u8
ctypedef int32_t i32
ctypedef uint32_t u32
ctypedef int64_t i64
ctypedef uint64_t u64

cdef extern from "kernels/encoding/keys.h" nogil:
    enum:
        MAX_K "WL_MAX_K"
    u64 draw "wl_draw"(u64 word, u64 index)

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address)
    int leading_zeros "__builtin_clzll"(u64 word)
    int trailing_zeros "__builtin_ctzll"(u64 word)
    i64 atomic_add "__sync_fetch_and_add"(i64* total, i64 amount)


# One of the graphs being refined: a window on the arrays of `encoding.Encoded`.
cdef struct Side:
    size_t n
    size_t first_tuple  # its tuples are numbered from here, the last vertex changing fastest
    size_t tuples
    i64 first_vertex  # what to take off a target to number it within this graph
    const i64* offsets
    const i32* targets
    const u64* links  # by arc, or NULL when every arc is plain_link
    const u64* back_links  # the same arc as its head sees it
    const u64* vertex_words  # by vertex, or NULL when every vertex is plain_vertex
    u64 plain_link
    u64 plain_vertex


cdef inline u64 link_at(const Side* side, i64 arc) noexcept nogil:
    return side.links[arc] if side.links != NULL else side.plain_link


cdef inline u64 vertex_word(const Side* side, size_t v) noexcept nogil:
    return side.vertex_words[v] if side.vertex_words != NULL else side.plain_vertex


cdef inline i64 degree(const Side* side, size_t v) noexcept nogil:
    return side.offsets[v + 1] - side.offsets[v]


cdef inline i64 arc_count(const Side* side) noexcept nogil:
    return side.offsets[side.n] - side.offsets[0]


cdef inline void* address(array):
    return NULL if array is None else <void*><size_t>array.ctypes.data


cdef inline u32 find_root(u32* parent, u32 v) noexcept nogil:
    """The root of v in a union-find forest."""
    while parent[v] != v:
        parent[v] = parent[parent[v]]
        v = parent[v]
    return v


cdef inline int bit_length(u64 number) noexcept nogil:
    return 64 - leading_zeros(number) if number else 0


ctypedef fused Unsigned:
    u32
    u64


cdef inline void insertion_sort(Unsigned* numbers, size_t count) noexcept nogil:
    cdef size_t i, j
    cdef Unsigned number
    for i in range(1, count):
        number, j = numbers[i], i
        while j and numbers[j - 1] > number:
            numbers[j] = numbers[j - 1]
            j -= 1
        numbers[j] = number
