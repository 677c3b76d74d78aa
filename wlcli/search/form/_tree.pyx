"""The search tree, breadth first: the canonical labelling and the group of one graph.

The *frontier* is the nodes of a level that have the best trace, less those that orbit pruning
drops. The best leaf is the least graph in the last frontier. This file is why the result is right.
What it costs is left to the selector and the experiments.
"""

cimport cython

from wlcli.kernels._base cimport draw
from wlcli.search._heuristics cimport BETTER, TIED, WORSE, OnlyChild, Outcome
from wlcli.search.form._cells cimport IMPROVE, Cell
from wlcli.search.form._leaves cimport compare_leaves, keep_leaf


@cython.final
cdef class Tree:
    def __init__(self, Nodes nodes, Selector selector, Experiments experiments):
        self.workspace, self.cells, self.nodes = nodes.workspace, nodes.workspace.cells, nodes
        self.selector, self.experiments = selector, experiments

    cdef int search(self, u32 most_levels) except -1 nogil:
        """Start from the cells, which are equitable. Returns whether the budget was enough.

        If `has_leaves` then, `best` is the best leaf and the generators give the whole group.
        """
        self.workspace.reset_group(&self.cells.side)
        self.nodes.reset()
        self.experiments.before_search()
        self.has_leaves, self.trace_hash = self.cells.is_discrete(), 0
        keep_leaf(&self.best, self.cells.order, self.cells)
        self.cells.arena.reserve(&self.trace.words, (self.cells.side.n + 1) * sizeof(u64))
        while not self.has_leaves and self.nodes.frontier.depth < most_levels:
            self.experiments.before_level()
            if self.cells.budget.charge(0):
                return False
            if not (self._take_only_child() or self._expand_level()):
                return False
            self.nodes.drop_dead()
        return True

    cdef u32 orbit_size(self, u32 depth) noexcept nogil:
        """That of the best leaf's vertex at a depth, in the stabiliser of those before it."""
        return self.nodes.nodes[self.nodes.path[depth + 1]].weight

    cdef int _take_only_child(self) except -1 nogil:
        """If the frontier is one node whose children are one orbit, go down without trying them."""
        cdef OnlyChild child
        if self.nodes.width() > 1 or not self.experiments.find_only_child(&child):
            return False
        self.nodes.add(self.nodes.frontier.first, child.vertex, child.orbit_size)
        self.nodes.advance_frontier()
        self._hash_trace(child.trace, child.first, child.stop)
        self.has_leaves = child.leaf != NULL
        if self.has_leaves:
            keep_leaf(&self.best, child.leaf, self.cells)
        return True

    cdef int _expand_level(self) except -1 nogil:
        """Make the next frontier. Returns whether the budget was enough."""
        cdef u32 depth = self.nodes.frontier.depth, first_cell, node
        self.nodes.place_cells(depth)
        self.kept, self.trace.end, first_cell = self.nodes.frontier.stop, 0, self.cells.count
        for node in range(self.nodes.frontier.first, self.nodes.frontier.stop):
            if self.nodes.visit(node, depth):
                self.experiments.before_node()
                if not self._expand(node):
                    return False
                self.experiments.after_node(node)
        self._hash_trace(self.trace.words, first_cell, self.trace.end)
        self.nodes.advance_frontier()
        return True

    cdef int _expand(self, u32 node) except -1 nogil:
        """Try a node's children, and put those that are no worse at the end of the next level."""
        cdef u32 depth = self.nodes.frontier.depth, first = self.nodes.count, good = first, child
        cdef u32 stop = first + self._add_children(node)
        cdef Outcome outcome
        self.cells.arena.reserve(&self.is_kept, stop - first)
        for child in range(first, stop):
            self.is_kept[child - first] = False
            if not self.nodes.visit(child, depth + 1):
                continue
            if self.cells.budget.charge(0):
                return False
            outcome = <Outcome>self._try_child(child)
            if outcome == BETTER:
                self.kept, good = self.nodes.frontier.stop, child
            self.is_kept[child - first] = outcome != WORSE
            self.experiments.after_child(child, outcome, stop - child)
        self.nodes.shorten(depth)
        for child in range(good, stop):
            if self.is_kept[child - first] and self.nodes.nodes[child].weight:
                self.nodes.nodes[self.kept] = self.nodes.nodes[child]
                self.kept += 1
        self.nodes.count = self.kept
        return True

    cdef int _add_children(self, u32 node) except -1 nogil:
        """Add one for each vertex of the target cell, and return how many that is."""
        cdef u32 depth = self.nodes.frontier.depth, first = self.nodes.count, position, favourite
        cdef Cell cell
        self.nodes.place_cells(depth)
        cell = self.cells.cells[self.selector.target(self.cells, depth)]
        favourite = self.experiments.first_child()
        for position in reversed(range(cell.start, cell.start + cell.size)):
            self.nodes.add(node, self.cells.order[position], 1)
            if self.cells.order[position] == favourite:
                self.nodes.nodes[self.nodes.count - 1].vertex = self.nodes.nodes[first].vertex
                self.nodes.nodes[first].vertex = favourite
        return cell.size

    cdef int _try_child(self, u32 child) except -1 nogil:
        """The path ends at this child. If it is tied, it may yield an automorphism."""
        cdef u32 depth = self.nodes.frontier.depth
        cdef int order
        self.nodes.place_cells(depth)
        self.trace.is_improved = False
        self.cells.individualise(self.nodes.nodes[child].vertex)
        if not self.cells.refine(&self.trace, IMPROVE):
            return WORSE
        self.nodes.placed, self.nodes.cell_counts[depth + 1] = depth + 1, self.cells.count
        if self.trace.is_improved:
            self.has_leaves = self.cells.is_discrete()
            keep_leaf(&self.best, self.cells.order, self.cells)
            return BETTER
        if self.has_leaves:
            keep_leaf(&self.rival, self.cells.order, self.cells)
            order = compare_leaves(
                &self.rival, &self.best, self.cells.side.n, self.workspace.proposal.slots
            )
            if order > 0:
                return WORSE
            if order < 0:
                self.best, self.rival = self.rival, self.best
                return BETTER
        self.workspace.add_difference(self.best.order, self.nodes.cell_counts[self.nodes.trunk])
        return TIED

    cdef void _hash_trace(self, const u64* words, u32 first, u32 stop) noexcept nogil:
        cdef u32 c
        for c in range(first, stop):
            if not words[c]:
                break
            self.trace_hash = draw(self.trace_hash, words[c])
