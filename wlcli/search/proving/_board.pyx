# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""One graph with a stack of pebbles: its cells, its components, and the automorphisms that remain.

Two cells are *joined* if the pairs between them are not all alike. Only arcs between joined cells
count for components, since the colours tell all the others. A *block* is a set of cells that joins
tie together. Each of its components meets all its cells, and a pebble in it splits no other block.
"""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport Side, draw, i32, i64, link_at, u32, u64, vertex_word
from wlcli.kernels._graphs cimport Graphs
from wlcli.search._budget cimport NONE, Budget
from wlcli.search.form._cells cimport MATCH, RECORD, Cell, Cells
from wlcli.search._group cimport Entry, Generator, Group, orbit_of
from wlcli.search.groups._schreier cimport Stabilisers
from wlcli.search.form._selector cimport Selector

import numpy as np


cdef struct Mark:  # how many there were before a pebble
    u32 cells, generators


cdef struct Join:  # from one vertex to a cell
    u32 arcs
    bint is_mixed  # they have several links
    u64 link


@cython.final
cdef class Board:
    cdef Graphs graphs
    cdef Side side
    cdef Budget budget
    cdef Cells cells
    cdef Selector selector
    cdef Group group
    cdef Stabilisers stabilisers
    cdef u64* trace
    cdef u64 summary  # of the latest refinement that was recorded
    cdef Mark* marks  # by pebble
    cdef u32* parent  # by vertex: scratch, all NONE between calls
    cdef u32* listed
    cdef i64* arcs
    cdef Join* joins  # by cell: scratch, all 0 between calls

    def __init__(self, Graphs graphs, Budget budget):
        self.graphs, self.side, self.budget = graphs, graphs.side(0), budget
        self.cells, self.selector, self.group = Cells(budget), Selector(budget), Group(budget)
        self.stabilisers = Stabilisers(self.group)
        cdef size_t room = self.side.n + 1, v
        budget.reserve(&self.trace, room * sizeof(u64))
        budget.reserve(&self.marks, room * sizeof(Mark))
        budget.reserve(&self.parent, room * sizeof(u32))
        budget.reserve(&self.listed, room * sizeof(u32))
        budget.reserve(&self.arcs, room * sizeof(i64))
        budget.reserve(&self.joins, room * sizeof(Join))
        for v in range(room):
            self.parent[v] = NONE
        with nogil:
            self.group.reset(&self.side)
            self.cells.start(&self.side)
            self.cells.refine(self.trace, RECORD)
            self.summary = self._hash_summary(0)

    # Pebbles

    def is_like(self, Board other):
        """Whether two boards without pebbles are balanced."""
        return self.cells.count == other.cells.count and self.summary == other.summary

    def pebble(self, u32 v):
        cdef u32 before = self.cells.count
        self.marks[self.group.depth] = Mark(before, self.group.count)
        with nogil:
            self._add_quotients(v)
            self.group.fix(v)
            self.cells.individualise(v)
            self.cells.refine(self.trace, RECORD)
            self.summary = self._hash_summary(before)

    def balancing(self, list candidates, Board leader):
        """Those whose pebble would keep the balance with the pebble that the leader just put."""
        cdef u32 before = self.cells.count, w
        cdef bint balances
        found = []
        for w in candidates:
            with nogil:
                self.cells.individualise(w)
                balances = (
                    self.cells.refine(leader.trace, MATCH)
                    and self.cells.count == leader.cells.count
                    and self._hash_summary(before) == leader.summary
                )
                self.cells.undo(before)
            if balances:
                found.append(w)
        return found

    def lift(self):
        """Take back the latest pebble."""
        self.group.release(self.group.depth - 1)
        self.cells.undo(self.marks[self.group.depth].cells)
        self._drop_generators(self.marks[self.group.depth].generators)

    def pebbles(self):
        return [self.group.fixed[i] for i in range(self.group.depth)]

    cdef u64 _hash_summary(self, u32 first_cell) noexcept nogil:
        """The newer cells' sizes, labels and arcs to each cell. A trace does not cover them all."""
        cdef const Cell* cell
        cdef u64 total = 0, row
        cdef u32 c, v
        cdef i64 arc
        for c in range(first_cell, self.cells.count):
            cell = &self.cells.cells[c]
            v = self.cells.order[cell.start]
            row = draw(vertex_word(&self.side, v), cell.size)
            for arc in range(self.side.offsets[v], self.side.offsets[v + 1]):
                row += draw(draw(link_at(&self.side, arc), 0), self._cell_at(arc))
            total += draw(row, c)
        return total

    # Cells

    def cells_of(self, const u32[::1] vertices):
        cdef u32[::1] found = np.empty(len(vertices), np.uint32)
        cdef size_t i
        for i in range(len(vertices)):
            found[i] = self.cells.vertices[vertices[i]].cell
        return found.base

    def members(self, u32 c):
        cdef Cell cell = self.cells.cells[c]
        return sorted([self.cells.order[i] for i in range(cell.start, cell.start + cell.size)])

    def counterparts(self, Board other, const u32[::1] vertices):
        """The vertices of the cells that hold these of a balanced board, cell for cell."""
        cdef u32[::1] found = np.empty(len(vertices), np.uint32)
        cdef size_t i
        for i in range(len(vertices)):
            found[i] = self.cells.order[other.cells.vertices[vertices[i]].position]
        return found.base

    def target(self, u32 c):
        """The cell that the search would choose in this one's block."""
        return self.selector.target_from(self.cells, c)

    # Components

    def blocks(self, const u32[::1] within):
        """The blocks that hold these vertices, or else those that the latest pebble split.

        Returns their vertices, one component after another, and for each block the bounds of its
        components. Cells that are joined to none are left out.
        """
        cdef u32 first = self.marks[self.group.depth - 1].cells if self.group.depth else 0
        cdef u32 count = 0, c, i
        blocks = []
        if within is None:
            for c in range(first, self.cells.count):
                count = self._list_block(c, count, blocks)
                count = self._list_block(self.cells.cells[c].parent, count, blocks)
        else:
            for i in range(len(within)):
                count = self._list_block(self.cells.vertices[within[i]].cell, count, blocks)
        for i in range(count):
            self.parent[self.listed[i]] = NONE
        return np.array(<u32[:count + 1]>self.listed)[:count], blocks

    cdef i64 _list_block(self, u32 c, u32 count, list blocks) except -1:
        cdef Cell cell = self.cells.cells[c]
        cdef u32 position, done, v, i
        if cell.size == 1 or self.parent[self.cells.order[cell.start]] != NONE:
            return count
        if not self._list_joining_arcs(self.cells.order[cell.start]):
            return count
        bounds = []
        for position in range(cell.start, cell.start + cell.size):
            v, done = self.cells.order[position], count
            if self.parent[v] == NONE:
                bounds.append(count)
                self.listed[count], self.parent[v], count = v, v, count + 1
            while done < count:
                for i in range(self._list_joining_arcs(self.listed[done])):
                    v = self.side.targets[self.arcs[i]]
                    if self.parent[v] == NONE:
                        self.listed[count], self.parent[v], count = v, v, count + 1
                done += 1
        blocks.append([*bounds, count])
        return count

    def joining_arcs(self, const u32[::1] vertices):
        """Where each vertex's arcs to joined cells begin, and the arcs."""
        cdef i64[::1] offsets = np.zeros(len(vertices) + 1, np.int64)
        cdef size_t i
        for i in range(len(vertices)):
            offsets[i + 1] = offsets[i] + self._list_joining_arcs(vertices[i])
        cdef i64[::1] arcs = np.empty(offsets[len(vertices)], np.int64)
        for i in range(len(vertices)):
            memcpy(&arcs[offsets[i]], self.arcs, self._list_joining_arcs(vertices[i]) * sizeof(i64))
        return offsets.base, arcs.base

    cdef i64 _list_joining_arcs(self, u32 v) except -1 nogil:
        cdef const Side* side = &self.side
        cdef i64 arc, first = side.offsets[v], stop = side.offsets[v + 1], count = 0
        cdef u32 own = self.cells.vertices[v].cell, c
        cdef Join* join
        for arc in range(first, stop):
            if side.targets[arc] != v:
                join = &self.joins[self._cell_at(arc)]
                join.is_mixed |= join.arcs > 0 and join.link != link_at(side, arc)
                join.link, join.arcs = link_at(side, arc), join.arcs + 1
        for arc in range(first, stop):
            c = self._cell_at(arc)
            if self.joins[c].is_mixed or self.joins[c].arcs < self.cells.cells[c].size - (c == own):
                self.arcs[count] = arc
                count += side.targets[arc] != v
        for arc in range(first, stop):
            self.joins[self._cell_at(arc)] = Join(0, False, 0)
        self.budget.charge(10 * (1 + stop - first))
        return count

    cdef inline u32 _cell_at(self, i64 arc) noexcept nogil:
        return self.cells.vertices[self.side.targets[arc]].cell

    # Automorphisms

    def add_generators(self, const i64[::1] starts, const i32[::1] points, const i32[::1] images):
        cdef i64 generator, i
        with nogil:
            for generator in range(starts.shape[0] - 1):
                for i in range(starts[generator], starts[generator + 1]):
                    self.group.propose(points[i], images[i])
                self.group.accept()

    cdef int _add_quotients(self, u32 v) except -1 nogil:
        """Two generators that agree on v give one that fixes it.

        That is Gaussian elimination for a CFI graph, whose stabilisers are too many levels deep,
        and need too many generators, for random elements.
        """
        cdef u32 at = self.group.latest[v], least_size = NONE, image = NONE, size
        cdef Generator generator, least
        while at != NONE:
            generator = self.group.generators[self.group.entries[at].generator]
            size = generator.stop - generator.first
            if not generator.blocked and size < least_size:
                least, least_size, image = generator, size, self.group.entries[at].image
            at = self.group.entries[at].next
        at = self.group.latest[v]
        while at != NONE:
            generator = self.group.generators[self.group.entries[at].generator]
            if not generator.blocked and self.group.entries[at].image == image:
                self._add_quotient(generator, least)
            at = self.group.entries[at].next
        return 0

    cdef int _add_quotient(self, Generator first, Generator second) except -1 nogil:
        """The first, followed by the inverse of the second, unless that is the identity."""
        cdef u32* inverse = self.parent
        cdef Entry entry
        cdef u32 image, i
        for i in range(second.first, second.stop):
            inverse[self.group.entries[i].image] = self.group.entries[i].point
        for i in range(first.first, first.stop):
            entry = self.group.entries[i]
            image = entry.image if inverse[entry.image] == NONE else inverse[entry.image]
            inverse[entry.image] = NONE
            if image != entry.point:
                self.group.propose(entry.point, image)
        for i in range(second.first, second.stop):
            entry = self.group.entries[i]
            if inverse[entry.image] != NONE:
                self.group.propose(entry.image, entry.point)
            inverse[entry.image] = NONE
        return self.group.accept()

    cdef void _drop_generators(self, u32 count) noexcept nogil:
        cdef Entry entry
        while self.group.count > count:
            self.group.entry_count -= 1
            entry = self.group.entries[self.group.entry_count]
            self.group.latest[entry.point] = entry.next
            if self.group.entry_count == self.group.generators[entry.generator].first:
                self.group.count -= 1

    def generator_count(self):
        return self.group.count

    def orbits(self, list vertices, list used=None):
        """Part a union of orbits by the automorphisms at hand that fix the pebbles.

        `used` gets automorphisms that are enough for that, each as its points and their images.
        """
        cdef u32 count = len(vertices), v
        if not self.group.count:
            return [[v] for v in vertices]
        for v in vertices:
            self.parent[v] = v
        for v in vertices:
            count -= self._merge_by_generators(v, used)
        if count > 1 and self.group.depth:
            self._merge_by_random_elements(vertices, used)
        found = {}
        for v in vertices:
            found.setdefault(orbit_of(self.parent, v), []).append(v)
        for v in vertices:
            self.parent[v] = NONE
        return list(found.values())

    cdef i64 _merge_by_generators(self, u32 v, list used) except -1:
        """Use each that takes v out of its orbit so far. Returns how many orbits that saves."""
        cdef const Entry* entries = self.group.entries
        cdef u32 at = self.group.latest[v], saved = 0, i
        cdef Generator generator
        while at != NONE:
            generator = self.group.generators[entries[at].generator]
            if not generator.blocked and self._merge(v, entries[at].image):
                saved += 1
                for i in range(generator.first, generator.stop):
                    saved += self._merge(entries[i].point, entries[i].image)
                if used is not None:
                    used.append(
                        {entries[i].point: entries[i].image
                         for i in range(generator.first, generator.stop)}
                    )
            at = entries[at].next
        return saved

    cdef int _merge_by_random_elements(self, list vertices, list used) except -1:
        cdef const u32* element
        cdef size_t i, n = self.side.n
        cdef u32 saved, v
        for i in range(self.stabilisers.sample()):
            element, saved = self.stabilisers.elements[self.group.depth] + i * n, 0
            for v in vertices:
                saved += self._merge(v, element[v])
            if saved and used is not None:
                used.append({v: element[v] for v in range(n) if element[v] != v})
        return 0

    cdef inline bint _merge(self, u32 v, u32 w) noexcept nogil:
        if self.parent[v] == NONE:
            return False
        v, w = orbit_of(self.parent, v), orbit_of(self.parent, w)
        self.parent[v] = w
        return v != w
