"""The edge-by-edge check of a mapping. It knows nothing of colours."""

from libc.stdint cimport int32_t, int64_t

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address)

cdef enum:
    AHEAD = 32


cdef inline int64_t _find(const int32_t* row, int64_t length, int32_t target) noexcept nogil:
    """Where in a rising row, which is not empty, the target would have to be."""
    cdef int64_t low = 0, half
    while length > 1:
        half = length // 2
        low += half * (row[low + half] <= target)
        length -= half
    return low


def carries_arcs(
    const int32_t[::1] image,
    const int64_t[::1] offsets,
    const int32_t[::1] targets,
    const int32_t[::1] labels,
    const int64_t[::1] other_offsets,
    const int32_t[::1] other_targets,
    const int32_t[::1] other_labels,
    Py_ssize_t first,
    Py_ssize_t stop,
):
    """Whether the permutation `image` takes the arcs of vertices first..stop onto the other's.

    Labels are by arc, and both None or both in one numbering.
    """
    cdef bint labelled = labels is not None, carried = True
    cdef int64_t v, arc, start, degree, found, last_arc = targets.shape[0] - 1
    with nogil:
        for v in range(first, stop):
            if v + 16 < stop:
                prefetch(&other_offsets[image[v + 16]])
                prefetch(&other_targets[0] + other_offsets[image[v + 8]])
            start = other_offsets[image[v]]
            degree = other_offsets[image[v] + 1] - start
            if not carried or degree != offsets[v + 1] - offsets[v]:
                carried = False
                break
            for arc in range(offsets[v], offsets[v + 1]):
                prefetch(&image[targets[min(arc + AHEAD, last_arc)]])
                found = start + _find(&other_targets[start], degree, image[targets[arc]])
                carried &= other_targets[found] == image[targets[arc]]
                if labelled:
                    carried &= other_labels[found] == labels[arc]
    return carried
