"""Which rows of tuples stand for the others under a group of automorphisms.

An automorphism keeps colours, so a round need only visit the *kept* rows, which are orbit
representatives. They are the leaves of a tree of stabilisers. Each node has a group, and a branch
for each of its orbits of vertices. The branch is named by the orbit's least vertex, and leads to a
node whose group fixes that vertex. After k - 1 branches the vertices are a kept row's. Each node
has a *transversal*: for every vertex, an automorphism that takes it to the least of its orbit. So
any row is a kept one read through at most k - 1 of those.

Kept rows rise, and every tuple has a kept image that is no later than itself.
"""

cimport cython
from libc.string cimport memcpy

from wlcli.kernels._base cimport draw, i64
from wlcli.refinement.loop._memory cimport (
    ALIKE, AUTOMORPHISMS, BRANCHES, ORBIT_SCRATCH, PREFIXES, ROW_WEIGHTS, TRANSVERSALS, Use
)
from wlcli.refinement.tuples._automorphisms cimport MOST_AUTOMORPHISMS

ORBIT_KINDS = ("cheaper", "never", "always", "briefly")

# Budgets for the search, in rough nanoseconds.
cdef enum:
    TUPLE_BUDGET = 16  # less than one round takes for a tuple
    TUPLES_WORTH_A_SEARCH = 50_000  # a round on fewer takes about a millisecond
cdef i64 LONG_BUDGET = 4_000_000_000  # where nothing else may make a run fit

cdef enum:
    GENERATORS = MOST_AUTOMORPHISMS
    # After them in a level's scratch
    PRODUCT = GENERATORS
    ORBIT = GENERATORS + 1
    LISTS = GENERATORS + 2
    UNSEEN = 0x7FFFFFFF


