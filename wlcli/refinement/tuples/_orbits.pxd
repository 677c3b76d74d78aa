cimport cython

from wlcli.kernels._base cimport MAX_K, Side, u32, u64
from wlcli.refinement.loop._memory cimport Memory
from wlcli.kernels._thread_pool cimport ThreadPool
from wlcli.refinement.tuples._automorphisms cimport Automorphisms
from wlcli.refinement.tuples._routes cimport u16, wl_orbits


cdef enum:
    IF_CHEAPER, NEVER, ALWAYS, BRIEFLY


@cython.final
cdef class Orbits:
    cdef Memory memory
    cdef ThreadPool pool
    cdef int side  # which of two graphs this is for
    cdef int kind
    cdef bint roomy
    cdef Automorphisms found
    cdef size_t n, k
    cdef size_t nodes, rows, most_rows
    cdef u32* branches  # as in wl_orbits
    cdef u16* transversals
    cdef u16* prefixes
    cdef u16* alike
    cdef u32* weights  # weights[row]: how many rows it stands for

    # While the tree grows
    cdef u16 prefix[MAX_K]
    cdef u16* scratch  # for each level: generators of the node's group, their product, an orbit
    cdef u64 draws

    cdef int find(self, const Side* side, size_t k, double even_share) except -1 nogil
    cdef size_t row_number(self, size_t kept) noexcept nogil
    cdef wl_orbits tree(self) noexcept nogil
    cdef int _build(self, const Side* side, size_t k, size_t most_rows) except -1 nogil
    cdef u16* _generators(self, size_t level) noexcept nogil
    cdef int _add_node(self, size_t level, u32 weight) except -1 nogil
    cdef int _add_row(self, u32 weight) except -1 nogil
    cdef int _find_alike(self) except -1 nogil
    cdef size_t _walk_orbit(self, size_t node, size_t level, u16 least, u16* orbit) noexcept nogil
    cdef void _shuffle(self, size_t level, size_t index) noexcept nogil
    cdef void _stabilise(self, size_t node, size_t level, u16 least) noexcept nogil
