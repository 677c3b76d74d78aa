cimport cython

from wlcli.kernels._base cimport Side, u32, u64
from wlcli.refinement.loop._partition cimport Partition
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.tuples._routes cimport wl_sweep
from wlcli.refinement.tuples._sweeps cimport Sweeps


# The pairs of one batch that have one old colour and one key.
cdef struct Part:
    u32 colour  # in the end, the new one
    u32 counts[2]  # for each graph


# Rows of one degree.
cdef struct Batch:
    size_t first_row, rows
    size_t first_part, parts


# What one batch works in.
cdef struct Scratch:
    u64* row_keys
    u64* part_keys
    Part* parts
    u32* sums
    u32* slots  # a hash table: 0, or 1 + a part's number


@cython.final
cdef class ByDegree:
    cdef Partition partition
    cdef ThreadPool pool
    cdef Sweeps sweeps
    cdef const Side* sides
    cdef int side_count
    cdef size_t longest  # of their rows
    cdef wl_sweep views[2]
    cdef u32* rows  # the vertices by degree, the second graph's numbered after the first's
    cdef Batch* batches
    cdef size_t batch_count, most_rows
    cdef bint by_type
    cdef size_t first_batch  # of those under way
    cdef char* scratch
    cdef size_t scratch_size  # for each of them
    cdef Part* parts
    cdef u64* keys  # by part
    cdef size_t part_count

    cdef int load(self, const Side* sides, int count) except -1 nogil
    cdef int split(self, const wl_sweep* views, bint by_type) except -1 nogil

    cdef int _set_bits(self) except -1 nogil
    cdef int _find_parts(self) except -1 nogil
    cdef size_t _lay_out(self, char* start, Scratch* scratch) noexcept nogil
    cdef void _find_batch_parts(self, size_t place) noexcept nogil
    cdef void _write_keys(self, int s, const u32* rows, size_t count, Scratch* own) noexcept nogil
    cdef int _number_parts(self) except -1 nogil
    cdef void _number(self, u32 old, const u32* order, const u32* ends, size_t count) noexcept nogil
    cdef u32* _colours_of(self, u32 row) noexcept nogil
