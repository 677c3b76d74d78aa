"""What the loop asks of the things being coloured: vertices at k=1, tuples above."""

from wlcli.kernels._base cimport MAX_K

LARGEST_K = MAX_K
ROUND_KINDS = ("cheaper", "dense", "worklist", "sparse", "few colours", "by degree")


cdef class Space:
    def __init__(self, settings, Partition partition, ThreadPool pool):
        self.k = settings.k
        self.exact = settings.exact
        self.round_kind = ROUND_KINDS.index(settings.round_kind)
        self.memory = partition.memory
        self.partition = partition
        self.pool = pool

    def kept_colours(self, int side):
        """The colours of one graph's tuples, or of those that stand for its orbits."""
        cdef size_t first = self.sides[side].first_tuple
        return self.partition.colour_array()[first:first + self.sides[side].tuples]

    cdef int load(self, const Side* sides, int count) except -1 nogil:
        """Take one graph or two, with all their tuples in one class."""
        cdef size_t tuples = self.take_sides(sides, count)
        return self.partition.reset(tuples, self.sides[0].tuples, NULL)

    cdef size_t take_sides(self, const Side* sides, int count) noexcept nogil:
        """Number the graphs' tuples. Returns how many there are."""
        cdef size_t first = 0
        cdef int s
        self.side_count = count
        for s in range(count):
            self.sides[s] = sides[s]
            self.sides[s].first_tuple = first
            self.sides[s].tuples = sides[s].n ** self.k
            first += self.sides[s].tuples
        return first

    cdef int must_start_again(self) except -1 nogil:
        """Whether it has just put all tuples back in one class, to take other routes."""
        return False

    cdef int differs(self) except -1 nogil:
        """Whether the two graphs are told apart now."""
        return self.partition.tally.uneven > 0

    cdef int split_without_keys(self, bint by_type) except -1 nogil:
        """Do a whole round, if there is a way that holds no keys. Returns whether there was."""
        return False

    cdef int fingerprint_types(self) except -1 nogil:
        """Set every key to the fingerprint of the tuple's isomorphism type."""
        raise NotImplementedError

    cdef int fingerprint_all(self) except -1 nogil:
        """Set every key to the fingerprint of the tuple's multiset."""
        raise NotImplementedError

    cdef bint prefers_worklist(self) noexcept nogil:
        """Whether following the work list beats `fingerprint_all`."""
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
