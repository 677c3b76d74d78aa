from wlcli.kernels._base cimport u32, u64
from wlcli.refinement.loop._space cimport Space


cdef enum Spelling:
    TYPE
    WHOLE_MULTISET
    LISTED_ENTRIES


cdef class Ranker:
    cdef Space space
    cdef u64* scratch  # a stretch of `scratch_words` for each worker
    cdef size_t scratch_words
    cdef size_t row_words  # in the longest row
    cdef Spelling spelling
    cdef size_t width

    cdef int rank_marked(self, Spelling spelling) except -1 nogil
    cdef void _rank(self, size_t first, size_t count, int worker) noexcept nogil
    cdef size_t _spell(self, u32 t, u64* row, u64* scratch) noexcept nogil
