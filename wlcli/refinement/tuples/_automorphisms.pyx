"""A graph's group as the orbit route takes it: a few permutations, written out in full.

So few generate all or most of the group. Any subgroup gives the right colours, only more slowly.
"""

cimport cython

from wlcli.kernels._base cimport draw, u32
from wlcli.refinement.loop._memory cimport AUTOMORPHISMS
from wlcli.search._generators cimport Entry

from wlcli.errors import MemoryLimitError
from wlcli.search.assembly import new_labeller, workspace_within

cdef enum:
    KEPT_BYTES = 1 << 18  # a search's arrays are kept for the next graph if they take no more


@cython.final
cdef class Automorphisms:
    def __init__(self, Memory memory, pool):
        self.memory, self.pool = memory, pool

    cdef int sample(self, const Side* side, i64 budget) except -1 nogil:
        """The generators that so much work finds. If they are many, random subproducts of them."""
        cdef size_t n = side.n, generators, generator, i, v
        with gil:
            generators = self._search(side, budget)
        self.count = min(generators, <size_t>MOST_AUTOMORPHISMS)
        self.images = <u16*>self.memory.hold(AUTOMORPHISMS, (self.count + 1) * n * sizeof(u16))
        for i in range(self.count):
            for v in range(n):
                self.images[i * n + v] = v
            for generator in range(generators):
                if generator == i or (generator >= self.count and draw(i, generator) & 1):
                    self._multiply(self.images + i * n, generator, self.images + self.count * n)
        with gil:
            if self.labeller is not None and self.labeller.arena.held > KEPT_BYTES:
                self.labeller = None
        return 0

    cdef i64 _search(self, const Side* side, i64 budget) except -1:
        """Returns how many generators it finds in the memory that the refinement leaves."""
        cdef Labeller labeller = self.labeller
        self.labeller = None  # it is of no use after an exception
        if labeller is None:
            workspace = workspace_within(self.memory.permit_beside, self.pool)
            labeller = new_labeller(workspace, keeps_group=True)
        labeller.budget.limit = labeller.budget.spent + budget
        try:
            with nogil:
                labeller.find_group(side, NULL, 0)
        except MemoryLimitError:
            return 0
        self.labeller = labeller
        return labeller.generators.count

    cdef void _multiply(self, u16* image, size_t generator, u16* spare) noexcept nogil:
        cdef const u32* starts = self.labeller.generators.starts
        cdef const Entry* entries = self.labeller.generators.entries
        cdef size_t at
        for at in range(starts[generator], starts[generator + 1]):
            spare[entries[at].point] = image[entries[at].image]
        for at in range(starts[generator], starts[generator + 1]):
            image[entries[at].point] = spare[entries[at].point]
