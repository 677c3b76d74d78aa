"""The digests of the variants, as docs/variants.md specifies."""

from wlcli.kernels._base cimport Side, draw, i64, u32, u64, vertex_word
from wlcli.kernels._graphs cimport Graphs
from wlcli.refinement.loop._loop cimport Loop
from wlcli.refinement.loop._partition cimport Partition

import numpy as np


cdef struct Digest:
    u64 halves[2]


cdef inline void _absorb(Digest* digest, Digest more) noexcept nogil:
    cdef int half
    for half in range(2):
        digest.halves[half] = draw(draw(digest.halves[half], half), more.halves[half])


cdef inline void _add(Digest* total, u64 word) noexcept nogil:
    total.halves[0] += draw(word, 0)
    total.halves[1] += draw(word, 1)


cdef Digest _rows(Loop loop) noexcept nogil:
    """The multiset of the vertices, each being that of its tuples' values and colours."""
    cdef const u64* key = loop.partition.key
    cdef const u32* colour = loop.partition.colour
    cdef size_t n = loop.space.sides[0].n, length = n if loop.space.k == 2 else 1, u, t
    cdef Digest total = Digest([0, 0])
    cdef u64 row
    for u in range(n):
        row = 0
        for t in range(u * length, (u + 1) * length):
            row += draw(draw(key[t], 0), colour[t])
        _add(&total, row)
    return total


cdef Digest _splits(Partition partition) noexcept nogil:
    """Where the classes of the last round came from."""
    cdef Digest total = Digest([0, 0])
    cdef size_t c
    for c in range(partition.first_new, partition.count):
        _add(&total, <u64>c << 32 | partition.classes[c].parent)
    return total


cdef int _digest(Loop loop, const Side* side, i64 last_round, Digest* digest) except -1 nogil:
    cdef bint splitting = True
    loop._begin(side, 1)
    digest[0] = _rows(loop)
    while splitting and loop.round < last_round:
        splitting = loop._step()
        _absorb(digest, _splits(loop.partition))
    _absorb(digest, _rows(loop))
    return 0


def digests(Loop loop, Graphs graphs, size_t count, i64 last_round):
    """Each graph's digest as two words."""
    cdef u64[:, ::1] words = np.empty((count, 2), np.uint64)
    cdef Side side
    cdef Py_ssize_t i
    with nogil:
        for i in range(words.shape[0]):
            side = graphs.side(i)
            _digest(loop, &side, last_round, <Digest*>&words[i, 0])
    return words.base


def marked_digests(Loop loop, Graphs graphs, size_t count, i64 last_round, i64 share, i64 shares):
    """For each graph, the sum of its digests with each vertex marked in turn.

    Only the vertices whose number is `share` modulo `shares` count.
    """
    cdef u64[:, ::1] sums = np.zeros((count, 2), np.uint64)
    cdef u64[::1] words = np.empty(1, np.uint64)
    cdef Side side, marked
    cdef Digest digest
    cdef Py_ssize_t i
    cdef size_t u
    with nogil:
        for i in range(sums.shape[0]):
            side = marked = graphs.side(i)
            if side.n > <size_t>words.shape[0]:
                with gil:
                    words = np.empty(side.n, np.uint64)
            marked.vertex_words = &words[0]
            for u in range(side.n):
                words[u] = vertex_word(&side, u)
            u = share
            while u < side.n:
                words[u] = draw(vertex_word(&side, u), 1)
                _digest(loop, &marked, last_round, &digest)
                words[u] = vertex_word(&side, u)
                sums[i, 0] += digest.halves[0]
                sums[i, 1] += digest.halves[1]
                u += shares
    return sums.base


def histories(Loop loop, Graphs graphs, size_t count, i64 last_round):
    """For each graph and round up to its first that splits nothing: a digest, the graph's number,
    the round and the number of classes."""
    cdef Side side
    cdef Digest so_far, digest
    cdef bint splitting
    cdef size_t i
    entries = []
    for i in range(count):
        with nogil:
            side, splitting = graphs.side(i), True
            loop._begin(&side, 1)
            so_far = _rows(loop)
        while True:
            digest = so_far
            _absorb(&digest, _rows(loop))
            entries.append((digest.halves, i, loop.round, loop.partition.count))
            if not splitting or loop.round >= last_round:
                break
            with nogil:
                splitting = loop._step()
                _absorb(&so_far, _splits(loop.partition))
    return entries
