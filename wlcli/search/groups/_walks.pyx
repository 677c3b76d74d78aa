"""Random walks to the leaves. Two that end in equal leaves give an automorphism.

With N kinds of leaf that takes about √N walks, where a search for one given leaf takes N.
"""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport arc_count, draw
from wlcli.search._adjacency cimport hash_leaf
from wlcli.search.form._cells cimport UNTRACED, Cell


@cython.final
cdef class RandomWalks:
    def __init__(self, Workspace workspace, Selector selector):
        self.workspace, self.cells, self.selector = workspace, workspace.cells, selector

    cdef void reset(self) noexcept nogil:
        """The cells are at the root of a new tree."""
        self.root_cells, self.count, self.draws = self.cells.count, 0, 0

    cdef u32 pick(self, u32 bound) noexcept nogil:
        self.draws += 1
        return draw(1, self.draws) % bound

    cdef int walk(self, const u32* path, u32 depth) except -1 nogil:
        """Go on from the cells' node, which has this path. Returns whether it met an old leaf.

        If so, the cells are left at the root, and otherwise where they were.
        """
        cdef u32 cells_before = self.cells.count, v
        cdef const Cell* cell
        cdef size_t end, other = 0
        cdef u64 leaf
        self.cells.arena.reserve(&self.starts, (self.count + 2) * sizeof(size_t))
        self.cells.arena.reserve(&self.hashes, (self.count + 1) * sizeof(u64))
        end = self.starts[self.count]
        self.cells.arena.reserve(&self.vertices, (end + self.cells.side.n) * sizeof(u32))
        memcpy(self.vertices + end, path, depth * sizeof(u32))
        end += depth
        while not self.cells.is_discrete():
            cell = &self.cells.cells[self.selector.target(
                self.cells, end - self.starts[self.count]
            )]
            v = self.cells.order[cell.start + self.pick(cell.size)]
            self.vertices[end], end = v, end + 1
            self.cells.individualise(v)
            self.cells.refine(NULL, UNTRACED)
        leaf = hash_leaf(&self.cells.side, self.cells.order, 0, self.cells.keys)
        self.hashes[self.count] = leaf = leaf & self.cells.hash_mask
        while self.hashes[other] != leaf:
            other += 1
        self.cells.budget.charge(arc_count(&self.cells.side) + 4 * self.cells.side.n + other // 2)
        if other < self.count:
            self._map_from(other)
            return True
        self.count += 1
        self.starts[self.count] = end
        self.cells.undo(cells_before)
        return False

    cdef int _map_from(self, size_t walk) except -1 nogil:
        cdef size_t size = self.cells.side.n * sizeof(u32), at
        self.cells.arena.reserve(&self.order, size)
        memcpy(self.order, self.cells.order, size)
        self.cells.undo(self.root_cells)
        for at in range(self.starts[walk], self.starts[walk + 1]):
            self.cells.individualise(self.vertices[at])
            self.cells.refine(NULL, UNTRACED)
        self.workspace.add_difference(self.order, self.root_cells)
        self.cells.undo(self.root_cells)
        return 0
