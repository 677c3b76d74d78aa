cimport cython

from wlcli.kernels._base cimport Side, u32
from wlcli.search._arena cimport Arena
from wlcli.search._budget cimport Budget
from wlcli.search._generators cimport Generators, Proposal
from wlcli.search._stabiliser cimport Stabiliser
from wlcli.search.form._cells cimport Cells


@cython.final
cdef class Workspace:
    # Shared
    cdef readonly Arena arena
    cdef Generators generators
    # Its own
    cdef readonly Budget budget
    cdef Cells cells
    cdef Stabiliser stabiliser
    cdef Proposal proposal

    cdef int reset_group(self, const Side* side) except -1 nogil
    cdef int add_difference(self, const u32* order, u32 first_cell) except -1 nogil
