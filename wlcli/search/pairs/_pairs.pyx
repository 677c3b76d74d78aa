# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Searches with no reductions: a greedy mapping, one path, and trees cut off at a depth."""

cimport cython

from wlcli.kernels._base cimport Side, i64, prefetch, u32, u64
from wlcli.kernels._graphs cimport Graphs
from wlcli.search._budget cimport NONE, Budget
from wlcli.search.form._cells cimport MATCH, RECORD, UNTRACED, Cells
from wlcli.search.groups._first_path cimport EXHAUSTED, FOUND, UNFINISHED, FirstPath
from wlcli.search.form._leaves cimport arc_count, hash_leaf
from wlcli.search.form._root cimport refine_root
from wlcli.search.form._selector cimport Selector
from wlcli.search.form._tree cimport Tree

import numpy as np


cdef struct Shade:
    u32 unused  # heads a list of the second graph's vertices of this colour
    u32 offered  # and one of those that are unused neighbours of the latest image


cdef struct Target:
    u32 colour  # or NONE once it is used
    u32 next_unused, next_offered


def greedy_mapping(Budget budget, Graphs first, Graphs second, own, other, size_t count):
    """Pair singletons, and then spread out, pairing neighbours by colour. See `pairs.Colours`.

    That maps forests, twins and most networks. Returns an unchecked mapping, or None if stuck.
    """
    own, other = (np.ascontiguousarray(each, np.uint32) for each in (own, other))
    image = np.full(len(own), NONE, np.int32)
    cdef Side g = first.side(0), h = second.side(0)
    cdef const u32* colours = <const u32*><size_t>own.ctypes.data
    cdef const u32* other_colours = <const u32*><size_t>other.ctypes.data
    cdef u32* images = <u32*><size_t>image.ctypes.data
    cdef Shade* shades = NULL
    cdef Target* targets = NULL
    cdef u32* queue = NULL
    cdef bint is_whole = True
    cdef u32 v, w
    with nogil:
        budget.reserve(&shades, count * sizeof(Shade))
        budget.reserve(&targets, h.n * sizeof(Target))
        budget.reserve(&queue, g.n * sizeof(u32))
        for v in range(count):
            shades[v] = Shade(NONE, NONE)
        for w in range(h.n):
            targets[w] = Target(other_colours[w], shades[other_colours[w]].unused, NONE)
            shades[other_colours[w]].unused = w
        for v in range(g.n):
            w = shades[colours[v]].unused
            if targets[w].next_unused == NONE:
                images[v], targets[w].colour = w, NONE
        for v in range(g.n):
            if images[v] == NONE and is_whole:
                w = shades[colours[v]].unused
                while targets[w].colour == NONE:
                    w = targets[w].next_unused
                shades[colours[v]].unused = images[v] = w
                queue[0], targets[w].colour = v, NONE
                is_whole = _spread(&g, &h, colours, images, shades, targets, queue, budget)
    return image if is_whole else None


cdef int _spread(
    const Side* g, const Side* h, const u32* colours, u32* images, Shade* shades, Target* targets,
    u32* queue, Budget budget,
) except -1 nogil:
    """From the vertex at the head of the queue. Returns whether all neighbours found partners."""
    cdef u32 size = 1, done = 0, offers = 0, v, u, w
    cdef i64 arc
    while done < size and not offers:
        v, done = queue[done], done + 1
        if done < size:  # a path has only two ends to work on, so memory must be asked early
            u, w = queue[done], images[queue[done]]
            for arc in range(g.offsets[u], g.offsets[u + 1]):
                prefetch(images + g.targets[arc])
                prefetch(colours + g.targets[arc])
                prefetch(g.offsets + g.targets[arc])
            for arc in range(h.offsets[w], h.offsets[w + 1]):
                prefetch(targets + h.targets[arc])
                prefetch(h.offsets + h.targets[arc])
        for arc in range(h.offsets[images[v]], h.offsets[images[v] + 1]):
            w = h.targets[arc]
            if targets[w].colour != NONE:
                targets[w].next_offered = shades[targets[w].colour].offered
                shades[targets[w].colour].offered, offers = w, offers + 1
        for arc in range(g.offsets[v], g.offsets[v + 1]):
            u = g.targets[arc]
            if images[u] == NONE:
                w = shades[colours[u]].offered
                if w == NONE:
                    return False
                shades[colours[u]].offered, offers = targets[w].next_offered, offers - 1
                images[u], targets[w].colour = w, NONE
                queue[size], size = u, size + 1
                prefetch(g.targets + g.offsets[u])
                prefetch(h.targets + h.offsets[w])
        budget.charge(20 + 10 * (g.offsets[v + 1] - g.offsets[v]))
    return not offers


