cimport cython

from wlcli.kernels._base cimport Side, u32
from wlcli.search.form._blocks cimport Blocks
from wlcli.search._budget cimport Budget
from wlcli.search.form._cells cimport Cells
from wlcli.search._group cimport Group
from wlcli.search.form._reductions cimport Piece, Reducer
from wlcli.search.form._tree cimport Tree


@cython.final
cdef class Labeller:
    cdef Budget budget
    cdef Tree tree
    cdef Cells cells  # the tree's
    cdef Group group  # the tree's
    cdef Blocks blocks
    cdef Reducer reducer
    cdef Piece piece  # the outermost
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

    cdef int _solve(self, Piece* piece) except -1 nogil
    cdef int _solve_part(
        self, Piece* piece, const u32* members, u32 count, const u32* colours
    ) except -1 nogil
    cdef int _solve_components(self, Piece* piece, u32 count) except -1 nogil
    cdef int _solve_without_twins(self, Piece* piece) except -1 nogil
    cdef int _solve_hubs(self, Piece* piece, u32 hubs, u32 hanging) except -1 nogil
    cdef int _split_parts(self, Piece* piece, u32 hubs) except -1 nogil
    cdef int _solve_rest(self, Piece* piece, const u32* is_left) except -1 nogil
    cdef int _rank_parts(self, Piece* piece, u32 count) except -1 nogil
    cdef int _search(self, Piece* piece) except -1 nogil
    cdef void _read_orders(self, Piece* piece, u32 count) noexcept nogil
    cdef void _sort(self, const Piece* piece, u32* items, u32 count) noexcept nogil
    cdef int _compare(self, const Piece* piece, u32 one, u32 other) noexcept nogil
