from wlcli.kernels._base cimport Side
from wlcli.search.form._cells cimport Cells


cdef int refine_root(Cells cells, const Side* side) except -1 nogil
