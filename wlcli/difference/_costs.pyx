"""What a matching costs, vertex by vertex, so that a part of it can be judged alone."""

cimport cython
from libc.stdlib cimport llabs

from wlcli.difference._buckets cimport NONE
from wlcli.difference._matching cimport Matching
from wlcli.kernels._base cimport Side, i32, i64, link_at, u8, u32, u64, vertex_word

import numpy as np


@cython.final
cdef class Costs:
    """A cost is in eighths of an edit, since an edge may be seen twice from four ends."""

    cdef Matching matching
    cdef Side* graph
    cdef const i64[::1] sizes
    cdef int arc_weight
    cdef u8* seen
    cdef i32* listed

    def __init__(self, Matching matching, const i64[::1] sizes, bint directed):
        """`sizes` says how many parallel edges each token stands for."""
        self.matching, self.graph, self.sizes = matching, &matching.graph, sizes
        self.arc_weight = 2 if directed else 1
        self.seen = <u8*>matching.allocate(self.graph.n)
        self.listed = <i32*>matching.allocate(self.graph.n * sizeof(i32))

    def of_each(self, const i32[::1] vertices):
        """Each one's share of the edits."""
        costs = np.zeros(vertices.shape[0], np.int64)
        cdef i64[::1] cost = costs
        cdef i32 i
        with nogil:
            for i in range(vertices.shape[0]):
                cost[i] = self._cost(vertices[i], self.matching.partner, NULL)
        return costs

    def keep_the_better(self, const i32[::1] redone, const i32[::1] before):
        """Go back to the partners of before in each independent part where they cost less."""
        cdef i32* now = self.matching.partner
        cdef const i32* old = &before[0]
        cdef i32 i, j, v, start, count = 0
        cdef i64 saved
        with nogil:
            for i in range(redone.shape[0]):
                start, saved = count, 0
                count = self._list_part(redone[i], old, count)
                for j in range(start, count):
                    v = self.listed[j]
                    saved += self._cost(v, old, self.seen) - self._cost(v, now, self.seen)
                for j in range(start, count if saved < 0 else start):
                    now[self.listed[j]] = old[self.listed[j]]
            for j in range(count):
                self.seen[self.listed[j]] = False

    cdef i32 _list_part(self, i32 first, const i32* old, i32 count) noexcept nogil:
        """Add the vertices with new partners that arcs, old partners and new ones lead to."""
        cdef i32 done = count, v
        cdef i64 arc
        count = self._list_if_changed(first, old, count)
        while done < count:
            v = self.listed[done]
            count = self._list_if_changed(old[v], old, count)
            count = self._list_if_changed(self.matching.partner[v], old, count)
            for arc in range(self.graph.offsets[v], self.graph.offsets[v + 1]):
                count = self._list_if_changed(self.graph.targets[arc], old, count)
            done += 1
        return count

    cdef inline i32 _list_if_changed(self, i32 v, const i32* old, i32 count) noexcept nogil:
        if v == NONE or self.seen[v] or old[v] == self.matching.partner[v]:
            return count
        self.seen[v], self.listed[count] = True, v
        return count + 1

    cdef i64 _cost(self, i32 v, const i32* partner, const u8* part) except -1 nogil:
        """Given a part, a vertex also pays the share of each neighbour outside it."""
        cdef i32 image = partner[v], w
        cdef u64 own = vertex_word(self.graph, v), link, other
        cdef i64 arc, share, cost
        other = 0 if image == NONE else vertex_word(self.graph, image)
        cost = 8 if image == NONE else 4 * (own >> 32 != other >> 32)
        cost += 4 * self._arc_cost(<u32>own, <u32>other)  # the loop
        for arc in range(self.graph.offsets[v], self.graph.offsets[v + 1]):
            w = self.graph.targets[arc]
            link, other = link_at(self.graph, arc), self._link_between(image, partner[w])
            if link != other and w != v:
                share = self._arc_cost(link >> 32, other >> 32)
                share += self._arc_cost(<u32>link, <u32>other)
                cost += self.arc_weight * share * (2 if part and not part[w] else 1)
        self.matching.pool.spend(30 * (1 + self.matching.degree(v)))
        return cost

    cdef inline i64 _arc_cost(self, u32 own, u32 other) noexcept nogil:
        """In halves: an arc with no counterpart pays in full, and two that differ share."""
        if own == other or not own:
            return 0
        if not other:
            return 2 * self.sizes[own]
        return max(1, llabs(self.sizes[own] - self.sizes[other]))

    cdef inline u64 _link_between(self, i32 v, i32 w) noexcept nogil:
        if v == NONE or w == NONE:
            return 0
        cdef i64 low = self.graph.offsets[v], high = self.graph.offsets[v + 1], middle
        while low < high:
            middle = (low + high) // 2
            if self.graph.targets[middle] == w:
                return link_at(self.graph, middle)
            if self.graph.targets[middle] < w:
                low = middle + 1
            else:
                high = middle
        return 0
