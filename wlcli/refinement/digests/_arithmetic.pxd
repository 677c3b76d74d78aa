from wlcli.kernels._base cimport u64
from wlcli.kernels._thread_pool cimport Work

cdef extern from "hashes.h" nogil:
    ctypedef unsigned long long Hash "wl_hash"  # 128 bits in C
    enum:
        LANES "WL_HASH_LANES"
        STRIP "WL_STRIP"
    ctypedef struct Lane "wl_lane":
        size_t n, k, rows, strips, lane
        Hash* hashes
        u64* sums
        void* keys
        u64* last_keys
    ctypedef struct Kernels "wl_lane_kernels":
        Work pack
        Work multiply
    Hash hash_of "wl_hash_of"(u64 high, u64 low)
    u64 high "wl_high"(Hash value)
    u64 low "wl_low"(Hash value)
    Hash mix "wl_mix"(Hash x)
    Hash join "wl_join"(Hash first, Hash second)
    size_t lane_tasks "wl_lane_tasks"(const Lane* lane)
    Kernels choose_kernels "wl_choose_lane_kernels"(int bits)
