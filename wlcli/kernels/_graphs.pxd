cimport cython

from wlcli.kernels._base cimport Side, i64


@cython.final
cdef class Graphs:
    cdef object encoded
    cdef const i64* starts
    cdef Side whole

    cdef inline Side side(self, size_t index) noexcept nogil:
        cdef Side side = self.whole
        side.first_vertex = self.starts[index]
        side.n = self.starts[index + 1] - side.first_vertex
        side.offsets += side.first_vertex
        if side.vertex_words != NULL:
            side.vertex_words += side.first_vertex
        return side
