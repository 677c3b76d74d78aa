"""Hashes the tuples of one graph after another, round by round."""

cimport cython
from libc.string cimport memset

from wlcli.kernels._base cimport (
    MAX_K, Side, address, arc_count, bit_length, i64, link_at, prefetch, u32, u64, vertex_word
)
from wlcli.kernels._graphs cimport Graphs
from wlcli.refinement.loop._memory cimport (
    CENSUS, COLOUR, ENTRIES, KEY, LATEST, PANELS, SUMS, Memory
)
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.digests._arithmetic cimport (
    LANES,
    STRIP,
    Kernels,
    Lane,
    Hash,
    choose_kernels,
    high,
    join,
    lane_tasks,
    low,
    mix,
    hash_of,
)
from wlcli.refinement.digests._over_orbits cimport OverOrbits
from wlcli.refinement.tuples._routes cimport u16

import numpy as np

cdef enum:
    FORMAT = 1
    SAME = 1  # the word of two positions that hold one vertex
    AHEAD = 16
    BLOCK = 1 << 16  # tuples counted between looks for Ctrl-C


cdef struct Entry:
    u64 words[2]
    u32 graph
    u32 round
    u64 count


ENTRY = np.dtype([("words", "u8", 2), ("graph", "u4"), ("round", "u4"), ("count", "u8")])


# The graph in hand.
cdef struct Hashing:
    Side side
    size_t k
    Hash seed
    const u64* tokens  # two words for each rank
    Hash* hashes  # by kept tuple
    const u16* prefixes  # by kept row, with orbits: its first k - 1 vertices
    const u32* weights  # and how many rows it stands for
    Hash* offers  # k=1, by vertex: its old hash, joined to the link already if all are plain
    Hash* links  # k=1, by arc: mix(link)


def most_bytes(n, arcs, k):
    """For a graph this large and with no symmetry. Only arcs with links of their own count."""
    tuples = n**k
    total = 16 * tuples + (4 << (2 * tuples).bit_length()) + 8
    if k == 1:
        return total + 16 * (n + arcs)
    return total + 24 * tuples + 8 * (k - 1) * n ** (k - 1) * (n + -n % STRIP)


cdef inline Hash _word(const Hashing* hashing, u64 ranks) noexcept nogil:
    """A link or a vertex's word, from the ranks of its two tokens."""
    cdef const u64* first = hashing.tokens + 2 * (ranks >> 32)
    cdef const u64* second = hashing.tokens + 2 * <size_t><u32>ranks
    return join(hash_of(first[1], first[0]), hash_of(second[1], second[0]))


cdef inline void _put(u64* words, Hash value) noexcept nogil:
    words[0] = high(value)
    words[1] = low(value)


