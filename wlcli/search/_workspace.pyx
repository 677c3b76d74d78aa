"""What one thread needs to move about a search tree, and the generators that it shares."""

cimport cython

from wlcli.kernels._base cimport u64
from wlcli.search._adjacency cimport NONE
from wlcli.search.form._cells cimport Cell


@cython.final
cdef class Workspace:
    def __init__(self, Generators generators, Budget budget, u64 hash_mask=~0ULL):
        """Tests clear bits of the `hash_mask`, to provoke collisions."""
        self.arena, self.generators, self.budget = generators.arena, generators, budget
        self.cells = Cells(self.arena, budget, hash_mask)
        self.stabiliser = Stabiliser(generators, budget)
        self.proposal = Proposal(generators, budget)

    cdef int reset_group(self, const Side* side) except -1 nogil:
        """Start from a graph's trivial group, with no vertex fixed."""
        self.generators.reset(side)
        self.stabiliser.reset()
        return self.proposal.reset()

    cdef int add_difference(self, const u32* order, u32 first_cell) except -1 nogil:
        """Submit the permutation that takes another node to the cells', and moves little else.

        `order` is the other node's, or that of a leaf below it. The two descend from a node with
        `first_cell` cells, and may differ only in which vertices the later singletons are.
        """
        cdef const Cell* cell
        cdef u32 c = self.cells.newest, position
        while c != NONE and c >= first_cell:
            cell = &self.cells.cells[c]
            self.budget.spent += cell.size
            for position in range(cell.start, cell.start + (cell.size if cell.size > 1 else 0)):
                if self.cells.vertices[order[position]].cell != c:
                    return False
            c = cell.older
        for c in range(first_cell, self.cells.count):
            position = self.cells.cells[c].start
            if self.cells.cells[c].size == 1 and order[position] != self.cells.order[position]:
                self.proposal.move(order[position], self.cells.order[position])
        self.budget.spent += 2 * (self.cells.count - first_cell)
        self.proposal.close_chains()
        return self.proposal.submit()
