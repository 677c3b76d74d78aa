cimport cython

from wlcli.kernels._base cimport i64, u32
from wlcli.search._arena cimport Arena
from wlcli.search._budget cimport Budget
from wlcli.search._heuristics cimport Selector
from wlcli.search._workspace cimport Workspace
from wlcli.search.form._cells cimport Cells, Trace
from wlcli.search.form._leaves cimport Leaf

cdef enum:
    MOST_FAILURES = 3  # of descents from the nodes of one level

# How a descent ends.
cpdef enum:
    FOUND
    EXHAUSTED  # a proof that there is nothing to find
    UNFINISHED  # it ran out of budget or of levels


cdef struct Level:
    u32 cells  # how many there are before it
    u32 target, start, size  # the cell that a vertex is taken from
    u32 vertex
    bint is_orbit  # whether the cell is known to be one orbit of the node's stabiliser
    i64 cost  # of the refinements above it
    # During a descent
    u32 first  # the candidate tried first
    bint is_listed  # whether the others are on the stack
    size_t base  # where they begin there


@cython.final
cdef class FirstPath:
    cdef Workspace workspace
    cdef Arena arena  # these three are the workspace's
    cdef Budget budget
    cdef Cells cells
    cdef Selector selector
    cdef Level* levels
    cdef u32 top, depth  # it runs from a node at one depth to a leaf at the other
    cdef Trace trace
    cdef i64 stall  # the work that a descent in another graph may take without getting deeper
    cdef i64 well_spent  # the work of the descents that found automorphisms
    cdef Leaf leaf, other_leaf
    cdef u32* slots
    cdef u32* candidates
    cdef size_t stacked
    cdef u32* orbits  # a union-find forest
    cdef u32* orbit_sizes

    cdef int lay(self, u32 top, u32 most_levels) except -1 nogil
    cdef int may_be_orbit(self, u32 target) except -1 nogil
    cdef int descend(self, Cells cells, u32 top, u32 only, u32 first_cell) except -1 nogil
    cdef int climb(self) except -1 nogil

    cdef int _next_candidate(self, Cells cells, Level* level) except -1 nogil
    cdef int _has_arrived(self, Cells cells, u32 steps, u32 first_cell) except -1 nogil
    cdef int _join_level(self, u32 depth, i64* slack) except -1 nogil
    cdef void _join_orbits(self, u32 generator) noexcept nogil
