cimport cython

from wlcli.kernels._base cimport u32
from wlcli.search._budget cimport Budget
from wlcli.search._generators cimport Generators
from wlcli.search._schreier cimport RandomElements
from wlcli.search._workspace cimport Workspace
from wlcli.search.form._cells cimport Cells


cdef struct Node:
    u32 parent
    u32 vertex  # that it individualises
    u32 weight  # how many of its parent's children it stands for, or 0 if another stands for it
    u32 generators  # how many there were when its children were last pruned


cdef struct Frontier:
    u32 depth
    u32 first, stop  # its nodes


@cython.final
cdef class Nodes:
    cdef Workspace workspace
    cdef Budget budget  # these three are the workspace's
    cdef Cells cells
    cdef Generators generators
    cdef RandomElements random
    cdef Node* nodes  # level by level, each in the order of the tree
    cdef u32 count
    cdef Frontier frontier
    cdef u32 trunk  # the depth of the last node that is above all the living

    # The current path, by depth
    cdef u32* path
    cdef u32* vertices  # vertices[d] leads from depth d to the next
    cdef u32* cell_counts
    cdef u32 depth
    cdef u32 placed  # the cells have followed it so far
    cdef u32 fixed  # the stabiliser has followed it so far
    cdef u32 alive  # it was seen to be alive so far,
    cdef u32 alive_with  # when there were so many generators

    cdef u32* owner  # by vertex: the sibling whose orbit it is in, or 0
    cdef u32* reached

    cdef int reset(self) except -1 nogil
    cdef int add(self, u32 parent, u32 vertex, u32 weight) except -1 nogil
    cdef void advance_frontier(self) noexcept nogil
    cdef int drop_dead(self) except -1 nogil
    cdef int visit(self, u32 node, u32 depth) except -1 nogil
    cdef void shorten(self, u32 depth) noexcept nogil
    cdef int place_cells(self, u32 depth) except -1 nogil
    cdef void place_stabiliser(self, u32 depth) noexcept nogil

    cdef int _prune_children(self, u32 depth) except -1 nogil
    cdef int _merge_orbits(
        self, u32 first, u32 stop, const u32* elements, u32 count
    ) except -1 nogil

    cdef inline u32 width(self) noexcept nogil:
        return self.frontier.stop - self.frontier.first
