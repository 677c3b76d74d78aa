"""A round's sparse product, made and tallied one vertex class at a time.

A *term* of the pair (a, b) is a vertex u with entries at (a, u) on the left and (u, b) on the
right. Two pairs of a block get one colour if their terms have the same multiset of colours.
"""

cimport cython
from libc.stdlib cimport calloc, free

from wlcli.kernels._base cimport i64, u8, u32, u64
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.blocks._matrix cimport Matrix, key
from wlcli.refinement.blocks._tables cimport (
    Buffer,
    Entry,
    Item,
    Table,
    clear,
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

from wlcli.refinement.blocks._matrix import ENTRY

cdef extern from * nogil:
    """
    /* GCC drops the call of a function that does nothing but prefetch. */
    #define wl_prefetch(at) do { __builtin_prefetch(at); __asm__ volatile(""); } while (0)
    """
    void prefetch "wl_prefetch"(const void* address)

cdef enum:
    TERM_COST = 5

cdef u32 DEFAULT = 0xFFFFFFFF
cdef u64 MOST_ENTRIES = 0xFFFFFFF0  # since colours, and a colour's pairs, are counted in 32 bits


# A count of vertices or pairs in the first graph and in the second
cdef struct Sizes:
    u32 first, second


# How many more classes there are than blocks, and whether one is larger in either graph
cdef struct Surplus:
    i64 classes, in_first, in_second
    bint uneven


cdef struct Scratch:
    Table row  # by column: the fingerprint, and in exact rounds where its terms end
    Buffer terms  # of the row, in exact rounds
    Table colours  # of the class, by fingerprint and far class: the pairs, as `_packed` has them
    Table blocks  # by far class: the same, and 1 + the commonest colour
    Buffer entries  # of all the rows that this thread has made
    size_t written
    size_t diagonal  # the colour of the pairs (a, a)
    Surplus surplus
    char apart[64]  # from the next thread's cache lines


cdef struct Row:
    u32 worker, start, length


cdef inline u64 _packed(bint second) noexcept nogil:
    return <u64>1 << 32 if second else 1


cdef inline Sizes _unpacked(u64 total) noexcept nogil:
    return Sizes(<u32>total, total >> 32)


cdef inline u64 _both(u64 total) noexcept nogil:
    return <u32>total + (total >> 32)


cdef inline bint _is_singleton(Sizes sizes) noexcept nogil:
    return sizes.first <= 1 and sizes.second <= 1


@cython.final
cdef class Product:
    """The rows of some classes. Those of a singleton get only the columns of paired ones."""

    cdef ThreadPool pool
    cdef Matrix left, right, members
    cdef const u32[::1] classes
    cdef const u32[:, ::1] sizes
    cdef const i64[::1] chosen, batches
    cdef const u8[::1] disputed
    cdef const u64[::1] short_lengths
    cdef u32 first_order
    cdef bint exact, failed
    cdef u64 mask
    cdef i64 spare
    cdef int workers
    cdef Scratch* scratch
    cdef Row* rows
    cdef u32[::1] colour_counts

    def __init__(self, ThreadPool pool, vertices, bint exact, u64 mask):
        """`vertices` are the new `VertexClasses`. Fingerprints keep the bits of the mask."""
        self.pool, self.exact, self.mask = pool, exact, mask
        self.classes, self.sizes = vertices.numbers, vertices.sizes
        self.first_order = vertices.first_order
        self.colour_counts = np.zeros(len(self.sizes), np.uint32)
        self.scratch = <Scratch*>calloc(pool.size, sizeof(Scratch))
        self.rows = <Row*>calloc(len(self.classes) + 1, sizeof(Row))
        if self.scratch == NULL or self.rows == NULL:
            raise MemoryError
        cdef Scratch* scratch
        for worker in range(pool.size):
            scratch = &self.scratch[worker]
            open_table(&scratch.row, &self.spare)
            open_table(&scratch.colours, &self.spare)
            open_table(&scratch.blocks, &self.spare)
            scratch.terms.spare = scratch.entries.spare = &self.spare
        self.workers = pool.size

    def __dealloc__(self):
        self._drop_tables()
        for worker in range(self.workers):
            release(&self.scratch[worker].entries)
        free(self.scratch)
        free(self.rows)

    cdef void _drop_tables(self) noexcept:
        for worker in range(self.workers):
            close_table(&self.scratch[worker].row)
            close_table(&self.scratch[worker].colours)
            close_table(&self.scratch[worker].blocks)
            release(&self.scratch[worker].terms)

    def multiply(self, plan, i64 spare):
        """Make the rows of a `Plan`, and return how many exceptions they hold.

        Raises MemoryError if that takes more than the spare bytes.
        """
        self.left, self.right, self.spare = plan.left, plan.right, spare
        self.chosen, self.members, self.batches = plan.chosen, plan.members(), plan.batches()
        self.disputed, self.short_lengths = plan.disputed.view(np.uint8), plan.short_lengths
        cdef size_t cost = TERM_COST * plan.total, written = 0
        with nogil:
            self.pool.run(_do_batches, <void*>self, self.batches.shape[0] - 1, cost)
        self.left = self.right = self.members = None
        self._drop_tables()
        for worker in range(self.workers):
            written += self.scratch[worker].written
        if self.failed or written > MOST_ENTRIES:
            raise MemoryError
        return written

    def surplus(self):
        """The classes beyond one a block: in all, in each graph, and whether any is uneven."""
        parts = [self.scratch[worker].surplus for worker in range(self.workers)]
        names = "classes", "in_first", "in_second", "uneven"
        return tuple([sum([part[name] for part in parts]) for name in names])

    def exceptions(self):
        """The rows as one matrix, in which no two blocks share a colour, and its colours."""
        cdef size_t order = len(self.classes), a, i
        cdef i64[::1] offsets = np.zeros(order + 1, np.int64)
        for a in range(order):
            offsets[a + 1] = offsets[a] + self.rows[a].length
        cdef Matrix matrix = Matrix(offsets.base, np.empty(offsets[order], ENTRY))
        counts = self.colour_counts.base
        cdef const u32[::1] first_colours = np.cumsum(counts, dtype=np.uint32) - counts
        cdef const Entry* made
        cdef Entry* cells
        cdef u32 first
        with nogil:
            for a in range(order):
                if self.rows[a].length:
                    made = <Entry*>self.scratch[self.rows[a].worker].entries.data
                    made += self.rows[a].start
                    cells, first = matrix.cells + offsets[a], first_colours[self.classes[a]]
                    for i in range(self.rows[a].length):
                        cells[i] = Entry(made[i].column, first + made[i].colour)
                    self.pool.spend(self.rows[a].length)
        return matrix, int(counts.sum())

    cdef inline Sizes _sizes(self, u32 number) noexcept nogil:
        return Sizes(self.sizes[number, 0], self.sizes[number, 1])

    cdef bint _do_class(self, u32 number, int worker) noexcept nogil:
        cdef Scratch* scratch = &self.scratch[worker]
        cdef size_t start = scratch.written
        cdef i64 i, stop = self.members.starts[number + 1]
        cdef u32 a
        clear(&scratch.colours)
        scratch.diagonal = DEFAULT
        for i in range(self.members.starts[number], stop):
            if self.failed or self.pool.should_stop(worker):
                return False
            self._fetch(i, self.disputed[number])
            a = self.members.cells[i].column
            if not (self._sum_terms(a, scratch) and self._colour_row(a, worker)):
                return False
        if not self._choose_defaults(number, scratch):
            return False
        self._drop_defaults(number, scratch, start)
        return True

    cdef inline void _fetch(self, i64 i, bint whole) noexcept nogil:
        """Rows lie anywhere, so ask for what the next members need, a link of the chain each."""
        cdef const Entry* members = self.members.cells + i
        cdef const i64* starts = self.left.starts
        cdef const Entry* cells = self.left.cells
        cdef const Entry* row
        cdef i64 j
        if i + 4 >= self.members.starts[self.members.order]:
            return
        prefetch(starts + members[4].column)
        prefetch(self.rows + members[4].column)
        prefetch(&self.classes[members[4].column])
        for j in range(starts[members[3].column], starts[members[3].column + 1] + 7, 8):
            prefetch(cells + j)
        for j in range(starts[members[2].column], starts[members[2].column + 1]):
            prefetch(self.right.starts + cells[j].column)
            if not whole:
                prefetch(&self.short_lengths[cells[j].column])
        for j in range(starts[members[1].column], starts[members[1].column + 1]):
            row = self.right.cells + self.right.starts[cells[j].column]
            prefetch(row)
            prefetch(row + 7)
            prefetch(row + 15)

    cdef inline i64 _end(self, u32 u, bint whole) noexcept nogil:
        """Find where a row on the right ends, or where its columns of non-singletons do."""
        return self.right.starts[u + 1] if whole else self.right.starts[u] + self.short_lengths[u]

    cdef bint _sum_terms(self, u32 a, Scratch* scratch) noexcept nogil:
        cdef const i64* starts = self.right.starts
        cdef const Entry* cells = self.right.cells
        cdef Entry near
        cdef Item* item
        cdef size_t terms = 0
        cdef i64 i, j
        cdef u64 factor
        cdef bint whole = self.disputed[self.classes[a]]
        for i in range(self.left.starts[a], self.left.starts[a + 1]):
            near = self.left.cells[i]
            terms += self._end(near.column, whole) - starts[near.column]
        clear(&scratch.row)
        if not make_room(&scratch.row, min(terms, self.right.order)):
            return False
        cdef Table row = scratch.row  # a copy, which the compiler can keep in registers
        for i in range(self.left.starts[a], self.left.starts[a + 1]):
            near = self.left.cells[i]
            factor = key(near.colour, 0)
            for j in range(starts[near.column], self._end(near.column, whole)):
                item = find(&row, 0, cells[j].column)
                item.total += factor * key(cells[j].colour, 1)
                item.note += 1
                prefetch(&self.classes[cells[j].column])
        scratch.row.count = row.count
        return not self.exact or self._spell_terms(a, scratch, terms)

    cdef bint _spell_terms(self, u32 a, Scratch* scratch, size_t terms) noexcept nogil:
        """Write each column's terms together, and turn its count of them into their end.

        In an exact round every class is disputed.
        """
        cdef Item* items = <Item*>scratch.row.items.data
        cdef Item* item
        cdef Entry near, far
        cdef u32 start = 0
        cdef i64 i, j
        if terms >> 32 or not reserve(&scratch.terms, terms * sizeof(u64)):
            return False
        for i in range(<i64>scratch.row.count):
            items[i].note, start = start, start + items[i].note
        for i in range(self.left.starts[a], self.left.starts[a + 1]):
            near = self.left.cells[i]
            for j in range(self.right.starts[near.column], self.right.starts[near.column + 1]):
                far = self.right.cells[j]
                item = find(&scratch.row, 0, far.column)
                (<u64*>scratch.terms.data)[item.note] = <u64>near.colour << 32 | far.colour
                item.note += 1
        return True

    cdef bint _colour_row(self, u32 a, int worker) noexcept nogil:
        """Write the row's entries, with colours that are numbered within its class."""
        cdef Scratch* scratch = &self.scratch[worker]
        cdef Table* colours = &scratch.colours
        cdef size_t count = scratch.row.count, written = scratch.written, i
        if written + count > MOST_ENTRIES or not make_room(colours, count):
            return False
        if not reserve(&scratch.entries, (written + count) * sizeof(Entry)):
            return False
        cdef const Item* sums = <Item*>scratch.row.items.data
        cdef Entry* entries = <Entry*>scratch.entries.data
        cdef bint is_singleton = _is_singleton(self._sizes(self.classes[a]))
        cdef u64 one = _packed(a >= self.first_order), fingerprint
        cdef u32 far, start
        cdef Item* colour
        if colours.bits > 14:
            for i in range(count):
                far = self.classes[sums[i].tag]
                prefetch(<u32*>colours.slots.data + home(colours, sums[i].total, far))
        for i in range(count):
            far, fingerprint = self.classes[sums[i].tag], sums[i].total & self.mask
            if is_singleton and not self.sizes[far, 0] == self.sizes[far, 1] == 1:
                continue
            if self.exact:
                start = sums[i - 1].note if i else 0
                colour = find_multiset(
                    colours, fingerprint, far, <u64*>scratch.terms.data + start,
                    sums[i].note - start,
                )
                if colour == NULL:
                    return False
            else:
                colour = find(colours, fingerprint, far)
            colour.total += one
            if colour.total == one:
                prefetch(&self.sizes[far, 0])
            entries[written] = Entry(sums[i].tag, colour - <Item*>colours.items.data)
            if not is_singleton and sums[i].tag == a:
                scratch.diagonal = entries[written].colour
            written += 1
        self.rows[a] = Row(worker, scratch.written, written - scratch.written)
        scratch.written = written
        return True

    cdef bint _choose_defaults(self, u32 number, Scratch* scratch) noexcept nogil:
        """Count the new classes, and note each colour's final number or DEFAULT."""
        cdef Item* colours = <Item*>scratch.colours.items.data
        cdef Item* block
        cdef Sizes near = self._sizes(number), far, pairs
        cdef Surplus* surplus = &scratch.surplus
        cdef size_t i
        cdef int copies
        cdef bint fills_first, fills_second
        clear(&scratch.blocks)
        if not make_room(&scratch.blocks, min(scratch.colours.count, self.members.order)):
            return False
        for i in range(scratch.colours.count):
            block = find(&scratch.blocks, 0, colours[i].tag)
            block.total += colours[i].total
            if i != scratch.diagonal and (
                not block.note or _both(colours[i].total) > _both(colours[block.note - 1].total)
            ):
                block.note = i + 1
            colours[i].note = 0
            pairs, copies = _unpacked(colours[i].total), _copies(near, self._sizes(block.tag))
            surplus.classes += copies
            surplus.in_first += copies * (pairs.first > 0)
            surplus.in_second += copies * (pairs.second > 0)
            surplus.uneven |= pairs.first != pairs.second

        for i in range(scratch.blocks.count):
            block = <Item*>scratch.blocks.items.data + i
            pairs, far = _unpacked(block.total), self._sizes(block.tag)
            copies = _copies(near, far)
            fills_first = pairs.first == <u64>near.first * far.first
            fills_second = pairs.second == <u64>near.second * far.second
            surplus.in_first -= copies * (fills_first and pairs.first > 0)
            surplus.in_second -= copies * (fills_second and pairs.second > 0)
            if fills_first and fills_second:
                surplus.classes -= copies
                if block.note:
                    colours[block.note - 1].note = DEFAULT

        for i in range(scratch.colours.count):
            if colours[i].note != DEFAULT:
                colours[i].note = self.colour_counts[number]
                self.colour_counts[number] += 1
        return True

    cdef void _drop_defaults(self, u32 number, Scratch* scratch, size_t start) noexcept nogil:
        if self.colour_counts[number] == scratch.colours.count:
            return
        cdef const Item* colours = <Item*>scratch.colours.items.data
        cdef Entry* entries = <Entry*>scratch.entries.data
        cdef size_t written = start, j
        cdef Row* row
        cdef u32 colour
        cdef i64 i
        for i in range(self.members.starts[number], self.members.starts[number + 1]):
            row, start = &self.rows[self.members.cells[i].column], written
            for j in range(row.start, row.start + row.length):
                colour = colours[entries[j].colour].note
                entries[written] = Entry(entries[j].column, colour)
                written += colour != DEFAULT
            row.start, row.length = start, written - start
        scratch.written = written


cdef inline int _copies(Sizes near, Sizes far) noexcept nogil:
    """A block from a non-singleton class to a singleton also stands for its transpose."""
    return 1 + (_is_singleton(far) and not _is_singleton(near))


cdef void _do_batches(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef i64 i
    for i in range((<Product>context).batches[first], (<Product>context).batches[stop]):
        if not (<Product>context)._do_class((<Product>context).chosen[i], worker):
            (<Product>context).failed = True
            return
