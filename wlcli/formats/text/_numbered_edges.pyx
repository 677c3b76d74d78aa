"""Lines of edges between vertices numbered from 1: DIMACS, Matrix Market and TUDataset."""

cimport cython
from libc.stdint cimport int32_t, int64_t

from wlcli.formats.text._words cimport (
    Buffer, Interner, Scanner, append, is_digit, line_end, read_number, skip_gap
)


cdef inline bint _is_gap(char c) noexcept nogil:
    return c == c' ' or c == c'\t' or c == c','


cdef inline const char* _skip_word(const char* at) noexcept nogil:
    while at[0] != c'\n' and at[0] != c' ' and at[0] != c'\t':
        at += 1
    return at


cdef inline bint _is_zero(const char* at) noexcept nogil:
    while at[0] == c'0' or at[0] == c'.' or at[0] == c'-' or at[0] == c'+':
        at += 1
    return at[0] <= c' ' or at[0] == c'e' or at[0] == c'E'


@cython.final
cdef class NumberedScanner(Scanner):
    """Takes `u v [values]` and comments, and if `tagged` the e, a, n and c lines of DIMACS.

    It declines any other line, and any with a vertex out of range. `value_column` picks the
    value to keep for each edge, counting from 1 after the endpoints, and -1 keeps them all.
    With `bare_marks`, an n line needs no colour.
    """

    cdef public int64_t order
    cdef bint tagged
    cdef int value_column
    cdef public bint bare_marks
    cdef readonly Buffer tails, heads, values, coloured, colours
    cdef readonly Interner value_words, colour_words
    cdef readonly int64_t arc_lines, valued_lines, zero_lines

    def __init__(self, order, tagged, value_column):
        self.order, self.tagged, self.value_column = order, tagged, value_column
        self.tails, self.heads, self.values = Buffer(), Buffer(), Buffer()
        self.coloured, self.colours = Buffer(), Buffer()
        self.value_words, self.colour_words = Interner(), Interner()

    def counts(self):
        """How many edges, a lines, edges with values and n lines it has taken."""
        return self.tails.size // 4, self.arc_lines, self.valued_lines, self.coloured.size // 4

    cdef inline const char* _vertex(self, const char* at, int32_t* vertex) noexcept nogil:
        """Returns where the next word begins, or NULL if this one is not a vertex."""
        cdef int64_t number
        at = read_number(at, &number)
        if not 1 <= number <= self.order or not (at[0] == c'\n' or _is_gap(at[0])):
            return NULL
        vertex[0] = number - 1
        return skip_gap(at)

    cdef const char* take(self, const char* at, const char* end, int64_t line) except NULL nogil:
        cdef const char* start = at
        at = skip_gap(at)
        cdef char tag = at[0]
        cdef int32_t tail = 0, head = 0
        if not is_digit(tag):
            if tag == c'\n' or tag == c'%' or tag == c'#' or (tag == c'c' and self.tagged):
                return line_end(at) + 1
            if not (self.tagged and (tag == c'e' or tag == c'a' or tag == c'n') and _is_gap(at[1])):
                return start
            at = skip_gap(at + 1)
        at = self._vertex(at, &tail)
        if at == NULL or (at[0] == c'\n' and not (tag == c'n' and self.bare_marks)):
            return start
        if tag == c'n':
            append(self.coloured, tail)
            end = line_end(at)
            append(self.colours, self.colour_words.word(at, end - at))
            return end + 1
        at = self._vertex(at, &head)
        if at == NULL:
            return start
        append(self.tails, tail)
        append(self.heads, head)
        self.arc_lines += tag == c'a'
        if at[0] != c'\n' or self.value_column:
            at = self._take_values(at)
        return at + 1

    cdef const char* _take_values(self, const char* at) except NULL nogil:
        cdef int column = 1
        if at[0] != c'\n':
            self.valued_lines += 1
            self.zero_lines += _is_zero(at)
        if self.value_column < 0:
            append(self.values, self.value_words.word(at, line_end(at) - at))
        elif self.value_column:
            while column < self.value_column and at[0] != c'\n':
                at = skip_gap(_skip_word(at))
                column += 1
            append(self.values, self.value_words.word(at, _skip_word(at) - at))
        return line_end(at)
