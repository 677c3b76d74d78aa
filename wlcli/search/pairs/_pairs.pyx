"""Searches with no reductions: one path, and trees cut off at a depth."""

cimport cython

from wlcli.kernels._base cimport Side, address, arc_count, draw, i64, u32, u64
from wlcli.kernels._graphs cimport Graphs
from wlcli.search._adjacency cimport NONE, hash_leaf
from wlcli.search._heuristics cimport Selector
from wlcli.search._workspace cimport Workspace
from wlcli.search.form._cells cimport MATCH, RECORD, UNTRACED, Cells, Trace
from wlcli.search.form._root cimport refine_root
from wlcli.search.form._selector cimport FormSelector
from wlcli.search.form._tree cimport Tree
from wlcli.search.groups._first_path cimport EXHAUSTED, FOUND, UNFINISHED, FirstPath

import numpy as np

from wlcli.search.assembly import new_tree

cdef enum:
    UNREACHED = 2  # as a key: a component's is odd


@cython.final
cdef class ShallowSelector(Selector):
    """Takes the largest cell in the first levels, lest one of few be spent on twins."""

    cdef u32 levels
    cdef Selector below

    def __init__(self):
        self.below = FormSelector()

    cdef int target(self, Cells cells, u32 depth) except -1 nogil:
        cdef u32 c = cells.newest_non_singleton(), best = c
        if depth >= self.levels:
            return self.below.target(cells, depth)
        while c != NONE:
            if cells.cells[c].size > cells.cells[best].size:
                best = c
            c = cells.cells[c].older
            cells.budget.spent += 2
        return best


@cython.final
cdef class Descent:
    """Looks for the first graph's first path in the second graph's tree, depth first."""

    cdef Cells left, right
    cdef ShallowSelector selector
    cdef FirstPath path
    cdef Graphs first, second
    cdef Side g, h
    cdef Trace trace

    def __init__(self, Workspace workspace, Graphs first, Graphs second):
        self.first, self.second, self.g, self.h = first, second, first.side(0), second.side(0)
        self.left = workspace.cells
        self.right = Cells(workspace.arena, workspace.budget, self.left.hash_mask)
        self.selector = ShallowSelector()
        self.path = FirstPath(workspace, self.selector)

    def take_colours(self, own, other, u32 count):
        """Start from equitable colours: see `pairs.Colours`."""
        own, other = (np.ascontiguousarray(each, np.uint32) for each in (own, other))
        self.left.take_colours(&self.g, <const u32*>address(own), count)
        self.right.take_colours(&self.h, <const u32*>address(other), count)

    def run(self, i64 stall, most_levels=None):
        """How it ends. With a limit on the levels, EXHAUSTED means "within so many"."""
        cdef u32 levels = NONE if most_levels is None else most_levels
        cdef int outcome
        self.path.stall = stall
        with nogil:
            outcome = self._run(levels)
        return outcome

    def mapping(self):
        """After FOUND. The caller checks it."""
        image = np.empty(self.g.n, np.int32)
        cdef u32* images = <u32*>address(image)
        cdef size_t i
        for i in range(self.g.n):
            images[self.left.order[i]] = self.right.order[i]
        return image

    cdef int _run(self, u32 most_levels) except -1 nogil:
        if self.g.n != self.h.n or arc_count(&self.g) != arc_count(&self.h):
            return EXHAUSTED
        self.left.arena.reserve(&self.trace.words, (self.g.n + 1) * sizeof(u64))
        if not self.left.count:
            self.left.start(&self.g)
            self.right.start(&self.h)
        if not self._refine_both():
            return EXHAUSTED
        if _split_by_components(self.left) != _split_by_components(self.right):
            return EXHAUSTED
        if not self._refine_both():
            return EXHAUSTED
        if self.left.is_discrete():
            return FOUND
        self.selector.levels = most_levels if most_levels != NONE else 0
        self.path.lay(0, most_levels)
        if not self.path.depth:
            return UNFINISHED
        return self.path.descend(self.right, 0, NONE, 0)

    cdef int _refine_both(self) except -1 nogil:
        self.left.refine(&self.trace, RECORD)
        return self.right.refine(&self.trace, MATCH) and self.left.count == self.right.count


@cython.final
cdef class ShallowTree:
    """The best trace within k - 1 levels, which is the same for graphs alike to k-WL."""

    cdef ShallowSelector selector
    cdef Tree tree

    def __init__(self, Workspace workspace):
        self.selector = ShallowSelector()
        self.tree = new_tree(workspace, self.selector)

    def best_trace(self, Graphs graphs, u32 most_levels):
        """A hash of the first graph's, or None if the budget ran out."""
        cdef Side side = graphs.side(0)
        cdef bint is_complete
        with nogil:
            is_complete = self._search(&side, most_levels)
        return self.tree.trace_hash if is_complete else None

    def best_leaves(self, Graphs graphs, most_levels):
        """Two odd words for each graph whose best trace ends in a leaf: a hash of the best leaf.

        The other graphs get zeros.
        """
        most_levels = np.ascontiguousarray(most_levels, np.uint32)
        hashes = np.zeros((len(most_levels), 2), np.uint64)
        cdef const u32* levels = <const u32*>address(most_levels)
        cdef u64* words = <u64*>address(hashes)
        cdef size_t count = len(most_levels), i, half
        cdef Side side
        with nogil:
            for i in range(count):
                side = graphs.side(i)
                self._search(&side, levels[i])
                for half in range(2 * self.tree.has_leaves):
                    words[2 * i + half] = 1 | hash_leaf(
                        &side, self.tree.best.order, half, self.tree.cells.keys
                    )
        return hashes

    cdef int _search(self, const Side* side, u32 most_levels) except -1 nogil:
        self.selector.levels = most_levels
        refine_root(self.tree.cells, side)
        if not self.tree.cells.is_discrete():
            _split_by_components(self.tree.cells)
            self.tree.cells.refine(NULL, UNTRACED)
        return self.tree.search(most_levels)


cdef u64 _split_by_components(Cells cells) noexcept nogil:
    """Split equitable cells by a hash of what a vertex's component holds, singletons left out.

    Returns a hash of all the components.
    """
    cdef u64 seen = 0
    cdef size_t v
    for v in range(cells.side.n):
        cells.keys[v] = UNREACHED if cells.cells[cells.vertices[v].cell].size > 1 else 1
    for v in range(cells.side.n):
        if cells.keys[v] == UNREACHED:
            seen += draw(_key_component(cells, v), 0)
    cells.split_by_keys()
    return seen


cdef u64 _key_component(Cells cells, u32 start) noexcept nogil:
    cdef const i64* offsets = cells.side.offsets
    cdef u64* keys = cells.keys
    cdef u32* reached = cells.spare
    cdef u32 v, u, i = 0, count = 1
    cdef u64 contents = 0
    cdef i64 arc
    reached[0], keys[start] = start, 1
    while i < count:
        v, i = reached[i], i + 1
        contents += draw(0, cells.vertices[v].cell)
        for arc in range(offsets[v], offsets[v + 1]):
            u = cells.side.targets[arc] - cells.side.first_vertex
            if keys[u] == UNREACHED:
                reached[count], keys[u], count = u, 1, count + 1
        cells.budget.spent += cells.vertex_cost + (offsets[v + 1] - offsets[v]) * cells.arc_cost
    contents = contents & cells.hash_mask | 1
    for i in range(count):
        keys[reached[i]] = contents
    return contents
