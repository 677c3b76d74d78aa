cimport cython

from wlcli.kernels._base cimport u32
from wlcli.search._budget cimport Budget
from wlcli.search.form._cells cimport Cells
from wlcli.search._group cimport Group
from wlcli.search.groups._schreier cimport Stabilisers


cdef struct Node:
    u32 parent
    u32 vertex  # that it individualises
    u32 weight  # how many of its parent's children it stands for, or 0 if another stands for it
    u32 generators  # how many the group had when its children were last pruned


@cython.final
cdef class Nodes:
    cdef Budget budget
    cdef Cells cells
    cdef Group group
    cdef Stabilisers stabilisers
    cdef Node* nodes  # level by level, each in the order of the tree
    cdef u32 count
    cdef u32 trunk  # the depth of the last node that is above all the living

    # The current path, by depth
    cdef u32* path
    cdef u32* vertices  # vertices[d] leads from depth d to the next
    cdef u32* cell_counts
    cdef u32 depth
    cdef u32 placed  # the cells have followed it so far
    cdef u32 fixed  # the group has
    cdef u32 alive  # it was seen to be alive so far,
    cdef u32 alive_with  # when the group had so many generators

    cdef u32* owner  # by vertex: the sibling whose orbit it is in, or 0
    cdef u32* reached

    cdef int reset(self) except -1 nogil
    cdef int add(self, u32 parent, u32 vertex, u32 weight) except -1 nogil
    cdef int visit(self, u32 node, u32 depth) except -1 nogil
    cdef void shorten(self, u32 depth) noexcept nogil
    cdef int place_cells(self, u32 depth) except -1 nogil
    cdef void fix_group(self, u32 depth) noexcept nogil

    cdef int _prune_children(self, u32 depth) except -1 nogil
    cdef u32 _merge_orbits(self, u32 first, u32 stop, const u32* elements, u32 count) noexcept nogil
