from wlcli.kernels._base cimport u32, u64

cdef size_t group_by_key(u32* items, u32* spare, size_t count, const u64* key) noexcept nogil
cdef void sort_numbers(u32* numbers, u32* spare, size_t count) noexcept nogil
