cimport cython

from wlcli.kernels._base cimport Side, i64, u32
from wlcli.refinement.loop._exact cimport Ranker, Spelling
from wlcli.refinement.loop._partition cimport Partition
from wlcli.refinement.loop._space cimport Space


cdef struct Round:
    u32 classes, in_first, in_second, uneven
    float seconds


@cython.final
cdef class Loop:
    cdef Space space
    cdef Partition partition
    cdef Ranker ranker  # None unless exact
    cdef int split_kind
    cdef object __weakref__
    cdef tuple graphs  # keeps alive what the space points into
    cdef readonly i64 round  # the last that is done
    cdef bint differs  # whether it told the two graphs apart

    cdef int _begin(self, const Side* sides, int count) except -1 nogil
    cdef int _colour_by_type(self) except -1 nogil
    cdef int _step(self) except -1 nogil
    cdef int _split_all(self, Spelling spelling) except -1 nogil
    cdef int _split_marked(self, Spelling spelling) except -1 nogil
    cdef Round _summary(self, i64 elapsed) noexcept nogil
