cimport cython

from wlcli.kernels._base cimport Side, i64, u32, u64
from wlcli.search._arena cimport Arena
from wlcli.search._budget cimport Budget

# What a refinement does with a trace. IMPROVE keeps the better of it and its own.
cdef enum:
    UNTRACED, RECORD, MATCH, IMPROVE


# A word for each splitter, at the number of splitters before it. Lower is better, and 0 is a leaf.
cdef struct Trace:
    u64* words
    u32 end  # for IMPROVE: where the words end
    bint is_improved  # IMPROVE has changed them


cdef struct Vertex:
    u32 cell
    u32 position  # in `order`
    u32 count  # of its arcs to the splitter


cdef struct Cell:
    u32 start, size  # its members are order[start:start + size]
    u32 touched  # how many of them have arcs to the splitter
    u32 later  # the next in its queue of splitters
    u64 bits  # that are 1 in some member's count, and above them those that are 0 in some
    u32 parent  # the older cell that it was split from
    u32 older  # what `newest` was when it arose


@cython.final
cdef class Cells:
    cdef Arena arena
    cdef Budget budget
    cdef Side side
    cdef bint is_large  # for the cache
    cdef i64 arc_cost, vertex_cost
    cdef u64 hash_mask

    cdef u32* order
    cdef Vertex* vertices
    cdef Cell* cells  # numbered in the order in which they arose
    cdef u32 count
    cdef u32 done  # how many have been splitters. The others are on the work list:
    cdef u32* singletons  # a queue
    cdef u32 singleton_first, singleton_stop
    cdef u32 firsts[32]  # and a queue for each bit length of the size that a cell began with
    cdef u32 lasts[32]
    cdef u32 waiting  # a bit for each of those queues that is not empty
    cdef u32 newest  # heads a list, by `older`, that holds every non-singleton cell

    cdef u64* keys  # by vertex: scratch, and the argument of `split_by_keys`
    cdef u32* spare
    cdef u32* tally
    cdef u32* touched
    cdef u32* touched_cells
    cdef u32 touched_count, touched_cell_count
    cdef u32* arcs  # the splitter's, by link
    cdef u32* arc_ends

    cdef int start(self, const Side* side) except -1 nogil
    cdef int take_colours(self, const Side* side, const u32* colours, u32 count) except -1 nogil
    cdef void split_by_keys(self) noexcept nogil
    cdef void individualise(self, u32 v) noexcept nogil
    cdef int refine(self, Trace* trace, int mode) except -1 nogil
    cdef void undo(self, u32 count) noexcept nogil
    cdef void enqueue(self, u32 c) noexcept nogil
    cdef void fetch(self, u32 far, u32 nearer, u32 near) noexcept nogil

    cdef int _load(self, const Side* side) except -1 nogil
    cdef u32 _next_splitter(self) noexcept nogil
    cdef int _count_arcs(self, u32 splitter) except -1 nogil
    cdef int _count_by_link(self, u32 splitter, u64* seen) except -1 nogil
    cdef u64 _survey(self, u64 seen) noexcept nogil
    cdef bint _passes(self, Trace* trace, int mode, u64 word) noexcept nogil
    cdef void _split_touched(self) noexcept nogil
    cdef void _forget_touched(self) noexcept nogil
    cdef u32 _sort_by_count(self, u32 first, u32 size, u32 most) noexcept nogil
    cdef void _split(self, u32 c, u32 untouched, u32 parts) noexcept nogil
    cdef void _add_cell(self, u32 parent, u32 start, u32 size) noexcept nogil

    cdef inline bint is_discrete(self) noexcept nogil:
        return self.count == self.side.n

    cdef inline u32 newest_non_singleton(self) noexcept nogil:
        """There must be one."""
        while self.cells[self.newest].size == 1:
            self.newest = self.cells[self.newest].older
        return self.newest
