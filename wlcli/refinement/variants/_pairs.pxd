from wlcli.kernels._base cimport Side, i64, u64
from wlcli.refinement.loop._space cimport Space


# The two ends of a pair (u, v). A term has a neighbour w in the place of one of them.
cdef enum End:
    FIRST, SECOND


cdef class PairSpace(Space):
    cdef u64* column_keys  # by pair
    cdef u64* arc_keys[2]  # for each graph, by arc
    cdef u64* scratch  # a stretch of `scratch_words` for each worker
    cdef size_t scratch_words
    cdef size_t largest_degree
    cdef size_t sweep_cost

    # What a variant defines
    cdef void type_row(self, const Side* side, size_t u, u64* key) noexcept nogil
    cdef bint moves_first(self) noexcept nogil
    cdef u64 step_word(self, const Side* side, End end, size_t vertex, i64 arc) noexcept nogil
    cdef bint step_words_change(self) noexcept nogil

    cdef size_t rows(self) noexcept nogil
    cdef void key_row(self, int s, size_t u) noexcept nogil
    cdef void sum_row(self, int s, size_t u, u64* scratch) noexcept nogil
    cdef size_t reach(self, size_t t) noexcept nogil
    cdef void revisit_around(self, size_t t) noexcept nogil
    cdef void revisit(self, const Side* side, size_t u, size_t v) noexcept nogil
    cdef bint rows_differ_exactly(self) except -1


cdef inline size_t neighbour(const Side* side, i64 arc) noexcept nogil:
    return side.targets[arc] - side.first_vertex