@cython.final
cdef class Orbits:
    def __init__(self, Memory memory, ThreadPool pool, int side, kind, bint roomy):
        """`roomy` says whether all the tuples are sure to fit."""
        self.memory, self.pool, self.side = memory, pool, side
        self.kind, self.roomy = ORBIT_KINDS.index(kind), roomy
        self.found = Automorphisms(memory, pool)

    cdef int find(self, const Side* side, size_t k, double even_share) except -1 nogil:
        """Returns whether few enough rows are kept. With `even_share` of them, time is level."""
        cdef size_t rows = side.n ** (k - 1), tuples = rows * side.n
        cdef i64 budget = tuples * TUPLE_BUDGET
        cdef double share = 0.6  # with more, the tree takes the memory that it saves
        if side.n < 2 or self.kind == NEVER:
            return False
        if self.kind != IF_CHEAPER:
            share, budget = 1, LONG_BUDGET
        elif not self.roomy:
            budget = min(16 * budget, LONG_BUDGET)
        elif tuples < TUPLES_WORTH_A_SEARCH:
            return False
        else:
            share = min(share, even_share)
        self.found.sample(side, budget)
        if (share == 1 or self.found.count) and self._build(side, k, <size_t>(rows * share)):
            return True
        if self.found.count or not self.roomy:  # all the tuples may need this memory
            self.memory.release(<Use>(BRANCHES + self.side))
            self.memory.release(<Use>(TRANSVERSALS + self.side))
            self.memory.release(<Use>(PREFIXES + self.side))
            self.memory.release(<Use>(ROW_WEIGHTS + self.side))
            self.memory.release(<Use>(ALIKE + self.side))
            self.memory.release(ORBIT_SCRATCH)
            self.memory.release(AUTOMORPHISMS)
        return False

    cdef size_t row_number(self, size_t kept) noexcept nogil:
        """A kept row's place among all the rows."""
        cdef size_t number = 0, j
        for j in range(self.k - 1):
            number = number * self.n + self.prefixes[kept * (self.k - 1) + j]
        return number

    cdef int _build(self, const Side* side, size_t k, size_t most_rows) except -1 nogil:
        """Returns False as soon as more rows would be kept."""
        cdef size_t n = side.n, count = self.found.count, i, v
        self.n, self.k, self.most_rows = n, k, most_rows
        self.nodes = self.rows = self.draws = 0
        self.scratch = <u16*>self.memory.hold(ORBIT_SCRATCH, k * LISTS * n * sizeof(u16))
        for i in range(GENERATORS + 1):
            for v in range(n):
                self.scratch[i * n + v] = self.found.images[i % count * n + v] if count else v
        for i in range(4 * GENERATORS):
            self._shuffle(0, i % GENERATORS)
        return self._add_node(0, 1)

    cdef wl_orbits tree(self) noexcept nogil:
        return wl_orbits(self.branches, self.transversals, self.prefixes, self.alike)

    cdef inline u16* _generators(self, size_t level) noexcept nogil:
        return self.scratch + level * LISTS * self.n

    cdef int _add_node(self, size_t level, u32 weight) except -1 nogil:
        cdef size_t n = self.n, node = self.nodes, most = n ** (self.k - 1) * self.k, v, size, i
        cdef u16* orbit = self._generators(level) + ORBIT * n
        cdef bint is_last = level == self.k - 2
        cdef u32 branch
        self.nodes += 1
        if self.k == 2:
            most = n
        self.branches = <u32*>self.memory.extend(
            <Use>(BRANCHES + self.side), self.nodes * n * sizeof(u32), most * sizeof(u32)
        )
        self.transversals = <u16*>self.memory.extend(
            <Use>(TRANSVERSALS + self.side),
            self.nodes * n * n * sizeof(u16),
            most * n * sizeof(u16),
        )
        for v in range(n):
            self.branches[node * n + v] = UNSEEN

        for v in range(n):
            if self.branches[node * n + v] != UNSEEN:
                continue
            size = self._walk_orbit(node, level, v, orbit)
            self.pool.spend(size * n)
            self.prefix[level] = v
            branch = self.rows if is_last else self.nodes
            for i in range(size):
                self.branches[node * n + orbit[i]] = branch
            if self.k > 2:
                self._stabilise(node, level, v)
            size *= weight
            if not (self._add_row(size) if is_last else self._add_node(level + 1, size)):
                return False
        return True

    cdef int _add_row(self, u32 weight) except -1 nogil:
        cdef size_t length = (self.k - 1) * sizeof(u16), row = self.rows
        if row == self.most_rows:
            return False
        self.rows += 1
        self.prefixes = <u16*>self.memory.extend(
            <Use>(PREFIXES + self.side), self.rows * length, self.most_rows * length
        )
        self.weights = <u32*>self.memory.extend(
            <Use>(ROW_WEIGHTS + self.side), self.rows * sizeof(u32), self.most_rows * sizeof(u32)
        )
        memcpy(self.prefixes + row * (self.k - 1), self.prefix, length)
        self.weights[row] = weight
        if self.k > 2:
            self._find_alike()
        return True

    cdef int _find_alike(self) except -1 nogil:
        """The orbits of the group that fixes the newest row's vertices."""
        cdef size_t n = self.n, least, done, size, i
        cdef const u16* generators = self._generators(self.k - 1)
        cdef u16* orbit = self._generators(self.k - 1) + ORBIT * n
        cdef u16* alike
        cdef u16 reached
        self.alike = <u16*>self.memory.extend(
            <Use>(ALIKE + self.side), self.rows * n * sizeof(u16), self.most_rows * n * sizeof(u16)
        )
        alike = self.alike + (self.rows - 1) * n
        for least in range(n):
            alike[least] = least
        for least in range(n):
            orbit[0], done, size = least, 0, alike[least] == least
            while done < size:
                for i in range(GENERATORS):
                    reached = generators[i * n + orbit[done]]
                    if alike[reached] != least:
                        orbit[size], alike[reached] = reached, least
                        size += 1
                done += 1
        return self.pool.spend(4 * GENERATORS * n)

    cdef size_t _walk_orbit(self, size_t node, size_t level, u16 least, u16* orbit) noexcept nogil:
        """List the orbit, and give it its transversal. Returns its size."""
        cdef size_t n = self.n, size = 1, done = 0, i, x
        cdef u16* transversals = self.transversals + node * n * n
        cdef u32* branches = self.branches + node * n
        cdef const u16* generator
        cdef const u16* known
        cdef u16* element
        cdef u16 reached
        orbit[0], branches[least] = least, 0
        for x in range(n):
            transversals[least * n + x] = x
        while done < size:
            known = transversals + orbit[done] * n
            for i in range(GENERATORS):
                generator = self._generators(level) + i * n
                reached = generator[orbit[done]]
                if branches[reached] == UNSEEN:
                    orbit[size], branches[reached] = reached, 0
                    size += 1
                    element = transversals + reached * n
                    for x in range(n):  # undo the generator, and then apply the known element
                        element[generator[x]] = known[x]
            done += 1
        return size

    cdef void _shuffle(self, size_t level, size_t index) noexcept nogil:
        """Product replacement: the group stays, and PRODUCT becomes another random element."""
        cdef size_t n = self.n, other = (index + 1 + draw(0, self.draws) % (GENERATORS - 1))
        cdef u16* generators = self._generators(level)
        self.draws += 1
        _multiply(generators + index * n, generators + other % GENERATORS * n, n)
        _multiply(generators + PRODUCT * n, generators + index * n, n)

    cdef void _stabilise(self, size_t node, size_t level, u16 least) noexcept nogil:
        """Give the next level random elements that fix `least`: any, and then the way back.

        They may generate only a part of the group that fixes it. The next level has a transversal
        for that part alone, so its PRODUCT must lie there too.
        """
        cdef size_t n = self.n, i
        cdef const u16* product = self._generators(level) + PRODUCT * n
        cdef u16* fixing
        for i in range(GENERATORS):
            self._shuffle(level, i)
            fixing = self._generators(level + 1) + i * n
            memcpy(fixing, product, n * sizeof(u16))
            _multiply(fixing, self.transversals + (node * n + product[least]) * n, n)
        fixing = self._generators(level + 1)
        memcpy(fixing + PRODUCT * n, fixing, n * sizeof(u16))


cdef inline void _multiply(u16* first, const u16* then, size_t n) noexcept nogil:
    cdef size_t x
    for x in range(n):
        first[x] = then[first[x]]
