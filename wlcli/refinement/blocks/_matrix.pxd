cimport cython

from wlcli.kernels._base cimport draw, i64, u32, u64
from wlcli.refinement.blocks._tables cimport Entry


@cython.final
cdef class Matrix:
    cdef readonly object offsets, entries
    cdef readonly size_t order
    cdef const i64* starts
    cdef Entry* cells


cdef inline u64 key(u32 colour, int salt) noexcept nogil:
    """A term's fingerprint is the product of its two colours' keys, of salts 0 and 1."""
    return draw(colour, salt) | 1
