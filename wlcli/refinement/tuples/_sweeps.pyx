"""The routes that give all of one graph's kept tuples their sums, and what each costs.

Scratch lies where the keys do, since no key is needed until `fold` has written them all again.
"""

cimport cython
from libc.string cimport memset

from wlcli.kernels._base cimport u32, u64
from wlcli.refinement.loop._memory cimport KEY, PANELS
from wlcli.refinement.loop._partition cimport Class
from wlcli.refinement.tuples._routes cimport (
    BLOCK,
    LANES,
    LINES_A_TASK,
    PACK_ROWS,
    PAIR_COLUMNS,
    PAIR_DEPTH,
    PAIR_ROWS,
    WIDEST,
    parts,
    wl_bit_words,
    wl_change,
    wl_key,
)


# Rough nanoseconds for one tuple, on one core with AVX2. Each formula counts its kernel's steps,
# and only their ratios matter. They do not depend on the CPU, so all machines take one route.

cdef double dense_cost(double n, double k) noexcept nogil:
    """k keys, and n (k - 1) multiplications in each of 3 lanes, of which vectors do 60 in 1 ns."""
    return k + n * (k - 1) / 20


cdef double orbit_cost(double n, double k) noexcept nogil:
    """For a kept tuple. At k=2 the kept rows go through the dense kernel.

    Above, each of n (k - 1) factors is fetched through a transversal and hashed, which takes 12
    times a dense factor's time. Finding their rows is as much as 16 more vertices.
    """
    return dense_cost(n, k) if k == 2 else (n + 16) * (k - 1) * 0.6


cdef double sparse_cost(double n, double kept_rows, double listed_share) noexcept nogil:
    """For a kept tuple: 9 for the passes over colours and sums, and then by the listed pairs.

    Noting one takes 60, kept or not. It changes a row and a column, which is 2n terms, each at 2.5
    times a dense term's time since no tile of sums stays in registers.
    """
    return 9 + listed_share * (60 * n / max(kept_rows, 1) + n / 4)


cdef double few_colours_cost(double n, double colours) noexcept nogil:
    """3 for the sums, 1 to set each colour's bits, and then by the products of two matrices.

    Each takes 1.5 to weigh, and a quarter for each of its n / 64 words.
    """
    cdef double matrices = max(colours - 2, 1)  # less colour 0 and the diagonal's
    return 3 + colours + matrices * matrices * (1.5 + n / 250)


cdef size_t dense_scratch(size_t n, size_t k) noexcept nogil:
    """In bytes, for all of a graph's tuples."""
    cdef size_t padded = parts(n, WIDEST) * WIDEST
    return n ** (k - 1) * (n if k == 2 else (k - 1) * padded + n) * sizeof(u32)


cdef size_t bits_scratch(size_t n, size_t colours) noexcept nogil:
    """In bytes, for few colours."""
    return n * (2 * (colours - 1) * (wl_bit_words(n) + 1) + 1) * sizeof(u64)


