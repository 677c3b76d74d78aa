cimport cython

from wlcli.refinement.loop._partition cimport Partition
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.tuples._routes cimport wl_kernels, wl_sweep, wl_task


@cython.final
cdef class Sweeps:
    cdef Partition partition
    cdef ThreadPool pool
    cdef const wl_kernels* kernels
    cdef wl_sweep sweep  # the graph at hand
    cdef wl_task task

    cdef int dense(self) except -1 nogil
    cdef int sparse(self, bint first) except -1 nogil
    cdef int few_colours(self) except -1 nogil
    cdef int set_bits(self) except -1 nogil
    cdef int fold(self) except -1 nogil

    cdef int reserve(self, size_t shared, size_t panel) except -1 nogil
    cdef int _dense_pairs(self) except -1 nogil
    cdef int _dense_tuples(self) except -1 nogil
    cdef int _run(self, wl_task task, size_t tasks, double cost) except -1 nogil


cdef size_t dense_scratch(size_t n, size_t k) noexcept nogil
cdef size_t bits_scratch(size_t n, size_t colours) noexcept nogil
cdef double dense_cost(double n, double k) noexcept nogil
cdef double orbit_cost(double n, double k) noexcept nogil
cdef double sparse_cost(double n, double kept_rows, double listed_share) noexcept nogil
cdef double few_colours_cost(double n, double colours) noexcept nogil
