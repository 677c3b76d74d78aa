"""A search's arrays. They last as long as the arena does, and count against the limit."""

cimport cython
from libc.string cimport memcpy

import numpy as np

cdef enum:
    HEADER = 64  # bytes before an array, the last of which hold its size
    LEAST_SIZE = 256


@cython.final
cdef class Arena:
    def __init__(self, permit):
        """`permit(total)` is called before each allocation, and raises if that is too much."""
        self.permit, self.arrays = permit, {}

    cdef int _grow(self, void** pointer, size_t size) except -1 with gil:
        cdef size_t* old = <size_t*>pointer[0]
        cdef size_t old_size = (old - 1)[0] if old != NULL else 0, address
        size = max(size, old_size + old_size // 2, <size_t>LEAST_SIZE)
        self.permit(self.held + size)
        array = np.zeros(HEADER + size, np.uint8)  # numpy asks for huge pages
        address = array.__array_interface__["data"][0] + HEADER
        self.arrays[address] = array
        (<size_t*>address - 1)[0] = size
        if old != NULL:
            memcpy(<void*>address, old, old_size)
            del self.arrays[<size_t>old]
        pointer[0] = <void*>address
        self.held += size - old_size
        return 0
