cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t


@cython.final
cdef class Buffer:
    cdef char* data
    cdef size_t size, capacity  # in bytes

    cdef int reserve(self, size_t more) except -1 nogil


@cython.final
cdef class Interner:
    cdef readonly Buffer text  # the words, each followed by a line feed
    cdef readonly Buffer ends  # int64: where each word's line feed ends
    cdef readonly Buffer numbers  # int32: each word's value if it is a plain number, or -1
    cdef readonly int32_t count
    cdef int32_t* by_number  # 1 + the word that a small number is, or 0
    cdef size_t small_numbers
    cdef uint64_t* slots  # the other words: 32 bits of hash, then 1 + the word, or 0
    cdef size_t slot_count, hashed

    cdef int32_t word(self, const char* text, size_t length) except -1 nogil
    cdef int32_t _add(self, const char* text, size_t length, int32_t number) except -1 nogil
    cdef int32_t _by_hash(self, const char* text, size_t length, int32_t number) except -1 nogil
    cdef int _grow_numbers(self, size_t number) except -1 nogil
    cdef int _grow_slots(self) except -1 nogil


cdef class Scanner:
    cdef readonly bytes block  # the last that it was given
    cdef readonly Py_ssize_t stop  # and how far it got in that

    cdef const char* take(self, const char* at, const char* end, int64_t line) except NULL nogil


cdef inline int append(Buffer buffer, int32_t value) except -1 nogil:
    if buffer.size + sizeof(value) > buffer.capacity:
        buffer.reserve(sizeof(value))
    (<int32_t*>(buffer.data + buffer.size))[0] = value
    buffer.size += sizeof(value)
    return 0


cdef inline bint is_digit(char c) noexcept nogil:
    return c'0' <= c <= c'9'


cdef inline const char* line_end(const char* at) noexcept nogil:
    while at[0] != c'\n':
        at += 1
    return at


cdef inline const char* skip_gap(const char* at) noexcept nogil:
    while at[0] == c' ' or at[0] == c'\t' or at[0] == c',':
        at += 1
    return at


cdef inline const char* read_number(const char* at, int64_t* value) noexcept nogil:
    """Read up to 18 digits. Every block ends in a line feed, so this stops inside it."""
    cdef const char* last = at + 18
    cdef int64_t total = 0
    while is_digit(at[0]) and at != last:
        total = 10 * total + (at[0] - c'0')
        at += 1
    value[0] = total
    return at


cdef inline int32_t number_word(
    Interner words, const char* text, size_t length, int64_t number
) except -1 nogil:
    """The same as `words.word`, for digits that are known to spell `number`."""
    if <size_t>number < words.small_numbers and words.by_number[number] and text[0] != c'0':
        return words.by_number[number] - 1
    return words.word(text, length)
