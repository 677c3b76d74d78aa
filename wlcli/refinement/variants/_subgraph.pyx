"""`subgraph`: row u is colour refinement with u marked."""

from wlcli.kernels._base cimport Side, draw, u64, vertex_word
from wlcli.refinement.loop._space cimport side_of
from wlcli.refinement.variants._pairs cimport PairSpace


cdef class SubgraphSpace(PairSpace):
    cdef void type_row(self, const Side* side, size_t u, u64* key) noexcept nogil:
        cdef size_t v
        for v in range(side.n):
            key[v] = draw(vertex_word(side, v), u == v)

    cdef size_t write_type(self, size_t t, u64* words) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        cdef size_t u = (t - side.first_tuple) // side.n, v = (t - side.first_tuple) % side.n
        words[0], words[1] = vertex_word(side, v), u == v
        return 2

    cdef bint moves_first(self) noexcept nogil:
        return False
