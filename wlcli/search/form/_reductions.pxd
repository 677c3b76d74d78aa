cimport cython

from wlcli.kernels._base cimport Side, i32, i64, u32, u64
from wlcli.search._adjacency cimport NONE
from wlcli.search._arena cimport Arena
from wlcli.search._budget cimport Budget
from wlcli.search.form._segments cimport Segment, Segments


# A reduced graph with equitable colours. Its vertices are numbered colour by colour.
cdef struct Reduced:
    Side side  # a view of the next three
    i64* offsets
    i32* targets
    u64* links
    u32 colour_count
    u32* colours  # by vertex
    u32* starts  # by colour: its first vertex
    u32* heads  # by vertex: its segment
    Segment* segments  # and what that was when the graph was cut
    u32* members  # a list of vertices to cut smaller graphs from
    u32* ends  # of the components in it
    Reduced* inner  # room for those graphs


# The arcs from one vertex to a colour.
cdef struct Join:
    u32 count
    u32 votes  # for the link that may have a majority
    u64 link
    bint is_flipped


@cython.final
cdef class Reducer:
    cdef Arena arena
    cdef Budget budget
    cdef Segments segments
    cdef u64 hash_mask
    cdef u32* numbers  # by vertex of a graph being cut: one more than its new number, or 0
    cdef Join* joins  # by colour
    cdef u32* listed
    cdef u32* spare
    cdef u32* marks
    cdef u64* keys
    cdef u32* first_twins  # by vertex
    cdef u32 twin_count, largest_component

    cdef int reset(self, size_t n) except -1 nogil
    cdef int cut(
        self, Reduced* graph, const Side* side, const u32* members, u32 count, const u32* colours,
        const u32* heads,
    ) except -1 nogil
    cdef int peel(self, Reduced* graph, u32* settled) except -1 nogil
    cdef int list_components(self, Reduced* graph) except -1 nogil
    cdef int list_hanging(self, Reduced* graph, u32 hubs) except -1 nogil
    cdef int join_twins(self, Reduced* graph) except -1 nogil

    cdef u32 _list_flips(
        self, const Reduced* graph, const Side* side, u32 v, u32 colour
    ) noexcept nogil
    cdef void _cut_row(
        self, Reduced* graph, const Side* side, u32 v, u32 number, u32 flips
    ) noexcept nogil
    cdef int _hang(self, Reduced* graph, u32 colour) except -1 nogil
    cdef u32 _neighbour(self, const Reduced* graph, u32 v) noexcept nogil
    cdef void _try_twin(self, Reduced* graph, u32 v, u32 w) noexcept nogil
    cdef int _end_twins(self, Reduced* graph, u32 v) except -1 nogil

    cdef inline u32 _number(self, const Side* side, u32 v, i64 arc) noexcept nogil:
        """That of an arc's target in the graph being cut, or NONE if the arc is left out."""
        cdef u32 target = side.targets[arc] - side.first_vertex
        return self.numbers[target] - 1 if self.numbers[target] and target != v else NONE
