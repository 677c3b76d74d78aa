# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Canonical labelling: reduce a graph for as long as that helps, and search what is left."""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport i32, i64, u64
from wlcli.kernels._graphs cimport Graphs
from wlcli.search._budget cimport NONE
from wlcli.search.form._cells cimport UNTRACED, Cell
from wlcli.search._group cimport Entry, orbit_of
from wlcli.search.form._leaves cimport Leaf, compare_leaves, hash_leaf
from wlcli.search.form._root cimport refine_root

import numpy as np


@cython.final
cdef class Labeller:
    def __init__(self, Budget budget, bint keeps_group, u64 hash_mask=~0ULL):
        self.budget, self.tree, self.blocks = budget, Tree(budget), Blocks(budget, keeps_group)
        self.cells, self.group = self.tree.cells, self.tree.group
        self.reducer = Reducer(self.blocks)
        self.cells.hash_mask = self.reducer.hash_mask = hash_mask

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
        self.blocks.reset(side.n)
        self.is_complete = True
        if self.cells.is_discrete():
            return True

        # The singletons keep their places, and the others are dealt into their cells'.
        self.reducer.reset(side.n)
        self.budget.reserve(&self.colours, size)
        self.budget.reserve(&self.places, size)
        self.budget.reserve(&self.spare, size)
        for c in range(self.cells.count):
            cell = self.cells.cells[c]
            self.places[c] = cell.start
            for i in range(cell.start, cell.start + (cell.size if cell.size > 1 else 0)):
                v = order[i]
                self.spare[count], self.colours[v], count = v, c, count + 1
                self.blocks.open(v)
        self.reducer.cut(&self.piece, side, self.spare, count, self.colours, NULL)
        v = self._solve(&self.piece)
        while v != NONE:
            order[self.places[self.colours[v]]] = v
            self.places[self.colours[v]] += 1
            v = self.blocks.blocks[v].next
        return self.is_complete

    cdef int find_group(
        self, const Side* side, const u32* fixed, size_t fixed_count
    ) except -1 nogil:
        """Make the tree's group that of the graph, or a part of it if the budget is not enough."""
        self.budget.reserve(&self.order, side.n * sizeof(u32))
        self.label(side, fixed, fixed_count, self.order)
        self.group.reset(side)
        self.blocks.lift(self.group)
        return self.is_complete

    cdef int _solve(self, Piece* piece) except -1 nogil:
        """Join all of a piece's blocks in canonical order, and return the head."""
        cdef u32 head = NONE, count = self.reducer.peel(piece, &head), hubs
        if not count:
            return head
        if count < piece.side.n:
            return self.blocks.join(
                head, self._solve_part(piece, piece.members, count, piece.colours)
            )
        count = self.reducer.list_components(piece)
        if count > 1:
            return self._solve_components(piece, count)
        if self.reducer.join_twins(piece):
            return self._solve_without_twins(piece)
        if piece.colour_count > 1:
            hubs = _smallest_colour(piece)
            count = self.reducer.list_hanging(piece, hubs)
            if count:
                return self._solve_hubs(piece, hubs, count)
            count = self.reducer.largest_part
            if 1 < count <= piece.side.n // 2 and self._split_parts(piece, hubs):
                return self._solve_rest(piece, NULL)
        return self._search(piece)

    cdef int _solve_part(
        self, Piece* piece, const u32* members, u32 count, const u32* colours
    ) except -1 nogil:
        self.budget.reserve(&piece.inner, sizeof(Piece))
        self.reducer.cut(piece.inner, &piece.side, members, count, colours, piece.heads)
        return self._solve(piece.inner)

    cdef int _solve_without_twins(self, Piece* piece) except -1 nogil:
        """The first of each class stands for it, coloured by its size and its inner link."""
        cdef const u32* sizes = self.reducer.marks
        cdef u32 n = piece.side.n, v
        self.cells.take_colours(&piece.side, piece.colours, piece.colour_count)
        for v in range(n):
            self.cells.keys[v] = sizes[self.reducer.first_twins[v]]
        self.cells.split_by_keys()
        for v in range(n):
            self.cells.keys[v] = self.reducer.keys[self.reducer.first_twins[v]]
        self.cells.split_by_keys()
        return self._solve_rest(piece, sizes)

    cdef int _solve_hubs(self, Piece* piece, u32 hubs, u32 hanging) except -1 nogil:
        """What hangs from each hub is solved alone. It joins the hub, and its form colours it."""
        cdef u32 first = piece.starts[hubs], count = piece.starts[hubs + 1] - first
        cdef u32 rank = 0, part, v, i
        cdef Piece* inner
        self.budget.reserve(&piece.inner, sizeof(Piece))
        inner = piece.inner
        self.reducer.cut(inner, &piece.side, piece.members, hanging, piece.colours, piece.heads)
        self.budget.reserve(&inner.ends, count * sizeof(u32))
        for part in range(count):
            inner.ends[part] = part * (hanging // count)
        for v in range(hanging):
            part = piece.ends[piece.members[v]] - first
            inner.members[inner.ends[part]] = v
            inner.ends[part] += 1
        self._rank_parts(inner, count)

        self.cells.take_colours(&piece.side, piece.colours, piece.colour_count)
        for v in range(piece.side.n):
            self.cells.keys[v], self.spare[v] = 0, piece.ends[v] == NONE
        for i in range(count):
            part = self.ranking[i]
            rank += i != 0 and self._compare(inner, self.ranking[i - 1], part) != 0
            self.cells.keys[first + part] = rank
            self.blocks.join(piece.heads[first + part], _head(inner, part))
        self.cells.split_by_keys()
        return self._solve_rest(piece, self.spare)

    cdef int _split_parts(self, Piece* piece, u32 hubs) except -1 nogil:
        """Split the colours by the forms of the components that are left without the hubs.

        Returns whether any split. The parts are not free to move, so their blocks are put back.
        """
        cdef u32 first = piece.starts[hubs], skipped = piece.starts[hubs + 1] - first
        cdef u32 rest = piece.side.n - skipped, rank = 0, count, part, v, i
        cdef bint keeps_group = self.blocks.keeps_group
        cdef Piece* inner
        self.budget.reserve(&piece.inner, sizeof(Piece))
        inner = piece.inner
        for v in range(rest):
            piece.members[v] = v if v < first else v + skipped
        self.reducer.cut(inner, &piece.side, piece.members, rest, piece.colours, piece.heads)
        count, self.blocks.keeps_group = self.reducer.list_components(inner), False
        self._rank_parts(inner, count)
        self.blocks.keeps_group = keeps_group
        self.cells.take_colours(&piece.side, piece.colours, piece.colour_count)
        for v in range(piece.side.n):
            self.blocks.blocks[piece.heads[v]] = piece.blocks[v]
            self.blocks.blocks[piece.blocks[v].last].next, self.cells.keys[v] = NONE, 0
        for i in range(count):
            part = self.ranking[i]
            rank += i != 0 and self._compare(inner, self.ranking[i - 1], part) != 0
            for v in range(_start(inner, part), inner.ends[part]):
                self.cells.keys[piece.members[inner.members[v]]] = rank
        self.cells.split_by_keys()
        return self.cells.count > piece.colour_count

    cdef int _solve_rest(self, Piece* piece, const u32* is_left) except -1 nogil:
        """Refine the cells, which have been split, and solve the vertices that are left, or all."""
        cdef u32 count = 0, v, i
        self.cells.refine(NULL, UNTRACED)
        for i in range(piece.side.n):
            v = self.cells.order[i]
            piece.members[count], piece.ends[v] = v, self.cells.vertices[v].cell
            count += is_left == NULL or is_left[v] != 0
        return self._solve_part(piece, piece.members, count, piece.ends)

    cdef int _search(self, Piece* piece) except -1 nogil:
        cdef u32* exponents = self.blocks.exponents
        cdef u32 head = NONE, i
        self.cells.take_colours(&piece.side, piece.colours, piece.colour_count)
        if not self.tree.search(NONE):
            self.is_complete = False
        if self.blocks.keeps_group:
            self.blocks.note_group(self.group, piece.heads)
            for i in range(self.tree.depth if self.is_complete else 0):
                exponents[self.tree.orbit_size(i)] += 1
        for i in range(piece.side.n):
            head = self.blocks.join(head, piece.heads[self.tree.best.order[i]])
        return head

    # Components

    cdef int _solve_components(self, Piece* piece, u32 count) except -1 nogil:
        """They stand in the order of their forms, and equal ones can trade places."""
        cdef u32 head = NONE, first = 0, i, j
        self._rank_parts(piece, count)
        for i in range(1, count + 1):
            if i == count or self._compare(piece, self.ranking[first], self.ranking[i]):
                for j in range(first, i):
                    self.spare[j] = _head(piece, self.ranking[j])
                head = self.blocks.join(head, self.blocks.join_alike(self.spare + first, i - first))
                first = i
        return head

    cdef int _rank_parts(self, Piece* piece, u32 count) except -1 nogil:
        """Solve each part that `members` and `ends` list, and sort them by form in `ranking`."""
        cdef u32 start, i
        for i in range(count):
            start = _start(piece, i)
            piece.members[start] = self._solve_part(
                piece, piece.members + start, piece.ends[i] - start, piece.colours
            )
        self.budget.reserve(&self.positions, piece.side.n * sizeof(u32))
        self.budget.reserve(&self.ranking, count * sizeof(u32))
        self._read_orders(piece, count)
        for i in range(count):
            self.ranking[i] = i
        self._sort(piece, self.ranking, count)
        return 0

    cdef void _read_orders(self, Piece* piece, u32 count) noexcept nogil:
        """Each part's list in `members` begins with its head. Put its order there instead."""
        cdef u32* vertex_of = self.spare  # by head
        cdef u32 start, head, v, i, at
        for v in range(piece.side.n):
            vertex_of[piece.heads[v]] = v
        for i in range(count):
            start = _start(piece, i)
            head = piece.members[start]
            for at in range(start, piece.ends[i]):
                v = vertex_of[head]
                piece.members[at], self.positions[v] = v, at - start
                head = self.blocks.blocks[piece.blocks[v].last].next

    cdef void _sort(self, const Piece* piece, u32* items, u32 count) noexcept nogil:
        """A merge sort of parts, which is quick where all are alike."""
        cdef u32 half = count // 2, left = 0, right = half
        if count < 2:
            return
        self._sort(piece, items, half)
        self._sort(piece, items + half, count - half)
        if self._compare(piece, items[half - 1], items[half]) <= 0:
            return
        memcpy(self.spare, items, half * sizeof(u32))
        while left < half:
            if right < count and self._compare(piece, items[right], self.spare[left]) < 0:
                items[left + right - half], right = items[right], right + 1
            else:
                items[left + right - half], left = self.spare[left], left + 1

    cdef int _compare(self, const Piece* piece, u32 one, u32 other) noexcept nogil:
        """Two parts: by size, then by their vertices' colours, then as leaves."""
        cdef Leaf first = Leaf(&piece.side, piece.members + _start(piece, one), self.positions)
        cdef Leaf second = Leaf(&piece.side, piece.members + _start(piece, other), self.positions)
        cdef i32 size = piece.ends[one] - _start(piece, one), i
        cdef i32 difference = size - (piece.ends[other] - _start(piece, other))
        for i in range(size):
            if difference:
                return difference
            difference = piece.colours[first.order[i]] - piece.colours[second.order[i]]
        self.budget.spent += 10 * size
        return difference or compare_leaves(&first, &second, size, self.reducer.spare)

    # For Python

    def orders(self, Graphs graphs, Py_ssize_t count):
        """The canonical orders of the first so many graphs, or None if the budget ran out."""
        orders = np.empty(graphs.starts[count], np.int32)
        cdef u32* order = <u32*><size_t>orders.ctypes.data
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
        cdef u32* order = <u32*><size_t>orders.ctypes.data
        cdef u64* words = <u64*><size_t>hashes.ctypes.data
        cdef const i64* work = <const i64*><size_t>limits.ctypes.data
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
        cdef const u32* vertices = <const u32*><size_t>fixed.ctypes.data
        cdef u32* least = <u32*><size_t>orbits.ctypes.data
        cdef u32 one, other
        cdef Entry entry
        with nogil:
            self.find_group(&side, vertices, fixed_count)
            for at in range(self.group.entry_count):
                entry = self.group.entries[at]
                one, other = orbit_of(least, entry.point), orbit_of(least, entry.image)
                least[max(one, other)] = min(one, other)
            for v in range(side.n):
                least[v] = least[least[v]]
        group = self.group
        entries = _words(group.entries, group.entry_count, 4)
        starts = np.append(0, _words(group.generators, group.count, 3)[:, 1]).astype(np.int64)
        exponents = _words(self.blocks.exponents, side.n + 1, 1)[:, 0].copy()
        return orbits, exponents, starts, entries[:, 0].copy(), entries[:, 1].copy()


cdef inline u32 _start(const Piece* piece, u32 part) noexcept nogil:
    return piece.ends[part - 1] if part else 0


cdef inline u32 _head(const Piece* piece, u32 part) noexcept nogil:
    """Of a part that has been solved."""
    return piece.heads[piece.members[_start(piece, part)]]


cdef inline u32 _smallest_colour(const Piece* piece) noexcept nogil:
    cdef const u32* starts = piece.starts
    cdef u32 best = 0, colour
    for colour in range(piece.colour_count):
        if starts[colour + 1] - starts[colour] < starts[best + 1] - starts[best]:
            best = colour
    return best


cdef object _words(const void* structs, size_t count, size_t width):
    """A table with a row for each struct."""
    data = (<const char*>structs)[:count * width * sizeof(i32)] if count else b""
    return np.frombuffer(data, np.int32).reshape(count, width)
