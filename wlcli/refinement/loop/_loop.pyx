"""The paper's loop: take the work list, compute signatures, split."""

cimport cython

from wlcli.kernels._base cimport Side, i64, u64
from wlcli.refinement.loop._census cimport split_by_census
from wlcli.refinement.digests._stable cimport digest_classes, note_types
from wlcli.refinement.loop._exact cimport LISTED_ENTRIES, TYPE, WHOLE_MULTISET, Ranker, Spelling
from wlcli.kernels._graphs cimport Graphs
from wlcli.refinement.loop._space cimport Space
from wlcli.kernels._thread_pool cimport nanoseconds

import numpy as np

SPLIT_KINDS = ("cheaper", "sort", "census")
ROUND = np.dtype(
    [(field, "u4") for field in ("classes", "in_first", "in_second", "uneven")]
    + [("seconds", "f4")]
)

cdef enum:
    CHEAPER, SORT, CENSUS


@cython.final
cdef class Loop:
    def __init__(self, Space space, Ranker ranker, split_kind):
        self.space = space
        self.partition = space.partition
        self.ranker = ranker
        self.split_kind = SPLIT_KINDS.index(split_kind)
        self.round = -1

    @property
    def classes(self):
        return self.partition.count

    cdef int _begin(self, const Side* sides, int count) except -1 nogil:
        self.round = -1
        self.space.load(sides, count)
        return self._colour_by_type()

    cdef int _colour_by_type(self) except -1 nogil:
        if not self.space.split_without_keys(True):
            if not self.space.exact:
                self.space.fingerprint_types()
            self._split_all(TYPE)
        self.round, self.differs = 0, self.space.differs()
        return 0

    cdef int _step(self) except -1 nogil:
        """Do one round. Returns whether it split a class."""
        cdef i64 done = self.round
        if self.space.must_start_again():
            self._colour_by_type()
            while self.round < done:
                self._step()

        # After round 0 every tuple is on the work list.
        if self.round > 0 and self.space.prefers_worklist():
            self.space.follow_worklist()
            self._split_marked(LISTED_ENTRIES)
        elif not self.space.split_without_keys(False):
            if not self.space.exact:
                self.space.fingerprint_all()
            self._split_all(WHOLE_MULTISET)
        self.round += 1
        self.differs = self.space.differs()
        return self.partition.count > self.partition.first_new

    cdef inline int _split_all(self, Spelling spelling) except -1 nogil:
        # Ranks come from the members, and so do the work lists that k=1 mostly follows.
        cdef bint may_count = self.space.k > 1 and not self.space.exact and self.split_kind != SORT
        cdef bint must_count = self.split_kind == CENSUS
        if may_count and split_by_census(self.partition, self.space.pool, must_count):
            return 0
        if self.space.k > 1 and not self.space.exact:
            self.partition.mark_unequal(self.space.pool)
        else:
            self.partition.mark_all(self.space.pool)
        return self._split_marked(spelling)

    cdef inline int _split_marked(self, Spelling spelling) except -1 nogil:
        if self.space.exact:
            self.ranker.rank_marked(spelling)
        return self.partition.split(self.space.pool)

    cdef inline Round _summary(self, i64 elapsed) noexcept nogil:
        return Round(
            self.partition.count,
            self.partition.tally.in_first,
            self.partition.tally.in_second,
            self.differs,
            elapsed * 1e-9,
        )

    # One graph or one pair, round by round

    def begin(self, Graphs first, Graphs second=None):
        """Do round 0, and return its ROUND."""
        cdef Side sides[2]
        cdef int count = 1 if second is None else 2
        cdef Round[::1] log = np.empty(1, ROUND)
        cdef i64 started = nanoseconds()
        self.graphs = (first, second)
        sides[0] = first.side(0)
        if second is not None:
            sides[1] = second.side(0)
        with nogil:
            self._begin(sides, count)
        log[0] = self._summary(nanoseconds() - started)
        return log.base

    def advance(self, size_t most, bint until_uneven, i64 until_classes):
        """Do up to `most` rounds and return their ROUNDs.

        Stops after one that splits nothing, that has at least `until_classes` classes, or,
        if asked, that has a class with more tuples of one graph than of the other.
        """
        cdef Round[::1] log = np.empty(most, ROUND)
        cdef size_t done = 0
        cdef bint going = True
        cdef i64 before = nanoseconds(), now
        with nogil:
            while going and done < most:
                going = self._step() and <i64>self.partition.count < until_classes
                if until_uneven and self.differs:
                    going = False
                now = nanoseconds()
                log[done] = self._summary(now - before)
                before = now
                done += 1
        return log.base[:done]

    # Many graphs, one after another

    def first_differences(
        self, Graphs left, const i64[:] lefts, Graphs right, const i64[:] rights, last_round=None
    ):
        """For each i, the first round that tells graph lefts[i] from rights[i], or -1."""
        cdef i64 last = 1 << 62 if last_round is None else min(last_round, 1 << 62)
        cdef i64[::1] rounds = np.empty(len(lefts), np.int64)
        cdef Side sides[2]
        cdef Py_ssize_t i
        with nogil:
            for i in range(lefts.shape[0]):
                sides[0] = left.side(lefts[i])
                sides[1] = right.side(rights[i])
                self._begin(sides, 2)
                while not self.differs and self.round < last and self._step():
                    pass
                rounds[i] = self.round if self.differs else -1
        return rounds.base

    def digests(self, Graphs graphs, const i64[:] chosen):
        """Each chosen graph's digest as two words."""
        cdef u64[:, ::1] digests = np.empty((len(chosen), 2), np.uint64)
        cdef Side side
        cdef Py_ssize_t i
        cdef size_t original
        cdef const u64* types
        self.space.needs_keys = True
        with nogil:
            for i in range(digests.shape[0]):
                side = graphs.side(chosen[i])
                self._begin(&side, 1)
                types, original = note_types(self.partition), self.partition.count
                while self._step():
                    pass
                digest_classes(self.space, types, original, &digests[i, 0])
        return digests.base
