cimport cython

from wlcli.kernels._base cimport Side, i64
from wlcli.refinement.loop._memory cimport Memory
from wlcli.search.form._labeller cimport Labeller
from wlcli.refinement.tuples._routes cimport u16

cdef enum:
    MOST_AUTOMORPHISMS = 16


@cython.final
cdef class Automorphisms:
    cdef Labeller labeller
    cdef Memory memory
    cdef object pool
    cdef u16* images  # [count][n]; the tuples are too few for 2^16 vertices
    cdef size_t count

    cdef int sample(self, const Side* side, i64 budget) except -1 nogil
    cdef i64 _search(self, const Side* side, i64 budget) except -1
    cdef void _multiply(self, u16* image, size_t generator, u16* spare) noexcept nogil
