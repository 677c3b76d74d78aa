cimport cython

from wlcli.kernels._base cimport Side, u64
from wlcli.refinement.digests._arithmetic cimport Hash
from wlcli.refinement.tuples._orbits cimport Orbits
from wlcli.refinement.tuples._routes cimport wl_sweep


@cython.final
cdef class OverOrbits:
    cdef Orbits tree
    cdef wl_sweep view  # in which each kept tuple's colour is its own number
    cdef Hash* hashes
    cdef u64* keys  # [position][kept tuple][lane]

    cdef int load(self, const Side* side) except -1 nogil
    cdef int advance(self, Hash* hashes) except -1 nogil
    cdef size_t diagonal(self, size_t v) noexcept nogil
