from wlcli.kernels._base cimport Side, u64

cdef size_t spell_type(const Side* side, size_t k, size_t t, u64* words) noexcept nogil
cdef void fingerprint_row_types(const Side* side, size_t k, size_t row, u64* key) noexcept nogil
