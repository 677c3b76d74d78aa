"""Edge lists: lines cut into fields, and names numbered as they appear."""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memchr

from wlcli.formats.text._fields cimport (
    COMMENT,
    NO_SOURCE,
    NO_TARGET,
    NONE,
    Cursor,
    Field,
    cursor_at,
    fault_text,
    is_remark,
    is_row,
    next_field,
)
from wlcli.formats.text._words cimport Buffer, Interner, Scanner, append, number_word, read_number

cdef enum:
    MOST_LABELS = 34

MOST_LABEL_COLUMNS = MOST_LABELS - 2  # room for the columns that shape the graph


@cython.final
cdef class EdgeScanner(Scanner):
    """Columns count from 0, and -1 is none. It declines a line with a fault."""

    cdef char delimiter
    cdef int64_t source_column, target_column, graph_column, width
    cdef int64_t label_columns[MOST_LABELS]
    cdef int label_count
    cdef readonly int fault
    cdef bint plain_layout
    cdef Buffer scratch
    cdef readonly Buffer tails, heads
    cdef readonly Buffer labels  # for each edge, a word from each label column
    cdef readonly Buffer lone  # word, line and graph id of each name that stands alone
    cdef readonly Buffer doubtful  # word and line of those that have a separator in them
    cdef readonly Buffer graphs  # each edge's graph id
    cdef readonly Interner names, label_words, graph_ids
    cdef readonly unsigned long long ignored_columns  # bit c: column c held something; 63 or more
    # Of the runs of edges whose lines have one number of columns: how many, and the second's start.
    cdef readonly int64_t runs, second_run
    cdef public int64_t row_width  # of the header, or else of the first rows
    cdef public bint has_header
    # The lines that could be read in two ways: those taken literally, and the others.
    cdef readonly Buffer literal_lines, comment_lines

    def __init__(self, str delimiter, source_column, target_column, label_columns, graph_column):
        if len(label_columns) > MOST_LABELS:
            raise ValueError("too many label columns")
        self.delimiter = ord(delimiter)
        self.source_column, self.target_column = source_column, target_column
        self.label_count, self.graph_column = len(label_columns), graph_column
        for i, column in enumerate(label_columns):
            self.label_columns[i] = column
        self.plain_layout = (source_column, target_column, self.label_count) == (0, 1, 0)
        self.plain_layout &= self.graph_column < 0
        self.tails, self.heads, self.labels, self.graphs = Buffer(), Buffer(), Buffer(), Buffer()
        self.scratch, self.lone, self.doubtful = Buffer(), Buffer(), Buffer()
        self.literal_lines, self.comment_lines = Buffer(), Buffer()
        self.names, self.label_words, self.graph_ids = Interner(), Interner(), Interner()

    def cause(self):
        """Why the last line was declined."""
        return fault_text(self.fault)

    cdef const char* take(self, const char* at, const char* end, int64_t line) except NULL nogil:
        cdef const char* stop = self._take_two_numbers(at) if self.plain_layout else at
        if stop == at:
            stop = <const char*>memchr(at, c'\n', end - at)
            self.fault = self._take_line(cursor_at(at, stop, self.delimiter, False), line)
        return at if self.fault else stop + 1

    cdef inline const char* _take_two_numbers(self, const char* line) except NULL nogil:
        """The commonest line of a large file. Returns its end, or its start if it is not one."""
        cdef int64_t tail, head
        cdef const char* gap = read_number(line, &tail)
        cdef const char* stop
        if gap == line or not (
            gap[0] == self.delimiter or (gap[0] == c'\t' and self.delimiter == c' ')
        ):
            return line
        stop = read_number(gap + 1, &head)
        if stop == gap + 1 or stop[0] != c'\n':
            return line
        self._count_run(2)
        append(self.tails, number_word(self.names, line, gap - line, tail))
        append(self.heads, number_word(self.names, gap + 1, stop - gap - 1, head))
        return stop

    cdef inline void _count_run(self, int64_t width) noexcept nogil:
        if width != self.width:
            self.width = width
            self.runs += 1
            if self.runs == 2:
                self.second_run = self.tails.size // sizeof(int32_t)

    cdef bint _is_literal(self, const char* start, Cursor cursor, int64_t line) except -1 nogil:
        """Whether a line with doubts is a row under the header. Keeps it for a note either way."""
        cdef bint fits = is_row(start, cursor.end, self.delimiter, self.row_width)
        if fits and self.has_header:
            append(self.literal_lines, line)
            return True
        if fits or (cursor.doubts & COMMENT and self.has_header):
            if not is_remark(start, cursor.end):
                append(self.comment_lines, line)
        return False

    cdef int _take_line(self, Cursor cursor, int64_t line) except -1 nogil:
        cdef const char* start = cursor.at
        cdef Field field, source = Field(start, 0, False, False), target = source, graph = source
        cdef Field labels[MOST_LABELS]
        cdef unsigned long long filled = 0, chosen = 0, bit  # of the columns beside the ends
        cdef int i
        for i in range(self.label_count):
            labels[i] = source
        while next_field(&cursor, &field):
            if cursor.column - 1 == self.source_column:
                source = field
            elif cursor.column - 1 == self.target_column:
                target = field
            elif field.length:
                bit = 1ULL << min(cursor.column - 1, 63)
                if cursor.column - 1 == self.graph_column:
                    graph, chosen = field, chosen | bit
                for i in range(self.label_count):
                    if cursor.column - 1 == self.label_columns[i]:
                        labels[i], chosen = field, chosen | bit
                if not (field.length == 2 and field.text[1] == c'}'):
                    filled |= bit
        if cursor.doubts and not cursor.literal and self._is_literal(start, cursor, line):
            return self._take_line(cursor_at(start, cursor.end, self.delimiter, True), line)
        if self.source_column == self.target_column:
            target = source
        if cursor.fault:
            return cursor.fault
        if not source.length:
            return NO_SOURCE if target.length or filled | chosen else NONE
        if not target.length and (filled | chosen) >> min(self.target_column, 63):
            return NO_TARGET

        self.ignored_columns |= filled & ~chosen
        cdef int32_t graph_id = self._word(self.graph_ids, &graph) if self.graph_column >= 0 else -1
        cdef int32_t tail = self._word(self.names, &source)
        if target.length:
            self._count_run(cursor.column)
            append(self.tails, tail)
            append(self.heads, self._word(self.names, &target))
            if graph_id >= 0:
                append(self.graphs, graph_id)
            for i in range(self.label_count):
                append(self.labels, self._word(self.label_words, &labels[i]))
            return NONE
        append(self.lone, tail)
        append(self.lone, line)
        append(self.lone, graph_id)
        if cursor.column == 1 and not source.enclosed and _has_separator(&source):
            append(self.doubtful, tail)
            append(self.doubtful, line)
        return NONE

    cdef inline int32_t _word(self, Interner words, const Field* field) except -1 nogil:
        cdef size_t i = 0, length = 0
        if not field.doubled_quotes:
            return words.word(field.text, field.length)
        self.scratch.reserve(field.length)
        while i < field.length:
            self.scratch.data[length] = field.text[i]
            length += 1
            i += 1 + (field.text[i] == c'"')
        return words.word(self.scratch.data, length)


cdef bint _has_separator(const Field* field) noexcept nogil:
    cdef size_t i
    for i in range(field.length):
        if field.text[i] in b" \t,;":
            return True
    return False
