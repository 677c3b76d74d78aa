"""One graph with a stack of pebbles: its cells, its components, and the automorphisms that remain.

Two cells are *joined* if the pairs between them are not all alike. Only arcs between joined cells
count for components, since the colours tell all the others. A *cluster* is a set of cells that
joins tie together. Each of its components meets all its cells, and a pebble in it splits no other.
"""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport Side, draw, find_root, i32, i64, link_at, u32, u64, vertex_word
from wlcli.kernels._graphs cimport Graphs
from wlcli.search._adjacency cimport NONE
from wlcli.search._generators cimport Entry, Generators, Proposal
from wlcli.search._schreier cimport RandomElements
from wlcli.search._stabiliser cimport Stabiliser
from wlcli.search._workspace cimport Workspace
from wlcli.search.form._cells cimport MATCH, RECORD, Cell, Cells, Trace
from wlcli.search.form._selector cimport FormSelector

import numpy as np


cdef struct Mark:  # how many there were before a pebble
    u32 cells, generators


cdef struct Join:  # from one vertex to a cell
    u32 arcs
    bint is_mixed  # they have several links
    u64 link


@cython.final
cdef class PebbledGraph:
    cdef Graphs graphs
    cdef Side side
    cdef Cells cells
    cdef Generators generators
    cdef Stabiliser stabiliser  # of the pebbles
    cdef Proposal proposal
    cdef RandomElements random
    cdef FormSelector selector
    cdef Trace trace
    cdef u64 summary  # of the latest refinement that was recorded
    cdef Mark* marks  # by pebble
    cdef u32* parent  # by vertex: scratch, all NONE between calls
    cdef u32* listed
    cdef i64* arcs
    cdef Join* joins  # by cell: scratch, all 0 between calls

    def __init__(self, Graphs graphs, Workspace workspace):
        self.graphs, self.side, self.cells = graphs, graphs.side(0), workspace.cells
        self.generators, self.proposal = workspace.generators, workspace.proposal
        self.stabiliser, self.random = workspace.stabiliser, RandomElements(workspace.stabiliser)
        self.selector = FormSelector()
        cdef size_t room = self.side.n + 1, v
        workspace.arena.reserve(&self.trace.words, room * sizeof(u64))
        workspace.arena.reserve(&self.marks, room * sizeof(Mark))
        workspace.arena.reserve(&self.parent, room * sizeof(u32))
        workspace.arena.reserve(&self.listed, room * sizeof(u32))
        workspace.arena.reserve(&self.arcs, room * sizeof(i64))
        workspace.arena.reserve(&self.joins, room * sizeof(Join))
        for v in range(room):
            self.parent[v] = NONE
        with nogil:
            workspace.reset_group(&self.side)
            self.cells.start(&self.side)
            self.cells.refine(&self.trace, RECORD)
            self.summary = self._hash_summary(0)

    # Pebbles

    def is_like(self, PebbledGraph other):
        """Whether two graphs without pebbles are balanced."""
        return self.cells.count == other.cells.count and self.summary == other.summary

    def pebble(self, u32 v):
        cdef u32 before = self.cells.count
        self.marks[self.stabiliser.depth] = Mark(before, self.generators.count)
        with nogil:
            self._add_quotients(v)
            self.stabiliser.fix(v)
            self.cells.individualise(v)
            self.cells.refine(&self.trace, RECORD)
            self.summary = self._hash_summary(before)

    def balancing(self, list candidates, PebbledGraph leader):
        """Those whose pebble would keep the balance with the pebble that the leader just put."""
        cdef u32 before = self.cells.count, w
        cdef bint balances
        found = []
        for w in candidates:
            with nogil:
                self.cells.individualise(w)
                balances = (
                    self.cells.refine(&leader.trace, MATCH)
                    and self.cells.count == leader.cells.count
                    and self._hash_summary(before) == leader.summary
                )
                self.cells.undo(before)
            if balances:
                found.append(w)
        return found

    def lift(self):
        """Take back the latest pebble."""
        self.stabiliser.release(self.stabiliser.depth - 1)
        self.cells.undo(self.marks[self.stabiliser.depth].cells)
        self.generators.truncate(self.marks[self.stabiliser.depth].generators)
        self.stabiliser.counted = min(self.stabiliser.counted, self.generators.count)

    def pebbles(self):
        return [self.stabiliser.fixed[i] for i in range(self.stabiliser.depth)]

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

    def counterparts(self, PebbledGraph other, const u32[::1] vertices):
        """The vertices of the cells that hold these of a balanced graph, cell for cell."""
        cdef u32[::1] found = np.empty(len(vertices), np.uint32)
        cdef size_t i
        for i in range(len(vertices)):
            found[i] = self.cells.order[other.cells.vertices[vertices[i]].position]
        return found.base

    def target(self, u32 c):
        """The cell that the search would choose in this one's cluster."""
        return self.selector.target_from(self.cells, c)

    # Components

    def clusters(self, const u32[::1] within):
        """The clusters that hold these vertices, or else those that the latest pebble split.

        Returns their vertices, one component after another, and for each cluster the bounds of its
        components. Cells that are joined to none are left out.
        """
        cdef u32 depth = self.stabiliser.depth, count = 0, c, i
        cdef u32 first = self.marks[depth - 1].cells if depth else 0
        clusters = []
        if within is None:
            for c in range(first, self.cells.count):
                count = self._list_cluster(c, count, clusters)
                count = self._list_cluster(self.cells.cells[c].parent, count, clusters)
        else:
            for i in range(len(within)):
                count = self._list_cluster(self.cells.vertices[within[i]].cell, count, clusters)
        for i in range(count):
            self.parent[self.listed[i]] = NONE
        return np.array(<u32[:count + 1]>self.listed)[:count], clusters

    cdef i64 _list_cluster(self, u32 c, u32 count, list clusters) except -1:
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
        clusters.append([*bounds, count])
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
        self.cells.budget.charge(10 * (1 + stop - first))
        return count

    cdef inline u32 _cell_at(self, i64 arc) noexcept nogil:
        return self.cells.vertices[self.side.targets[arc]].cell

    # Automorphisms

    def add_generators(self, const i64[::1] starts, const i32[::1] points, const i32[::1] images):
        cdef i64 generator, i
        with nogil:
            for generator in range(starts.shape[0] - 1):
                for i in range(starts[generator], starts[generator + 1]):
                    self.proposal.move(points[i], images[i])
                self.proposal.submit()

    cdef int _add_quotients(self, u32 v) except -1 nogil:
        """Two generators that agree on v give one that fixes it.

        That is Gaussian elimination for a CFI graph, whose stabilisers are too many levels deep,
        and need too many generators, for random elements.
        """
        cdef const u32* starts = self.generators.starts
        cdef u32 at = self.generators.latest[v], least_size = NONE, size
        cdef Entry entry, least = Entry(v, NONE, NONE, NONE)
        while at != NONE:
            entry = self.generators.entries[at]
            at, size = entry.next, starts[entry.generator + 1] - starts[entry.generator]
            if size < least_size and self.stabiliser.has(entry.generator):
                least, least_size = entry, size
        at = self.generators.latest[v]
        while at != NONE:
            entry = self.generators.entries[at]
            at = entry.next
            if entry.image == least.image and self.stabiliser.has(entry.generator):
                self._add_quotient(entry.generator, least.generator)
        return 0

    cdef int _add_quotient(self, u32 first, u32 second) except -1 nogil:
        """The first generator, followed by the inverse of the second, unless they are equal."""
        cdef const Entry* entries = self.generators.entries
        cdef const u32* starts = self.generators.starts
        cdef u32* inverse = self.parent
        cdef Entry entry
        cdef u32 image, i
        for i in range(starts[second], starts[second + 1]):
            inverse[entries[i].image] = entries[i].point
        for i in range(starts[first], starts[first + 1]):
            entry = entries[i]
            image = entry.image if inverse[entry.image] == NONE else inverse[entry.image]
            inverse[entry.image] = NONE
            if image != entry.point:
                self.proposal.move(entry.point, image)
        for i in range(starts[second], starts[second + 1]):
            entry = entries[i]
            if inverse[entry.image] != NONE:
                self.proposal.move(entry.image, entry.point)
            inverse[entry.image] = NONE
        return self.proposal.submit()

    def generator_count(self):
        return self.generators.count

    def orbits(self, list vertices, list used=None):
        """Part a union of orbits by the automorphisms at hand that fix the pebbles.

        `used` gets automorphisms that are enough for that, each as its points and their images.
        """
        cdef u32 count = len(vertices), v
        if not self.generators.count:
            return [[v] for v in vertices]
        for v in vertices:
            self.parent[v] = v
        for v in vertices:
            count -= self._merge_by_generators(v, used)
        if count > 1 and self.stabiliser.depth:
            self._merge_by_random_elements(vertices, used)
        found = {}
        for v in vertices:
            found.setdefault(find_root(self.parent, v), []).append(v)
        for v in vertices:
            self.parent[v] = NONE
        return list(found.values())

    cdef i64 _merge_by_generators(self, u32 v, list used) except -1:
        """Use each that takes v out of its orbit so far. Returns how many orbits that saves."""
        cdef const Entry* entries = self.generators.entries
        cdef const u32* bounds
        cdef u32 at = self.generators.latest[v], saved = 0, i
        while at != NONE:
            if self.stabiliser.has(entries[at].generator) and self._merge(v, entries[at].image):
                saved, bounds = saved + 1, self.generators.starts + entries[at].generator
                for i in range(bounds[0], bounds[1]):
                    saved += self._merge(entries[i].point, entries[i].image)
                if used is not None:
                    used.append(
                        {entries[i].point: entries[i].image for i in range(bounds[0], bounds[1])}
                    )
            at = entries[at].next
        return saved

    cdef int _merge_by_random_elements(self, list vertices, list used) except -1:
        cdef const u32* element
        cdef size_t i, n = self.side.n
        cdef u32 saved, v
        for i in range(self.random.sample()):
            element, saved = self.random.elements[self.stabiliser.depth] + i * n, 0
            for v in vertices:
                saved += self._merge(v, element[v])
            if saved and used is not None:
                used.append({v: element[v] for v in range(n) if element[v] != v})
        return 0

    cdef inline bint _merge(self, u32 v, u32 w) noexcept nogil:
        if self.parent[v] == NONE:
            return False
        v, w = find_root(self.parent, v), find_root(self.parent, w)
        self.parent[v] = w
        return v != w
