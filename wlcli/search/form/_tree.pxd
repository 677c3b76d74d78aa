cimport cython

from wlcli.kernels._base cimport u8, u32, u64
from wlcli.search._heuristics cimport Experiments, Selector
from wlcli.search._nodes cimport Nodes
from wlcli.search._workspace cimport Workspace
from wlcli.search.form._cells cimport Cells, Trace
from wlcli.search.form._leaves cimport Leaf


@cython.final
cdef class Tree:
    cdef Workspace workspace
    cdef Cells cells  # the workspace's
    cdef Nodes nodes
    cdef Selector selector
    cdef Experiments experiments

    cdef u32 kept  # where the next level ends so far
    cdef u8* is_kept  # for each child of the node being expanded
    cdef Trace trace  # the best of the next level
    cdef Leaf best  # the first node there that has it, or among leaves the best
    cdef Leaf rival
    cdef bint has_leaves
    cdef u64 trace_hash  # of the best traces of all levels so far

    cdef int search(self, u32 most_levels) except -1 nogil
    cdef u32 orbit_size(self, u32 depth) noexcept nogil

    cdef int _take_only_child(self) except -1 nogil
    cdef int _expand_level(self) except -1 nogil
    cdef int _expand(self, u32 node) except -1 nogil
    cdef int _add_children(self, u32 node) except -1 nogil
    cdef int _try_child(self, u32 child) except -1 nogil
    cdef void _hash_trace(self, const u64* words, u32 first, u32 stop) noexcept nogil
