from wlcli.kernels._base cimport u32, u64
from wlcli.search.form._cells cimport Cells

# How a child compares with those before it.
cdef enum Outcome:
    WORSE, TIED, BETTER


# The child that stands for all of a node's children, since generators show them to be one orbit.
cdef struct OnlyChild:
    u32 vertex, orbit_size
    const u64* trace
    u32 first, stop  # its words there
    const u32* leaf  # its order, or NULL if it is no leaf


cdef class Selector:
    cdef int target(self, Cells cells, u32 depth) except -1 nogil


cdef class Experiments:
    cdef void before_search(self) noexcept nogil
    cdef int before_level(self) except -1 nogil
    cdef bint find_only_child(self, OnlyChild* child) noexcept nogil
    cdef void before_node(self) noexcept nogil
    cdef u32 first_child(self) noexcept nogil
    cdef int after_child(self, u32 child, Outcome outcome, u32 left) except -1 nogil
    cdef int after_node(self, u32 node) except -1 nogil
