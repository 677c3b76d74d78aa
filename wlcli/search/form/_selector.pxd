cimport cython

from wlcli.kernels._base cimport u32
from wlcli.search._heuristics cimport Selector
from wlcli.search.form._cells cimport Cells


@cython.final
cdef class FormSelector(Selector):
    cdef public u32 starts, small, most_cells, most_listed  # the constants, which tests lower
    cdef u32* listed
    cdef u32 count
    # By cell
    cdef u32* listing  # 0 if it is not listed, and else one more than where its listing began
    cdef u32* matched  # a union-find forest of the cells that perfect matchings tie together
    cdef u32* joins  # how many others it has

    cdef int target_from(self, Cells cells, u32 start, u32 starts=*) except -1 nogil

    cdef u32 _list_component(self, Cells cells, u32 start, u32 most) noexcept nogil
    cdef bint _list_joined(self, Cells cells, u32 c, u32 listing) noexcept nogil
    cdef u32 _best(self, Cells cells, u32 first, u32 stop) noexcept nogil

    cdef inline void _list(self, u32 c, u32 listing) noexcept nogil:
        self.listed[self.count], self.listing[c], self.matched[c], self.joins[c] = c, listing, c, 0
        self.count += 1
