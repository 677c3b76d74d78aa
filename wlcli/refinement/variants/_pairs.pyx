"""What the variants on pairs share: a round in which one end of (u, v) steps to a neighbour w.

A term is the colour of the pair that results, with a *step word* for the step itself. Its
fingerprint is the product of a key for each, so a round is two sparse-by-dense matrix products:

    key(u, v) = Σ over w in N(v) of draw(c(u, w), 0) · draw(step word, 1)
              + Σ over w in N(u) of draw(step word, 0) · draw(c(w, v), 1)
"""

from wlcli.kernels._base cimport arc_count, degree, draw, i32, link_at, u32
from wlcli.refinement.loop._memory cimport ENTRIES, PANELS, SUMS
from wlcli.refinement.loop._partition cimport any_member, copy_listed, mark
from wlcli.refinement.loop._space cimport CHEAPER, WORKLIST, side_of
from wlcli.refinement.tuples._isomorphism_types cimport fingerprint_row_types, spell_type

import numpy as np

# Costs are rough nanoseconds. A term of a sweep takes about 1.
cdef enum:
    PAIR_COST = 2
    SPLIT_COST = 4
    VISIT_COST = 15  # of a pair that the work list leads to
    VISITED_TERM_COST = 3


def row_classes(*tables):
    """For each table of pairs' colours, the rank of each row's multiset among them all."""
    rows = [[np.sort(row).tobytes() for row in table] for table in tables]
    ranks = {row: rank for rank, row in enumerate(sorted(set().union(*rows)))}
    return [np.array([ranks[row] for row in own], np.uint32) for own in rows]


cdef inline bint _are_neighbours(const Side* side, size_t u, size_t v) noexcept nogil:
    cdef i64 arc
    for arc in range(side.offsets[u], side.offsets[u + 1]):
        if neighbour(side, arc) == v:
            return True
    return False


