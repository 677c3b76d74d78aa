"""A sparse matrix of colours, and what one pass over it can tell."""

cimport cython

from wlcli.kernels._base cimport address, find_root, i32, prefetch, u8
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.blocks._tables cimport (
    Buffer,
    Item,
    Table,
    close_table,
    find,
    find_multiset,
    home,
    make_room,
    open_table,
    release,
    reserve,
)

import numpy as np

ENTRY = np.dtype([("column", "u4"), ("colour", "u4")])

cdef enum:
    AHEAD = 16
    ENTRY_COST = 4
    ROWS_AT_ONCE = 1024


cdef struct Pass:
    const i64* starts
    Entry* cells
    const u64* weights
    const u8* marks
    int salt
    u64* results  # by row


@cython.final
cdef class Matrix:
    """Row r is entries[offsets[r] : offsets[r + 1]], in any order."""

    def __init__(self, offsets, entries):
        self.offsets, self.entries, self.order = offsets, entries, len(offsets) - 1
        self.starts = <const i64*>address(offsets)
        self.cells = <Entry*>address(entries)

    @property
    def nbytes(self):
        return self.offsets.nbytes + self.entries.nbytes

    def transposed(self, size_t columns, ThreadPool pool):
        """The transpose, with each of its rows in order."""
        cdef i64 count = self.starts[self.order], i
        offsets = np.zeros(columns + 2, np.int64)
        cdef Matrix result = Matrix(offsets[:columns + 1], np.empty(count, ENTRY))
        cdef i64* ends = <i64*>result.starts + 1
        cdef const Entry* cells = self.cells
        cdef size_t row
        with nogil:
            for i in range(count):
                ends[cells[i].column + 1] += 1
            for row in range(columns):
                ends[row + 1] += ends[row]
            for row in range(self.order):
                for i in range(self.starts[row], self.starts[row + 1]):
                    if i + 2 * AHEAD < count:
                        prefetch(ends + cells[i + 2 * AHEAD].column)
                        prefetch(result.cells + ends[cells[i + AHEAD].column])
                    result.cells[ends[cells[i].column]] = Entry(row, cells[i].colour)
                    ends[cells[i].column] += 1
                pool.spend(ENTRY_COST * (self.starts[row + 1] - self.starts[row]))
        return result

    def row_sums(self, ThreadPool pool, weights=None, salt=-1, rows=None):
        """For each row, the sum of its columns' weights times its colours' keys of that salt.

        A factor that is not given is 1. A row that is False in `rows` gets 0.
        """
        sums = np.zeros(self.order, np.uint64)
        cdef Pass context = Pass(
            self.starts, self.cells, <u64*>address(weights), <u8*>address(rows), salt,
            <u64*>address(sums),
        )
        with nogil:
            pool.run(_sum_rows, &context, self.order, ENTRY_COST * self.starts[self.order])
        return sums

    def put_first(self, ThreadPool pool, columns):
        """Move to the front of each row its entries in the True columns, and count them."""
        counts = np.empty(self.order, np.uint64)
        cdef Pass context = Pass(
            self.starts, self.cells, NULL, <u8*>address(columns), -1, <u64*>address(counts)
        )
        with nogil:
            pool.run(_divide_rows, &context, self.order, ENTRY_COST * self.starts[self.order])
        return counts

    def census(self, size_t first_order, size_t colours):
        """For each colour, its entries before that row and from it on, and the place of one."""
        cdef size_t row
        cdef i64 i
        cdef u32[:, ::1] found = np.zeros((colours, 4), np.uint32)
        cdef u32* record
        with nogil:
            for row in range(self.order):
                for i in range(self.starts[row], self.starts[row + 1]):
                    record = &found[self.cells[i].colour, 0]
                    record[row >= first_order] += 1
                    record[2], record[3] = row, self.cells[i].column
        return found.base.T[:2], found.base.T[2:]

    def totals(self, const signed char[::1] in_row, const signed char[::1] in_column):
        """For each index, a sum by colour over its row, plus another over its column."""
        cdef i64[::1] totals = np.zeros(self.order, np.int64)
        cdef size_t row
        cdef i64 i
        with nogil:
            for row in range(self.order):
                for i in range(self.starts[row], self.starts[row + 1]):
                    totals[row] += in_row[self.cells[i].colour]
                    if in_column[self.cells[i].colour]:
                        totals[self.cells[i].column] += in_column[self.cells[i].colour]
        return totals.base

    def components(self, ThreadPool pool):
        """For each row, one that stands for all that entries connect it with."""
        cdef u32[::1] parents = np.arange(self.order, dtype=np.uint32)
        cdef u32 row, first, second
        cdef i64 i
        with nogil:
            for row in range(self.order):
                for i in range(self.starts[row], self.starts[row + 1]):
                    first = find_root(&parents[0], row)
                    second = find_root(&parents[0], self.cells[i].column)
                    parents[max(first, second)] = min(first, second)
                pool.spend(ENTRY_COST * (self.starts[row + 1] - self.starts[row]))
            for row in range(self.order):
                parents[row] = parents[parents[row]]
        return parents.base


