"""Where colours force no match, the likeliest one beside those that are made.

A *candidate* for a free vertex of G is a free vertex of H with which it shares an anchor. One with
the same colour in every round is a copy, and is taken at once. The others wait, the best first.
"""

cimport cython
from libc.stdlib cimport llabs
from libc.string cimport memset

from wlcli.difference._buckets cimport NONE, NOWHERE, Buckets, first_in, move
from wlcli.difference._matching cimport ROUNDS, Matching
from wlcli.kernels._base cimport Side, draw, i32, i64, u64, vertex_word

cdef enum:
    TOP = NOWHERE - 1  # the rank of a copy, and of a vertex whose candidates have yet to be seen
    MIDDLE = 100  # the rank of a merit of 0
    WORK_EARNED = 16  # for each matched arc
    FEW = 16  # anchors, and candidates beside each, that are seen when the work has run out
    UNLISTED = -1
    ANY_NUMBER = 0x7FFFFFFF


cdef struct Guess:
    i32 vertex
    int rank


@cython.final
cdef class Guesses:
    cdef Matching matching
    cdef Side* graph
    cdef Buckets waiting  # free vertices of G, by the rank of their best candidate
    cdef int highest  # no bucket above it holds any
    cdef i32 announced  # how many of the matched vertices have had their neighbours put there
    cdef i32* open_arcs  # for each anchor, in the place of its arcs: those that may be to free ones
    cdef i32* open_count
    cdef i32* votes  # by candidate: 2 for each shared anchor, or 1 if it is joined in another way
    cdef i32* candidates
    cdef u64 salt
    cdef readonly i64 work

    def __init__(self, Matching matching):
        self.matching, self.graph = matching, &matching.graph
        n = self.graph.n
        matching.new_buckets(&self.waiting)
        self.open_arcs = <i32*>matching.allocate(self.graph.offsets[n] * sizeof(i32))
        self.open_count = <i32*>matching.allocate(n * sizeof(i32))
        self.votes = <i32*>matching.allocate(n * sizeof(i32))
        self.candidates = <i32*>matching.allocate(n * sizeof(i32))

    def begin(self, const i32[::1] free, u64 salt):
        """Start from the matching as it is. The salt decides between equal candidates."""
        cdef i32 i
        self.salt, self.announced, self.work = salt, self.matching.matched_count, 0
        memset(self.open_count, UNLISTED, self.graph.n * sizeof(i32))
        for i in range(free.shape[0]):
            if free[i] < self.matching.first_of_h and self.matching.anchors[free[i]]:
                self._wait(free[i], TOP)

    def grow(self):
        """Match until no free vertex has a candidate."""
        with nogil:
            self._grow()

    def grow_from(self, const i32[::1] in_g, const i32[::1] in_h, int round):
        """Match each of these pairs that is still free and of one colour, and grow from it."""
        cdef const u64* colours = self.matching.colours_of(max(round, 0))
        cdef const i32* partner = self.matching.partner
        cdef i32 i, u, v
        with nogil:
            for i in range(in_g.shape[0]):
                u, v = in_g[i], in_h[i]
                if partner[u] == partner[v] == NONE and (round < 0 or colours[u] == colours[v]):
                    self.matching.match(u, v)
                    self._grow()

    cdef int _grow(self) except -1 nogil:
        cdef int rounds = self.matching.propagate(True)
        cdef Guess guess
        cdef i32 u
        cdef i64 work
        while (u := self._next_waiting()) != NONE:
            work = self.work
            guess = self._best_candidate(u, rounds)
            self.matching.pool.spend(20 * (self.work - work))
            if guess.rank >= self.highest:
                self.matching.match(u, guess.vertex)
                rounds = self.matching.propagate(True)
            elif guess.vertex != NONE:
                self._wait(u, guess.rank)
        return 0

    cdef inline bint _has_work(self) noexcept nogil:
        return self.work <= self.matching.allowance + WORK_EARNED * self.matching.matched_arcs

    cdef inline void _wait(self, i32 u, int rank) noexcept nogil:
        move(&self.waiting, u, rank)
        self.highest = max(self.highest, rank)

    cdef i32 _next_waiting(self) noexcept nogil:
        cdef i32 u
        while self.announced < self.matching.matched_count:
            self._announce(self.matching.matched[self.announced])
            self.announced += 1
        while (u := first_in(&self.waiting, self.highest)) == NONE:
            if self.highest == 0:
                return NONE
            self.highest -= 1
        move(&self.waiting, u, NOWHERE)
        return u

    cdef void _announce(self, i32 anchor) noexcept nogil:
        """A new anchor's free neighbours are looked at, and again while there is work left."""
        cdef i64 arc
        cdef i32 u
        move(&self.waiting, anchor, NOWHERE)
        for arc in range(self.graph.offsets[anchor], self.graph.offsets[anchor + 1]):
            u = self.graph.targets[arc]
            if self.matching.partner[u] == NONE and self.waiting.place[u] != TOP:
                if self.waiting.place[u] == NOWHERE or self._has_work():
                    self._wait(u, TOP)

    cdef Guess _best_candidate(self, i32 u, int rounds) noexcept nogil:
        """So many rounds are up to date. The rank is -1 if there is no candidate."""
        cdef i32 count = 0, i, v, copy = self._vote(u, rounds, &count)
        cdef i64 merit, best_merit = 0
        cdef Guess best = Guess(copy, TOP if copy != NONE else -1)
        for i in range(count):
            v = self.candidates[i]
            if copy == NONE:
                merit = self._merit(u, v, rounds) << 8 | draw(self.salt, <u64>u << 32 | v) & 255
                if best.vertex == NONE or merit > best_merit:
                    best_merit = merit
                    best = Guess(v, max(0, min(MIDDLE + (merit >> 8), TOP - 1)))
            self.votes[v] = 0
        return best

    cdef i32 _vote(self, i32 u, int rounds, i32* count) noexcept nogil:
        """List the candidates with their votes. Stop at a copy, and return it."""
        cdef i32 most = ANY_NUMBER if self._has_work() else FEW, anchors = 0, anchor, i, v
        cdef const u64* last = self.matching.colours_of(ROUNDS - 1)
        cdef i64 arc, back
        cdef i32* arcs
        self.work += self.matching.degree(u)
        for arc in range(self.graph.offsets[u], self.graph.offsets[u + 1]):
            anchor = self.matching.partner[self.graph.targets[arc]]
            if anchor == NONE:
                continue
            arcs, i = self._open_arcs_of(anchor), 0
            while i < min(self.open_count[anchor], most):
                back = self.graph.offsets[anchor] + arcs[i]
                v = self.graph.targets[back]
                self.work += 1
                if self.matching.partner[v] != NONE:
                    self.open_count[anchor] -= 1
                    arcs[i] = arcs[self.open_count[anchor]]
                    continue
                if rounds == ROUNDS and last[u] == last[v]:
                    return v
                if not self.votes[v]:
                    self.candidates[count[0]] = v
                    count[0] += 1
                self.votes[v] += 1 + (
                    not self.graph.links or self.graph.links[arc] == self.graph.back_links[back]
                )
                i += 1
            anchors += 1
            if anchors == most:
                break
        return NONE

    cdef i32* _open_arcs_of(self, i32 anchor) noexcept nogil:
        cdef i32* arcs = self.open_arcs + self.graph.offsets[anchor]
        cdef i32 i
        if self.open_count[anchor] == UNLISTED:
            self.open_count[anchor] = self.matching.degree(anchor)
            for i in range(self.open_count[anchor]):
                arcs[i] = i
        return arcs

    cdef i64 _merit(self, i32 u, i32 v, int rounds) noexcept nogil:
        """Shared anchors and rounds of one colour speak for a match, and sure edits against it."""
        cdef i64 own = self.matching.anchors[u], other = self.matching.anchors[v]
        cdef i64 edits = own + other - self.votes[v]
        cdef int alike = 0
        edits += llabs(self.matching.degree(u) - own - self.matching.degree(v) + other)
        edits += 3 * (vertex_word(self.graph, u) != vertex_word(self.graph, v))
        while alike < rounds and (
            self.matching.colours_of(alike)[u] == self.matching.colours_of(alike)[v]
        ):
            alike += 1
        return 4 * (self.votes[v] - edits) + 2 * alike
