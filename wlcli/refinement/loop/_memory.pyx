"""A refinement's arrays. Each is allocated when a route first needs it, and counted."""

cimport cython
from libc.string cimport memcpy

import numpy as np

from wlcli.support.machine import has_ulimit

cdef enum:
    CACHE_LINE = 64
    SMALL = 1 << 16


@cython.final
cdef class Memory:
    def __init__(self, permit):
        """`permit(total)` is called before each allocation, and raises if that is too much."""
        self.permit = permit
        self.owners = {}

    def permit_beside(self, size):
        """Raise unless so many bytes fit beside these arrays."""
        self.permit(self.taken + size)

    def drop_scratch(self):
        """Free what only further rounds would need. None may follow."""
        for use in (
            KEY, MEMBERS, POSITION, SPARE, PENDING, FIRST_CHILD, CENSUS,
            SUMS, LINES, MASKS, PANELS, ENTRIES, LATEST, RANK_SCRATCH,
        ):
            self.release(use)

    cdef void release(self, Use use) noexcept with gil:
        self.owners.pop(<int>use, None)
        self.taken -= self.blocks[<int>use].size
        self.blocks[<int>use] = Block(NULL, 0, 0)

    cdef int _enlarge(self, Use use, size_t size, size_t room, size_t kept) except -1 with gil:
        cdef Block* block = &self.blocks[<int>use]
        cdef size_t total = self.taken + size - block.size, address, padding
        cdef bint moves = size > block.room
        self.permit(total + kept * moves)
        if moves:
            if room > size + SMALL and has_ulimit():  # spare room would take from other arrays
                room = size + SMALL
            # From numpy, which asks for huge pages, and whose views keep old blocks alive.
            owner = np.empty(room + CACHE_LINE, np.uint8)
            address = owner.__array_interface__["data"][0]
            padding = (CACHE_LINE - address % CACHE_LINE) % CACHE_LINE
            if kept:
                memcpy(<void*>(address + padding), block.data, kept)
            self.owners[<int>use] = owner[padding:]
            block.data, block.room = <void*>(address + padding), room
        block.size, self.taken = size, total
        return 0

    cdef object view(self, Use use, size_t length, dtype):
        return np.frombuffer(self.owners[<int>use], dtype, length)