def sweep_bytes(orders, k, threads):
    """The most that sweeps take beside the partition."""
    n, tuples = max(orders), sum([order ** k for order in orders])
    if k == 2:  # few colours and sparse rounds are chosen only where their scratch is small
        return 4 * (LANES * tuples + threads * max(_pair_panel(n), _sparse_panel(n)))
    scratch = 4 * n ** (k - 1) * ((k - 1) * ((n + WIDEST - 1) // WIDEST * WIDEST) + n)
    return 4 * LANES * tuples + max(0, scratch - 8 * tuples)


cdef inline size_t _pair_panel(size_t n) noexcept nogil:
    return min(n, <size_t>PAIR_DEPTH) * PAIR_COLUMNS


cdef inline size_t _sparse_panel(size_t n) noexcept nogil:
    return n * LANES * 2 * WIDEST


@cython.final
cdef class Sweeps:
    def __init__(self, Partition partition, ThreadPool pool):
        self.partition, self.pool = partition, pool

    cdef int reserve(self, size_t shared, size_t panel) except -1 nogil:
        """Bytes of shared scratch, and words for each worker."""
        self.sweep.shared = self.partition.memory.hold(KEY, shared)
        self.partition.key = <u64*>self.sweep.shared
        self.sweep.panel = <u32*>self.partition.memory.hold(PANELS, self.pool.size * panel * 4)
        self.sweep.panel_stride = panel
        return 0

    cdef inline int _run(self, wl_task task, size_t tasks, double cost) except -1 nogil:
        self.task = task
        return self.pool.run(_tasks, <void*>self, tasks, <size_t>cost)

    cdef int dense(self) except -1 nogil:
        """Multiply out every term."""
        cdef size_t n = self.sweep.n, k = self.sweep.k, rows = self.sweep.rows
        if k == 2:
            return self._dense_pairs()
        if self.sweep.orbits.transversals == NULL:
            return self._dense_tuples()
        return self._run(self.kernels.sum_orbit_row, rows, rows * n * orbit_cost(n, k))

    cdef int _dense_pairs(self) except -1 nogil:
        cdef size_t n = self.sweep.n, rows = self.sweep.rows, lane
        self.reserve(rows * n * sizeof(u32), _pair_panel(n))
        for lane in range(LANES):
            self.sweep.lane = lane
            self._run(self.kernels.key_rows, parts(rows, PACK_ROWS), rows * n / 4)
            self._run(
                self.kernels.multiply_pairs,
                parts(rows, PAIR_ROWS) * parts(n, PAIR_COLUMNS),
                (rows * n * dense_cost(n, 2) + n * n) / LANES,
            )
        return 0

    cdef int _dense_tuples(self) except -1 nogil:
        cdef size_t n = self.sweep.n, k = self.sweep.k, rows = self.sweep.rows, lane
        cdef size_t planes = rows // n, blocks = parts(n, BLOCK)
        self.reserve(dense_scratch(n, k), 0)
        for lane in range(LANES):
            self.sweep.lane = lane
            self._run(self.kernels.pack_tuples, planes * parts(n, PACK_ROWS), rows * n * k / 2)
            self._run(
                self.kernels.multiply_tuples,
                planes // n * blocks * blocks,
                rows * n * dense_cost(n, k) / LANES,
            )
        return 0

    cdef int sparse(self, bint first) except -1 nogil:
        """k=2: add what the listed pairs change. Before the `first` round all had colour 0."""
        cdef size_t n = self.sweep.n, rows = self.sweep.rows, lines, places, line, lane, t
        cdef size_t listed = min(self.partition.weight_listed(), n * n)
        cdef size_t* starts
        cdef u32* sums
        cdef u32 blank
        cdef double cost
        cdef int by_columns
        for lane in range(LANES * first):
            sums = self.sweep.sum + lane * self.sweep.lane_stride
            blank = n * wl_key(0, 0, lane) * wl_key(0, 1, lane)
            for t in range(rows * n):
                sums[t] = blank
        self.reserve((n + 1) * sizeof(size_t) + listed * sizeof(wl_change), _sparse_panel(n))
        self.sweep.first_new = self.partition.first_new
        self.sweep.parent = &self.partition.classes[0].parent
        self.sweep.parent_stride = sizeof(Class) // sizeof(u32)
        starts = <size_t*>self.sweep.shared
        starts[0] = 0
        for by_columns in range(2):
            self.sweep.by_columns = by_columns
            lines, places = (n, rows) if by_columns else (rows, n)
            self._run(self.kernels.count_changes, parts(lines, LINES_A_TASK), lines * n / 4)
            for line in range(lines):
                starts[line + 1] += starts[line]
            if not starts[lines]:
                break
            self._run(self.kernels.list_changes, parts(lines, LINES_A_TASK), lines * n)
            cost = rows * n * sparse_cost(n, rows, <double>starts[lines] / (lines * n)) / 2
            self._run(self.kernels.add_changes, parts(places, LINES_A_TASK), cost + places * n)
        return 0

    cdef int few_colours(self) except -1 nogil:
        """k=2: count with matrices of bits."""
        cdef size_t n = self.sweep.n, colours = self.partition.count
        self.reserve(bits_scratch(n, colours), 0)
        self.set_bits()
        return self._run(
            self.kernels.multiply_bits, parts(n, LINES_A_TASK), n * n * few_colours_cost(n, colours)
        )

    cdef int set_bits(self) except -1 nogil:
        """Write the matrices of bits to `sweep.shared`."""
        cdef size_t n = self.sweep.n
        cdef int by_columns
        self.sweep.colours = self.partition.count
        memset(self.sweep.shared, 0, bits_scratch(n, self.sweep.colours))
        for by_columns in range(2):
            self.sweep.by_columns = by_columns
            self._run(self.kernels.set_bits, parts(n, LINES_A_TASK), n * n)
        return 0

    cdef int fold(self) except -1 nogil:
        """Make keys of all the sums, which begin at `sweep.sum`."""
        return self.pool.run(_fold, <void*>self, self.partition.tuples, self.partition.tuples)


cdef void _tasks(void* sweeps, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t task
    for task in range(first, stop):
        (<Sweeps>sweeps).task(&(<Sweeps>sweeps).sweep, task, worker)


cdef void _fold(void* sweeps, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const wl_sweep* sweep = &(<Sweeps>sweeps).sweep
    cdef u64* key = (<Sweeps>sweeps).partition.key
    (<Sweeps>sweeps).kernels.fold(sweep.sum + first, sweep.lane_stride, key + first, stop - first)
