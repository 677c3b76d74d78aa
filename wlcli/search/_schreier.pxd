cimport cython

from wlcli.kernels._base cimport u32, u64
from wlcli.search._arena cimport Arena
from wlcli.search._budget cimport Budget
from wlcli.search._generators cimport Generators
from wlcli.search._stabiliser cimport Stabiliser

cdef enum:
    ELEMENTS = 8  # random ones, of each stabiliser
    MOST_DEPTH = 16


@cython.final
cdef class RandomElements:
    cdef Stabiliser stabiliser
    cdef Generators generators
    cdef Arena arena
    cdef Budget budget
    cdef u32* elements[MOST_DEPTH + 1]  # [depth][element][vertex]
    cdef u32 counts[MOST_DEPTH + 1]  # of those, ELEMENTS or else 0 if all are the identity
    cdef u32 known  # so many depths are up to date
    cdef u32 known_with  # when there were so many generators
    cdef u64 draws
    cdef u32* inverses
    cdef u32* step  # by vertex: the element that takes it nearer to the fixed vertex, or NONE
    cdef u32* queue

    cdef void reset(self) noexcept nogil
    cdef int sample(self) except -1 nogil

    cdef int _sample_group(self) except -1 nogil
    cdef int _stabilise(self, u32 depth) except -1 nogil
    cdef void _shuffle(self, u32* elements) noexcept nogil
    cdef u64 _draw(self) noexcept nogil
