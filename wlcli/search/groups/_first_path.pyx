# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A path from a node to a leaf, and depth-first searches for other paths like it.

One in another graph gives an isomorphism. Those in its own graph give automorphisms. They are
sought from the leaf upwards, where they are cheapest and move few vertices.
"""

cimport cython

from wlcli.kernels._base cimport draw
from wlcli.search._budget cimport NONE
from wlcli.search.form._cells cimport MATCH, RECORD, Cell
from wlcli.search._group cimport orbit_of
from wlcli.search.form._leaves cimport arc_count, compare_leaves, keep_leaf

cdef enum:
    SMALL_CELL = 8
    DETOUR = 4  # a descent for an automorphism may cost so many times what the path did
    LEAST_WORK = 2000


@cython.final
cdef class FirstPath:
    def __init__(self, Budget budget):
        self.budget = budget

    cdef int lay(self, Cells cells, Selector selector, u32 top, u32 most_levels) except -1 nogil:
        """Take the cells down from a node at depth `top`. Returns whether they reached a leaf."""
        cdef i64 cost = 0, before
        cdef const Cell* cell
        cdef Level* level
        self.budget.reserve(&self.trace, (cells.side.n + 1) * sizeof(u64))
        self.top, self.depth, self.well_spent = top, top, 0
        while True:
            self.budget.reserve(&self.levels, (self.depth + 1) * sizeof(Level))
            level = &self.levels[self.depth]
            level.cells, level.cost, level.is_orbit, level.target = cells.count, cost, False, NONE
            if cells.is_discrete():
                keep_leaf(&self.leaf, &cells.side, cells.order, self.budget)
                return True
            if self.depth == most_levels or self.budget.charge(0):
                return False
            level.target = selector.target_at(cells, self.depth)
            cell = &cells.cells[level.target]
            level.start, level.size = cell.start, cell.size
            level.vertex = cells.order[cell.start + cell.size - 1]
            before = self.budget.spent
            cells.individualise(level.vertex)
            cells.refine(self.trace, RECORD)
            cost += self.budget.spent - before
            self.depth += 1

    cdef int may_be_orbit(self, Cells cells, u32 target) except -1 nogil:
        """False if two of a large cell's vertices, which the numbering picks, differ in trace."""
        cdef Cell cell = cells.cells[target]
        cdef u32 v = cells.order[cell.start], w = cells.order[cell.start + cell.size // 2]
        cdef u32 count = cells.count
        cdef bint is_alike
        if cell.size <= SMALL_CELL:
            return True
        self.budget.reserve(&self.trace, (cells.side.n + 1) * sizeof(u64))
        cells.individualise(v)
        cells.refine(self.trace, RECORD)
        cells.undo(count)
        cells.individualise(w)
        is_alike = cells.refine(self.trace, MATCH)
        cells.undo(count)
        return is_alike

    cdef int descend(
        self, Cells cells, u32 top, u32 only, Group group, u32 first_cell
    ) except -1 nogil:
        """Look for the rest of the path below a node at depth `top`, or below `only` one child.

        With a group, the automorphism is added to it: see `Group.add_difference` for `first_cell`.
        Without, the cells are another graph's, and are left at the leaf.
        """
        cdef u32 depth = top, deepest = top, candidate
        cdef Level* level = &self.levels[top]
        cdef i64 before = self.budget.spent, limit = before + self.stall
        if group is not None:
            limit = before + LEAST_WORK + DETOUR * (self.levels[self.depth].cost - level.cost)
        level.first, level.is_listed, level.base, self.stacked = NONE, False, 0, 0
        while self.budget.spent <= min(limit, self.budget.limit):
            level = &self.levels[depth]
            if depth == top and only != NONE:
                candidate, level.first = only if level.first == NONE else NONE, only
            else:
                candidate = self._next_candidate(cells, level)
            if candidate == NONE:
                if depth == top:
                    return EXHAUSTED
                depth -= 1
                cells.undo(self.levels[depth].cells)
                continue
            cells.individualise(candidate)
            if cells.refine(self.trace, MATCH) and cells.count == level[1].cells:
                if self._has_arrived(cells, depth + 1 - top, group, first_cell):
                    self.well_spent += self.budget.spent - before
                    return FOUND
                if not cells.is_discrete():
                    depth += 1
                    if depth == self.depth:
                        break
                    if depth > deepest:
                        deepest, limit = depth, max(limit, self.budget.spent + self.stall)
                    level[1].first, level[1].is_listed, level[1].base = NONE, False, self.stacked
                    continue
            cells.undo(level.cells)
        return UNFINISHED

    cdef int _next_candidate(self, Cells cells, Level* level) except -1 nogil:
        """The path's own vertex comes first. The others are listed only if the first fails."""
        cdef const Cell* cell = &cells.cells[level.target]
        cdef u32 position
        if cell.start != level.start or cell.size != level.size:
            return NONE  # the traces agreed by a collision
        if level.first == NONE:
            level.first = level.vertex
            if cells.vertices[level.vertex].cell != level.target:
                level.first = cells.order[cell.start + cell.size - 1]
            return level.first
        if level.is_orbit:
            return NONE  # were this node like the path's, any child would have done
        if not level.is_listed:
            level.is_listed = True
            self.budget.reserve(&self.candidates, (self.stacked + cell.size) * sizeof(u32))
            for position in range(cell.start, cell.start + cell.size):
                self.candidates[self.stacked] = cells.order[position]
                self.stacked += cells.order[position] != level.first
            self.budget.spent += cell.size
        if self.stacked == level.base:
            return NONE
        self.stacked -= 1
        return self.candidates[self.stacked]

    cdef int _has_arrived(
        self, Cells cells, u32 steps, Group group, u32 first_cell
    ) except -1 nogil:
        """An automorphism may show above the leaves. It is tried for now and then."""
        cdef bint is_closed
        if group is not None:
            is_closed = cells.is_discrete() or cells.newest_non_singleton() < first_cell
            if is_closed or not steps & (steps - 1):
                return group.add_difference(self.leaf.order, cells, first_cell)
        elif cells.is_discrete():
            keep_leaf(&self.other_leaf, &cells.side, cells.order, self.budget)
            self.budget.reserve(&self.slots, cells.side.n * sizeof(u32))
            self.budget.spent += arc_count(&cells.side)
            return not compare_leaves(&self.leaf, &self.other_leaf, cells.side.n, self.slots)
        return False

    cdef int climb(self, Cells cells, Group group) except -1 nogil:
        """Go from the leaf back to the top, and try to show that each target cell is an orbit.

        The group has the vertices above the top fixed. It stops when failures have cost too much.
        """
        cdef size_t n = cells.side.n, v
        cdef i64 slack = LEAST_WORK + 2 * DETOUR * self.levels[self.depth].cost
        cdef u32 depth, at
        self.budget.reserve(&self.orbits, n * sizeof(u32))
        self.budget.reserve(&self.orbit_sizes, n * sizeof(u32))
        for v in range(n):
            self.orbits[v], self.orbit_sizes[v] = v, 1
        for depth in range(self.top, self.depth):
            group.fix(self.levels[depth].vertex)
        depth = self.depth
        while depth > self.top and slack > 0 and not self.budget.charge(0):
            depth -= 1
            cells.undo(self.levels[depth].cells)
            group.release(depth)
            at = group.latest[self.levels[depth].vertex]
            while at != NONE:
                if not group.generators[group.entries[at].generator].blocked:
                    self._join_orbits(group, group.entries[at].generator)
                at = group.entries[at].next
            self.levels[depth].is_orbit = self._join_level(cells, depth, group, &slack)
        cells.undo(self.levels[self.top].cells)
        group.release(self.top)
        return 0

    cdef int _join_level(self, Cells cells, u32 depth, Group group, i64* slack) except -1 nogil:
        """Returns whether the whole target cell is in the orbit of the path's vertex."""
        cdef const Level* level = &self.levels[depth]
        cdef i64 before
        cdef u32 tried[MOST_FAILURES + 1]
        cdef u32 failures = 0, at = 0, covered, orbit = 0, candidate = 0, i
        cdef bint is_new
        tried[0] = level.vertex
        while failures < MOST_FAILURES:
            covered = 0
            for i in range(failures + 1):
                tried[i] = orbit_of(self.orbits, tried[i])
                covered += self.orbit_sizes[tried[i]]
            if covered >= level.size:
                break
            at, is_new = draw(at, group.count) % level.size, False
            while not is_new:
                at = at + 1 if at + 1 < level.size else 0
                candidate = cells.order[level.start + at]
                orbit, is_new = orbit_of(self.orbits, candidate), True
                for i in range(failures + 1):
                    is_new &= orbit != tried[i]
                self.budget.spent += 2
            before = self.budget.spent
            if self.descend(cells, depth, candidate, group, level.cells) == FOUND:
                self._join_orbits(group, group.count - 1)
                slack[0] += self.budget.spent - before
            else:
                failures += 1
                tried[failures] = orbit
                slack[0] -= self.budget.spent - before
            cells.undo(level.cells)
        return self.orbit_sizes[orbit_of(self.orbits, level.vertex)] == level.size

    cdef void _join_orbits(self, Group group, u32 generator) noexcept nogil:
        cdef u32 one, other, at
        for at in range(group.generators[generator].first, group.generators[generator].stop):
            one = orbit_of(self.orbits, group.entries[at].point)
            other = orbit_of(self.orbits, group.entries[at].image)
            if one != other:
                self.orbits[one] = other
                self.orbit_sizes[other] += self.orbit_sizes[one]
            self.budget.spent += 3
