cimport cython

from wlcli.kernels._base cimport i64
from wlcli.kernels._thread_pool cimport ThreadPool


@cython.final
cdef class Budget:
    cdef readonly i64 spent  # in rough nanoseconds
    cdef public i64 limit
    cdef readonly i64 nodes  # of search trees, for the progress display
    cdef ThreadPool pool
    cdef i64 reported  # how much of the work the pool has heard of

    cdef inline int charge(self, i64 cost) except -1 nogil:
        """Count some work, and now and then look for Ctrl-C. Returns whether it is too much."""
        self.spent += cost
        if self.spent - self.reported > 100_000:
            self.pool.spend(self.spent - self.reported)
            self.reported = self.spent
        return self.spent > self.limit
