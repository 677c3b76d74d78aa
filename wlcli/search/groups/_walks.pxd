cimport cython

from wlcli.kernels._base cimport u32, u64
from wlcli.search._heuristics cimport Selector
from wlcli.search._workspace cimport Workspace
from wlcli.search.form._cells cimport Cells


@cython.final
cdef class RandomWalks:
    cdef Workspace workspace
    cdef Cells cells  # the workspace's
    cdef Selector selector
    cdef u32 root_cells
    cdef size_t count
    cdef u64* hashes  # of the leaves
    cdef size_t* starts  # of their paths in `vertices`
    cdef u32* vertices
    cdef u32* order
    cdef u64 draws

    cdef void reset(self) noexcept nogil
    cdef u32 pick(self, u32 bound) noexcept nogil
    cdef int walk(self, const u32* path, u32 depth) except -1 nogil

    cdef int _map_from(self, size_t walk) except -1 nogil
