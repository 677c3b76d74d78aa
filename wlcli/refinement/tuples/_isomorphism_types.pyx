"""Round 0: the ordered isomorphism type of a k-tuple.

A type is a word for each pair of positions i ≤ j: the vertex's word where i = j, and otherwise
SAME, APART or the link between the two vertices. Its fingerprint is the sum of
draw(word, i·k + j) over the words other than APART.
"""

from wlcli.kernels._base cimport MAX_K, draw, i64, link_at, vertex_word

cdef enum:
    APART = 0
    SAME = 1


cdef inline u64 _between(const Side* side, size_t a, size_t b) noexcept nogil:
    cdef i64 low = side.offsets[a], high = side.offsets[a + 1], middle
    cdef i64 target = b + side.first_vertex
    if a == b:
        return SAME
    while low < high:
        middle = (low + high) // 2
        if side.targets[middle] == target:
            return link_at(side, middle)
        if side.targets[middle] < target:
            low = middle + 1
        else:
            high = middle
    return APART


cdef inline void _vertices_of(size_t t, size_t n, size_t length, size_t* vertices) noexcept nogil:
    while length:
        length -= 1
        vertices[length] = t % n
        t //= n


cdef size_t spell_type(const Side* side, size_t k, size_t t, u64* words) noexcept nogil:
    cdef size_t v[MAX_K]
    cdef size_t i, j, count = 0
    _vertices_of(t, side.n, k, v)
    for i in range(k):
        for j in range(i, k):
            words[count] = vertex_word(side, v[i]) if i == j else _between(side, v[i], v[j])
            count += 1
    return count


cdef void fingerprint_row_types(
    const Side* side, size_t k, size_t row, u64* key
) noexcept nogil:
    """Fingerprint the n tuples whose first k - 1 vertices are numbered `row`."""
    cdef size_t v[MAX_K]
    cdef size_t i, j, u, last = k - 1
    cdef i64 arc
    cdef u64 shared = 0, word
    _vertices_of(row, side.n, last, v)
    for i in range(last):
        shared += draw(vertex_word(side, v[i]), i * k + i)
        for j in range(i + 1, last):
            word = _between(side, v[i], v[j])
            if word != APART:
                shared += draw(word, i * k + j)

    word = draw(side.plain_vertex, last * k + last)
    for u in range(side.n):
        if side.vertex_words != NULL:
            word = draw(side.vertex_words[u], last * k + last)
        key[u] = shared + word
    for i in range(last):
        word = draw(side.plain_link, i * k + last)
        key[v[i]] += draw(SAME, i * k + last)
        for arc in range(side.offsets[v[i]], side.offsets[v[i] + 1]):
            u = side.targets[arc] - side.first_vertex
            if side.links != NULL:
                word = draw(side.links[arc], i * k + last)
            if u != v[i]:
                key[u] += word
