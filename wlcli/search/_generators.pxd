cimport cython

from wlcli.kernels._base cimport Side, u32
from wlcli.search._arena cimport Arena
from wlcli.search._budget cimport Budget


cdef struct Move:
    u32 point, image


cdef struct Entry:
    u32 point, image
    u32 generator
    u32 next  # the point's entry in an earlier generator, or NONE


@cython.final
cdef class Generators:
    cdef Arena arena
    cdef Side side
    cdef u32 count
    cdef Entry* entries
    cdef u32* starts  # by generator: its first entry, and then where the last one's end
    cdef u32* latest  # by vertex: its entry in the last generator that moves it, or NONE

    cdef int reset(self, const Side* side) except -1 nogil
    cdef void truncate(self, u32 count) noexcept nogil
    cdef int _add(self, const Move* moves, u32 count) except -1 nogil


@cython.final
cdef class Proposal:
    cdef Generators generators
    cdef Arena arena
    cdef Budget budget
    cdef Move* moves
    cdef u32 count
    cdef u32* image  # by vertex
    cdef u32* source  # the inverse
    cdef u32* slots

    cdef int reset(self) except -1 nogil
    cdef int move(self, u32 point, u32 image) except -1 nogil
    cdef int close_chains(self) except -1 nogil
    cdef int submit(self) except -1 nogil
    cdef bint _is_automorphism(self) noexcept nogil
