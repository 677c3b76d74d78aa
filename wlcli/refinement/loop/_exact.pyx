"""Exact signatures: keys that are ranks among the sorted multisets themselves.

A tuple's *row* is [length, tuple, its sorted entries]. All rows at once would take n^(k+1)
words, so each worker has a bounded scratch space and spells rows out on demand. When a class's
rows do not fit, those that do are a random sample. It cuts the others into small ranges, and
each range is ranked in turn.
"""

from libc.stdlib cimport qsort
from libc.string cimport memcpy

from wlcli.kernels._base cimport draw, insertion_sort
from wlcli.kernels._grouping cimport group_by_key
from wlcli.refinement.loop._memory cimport RANK_SCRATCH
from wlcli.refinement.loop._partition cimport Class, Partition

cdef enum:
    HEADER = 2
    INSERTION_RUN = 12
    WORD_COST = 15


def smallest_scratch(row_words):
    """Words for a scratch row, a probe, and two sampled rows with their pointers."""
    return 4 * (row_words + HEADER + 1)


cdef inline int _compare_words(const u64* a, const u64* b, size_t count) noexcept nogil:
    cdef size_t i
    for i in range(count):
        if a[i] != b[i]:
            return -1 if a[i] < b[i] else 1
    return 0


cdef int _compare_rows(const void* left, const void* right) noexcept nogil:
    cdef const u64* a = (<const u64**>left)[0]
    cdef const u64* b = (<const u64**>right)[0]
    if a[0] != b[0]:
        return -1 if a[0] < b[0] else 1
    return _compare_words(a + HEADER, b + HEADER, a[0])


cdef void _sort_entries(u64* entries, size_t count, size_t width, u64* scratch) noexcept nogil:
    """Merge sort."""
    cdef size_t half = count // 2, i
    cdef u64* left = scratch
    cdef u64* left_end = scratch + half * width
    cdef u64* right = entries + half * width
    cdef u64* right_end = entries + count * width
    cdef const u64* least
    cdef bint from_right
    if count < 2 or (width == 1 and count <= INSERTION_RUN):
        insertion_sort(entries, count)
        return
    _sort_entries(entries, half, width, scratch)
    _sort_entries(right, count - half, width, scratch)
    memcpy(scratch, entries, half * width * sizeof(u64))
    while left < left_end and right < right_end:
        if width == 1:
            from_right = right[0] < left[0]
        else:
            from_right = _compare_words(right, left, width) < 0
        least = right if from_right else left
        for i in range(width):
            entries[i] = least[i]
        entries += width
        right += width * from_right
        left += width * (1 - from_right)
    memcpy(entries, left, (left_end - left) * sizeof(u64))


cdef size_t _slot(u64** rows, size_t count, u64* row) noexcept nogil:
    """2i + 1 for a row equal to the ith of the distinct sorted rows, 2i if just before it."""
    cdef size_t low = 0, high = count, middle
    cdef int order
    while low < high:
        middle = (low + high) // 2
        order = _compare_rows(&row, &rows[middle])
        if order == 0:
            return 2 * middle + 1
        if order < 0:
            high = middle
        else:
            low = middle + 1
    return 2 * low


cdef class Ranker:
    def __init__(self, Space space, scratch_words, row_words):
        self.space = space
        self.scratch = <u64*>space.memory.hold(
            RANK_SCRATCH, scratch_words * space.pool.size * sizeof(u64)
        )
        self.scratch_words = scratch_words
        self.row_words = row_words + HEADER

    cdef int rank_marked(self, Spelling spelling) except -1 nogil:
        """Give the marked members of each class keys that order them as their rows do."""
        self.spelling = spelling
        self.width = self.space.entry_width()
        return self.space.pool.run(
            _rank_classes,
            <void*>self,
            self.space.partition.pending_count,
            self.space.partition.pending_tuples * min(self.row_words, <size_t>32) * WORD_COST,
        )

    cdef size_t _spell(self, u32 t, u64* row, u64* scratch) noexcept nogil:
        """Write t's row. Returns its length with the header."""
        cdef size_t entries
        if self.spelling == TYPE:
            row[0] = self.space.write_type(t, row + HEADER)
        else:
            entries = self.space.write_entries(t, self.spelling == LISTED_ENTRIES, row + HEADER)
            _sort_entries(row + HEADER, entries, self.width, scratch)
            row[0] = entries * self.width
        row[1] = t
        return row[0] + HEADER

    cdef void _rank(self, size_t first, size_t count, int worker) noexcept nogil:
        """Rank members[first:first + count], with keys from first up to first + count."""
        cdef u32* members = self.space.partition.members + first
        cdef u64* key = self.space.partition.key
        cdef u64* scratch = self.scratch + worker * self.scratch_words
        cdef u64* probe = scratch + self.row_words
        cdef u64* free = probe + self.row_words  # rows grow up from here
        cdef u64** rows = <u64**>(scratch + self.scratch_words)  # and pointers to them down
        cdef size_t sampled = 0, distinct = 0, i, pick, start = 0, stop
        cdef bint may_overflow = (count + 2) * (self.row_words + 1) > self.scratch_words

        while sampled < count and free + self.row_words < <u64*>rows:
            if may_overflow:
                pick = sampled + draw(first, sampled) % (count - sampled)
                members[sampled], members[pick] = members[pick], members[sampled]
            rows -= 1
            rows[0] = free
            free += self._spell(members[sampled], free, scratch)
            sampled += 1
        qsort(rows, sampled, sizeof(u64*), _compare_rows)
        for i in range(sampled):
            pick = rows[i][1]
            if not distinct or _compare_rows(&rows[distinct - 1], &rows[i]):
                rows[distinct] = rows[i]
                distinct += 1
            key[pick] = first + distinct - 1 if sampled == count else 2 * distinct - 1
        if sampled == count:
            return

        for i in range(sampled, count):
            if i % 256 == 0 and self.space.pool.should_stop(worker):
                return
            self._spell(members[i], probe, scratch)
            key[members[i]] = _slot(rows, distinct, probe)
        group_by_key(members, self.space.partition.spare + first, count, key)
        while start < count and not self.space.pool.should_stop(worker):
            stop = start + 1
            while stop < count and key[members[stop]] == key[members[start]]:
                stop += 1
            if key[members[start]] % 2 or stop == start + 1:
                for i in range(start, stop):
                    key[members[i]] = first + start
            else:
                self._rank(first + start, stop - start, worker)
            start = stop


cdef void _rank_classes(void* ranker, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t i
    for i in range(first, stop):
        _rank_class(<Ranker>ranker, (<Ranker>ranker).space.partition, i, worker)


cdef inline void _rank_class(
    Ranker ranker, Partition partition, size_t index, int worker
) noexcept nogil:
    cdef const Class* own = &partition.classes[partition.pending[index]]
    cdef size_t stop = own.start + own.size, i
    ranker._rank(stop - own.marked, own.marked, worker)
    if partition.has_positions:  # sampling moves members, even of a class that will not split
        for i in range(stop - own.marked, stop):
            partition.position[partition.members[i]] = i
