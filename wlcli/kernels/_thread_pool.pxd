from wlcli.kernels._base cimport i64

# Does items first..stop of some work. `worker` picks the thread's own scratch space.
ctypedef void (*Work)(void* context, size_t first, size_t stop, int worker) noexcept nogil


cdef class ThreadPool:
    cdef readonly int size
    cdef Work work
    cdef void* context
    cdef i64 items, grain
    cdef i64 claimed  # items before this have been handed out
    cdef i64 joined, finished  # helper threads, in this run
    cdef i64 next_check  # when to look for Ctrl-C again
    cdef size_t unchecked  # cost since the clock was last read
    cdef bint stopping
    cdef object interruption

    cdef int run(self, Work work, void* context, size_t items, size_t cost) except -1 nogil
    cdef bint is_shared(self, size_t cost) noexcept nogil
    cdef bint should_stop(self, int worker) noexcept nogil
    cdef int _share(self, size_t cost) except -1 nogil
    cdef void _take_work(self, int worker) noexcept nogil
    cdef void _check_signals(self) noexcept with gil
    cdef int _raise_interruption(self) except -1 with gil
    cdef int spend(self, size_t cost) except -1 nogil


cdef i64 nanoseconds() noexcept nogil
