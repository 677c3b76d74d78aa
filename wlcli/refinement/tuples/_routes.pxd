from libc.stdint cimport uint16_t

from wlcli.kernels._base cimport u32, u64

ctypedef uint16_t u16

cdef extern from "refinement/tuples/routes.h" nogil:
    enum:
        LANES "WL_LANES"
        WIDEST "WL_WIDEST"
        PACK_ROWS "WL_PACK_ROWS"
        PAIR_ROWS "WL_PAIR_ROWS"
        PAIR_COLUMNS "WL_PAIR_COLUMNS"
        PAIR_DEPTH "WL_PAIR_DEPTH"
        BLOCK "WL_BLOCK"
        LINES_A_TASK "WL_LINES"
        MOST_FEW_COLOURS "WL_FEW_COLOURS"

    ctypedef struct wl_orbits:
        const u32* branches
        const u16* transversals
        const u16* prefixes
        const u16* alike

    ctypedef struct wl_sweep:
        size_t n, k, rows
        wl_orbits orbits
        const u32* colour
        u32* sum
        size_t lane_stride
        void* shared
        u32* panel
        size_t panel_stride
        u32 lane
        int by_columns
        size_t colours, first_new
        const u32* parent
        size_t parent_stride
        const u32* chosen_rows

    ctypedef void (*wl_task)(const wl_sweep*, size_t, int) noexcept nogil

    ctypedef struct wl_kernels:
        const char* name
        wl_task key_rows, multiply_pairs
        wl_task pack_tuples, multiply_tuples
        wl_task count_changes, list_changes, add_changes
        wl_task set_bits, multiply_bits
        wl_task sum_orbit_row
        void (*add_change)(u32*, const u32*, const u32*, size_t) noexcept nogil
        void (*fold)(const u32*, size_t, u64*, size_t) noexcept nogil

    ctypedef struct wl_row:
        pass

    ctypedef struct wl_change:
        pass

    const wl_kernels* wl_usable_kernels(int index)
    size_t parts "wl_parts"(size_t total, size_t part)
    size_t wl_bit_words(size_t n)
    void wl_find_row(const wl_sweep*, const u16* prefix, wl_row*)
    void wl_read_row(const wl_row*, const u16* places, size_t first, size_t count, u32* out)
    u32 wl_key(u32 colour, u32 position, u32 lane)
    u64 wl_fold(u32, u32, u32)
