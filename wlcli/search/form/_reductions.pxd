cimport cython

from wlcli.kernels._base cimport Side, i32, i64, u32, u64
from wlcli.search.form._blocks cimport Block, Blocks
from wlcli.search._budget cimport NONE, Budget


# A reduced graph with equitable colours. Its vertices are numbered colour by colour.
cdef struct Piece:
    Side side  # a view of the next three
    i64* offsets
    i32* targets
    u64* links
    u32 colour_count
    u32* colours  # by vertex
    u32* starts  # by colour: its first vertex
    u32* heads  # by vertex: its block
    Block* blocks  # and what that was when the piece was cut
    u32* members  # a list of vertices to cut smaller pieces from
    u32* ends  # of the components in it
    Piece* inner  # room for those pieces


# The arcs from one vertex to a colour.
cdef struct Join:
    u32 count
    u32 votes  # for the link that may have a majority
    u64 link
    bint is_flipped


@cython.final
cdef class Reducer:
    cdef Budget budget
    cdef Blocks blocks
    cdef u64 hash_mask
    cdef u32* numbers  # by vertex of a graph being cut: one more than its new number, or 0
    cdef Join* joins  # by colour
    cdef u32* listed
    cdef u32* spare
    cdef u32* marks
    cdef u64* keys
    cdef u32* first_twins  # by vertex
    cdef u32 twin_count, largest_part

    cdef int reset(self, size_t n) except -1 nogil
    cdef int cut(
        self, Piece* piece, const Side* side, const u32* members, u32 count, const u32* colours,
        const u32* heads,
    ) except -1 nogil
    cdef int peel(self, Piece* piece, u32* settled) except -1 nogil
    cdef int list_components(self, Piece* piece) except -1 nogil
    cdef int list_hanging(self, Piece* piece, u32 hubs) except -1 nogil
    cdef int join_twins(self, Piece* piece) except -1 nogil

    cdef u32 _list_flips(
        self, const Piece* piece, const Side* side, u32 v, u32 colour
    ) noexcept nogil
    cdef void _cut_row(
        self, Piece* piece, const Side* side, u32 v, u32 number, u32 flips
    ) noexcept nogil
    cdef int _hang(self, Piece* piece, u32 colour) except -1 nogil
    cdef u32 _neighbour(self, const Piece* piece, u32 v) noexcept nogil
    cdef void _try_twin(self, Piece* piece, u32 v, u32 w) noexcept nogil
    cdef int _end_twins(self, Piece* piece, u32 v) except -1 nogil

    cdef inline u32 _number(self, const Side* side, u32 v, i64 arc) noexcept nogil:
        """That of an arc's target in the piece being cut, or NONE if the arc is left out."""
        cdef u32 target = side.targets[arc] - side.first_vertex
        return self.numbers[target] - 1 if self.numbers[target] and target != v else NONE
