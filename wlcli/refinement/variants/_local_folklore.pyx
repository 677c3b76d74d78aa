"""`local-folklore`: a term is (c(u, w), c(w, v)), so the step's word is its own pair's colour.

A neighbour of both ends gives its term twice. The two colours show that it is one, so the
multisets that result are equal exactly when those over N(u) ∪ N(v) are.
"""

from wlcli.kernels._base cimport Side, i64, u64
from wlcli.refinement.variants._pairs cimport FIRST, End, PairSpace, neighbour


cdef class FolkloreSpace(PairSpace):
    cdef u64 step_word(self, const Side* side, End end, size_t vertex, i64 arc) noexcept nogil:
        cdef size_t w = neighbour(side, arc)
        cdef size_t pair = vertex * side.n + w if end == FIRST else w * side.n + vertex
        return self.partition.colour[side.first_tuple + pair]

    cdef bint step_words_change(self) noexcept nogil:
        return True
