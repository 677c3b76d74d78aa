"""Lines of whole numbers, as many to a line as there are: METIS, LAD, saucy and data sets."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t

from wlcli.formats.text._words cimport Buffer, Interner, Scanner, append, line_end, read_number


@cython.final
cdef class RowScanner(Scanner):
    """Each line but a comment is a row, even a blank one. It may end in a % comment.

    A word that is no whole number below 2^31 has the value -1 - its place in `words`.
    """

    cdef bint is_gap[256]
    cdef bint is_comment[256]
    cdef readonly Buffer values
    cdef readonly Buffer ends, lines  # for each row: how many values up to its end, and its line
    cdef readonly Interner words

    def __init__(self, bytes gaps, bytes comments):
        for byte in range(256):
            self.is_gap[byte], self.is_comment[byte] = byte in gaps, byte in comments
        self.values, self.ends, self.lines = Buffer(), Buffer(), Buffer()
        self.words = Interner()

    cdef inline const char* _skip_gap(self, const char* at) noexcept nogil:
        while self.is_gap[<unsigned char>at[0]]:
            at += 1
        return at

    cdef const char* take(self, const char* at, const char* end, int64_t line) except NULL nogil:
        cdef const char* word
        cdef int64_t number
        cdef bint is_first = self.values.size == 0
        at = self._skip_gap(at)
        if self.is_comment[<unsigned char>at[0]]:
            return line_end(at) + 1
        while at[0] != c'\n':
            if at[0] == c'%' or (is_first and at[0] == c'#'):
                at = line_end(at)
                break
            word = at
            at = read_number(at, &number)
            if number > INT32_MAX or not (at[0] == c'\n' or self.is_gap[<unsigned char>at[0]]):
                while not (at[0] == c'\n' or self.is_gap[<unsigned char>at[0]]):
                    at += 1
                number = -1 - self.words.word(word, at - word)
            append(self.values, number)
            at = self._skip_gap(at)
        if max(<int64_t>(self.values.size // sizeof(int32_t)), line) > INT32_MAX:
            with gil:
                raise MemoryError
        append(self.ends, self.values.size // sizeof(int32_t))
        append(self.lines, line)
        return at + 1
