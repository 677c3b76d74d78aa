"""The arcs of one vertex of each class, counted by the class that they lead to."""

from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport qsort

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address)

cdef enum:
    SHORT_ROW = 48


cdef int _compare(const void* left, const void* right) noexcept nogil:
    return (<const int32_t*>left)[0] - (<const int32_t*>right)[0]


def count_arcs(
    const int64_t[::1] offsets,
    const int32_t[::1] targets,
    const int32_t[::1] classes,
    const int64_t[::1] samples,
    int32_t[::1] tails,
    int32_t[::1] heads,
    int32_t[::1] counts,
):
    """Fills in the last three, which have room for every arc. Returns how far."""
    cdef int64_t c, v, arc, first, place, done = 0, last = samples.shape[0] - 1
    cdef int32_t head
    cdef int32_t* row
    with nogil:
        for c in range(samples.shape[0]):
            prefetch(&offsets[samples[min(c + 16, last)]])
            prefetch(&targets[0] + offsets[samples[min(c + 8, last)]])
            v = samples[min(c + 3, last)]
            for arc in range(offsets[v], min(offsets[v + 1], offsets[v] + 16)):
                prefetch(&classes[targets[arc]])

            v, first, row = samples[c], done, &heads[0] + done
            for arc in range(offsets[v + 1] - offsets[v]):
                head, place = classes[targets[offsets[v] + arc]], arc
                while place and arc < SHORT_ROW and row[place - 1] > head:
                    row[place] = row[place - 1]
                    place -= 1
                row[place] = head
            if offsets[v + 1] - offsets[v] > SHORT_ROW:
                qsort(row, offsets[v + 1] - offsets[v], sizeof(int32_t), _compare)
            for arc in range(offsets[v + 1] - offsets[v]):
                if done > first and heads[done - 1] == row[arc]:
                    counts[done - 1] += 1
                else:
                    tails[done], heads[done], counts[done] = c, row[arc], 1
                    done += 1
    return done
