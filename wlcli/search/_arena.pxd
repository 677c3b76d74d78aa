cimport cython


@cython.final
cdef class Arena:
    cdef object permit
    cdef dict arrays  # by address
    cdef readonly size_t held  # bytes

    cdef int _grow(self, void** pointer, size_t size) except -1 with gil

    cdef inline int reserve(self, void* pointer, size_t size) except -1 nogil:
        """Give an array, by its pointer's address, so many bytes at least. New bytes are 0."""
        cdef const size_t* array = <const size_t*>(<void**>pointer)[0]
        if array == NULL or (array - 1)[0] < size:
            self._grow(<void**>pointer, size)
        return 0