cdef class PairSpace(Space):
    """As it stands, `local`."""

    # What a variant may define otherwise

    cdef void type_row(self, const Side* side, size_t u, u64* key) noexcept nogil:
        """The fingerprints of what `write_type` spells out, for each pair (u, v)."""
        fingerprint_row_types(side, 2, u, key)

    cdef size_t write_type(self, size_t t, u64* words) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        return spell_type(side, 2, t - side.first_tuple, words)

    cdef bint moves_first(self) noexcept nogil:
        """Whether u steps too, and not only v."""
        return True

    cdef u64 step_word(self, const Side* side, End end, size_t vertex, i64 arc) noexcept nogil:
        """What a term holds of the step that an end takes from its vertex, along an arc."""
        return link_at(side, arc)

    cdef bint step_words_change(self) noexcept nogil:
        """Whether a step's word changes with the colour of the pair that it goes along."""
        return False

    # Sweeps

    cdef int load(self, const Side* sides, int count) except -1 nogil:
        cdef size_t arcs = 0, v
        cdef int s
        Space.load(self, sides, count)
        self.scratch_words = self.largest_degree = self.sweep_cost = 0
        for s in range(count):
            arcs += arc_count(&sides[s])
            self.sweep_cost += sides[s].n * (sides[s].n * PAIR_COST + 2 * arc_count(&sides[s]))
            self.scratch_words = max(self.scratch_words, sides[s].n)
            for v in range(sides[s].n):
                self.largest_degree = max(self.largest_degree, <size_t>degree(&sides[s], v))
        if self.exact:
            return 0
        self.arc_keys[0] = <u64*>self.memory.hold(ENTRIES, arcs * sizeof(u64))
        self.arc_keys[1] = self.arc_keys[0] + arc_count(&sides[0])
        self.scratch = <u64*>self.memory.hold(
            PANELS, self.pool.size * self.scratch_words * sizeof(u64)
        )
        if self.moves_first():
            self.column_keys = <u64*>self.memory.hold(SUMS, self.partition.tuples * sizeof(u64))
        return 0

    cdef size_t rows(self) noexcept nogil:
        return self.sides[0].n + (self.sides[1].n if self.side_count == 2 else 0)

    cdef int fingerprint_types(self) except -1 nogil:
        return self.pool.run(_type_rows, <void*>self, self.rows(), self.partition.tuples)

    cdef int fingerprint_all(self) except -1 nogil:
        self.pool.run(_key_rows, <void*>self, self.rows(), self.partition.tuples * PAIR_COST)
        return self.pool.run(_sum_rows, <void*>self, self.rows(), self.sweep_cost)

    cdef void key_row(self, int s, size_t u) noexcept nogil:
        """The factors that every row will need of vertex u."""
        cdef const Side* side = &self.sides[s]
        cdef size_t t, first = side.first_tuple + u * side.n
        cdef const u32* colour = self.partition.colour
        cdef u64* keys = self.column_keys
        cdef i64 arc
        for arc in range(side.offsets[u], side.offsets[u + 1]):
            self.arc_keys[s][arc - side.offsets[0]] = draw(self.step_word(side, SECOND, u, arc), 1)
        if self.moves_first():
            for t in range(first, first + side.n):
                keys[t] = draw(colour[t], 1)

    cdef void sum_row(self, int s, size_t u, u64* scratch) noexcept nogil:
        cdef const Side* side = &self.sides[s]
        cdef size_t n = side.n, v
        cdef const u32* colour = self.partition.colour + side.first_tuple + u * n
        cdef u64* key = self.partition.key + side.first_tuple + u * n
        cdef const i64* offsets = side.offsets
        cdef const i32* targets = side.targets
        cdef const u64* arc_keys = self.arc_keys[s] - offsets[0]
        cdef const u64* keys = scratch - side.first_vertex
        cdef u64 total, factor
        cdef i64 arc

        for v in range(n):
            scratch[v] = draw(colour[v], 0)
        for v in range(n):
            total = 0
            for arc in range(offsets[v], offsets[v + 1]):
                total += keys[targets[arc]] * arc_keys[arc]
            key[v] = total
        if not self.moves_first():
            return
        for arc in range(offsets[u], offsets[u + 1]):
            factor = draw(self.step_word(side, FIRST, u, arc), 0)
            keys = self.column_keys + side.first_tuple + (targets[arc] - side.first_vertex) * n
            for v in range(n):
                key[v] += factor * keys[v]

    # The work list, for graphs that take many rounds

    cdef bint prefers_worklist(self) noexcept nogil:
        cdef size_t visit = VISIT_COST + 2 * self.largest_degree * VISITED_TERM_COST
        cdef size_t most = (self.sweep_cost + self.partition.tuples * SPLIT_COST) // visit
        cdef size_t visits = 0, c
        if self.round_kind != CHEAPER:
            return self.round_kind == WORKLIST
        for c in range(self.partition.first_new, self.partition.count):
            visits += self.partition.classes[c].size * self.reach(any_member(self.partition, c))
            if visits > most:
                return False
        return True

    cdef size_t reach(self, size_t t) noexcept nogil:
        """About how many pairs have this one's colour in a term."""
        cdef const Side* side = side_of(self, t)
        cdef size_t u = (t - side.first_tuple) // side.n, v = (t - side.first_tuple) % side.n
        if self.step_words_change() and _are_neighbours(side, u, v):
            return 2 * side.n
        return 1 + degree(side, v) + degree(side, u) * self.moves_first()

    cdef int follow_worklist(self) except -1 nogil:
        cdef size_t i
        self.partition.begin_marking(self.pool)
        for i in range(copy_listed(self.partition)):
            self.revisit_around(self.partition.spare[i])
            self.pool.spend(self.largest_degree * VISIT_COST)
        self.partition.end_marking()
        return 0

    cdef void revisit_around(self, size_t t) noexcept nogil:
        """Each pair that has this one's colour in a term, and no other."""
        cdef const Side* side = side_of(self, t)
        cdef size_t u = (t - side.first_tuple) // side.n, v = (t - side.first_tuple) % side.n, w
        cdef i64 arc
        if self.step_words_change() and _are_neighbours(side, u, v):
            for w in range(side.n):
                self.revisit(side, u, w)
                self.revisit(side, w, v)
            return
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            self.revisit(side, u, neighbour(side, arc))
        if self.moves_first():
            for arc in range(side.offsets[u], side.offsets[u + 1]):
                self.revisit(side, neighbour(side, arc), v)

    cdef void revisit(self, const Side* side, size_t u, size_t v) noexcept nogil:
        """Mark a pair, and sum its key afresh."""
        cdef const u32* colour = self.partition.colour + side.first_tuple
        cdef size_t n = side.n, t = side.first_tuple + u * n + v
        cdef u64 total = 0, word
        cdef i64 arc
        mark(self.partition, t)
        if self.exact:
            return
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            word = self.step_word(side, SECOND, v, arc)
            total += draw(colour[u * n + neighbour(side, arc)], 0) * draw(word, 1)
        if self.moves_first():
            for arc in range(side.offsets[u], side.offsets[u + 1]):
                word = self.step_word(side, FIRST, u, arc)
                total += draw(word, 0) * draw(colour[neighbour(side, arc) * n + v], 1)
        self.partition.key[t] = total

    # Exact signatures

    cdef size_t entry_width(self) noexcept nogil:
        return 2

    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil:
        """Always all of them, which part the marked pairs just as the listed ones do."""
        cdef const Side* side = side_of(self, t)
        cdef const u32* colour = self.partition.colour + side.first_tuple
        cdef size_t n = side.n, u = (t - side.first_tuple) // n, v = (t - side.first_tuple) % n
        cdef size_t count = 0
        cdef i64 arc
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            words[2 * count] = <u64>SECOND << 32 | colour[u * n + neighbour(side, arc)]
            words[2 * count + 1] = self.step_word(side, SECOND, v, arc)
            count += 1
        if self.moves_first():
            for arc in range(side.offsets[u], side.offsets[u + 1]):
                words[2 * count] = <u64>FIRST << 32 | colour[neighbour(side, arc) * n + v]
                words[2 * count + 1] = self.step_word(side, FIRST, u, arc)
                count += 1
        return count

    # The verdict

    cdef int differs(self) except -1 nogil:
        """A graph is the multiset of its rows' multisets, which says more than its colours do."""
        cdef const u32* colour = self.partition.colour
        cdef size_t n = self.sides[0].n
        if self.side_count == 1 or self.partition.tally.uneven:
            return self.side_count == 2
        if self.exact:
            with gil:
                return self.rows_differ_exactly()
        return _pooled(colour, n) != _pooled(colour + n * n, n)

    cdef bint rows_differ_exactly(self) except -1:
        n = self.sides[0].n
        own, other = row_classes(*self.partition.colour_array().reshape(2, n, n))
        return not np.array_equal(np.sort(own), np.sort(other))


cdef u64 _pooled(const u32* colour, size_t n) noexcept nogil:
    cdef u64 total = 0, row
    cdef size_t u, v
    for u in range(n):
        row = 0
        for v in range(n):
            row += draw(colour[u * n + v], 0)
        total += draw(row, 0)
    return total


cdef void _type_rows(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const Side* sides = (<PairSpace>space).sides
    cdef const Side* side
    cdef u64* key = (<PairSpace>space).partition.key
    cdef size_t row, u
    for row in range(first, stop):
        side, u = &sides[row >= sides[0].n], row - sides[0].n * (row >= sides[0].n)
        (<PairSpace>space).type_row(side, u, key + side.first_tuple + u * side.n)


cdef void _key_rows(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t boundary = (<PairSpace>space).sides[0].n, row
    for row in range(first, stop):
        (<PairSpace>space).key_row(row >= boundary, row - boundary * (row >= boundary))


cdef void _sum_rows(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t boundary = (<PairSpace>space).sides[0].n, row
    cdef u64* scratch = (<PairSpace>space).scratch + worker * (<PairSpace>space).scratch_words
    for row in range(first, stop):
        (<PairSpace>space).sum_row(row >= boundary, row - boundary * (row >= boundary), scratch)
