# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Random Schreier-Sims: a few random elements of the stabiliser of a group's fixed vertices.

They nearly always generate it. If they generate less, the search only prunes less.
"""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport draw
from wlcli.search._budget cimport NONE
from wlcli.search._group cimport Entry, Generator


@cython.final
cdef class Stabilisers:
    def __init__(self, Group group):
        self.group, self.budget = group, group.budget

    cdef void reset(self) noexcept nogil:
        self.known = self.draws = 0

    cdef int sample(self) except -1 nogil:
        """Fill elements[group.depth], if that is not too deep. Returns how many there are."""
        cdef u32 depth = self.group.depth
        if depth > MOST_DEPTH or not self.group.count:
            return 0
        if not self.known or self.generators != self.group.count:
            self._sample_group()
            self.known, self.generators = 1, self.group.count
        self.known = min(self.known, self.group.steady + 1)
        while self.known <= depth:
            self._stabilise(self.known - 1)
            self.known += 1
        self.group.steady = depth
        return self.counts[depth]

    cdef int _sample_group(self) except -1 nogil:
        """Random subproducts of the generators, which are then multiplied together."""
        cdef size_t n = self.group.side.n, i, g, v
        cdef const Entry* entries = self.group.entries
        cdef Generator generator
        cdef u32* element
        cdef int _
        self.budget.reserve(&self.elements[0], ELEMENTS * n * sizeof(u32))
        self.budget.reserve(&self.inverses, ELEMENTS * n * sizeof(u32))
        self.budget.reserve(&self.step, n * sizeof(u32))
        self.budget.reserve(&self.queue, n * sizeof(u32))
        for i in range(ELEMENTS):
            element = self.elements[0] + i * n
            for v in range(n):
                element[v] = v
            for g in range(self.group.count):
                if g % ELEMENTS != i and (self.group.count <= ELEMENTS or self._draw() & 1):
                    continue
                generator = self.group.generators[g]
                for v in range(generator.first, generator.stop):
                    self.queue[entries[v].point] = element[entries[v].image]
                for v in range(generator.first, generator.stop):
                    element[entries[v].point] = self.queue[entries[v].point]
                self.budget.charge(2 * (generator.stop - generator.first))
        for _ in range(4):
            self._shuffle(self.elements[0])
        self.counts[0] = ELEMENTS
        return 0

    cdef int _stabilise(self, u32 depth) except -1 nogil:
        """Take fresh elements, each followed by the transversal element that restores a vertex."""
        cdef size_t n = self.group.side.n, done = 0, size = 1, i, v
        cdef const u32* above = self.elements[depth]
        cdef u32 fixed = self.group.fixed[depth], reached, moves = 0
        cdef u32* element
        cdef int _
        self.counts[depth + 1] = 0
        if not self.counts[depth]:
            return 0
        for i in range(ELEMENTS):
            for v in range(n):
                self.inverses[i * n + above[i * n + v]] = v
        for v in range(n):
            self.step[v] = NONE
        self.queue[0], self.step[fixed] = fixed, 0
        while done < size:
            for i in range(ELEMENTS):
                reached = self.inverses[i * n + self.queue[done]]
                if self.step[reached] == NONE:
                    self.queue[size], self.step[reached], size = reached, i, size + 1
            done += 1

        self.budget.reserve(&self.elements[depth + 1], ELEMENTS * n * sizeof(u32))
        memcpy(self.elements[depth + 1], above, ELEMENTS * n * sizeof(u32))
        for _ in range(2 * (size > 1)):
            self._shuffle(self.elements[depth + 1])
        for i in range(ELEMENTS):
            element = self.elements[depth + 1] + i * n
            while element[fixed] != fixed:
                _multiply(element, above + self.step[element[fixed]] * n, n)
            for v in range(n):
                moves |= element[v] ^ v
        self.counts[depth + 1] = ELEMENTS if moves else 0
        return self.budget.charge(3 * ELEMENTS * n)

    cdef void _shuffle(self, u32* elements) noexcept nogil:
        """Product replacement: each is multiplied by another, which keeps the group."""
        cdef size_t n = self.group.side.n, i, other
        for i in range(ELEMENTS):
            other = (i + 1 + self._draw() % (ELEMENTS - 1)) % ELEMENTS
            _multiply(elements + i * n, elements + other * n, n)
        self.budget.spent += ELEMENTS * n // 2

    cdef u64 _draw(self) noexcept nogil:
        self.draws += 1
        return draw(0, self.draws)


cdef inline void _multiply(u32* first, const u32* then, size_t n) noexcept nogil:
    cdef size_t v
    for v in range(n):
        first[v] = then[first[v]]
