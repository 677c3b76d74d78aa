"""The automorphisms found so far, as sparse generators.

All of a search shares one list of them. The only way into it is a `Proposal`, which checks a
permutation arc by arc. So no heuristic can make pruning unsound by what it finds.
"""

cimport cython

from wlcli.kernels._base cimport degree, i64, link_at, vertex_word
from wlcli.search._adjacency cimport NONE, find_arc, index_row


@cython.final
cdef class Generators:
    def __init__(self, Arena arena):
        self.arena = arena

    cdef int reset(self, const Side* side) except -1 nogil:
        """Become those of a graph's trivial group."""
        cdef size_t v
        self.arena.reserve(&self.latest, side.n * sizeof(u32))
        self.arena.reserve(&self.starts, sizeof(u32))
        for v in range(side.n):
            self.latest[v] = NONE
        self.side, self.count = side[0], 0
        return 0

    cdef void truncate(self, u32 count) noexcept nogil:
        """Keep only the first so many."""
        cdef u32 at
        for at in reversed(range(self.starts[count], self.starts[self.count])):
            self.latest[self.entries[at].point] = self.entries[at].next
        self.count = count

    cdef int _add(self, const Move* moves, u32 count) except -1 nogil:
        cdef size_t first = self.starts[self.count]
        cdef u32 point, i
        if first + count > NONE:
            with gil:
                raise MemoryError
        self.arena.reserve(&self.entries, (first + count) * sizeof(Entry))
        self.arena.reserve(&self.starts, (self.count + 2) * sizeof(u32))
        for i in range(count):
            point = moves[i].point
            self.entries[first + i] = Entry(point, moves[i].image, self.count, self.latest[point])
            self.latest[point] = first + i
        self.count += 1
        self.starts[self.count] = first + count
        return 0


@cython.final
cdef class Proposal:
    """A permutation that is being put together. It is the identity between uses."""

    def __init__(self, Generators generators, Budget budget):
        self.generators, self.arena, self.budget = generators, generators.arena, budget

    cdef int reset(self) except -1 nogil:
        cdef size_t n = self.generators.side.n, v
        self.arena.reserve(&self.image, n * sizeof(u32))
        self.arena.reserve(&self.source, n * sizeof(u32))
        self.arena.reserve(&self.slots, n * sizeof(u32))
        for v in range(n):
            self.image[v] = self.source[v] = v
        self.count = 0
        return 0

    cdef int move(self, u32 point, u32 image) except -1 nogil:
        """Say where it takes a point that it does not fix. Each point is given once."""
        self.arena.reserve(&self.moves, (self.count + 1) * sizeof(Move))
        self.moves[self.count] = Move(point, image)
        self.image[point], self.source[image] = image, point
        self.count += 1
        return 0

    cdef int close_chains(self) except -1 nogil:
        """Make a cycle of each chain of moves that ends in a point with no image."""
        cdef u32 first, last, i
        for i in range(self.count):
            first = last = self.moves[i].image
            if self.image[last] == last:
                while self.source[first] != first:
                    first = self.source[first]
                self.move(last, first)
        return 0

    cdef int submit(self) except -1 nogil:
        """Add it if it is an automorphism other than the identity, and return whether it was."""
        cdef u32 count = self.count, i
        cdef bint is_kept = count and self._is_automorphism()
        cdef Move move
        for i in range(count):
            move = self.moves[i]
            self.image[move.point], self.source[move.image] = move.point, move.image
        self.count = 0
        self.budget.charge(4 * count)
        if is_kept:
            self.generators._add(self.moves, count)
        return is_kept

    cdef bint _is_automorphism(self) noexcept nogil:
        """An arc's link tells that of the arc back, so only the moved points' rows need a look."""
        cdef const Side* side = &self.generators.side
        cdef u32 v, w, target, i
        cdef i64 arc, other
        for i in range(self.count):
            v, w = self.moves[i].point, self.moves[i].image
            if self.source[w] != v or self.image[v] != w or self.image[w] == w:
                return False
            if vertex_word(side, v) != vertex_word(side, w) or degree(side, v) != degree(side, w):
                return False
            index_row(side, w, self.slots)
            self.budget.spent += 4 + 3 * degree(side, v)
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                target = self.image[side.targets[arc] - side.first_vertex]
                other = find_arc(side, w, target, self.slots)
                if other < 0 or link_at(side, other) != link_at(side, arc):
                    return False
        return True
