"""Rows of numbers as text, without a Python object for each."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

cdef enum:
    MOST_COLUMNS = 7
    MOST_DIGITS = 20

cdef bytes DIGIT_PAIRS = b"".join([b"%02d" % number for number in range(100)])
cdef const char* HEX_DIGITS = b"0123456789abcdef"


def filled_in(list parts, const int64_t[:, ::1] columns, int words=0):
    """For each row the parts, with its numbers between them.

    The first columns are `words` of 16 hexadecimal digits. The others are decimal and not negative.
    """
    cdef Py_ssize_t width = columns.shape[0], row, column, digits, place
    if not len(parts) == width + 1 <= MOST_COLUMNS + 1:
        raise ValueError("there must be a few columns, and one part more")
    cdef const char* texts[MOST_COLUMNS + 1]
    cdef size_t sizes[MOST_COLUMNS + 1]
    for column in range(width + 1):
        texts[column], sizes[column] = parts[column], len(parts[column])
    cdef Py_ssize_t longest = sum(map(len, parts)) + width * MOST_DIGITS
    cdef bytearray text = bytearray(columns.shape[1] * longest)
    cdef char* start = text
    cdef char* out = start
    cdef const char* pairs = DIGIT_PAIRS
    cdef uint64_t number, bound
    with nogil:
        for row in range(columns.shape[1]):
            for column in range(width + 1):
                if sizes[column] == 1:  # as most are, and a call costs more than the digits
                    out[0] = texts[column][0]
                elif sizes[column]:
                    memcpy(out, texts[column], sizes[column])
                out += sizes[column]
                if column == width:
                    break
                number, digits, bound = columns[column, row], 1, 10
                if column < words:
                    for place in range(16):
                        out[place] = HEX_DIGITS[number >> (60 - 4 * place) & 15]
                    out += 16
                    continue
                while digits < MOST_DIGITS and number >= bound:
                    digits, bound = digits + 1, bound * 10
                place = digits
                while place > 1:
                    place -= 2
                    memcpy(out + place, pairs + number % 100 * 2, 2)
                    number //= 100
                if place:
                    out[0] = c'0' + number
                out += digits
    return start[:out - start]
