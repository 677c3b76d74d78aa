cimport cython

from wlcli.kernels._base cimport u8, u32
from wlcli.search._budget cimport Budget
from wlcli.search._generators cimport Generators


@cython.final
cdef class Stabiliser:
    cdef Generators generators
    cdef Budget budget
    cdef u32* fixed  # a stack of vertices
    cdef u8* is_fixed
    cdef u32 depth
    cdef u32 steady  # the stack has kept this many since a user last set it
    cdef u32* moved  # by generator: how many of the fixed vertices it moves
    cdef u32 counted  # so many generators have that count

    cdef int reset(self) except -1 nogil
    cdef void fix(self, u32 v) noexcept nogil
    cdef void release(self, u32 depth) noexcept nogil
    cdef u32 _recount(self, u32 v, int step) noexcept nogil
    cdef int _count_new(self) except -1 nogil

    cdef inline int has(self, u32 generator) except -1 nogil:
        """Whether a generator moves none of the fixed vertices."""
        if generator >= self.counted:
            self._count_new()
        return not self.moved[generator]
