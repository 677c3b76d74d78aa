"""Two graphs' differences in every round, by undoing the splits."""

from libc.stdint cimport int64_t, uint32_t


def undo_splits(int64_t[::1] surplus, const uint32_t[:] parents, int64_t[::1] counts):
    """Replaces each round's count of classes by the sum of their positive surpluses then.

    `surplus` begins as each class's size in the first graph less that in the second, and is spoilt.
    """
    cdef int64_t total = 0, c, round, own, parent
    with nogil:
        for c in range(surplus.shape[0]):
            total += max(surplus[c], 0)
        c = surplus.shape[0]
        for round in range(counts.shape[0] - 1, -1, -1):
            while c > counts[round]:
                c -= 1
                own, parent = surplus[c], surplus[parents[c]]
                total += max(own + parent, 0) - max(own, 0) - max(parent, 0)
                surplus[parents[c]] = own + parent
            counts[round] = total
