# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The search tree, breadth first: the canonical labelling and the group of one graph.

The *frontier* is the nodes of a level that have the best trace, less those that orbit pruning
drops. The best leaf is the least graph in the last frontier. *Experiments*, which are first paths
and random walks, find automorphisms early. They save work, and cannot change the best leaf.
"""

cimport cython

from wlcli.kernels._base cimport draw
from wlcli.search._budget cimport NONE
from wlcli.search.form._cells cimport IMPROVE, Cell
from wlcli.search.groups._first_path cimport FOUND, MOST_FAILURES, Level
from wlcli.search.form._leaves cimport compare_leaves, keep_leaf

cdef enum:
    SHARE = 8  # experiments may take one part in so many of the work done and foreseen

# How a child compares with those before it.
cdef enum:
    WORSE, TIED, BETTER


@cython.final
cdef class Tree:
    def __init__(self, Budget budget):
        self.budget = budget
        self.cells, self.selector, self.group = Cells(budget), Selector(budget), Group(budget)
        self.nodes = Nodes(self.cells, self.group)
        self.first_path = FirstPath(budget)
        self.walks = RandomWalks(self.cells, self.selector, self.group)

    cdef int search(self, u32 most_levels) except -1 nogil:
        """Start from the cells, which are equitable. Returns whether the budget was enough.

        If `has_leaves` then, `best` is the best leaf and the group is the whole group.
        """
        cdef u32 width = 1
        self.group.reset(&self.cells.side)
        self.nodes.reset()
        self.walks.reset()
        self.depth, self.first, self.stop, self.on_path = 0, 0, 1, NONE
        self.began, self.experiments, self.in_vain, self.trace_hash = self.budget.spent, 0, 0, 0
        self.wasted = 0
        self.has_leaves = self.cells.is_discrete()
        keep_leaf(&self.best, &self.cells.side, self.cells.order, self.budget)
        self.budget.reserve(&self.trace, (self.cells.side.n + 1) * sizeof(u64))
        while not self.has_leaves and self.depth < most_levels:
            self._consider_first_path(self.stop - self.first > width)
            width = self.stop - self.first
            if self.budget.charge(0):
                return False
            if not (self._follow_first_path() or self._expand_level()):
                return False
            self._drop_dead()
            self.in_vain = 0
        return True

    cdef u32 orbit_size(self, u32 depth) noexcept nogil:
        """That of the best leaf's vertex at a depth, in the stabiliser of those before it."""
        return self.nodes.nodes[self.nodes.path[depth + 1]].weight

    cdef int _drop_dead(self) except -1 nogil:
        """Close up the frontier, lengthen the trunk, and go to the first node."""
        cdef u32 kept = self.first, node, last, depth = self.depth
        for node in range(self.first, self.stop):
            if not self.nodes.visit(node, depth):
                self.nodes.nodes[node].weight = 0
        for node in range(self.first, self.stop):
            self.nodes.nodes[kept] = self.nodes.nodes[node]
            kept += self.nodes.nodes[node].weight != 0
        self.stop = self.nodes.count = kept
        if self.nodes.path[depth] != self.first:
            self.nodes.shorten(depth - 1)
        self.nodes.visit(self.first, depth)
        last = kept - 1
        while last != self.nodes.path[depth]:
            last, depth = self.nodes.nodes[last].parent, depth - 1
        self.nodes.trunk = depth
        return 0

    # The first path

    cdef bint _is_on_first_path(self) noexcept nogil:
        """Whether the frontier's node that was last visited is."""
        cdef u32 depth = self.on_path
        if depth == NONE:
            return False
        while depth < self.depth and depth < self.first_path.depth:
            if self.first_path.levels[depth].vertex != self.nodes.vertices[depth]:
                break
            depth += 1
        self.on_path = min(depth, self.nodes.trunk)
        return depth == self.depth

    cdef int _consider_first_path(self, bint has_widened) except -1 nogil:
        """Lay a new one if the frontier is a node off the old, or if automorphisms seem to lack."""
        cdef i64 before = self.budget.spent
        cdef u32 width = self.stop - self.first, node = self.first
        if self._is_on_first_path():
            if not has_widened:
                return 0
            node += 1 + self.walks.pick(width - 1)
        if width > 1 and not (has_widened and 2 * self.wasted <= before - self.began):
            return 0
        self.nodes.visit(node, self.depth)
        self.nodes.place_cells(self.depth)
        self.on_path, self.first_path.well_spent = NONE, 0
        if self.first_path.may_be_orbit(
            self.cells, self.selector.target_at(self.cells, self.depth)
        ):
            self._lay_first_path(node)
        self.wasted += self.budget.spent - before - self.first_path.well_spent
        return self._drop_dead()

    cdef int _lay_first_path(self, u32 node) except -1 nogil:
        """Climb it too, and then look for it below the frontier's other nodes."""
        cdef u32 first_cell = self.nodes.cell_counts[self.nodes.trunk], failures = 0, depth, other
        if not self.first_path.lay(self.cells, self.selector, self.depth, NONE):
            return 0
        self.nodes.fix_group(self.depth)
        self.first_path.climb(self.cells, self.group)
        self.on_path = self.nodes.trunk
        for depth in range(self.on_path, self.depth):
            self.first_path.levels[depth].vertex = self.nodes.vertices[depth]
        for other in range(self.first, self.stop):
            if failures < MOST_FAILURES and other != node and self.nodes.visit(other, self.depth):
                self.nodes.place_cells(self.depth)
                failures += FOUND != self.first_path.descend(
                    self.cells, self.depth, NONE, self.group, first_cell
                )
        return 0

    cdef int _follow_first_path(self) except -1 nogil:
        """If the frontier is one node whose children are one orbit, take it a level down."""
        cdef const Level* level
        if self.stop - self.first > 1 or not self._is_on_first_path():
            return False
        level = &self.first_path.levels[self.depth]
        if not level.is_orbit:
            return False
        self.nodes.add(self.first, level.vertex, level.size)
        self.first, self.stop, self.depth = self.stop, self.stop + 1, self.depth + 1
        self._hash_trace(self.first_path.trace, level.cells, level[1].cells)
        self.has_leaves = self.depth == self.first_path.depth
        if self.has_leaves:
            keep_leaf(&self.best, &self.cells.side, self.first_path.leaf.order, self.budget)
        return True

    # A level

    cdef int _expand_level(self) except -1 nogil:
        """Make the next frontier. Returns whether the budget was enough."""
        cdef u32 left = self.stop - self.first, expanded = 0, node, living
        cdef i64 cost = 0, before
        cdef u32 first_cell
        self.nodes.place_cells(self.depth)
        self.kept, self.cells.known, first_cell = self.stop, 0, self.cells.count
        for node in range(self.first, self.stop):
            if not self.nodes.visit(node, self.depth):
                continue
            before = self.budget.spent - self.experiments
            if not self._expand(node):
                return False
            cost += self.budget.spent - self.experiments - before
            expanded, left = expanded + 1, left - (left > 0)
            while left and self._can_experiment(<double>cost / expanded * left):
                if self._walk_from(
                    self.first + self.walks.pick(self.stop - self.first), self.depth
                ):
                    living = self._count_living(node + 1)
                    self.in_vain, left = self.in_vain + (living >= left), living
        self._hash_trace(self.trace, first_cell, self.cells.known)
        self.first, self.stop, self.depth = self.stop, self.kept, self.depth + 1
        return True

    cdef int _expand(self, u32 node) except -1 nogil:
        """Try a node's children, and put those that are no worse at the end of the next level."""
        cdef u32 depth = self.depth, first = self.nodes.count, good = first, position, child
        cdef u32 ties = 0, tried = 0
        cdef i64 before = self.budget.spent - self.experiments
        cdef double foreseen
        cdef Cell cell
        cdef int outcome
        self.nodes.place_cells(depth)
        cell = self.cells.cells[self.selector.target_at(self.cells, depth)]
        for position in reversed(range(cell.start, cell.start + cell.size)):
            self.nodes.add(node, self.cells.order[position], 1)
        self._put_first_path_first(first)
        self.budget.reserve(&self.is_kept, cell.size)
        for child in range(first, first + cell.size):
            self.is_kept[child - first] = False
            if not self.nodes.visit(child, depth + 1):
                continue
            if self.budget.charge(0):
                return False
            outcome = self._try_child(child)
            if outcome == BETTER:
                self.kept, good, ties = self.stop, child, 0
            self.is_kept[child - first] = outcome != WORSE
            ties, tried = ties + (outcome == TIED), tried + 1
            if outcome == TIED and not self.has_leaves:
                foreseen = <double>(self.budget.spent - self.experiments - before) * ties / tried
                if self._can_experiment(foreseen * (first + cell.size - child) / tried):
                    if self._walk_from(child, depth + 1):
                        self.in_vain += self.nodes.visit(child, depth + 1)
        self.nodes.shorten(depth)
        for child in range(good, first + cell.size):
            if self.is_kept[child - first] and self.nodes.nodes[child].weight:
                self.nodes.nodes[self.kept] = self.nodes.nodes[child]
                self.kept += 1
        self.nodes.count = self.kept
        return True

    cdef void _put_first_path_first(self, u32 first) noexcept nogil:
        """Among the children of its node, so that the frontier keeps to it if it can."""
        cdef u32 child
        if self._is_on_first_path():
            for child in range(first, self.nodes.count):
                if self.nodes.nodes[child].vertex == self.first_path.levels[self.depth].vertex:
                    self.nodes.nodes[first], self.nodes.nodes[child] = (
                        self.nodes.nodes[child], self.nodes.nodes[first]
                    )

    cdef int _try_child(self, u32 child) except -1 nogil:
        """It is the end of the path. If it is tied, it may yield an automorphism."""
        cdef size_t n = self.cells.side.n
        cdef int order
        self.nodes.place_cells(self.depth)
        self.cells.improved = False
        self.cells.individualise(self.nodes.nodes[child].vertex)
        if not self.cells.refine(self.trace, IMPROVE):
            return WORSE
        self.nodes.placed = self.depth + 1
        self.nodes.cell_counts[self.depth + 1] = self.cells.count
        if self.cells.improved:
            self.has_leaves = self.cells.is_discrete()
            keep_leaf(&self.best, &self.cells.side, self.cells.order, self.budget)
            return BETTER
        if self.has_leaves:
            keep_leaf(&self.rival, &self.cells.side, self.cells.order, self.budget)
            order = compare_leaves(&self.rival, &self.best, n, self.group.slots)
            if order > 0:
                return WORSE
            if order < 0:
                self.best, self.rival = self.rival, self.best
                return BETTER
        self.group.add_difference(
            self.best.order, self.cells, self.nodes.cell_counts[self.nodes.trunk]
        )
        return TIED

    cdef void _hash_trace(self, const u64* trace, u32 first, u32 stop) noexcept nogil:
        cdef u32 c
        for c in range(first, stop):
            if not trace[c]:
                break
            self.trace_hash = draw(self.trace_hash, trace[c])

    # Experiments

    cdef bint _can_experiment(self, double foreseen) noexcept nogil:
        cdef double searched = self.budget.spent - self.began - self.experiments
        if self.budget.spent > self.budget.limit:
            return False
        return self.experiments * <double>(SHARE << min(self.in_vain, 20)) <= searched + foreseen

    cdef int _walk_from(self, u32 node, u32 depth) except -1 nogil:
        """Returns whether it met an old leaf."""
        cdef i64 before = self.budget.spent
        cdef bint met = False
        if self.nodes.visit(node, depth):
            self.nodes.place_cells(depth)
            met = self.walks.walk(self.nodes.vertices, depth)
        if met:
            self.nodes.placed = 0
        self.experiments += self.budget.spent - before
        return met

    cdef int _count_living(self, u32 first) except -1 nogil:
        cdef u32 count = 0, node
        for node in range(first, self.stop):
            count += self.nodes.visit(node, self.depth)
        return count
