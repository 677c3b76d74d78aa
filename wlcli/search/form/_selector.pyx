"""The cell selector: which cell's vertices are a node's children.

Two cells are *joined* if the pairs between them are not all alike. A component is a set of cells
that joins tie together, and a choice in one cannot split another. The selector takes a small
component near the latest splits, so that a wrong choice shows soon.

It sees only the cells' numbers and sizes and the counts of arcs between them. So it depends on
nothing that colour refinement does not see.
"""

cimport cython

from wlcli.kernels._base cimport Side, degree, find_root, i64, u64
from wlcli.search._adjacency cimport NONE
from wlcli.search.form._cells cimport Cell
from wlcli.search.form._constants cimport JOIN_WEIGHT, MOST_CELLS, MOST_LISTED, SLIM, SMALL, STARTS

cdef enum:
    MIXED = 0  # in place of a link, of which none is 0


@cython.final
cdef class FormSelector(Selector):
    def __init__(self):
        self.starts, self.small = STARTS, SMALL
        self.most_cells, self.most_listed = MOST_CELLS, MOST_LISTED

    cdef int target(self, Cells cells, u32 depth) except -1 nogil:
        return self.target_from(cells, cells.newest_non_singleton(), self.starts)

    cdef int target_from(self, Cells cells, u32 start, u32 starts=1) except -1 nogil:
        """In the smallest component of so many cells: a non-singleton, and the next older ones."""
        cdef size_t room = cells.side.n * sizeof(u32)
        cdef u32 best = start, least = NONE, first, size, i
        cells.arena.reserve(&self.listed, room)
        cells.arena.reserve(&self.listing, room)
        cells.arena.reserve(&self.matched, room)
        cells.arena.reserve(&self.joins, room)
        self.count = 0
        while starts and start != NONE and least > self.small and self.count < self.most_listed:
            if cells.cells[start].size > 1 and not self.listing[start]:
                first = self.count
                size = self._list_component(cells, start, least)
                if size < least or not first:
                    best, least = self._best(cells, first, self.count), size
            start, starts = cells.cells[start].older, starts - 1
        for i in range(self.count):
            self.listing[self.listed[i]] = 0
        return best

    cdef u32 _list_component(self, Cells cells, u32 start, u32 most) noexcept nogil:
        """Returns how many vertices it has, or NONE if it gives up: past `most`, for one.

        It stops only between layers, since the order within one depends on the vertices' numbers.
        """
        cdef u32 first = self.count, done = first, vertices = 0, stop
        cdef bint is_new = True
        self._list(start, first + 1)
        while done < self.count and is_new and vertices < most and done - first < self.most_cells:
            stop = self.count
            while done < stop:
                is_new &= self._list_joined(cells, self.listed[done], first + 1)
                vertices, done = vertices + cells.cells[self.listed[done]].size, done + 1
        return vertices if done == self.count and is_new else NONE

    cdef bint _list_joined(self, Cells cells, u32 c, u32 listing) noexcept nogil:
        """Returns False if it meets a cell that was listed from another start."""
        cdef const Side* side = &cells.side
        cdef u32 v = cells.order[cells.cells[c].start], other, i, count = 0
        cdef u32* met = cells.spare
        cdef bint is_new = True, is_alike
        cdef Cell* cell
        cdef i64 arc
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            if side.targets[arc] - side.first_vertex == v:
                continue
            other = cells.vertices[side.targets[arc] - side.first_vertex].cell
            cell, met[count] = &cells.cells[other], other
            count += cell.touched == 0
            if side.links != NULL:
                is_alike = not cell.touched or cell.bits == side.links[arc]
                cell.bits = side.links[arc] if is_alike else MIXED
            cell.touched += 1
        for i in range(count):
            other, cell = met[i], &cells.cells[met[i]]
            is_alike = side.links == NULL or cell.touched == 1 or cell.bits != MIXED
            if not is_alike or cell.touched < cell.size - (other == c):
                if not self.listing[other]:
                    self._list(other, listing)
                is_new &= self.listing[other] == listing
                if cell.touched == 1 and cell.size == cells.cells[c].size:
                    self.matched[find_root(self.matched, other)] = find_root(self.matched, c)
                else:
                    self.joins[c] += 1
            cell.touched = cell.bits = 0
        cells.budget.spent += 4 * cells.vertex_cost + 5 * cells.arc_cost * degree(side, v)
        return is_new

    cdef u32 _best(self, Cells cells, u32 first, u32 stop) noexcept nogil:
        cdef u64 vertices = 0, largest = 0, best = 0, size, score
        cdef u32 i, c, root
        for i in range(first, stop):
            c = self.listed[i]
            vertices, largest = vertices + cells.cells[c].size, max(largest, cells.cells[c].size)
            root = find_root(self.matched, c)
            if root != c:
                self.joins[root] += self.joins[c] + 1
        for i in range(first, stop):
            c = self.listed[i]
            size = cells.cells[c].size
            if largest * largest < vertices:
                score = <u64>self.joins[find_root(self.matched, c)] * JOIN_WEIGHT // size
                score = min(score, <u64>NONE)
            elif size * size >= vertices and SLIM * size <= largest:
                score = 2 * largest - size
            else:
                score = size
            best = max(best, score << 32 | c)
        return <u32>best
