"""Numbers distinct digests as they come, in at most 38 bytes each."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free, realloc

import numpy as np

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address)

cdef enum:
    AHEAD = 16

cdef uint64_t TAG = 0xFFFFFFFF00000000ULL


@cython.final
cdef class DigestTable:
    cdef readonly int64_t count
    cdef uint64_t* digests  # two words for each class
    cdef uint64_t[::1] slots  # half of a digest's second word, then 1 + its class; or 0

    def __cinit__(self):
        self._resize(1024)

    def __dealloc__(self):
        free(self.digests)

    def words(self):
        """The two words of every class."""
        if not self.count:
            return np.empty((0, 2), np.uint64)
        return np.array(<uint64_t[:self.count, :2]>self.digests)

    def find(self, const uint64_t[:, :] digests):
        """Each digest's class, or -1 if it has none."""
        cdef int64_t[::1] classes = np.empty(digests.shape[0], np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(digests.shape[0]):
                classes[i] = <int64_t><uint32_t>self._slot(digests[i, 0], digests[i, 1])[0] - 1
        return classes.base

    def classify(self, const uint64_t[:, :] digests):
        """Each digest's class. A new one gets the next number."""
        cdef Py_ssize_t size = digests.shape[0], i
        cdef int64_t[::1] classes = np.empty(size, np.int64)
        if self.count + size >= 0xFFFFFFFFLL:
            raise MemoryError
        while 4 * (self.count + size) > 3 * self.slots.shape[0]:
            self._resize(2 * self.slots.shape[0])
        with nogil:
            for i in range(size):
                if i + AHEAD < size:
                    prefetch(&self.slots[digests[i + AHEAD, 0] & (self.slots.shape[0] - 1)])
                classes[i] = self._find_or_add(digests[i, 0], digests[i, 1])
        return classes.base

    cdef inline uint64_t* _slot(self, uint64_t first, uint64_t second) noexcept nogil:
        """The digest's slot, or the empty one that it would take."""
        cdef size_t mask = self.slots.shape[0] - 1, slot = first & mask
        cdef int64_t number
        while self.slots[slot]:
            if self.slots[slot] & TAG == second & TAG:
                number = <uint32_t>self.slots[slot] - 1
                if self.digests[2 * number] == first and self.digests[2 * number + 1] == second:
                    break
            slot = (slot + 1) & mask
        return &self.slots[slot]

    cdef inline int64_t _find_or_add(self, uint64_t first, uint64_t second) noexcept nogil:
        cdef uint64_t* slot = self._slot(first, second)
        if slot[0]:
            return <uint32_t>slot[0] - 1
        self.digests[2 * self.count] = first
        self.digests[2 * self.count + 1] = second
        self.count += 1
        slot[0] = (second & TAG) + self.count
        return self.count - 1

    cdef int _resize(self, size_t slot_count) except -1:
        """The slots are rebuilt from the digests, so old and new are never in use together."""
        cdef int64_t count = self.count, i
        cdef uint64_t* digests = <uint64_t*>realloc(self.digests, 12 * slot_count)
        if digests == NULL:
            raise MemoryError
        self.digests = digests
        self.slots = np.zeros(slot_count, np.uint64)
        self.count = 0
        with nogil:
            for i in range(count):
                if i + AHEAD < count:
                    prefetch(&self.slots[digests[2 * (i + AHEAD)] & (slot_count - 1)])
                self._find_or_add(digests[2 * i], digests[2 * i + 1])
        return 0
