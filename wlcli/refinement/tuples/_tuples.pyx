"""k ≥ 2: which tuples are kept, and which route each round takes. All give the same keys."""

cimport cython

from wlcli.kernels._base cimport MAX_K, Side, bit_length, i64, u32, u64, vertex_word
from wlcli.refinement.loop._memory cimport SUMS, WEIGHT
from wlcli.refinement.loop._partition cimport Partition
from wlcli.refinement.loop._space cimport (
    BY_DEGREE, CHEAPER, DENSE, FEW_COLOURS, SPARSE, WORKLIST, RoundKind, Space, side_of
)
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.tuples._by_degree cimport ByDegree
from wlcli.refinement.tuples._isomorphism_types cimport fingerprint_row_types, spell_type
from wlcli.refinement.tuples._lines cimport Lines
from wlcli.refinement.tuples._orbits cimport BRIEFLY, Orbits
from wlcli.refinement.tuples._routes cimport (
    LANES,
    MOST_FEW_COLOURS,
    u16,
    wl_find_row,
    wl_read_row,
    wl_row,
    wl_sweep,
    wl_usable_kernels,
)
from wlcli.refinement.tuples._sweeps cimport (
    Sweeps, dense_cost, dense_scratch, few_colours_cost, orbit_cost, sparse_cost
)

import numpy as np

cdef enum:
    SPLIT_COST = 8  # rough nanoseconds to split a tuple after a sweep: counting takes 2, sorting 25
    PAIRS_WORTH_BATCHES = 250_000  # below this, all keys and sums take under 5 MB


def instruction_sets():
    """The names of the kernels that this CPU can run, narrowest first."""
    names = []
    while wl_usable_kernels(len(names)) != NULL:
        names.append(wl_usable_kernels(len(names)).name.decode())
    return names


