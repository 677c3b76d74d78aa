cimport cython

from wlcli.difference._buckets cimport Buckets
from wlcli.kernels._base cimport Side, i32, i64, u64
from wlcli.kernels._thread_pool cimport ThreadPool

cdef enum:
    ROUNDS = 7  # from round 0


cdef struct Slot:
    u64 colour
    i32 in_g  # the class's one vertex there, or NONE, or SEVERAL
    i32 in_h


@cython.final
cdef class Matching:
    cdef object union_
    cdef list arrays
    cdef ThreadPool pool
    cdef Side graph
    cdef readonly i32 first_of_h
    cdef readonly object partners
    cdef i32* partner
    cdef u64* marks  # what tells vertices apart beside their labels and edges
    cdef u64* colours  # by round and then by vertex
    cdef i32* anchors  # how many matched neighbours a free vertex has
    cdef Buckets stale  # each free vertex, under the first round that has yet to see its news
    cdef i32* batch
    cdef Slot* table
    cdef i32* matched  # the vertices of G, in the order in which they were matched
    cdef i32 matched_count
    cdef i64 matched_arcs
    cdef i64 allowance
    cdef i64 spent[ROUNDS]

    cdef void* allocate(self, size_t size) except NULL
    cdef void new_buckets(self, Buckets* buckets) except *
    cdef int match(self, i32 u, i32 v) except -1 nogil
    cdef int propagate(self, bint matching) except -1 nogil
    cdef void _colour_afresh(self, i32 v, bint anchored) noexcept nogil
    cdef void _anchor(self, i32 v, i32 pair) noexcept nogil
    cdef i32 _recolour(self, int round) except -1 nogil
    cdef inline void _prefetch(self, const i32* coming, const u64* earlier) noexcept nogil
    cdef i32 _match_singletons(self, const i32* vertices, i32 count, int round) except -1 nogil

    cdef inline u64* colours_of(self, int round) noexcept nogil:
        return self.colours + round * self.graph.n

    cdef inline i64 degree(self, i32 v) noexcept nogil:
        return self.graph.offsets[v + 1] - self.graph.offsets[v]
