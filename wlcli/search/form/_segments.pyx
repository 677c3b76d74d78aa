"""Segments: lists of vertices whose order is settled. The canonical order grows out of them.

A vertex of a reduced graph stands for a segment, and is named by its first vertex, the *head*.
Segments of one colour correspond place by place, so a reduced graph's automorphisms lift to the
whole graph.
"""

cimport cython
from libc.string cimport memset

from wlcli.search._generators cimport Entry


@cython.final
cdef class Segments:
    def __init__(self, Proposal proposal, bint keeps_group):
        self.arena, self.generators, self.proposal = proposal.arena, proposal.generators, proposal
        self.keeps_group = keeps_group

    cdef int reset(self, size_t n) except -1 nogil:
        self.arena.reserve(&self.segments, n * sizeof(Segment))
        self.move_count = self.event_count = 0
        if self.keeps_group:
            self.arena.reserve(&self.exponents, (n + 1) * sizeof(u32))
            memset(self.exponents, 0, (n + 1) * sizeof(u32))
        return 0

    cdef int join_alike(self, const u32* heads, u32 count) except -1 nogil:
        """Join segments that automorphisms permute in every way, and return the head."""
        cdef size_t first = self.move_count
        cdef u32 i
        if self.keeps_group and count > 1:
            for i in range(count):
                self._add_move(heads[i], heads[(i + 1) % count])
                self.exponents[i + 1] += 1
            self._end_event(first, True)
        for i in range(1, count):
            self.join(heads[0], heads[i])
        return heads[0]

    cdef int note_group(self, const u32* heads) except -1 nogil:
        """Keep the generators of a reduced graph, before its segments are joined."""
        cdef size_t first
        cdef const u32* starts = self.generators.starts
        cdef u32 generator, at
        cdef Entry entry
        for generator in range(self.generators.count):
            first = self.move_count
            for at in range(starts[generator], starts[generator + 1]):
                entry = self.generators.entries[at]
                self._add_move(heads[entry.point], heads[entry.image])
            self._end_event(first, False)
        return 0

    cdef int _add_move(self, u32 source, u32 target) except -1 nogil:
        self.arena.reserve(&self.moves, (self.move_count + 1) * sizeof(Move))
        self.moves[self.move_count] = Move(source, target, self.segments[source].size)
        self.move_count += 1
        return 0

    cdef int _end_event(self, size_t first, bint is_symmetric) except -1 nogil:
        self.arena.reserve(&self.events, (self.event_count + 1) * sizeof(Event))
        self.events[self.event_count] = Event(first, self.move_count, is_symmetric)
        self.event_count += 1
        return 0

    cdef int lift(self) except -1 nogil:
        """Give generators to the trivial group of the whole graph, the outermost first.

        Of segments that are alike, only the first needs generators of its own.
        """
        cdef const Move* moves
        cdef size_t event, count, i
        cdef u32 v, _
        self.arena.reserve(&self.is_copy, self.generators.side.n)
        memset(self.is_copy, 0, self.generators.side.n)
        for event in reversed(range(self.event_count)):
            moves = self.moves + self.events[event].first
            count = self.events[event].stop - self.events[event].first
            if self.is_copy[moves.source]:
                continue
            for i in range(count):
                self._propose(moves[i].source, moves[i].target, moves[i].size)
            self._submit()
            if not self.events[event].is_symmetric:
                continue
            if count > 2:  # a cycle and a transposition
                self._propose(moves.source, moves.target, moves.size)
                self._propose(moves.target, moves.source, moves.size)
                self._submit()
            for i in range(1, count):
                v = moves[i].source
                for _ in range(moves[i].size):
                    self.is_copy[v], v = True, self.segments[v].next
        return 0

    cdef int _propose(self, u32 source, u32 target, u32 size) except -1 nogil:
        cdef u32 _
        for _ in range(size):
            self.proposal.move(source, target)
            source, target = self.segments[source].next, self.segments[target].next
        return 0

    cdef int _submit(self) except -1 nogil:
        if not self.proposal.submit():
            with gil:
                raise AssertionError("a generator failed the arc-by-arc check")
        return 0
