"""A growing matching of G's vertices to H's, and colour refinement of those still free.

A matched pair has a colour of its own that never changes, so an edit's effect stops there. Round 0
colours a free vertex by its label, mark and degree, and by its *anchors*: its matched neighbours.
A new match recolours only what lies near it, and a round is brought up to date only when the
earlier ones have nothing left to match.
"""

cimport cython
from libc.string cimport memset

from wlcli.difference._buckets cimport NONE, NOWHERE, empty_all, first_in, move
from wlcli.kernels._base cimport address, bit_length, draw, link_at, prefetch, u8, vertex_word
from wlcli.kernels._graphs cimport Graphs

import numpy as np

cdef enum:
    SEVERAL = -2
    FIRST_TELLING_ROUND = 2  # before it, a colour is too easily shared by chance
    WORK_EARNED = 2  # by round 1 for each matched arc. Round r earns 1/r of that.
    AHEAD = 16  # vertices, for which memory is asked early

LAST_ROUND = ROUNDS - 1


cdef inline u64 arc_term(u64 link, i64 anchor) noexcept nogil:
    """An arc's share in round 0. An anchor goes by its pair's vertex in G, and others by NONE."""
    return draw(draw(link, 0), anchor)


@cython.final
cdef class Matching:
    def __init__(self, union_, i32 first_of_h, i64 allowance):
        """Each round may visit `allowance` arcs, and more as vertices are matched."""
        self.union_, self.arrays, self.pool = union_, [], ThreadPool(1)
        self.graph = Graphs(union_).side(0)
        self.first_of_h, self.allowance = first_of_h, allowance
        n = self.graph.n
        self.partners = np.full(n, NONE, np.int32)
        self.partner = <i32*>address(self.partners)
        self.colours = <u64*>self.allocate(n * ROUNDS * sizeof(u64))
        self.marks = <u64*>self.allocate(n * sizeof(u64))
        self.anchors = <i32*>self.allocate(n * sizeof(i32))
        self.batch = <i32*>self.allocate(n * sizeof(i32))
        self.matched = <i32*>self.allocate(first_of_h * sizeof(i32))
        self.table = <Slot*>self.allocate(sizeof(Slot) << bit_length(2 * first_of_h))
        self.new_buckets(&self.stale)

    cdef void* allocate(self, size_t size) except NULL:
        self.arrays.append(np.zeros(size + 1, np.uint8))
        return address(self.arrays[len(self.arrays) - 1])

    cdef void new_buckets(self, Buckets* buckets) except *:
        buckets.vertices = self.graph.n
        buckets.place = <u8*>self.allocate(self.graph.n)
        buckets.following = <i32*>self.allocate((self.graph.n + NOWHERE) * sizeof(i32))
        buckets.preceding = <i32*>self.allocate((self.graph.n + NOWHERE) * sizeof(i32))
        empty_all(buckets)

    @property
    def work(self):
        """How many arcs the rounds have visited."""
        return sum([self.spent[round] for round in range(ROUNDS)])

    def colours_in(self, int round):
        """Each vertex's colour. Only those of free vertices mean anything."""
        return np.asarray(<u64[:self.graph.n]>self.colours_of(round))

    def begin(self, const i32[::1] free):
        """Start from `partners`, in which just these vertices have none."""
        cdef i32 i, v
        cdef int round
        self.matched_count = self.matched_arcs = 0
        memset(self.spent, 0, sizeof(self.spent))
        with nogil:
            # A vertex that was left free last time may have been given a partner since.
            for round in range(ROUNDS + 1):
                while (v := first_in(&self.stale, round)) != NONE:
                    move(&self.stale, v, NOWHERE)
            for i in range(free.shape[0]):
                self._colour_afresh(free[i], True)
            self.propagate(False)

    def forget_anchors(self, const i32[::1] free):
        """Colour these vertices as if no matched vertex were there."""
        cdef i32 i
        with nogil:
            for i in range(free.shape[0]):
                if self.anchors[free[i]]:
                    self._colour_afresh(free[i], False)
            self.propagate(False)

    def match_singletons(self, const i32[::1] free):
        """Match the classes with one vertex in each graph, last round first, and what follows."""
        cdef i32 i, count
        cdef int round
        with nogil:
            for round in range(ROUNDS - 1, FIRST_TELLING_ROUND - 1, -1):
                count = 0
                for i in range(free.shape[0]):
                    self.batch[count] = free[i]
                    count += self.partner[free[i]] == NONE
                if self._match_singletons(self.batch, count, round):
                    self.propagate(True)

    cdef void _colour_afresh(self, i32 v, bint anchored) noexcept nogil:
        cdef u64 colour = draw(vertex_word(&self.graph, v), self.marks[v])
        cdef i64 arc
        cdef i32 w
        self.anchors[v] = 0
        for arc in range(self.graph.offsets[v], self.graph.offsets[v + 1]):
            w = self.graph.targets[arc]
            if self.partner[w] == NONE:
                colour += arc_term(link_at(&self.graph, arc), NONE)
            elif anchored:
                colour += arc_term(link_at(&self.graph, arc), min(w, self.partner[w]))
                self.anchors[v] += 1
        self.colours[v] = colour
        move(&self.stale, v, 0)

    cdef int match(self, i32 u, i32 v) except -1 nogil:
        """Match u of G with v of H."""
        self.partner[u], self.partner[v] = v, u
        self.matched[self.matched_count] = u
        self.matched_count += 1
        self._anchor(u, u)
        self._anchor(v, u)
        return self.pool.spend(50 * (1 + self.degree(u)))

    cdef void _anchor(self, i32 v, i32 pair) noexcept nogil:
        """Tell a vertex's free neighbours that it is now in this pair."""
        cdef i32 w
        cdef i64 arc
        cdef u64 link
        move(&self.stale, v, NOWHERE)
        self.matched_arcs += 1 + self.degree(v)
        for arc in range(self.graph.offsets[v], self.graph.offsets[v + 1]):
            w = self.graph.targets[arc]
            if self.stale.place[w] != NOWHERE:
                link = self.graph.back_links[arc] if self.graph.links else self.graph.plain_link
                self.colours[w] += arc_term(link, pair) - arc_term(link, NONE)
                self.anchors[w] += 1
                if self.stale.place[w]:
                    move(&self.stale, w, 0)

    cdef int propagate(self, bint matching) except -1 nogil:
        """Bring the rounds up to date while they have work to spend, and say how many now are.

        With `matching`, each class of one vertex in each graph is matched as it appears. A new
        colour tells of a new match, so its whole class is among the recoloured vertices.
        """
        cdef int round = 0
        cdef i32 count
        while round < ROUNDS:
            if first_in(&self.stale, round) == NONE:
                round += 1
                continue
            if round and (
                self.spent[round] > self.allowance + WORK_EARNED * self.matched_arcs // round
            ):
                break
            count = self._recolour(round)
            if matching and self._match_singletons(self.batch, count, round):
                round = 0
        return round

    cdef i32 _recolour(self, int round) except -1 nogil:
        """Do a round for its stale vertices and their neighbours, and list them in `batch`."""
        cdef const i64* offsets = self.graph.offsets
        cdef const i32* targets = self.graph.targets
        cdef const u8* place = self.stale.place
        cdef i32 count = 0, i, v, w
        cdef i64 arc
        cdef u64 colour
        while (v := first_in(&self.stale, round)) != NONE:
            move(&self.stale, v, round + 1)
            self.batch[count] = v
            count += 1
        if round == 0:
            return count  # `match` keeps its colours up to date

        cdef const u64* earlier = self.colours_of(round - 1)
        cdef i32 stale_count = count
        i = 0
        while i < count:
            if i + 2 * AHEAD < count:
                self._prefetch(self.batch + i, earlier)
            v, colour = self.batch[i], 0
            for arc in range(offsets[v], offsets[v + 1]):
                w = targets[arc]
                if place[w] == NOWHERE:
                    continue
                colour += draw(earlier[w], link_at(&self.graph, arc))
                if i < stale_count and place[w] > round + 1:
                    move(&self.stale, w, round + 1)
                    self.batch[count] = w
                    count += 1
            self.colours_of(round)[v] = draw(earlier[v], colour)
            self.spent[round] += 1 + self.degree(v)
            self.pool.spend(10 * (1 + self.degree(v)))
            i += 1
        return count

    cdef inline void _prefetch(self, const i32* coming, const u64* earlier) noexcept nogil:
        """Ask for what the coming vertices will read, in the order in which it becomes known."""
        cdef const i64* offsets = self.graph.offsets
        cdef i32 v = coming[AHEAD // 2]
        cdef i64 arc
        prefetch(&offsets[coming[2 * AHEAD]])
        prefetch(&self.graph.targets[offsets[coming[AHEAD]]])
        for arc in range(offsets[v], offsets[v + 1]):
            prefetch(&earlier[self.graph.targets[arc]])
            prefetch(&self.stale.place[self.graph.targets[arc]])

    cdef i32 _match_singletons(self, const i32* vertices, i32 count, int round) except -1 nogil:
        """Match the classes that have one of these vertices in each graph, and count them."""
        cdef const u64* colours = self.colours_of(round)
        cdef size_t mask = (<size_t>1 << bit_length(2 * min(count, self.first_of_h))) - 1, at
        cdef i32 i, v, found = 0
        cdef Slot* slot
        cdef int side
        memset(self.table, NONE, (mask + 1) * sizeof(Slot))
        for side in range(2):  # G's first, since only they make classes
            for i in range(count):
                v = vertices[i]
                if (v >= self.first_of_h) != side:
                    continue
                prefetch(&self.table[colours[vertices[min(i + AHEAD, count - 1)]] & mask])
                at = colours[v] & mask
                while self.table[at].in_g != NONE and self.table[at].colour != colours[v]:
                    at = (at + 1) & mask
                slot = &self.table[at]
                if side == 0:
                    slot.colour, slot.in_g = colours[v], v if slot.in_g == NONE else SEVERAL
                else:
                    slot.in_h = v if slot.in_h == NONE else SEVERAL
        for at in range(mask + 1):
            slot = &self.table[at]
            if slot.in_g >= 0 and slot.in_h >= 0:
                self.match(slot.in_g, slot.in_h)
                found += 1
        return found