@cython.final
cdef class TupleSpace(Space):
    cdef Sweeps sweeps
    cdef Lines lines
    cdef ByDegree by_degree
    cdef Orbits first_orbits, second_orbits
    cdef bint roomy  # whether all the tuples are sure to fit
    cdef readonly bint has_orbits  # whether only some rows are kept
    cdef wl_sweep views[2]  # each graph as the kernels see it
    cdef u32* sums  # [lane][tuple]: the fingerprints, kept so that they can be updated
    cdef bint has_keys  # whether the sums and keys have their memory yet
    cdef bint sums_are_lost  # by a round that kept none
    cdef size_t sweeps_done
    cdef size_t most_sweeps  # over orbits

    def __init__(
        self, settings, Partition partition, ThreadPool pool, instruction_set, bint roomy
    ):
        super().__init__(settings, partition, pool)
        self.sweeps = Sweeps(partition, pool)
        self.lines = Lines(self.k, partition, pool)
        self.by_degree = ByDegree(self.sweeps)
        self.sweeps.kernels = wl_usable_kernels(instruction_sets().index(instruction_set))
        self.lines.kernels = self.sweeps.kernels
        self.first_orbits = Orbits(self.memory, pool, 0, settings.orbit_kind, roomy)
        self.second_orbits = Orbits(self.memory, pool, 1, settings.orbit_kind, roomy)
        self.roomy = roomy

    # Which tuples are kept

    cdef int load(self, const Side* sides, int count) except -1 nogil:
        cdef size_t tuples = self.take_sides(sides, count)
        self.has_orbits = (
            not self.exact
            and self.partition.owner == NULL
            and self._find_orbits(self.first_orbits, &self.sides[0])
            and (count == 1 or self._find_orbits(self.second_orbits, &self.sides[1]))
        )
        self._lay_out()
        # Sweeps have no work list, so only so many keep within the paper's bound.
        self.most_sweeps = 1
        if self.has_orbits and self.first_orbits.kind != BRIEFLY:
            self.most_sweeps = tuples * bit_length(tuples) // self.partition.tuples
        return 0

    cdef int _find_orbits(self, Orbits orbits, const Side* side) except -1 nogil:
        cdef double n = side.n, k = self.k
        cdef double even = (dense_cost(n, k) + SPLIT_COST) / (orbit_cost(n, k) + SPLIT_COST)
        return orbits.find(side, self.k, even)

    cdef int _lay_out(self) except -1 nogil:
        """Number the kept tuples, take the least memory that they need, and give them one class."""
        cdef size_t tuples = 0
        cdef u32* weight = NULL
        cdef int s
        for s in range(self.side_count):
            self.views[s].n, self.views[s].k = self.sides[s].n, self.k
            self.views[s].rows = self.sides[s].n ** (self.k - 1)
            self.views[s].orbits.transversals = NULL
            if self.has_orbits:
                self.views[s].rows = self.second_orbits.rows if s else self.first_orbits.rows
                self.views[s].orbits = self.second_orbits.tree() if s else self.first_orbits.tree()
            self.sides[s].first_tuple = tuples
            self.sides[s].tuples = self.views[s].rows * self.sides[s].n
            tuples += self.sides[s].tuples

        self.has_keys = self.sums_are_lost = False
        self.sweeps_done = 0
        if not self._begins_by_degree(tuples):
            self._hold_keys(tuples)
        if self.has_orbits:
            weight = <u32*>self.memory.hold(WEIGHT, tuples * sizeof(u32))
            _spread_weights(self.first_orbits, weight)
            if self.side_count == 2:
                _spread_weights(self.second_orbits, weight + self.sides[1].first_tuple)
        self.partition.reset_without_keys(tuples, self.sides[0].tuples, weight)
        for s in range(self.side_count):
            self.views[s].colour = self.partition.colour + self.sides[s].first_tuple
        return 0

    cdef int _hold_keys(self, size_t tuples) except -1 nogil:
        cdef size_t scratch = tuples * sizeof(u64), sums = LANES * tuples * sizeof(u32)
        cdef int s
        for s in range(0 if self.has_orbits or self.exact else self.side_count):
            scratch = max(scratch, dense_scratch(self.sides[s].n, self.k))
        cdef size_t least = tuples * sizeof(u32) + scratch + (0 if self.exact else sums)
        if least > self.memory.taken:
            with gil:  # so that a refusal names the need of all three arrays
                self.memory.permit(least)
        if not self.exact:
            self.sums = <u32*>self.memory.hold(SUMS, sums)
        for s in range(self.side_count):
            self.views[s].sum = self.sums + self.sides[s].first_tuple
            self.views[s].lane_stride = tuples
        self.sweeps.reserve(scratch, 0)
        self.lines.load(self.sides, self.side_count, self.sums)
        self.has_keys = True
        return 0

    cdef int must_start_again(self) except -1 nogil:
        if not (self.has_orbits and self.roomy and self.sweeps_done >= self.most_sweeps):
            return False
        self.has_orbits = False
        self._lay_out()
        return True

    # Rounds 0 and 1, by degree

    cdef int _begins_by_degree(self, size_t tuples) except -1 nogil:
        """Where degrees vary, round 1 lists most pairs, so round 2 has no use for its sums."""
        cdef int s
        if self.k > 2 or self.exact or self.needs_keys or self.has_orbits or not tuples:
            return False
        if self.partition.owner != NULL or self.round_kind not in (CHEAPER, BY_DEGREE):
            return False
        if self.round_kind == BY_DEGREE:
            self.by_degree.load(self.sides, self.side_count)
            return True
        for s in range(self.side_count):
            if not _has_few_labels(&self.sides[s]):
                return False
        return tuples >= PAIRS_WORTH_BATCHES and self.by_degree.load(self.sides, self.side_count)

    cdef int split_without_keys(self, bint by_type) except -1 nogil:
        if self.has_keys:
            return False
        if not by_type and (self.sweeps_done or self.partition.count > MOST_FEW_COLOURS):
            self._hold_keys(self.partition.tuples)
            return False
        self.by_degree.split(self.views, by_type)
        self.sweeps_done += not by_type
        self.sums_are_lost = not by_type
        return True

    # Round 0

    cdef int fingerprint_types(self) except -1 nogil:
        cdef size_t rows = self.views[0].rows + (self.views[1].rows if self.side_count == 2 else 0)
        return self.pool.run(_type_rows, <void*>self, rows, self.partition.tuples * self.k)

    cdef inline void type_row(self, int s, size_t kept) noexcept nogil:
        cdef const Side* side = &self.sides[s]
        cdef u64* key = self.partition.key + side.first_tuple + kept * side.n
        fingerprint_row_types(side, self.k, self.row_number(s, kept), key)

    cdef inline size_t row_number(self, int s, size_t kept) noexcept nogil:
        """A kept row's place among all the rows."""
        if not self.has_orbits:
            return kept
        return self.second_orbits.row_number(kept) if s else self.first_orbits.row_number(kept)

    # Later rounds

    cdef RoundKind cheapest_sweep(self, double* cost) noexcept nogil:
        """Also gives its cost for a tuple."""
        cdef double n = self.lines.longest(), few = few_colours_cost(n, self.partition.count)
        cdef bint are_few = self.partition.count <= MOST_FEW_COLOURS and not self.has_orbits
        cdef double tuples = 0, rows = n, sparse
        cdef int s
        cost[0] = dense_cost(n, self.k)
        if self.k > 2 or self.sums_are_lost:
            return DENSE
        for s in range(self.side_count):
            tuples += <double>self.sides[s].n * self.sides[s].n
            if self.has_orbits:
                rows = min(rows, <double>self.views[s].rows)
        sparse = sparse_cost(n, rows, self.partition.weight_listed() / max(tuples, 1))
        if self.round_kind == SPARSE or (self.round_kind == FEW_COLOURS and are_few):
            return self.round_kind
        if self.round_kind != CHEAPER:
            return DENSE
        if are_few and few < min(sparse, cost[0]):
            cost[0] = few
            return FEW_COLOURS
        if sparse < cost[0]:
            cost[0] = sparse
            return SPARSE
        return DENSE

    cdef bint prefers_worklist(self) noexcept nogil:
        cdef double sweep_cost
        if self.sums_are_lost:
            return False
        if self.has_orbits or self.round_kind != CHEAPER:
            return self.round_kind == WORKLIST and not self.has_orbits
        if self.exact:
            return 2 * self.k * <size_t>self.partition.tally.listed < self.partition.tuples
        self.cheapest_sweep(&sweep_cost)
        return self.lines.cost() < self.partition.tuples * (sweep_cost + SPLIT_COST)

    cdef int follow_worklist(self) except -1 nogil:
        return self.lines.follow_worklist()

    cdef int fingerprint_all(self) except -1 nogil:
        cdef double cost
        cdef RoundKind kind = self.cheapest_sweep(&cost)
        cdef int s
        for s in range(self.side_count - 1, -1, -1):  # so that the sums begin with the last view's
            self.sweeps.sweep = self.views[s]
            if not self.sides[s].n:
                continue
            if kind == SPARSE:
                self.sweeps.sparse(self.sweeps_done == 0)
            elif kind == FEW_COLOURS:
                self.sweeps.few_colours()
            else:
                self.sweeps.dense()
        self.sweeps_done += 1
        self.sums_are_lost = False
        return self.sweeps.fold()

    # Exact signatures

    cdef size_t write_type(self, size_t t, u64* words) noexcept nogil:
        cdef const Side* side = side_of(self, t)
        return spell_type(side, self.k, t - side.first_tuple, words)

    cdef size_t entry_width(self) noexcept nogil:
        return self.lines.entry_width()

    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil:
        return self.lines.write_entries(t, listed_only, words)

    # From the kept tuples back to all

    def tuple_number(self, int side, size_t kept):
        cdef size_t n = self.sides[side].n
        return self.row_number(side, kept // n) * n + kept % n

    def spread_colours(self, int side, u32[::1] colours):
        """With orbits: write out the colours of all one graph's tuples."""
        cdef Spreading spreading = Spreading(&self.views[side], &colours[0])
        cdef size_t tuples = len(colours)
        with nogil:
            self.pool.run(_spread_rows, &spreading, tuples // self.sides[side].n, tuples)

    def tuple_colours(self, int side, const u16[:, :] tuples):
        """With orbits: the colours of some tuples, one to a row."""
        cdef u32[::1] colours = np.empty(len(tuples), np.uint32)
        cdef u16 prefix[MAX_K]
        cdef wl_row row
        cdef size_t t, j
        for t in range(<size_t>tuples.shape[0]):
            for j in range(self.k):
                prefix[j] = tuples[t, j]
            wl_find_row(&self.views[side], prefix, &row)
            wl_read_row(&row, NULL, prefix[self.k - 1], 1, &colours[t])
        return colours.base


cdef bint _has_few_labels(const Side* side) noexcept nogil:
    """Whether all vertices are of one type, and round 0 is sure to make few colours."""
    cdef u64 links[<int>MOST_FEW_COLOURS]
    cdef size_t count = 0, i
    cdef i64 arc
    for i in range(side.n):
        if vertex_word(side, i) != vertex_word(side, 0):
            return False
    for arc in range(side.offsets[0], side.offsets[side.n if side.links != NULL else 0]):
        i = 0
        while i < count and links[i] != side.links[arc]:
            i += 1
        if i + 2 == MOST_FEW_COLOURS:
            return False
        links[i], count = side.links[arc], max(count, i + 1)
    return True


cdef struct Spreading:
    const wl_sweep* view
    u32* colours


cdef void _spread_rows(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const wl_sweep* view = (<Spreading*>context).view
    cdef u16 prefix[MAX_K]
    cdef wl_row row
    cdef size_t number, rest, j
    for number in range(first, stop):
        rest = number
        for j in range(view.k - 1, 0, -1):
            rest, prefix[j - 1] = rest // view.n, rest % view.n
        wl_find_row(view, prefix, &row)
        wl_read_row(&row, NULL, 0, view.n, (<Spreading*>context).colours + number * view.n)


cdef void _spread_weights(Orbits orbits, u32* weight) noexcept nogil:
    cdef size_t row, x
    for row in range(orbits.rows):
        for x in range(orbits.n):
            weight[row * orbits.n + x] = orbits.weights[row]


cdef void _type_rows(void* space, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t boundary = (<TupleSpace>space).views[0].rows, row
    for row in range(first, stop):
        (<TupleSpace>space).type_row(row >= boundary, row - boundary * (row >= boundary))
