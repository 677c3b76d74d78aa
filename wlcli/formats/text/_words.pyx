"""What the scanners share: their loop, growing arrays, and a table that numbers distinct words."""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcmp, memcpy, memset

import os

cdef enum:
    SMALL_NUMBERS = 1 << 24  # these are looked up by value
    LONGEST_NUMBER = 9
    MOST_WORDS = 2_000_000_000

cdef uint64_t SEED = int.from_bytes(os.urandom(8), "little")


cdef class Scanner:
    def scan(self, bytes block, Py_ssize_t position, int64_t line):
        """Take whole lines from `position`, which follows line number `line`.

        Returns both numbers at the block's end, or before a line that it declines.
        """
        cdef const char* start = block
        cdef const char* end = start + len(block)
        cdef const char* at = start + position
        cdef const char* after
        with nogil:
            while at < end:
                after = self.take(at, end, line + 1)
                if after == at:
                    break
                at = after
                line += 1
        self.block, self.stop = block, at - start
        return at - start, line

    cdef const char* take(self, const char* at, const char* end, int64_t line) except NULL nogil:
        """Returns the start of the next line, or of this one to decline it."""
        return at


@cython.final
cdef class Buffer:
    """Bytes that grow in place. Nothing may be added once a view of them has been taken."""

    def __dealloc__(self):
        free(self.data)

    def __len__(self):
        return self.size

    def __getbuffer__(self, Py_buffer* view, int flags):
        self.reserve(0)
        PyBuffer_FillInfo(view, self, self.data, self.size, False, flags)

    cdef int reserve(self, size_t more) except -1 nogil:
        cdef size_t capacity = (self.size + more) * 3 // 2 + 256
        cdef char* data
        if self.data != NULL and self.size + more <= self.capacity:
            return 0
        data = <char*>realloc(self.data, capacity)
        if data == NULL:
            raise MemoryError
        self.data, self.capacity = data, capacity
        return 0


cdef inline uint64_t _hash(const char* text, size_t length, uint64_t seed) noexcept nogil:
    cdef uint64_t state = seed ^ length, part
    cdef size_t start, i
    for start in range(0, length, 7):
        part = 0
        for i in range(start, min(start + 7, length)):
            part = part << 8 | <unsigned char>text[i]
        state = (state ^ part) * (seed | 1)
        state = (state ^ state >> 29) * 0xbf58476d1ce4e5b9ULL
        state ^= state >> 32
    return state << 32


@cython.final
cdef class Interner:
    """Numbers words in order of appearance. Its hash is seeded, so no file can make it slow."""

    def __cinit__(self):
        self.text, self.ends, self.numbers = Buffer(), Buffer(), Buffer()

    def __dealloc__(self):
        free(self.by_number)
        free(self.slots)

    cdef int32_t word(self, const char* text, size_t length) except -1 nogil:
        cdef int32_t number = -1
        cdef size_t i
        if 0 < length <= LONGEST_NUMBER and (text[0] != c'0' or length == 1):
            number = 0
            for i in range(length):
                if not is_digit(text[i]):
                    number = -1
                    break
                number = 10 * number + (text[i] - c'0')
        if not 0 <= number < SMALL_NUMBERS:
            return self._by_hash(text, length, number)
        if <size_t>number >= self.small_numbers:
            self._grow_numbers(number)
        if not self.by_number[number]:
            self.by_number[number] = 1 + self._add(text, length, number)
        return self.by_number[number] - 1

    cdef int32_t _by_hash(self, const char* text, size_t length, int32_t number) except -1 nogil:
        cdef uint64_t tag = _hash(text, length, SEED)
        cdef const int64_t* ends = <int64_t*>self.ends.data
        cdef size_t slot, start
        cdef int32_t found
        if 2 * self.hashed >= self.slot_count:
            self._grow_slots()
        slot = tag >> 32 & (self.slot_count - 1)
        while self.slots[slot]:
            if self.slots[slot] >> 32 == tag >> 32:
                found = <int32_t>(self.slots[slot] - tag) - 1
                start = ends[found - 1] if found else 0
                if ends[found] - start == length + 1:
                    if memcmp(self.text.data + start, text, length) == 0:
                        return found
            slot = (slot + 1) & (self.slot_count - 1)
        found = self._add(text, length, number)
        self.slots[slot] = tag + found + 1
        self.hashed += 1
        return found

    cdef int32_t _add(self, const char* text, size_t length, int32_t number) except -1 nogil:
        if self.count == MOST_WORDS:
            raise MemoryError
        self.text.reserve(length + 1)
        memcpy(self.text.data + self.text.size, text, length)
        self.text.data[self.text.size + length] = c'\n'
        self.text.size = self.text.size + length + 1
        self.ends.reserve(sizeof(int64_t))
        (<int64_t*>self.ends.data)[self.count] = self.text.size
        self.ends.size = self.ends.size + sizeof(int64_t)
        append(self.numbers, number)
        self.count += 1
        return self.count - 1

    cdef int _grow_numbers(self, size_t number) except -1 nogil:
        cdef size_t wanted = min(2 * number + 256, <size_t>SMALL_NUMBERS)
        cdef int32_t* table = <int32_t*>realloc(self.by_number, wanted * sizeof(int32_t))
        if table == NULL:
            raise MemoryError
        memset(table + self.small_numbers, 0, (wanted - self.small_numbers) * sizeof(int32_t))
        self.by_number, self.small_numbers = table, wanted
        return 0

    cdef int _grow_slots(self) except -1 nogil:
        cdef size_t wanted = max(2 * self.slot_count, <size_t>64), old, slot
        cdef uint64_t* slots = <uint64_t*>calloc(wanted, sizeof(uint64_t))
        if slots == NULL:
            raise MemoryError
        for old in range(self.slot_count):
            if self.slots[old]:
                slot = self.slots[old] >> 32 & (wanted - 1)
                while slots[slot]:
                    slot = (slot + 1) & (wanted - 1)
                slots[slot] = self.slots[old]
        free(self.slots)
        self.slots, self.slot_count = slots, wanted
        return 0
