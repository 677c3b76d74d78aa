"""A round of colour hashes for k ≥ 2, on the rows that stand for orbits alone."""

cimport cython
from libc.string cimport memset

from wlcli.kernels._base cimport MAX_K, draw, u32
from wlcli.refinement.loop._memory cimport KEY, POSITION, Memory
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.digests._arithmetic cimport LANES, high, join, low, hash_of
from wlcli.refinement.tuples._routes cimport u16, wl_find_row, wl_read_row, wl_row

cdef enum:
    RUN = 256  # tuples of a row that are summed together
    FACTOR_COST = 3  # rough nanoseconds to fetch and multiply one. In a dense round it takes 0.2.
    LEAST_SAVING = 16  # so only this many times fewer rows are faster


@cython.final
cdef class OverOrbits:
    def __init__(self, settings, Memory memory, ThreadPool pool, bint roomy):
        self.tree = Orbits(memory, pool, 0, settings.orbit_kind, roomy)
        self.view.k = settings.k

    cdef int load(self, const Side* side) except -1 nogil:
        """Returns whether the graph has enough symmetry."""
        if not self.tree.find(side, self.view.k, 1.0 / <double>LEAST_SAVING):
            if self.view.colour != NULL:  # an earlier graph's
                self.tree.memory.release(POSITION)
                self.view.colour = NULL
            return False
        cdef size_t tuples = self.tree.rows * side.n, t
        cdef u32* numbers = <u32*>self.tree.memory.hold(POSITION, tuples * sizeof(u32))
        self.keys = <u64*>self.tree.memory.hold(KEY, self.view.k * tuples * LANES * sizeof(u64))
        for t in range(tuples):
            numbers[t] = t
        self.view.n, self.view.rows, self.view.orbits = side.n, self.tree.rows, self.tree.tree()
        self.view.colour = numbers
        return True

    cdef int advance(self, Hash* hashes) except -1 nogil:
        cdef size_t n = self.view.n, rows = self.view.rows, cost = rows * n * self.view.k
        self.hashes = hashes
        self.tree.pool.run(_write_keys, <void*>self, rows * n, cost * LANES)
        return self.tree.pool.run(_rehash_rows, <void*>self, rows, cost * n * FACTOR_COST)

    cdef size_t diagonal(self, size_t v) noexcept nogil:
        """The kept tuple that stands for (v, …, v)."""
        cdef u16 prefix[MAX_K]
        cdef wl_row row
        cdef u32 kept
        cdef size_t j
        for j in range(self.view.k):
            prefix[j] = v
        wl_find_row(&self.view, prefix, &row)
        wl_read_row(&row, NULL, v, 1, &kept)
        return kept


cdef void _write_keys(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const wl_sweep* view = &(<OverOrbits>context).view
    cdef const Hash* hashes = (<OverOrbits>context).hashes
    cdef size_t position, t, lane
    cdef u64* keys
    for position in range(view.k):
        keys = (<OverOrbits>context).keys + position * view.rows * view.n * LANES
        for t in range(first, stop):
            for lane in range(LANES):
                keys[t * LANES + lane] = draw(
                    draw(high(hashes[t]), LANES * position + lane), low(hashes[t])
                )


cdef void _rehash_rows(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    """Above k=2, one tuple of each orbit within the row will do."""
    cdef const wl_sweep* view = &(<OverOrbits>context).view
    cdef const u16* alike
    cdef Hash* hashes
    cdef u16 places[RUN]
    cdef size_t n = view.n, kept, x, count
    for kept in range(first, stop):
        hashes, count = (<OverOrbits>context).hashes + kept * n, 0
        alike = view.orbits.alike + kept * n if view.k > 2 else NULL
        for x in range(n):
            places[count] = x
            count += alike == NULL or alike[x] == x
            if count == RUN or (count and x + 1 == n):
                _rehash(view, (<OverOrbits>context).keys, kept, places, count, hashes)
                count = 0
        for x in range(0 if alike == NULL else n):
            hashes[x] = hashes[alike[x]]


cdef void _rehash(
    const wl_sweep* view,
    const u64* keys,
    size_t kept,
    const u16* places,
    size_t count,
    Hash* hashes,
) noexcept nogil:
    """A kept row's tuples that end in the vertices `places`."""
    cdef size_t n = view.n, last = view.k - 1, tuples = view.rows * n, u, j, i, lane
    cdef const u16* own = view.orbits.prefixes + kept * last
    cdef u16 prefix[MAX_K]
    cdef u32 factors[MAX_K][RUN]
    cdef u64 sums[RUN][LANES]
    cdef u64 term
    cdef wl_row row
    memset(sums, 0, count * sizeof(sums[0]))
    for u in range(n):
        for j in range(last):
            for i in range(last):
                prefix[i] = u if i == j else own[i]
            wl_find_row(view, prefix, &row)
            wl_read_row(&row, places, 0, count, factors[j])
        for i in range(count):
            for lane in range(LANES):
                term = keys[(last * tuples + kept * n + u) * LANES + lane]
                for j in range(last):
                    term *= keys[(j * tuples + factors[j][i]) * LANES + lane]
                sums[i][lane] += term
    for i in range(count):
        hashes[places[i]] = join(
            join(hashes[places[i]], hash_of(sums[i][1], sums[i][0])), sums[i][2]
        )