@cython.final
cdef class Descent:
    """Looks for the first graph's first path in the second graph's tree, depth first."""

    cdef Budget budget
    cdef Cells left, right
    cdef Selector selector
    cdef FirstPath path
    cdef Graphs first, second
    cdef Side g, h
    cdef u64* trace

    def __init__(self, Budget budget, Graphs first, Graphs second, u64 hash_mask=~0ULL):
        self.budget, self.first, self.second = budget, first, second
        self.g, self.h = first.side(0), second.side(0)
        self.left, self.right = Cells(budget), Cells(budget)
        self.left.hash_mask = self.right.hash_mask = hash_mask
        self.selector, self.path = Selector(budget), FirstPath(budget)

    def take_colours(self, own, other, u32 count):
        """Start from equitable colours: see `pairs.Colours`."""
        own, other = (np.ascontiguousarray(each, np.uint32) for each in (own, other))
        self.left.take_colours(&self.g, <const u32*><size_t>own.ctypes.data, count)
        self.right.take_colours(&self.h, <const u32*><size_t>other.ctypes.data, count)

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
        cdef u32* images = <u32*><size_t>image.ctypes.data
        cdef size_t i
        for i in range(self.g.n):
            images[self.left.order[i]] = self.right.order[i]
        return image

    cdef int _run(self, u32 most_levels) except -1 nogil:
        if self.g.n != self.h.n or arc_count(&self.g) != arc_count(&self.h):
            return EXHAUSTED
        self.budget.reserve(&self.trace, (self.g.n + 1) * sizeof(u64))
        if not self.left.count:
            self.left.start(&self.g)
            self.right.start(&self.h)
        if not self._refine_both():
            return EXHAUSTED
        if self.left.split_by_components() != self.right.split_by_components():
            return EXHAUSTED
        if not self._refine_both():
            return EXHAUSTED
        if self.left.is_discrete():
            return FOUND
        self.selector.shallow_levels = most_levels if most_levels != NONE else 0
        self.path.lay(self.left, self.selector, 0, most_levels)
        if not self.path.depth:
            return UNFINISHED
        return self.path.descend(self.right, 0, NONE, None, 0)

    cdef int _refine_both(self) except -1 nogil:
        self.left.refine(self.trace, RECORD)
        return self.right.refine(self.trace, MATCH) and self.left.count == self.right.count


@cython.final
cdef class ShallowTree:
    """The best trace within k - 1 levels, which is the same for graphs alike to k-WL."""

    cdef Tree tree

    def __init__(self, Budget budget, u64 hash_mask=~0ULL):
        self.tree = Tree(budget)
        self.tree.cells.hash_mask = hash_mask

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
        cdef const u32* levels = <const u32*><size_t>most_levels.ctypes.data
        cdef u64* words = <u64*><size_t>hashes.ctypes.data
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
        self.tree.selector.shallow_levels = most_levels
        refine_root(self.tree.cells, side)
        if not self.tree.cells.is_discrete():
            self.tree.cells.split_by_components()
            self.tree.cells.refine(NULL, UNTRACED)
        return self.tree.search(most_levels)
