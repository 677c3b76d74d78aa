"""A product of sparse matrices, added to a dense one. scipy would first build it sparse."""

from libc.stdint cimport int64_t


def add_products(left, right, Py_ssize_t first_row, double[:, ::1] out):
    """Add some rows of left · right. Each is the indptr, indices and data of a valid CSR matrix."""
    cdef const int64_t[::1] starts = left[0], middles = left[1]
    cdef const int64_t[::1] other_starts = right[0], columns = right[1]
    cdef const double[::1] values = left[2], other_values = right[2]
    cdef Py_ssize_t row, i, j
    cdef double value
    with nogil:
        for row in range(out.shape[0]):
            for i in range(starts[first_row + row], starts[first_row + row + 1]):
                value = values[i]
                for j in range(other_starts[middles[i]], other_starts[middles[i] + 1]):
                    out[row, columns[j]] += value * other_values[j]
