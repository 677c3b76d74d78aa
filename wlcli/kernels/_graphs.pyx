"""The graphs of an `encoding.Encoded`, as the kernels see them."""

cimport cython

from wlcli.kernels._base cimport i32, u64


cdef inline void* _address(array):
    return NULL if array is None else <void*><size_t>array.ctypes.data


@cython.final
cdef class Graphs:
    def __init__(self, encoded):
        self.encoded = encoded
        self.starts = <const i64*>_address(encoded.starts)
        self.whole.offsets = <const i64*>_address(encoded.offsets)
        self.whole.targets = <const i32*>_address(encoded.targets)
        self.whole.links = <const u64*>_address(encoded.links)
        self.whole.back_links = <const u64*>_address(encoded.back_links)
        self.whole.vertex_words = <const u64*>_address(encoded.vertex_words)
        self.whole.plain_link = encoded.plain_link
        self.whole.plain_vertex = encoded.plain_vertex
