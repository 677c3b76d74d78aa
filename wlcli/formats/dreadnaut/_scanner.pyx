"""What follows dreadnaut's command g: neighbours of a current vertex, which `v:` and `;` move."""

cimport cython
from libc.stdint cimport int64_t

from wlcli.formats.text._words cimport (
    Buffer, Scanner, append, is_digit, line_end, read_number, skip_gap
)


@cython.final
cdef class ListScanner(Scanner):
    """It stops in a line at the graph's end or at what it cannot take, and declines that line."""

    cdef int64_t order, origin, vertex
    cdef bint loops
    cdef readonly Buffer tails, heads
    cdef readonly bint ended
    cdef readonly Py_ssize_t column  # where it stopped

    def __init__(self, order, origin, loops):
        self.order, self.origin, self.loops = order, origin, loops
        self.tails, self.heads = Buffer(), Buffer()

    cdef const char* take(self, const char* at, const char* end, int64_t line) except NULL nogil:
        cdef const char* stop = self._take_line(at)
        self.column = stop - at
        return at if self.ended or stop[0] != c'\n' else stop + 1

    cdef inline const char* _take_line(self, const char* at) except NULL nogil:
        cdef const char* after
        cdef int64_t number
        while True:
            at = skip_gap(at)
            if is_digit(at[0]):
                after = read_number(at, &number)
                number -= self.origin
                if is_digit(after[0]) or not 0 <= number < self.order:
                    return at
                after = skip_gap(after)
                if after[0] == c':':
                    self.vertex = number
                    after += 1
                elif number == self.vertex and not self.loops:
                    return at
                else:
                    append(self.tails, self.vertex)
                    append(self.heads, number)
                at = after
            elif at[0] == c';' or at[0] == c'.':
                self.vertex += 1
                self.ended = at[0] == c'.' or self.vertex >= self.order
                at += 1
                if self.ended:
                    return at
            else:
                return line_end(at) if at[0] == c'!' else at
