# A cursor over the fields of one line of delimited text.

from libc.stdint cimport int64_t
from libc.string cimport memchr

from wlcli.formats.text._words cimport is_digit

cdef enum:
    SHORTEST_TUPLE = 5  # as in (0,1)


cdef enum:
    NONE, OPEN_QUOTE, AFTER_QUOTE, NAME_OR_COMMENT, NO_SOURCE, NO_TARGET


cdef enum:
    # What may instead be plain text.
    COMMENT = 1
    QUOTED_DELIMITER = 2


cdef struct Field:
    const char* text
    size_t length
    bint enclosed  # in quotes or brackets, so that separators in it are meant
    bint doubled_quotes


cdef struct Cursor:
    const char* at  # the next field, or NULL after the last
    const char* end
    char delimiter  # a space stands for any run of spaces and tabs
    int64_t column
    int fault
    bint may_close  # false once a search for a closing mark failed: keeps a line linear
    bint literal  # whether what may be plain text is taken as that
    int doubts  # what of the kind has been met, and not taken so


cdef inline Cursor cursor_at(
    const char* start, const char* end, char delimiter, bint literal
) noexcept nogil:
    return Cursor(start, end, delimiter, 0, NONE, True, literal, 0)


cdef inline bint _is_padding(const Cursor* cursor, char c) noexcept nogil:
    return c == c' ' or (c == c'\t' and cursor.delimiter != c'\t')


cdef inline const char* _skip_padding(const Cursor* cursor, const char* at) noexcept nogil:
    while at < cursor.end and _is_padding(cursor, at[0]):
        at += 1
    return at


cdef inline bint _ends_field(const Cursor* cursor, const char* at) noexcept nogil:
    if at == cursor.end or at[0] == cursor.delimiter:
        return True
    return at[0] == c'\t' and cursor.delimiter == c' '


cdef inline bint _heeds(Cursor* cursor, int doubt) noexcept nogil:
    cursor.doubts |= doubt
    return not cursor.literal


cdef inline bint _starts_comment(Cursor* cursor, const char* at, bint in_field) noexcept nogil:
    """Between delimiters a name may hold spaces, and "Room #5" or "5 %" is one."""
    if at[0] != c'#' and at[0] != c'%':
        return False
    if cursor.delimiter == c' ':
        while at < cursor.end and at[0] in b"#%":
            at += 1
        return _ends_field(cursor, at) or _heeds(cursor, COMMENT)
    if in_field:
        return not (_ends_field(cursor, at + 1) or is_digit(at[1])) and _heeds(cursor, COMMENT)
    return cursor.column == 0 and _heeds(cursor, COMMENT)


cdef inline bint _are_quotes(Cursor* cursor, const char* at, const char* close) noexcept nogil:
    """Whether two apostrophes enclose a field."""
    if cursor.delimiter == c' ':
        return True
    return close[0] == c"'" and _ends_field(cursor, _skip_padding(cursor, close + 1)) and (
        memchr(at, cursor.delimiter, close - at) == NULL or _heeds(cursor, QUOTED_DELIMITER)
    )


cdef inline const char* _closing(const Cursor* cursor, const char* at) noexcept nogil:
    """Where the tuple, dictionary or single-quoted name that opens here closes, or NULL."""
    cdef const char* close = at + 1
    cdef int64_t depth = 1
    if at[0] == c'{':
        close = cursor.end - 1
        while close > at and close[0] != c'}':
            close -= 1
        return close if close > at else NULL
    while close < cursor.end:
        if at[0] == c"'":
            if close[0] == c"'" and (_ends_field(cursor, close + 1) or close[1] == c' '):
                return close
            if cursor.literal and close[0] == cursor.delimiter != c' ':
                return close  # no quotes reach past it
        else:
            depth += (close[0] == c'(' or close[0] == c'[') - (close[0] == c')' or close[0] == c']')
            if not depth:
                return close
        close += 1
    return NULL


