"""A path from a node to a leaf, and depth-first searches for other paths like it.

One in another graph gives an isomorphism. Those in its own graph give automorphisms. They are
sought from the leaf upwards, where they are cheapest and move few vertices.
"""

cimport cython

from wlcli.kernels._base cimport arc_count, draw, find_root, u64
from wlcli.search._adjacency cimport NONE
from wlcli.search._generators cimport Entry
from wlcli.search.form._cells cimport MATCH, RECORD, Cell
from wlcli.search.form._leaves cimport compare_leaves, keep_leaf

cdef enum:
    SMALL_CELL = 8
    DETOUR = 4  # a descent for an automorphism may cost so many times what the path did
    LEAST_WORK = 2000


@cython.final
cdef class FirstPath:
    def __init__(self, Workspace workspace, Selector selector):
        self.workspace, self.selector = workspace, selector
        self.arena, self.budget, self.cells = workspace.arena, workspace.budget, workspace.cells

    cdef int lay(self, u32 top, u32 most_levels) except -1 nogil:
        """Take the cells down from a node at depth `top`. Returns whether they reached a leaf."""
        cdef i64 cost = 0, before
        cdef const Cell* cell
        cdef Level* level
        self.arena.reserve(&self.trace.words, (self.cells.side.n + 1) * sizeof(u64))
        self.top, self.depth, self.well_spent = top, top, 0
        while True:
            self.arena.reserve(&self.levels, (self.depth + 1) * sizeof(Level))
            level = &self.levels[self.depth]
            level.cells, level.cost = self.cells.count, cost
            level.is_orbit, level.target = False, NONE
            if self.cells.is_discrete():
                keep_leaf(&self.leaf, self.cells.order, self.cells)
                return True
            if self.depth == most_levels or self.budget.charge(0):
                return False
            level.target = self.selector.target(self.cells, self.depth)
            cell = &self.cells.cells[level.target]
            level.start, level.size = cell.start, cell.size
            level.vertex = self.cells.order[cell.start + cell.size - 1]
            before = self.budget.spent
            self.cells.individualise(level.vertex)
            self.cells.refine(&self.trace, RECORD)
            cost += self.budget.spent - before
            self.depth += 1

    cdef int may_be_orbit(self, u32 target) except -1 nogil:
        """False if two of a large cell's vertices, which the numbering picks, differ in trace."""
        cdef Cell cell = self.cells.cells[target]
        cdef u32 v = self.cells.order[cell.start], count = self.cells.count
        cdef u32 w = self.cells.order[cell.start + cell.size // 2]
        cdef bint is_alike
        if cell.size <= SMALL_CELL:
            return True
        self.arena.reserve(&self.trace.words, (self.cells.side.n + 1) * sizeof(u64))
        self.cells.individualise(v)
        self.cells.refine(&self.trace, RECORD)
        self.cells.undo(count)
        self.cells.individualise(w)
        is_alike = self.cells.refine(&self.trace, MATCH)
        self.cells.undo(count)
        return is_alike

    cdef int descend(self, Cells cells, u32 top, u32 only, u32 first_cell) except -1 nogil:
        """Look for the rest of the path below a node at depth `top`, or below `only` one child.

        In the path's own cells, that adds a generator: see `add_difference` for `first_cell`.
        Another graph's cells are left at the leaf.
        """
        cdef u32 depth = top, deepest = top, candidate
        cdef Level* level = &self.levels[top]
        cdef i64 before = self.budget.spent, limit = before + self.stall
        if cells is self.cells:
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
            if cells.refine(&self.trace, MATCH) and cells.count == level[1].cells:
                if self._has_arrived(cells, depth + 1 - top, first_cell):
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
            self.arena.reserve(&self.candidates, (self.stacked + cell.size) * sizeof(u32))
            for position in range(cell.start, cell.start + cell.size):
                self.candidates[self.stacked] = cells.order[position]
                self.stacked += cells.order[position] != level.first
            self.budget.spent += cell.size
        if self.stacked == level.base:
            return NONE
        self.stacked -= 1
        return self.candidates[self.stacked]

    cdef int _has_arrived(self, Cells cells, u32 steps, u32 first_cell) except -1 nogil:
        """An automorphism may show above the leaves. It is tried for now and then."""
        cdef bint is_closed
        if cells is self.cells:
            is_closed = cells.is_discrete() or cells.newest_non_singleton() < first_cell
            if is_closed or not steps & (steps - 1):
                return self.workspace.add_difference(self.leaf.order, first_cell)
        elif cells.is_discrete():
            keep_leaf(&self.other_leaf, cells.order, cells)
            self.arena.reserve(&self.slots, cells.side.n * sizeof(u32))
            self.budget.spent += arc_count(&cells.side)
            return not compare_leaves(&self.leaf, &self.other_leaf, cells.side.n, self.slots)
        return False

    cdef int climb(self) except -1 nogil:
        """Go from the leaf back to the top, and try to show that each target cell is an orbit.

        The vertices above the top are fixed. It stops when failures have cost too much.
        """
        cdef size_t n = self.cells.side.n, v
        cdef i64 slack = LEAST_WORK + 2 * DETOUR * self.levels[self.depth].cost
        cdef u32 depth, at
        cdef Entry entry
        self.arena.reserve(&self.orbits, n * sizeof(u32))
        self.arena.reserve(&self.orbit_sizes, n * sizeof(u32))
        for v in range(n):
            self.orbits[v], self.orbit_sizes[v] = v, 1
        for depth in range(self.top, self.depth):
            self.workspace.stabiliser.fix(self.levels[depth].vertex)
        depth = self.depth
        while depth > self.top and slack > 0 and not self.budget.charge(0):
            depth -= 1
            self.cells.undo(self.levels[depth].cells)
            self.workspace.stabiliser.release(depth)
            at = self.workspace.generators.latest[self.levels[depth].vertex]
            while at != NONE:
                entry = self.workspace.generators.entries[at]
                if self.workspace.stabiliser.has(entry.generator):
                    self._join_orbits(entry.generator)
                at = entry.next
            self.levels[depth].is_orbit = self._join_level(depth, &slack)
        self.cells.undo(self.levels[self.top].cells)
        self.workspace.stabiliser.release(self.top)
        return 0

    cdef int _join_level(self, u32 depth, i64* slack) except -1 nogil:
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
                tried[i] = find_root(self.orbits, tried[i])
                covered += self.orbit_sizes[tried[i]]
            if covered >= level.size:
                break
            at, is_new = draw(at, self.workspace.generators.count) % level.size, False
            while not is_new:
                at = at + 1 if at + 1 < level.size else 0
                candidate = self.cells.order[level.start + at]
                orbit, is_new = find_root(self.orbits, candidate), True
                for i in range(failures + 1):
                    is_new &= orbit != tried[i]
                self.budget.spent += 2
            before = self.budget.spent
            if self.descend(self.cells, depth, candidate, level.cells) == FOUND:
                self._join_orbits(self.workspace.generators.count - 1)
                slack[0] += self.budget.spent - before
            else:
                failures += 1
                tried[failures] = orbit
                slack[0] -= self.budget.spent - before
            self.cells.undo(level.cells)
        return self.orbit_sizes[find_root(self.orbits, level.vertex)] == level.size

    cdef void _join_orbits(self, u32 generator) noexcept nogil:
        cdef const u32* starts = self.workspace.generators.starts
        cdef const Entry* entries = self.workspace.generators.entries
        cdef u32 one, other, at
        for at in range(starts[generator], starts[generator + 1]):
            one = find_root(self.orbits, entries[at].point)
            other = find_root(self.orbits, entries[at].image)
            if one != other:
                self.orbits[one] = other
                self.orbit_sizes[other] += self.orbit_sizes[one]
            self.budget.spent += 3
