# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A graph's group as the orbit route takes it: a few permutations, written out in full.

So few generate all or most of the group. Any subgroup gives the right colours, only more slowly.
"""

cimport cython

from wlcli.kernels._base cimport draw
from wlcli.refinement.loop._memory cimport AUTOMORPHISMS
from wlcli.search._budget cimport Budget
from wlcli.search._group cimport Entry, Generator


@cython.final
cdef class Automorphisms:
    def __init__(self, Memory memory, pool):
        self.memory = memory
        self.labeller = Labeller(Budget(pool, lambda total: None), True)

    cdef int sample(self, const Side* side, i64 budget) except -1 nogil:
        """The generators that so much work finds. If they are many, random subproducts of them."""
        cdef size_t n = side.n, generators, generator, i, v
        self.labeller.budget.limit = self.labeller.budget.spent + budget
        self.labeller.find_group(side, NULL, 0)
        generators = self.labeller.group.count
        self.count = min(generators, <size_t>MOST_AUTOMORPHISMS)
        self.images = <u16*>self.memory.hold(AUTOMORPHISMS, (self.count + 1) * n * sizeof(u16))
        for i in range(self.count):
            for v in range(n):
                self.images[i * n + v] = v
            for generator in range(generators):
                if generator == i or (generator >= self.count and draw(i, generator) & 1):
                    self._multiply(self.images + i * n, generator, self.images + self.count * n)
        return 0

    cdef void _multiply(self, u16* image, size_t generator, u16* spare) noexcept nogil:
        cdef Generator moved = self.labeller.group.generators[generator]
        cdef const Entry* entries = self.labeller.group.entries
        cdef size_t at
        for at in range(moved.first, moved.stop):
            spare[entries[at].point] = image[entries[at].image]
        for at in range(moved.first, moved.stop):
            image[entries[at].point] = spare[entries[at].point]
