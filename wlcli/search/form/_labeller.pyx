"""Canonical labelling: reduce a graph for as long as that helps, and search what is left."""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport address, find_root, i32, i64, u64
from wlcli.kernels._graphs cimport Graphs
from wlcli.search._adjacency cimport NONE, hash_leaf
from wlcli.search._generators cimport Entry
from wlcli.search.form._cells cimport UNTRACED, Cell
from wlcli.search.form._constants cimport SEPARATED_SHARE
from wlcli.search.form._leaves cimport Leaf, compare_leaves
from wlcli.search.form._root cimport refine_root

import numpy as np


@cython.final
cdef class Labeller:
    """It serves one graph after another, but must not be used again after an exception."""

    def __init__(self, Tree tree, bint keeps_group):
        self.tree, self.cells, self.generators = tree, tree.cells, tree.workspace.generators
        self.arena, self.budget = tree.cells.arena, tree.cells.budget
        self.segments = Segments(tree.workspace.proposal, keeps_group)
        self.reducer = Reducer(self.segments, self.budget, tree.cells.hash_mask)

    cdef int label(
        self, const Side* side, const u32* fixed, size_t fixed_count, u32* order
    ) except -1 nogil:
        """Write the canonical order of a graph, with some vertices individualised first.

        Returns whether the budget was enough. If not, the order is merely some order.
        """
        cdef size_t size = side.n * sizeof(u32), i
        cdef u32 count = 0, c, v
        cdef Cell cell
        refine_root(self.cells, side)
        self.root_cells = self.cells.count
        for i in range(fixed_count):
            if self.cells.cells[self.cells.vertices[fixed[i]].cell].size > 1:
                self.cells.individualise(fixed[i])
                self.cells.refine(NULL, UNTRACED)
        memcpy(order, self.cells.order, size)
        self.segments.reset(side.n)
        self.is_complete = True
        if self.cells.is_discrete():
            return True

        # The singletons keep their places, and the others are dealt into their cells'.
        self.reducer.reset(side.n)
        self.arena.reserve(&self.colours, size)
        self.arena.reserve(&self.places, size)
        self.arena.reserve(&self.spare, size)
        for c in range(self.cells.count):
            cell = self.cells.cells[c]
            self.places[c] = cell.start
            for i in range(cell.start, cell.start + (cell.size if cell.size > 1 else 0)):
                v = order[i]
                self.spare[count], self.colours[v], count = v, c, count + 1
                self.segments.open(v)
        self.reducer.cut(&self.outermost, side, self.spare, count, self.colours, NULL)
        v = self._solve(&self.outermost)
        while v != NONE:
            order[self.places[self.colours[v]]] = v
            self.places[self.colours[v]] += 1
            v = self.segments.segments[v].next
        return self.is_complete

    cdef int find_group(
        self, const Side* side, const u32* fixed, size_t fixed_count
    ) except -1 nogil:
        """Find the generators of the graph's group, or of a subgroup if the budget runs out."""
        self.arena.reserve(&self.order, side.n * sizeof(u32))
        self.label(side, fixed, fixed_count, self.order)
        self.tree.workspace.reset_group(side)
        self.segments.lift()
        return self.is_complete

    cdef int _solve(self, Reduced* graph) except -1 nogil:
        """Join all of a graph's segments in canonical order, and return the head."""
        cdef u32 head = NONE, count = self.reducer.peel(graph, &head), hubs
        if not count:
            return head
        if count < graph.side.n:
            return self.segments.join(
                head, self._solve_subgraph(graph, graph.members, count, graph.colours)
            )
        count = self.reducer.list_components(graph)
        if count > 1:
            return self._solve_components(graph, count)
        if self.reducer.join_twins(graph):
            return self._solve_without_twins(graph)
        if graph.colour_count > 1:
            hubs = _smallest_colour(graph)
            count = self.reducer.list_hanging(graph, hubs)
            if count:
                return self._solve_hubs(graph, hubs, count)
            count = self.reducer.largest_component
            if 1 < count <= graph.side.n // SEPARATED_SHARE and self._split_by_forms(graph, hubs):
                return self._solve_rest(graph, NULL)
        return self._search(graph)

    cdef int _solve_subgraph(
        self, Reduced* graph, const u32* members, u32 count, const u32* colours
    ) except -1 nogil:
        self.arena.reserve(&graph.inner, sizeof(Reduced))
        self.reducer.cut(graph.inner, &graph.side, members, count, colours, graph.heads)
        return self._solve(graph.inner)

    cdef int _solve_without_twins(self, Reduced* graph) except -1 nogil:
        """The first of each class stands for it, coloured by its size and its inner link."""
        cdef const u32* sizes = self.reducer.marks
        cdef u32 n = graph.side.n, v
        self.cells.take_colours(&graph.side, graph.colours, graph.colour_count)
        for v in range(n):
            self.cells.keys[v] = sizes[self.reducer.first_twins[v]]
        self.cells.split_by_keys()
        for v in range(n):
            self.cells.keys[v] = self.reducer.keys[self.reducer.first_twins[v]]
        self.cells.split_by_keys()
        return self._solve_rest(graph, sizes)

    cdef int _solve_hubs(self, Reduced* graph, u32 hubs, u32 hanging) except -1 nogil:
        """What hangs from each hub is solved alone. It joins the hub, and its form colours it."""
        cdef u32 first = graph.starts[hubs], count = graph.starts[hubs + 1] - first
        cdef u32 rank = 0, subgraph, v, i
        cdef Reduced* inner
        self.arena.reserve(&graph.inner, sizeof(Reduced))
        inner = graph.inner
        self.reducer.cut(inner, &graph.side, graph.members, hanging, graph.colours, graph.heads)
        self.arena.reserve(&inner.ends, count * sizeof(u32))
        for subgraph in range(count):
            inner.ends[subgraph] = subgraph * (hanging // count)
        for v in range(hanging):
            subgraph = graph.ends[graph.members[v]] - first
            inner.members[inner.ends[subgraph]] = v
            inner.ends[subgraph] += 1
        self._rank_subgraphs(inner, count)

        self.cells.take_colours(&graph.side, graph.colours, graph.colour_count)
        for v in range(graph.side.n):
            self.cells.keys[v], self.spare[v] = 0, graph.ends[v] == NONE
        for i in range(count):
            subgraph = self.ranking[i]
            rank += i != 0 and self._compare(inner, self.ranking[i - 1], subgraph) != 0
            self.cells.keys[first + subgraph] = rank
            self.segments.join(graph.heads[first + subgraph], _head(inner, subgraph))
        self.cells.split_by_keys()
        return self._solve_rest(graph, self.spare)

    cdef int _split_by_forms(self, Reduced* graph, u32 hubs) except -1 nogil:
        """Split the colours by the forms of the components that are left without the hubs.

        Returns whether any split. They are not free to move, so their segments are put back.
        """
        cdef u32 first = graph.starts[hubs], skipped = graph.starts[hubs + 1] - first
        cdef u32 rest = graph.side.n - skipped, rank = 0, count, subgraph, v, i
        cdef bint keeps_group = self.segments.keeps_group
        cdef Reduced* inner
        self.arena.reserve(&graph.inner, sizeof(Reduced))
        inner = graph.inner
        for v in range(rest):
            graph.members[v] = v if v < first else v + skipped
        self.reducer.cut(inner, &graph.side, graph.members, rest, graph.colours, graph.heads)
        count, self.segments.keeps_group = self.reducer.list_components(inner), False
        self._rank_subgraphs(inner, count)
        self.segments.keeps_group = keeps_group
        self.cells.take_colours(&graph.side, graph.colours, graph.colour_count)
        for v in range(graph.side.n):
            self.segments.segments[graph.heads[v]] = graph.segments[v]
            self.segments.segments[graph.segments[v].last].next, self.cells.keys[v] = NONE, 0
        for i in range(count):
            subgraph = self.ranking[i]
            rank += i != 0 and self._compare(inner, self.ranking[i - 1], subgraph) != 0
            for v in range(_start(inner, subgraph), inner.ends[subgraph]):
                self.cells.keys[graph.members[inner.members[v]]] = rank
        self.cells.split_by_keys()
        return self.cells.count > graph.colour_count

    cdef int _solve_rest(self, Reduced* graph, const u32* is_left) except -1 nogil:
        """Refine the cells, which have been split, and solve the vertices that are left, or all."""
        cdef u32 count = 0, v, i
        self.cells.refine(NULL, UNTRACED)
        for i in range(graph.side.n):
            v = self.cells.order[i]
            graph.members[count], graph.ends[v] = v, self.cells.vertices[v].cell
            count += is_left == NULL or is_left[v] != 0
        return self._solve_subgraph(graph, graph.members, count, graph.ends)

    cdef int _search(self, Reduced* graph) except -1 nogil:
        cdef u32* exponents = self.segments.exponents
        cdef u32 head = NONE, i
        self.cells.take_colours(&graph.side, graph.colours, graph.colour_count)
        if not self.tree.search(NONE):
            self.is_complete = False
        if self.segments.keeps_group:
            self.segments.note_group(graph.heads)
            for i in range(self.tree.nodes.frontier.depth if self.is_complete else 0):
                exponents[self.tree.orbit_size(i)] += 1
        for i in range(graph.side.n):
            head = self.segments.join(head, graph.heads[self.tree.best.order[i]])
        return head

    # Components

    cdef int _solve_components(self, Reduced* graph, u32 count) except -1 nogil:
        """They stand in the order of their forms, and equal ones can trade places."""
        cdef u32 head = NONE, first = 0, alike, i, j
        self._rank_subgraphs(graph, count)
        for i in range(1, count + 1):
            if i == count or self._compare(graph, self.ranking[first], self.ranking[i]):
                for j in range(first, i):
                    self.spare[j] = _head(graph, self.ranking[j])
                alike = self.segments.join_alike(self.spare + first, i - first)
                head = self.segments.join(head, alike)
                first = i
        return head

    cdef int _rank_subgraphs(self, Reduced* graph, u32 count) except -1 nogil:
        """Solve each subgraph that `members` and `ends` list, and sort their `ranking` by form."""
        cdef u32 start, i
        for i in range(count):
            start = _start(graph, i)
            graph.members[start] = self._solve_subgraph(
                graph, graph.members + start, graph.ends[i] - start, graph.colours
            )
        self.arena.reserve(&self.positions, graph.side.n * sizeof(u32))
        self.arena.reserve(&self.ranking, count * sizeof(u32))
        self._read_orders(graph, count)
        for i in range(count):
            self.ranking[i] = i
        self._sort(graph, self.ranking, count)
        return 0

    cdef void _read_orders(self, Reduced* graph, u32 count) noexcept nogil:
        """Each subgraph's list in `members` begins with its head. Put its order there instead."""
        cdef u32* vertex_of = self.spare  # by head
        cdef u32 start, head, v, i, at
        for v in range(graph.side.n):
            vertex_of[graph.heads[v]] = v
        for i in range(count):
            start = _start(graph, i)
            head = graph.members[start]
            for at in range(start, graph.ends[i]):
                v = vertex_of[head]
                graph.members[at], self.positions[v] = v, at - start
                head = self.segments.segments[graph.segments[v].last].next

    cdef void _sort(self, const Reduced* graph, u32* items, u32 count) noexcept nogil:
        """A merge sort of subgraphs, which is quick where all are alike."""
        cdef u32 half = count // 2, left = 0, right = half
        if count < 2:
            return
        self._sort(graph, items, half)
        self._sort(graph, items + half, count - half)
        if self._compare(graph, items[half - 1], items[half]) <= 0:
            return
        memcpy(self.spare, items, half * sizeof(u32))
        while left < half:
            if right < count and self._compare(graph, items[right], self.spare[left]) < 0:
                items[left + right - half], right = items[right], right + 1
            else:
                items[left + right - half], left = self.spare[left], left + 1

    cdef int _compare(self, const Reduced* graph, u32 one, u32 other) noexcept nogil:
        """Two subgraphs: by size, then by their vertices' colours, then as leaves."""
        cdef Leaf first = Leaf(&graph.side, graph.members + _start(graph, one), self.positions)
        cdef Leaf second = Leaf(&graph.side, graph.members + _start(graph, other), self.positions)
        cdef i32 size = graph.ends[one] - _start(graph, one), i
        cdef i32 difference = size - (graph.ends[other] - _start(graph, other))
        for i in range(size):
            if difference:
                return difference
            difference = graph.colours[first.order[i]] - graph.colours[second.order[i]]
        self.budget.spent += 10 * size
        return difference or compare_leaves(&first, &second, size, self.reducer.spare)

    # For Python

    def orders(self, Graphs graphs, Py_ssize_t count):
        """The canonical orders of the first so many graphs, or None if the budget ran out."""
        orders = np.empty(graphs.starts[count], np.int32)
        cdef u32* order = <u32*>address(orders)
        cdef bint is_complete = True
        cdef Side side
        cdef Py_ssize_t i
        with nogil:
            for i in range(count):
                side = graphs.side(i)
                is_complete &= self.label(&side, NULL, 0, order + side.first_vertex)
        return orders if is_complete else None

    def hashed_orders(self, Graphs graphs, Graphs hashed, limits):
        """The same with a limit on each graph's work, and an odd hash of each form, or else 0.

        `hashed` has the graphs in a code whose words do not depend on the run.
        """
        limits = np.ascontiguousarray(limits, np.int64)
        cdef Py_ssize_t count = len(limits), i
        orders, hashes = np.empty(graphs.starts[count], np.int32), np.zeros(count, np.uint64)
        cdef u32* order = <u32*>address(orders)
        cdef u64* words = <u64*>address(hashes)
        cdef const i64* work = <const i64*>address(limits)
        cdef Side side
        with nogil:
            for i in range(count):
                side, self.budget.limit = graphs.side(i), self.budget.spent + work[i]
                if self.label(&side, NULL, 0, order + side.first_vertex):
                    side = hashed.side(i)
                    words[i] = hash_leaf(&side, order + side.first_vertex, 0, self.cells.keys)
                    words[i] = words[i] & self.cells.hash_mask | 1
        return orders, hashes

    def automorphisms(self, Graphs graphs, fixed):
        """The fields of `symmetry.Group`, for the first graph."""
        cdef Side side = graphs.side(0)
        cdef size_t fixed_count = len(fixed), v, at
        fixed = np.ascontiguousarray(fixed, np.uint32)
        orbits = np.arange(side.n, dtype=np.int32)
        cdef const u32* vertices = <const u32*>address(fixed)
        cdef u32* least = <u32*>address(orbits)
        cdef u32 one, other
        cdef Entry entry
        with nogil:
            self.find_group(&side, vertices, fixed_count)
            for at in range(self.generators.starts[self.generators.count]):
                entry = self.generators.entries[at]
                one, other = find_root(least, entry.point), find_root(least, entry.image)
                least[max(one, other)] = min(one, other)
            for v in range(side.n):
                least[v] = least[least[v]]
        starts = _words(self.generators.starts, self.generators.count + 1, 1)[:, 0].astype(np.int64)
        entries = _words(self.generators.entries, starts[self.generators.count], 4)
        exponents = _words(self.segments.exponents, side.n + 1, 1)[:, 0].copy()
        return orbits, exponents, starts, entries[:, 0].copy(), entries[:, 1].copy()


cdef inline u32 _start(const Reduced* graph, u32 subgraph) noexcept nogil:
    return graph.ends[subgraph - 1] if subgraph else 0


cdef inline u32 _head(const Reduced* graph, u32 subgraph) noexcept nogil:
    """Of a subgraph that has been solved."""
    return graph.heads[graph.members[_start(graph, subgraph)]]


cdef inline u32 _smallest_colour(const Reduced* graph) noexcept nogil:
    cdef const u32* starts = graph.starts
    cdef u32 best = 0, colour
    for colour in range(graph.colour_count):
        if starts[colour + 1] - starts[colour] < starts[best + 1] - starts[best]:
            best = colour
    return best


cdef object _words(const void* structs, size_t count, size_t width):
    """A table with a row for each struct."""
    data = (<const char*>structs)[:count * width * sizeof(i32)] if count else b""
    return np.frombuffer(data, np.int32).reshape(count, width)