cdef void _type_vertices(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef Hashing* hashing = <Hashing*>context
    cdef const Side* side = &hashing.side
    cdef size_t v
    cdef i64 arc
    for v in range(first, stop):
        if v > first and vertex_word(side, v) == vertex_word(side, v - 1):
            hashing.hashes[v] = hashing.hashes[v - 1]
        else:
            hashing.hashes[v] = join(hashing.seed, join(_word(hashing, vertex_word(side, v)), 0))
    if side.links != NULL:
        for arc in range(side.offsets[first], side.offsets[stop]):
            hashing.links[arc - side.offsets[0]] = mix(_word(hashing, side.links[arc]))


cdef void _offer(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef Hashing* hashing = <Hashing*>context
    cdef Hash link = mix(_word(hashing, hashing.side.plain_link))
    cdef bint plain = hashing.side.links == NULL
    cdef size_t v
    for v in range(first, stop):
        hashing.offers[v] = mix(link + hashing.hashes[v]) if plain else hashing.hashes[v]


cdef void _gather(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef Hashing* hashing = <Hashing*>context
    cdef Side side = hashing.side
    cdef Hash total, offer
    cdef size_t v
    cdef i64 arc
    for v in range(first, stop):
        total = 0
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            offer = hashing.offers[side.targets[arc] - side.first_vertex]
            if side.links != NULL:
                offer = mix(hashing.links[arc - side.offsets[0]] + offer)
            total += offer
        hashing.hashes[v] = join(hashing.hashes[v], total)


cdef void _type_rows(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    """A row is the n tuples that share all but their last vertex."""
    cdef Hashing* hashing = <Hashing*>context
    cdef const Side* side = &hashing.side
    cdef size_t n = side.n, k = hashing.k, last = k - 1, row, rest, i, j, u
    cdef size_t v[MAX_K]
    cdef Hash shared, own = 0, link
    cdef Hash* types
    cdef i64 arc
    for row in range(first, stop):
        types, rest, shared = hashing.hashes + row * n, row, 0
        for i in reversed(range(last)):
            v[i], rest = rest % n, rest // n
            if hashing.prefixes != NULL:
                v[i] = hashing.prefixes[row * last + i]
        for u in range(n):
            if u == 0 or vertex_word(side, u) != vertex_word(side, u - 1):
                own = join(_word(hashing, vertex_word(side, u)), last * k + last)
            types[u] = own
        for i in range(last):
            shared += join(_word(hashing, vertex_word(side, v[i])), i * k + i)
            types[v[i]] += join(SAME, i * k + last)
            for j in range(i + 1, last):
                if v[i] == v[j]:
                    shared += join(SAME, i * k + j)
            for arc in range(side.offsets[v[i]], side.offsets[v[i] + 1]):
                u = side.targets[arc] - side.first_vertex
                if u != v[i]:
                    link = mix(_word(hashing, link_at(side, arc)))
                    types[u] += mix(link + (i * k + last))
                    for j in range(i + 1, last):
                        if u == v[j]:
                            shared += mix(link + (i * k + j))
        for u in range(n):
            types[u] = join(hashing.seed, types[u] + shared)


@cython.final
cdef class Hasher:
    """The caller sizes the arrays for the results."""

    cdef Graphs graphs
    cdef ThreadPool pool
    cdef Memory memory
    cdef OverOrbits orbits
    cdef object tokens
    cdef size_t graph_count
    cdef Hashing hashing
    cdef Lane lane
    cdef Kernels kernels
    cdef u32* slots  # a hash table of hashes: 0, or 1 + a place in the list that is being counted

    def __init__(
        self, encoded, tokens, settings, Memory memory, roomy, ThreadPool pool, int vector_bits
    ):
        self.graphs, self.tokens, self.memory, self.pool = Graphs(encoded), tokens, memory, pool
        self.graph_count = len(encoded.starts) - 1
        self.kernels = choose_kernels(vector_bits)
        self.hashing.k = self.lane.k = settings.k
        self.hashing.seed = hash_of(FORMAT, settings.k)
        self.hashing.tokens = <const u64*>address(tokens)
        if settings.k > 1:
            self.orbits = OverOrbits(settings, memory, pool, roomy)

    def digests(self, size_t last_round, u64[:, ::1] out):
        """Each graph's digest."""
        cdef size_t graph, round, colours, before
        with nogil:
            for graph in range(self.graph_count):
                self._begin(graph)
                round = before = 0
                while round < last_round:
                    colours = self._count(before)
                    if round and colours == before:
                        break
                    self._advance()
                    round, before = round + 1, colours
                _put(&out[graph, 0], self._digest(round))

    def histories(self, size_t last_round, Entry[::1] out):
        """An entry for each graph's digest and number of colours, in each round up to stability.

        Returns how many entries there are.
        """
        cdef size_t graph, round, before, used = 0
        cdef Entry* entry
        with nogil:
            for graph in range(self.graph_count):
                self._begin(graph)
                before = 0
                for round in range(last_round + 1):
                    if round:
                        self._advance()
                    entry = &out[used]
                    used += 1
                    _put(entry.words, self._digest(round))
                    entry.graph, entry.round = graph, round
                    entry.count = self._count(before)
                    if round and entry.count == before:
                        break
                    before = entry.count
        return used

    def hashes_by_vertex(self, u64[:, :, ::1] out):
        """The hash of (v, …, v), by vertex and round."""
        cdef size_t graph, round, v, n, first, step, t
        with nogil:
            for graph in range(self.graph_count):
                self._begin(graph)
                n, first = self.hashing.side.n, self.hashing.side.first_vertex
                step = (self.hashing.side.tuples - 1) // (n - 1) if n > 1 else 0
                for round in range(<size_t>out.shape[1] if n else 0):
                    if round:
                        self._advance()
                    for v in range(n):
                        t = v * step if self.hashing.weights == NULL else self.orbits.diagonal(v)
                        _put(&out[first + v, round, 0], self.hashing.hashes[t])

    def colour_counts(self, size_t last_round, Entry[::1] out):
        """An entry for each colour of each graph in each round. Returns how many there are."""
        cdef size_t graph, round, used = 0
        with nogil:
            for graph in range(self.graph_count):
                self._begin(graph)
                for round in range(last_round + 1 if self.hashing.side.n else 0):
                    if round:
                        self._advance()
                    used += self._tally(&out[used], graph, round)
        return used

    cdef int _begin(self, size_t graph) except -1 nogil:
        """Round 0."""
        self.hashing.side = self.graphs.side(graph)
        cdef size_t n = self.hashing.side.n, rows = 1, _position
        cdef size_t arcs = arc_count(&self.hashing.side)
        for _position in range(self.hashing.k - 1):
            rows *= n
        self.hashing.prefixes, self.hashing.weights = NULL, NULL
        if self.hashing.k > 1 and self.orbits.load(&self.hashing.side):
            rows = self.orbits.tree.rows
            self.hashing.prefixes = self.orbits.tree.prefixes
            self.hashing.weights = self.orbits.tree.weights
        self.hashing.side.tuples = rows * n
        self.lane.n, self.lane.rows, self.lane.strips = n, rows, (n + STRIP - 1) // STRIP
        self._hold_arrays()
        if self.hashing.k == 1:
            return self.pool.run(_type_vertices, &self.hashing, n, 20 + 10 * n + arcs)
        return self.pool.run(_type_rows, &self.hashing, rows, 20 + 10 * rows * n)

    cdef int _hold_arrays(self) except -1 nogil:
        cdef size_t tuples = self.hashing.side.tuples, k = self.hashing.k
        cdef size_t arcs = 0 if self.hashing.side.links == NULL else arc_count(&self.hashing.side)
        self.hashing.hashes = self.lane.hashes = <Hash*>self.memory.hold(COLOUR, 16 * tuples)
        self.slots = <u32*>self.memory.hold(CENSUS, sizeof(u32) << bit_length(2 * tuples))
        if k == 1:
            self.hashing.offers = <Hash*>self.memory.hold(LATEST, 16 * tuples)
            self.hashing.links = <Hash*>self.memory.hold(ENTRIES, 16 * arcs)
        elif self.hashing.weights == NULL:
            self.lane.sums = <u64*>self.memory.hold(SUMS, 16 * tuples)
            self.lane.keys = self.memory.hold(
                KEY, 8 * (k - 1) * self.lane.rows * self.lane.strips * STRIP
            )
            self.lane.last_keys = <u64*>self.memory.hold(PANELS, 8 * tuples)
        return 0

    cdef inline u64 _weight(self, size_t t) noexcept nogil:
        return 1 if self.hashing.weights == NULL else self.hashing.weights[t // self.hashing.side.n]

    cdef int _advance(self) except -1 nogil:
        cdef size_t n = self.hashing.side.n, k = self.hashing.k, tuples = self.hashing.side.tuples
        cdef size_t cost = tuples * (3 + n * k // 32), arcs = arc_count(&self.hashing.side), lane
        if k == 1:
            self.pool.run(_offer, &self.hashing, n, 20 + 2 * n)
            return self.pool.run(_gather, &self.hashing, n, 20 + 5 * n + 2 * arcs)
        if self.hashing.weights != NULL:
            return self.orbits.advance(self.hashing.hashes)
        for lane in range(LANES if n else 0):
            self.lane.lane = lane
            self.pool.run(self.kernels.pack, &self.lane, self.lane.rows, 20 + k * tuples)
            self.pool.run(self.kernels.multiply, &self.lane, lane_tasks(&self.lane), cost)
        return 0

    cdef Hash _digest(self, size_t round) noexcept nogil:
        cdef Hash total = 0
        cdef size_t t
        for t in range(self.hashing.side.tuples):
            total += self.hashing.hashes[t] * self._weight(t)
        return join(join(self.hashing.seed, round), total)

    cdef size_t _empty_slots(self) noexcept nogil:
        """Returns the mask of a slot's number."""
        cdef size_t slots = <size_t>1 << bit_length(2 * self.hashing.side.tuples)
        memset(self.slots, 0, slots * sizeof(u32))
        return slots - 1

    cdef inline i64 _first_slot(self, size_t t, size_t mask) except -1 nogil:
        if t % BLOCK == BLOCK - 1:
            self.pool.spend(10 * BLOCK)
        if t + AHEAD < self.hashing.side.tuples:
            prefetch(&self.slots[low(self.hashing.hashes[t + AHEAD]) & mask])
        return low(self.hashing.hashes[t]) & mask

    cdef i64 _count(self, size_t before) except -1 nogil:
        """How many colours there are, if the last round left `before`."""
        cdef size_t tuples = self.hashing.side.tuples, colours = 0, t, slot, mask
        cdef const Hash* hashes = self.hashing.hashes
        if before == tuples:
            return tuples
        mask = self._empty_slots()
        for t in range(tuples):
            slot = self._first_slot(t, mask)
            while self.slots[slot] and hashes[self.slots[slot] - 1] != hashes[t]:
                slot = (slot + 1) & mask
            colours += not self.slots[slot]
            self.slots[slot] = t + 1
        return colours

    cdef i64 _tally(self, Entry* out, size_t graph, size_t round) except -1 nogil:
        """Lists the colours with their sizes, and returns how many there are."""
        cdef size_t colours = 0, t, slot, mask = self._empty_slots()
        cdef Hash value
        cdef Entry* entry
        for t in range(self.hashing.side.tuples):
            value, slot = self.hashing.hashes[t], self._first_slot(t, mask)
            while self.slots[slot]:
                entry = out + self.slots[slot] - 1
                if hash_of(entry.words[0], entry.words[1]) == value:
                    entry.count += self._weight(t)
                    break
                slot = (slot + 1) & mask
            else:
                entry = out + colours
                _put(entry.words, value)
                entry.graph, entry.round, entry.count = graph, round, self._weight(t)
                colours += 1
                self.slots[slot] = colours
        return colours
