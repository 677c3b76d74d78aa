"""The graphs of an `encoding.Encoded`, as the kernels see them."""

cimport cython

from wlcli.kernels._base cimport address, i32, u64


@cython.final
cdef class Graphs:
    def __init__(self, encoded):
        self.encoded = encoded
        self.starts = <const i64*>address(encoded.starts)
        self.whole.offsets = <const i64*>address(encoded.offsets)
        self.whole.targets = <const i32*>address(encoded.targets)
        self.whole.links = <const u64*>address(encoded.links)
        self.whole.back_links = <const u64*>address(encoded.back_links)
        self.whole.vertex_words = <const u64*>address(encoded.vertex_words)
        self.whole.plain_link = encoded.plain_link
        self.whole.plain_vertex = encoded.plain_vertex
