"""A line of delimited text, cut into fields."""


def split_fields(bytes line, str delimiter, int64_t width=0):
    """The fields of a line without its end, each as (text, enclosed); or what is wrong.

    A line of a header's `width` is taken literally.
    """
    cdef const char* text = line
    cdef const char* end = text + len(line)
    cdef char mark = ord(delimiter)
    cdef Cursor cursor = cursor_at(text, end, mark, width and is_row(text, end, mark, width))
    cdef Field field
    fields = []
    while next_field(&cursor, &field):
        word = field.text[:field.length].decode()
        fields.append((word.replace('""', '"') if field.doubled_quotes else word, field.enclosed))
    return fault_text(cursor.fault) if cursor.fault else fields


def has_doubtful_comment(bytes line, str delimiter):
    """Whether the line has a comment or single quotes that may instead be part of a name."""
    cdef const char* text = line
    cdef Cursor cursor = cursor_at(text, text + len(line), ord(delimiter), False)
    cdef Field field
    while next_field(&cursor, &field):
        pass
    return cursor.doubts != 0 and not is_remark(text, cursor.end)
