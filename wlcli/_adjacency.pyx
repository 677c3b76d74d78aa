# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Sorted adjacency from a list of arcs, in linear time."""

from libc.stdint cimport int32_t, int64_t

import numpy as np

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address, int for_writing)

cdef enum:
    AHEAD = 24


def sort_arcs(
    Py_ssize_t n, const int32_t[::1] tails, const int32_t[::1] heads, bint both_ways, bint traced
):
    """Returns offsets, targets (rising within a vertex, repeats kept) and origins.

    With `both_ways` each pair but a loop gives an arc each way. With `traced`, origins[arc] is
    the index of the pair that gave the arc; otherwise it is None. Vertices must be below n.
    """
    cdef int32_t[::1] cursor = np.zeros(n + 1, np.int32)
    cdef int32_t[::1] by_tail = cursor if both_ways else np.zeros(n + 1, np.int32)
    cdef int64_t[::1] offsets = np.empty(n + 1, np.int64)
    cdef Py_ssize_t pairs = tails.shape[0], arcs, i, v, arc
    cdef int32_t tail, head, place, total = 0

    # Two counting sorts: by head, and then stably by tail.
    with nogil:
        for i in range(pairs):
            cursor[heads[i]] += 1
            by_tail[tails[i]] += not both_ways or tails[i] != heads[i]
        offsets[0] = 0
        for v in range(n):
            offsets[v + 1] = offsets[v] + by_tail[v]
            cursor[v], total = total, total + cursor[v]
    arcs = total
    cdef int32_t[::1] sources = np.empty(arcs, np.int32)
    cdef int32_t[::1] source_pairs = np.empty(arcs if traced else 0, np.int32)
    cdef int32_t[::1] targets = np.empty(arcs, np.int32)
    cdef int32_t[::1] origins = np.empty(arcs if traced else 0, np.int32)
    cdef int32_t[::1] filled = np.asarray(offsets).astype(np.int32)

    with nogil:
        for i in range(pairs):
            if i + AHEAD < pairs:
                prefetch(&sources[0] + cursor[heads[i + AHEAD]], 1)
                prefetch(&sources[0] + cursor[tails[i + AHEAD]], 1)
            tail, head = tails[i], heads[i]
            place = cursor[head]
            cursor[head] = place + 1
            sources[place] = tail
            if traced:
                source_pairs[place] = i
            if both_ways and tail != head:
                place = cursor[tail]
                cursor[tail] = place + 1
                sources[place] = head
                if traced:
                    source_pairs[place] = i

        arc = 0
        for v in range(n):
            while arc < cursor[v]:
                if arc + AHEAD < arcs:
                    prefetch(&targets[0] + filled[sources[arc + AHEAD]], 1)
                place = filled[sources[arc]]
                filled[sources[arc]] = place + 1
                targets[place] = v
                if traced:
                    origins[place] = source_pairs[arc]
                arc += 1
    return offsets.base, targets.base, origins.base if traced else None


def merge_repeats(int64_t[::1] offsets, int32_t[::1] targets, bint traced):
    """Merge equal arcs of sorted adjacency, in place. Returns targets, firsts and loop count.

    With `traced`, firsts[arc] is the index that the first of its copies had; otherwise None.
    """
    cdef int32_t[::1] firsts = np.empty(targets.shape[0] if traced else 0, np.int32)
    cdef Py_ssize_t v, arc, start = 0, kept = 0, loops = 0
    cdef int32_t previous
    with nogil:
        for v in range(offsets.shape[0] - 1):
            previous = -1
            for arc in range(start, offsets[v + 1]):
                if targets[arc] != previous:
                    previous = targets[kept] = targets[arc]
                    loops += previous == v
                    if traced:
                        firsts[kept] = arc
                    kept += 1
            start = offsets[v + 1]
            offsets[v + 1] = kept
    return targets.base[:kept], firsts.base[:kept] if traced else None, loops
