"""Growing arrays and hash tables that draw on one shared count of spare bytes.

A function that returns a bint says whether the memory sufficed.
"""

from libc.stdlib cimport free, qsort, realloc
from libc.string cimport memcmp, memcpy, memset

from wlcli.kernels._base cimport atomic_add, bit_length, i64, insertion_sort, u32, u64


# Of a sparse matrix, as `_matrix.ENTRY`
cdef struct Entry:
    u32 column, colour


cdef struct Buffer:
    void* data
    size_t size
    i64* spare


cdef struct Item:
    u64 word  # with the tag, the key
    u32 tag
    u32 note  # this and the total are the caller's, and start at 0
    u64 total


cdef struct Table:
    Buffer items  # in the order of their coming
    Buffer slots  # 1 + the index of an item, or 0
    size_t count
    int bits
    Buffer spellings  # of `find_multiset`: each is its length and then its words
    size_t spelt


cdef inline bint reserve(Buffer* buffer, size_t size) noexcept nogil:
    if size <= buffer.size:
        return True
    size += size // 8 + 256
    cdef i64 more = size - buffer.size
    if atomic_add(buffer.spare, -more) < more:
        return False
    cdef void* data = realloc(buffer.data, size)
    if data != NULL:
        buffer.data, buffer.size = data, size
    return data != NULL


cdef inline void release(Buffer* buffer) noexcept nogil:
    free(buffer.data)
    buffer.data, buffer.size = NULL, 0


cdef inline void open_table(Table* table, i64* spare) noexcept nogil:
    memset(table, 0, sizeof(Table))
    table.items.spare = table.slots.spare = table.spellings.spare = spare


cdef inline void close_table(Table* table) noexcept nogil:
    release(&table.items)
    release(&table.slots)
    release(&table.spellings)


cdef inline void clear(Table* table) noexcept nogil:
    table.count = table.bits = table.spelt = 0


cdef inline size_t home(const Table* table, u64 word, u32 tag) noexcept nogil:
    return (word + tag) * 0x9E3779B97F4A7C15ULL >> (64 - table.bits)


cdef inline bint make_room(Table* table, size_t more) noexcept nogil:
    """Let so many further items be added."""
    cdef size_t count = table.count + more, i, slot
    if count >> 31 or not reserve(&table.items, count * sizeof(Item)):
        return False
    if 2 * count < <size_t>1 << table.bits:
        return True
    table.bits = bit_length(count) + 1 + (count < 4096)
    if not reserve(&table.slots, sizeof(u32) << table.bits):
        return False
    cdef u32* slots = <u32*>memset(table.slots.data, 0, sizeof(u32) << table.bits)
    cdef const Item* items = <Item*>table.items.data
    for i in range(table.count):
        slot = home(table, items[i].word, items[i].tag)
        while slots[slot]:
            slot = (slot + 1) & ((<size_t>1 << table.bits) - 1)
        slots[slot] = i + 1
    return True


cdef inline Item* find(Table* table, u64 word, u32 tag) noexcept nogil:
    """The item with this key, added if it is new."""
    cdef u32* slots = <u32*>table.slots.data
    cdef Item* items = <Item*>table.items.data
    cdef Item* item
    cdef size_t slot = home(table, word, tag)
    while slots[slot]:
        item = &items[slots[slot] - 1]
        if item.tag == tag and item.word == word:
            return item
        slot = (slot + 1) & ((<size_t>1 << table.bits) - 1)
    item = &items[table.count]
    item[0] = Item(word, tag, 0, 0)
    table.count += 1
    slots[slot] = table.count
    return item


cdef inline int _compare_words(const void* first, const void* second) noexcept nogil:
    return ((<u64*>first)[0] > (<u64*>second)[0]) - ((<u64*>first)[0] < (<u64*>second)[0])


cdef inline Item* find_multiset(
    Table* table, u64 hint, u32 tag, u64* words, size_t length
) noexcept nogil:
    """The item of this tag and these words in any order, or NULL if memory ran out.

    Equal multisets must come with equal hints. A hint only says where to start looking.
    """
    cdef size_t end = table.spelt + 1 + length, known = table.count
    cdef Item* item
    if end >> 32 or not reserve(&table.spellings, end * sizeof(u64)):
        return NULL
    if length < 32:
        insertion_sort(words, length)
    else:
        qsort(words, length, sizeof(u64), _compare_words)
    cdef u64* spellings = <u64*>table.spellings.data
    while True:
        item = find(table, hint, tag)
        if table.count > known:
            spellings[table.spelt] = length
            memcpy(spellings + table.spelt + 1, words, length * sizeof(u64))
            item.note, table.spelt = table.spelt, end
            return item
        if spellings[item.note] == length:
            if memcmp(spellings + item.note + 1, words, length * sizeof(u64)) == 0:
                return item
        hint += 1
