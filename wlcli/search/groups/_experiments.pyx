"""When a first path or a random walk is worth its work.

Only `find_only_child` bears on the result. The tree trusts it, so it must be exact.
"""

cimport cython

from wlcli.kernels._base cimport i64, u32
from wlcli.search._adjacency cimport NONE
from wlcli.search._budget cimport Budget
from wlcli.search._heuristics cimport BETTER, TIED, Experiments, OnlyChild, Outcome, Selector
from wlcli.search._nodes cimport Frontier, Nodes
from wlcli.search.form._cells cimport Cells
from wlcli.search.groups._first_path cimport FOUND, MOST_FAILURES, FirstPath, Level
from wlcli.search.groups._walks cimport RandomWalks

cdef enum:
    SHARE = 8  # walks may take one part in so many of the work done and foreseen


@cython.final
cdef class PathsAndWalks(Experiments):
    cdef Nodes nodes
    cdef const Frontier* frontier  # theirs
    cdef Budget budget
    cdef Cells cells
    cdef Selector selector
    cdef FirstPath path
    cdef RandomWalks walks

    cdef u32 on_path  # so far the first path is known to agree with the trunk, or NONE
    cdef i64 began, walked  # the work before the search, and that of its walks
    cdef i64 wasted  # the work of first paths, less that of the descents that succeeded
    # Of the level
    cdef u32 width  # the last one's
    cdef u32 in_vain  # walks that met an old leaf and pruned nothing
    cdef u32 expanded, left  # nodes
    cdef i64 level_cost
    # Of the node
    cdef u32 tried, ties  # children
    cdef i64 node_began

    def __init__(self, Nodes nodes, Selector selector):
        self.nodes, self.frontier, self.selector = nodes, &nodes.frontier, selector
        self.budget, self.cells = nodes.workspace.budget, nodes.workspace.cells
        self.path = FirstPath(nodes.workspace, selector)
        self.walks = RandomWalks(nodes.workspace, selector)

    cdef void before_search(self) noexcept nogil:
        self.walks.reset()
        self.began, self.walked, self.wasted = self.budget.spent, 0, 0
        self.on_path, self.width = NONE, 1

    cdef int before_level(self) except -1 nogil:
        self._consider_first_path(self.nodes.width() > self.width)
        self.width = self.left = self.nodes.width()
        self.in_vain = self.expanded = self.level_cost = 0
        return 0

    # First paths

    cdef bint find_only_child(self, OnlyChild* child) noexcept nogil:
        cdef u32 depth = self.frontier.depth
        cdef const Level* level
        if not (self._is_on_first_path() and self.path.levels[depth].is_orbit):
            return False
        level = &self.path.levels[depth]
        child.vertex, child.orbit_size = level.vertex, level.size
        child.trace, child.first, child.stop = self.path.trace.words, level.cells, level[1].cells
        child.leaf = self.path.leaf.order if depth + 1 == self.path.depth else NULL
        return True

    cdef u32 first_child(self) noexcept nogil:
        """Keep the frontier to the first path where that can be done."""
        return self.path.levels[self.frontier.depth].vertex if self._is_on_first_path() else NONE

    cdef bint _is_on_first_path(self) noexcept nogil:
        """Whether the first path passes through the frontier's node that was last visited."""
        cdef u32 depth = self.on_path
        if depth == NONE:
            return False
        while depth < self.frontier.depth and depth < self.path.depth:
            if self.path.levels[depth].vertex != self.nodes.vertices[depth]:
                break
            depth += 1
        self.on_path = min(depth, self.nodes.trunk)
        return depth == self.frontier.depth

    cdef int _consider_first_path(self, bint has_widened) except -1 nogil:
        """Lay a new one if the frontier is a node off the old, or if automorphisms seem to lack."""
        cdef i64 before = self.budget.spent
        cdef u32 width = self.nodes.width(), node = self.frontier.first, depth = self.frontier.depth
        if self._is_on_first_path():
            if not has_widened:
                return 0
            node += 1 + self.walks.pick(width - 1)
        if width > 1 and not (has_widened and 2 * self.wasted <= before - self.began):
            return 0
        self.nodes.visit(node, depth)
        self.nodes.place_cells(depth)
        self.on_path, self.path.well_spent = NONE, 0
        if self.path.may_be_orbit(self.selector.target(self.cells, depth)):
            self._lay_first_path(node)
        self.wasted += self.budget.spent - before - self.path.well_spent
        return self.nodes.drop_dead()

    cdef int _lay_first_path(self, u32 node) except -1 nogil:
        """Climb it too, and then look for it below the frontier's other nodes."""
        cdef u32 first_cell = self.nodes.cell_counts[self.nodes.trunk], top = self.frontier.depth
        cdef u32 failures = 0, depth, other
        if not self.path.lay(top, NONE):
            return 0
        self.nodes.place_stabiliser(top)
        self.path.climb()
        self.on_path = self.nodes.trunk
        for depth in range(self.on_path, top):
            self.path.levels[depth].vertex = self.nodes.vertices[depth]
        for other in range(self.frontier.first, self.frontier.stop):
            if failures < MOST_FAILURES and other != node and self.nodes.visit(other, top):
                self.nodes.place_cells(top)
                failures += FOUND != self.path.descend(self.cells, top, NONE, first_cell)
        return 0

    # Random walks

    cdef void before_node(self) noexcept nogil:
        self.node_began, self.tried, self.ties = self._searched(), 0, 0

    cdef int after_child(self, u32 child, Outcome outcome, u32 left) except -1 nogil:
        """Walk from a tied child, by the work that its remaining siblings are expected to make."""
        cdef u32 depth = self.frontier.depth + 1
        cdef double of_ties
        self.tried += 1
        self.ties = 0 if outcome == BETTER else self.ties + (outcome == TIED)
        if outcome == TIED and not self.cells.is_discrete():
            of_ties = <double>(self._searched() - self.node_began) * self.ties / self.tried
            if self._can_walk(of_ties * left / self.tried) and self._walk_from(child, depth):
                self.in_vain += self.nodes.visit(child, depth)
        return 0

    cdef int after_node(self, u32 node) except -1 nogil:
        """Walk from anywhere in the frontier, by the work that the rest of it would take."""
        cdef u32 depth = self.frontier.depth, living, other
        self.level_cost += self._searched() - self.node_began
        self.expanded, self.left = self.expanded + 1, self.left - (self.left > 0)
        while self.left and self._can_walk(<double>self.level_cost / self.expanded * self.left):
            if self._walk_from(self.frontier.first + self.walks.pick(self.nodes.width()), depth):
                living = 0
                for other in range(node + 1, self.frontier.stop):
                    living += self.nodes.visit(other, depth)
                self.in_vain, self.left = self.in_vain + (living >= self.left), living
        return 0

    cdef inline i64 _searched(self) noexcept nogil:
        return self.budget.spent - self.began - self.walked

    cdef bint _can_walk(self, double foreseen) noexcept nogil:
        if self.budget.spent > self.budget.limit:
            return False
        return self.walked * <double>(SHARE << min(self.in_vain, 20)) <= self._searched() + foreseen

    cdef int _walk_from(self, u32 node, u32 depth) except -1 nogil:
        """Returns whether it met an old leaf."""
        cdef i64 before = self.budget.spent
        cdef bint met = False
        if self.nodes.visit(node, depth):
            self.nodes.place_cells(depth)
            met = self.walks.walk(self.nodes.vertices, depth)
        if met:
            self.nodes.placed = 0
        self.walked += self.budget.spent - before
        return met
