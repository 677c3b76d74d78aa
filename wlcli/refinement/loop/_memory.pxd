cimport cython


cdef enum Use:
    # The partition
    COLOUR, KEY, CLASSES, WEIGHT, MEMBERS, POSITION, SPARE, PENDING, FIRST_CHILD, CENSUS
    PARTS, PART_KEYS
    # Signatures
    SUMS, LINES, MASKS, PANELS, ENTRIES, LATEST, RANK_SCRATCH, TYPES
    # Orbits, with a tree for each of two graphs
    AUTOMORPHISMS, ORBIT_SCRATCH
    BRANCHES, SECOND_BRANCHES, TRANSVERSALS, SECOND_TRANSVERSALS
    PREFIXES, SECOND_PREFIXES, ROW_WEIGHTS, SECOND_ROW_WEIGHTS, ALIKE, SECOND_ALIKE
    USES


cdef struct Block:
    void* data
    size_t size  # bytes that may be written, and that count against the limit
    size_t room  # bytes allocated. The system gives no page before it is written.


@cython.final
cdef class Memory:
    cdef Block blocks[<int>USES]
    cdef dict owners
    cdef object permit
    cdef readonly size_t taken

    cdef int _enlarge(self, Use use, size_t size, size_t room, size_t kept) except -1 with gil
    cdef void release(self, Use use) noexcept with gil
    cdef object view(self, Use use, size_t length, dtype)

    cdef inline void* hold(self, Use use, size_t size) except NULL nogil:
        """At least so many bytes. What they held is lost if they have to grow."""
        if size >= self.blocks[<int>use].size:
            self._enlarge(use, size + 1, size + 1, 0)
        return self.blocks[<int>use].data

    cdef inline void* extend(self, Use use, size_t size, size_t most) except NULL nogil:
        """The same for an array that keeps its contents, and will never need more than `most`."""
        if size >= self.blocks[<int>use].size:
            self._enlarge(
                use,
                min(most, size + size // 16 + 4096) + 1,
                min(most, 32 * size + 65536) + 1,
                self.blocks[<int>use].size,
            )
        return self.blocks[<int>use].data
