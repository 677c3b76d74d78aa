"""Threads that share a loop without the GIL, and that Ctrl-C can stop."""

from cpython.exc cimport PyErr_CheckSignals
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, nanosleep, timespec

from wlcli.kernels._base cimport atomic_add

cdef extern from "<pthread.h>" nogil:
    ctypedef struct pthread_t:
        pass
    ctypedef struct pthread_attr_t:
        pass
    int pthread_attr_init(pthread_attr_t*)
    int pthread_attr_setstacksize(pthread_attr_t*, size_t)
    int pthread_attr_destroy(pthread_attr_t*)
    int pthread_create(pthread_t*, pthread_attr_t*, void* (*)(void*) noexcept nogil, void*)
    int pthread_join(pthread_t, void**)

# A cost is a rough time in nanoseconds on one core.
cdef enum:
    MOST_THREADS = 256
    STACK_BYTES = 1 << 20
    COST_WORTH_A_THREAD = 200_000
    COST_OF_A_GRAIN = 100_000
    CHECK_INTERVAL = 50_000_000


cdef i64 nanoseconds() noexcept nogil:
    cdef timespec now
    clock_gettime(CLOCK_MONOTONIC, &now)
    return now.tv_sec * <i64>1_000_000_000 + now.tv_nsec


cdef void* _help(void* pool) noexcept nogil:
    (<ThreadPool>pool)._take_work(atomic_add(&(<ThreadPool>pool).joined, 1) + 1)
    atomic_add(&(<ThreadPool>pool).finished, 1)
    return NULL


cdef class ThreadPool:
    """Up to `size` threads, the caller among them. Work must not depend on who does it."""

    def __init__(self, size):
        self.size = max(1, min(size, MOST_THREADS))

    @property
    def progress(self):
        """How much of the loop under way has been handed out, from 0 to 1."""
        cdef i64 items = self.items
        return min(1.0, <double>self.claimed / items) if items else 0.0

    cdef bint is_shared(self, size_t cost) noexcept nogil:
        return cost >= 2 * COST_WORTH_A_THREAD

    cdef int run(self, Work work, void* context, size_t items, size_t cost) except -1 nogil:
        if not self.is_shared(cost) or items == 0:
            work(context, 0, items, 0)
            return self.spend(cost)
        self.work = work
        self.context = context
        self.items = items
        return self._share(cost)

    cdef int spend(self, size_t cost) except -1 nogil:
        """Account for work that the caller did alone, and now and then look for Ctrl-C."""
        self.unchecked += cost
        if self.unchecked >= COST_OF_A_GRAIN:
            self.unchecked = 0
            self.should_stop(0)
        return self._raise_interruption() if self.stopping else 0

    cdef int _share(self, size_t cost) except -1 nogil:
        cdef pthread_t helpers[MOST_THREADS]
        cdef pthread_attr_t attributes
        cdef timespec pause = timespec(0, 20_000)
        cdef i64 wanted = min(<i64>self.size, self.items, <i64>(cost // COST_WORTH_A_THREAD)) - 1
        cdef i64 started = 0, i

        self.grain = max(1, self.items // <i64>(cost // COST_OF_A_GRAIN))
        self.claimed = self.joined = self.finished = 0
        pthread_attr_init(&attributes)
        pthread_attr_setstacksize(&attributes, STACK_BYTES)
        # If the system refuses a thread, fewer do the same work.
        while started < wanted:
            if pthread_create(&helpers[started], &attributes, _help, <void*>self) != 0:
                break
            started += 1
        pthread_attr_destroy(&attributes)

        self._take_work(0)
        while atomic_add(&self.finished, 0) < started and not self.should_stop(0):
            nanosleep(&pause, NULL)
        for i in range(started):
            pthread_join(helpers[i], NULL)
        return self._raise_interruption() if self.stopping else 0

    cdef void _take_work(self, int worker) noexcept nogil:
        cdef i64 first
        while not self.should_stop(worker):
            first = atomic_add(&self.claimed, self.grain)
            if first >= self.items:
                return
            self.work(self.context, first, min(first + self.grain, self.items), worker)

    cdef bint should_stop(self, int worker) noexcept nogil:
        """Whether Ctrl-C came. Work whose single items can be long asks this itself."""
        if worker == 0 and not self.stopping and nanoseconds() >= self.next_check:
            if self.next_check:
                self._check_signals()
            self.next_check = nanoseconds() + CHECK_INTERVAL
        return self.stopping

    cdef void _check_signals(self) noexcept with gil:
        try:
            PyErr_CheckSignals()
        except BaseException as interruption:
            self.interruption = interruption
            self.stopping = True

    cdef int _raise_interruption(self) except -1 with gil:
        raise self.interruption