cdef void _sum_rows(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef Pass own = (<Pass*>context)[0]
    cdef size_t row
    cdef i64 i, last = own.starts[stop] - 1
    cdef u64 total, term
    for row in range(first, stop):
        if own.marks != NULL and not own.marks[row]:
            continue
        total = 0
        for i in range(own.starts[row], own.starts[row + 1]):
            term = key(own.cells[i].colour, own.salt) if own.salt >= 0 else 1
            if own.weights != NULL:
                prefetch(own.weights + own.cells[min(i + 2 * AHEAD, last)].column)
                term *= own.weights[own.cells[i].column]
            total += term
        own.results[row] = total


cdef void _divide_rows(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef Pass own = (<Pass*>context)[0]
    cdef size_t row
    cdef i64 i, end
    cdef Entry entry
    for row in range(first, stop):
        end = own.starts[row]
        for i in range(own.starts[row], own.starts[row + 1]):
            entry = own.cells[i]
            own.cells[i] = own.cells[end]
            own.cells[end] = entry
            end += own.marks[entry.column]
        own.results[row] = end - own.starts[row]


def one_a_row(columns):
    """The matrix whose row r has one entry, in columns[r]."""
    entries = np.zeros(len(columns), ENTRY)
    entries["column"] = columns
    return Matrix(np.arange(len(columns) + 1, dtype=np.int64), entries)


def adjacency(const i64[::1] offsets, const i32[::1] targets, const u32[::1] links):
    """A graph's matrix: colour 0 on the diagonal, and 1 + its link at an arc that is no loop."""
    cdef i64 order = len(offsets) - 1, row, arc, count = 0
    cdef i64[::1] starts = np.zeros(order + 1, np.int64)
    entries = np.empty(order + len(targets), ENTRY)
    cdef Entry* cells = <Entry*>address(entries)
    cdef bint plain = links is None
    with nogil:
        for row in range(order):
            cells[count] = Entry(row, 0)
            count += 1
            for arc in range(offsets[row], offsets[row + 1]):
                if targets[arc] != row:
                    cells[count] = Entry(targets[arc], 1 if plain else 1 + links[arc])
                    count += 1
            starts[row + 1] = count
    return Matrix(starts.base, entries[:count])


def numbered(
    ThreadPool pool, i64 spare, const u64[::1] words, const u32[::1] tags=None, Matrix rows=None
):
    """Numbers from 0 up, equal where the word, the tag and the multiset of the row's colours are.

    Raises MemoryError if that takes more than the spare bytes.
    """
    cdef size_t count = len(words), i, length
    cdef u32[::1] numbers = np.empty(count, np.uint32)
    cdef bint tagged = tags is not None, spelt = rows is not None
    cdef Buffer spelling = Buffer(NULL, 0, &spare)
    cdef Table table
    cdef Item* item
    open_table(&table, &spare)
    try:
        with nogil:
            for i in range(count):
                if i % ROWS_AT_ONCE == 0:
                    pool.spend(ROWS_AT_ONCE * ENTRY_COST)
                    if not make_room(&table, min(<size_t>ROWS_AT_ONCE, count - i)):
                        raise MemoryError
                if tagged and i + AHEAD < count:
                    prefetch(
                        <u32*>table.slots.data + home(&table, words[i + AHEAD], tags[i + AHEAD])
                    )
                if spelt:
                    length = rows.starts[i + 1] - rows.starts[i]
                    if not reserve(&spelling, (length + 1) * sizeof(u64)):
                        raise MemoryError
                    _copy_colours(rows.cells + rows.starts[i], length, <u64*>spelling.data)
                    item = find_multiset(&table, words[i], tags[i], <u64*>spelling.data, length)
                    if item == NULL:
                        raise MemoryError
                else:
                    item = find(&table, words[i], tags[i] if tagged else 0)
                numbers[i] = item - <Item*>table.items.data
    finally:
        close_table(&table)
        release(&spelling)
    return numbers.base


cdef inline void _copy_colours(const Entry* cells, size_t count, u64* words) noexcept nogil:
    cdef size_t i
    for i in range(count):
        words[i] = cells[i].colour
