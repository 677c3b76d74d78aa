"""The refiner: an ordered partition of one graph's vertices, made equitable and undone as quickly.

Nothing here depends on how the vertices are numbered but their order within a cell. So an
isomorphism takes each cell to the one of the same number. Cells are split by exact counts, and
labels matter only by their order. Only the trace is a hash.
"""

cimport cython
from libc.string cimport memcpy, memset

from wlcli.kernels._base cimport bit_length, i32, prefetch, trailing_zeros
from wlcli.kernels._grouping cimport group_by_key, sort_numbers
from wlcli.search._adjacency cimport NONE
from wlcli.search.form._constants cimport MOST_SPLITS, SPLITS_BITS, carried, count_term

# These change only the work.
cdef enum:
    CACHED_BITS = 15  # graphs of up to 2^this vertices are quick to jump about in
    STEP_COST = 20
    AHEAD = 4


@cython.final
cdef class Cells:
    def __init__(self, Arena arena, Budget budget, u64 hash_mask):
        self.arena, self.budget, self.hash_mask = arena, budget, hash_mask

    cdef int _load(self, const Side* side) except -1 nogil:
        cdef size_t room = side.n + 1
        cdef int misses = max(0, bit_length(side.n) - CACHED_BITS)
        self.arena.reserve(&self.order, room * sizeof(u32))
        self.arena.reserve(&self.vertices, room * sizeof(Vertex))
        self.arena.reserve(&self.cells, room * sizeof(Cell))
        self.arena.reserve(&self.keys, room * sizeof(u64))
        self.arena.reserve(&self.spare, room * sizeof(u32))
        self.arena.reserve(&self.tally, 2 * room * sizeof(u32))
        self.arena.reserve(&self.touched, room * sizeof(u32))
        self.arena.reserve(&self.touched_cells, room * sizeof(u32))
        self.arena.reserve(&self.singletons, room * sizeof(u32))
        self.side = side[0]
        self.waiting = self.singleton_first = self.singleton_stop = 0
        self.is_large = misses > 0
        self.arc_cost, self.vertex_cost = 1 + misses, 6 + 4 * misses
        self.count, self.done, self.newest = 0, 0, NONE
        return self.budget.charge(side.n * self.vertex_cost)

    cdef int start(self, const Side* side) except -1 nogil:
        """Make a cell for each vertex word. They have yet to be refined."""
        cdef u32 n = side.n, v
        self._load(side)
        if not n:
            return 0
        for v in range(n):
            self.order[v] = v
            self.vertices[v] = Vertex(0, v, 0)
        self.cells[0] = Cell(0, n, 0, 0, 0, 0, NONE)
        self.count, self.newest = 1, 0
        self.enqueue(0)
        if side.vertex_words != NULL:
            memcpy(self.keys, side.vertex_words, n * sizeof(u64))
            self.split_by_keys()
        return 0

    cdef int take_colours(self, const Side* side, const u32* colours, u32 count) except -1 nogil:
        """Make a cell of each colour below `count`. They are equitable, and none is unused."""
        cdef size_t n = side.n, v
        cdef u32 c, start = 0
        self._load(side)
        memset(self.spare, 0, count * sizeof(u32))
        for v in range(n):
            self.spare[colours[v]] += 1
        for c in range(count):
            self.cells[c] = Cell(start, self.spare[c], 0, 0, 0, c, self.newest)
            if self.spare[c] > 1:
                self.newest = c
            self.spare[c], start = start, start + self.spare[c]
        for v in range(n):
            c = colours[v]
            self.vertices[v] = Vertex(c, self.spare[c], 0)
            self.spare[c] += 1
        for v in range(n):
            self.order[self.vertices[v].position] = v
        self.count = self.done = count
        return 0

    cdef void split_by_keys(self) noexcept nogil:
        """Split every non-singleton cell by its members' keys."""
        cdef u32 c, start, size, parts, i
        for c in range(self.count):
            start, size = self.cells[c].start, self.cells[c].size
            if size > 1:
                parts = group_by_key(self.order + start, self.spare, size, self.keys)
                for i in range(start, start + size):
                    self.vertices[self.order[i]].position = i
                self._split(c, 0, parts)
                self.budget.spent += size * self.vertex_cost

    cdef void individualise(self, u32 v) noexcept nogil:
        """Give a vertex, which is not a singleton, a cell of its own."""
        cdef Vertex* vertex = &self.vertices[v]
        cdef Cell* cell = &self.cells[vertex.cell]
        self.newest_non_singleton()  # so that the list is the same whoever has looked at it
        cell.size -= 1
        _move(self.order, self.vertices, v, cell.start + cell.size)
        self._add_cell(vertex.cell, vertex.position, 1)
        self.budget.nodes += 1

    cdef int refine(self, Trace* trace, int mode) except -1 nogil:
        """Go on until the cells are equitable, or return False where they depart from the trace."""
        cdef u32 splitter
        cdef u64 seen
        while not self.is_discrete():
            if self.done == self.count:
                return mode != IMPROVE or self.done == trace.end
            splitter, seen = self._next_splitter(), 0
            if self.side.links == NULL:
                self._count_arcs(splitter)
            else:
                self._count_by_link(splitter, &seen)
            if not self._passes(trace, mode, self._survey(seen)):
                self._forget_touched()
                return False
            self._split_touched()
            self.done += 1
        return self._passes(trace, mode, 0)

    cdef void undo(self, u32 count) noexcept nogil:
        """Go back to when there were so many cells, and they were equitable."""
        cdef Cell* cell
        cdef Cell* parent
        cdef u32 i
        while self.count > count:
            self.count -= 1
            cell = &self.cells[self.count]
            parent = &self.cells[cell.parent]
            for i in range(cell.start, cell.start + cell.size):
                self.vertices[self.order[i]].cell = cell.parent
            parent.start = min(parent.start, cell.start)
            parent.size += cell.size
            self.newest = cell.older
        self.done, self.waiting, self.singleton_first, self.singleton_stop = count, 0, 0, 0

    cdef void enqueue(self, u32 c) noexcept nogil:
        """Put a cell on the work list."""
        cdef int queue = bit_length(self.cells[c].size)
        if queue == 1:
            self.singletons[self.singleton_stop] = c
            self.singleton_stop += 1
            return
        if self.waiting >> queue & 1:
            self.cells[self.lasts[queue]].later = c
        else:
            self.firsts[queue] = c
        self.lasts[queue] = c
        self.waiting |= 1U << queue

    cdef u32 _next_splitter(self) noexcept nogil:
        """Small cells go first: they cost least, so a trace that differs does so cheaply."""
        cdef const u32* coming = self.singletons + self.singleton_first
        cdef int queue
        cdef u32 c, i
        if self.singleton_first < self.singleton_stop:
            if self.is_large and self.singleton_first + 3 * AHEAD < self.singleton_stop:
                self.fetch(
                    self.order[self.cells[coming[3 * AHEAD]].start],
                    self.order[self.cells[coming[2 * AHEAD]].start],
                    self.order[self.cells[coming[AHEAD]].start],
                )
            self.singleton_first += 1
            return coming[0]
        queue = trailing_zeros(self.waiting)
        c = self.firsts[queue]
        self.firsts[queue] = self.cells[c].later
        if c == self.lasts[queue]:
            self.waiting ^= 1U << queue
        elif self.is_large:
            coming = self.order + self.cells[self.firsts[queue]].start
            for i in range(min(self.cells[self.firsts[queue]].size, 3 * AHEAD)):
                prefetch(self.side.targets + self.side.offsets[coming[i]])
        return c

    cdef int _count_arcs(self, u32 splitter) except -1 nogil:
        """Count each vertex's arcs to the splitter, and list those that have any."""
        cdef const i64* offsets = self.side.offsets
        cdef const i32* targets = self.side.targets
        cdef const u32* members = self.order + self.cells[splitter].start
        cdef Vertex* vertices = self.vertices
        cdef u32* touched = self.touched
        cdef u32 size = self.cells[splitter].size, first_vertex = self.side.first_vertex, i, v, u
        cdef size_t count = 0
        cdef i64 arc, arcs = 0
        for i in range(min(size, 3 * AHEAD) if self.is_large else 0):
            prefetch(targets + offsets[members[i]])
        for i in range(size):
            v = members[i]
            if self.is_large and i + 3 * AHEAD < size:
                self.fetch(members[i + 3 * AHEAD], members[i + 2 * AHEAD], members[i + AHEAD])
            arcs += offsets[v + 1] - offsets[v]
            for arc in range(offsets[v], offsets[v + 1]):
                u = targets[arc] - first_vertex
                touched[count] = u
                count += vertices[u].count == 0
                vertices[u].count += 1
        self.touched_count = count
        return self.budget.charge(
            STEP_COST + (size + count) * self.vertex_cost + arcs * self.arc_cost
        )

    cdef int _count_by_link(self, u32 splitter, u64* seen) except -1 nogil:
        """Count and split for each link in turn. For the last, only count."""
        cdef const i64* offsets = self.side.offsets
        cdef const u32* members = self.order + self.cells[splitter].start
        cdef u32 size = self.cells[splitter].size, i, u
        cdef size_t arcs = 0, at = 0, links, link
        cdef i64 arc
        for i in range(size):
            arcs += offsets[members[i] + 1] - offsets[members[i]]
        self.arena.reserve(&self.arcs, arcs * sizeof(u32))
        self.arena.reserve(&self.arc_ends, arcs * sizeof(u32))
        for i in range(size):
            for arc in range(offsets[members[i]], offsets[members[i] + 1]):
                self.arcs[at], at = arc - offsets[0], at + 1
        links = arcs and group_by_key(self.arcs, self.arc_ends, arcs, self.side.links + offsets[0])
        at = self.touched_count = 0
        for link in range(links):
            if link:
                seen[0] = carried(self._survey(seen[0]), link)
                self._split_touched()
            while at < self.arc_ends[link]:
                u = self.side.targets[offsets[0] + self.arcs[at]] - self.side.first_vertex
                at += 1
                self.touched[self.touched_count] = u
                self.touched_count += self.vertices[u].count == 0
                self.vertices[u].count += 1
        return self.budget.charge(STEP_COST * (1 + links) + (size + arcs) * self.vertex_cost)

    cdef void fetch(self, u32 far, u32 nearer, u32 near) noexcept nogil:
        """Ask memory for what three splitting vertices will need, each a step further on."""
        cdef const i64* offsets = self.side.offsets
        cdef i64 arc
        prefetch(offsets + far)
        prefetch(self.side.targets + offsets[nearer])
        for arc in range(offsets[near], min(offsets[near + 1], offsets[near] + 4 * AHEAD)):
            prefetch(self.vertices + self.side.targets[arc] - self.side.first_vertex)

    cdef u64 _survey(self, u64 seen) noexcept nogil:
        """List the cells that the counts split, and return the word for the trace.

        The more splits, the better the word. Such nodes are rare, and end their paths soon.
        """
        cdef Cell* cells = self.cells
        cdef u32* listed = self.touched_cells
        cdef size_t count = 0, splitting = 0, splits = 0, i, ways
        cdef Vertex vertex
        cdef Cell* cell
        for i in range(self.touched_count):
            vertex = self.vertices[self.touched[i]]
            cell = &cells[vertex.cell]
            listed[count] = vertex.cell
            count += cell.touched == 0
            cell.touched += 1
            cell.bits |= <u64>~vertex.count << 32 | vertex.count
            seen += count_term(vertex.count, vertex.cell)
        for i in range(count):
            cell = &cells[listed[i]]
            ways = (cell.touched < cell.size) + _is_uneven(cell)
            listed[splitting] = listed[i]
            splitting += ways != 0
            splits += ways
            if not ways:
                cell.touched = cell.bits = 0
        self.touched_cell_count = splitting
        splits = min(splits, <size_t>MOST_SPLITS)
        return <u64>~splits << 64 - SPLITS_BITS | seen >> SPLITS_BITS & self.hash_mask

    cdef bint _passes(self, Trace* trace, int mode, u64 word) noexcept nogil:
        if mode == UNTRACED:
            return True
        if mode == RECORD:
            trace.words[self.done] = word
        elif mode == IMPROVE and (self.done >= trace.end or word < trace.words[self.done]):
            trace.words[self.done], trace.end, trace.is_improved = word, self.done + 1, True
        return trace.words[self.done] == word

    cdef void _forget_touched(self) noexcept nogil:
        cdef size_t i
        for i in range(self.touched_count):
            self.vertices[self.touched[i]].count = 0
        for i in range(self.touched_cell_count):
            self.cells[self.touched_cells[i]].touched = self.cells[self.touched_cells[i]].bits = 0
        self.touched_count = self.touched_cell_count = 0

    cdef void _split_touched(self) noexcept nogil:
        """A cell's parts stand in the order of their counts."""
        cdef Vertex* vertices = self.vertices
        cdef Cell* cell
        cdef u32* ends = self.spare  # by cell: of its untouched members
        cdef u32 v, c, untouched, parts
        cdef size_t i
        for i in range(self.touched_cell_count):
            cell = &self.cells[self.touched_cells[i]]
            ends[self.touched_cells[i]] = cell.start + cell.size
        for i in range(self.touched_count if self.touched_cell_count else 0):
            v = self.touched[i]
            c = vertices[v].cell
            if 0 < self.cells[c].touched < self.cells[c].size:
                ends[c] -= 1
                _move(self.order, vertices, v, ends[c])
        if self.touched_cell_count > 1:
            sort_numbers(self.touched_cells, self.spare, self.touched_cell_count)
        for i in range(self.touched_cell_count):
            cell = &self.cells[self.touched_cells[i]]
            untouched, parts = cell.size - cell.touched, 1
            self.spare[0] = cell.touched
            if _is_uneven(cell):
                parts = self._sort_by_count(cell.start + untouched, cell.touched, <u32>cell.bits)
            self._split(self.touched_cells[i], untouched, parts)
        self._forget_touched()

    cdef u32 _sort_by_count(self, u32 first, u32 size, u32 most) noexcept nogil:
        """Sort the vertices at some positions. Returns how many parts there are: see `_split`."""
        cdef Vertex* vertices = self.vertices
        cdef u32* members = self.order + first
        cdef u32* tally = self.tally
        cdef u32* ends = self.spare
        cdef u32 parts = 0, total = 0, v, i
        cdef size_t count
        for i in range(size):
            ends[i] = members[i]
            tally[vertices[members[i]].count] += 1
        for count in range(<size_t>most + 1):
            tally[count], total = total, total + tally[count]
        for i in range(size):
            v = ends[i]
            count = vertices[v].count
            members[tally[count]], vertices[v].position = v, first + tally[count]
            tally[count] += 1
        total = 0
        for count in range(<size_t>most + 1):
            ends[parts] = tally[count]
            parts += tally[count] != total
            total, tally[count] = tally[count], 0
        self.budget.spent += size * self.arc_cost
        return parts

    cdef void _split(self, u32 c, u32 untouched, u32 parts) noexcept nogil:
        """After its untouched members, the cell has parts that end where `spare` says.

        The first of the largest keeps the number, so this takes time only for the touched members.
        """
        cdef Cell* cell = &self.cells[c]
        cdef const u32* ends = self.spare
        cdef u32 whole = cell.start, first = whole + untouched, start = 0, i
        cell.size = untouched
        for i in range(parts):
            if ends[i] - start > cell.size:
                cell.start, cell.size = first + start, ends[i] - start
            start = ends[i]
        if untouched and cell.start != whole:
            self._add_cell(c, whole, untouched)
        start = 0
        for i in range(parts):
            if first + start != cell.start:
                self._add_cell(c, first + start, ends[i] - start)
            start = ends[i]

    cdef void _add_cell(self, u32 parent, u32 start, u32 size) noexcept nogil:
        cdef u32 c = self.count, i
        self.cells[c] = Cell(start, size, 0, 0, 0, parent, self.newest)
        for i in range(start, start + size):
            self.vertices[self.order[i]].cell = c
        if size > 1:
            self.newest = c
        self.enqueue(c)
        self.count += 1
        self.budget.spent += STEP_COST + size * self.arc_cost  # with its undoing


cdef inline bint _is_uneven(const Cell* cell) noexcept nogil:
    """Whether the touched members' counts differ."""
    return cell.bits >> 32 & cell.bits != 0


cdef inline void _move(u32* order, Vertex* vertices, u32 v, u32 position) noexcept nogil:
    """Swap v with the vertex at a position."""
    cdef u32 other = order[position], vacant = vertices[v].position
    order[vacant], vertices[other].position = other, vacant
    order[position], vertices[v].position = v, position
