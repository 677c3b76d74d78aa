cimport cython

from wlcli.kernels._base cimport Side, u32
from wlcli.search._arena cimport Arena
from wlcli.search._budget cimport Budget
from wlcli.search._generators cimport Generators
from wlcli.search.form._cells cimport Cells
from wlcli.search.form._reductions cimport Reduced, Reducer
from wlcli.search.form._segments cimport Segments
from wlcli.search.form._tree cimport Tree


@cython.final
cdef class Labeller:
    cdef Tree tree
    cdef Arena arena  # these four are its workspace's
    cdef Budget budget
    cdef Cells cells
    cdef Generators generators
    cdef Segments segments
    cdef Reducer reducer
    cdef Reduced outermost
    cdef readonly u32 root_cells  # of the last graph
    cdef bint is_complete  # whether the budget has been enough
    cdef u32* colours  # by vertex, at the root
    cdef u32* places  # by colour there: where its next vertex goes
    cdef u32* order
    cdef u32* positions
    cdef u32* ranking
    cdef u32* spare

    cdef int label(
        self, const Side* side, const u32* fixed, size_t fixed_count, u32* order
    ) except -1 nogil
    cdef int find_group(
        self, const Side* side, const u32* fixed, size_t fixed_count
    ) except -1 nogil

    cdef int _solve(self, Reduced* graph) except -1 nogil
    cdef int _solve_subgraph(
        self, Reduced* graph, const u32* members, u32 count, const u32* colours
    ) except -1 nogil
    cdef int _solve_components(self, Reduced* graph, u32 count) except -1 nogil
    cdef int _solve_without_twins(self, Reduced* graph) except -1 nogil
    cdef int _solve_hubs(self, Reduced* graph, u32 hubs, u32 hanging) except -1 nogil
    cdef int _split_by_forms(self, Reduced* graph, u32 hubs) except -1 nogil
    cdef int _solve_rest(self, Reduced* graph, const u32* is_left) except -1 nogil
    cdef int _rank_subgraphs(self, Reduced* graph, u32 count) except -1 nogil
    cdef int _search(self, Reduced* graph) except -1 nogil
    cdef void _read_orders(self, Reduced* graph, u32 count) noexcept nogil
    cdef void _sort(self, const Reduced* graph, u32* items, u32 count) noexcept nogil
    cdef int _compare(self, const Reduced* graph, u32 one, u32 other) noexcept nogil
