# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The automorphisms found so far: sparse generators, each checked arc by arc.

A stack of *fixed* vertices follows the search. The generators that move none of them generate a
part of their stabiliser, which is often all of it.
"""

cimport cython

from wlcli.kernels._base cimport i64, link_at, vertex_word
from wlcli.search._budget cimport NONE
from wlcli.search.form._cells cimport Cell
from wlcli.search.form._leaves cimport degree, find_arc, index_row


@cython.final
cdef class Group:
    def __init__(self, Budget budget):
        self.budget = budget

    cdef int reset(self, const Side* side) except -1 nogil:
        """Become the trivial group of a graph."""
        cdef size_t size = side.n * sizeof(u32), v
        self.budget.reserve(&self.latest, size)
        self.budget.reserve(&self.fixed, size)
        self.budget.reserve(&self.is_fixed, side.n)
        self.budget.reserve(&self.image, size)
        self.budget.reserve(&self.source, size)
        self.budget.reserve(&self.slots, size)
        for v in range(side.n):
            self.latest[v], self.image[v], self.source[v], self.is_fixed[v] = NONE, v, v, False
        self.side = side[0]
        self.count = self.entry_count = self.proposed = self.depth = self.steady = 0
        return 0

    cdef int propose(self, u32 point, u32 image) except -1 nogil:
        """Say where the next generator takes a point that it moves."""
        cdef size_t at = <size_t>self.entry_count + self.proposed
        if at >= NONE:
            with gil:
                raise MemoryError
        self.budget.reserve(&self.entries, (at + 1) * sizeof(Entry))
        self.entries[at] = Entry(point, image, self.count, self.latest[point])
        self.image[point], self.source[image] = image, point
        self.proposed += 1
        return 0

    cdef int accept(self) except -1 nogil:
        """Keep the proposal if it is an automorphism other than the identity, and say whether."""
        cdef u32 first = self.entry_count, stop = first + self.proposed, blocked = 0, point, i
        cdef bint is_kept = self.proposed and self._is_automorphism()
        for i in range(first, stop):
            point = self.entries[i].point
            self.image[point], self.source[self.entries[i].image] = point, self.entries[i].image
            if is_kept:
                self.latest[point] = i
                blocked += self.is_fixed[point]
        self.budget.charge(4 * self.proposed)
        self.proposed = 0
        if is_kept:
            self.budget.reserve(&self.generators, (self.count + 1) * sizeof(Generator))
            self.generators[self.count] = Generator(first, stop, blocked)
            self.count, self.entry_count = self.count + 1, stop
        return is_kept

    cdef bint _is_automorphism(self) noexcept nogil:
        """An arc's link tells that of the arc back, so only the moved points' rows need a look."""
        cdef const Side* side = &self.side
        cdef const Entry* entries = self.entries + self.entry_count
        cdef u32 v, w, target, i
        cdef i64 arc, other
        for i in range(self.proposed):
            v, w = entries[i].point, entries[i].image
            if self.source[w] != v or self.image[v] != w or self.image[w] == w:
                return False
            if vertex_word(side, v) != vertex_word(side, w) or degree(side, v) != degree(side, w):
                return False
            index_row(side, w, self.slots)
            self.budget.spent += 4 + 3 * degree(side, v)
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                target = self.image[side.targets[arc] - side.first_vertex]
                other = find_arc(side, w, target, self.slots)
                if other < 0 or link_at(side, other) != link_at(side, arc):
                    return False
        return True

    cdef int add_difference(self, const u32* order, Cells cells, u32 first_cell) except -1 nogil:
        """Try the permutation that takes another node to that of the cells, and moves little else.

        `order` is the other node's, or that of a leaf below it. The two descend from a node with
        `first_cell` cells, and may differ only in which vertices the later singletons are.
        """
        cdef const Cell* cell
        cdef u32 c = cells.newest, position, v, w, i
        while c != NONE and c >= first_cell:
            cell = &cells.cells[c]
            self.budget.spent += cell.size
            for position in range(cell.start, cell.start + (cell.size if cell.size > 1 else 0)):
                if cells.vertices[order[position]].cell != c:
                    return False
            c = cell.older
        for c in range(first_cell, cells.count):
            position = cells.cells[c].start
            if cells.cells[c].size == 1 and order[position] != cells.order[position]:
                self.propose(order[position], cells.order[position])
        self.budget.spent += 2 * (cells.count - first_cell)
        for i in range(self.entry_count, self.entry_count + self.proposed):
            v = w = self.entries[i].image
            if self.image[w] == w:  # a chain ends here: close it to a cycle
                while self.source[v] != v:
                    v = self.source[v]
                self.propose(w, v)
        return self.accept()

    cdef void fix(self, u32 v) noexcept nogil:
        cdef u32 at = self.latest[v]
        self.fixed[self.depth], self.is_fixed[v] = v, True
        self.depth += 1
        while at != NONE:
            self.generators[self.entries[at].generator].blocked += 1
            at = self.entries[at].next
            self.budget.spent += 4

    cdef void release(self, u32 depth) noexcept nogil:
        """Keep only so many of the fixed vertices."""
        cdef u32 at
        while self.depth > depth:
            self.depth -= 1
            at, self.is_fixed[self.fixed[self.depth]] = self.latest[self.fixed[self.depth]], False
            while at != NONE:
                self.generators[self.entries[at].generator].blocked -= 1
                at = self.entries[at].next
        self.steady = min(self.steady, depth)
