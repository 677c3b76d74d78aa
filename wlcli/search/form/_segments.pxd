cimport cython

from wlcli.kernels._base cimport u8, u32
from wlcli.search._adjacency cimport NONE
from wlcli.search._arena cimport Arena
from wlcli.search._generators cimport Generators, Proposal


cdef struct Segment:
    u32 next  # the vertex after this one in its segment, or NONE
    u32 last, size  # of the segment, if this is its head


cdef struct Move:
    u32 source, target  # two heads
    u32 size  # of the two segments at the time


cdef struct Event:
    size_t first, stop  # its moves
    bint is_symmetric  # whether any permutation of the sources will do, or only the moves


@cython.final
cdef class Segments:
    cdef Arena arena
    cdef Generators generators
    cdef Proposal proposal
    cdef Segment* segments  # by vertex
    cdef bint keeps_group
    cdef Move* moves
    cdef size_t move_count
    cdef Event* events
    cdef size_t event_count
    cdef u32* exponents  # the group's order is the product of each f to the power exponents[f]
    cdef u8* is_copy  # by vertex

    cdef int reset(self, size_t n) except -1 nogil
    cdef int join_alike(self, const u32* heads, u32 count) except -1 nogil
    cdef int note_group(self, const u32* heads) except -1 nogil
    cdef int lift(self) except -1 nogil

    cdef int _add_move(self, u32 source, u32 target) except -1 nogil
    cdef int _end_event(self, size_t first, bint is_symmetric) except -1 nogil
    cdef int _propose(self, u32 source, u32 target, u32 size) except -1 nogil
    cdef int _submit(self) except -1 nogil

    cdef inline void open(self, u32 v) noexcept nogil:
        """Make a vertex a segment of its own."""
        self.segments[v] = Segment(NONE, v, 1)

    cdef inline u32 join(self, u32 head, u32 other) noexcept nogil:
        """Put a segment after another, which may be NONE. Returns the head."""
        if head == NONE:
            return other
        self.segments[self.segments[head].last].next = other
        self.segments[head].last = self.segments[other].last
        self.segments[head].size += self.segments[other].size
        return head
