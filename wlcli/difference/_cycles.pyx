"""The short cycles near each vertex, which tell vertices apart where colours cannot."""

from wlcli.difference._matching cimport Matching
from wlcli.kernels._base cimport Side, draw, i32, i64, u64

import numpy as np


def mark_short_cycles(Matching matching, i64 most_arcs):
    """Mark each vertex with how the levels of a breadth-first search fall short of a tree's.

    A search stops before the level that would take it past `most_arcs`.
    """
    cdef i32[::1] reached_by = np.full(matching.graph.n, -1, np.int32)
    cdef i32[::1] queue = np.empty(most_arcs + 1, np.int32)
    cdef i32 v
    with nogil:
        for v in range(<i32>matching.graph.n):
            matching.marks[v] = _mark(&matching.graph, v, most_arcs, &reached_by[0], &queue[0])
            matching.pool.spend(10 * most_arcs)


cdef u64 _mark(
    const Side* graph, i32 root, i64 arcs_left, i32* reached_by, i32* queue
) noexcept nogil:
    cdef i32 start = 0, stop = 1, count = 1, level = 0, i, w
    cdef i64 arc, arcs
    cdef u64 mark = 0
    queue[0], reached_by[root] = root, root
    while start < stop:
        arcs = 0
        for i in range(start, stop):
            arcs += graph.offsets[queue[i] + 1] - graph.offsets[queue[i]]
        arcs_left -= arcs
        if arcs_left < 0:
            break
        for i in range(start, stop):
            for arc in range(graph.offsets[queue[i]], graph.offsets[queue[i] + 1]):
                w = graph.targets[arc]
                if reached_by[w] != root:
                    queue[count], reached_by[w] = w, root
                    count += 1
        # In a tree, each arc of a level leads to a new vertex, or back to its own tail's parent.
        if level:
            mark += draw(level, 0) * (arcs - (count - start))
        start, stop, level = stop, count, level + 1
    return mark
