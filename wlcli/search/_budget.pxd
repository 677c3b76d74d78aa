cimport cython

from wlcli.kernels._base cimport i64
from wlcli.kernels._thread_pool cimport ThreadPool

cdef enum:
    NONE = 0x7FFFFFFF  # no vertex, cell or node


@cython.final
cdef class Budget:
    cdef readonly i64 spent  # in rough nanoseconds
    cdef public i64 limit
    cdef readonly i64 nodes  # of search trees, for the progress display
    cdef ThreadPool pool
    cdef i64 reported  # how much of the work the pool has heard of
    cdef object permit
    cdef dict arrays  # by address
    cdef size_t held  # bytes

    cdef int _grow(self, void** pointer, size_t size) except -1 with gil

    cdef inline int charge(self, i64 cost) except -1 nogil:
        """Count some work, and now and then look for Ctrl-C. Returns whether it is too much."""
        self.spent += cost
        if self.spent - self.reported > 100_000:
            self.pool.spend(self.spent - self.reported)
            self.reported = self.spent
        return self.spent > self.limit

    cdef inline int reserve(self, void* pointer, size_t size) except -1 nogil:
        """Give an array, by its pointer's address, so many bytes at least. New bytes are 0."""
        cdef const size_t* array = <const size_t*>(<void**>pointer)[0]
        if array == NULL or (array - 1)[0] < size:
            self._grow(<void**>pointer, size)
        return 0
