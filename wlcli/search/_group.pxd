cimport cython

from wlcli.kernels._base cimport Side, u8, u32
from wlcli.search._budget cimport Budget
from wlcli.search.form._cells cimport Cells


cdef struct Entry:
    u32 point, image
    u32 generator
    u32 next  # the point's entry in an earlier generator, or NONE


cdef struct Generator:
    u32 first, stop  # its entries
    u32 blocked  # how many of the fixed vertices it moves


@cython.final
cdef class Group:
    cdef Budget budget
    cdef Side side
    cdef Generator* generators
    cdef u32 count
    cdef Entry* entries
    cdef u32 entry_count
    cdef u32* latest  # by vertex: its entry in the last generator that moves it, or NONE

    cdef u32* fixed  # a stack of vertices
    cdef u8* is_fixed
    cdef u32 depth
    cdef u32 steady  # the stack has kept this many since a user last set it

    cdef u32 proposed  # entries after `entry_count`
    cdef u32* image  # by vertex, under the proposal
    cdef u32* source  # the inverse
    cdef u32* slots

    cdef int reset(self, const Side* side) except -1 nogil
    cdef int propose(self, u32 point, u32 image) except -1 nogil
    cdef int accept(self) except -1 nogil
    cdef int add_difference(self, const u32* order, Cells cells, u32 first_cell) except -1 nogil
    cdef void fix(self, u32 v) noexcept nogil
    cdef void release(self, u32 depth) noexcept nogil

    cdef bint _is_automorphism(self) noexcept nogil


cdef inline u32 orbit_of(u32* parent, u32 v) noexcept nogil:
    """The root of v in a union-find forest."""
    while parent[v] != v:
        parent[v] = parent[parent[v]]
        v = parent[v]
    return v
