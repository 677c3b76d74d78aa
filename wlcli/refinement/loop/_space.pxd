from wlcli.kernels._base cimport Side, u64
from wlcli.refinement.loop._memory cimport Memory
from wlcli.refinement.loop._partition cimport Partition
from wlcli.kernels._thread_pool cimport ThreadPool


# How a round comes by its signatures. Each gives the same, and tests force each in turn.
cdef enum RoundKind:
    CHEAPER, DENSE, WORKLIST, SPARSE, FEW_COLOURS, BY_DEGREE


cdef class Space:
    cdef size_t k
    cdef bint exact
    cdef bint needs_keys  # whether the caller reads them after a round
    cdef RoundKind round_kind
    cdef Memory memory
    cdef Partition partition
    cdef ThreadPool pool
    cdef Side sides[2]
    cdef int side_count

    cdef int load(self, const Side* sides, int count) except -1 nogil
    cdef size_t take_sides(self, const Side* sides, int count) noexcept nogil
    cdef int must_start_again(self) except -1 nogil
    cdef int differs(self) except -1 nogil
    cdef int split_without_keys(self, bint by_type) except -1 nogil
    cdef int fingerprint_types(self) except -1 nogil
    cdef int fingerprint_all(self) except -1 nogil
    cdef bint prefers_worklist(self) noexcept nogil
    cdef int follow_worklist(self) except -1 nogil
    cdef size_t write_type(self, size_t t, u64* words) noexcept nogil
    cdef size_t entry_width(self) noexcept nogil
    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil


cdef inline const Side* side_of(Space space, size_t t) noexcept nogil:
    return &space.sides[t >= space.sides[0].tuples]
