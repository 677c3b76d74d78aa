"""Random Schreier-Sims: a few random elements of the stabiliser of some fixed vertices.

They nearly always generate it. If they generate less, the search only prunes less.
"""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport draw
from wlcli.search._adjacency cimport NONE
from wlcli.search._generators cimport Entry


@cython.final
cdef class RandomElements:
    def __init__(self, Stabiliser stabiliser):
        self.stabiliser, self.generators = stabiliser, stabiliser.generators
        self.arena, self.budget = self.generators.arena, stabiliser.budget

    cdef void reset(self) noexcept nogil:
        self.known = self.draws = 0

    cdef int sample(self) except -1 nogil:
        """Fill `elements` for the fixed vertices, if they are few. Returns their number."""
        cdef u32 depth = self.stabiliser.depth
        if depth > MOST_DEPTH or not self.generators.count:
            return 0
        if not self.known or self.known_with != self.generators.count:
            self._sample_group()
            self.known, self.known_with = 1, self.generators.count
        self.known = min(self.known, self.stabiliser.steady + 1)
        while self.known <= depth:
            self._stabilise(self.known - 1)
            self.known += 1
        self.stabiliser.steady = depth
        return self.counts[depth]

    cdef int _sample_group(self) except -1 nogil:
        """Random subproducts of the generators, which are then multiplied together."""
        cdef size_t n = self.generators.side.n, count = self.generators.count, i, g, v
        cdef const Entry* entries = self.generators.entries
        cdef const u32* starts = self.generators.starts
        cdef u32* element
        cdef int _
        self.arena.reserve(&self.elements[0], ELEMENTS * n * sizeof(u32))
        self.arena.reserve(&self.inverses, ELEMENTS * n * sizeof(u32))
        self.arena.reserve(&self.step, n * sizeof(u32))
        self.arena.reserve(&self.queue, n * sizeof(u32))
        for i in range(ELEMENTS):
            element = self.elements[0] + i * n
            for v in range(n):
                element[v] = v
            for g in range(count):
                if g % ELEMENTS != i and (count <= ELEMENTS or self._draw() & 1):
                    continue
                for v in range(starts[g], starts[g + 1]):
                    self.queue[entries[v].point] = element[entries[v].image]
                for v in range(starts[g], starts[g + 1]):
                    element[entries[v].point] = self.queue[entries[v].point]
                self.budget.charge(2 * (starts[g + 1] - starts[g]))
        for _ in range(4):
            self._shuffle(self.elements[0])
        self.counts[0] = ELEMENTS
        return 0

    cdef int _stabilise(self, u32 depth) except -1 nogil:
        """Take fresh elements, each followed by the transversal element that restores a vertex."""
        cdef size_t n = self.generators.side.n, done = 0, size = 1, i, v
        cdef const u32* above = self.elements[depth]
        cdef u32 fixed = self.stabiliser.fixed[depth], reached, moves = 0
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

        self.arena.reserve(&self.elements[depth + 1], ELEMENTS * n * sizeof(u32))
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
        cdef size_t n = self.generators.side.n, i, other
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
