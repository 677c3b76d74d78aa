# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""What the loop asks of the things being coloured: vertices at k=1, tuples above."""

from wlcli.engine._base cimport MAX_K

LARGEST_K = MAX_K


cdef class Space:
    def __init__(self, k, exact, arrays, partition, team):
        self.k = k
        self.exact = exact
        self.arrays = arrays
        self.partition = partition
        self.team = team

    cdef void load(self, const Side* sides, int count) noexcept nogil:
        """Take one graph or two, and number their tuples."""
        cdef size_t first = 0
        cdef int s
        self.side_count = count
        for s in range(count):
            self.sides[s] = sides[s]
            self.sides[s].first_tuple = first
            self.sides[s].tuples = sides[s].n ** self.k
            first += self.sides[s].tuples
        self.partition.reset(first, self.sides[0].tuples)

    cdef int fingerprint_types(self) except -1 nogil:
        """Set every key to the fingerprint of the tuple's isomorphism type."""
        raise NotImplementedError

    cdef int fingerprint_all(self) except -1 nogil:
        """Set every key to the fingerprint of the tuple's multiset."""
        raise NotImplementedError

    cdef bint worklist_is_cheaper(self) noexcept nogil:
        """Whether following the work list beats a dense round."""
        return False

    cdef int follow_worklist(self) except -1 nogil:
        """Mark the tuples whose multiset holds a listed colour.

        Unless exact, also bring their keys to what `fingerprint_all` would give.
        """
        raise NotImplementedError

    cdef size_t write_type(self, size_t t, u64* words) noexcept nogil:
        """Spell out a tuple's isomorphism type. Returns the number of words."""
        return 0

    cdef size_t entry_width(self) noexcept nogil:
        """Words in one entry of a multiset."""
        return 0

    cdef size_t write_entries(self, size_t t, bint listed_only, u64* words) noexcept nogil:
        """Spell out a tuple's multiset, or its entries with a listed colour. Returns how many."""
        return 0