cdef inline bint _quoted_field(Cursor* cursor, const char** place, Field* field) noexcept nogil:
    cdef const char* at = place[0] + 1
    field.text = at
    while True:
        at = <const char*>memchr(at, c'"', cursor.end - at)
        if at == NULL:
            cursor.fault = OPEN_QUOTE
            return False
        if at + 1 == cursor.end or at[1] != c'"':
            break
        field.doubled_quotes = True
        at += 2
    field.length = at - field.text
    place[0] = at + 1
    return True


cdef inline bint next_field(Cursor* cursor, Field* field) noexcept nogil:
    """False after the last field, and at a fault."""
    cdef const char* at
    cdef const char* close = NULL
    cdef const char* last
    if cursor.at == NULL:
        return False
    at = _skip_padding(cursor, cursor.at)
    cursor.at = NULL
    if at == cursor.end:
        return False
    if _starts_comment(cursor, at, False):
        if cursor.column == 1 and not _ends_field(cursor, at + 1):
            cursor.fault = NAME_OR_COMMENT
        return False

    field[0] = Field(at, 0, False, False)
    if cursor.may_close and (
        at[0] == c'(' or at[0] == c'[' or at[0] == c"'" or (at[0] == c'{' and cursor.column > 1)
    ):
        close = _closing(cursor, at)
        cursor.may_close = close != NULL
    if at[0] == c'"':
        field.enclosed = True
        if not _quoted_field(cursor, &at, field):
            return False
    elif close != NULL and at[0] == c"'" and _are_quotes(cursor, at, close):
        field[0] = Field(at + 1, close - at - 1, True, False)
        at = close + 1
    else:
        if close != NULL and at[0] != c"'":
            field.enclosed = at[0] == c'{' or (
                close + 1 - at >= SHORTEST_TUPLE and memchr(at, c',', close - at) != NULL
            )
            cursor.may_close = field.enclosed or _ends_field(cursor, close + 1)
            at = close if field.enclosed else at
        last = at
        while not _ends_field(cursor, at):
            if not _is_padding(cursor, at[0]):
                last = at + 1
            elif at + 1 < cursor.end and _starts_comment(cursor, at + 1, True):
                break
            at += 1
        field.length = last - field.text

    cursor.column += 1
    last = at
    if cursor.delimiter != c' ':
        at = _skip_padding(cursor, at)
    if _ends_field(cursor, at):
        cursor.at = at + (at < cursor.end)
    elif at == last or not _starts_comment(cursor, at, True):
        cursor.fault = AFTER_QUOTE
        return False
    return True


cdef inline bint is_remark(const char* start, const char* end) noexcept nogil:
    """Whether the line begins as a comment in words does, with a mark and a space."""
    while start < end and start[0] == c' ':
        start += 1
    return start < end and start[0] in b"#%" and (start + 1 == end or start[1] in b" #%")


cdef inline bint is_row(
    const char* start, const char* end, char delimiter, int64_t width
) noexcept nogil:
    """Whether the line has this width if it is taken literally. Empty cells may end it.

    A spreadsheet pads a remark to the table's width, so a remark needs a second word too.
    """
    cdef Cursor cursor = cursor_at(start, end, delimiter, True)
    cdef Field field
    cdef int64_t filled = 0
    cdef bint ends_in_delimiter = False
    while next_field(&cursor, &field):
        filled = cursor.column if field.length else filled
    if delimiter != c' ':
        while end > start and _is_padding(&cursor, (end - 1)[0]):
            end -= 1
        ends_in_delimiter = end > start and (end - 1)[0] == delimiter
    if cursor.fault or (filled < 2 and is_remark(start, end)):
        return False
    return 0 < filled <= width <= cursor.column + ends_in_delimiter


cdef inline str fault_text(int fault):
    if fault == OPEN_QUOTE:
        return "a quotation mark is not closed on its line"
    if fault == AFTER_QUOTE:
        return 'text follows a closing quotation mark: write "" for one inside a name'
    if fault == NAME_OR_COMMENT:
        return (
            "the second word may be a name or a comment: quote it, or put a space after the # or %"
        )
    return f"the edge's {'first' if fault == NO_SOURCE else 'second'} vertex is missing"
