cimport cython

from wlcli.kernels._base cimport MAX_K, Side, u32, u64
from wlcli.refinement.loop._partition cimport Partition
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.tuples._routes cimport wl_kernels


cdef struct Line:
    u32 start  # its tuple with vertex 0 at the position
    u32 position


# The k lines through one tuple.
cdef struct Cross:
    size_t n
    size_t words  # in a mask
    size_t start[MAX_K]
    size_t stride[MAX_K]
    # Word 0 is 1 if any tuple of the line is listed. After it, bit u says that the uth is.
    u64* mask[MAX_K]


@cython.final
cdef class Lines:
    cdef Partition partition
    cdef ThreadPool pool
    cdef const wl_kernels* kernels
    cdef size_t k
    cdef const Side* sides
    cdef int side_count
    cdef u32* sums  # [lane][tuple], or NULL if signatures are exact
    cdef Line* lines  # those with a listed tuple
    cdef size_t line_count
    cdef u64* masks  # [side][position][line][1 + words], or NULL before the first work list

    cdef void load(self, const Side* sides, int count, u32* sums) noexcept nogil
    cdef double cost(self) noexcept nogil
    cdef int follow_worklist(self) except -1 nogil
    cdef size_t entry_width(self) noexcept nogil
    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil

    cdef const Side* side_of(self, size_t t) noexcept nogil
    cdef size_t longest(self) noexcept nogil
    cdef int mark_lines(self) except -1 nogil
    cdef size_t mask_words(self, int s) noexcept nogil
    cdef void locate(self, size_t t, Cross* cross) noexcept nogil
    cdef int clear_masks(self) except -1 nogil
    cdef int find_listed_lines(self) except -1 nogil
    cdef void update_line(self, Line line) noexcept nogil
    cdef void update_tuple(self, size_t t, const Cross* cross) noexcept nogil
