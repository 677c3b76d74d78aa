"""A stack of *fixed* vertices, which follows one path down the tree.

The generators that move none of them generate a part of their stabiliser, which is often all of it.
"""

cimport cython
from libc.string cimport memset

from wlcli.search._adjacency cimport NONE
from wlcli.search._generators cimport Entry


@cython.final
cdef class Stabiliser:
    def __init__(self, Generators generators, Budget budget):
        self.generators, self.budget = generators, budget

    cdef int reset(self) except -1 nogil:
        cdef size_t n = self.generators.side.n
        self.generators.arena.reserve(&self.fixed, n * sizeof(u32))
        self.generators.arena.reserve(&self.is_fixed, n)
        memset(self.is_fixed, 0, n)
        self.depth = self.steady = self.counted = 0
        return 0

    cdef void fix(self, u32 v) noexcept nogil:
        self.fixed[self.depth], self.is_fixed[v] = v, True
        self.depth += 1
        self.budget.spent += 4 * self._recount(v, 1)

    cdef void release(self, u32 depth) noexcept nogil:
        """Keep only so many of the fixed vertices."""
        while self.depth > depth:
            self.depth -= 1
            self.is_fixed[self.fixed[self.depth]] = False
            self._recount(self.fixed[self.depth], -1)
        self.steady = min(self.steady, depth)

    cdef inline u32 _recount(self, u32 v, int step) noexcept nogil:
        """Change the count of each generator that moves v. Returns how many there are."""
        cdef const Entry* entries = self.generators.entries
        cdef u32 at = self.generators.latest[v], movers = 0
        while at != NONE:
            if entries[at].generator < self.counted:
                self.moved[entries[at].generator] += step
            at, movers = entries[at].next, movers + 1
        return movers

    cdef int _count_new(self) except -1 nogil:
        cdef const u32* starts = self.generators.starts
        cdef u32 count = self.generators.count, generator, at
        self.generators.arena.reserve(&self.moved, count * sizeof(u32))
        for generator in range(self.counted, count):
            self.moved[generator] = 0
            for at in range(starts[generator], starts[generator + 1]):
                self.moved[generator] += self.is_fixed[self.generators.entries[at].point]
        self.counted = count
        return 0
