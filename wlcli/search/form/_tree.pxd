cimport cython

from wlcli.kernels._base cimport i64, u8, u32, u64
from wlcli.search._budget cimport Budget
from wlcli.search.form._cells cimport Cells
from wlcli.search.groups._first_path cimport FirstPath
from wlcli.search._group cimport Group
from wlcli.search.form._leaves cimport Leaf
from wlcli.search._nodes cimport Nodes
from wlcli.search.form._selector cimport Selector
from wlcli.search.groups._walks cimport RandomWalks


@cython.final
cdef class Tree:
    cdef Budget budget
    cdef Cells cells
    cdef Selector selector
    cdef Group group
    cdef Nodes nodes
    cdef FirstPath first_path
    cdef RandomWalks walks

    cdef u32 depth  # of the frontier
    cdef u32 first, stop  # its nodes
    cdef u32 on_path  # so far the first path is known to agree with the trunk, or NONE
    cdef u32 kept  # where the next level ends so far
    cdef u8* is_kept  # for each child of the node being expanded
    cdef u64* trace  # the best of the next level
    cdef Leaf best  # the first node there that has it, or among leaves the best
    cdef Leaf rival
    cdef bint has_leaves
    cdef u64 trace_hash  # of the best traces of all levels so far

    cdef i64 began, experiments  # the work before the search, and that of its walks
    cdef i64 wasted  # the work of first paths, less that of the descents that succeeded
    cdef u32 in_vain  # walks of this level that met an old leaf and pruned nothing

    cdef int search(self, u32 most_levels) except -1 nogil
    cdef u32 orbit_size(self, u32 depth) noexcept nogil

    cdef int _drop_dead(self) except -1 nogil
    cdef bint _is_on_first_path(self) noexcept nogil
    cdef int _consider_first_path(self, bint has_widened) except -1 nogil
    cdef int _lay_first_path(self, u32 node) except -1 nogil
    cdef int _follow_first_path(self) except -1 nogil
    cdef int _expand_level(self) except -1 nogil
    cdef int _expand(self, u32 node) except -1 nogil
    cdef void _put_first_path_first(self, u32 first) noexcept nogil
    cdef void _hash_trace(self, const u64* trace, u32 first, u32 stop) noexcept nogil
    cdef int _try_child(self, u32 child) except -1 nogil
    cdef bint _can_experiment(self, double foreseen) noexcept nogil
    cdef int _walk_from(self, u32 node, u32 depth) except -1 nogil
    cdef int _count_living(self, u32 first) except -1 nogil
