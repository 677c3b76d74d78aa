/* The arithmetic of hashes. Stored hashes depend on every constant here: see docs/digests.md.
 *
 * For k >= 2, a lane of a round is
 *
 *     sum[t] = the sum over u of key_0[t with u at 0] * ... * key_k-1[t with u at k-1]
 *
 * A *row* is the n tuples that differ only in their last vertex, and a *strip* is WL_STRIP values
 * of that vertex. `pack` lays the keys out so that `multiply` reads them in order as u rises. */
#ifndef WL_HASHES_H
#define WL_HASHES_H

#include <stddef.h>

#include "kernels/encoding/keys.h"

#define WL_HASH_LANES 3
#define WL_STRIP 8
#define WL_ROWS_TOGETHER 4 /* their sums stay in registers */

typedef unsigned __int128 wl_hash __attribute__((aligned(8)));
typedef uint64_t wl_strip[WL_STRIP];

#define WL_INLINE static inline __attribute__((always_inline))

WL_INLINE wl_hash wl_hash_of(uint64_t high, uint64_t low) { return (wl_hash)high << 64 | low; }
WL_INLINE uint64_t wl_high(wl_hash value) { return (uint64_t)(value >> 64); }
WL_INLINE uint64_t wl_low(wl_hash value) { return (uint64_t)value; }

/* One to one. */
WL_INLINE wl_hash wl_mix(wl_hash x) {
    const wl_hash golden = wl_hash_of(WL_GOLDEN, UINT64_C(0xf39cc0605cedc835));
    x += golden;
    for (int i = 0; i < 3; i++) x = (x ^ x >> 64) * golden;
    return x ^ x >> 64;
}

WL_INLINE wl_hash wl_join(wl_hash first, wl_hash second) { return wl_mix(wl_mix(first) + second); }

typedef struct {
    size_t n, k, rows, strips, lane;
    wl_hash *hashes;      /* by tuple; the last lane replaces them */
    uint64_t *sums;      /* by tuple, of the first two lanes */
    wl_strip *keys;      /* [position < k - 1][strip][the row without that position][u] */
    uint64_t *last_keys; /* by tuple */
} wl_lane;

typedef struct {
    void (*pack)(void *lane, size_t first_row, size_t stop, int worker);
    void (*multiply)(void *lane, size_t first_task, size_t stop, int worker);
} wl_lane_kernels;

/* A task is one strip of this many rows, which differ only in their last vertex but one. */
WL_INLINE size_t wl_task_rows(size_t k) { return k == 2 ? 32 : WL_ROWS_TOGETHER; }

static inline size_t wl_lane_tasks(const wl_lane *s) {
    return ((s->n - 1) / wl_task_rows(s->k) + 1) * (s->rows / s->n) * s->strips;
}

/* Where the keys are for a position of a row, with vertex 0 there. `stride` is its place value. */
WL_INLINE wl_strip *wl_keys_of(const wl_lane *s, size_t position, size_t stride, size_t row) {
    size_t without = row / (stride * s->n) * stride + row % stride;
    return s->keys + position * s->strips * s->rows + without * s->n;
}

WL_INLINE void wl_fill_keys(uint64_t *restrict keys, const uint64_t *restrict high,
                            const uint64_t *restrict low, uint64_t index) {
    for (int x = 0; x < WL_STRIP; x++) keys[x] = wl_draw(wl_draw(high[x], index), low[x]);
}

WL_INLINE void wl_pack_keys(const wl_lane *s, size_t first, size_t stop) {
    size_t n = s->n, last = s->k - 1;
    for (size_t row = first; row < stop; row++) {
        wl_strip *places[WL_MAX_K];
        for (size_t j = last, stride = 1; j--; stride *= n)
            places[j] = wl_keys_of(s, j, stride, row) + row / stride % n;
        for (size_t strip = 0; strip < s->strips; strip++) {
            size_t start = strip * WL_STRIP, width = n - start < WL_STRIP ? n - start : WL_STRIP;
            uint64_t high[WL_STRIP], low[WL_STRIP], keys[WL_STRIP];
            for (size_t x = 0; x < WL_STRIP; x++) {
                wl_hash value = s->hashes[row * n + start + (x < width ? x : 0)];
                high[x] = wl_high(value), low[x] = wl_low(value);
            }
            for (size_t j = 0; j < last; j++)
                wl_fill_keys(places[j][strip * s->rows], high, low, WL_HASH_LANES * j + s->lane);
            wl_fill_keys(keys, high, low, WL_HASH_LANES * last + s->lane);
            for (size_t x = 0; x < width; x++) s->last_keys[row * n + start + x] = keys[x];
        }
    }
}

WL_INLINE void wl_keep_sums(const wl_lane *s, size_t t, const uint64_t *sums, size_t width) {
    for (size_t x = 0; x < width; x++, t++) {
        if (s->lane < 2) {
            s->sums[2 * t + s->lane] = sums[x];
        } else {
            wl_hash earlier = wl_hash_of(s->sums[2 * t + 1], s->sums[2 * t]);
            s->hashes[t] = wl_join(wl_join(s->hashes[t], earlier), sums[x]);
        }
    }
}

/* Where one strip of some rows finds its factors. The rows share those of position k - 2. */
typedef struct {
    wl_strip *keys[WL_MAX_K];
    const uint64_t *last_keys;
    size_t offsets[WL_ROWS_TOGETHER]; /* of each row's own; a missing row repeats the first */
} wl_factors;

typedef void (*wl_summer)(const wl_factors *, size_t n, size_t k, wl_strip *sums);

/* Defines a wl_summer that takes `width` words at a time. */
#define WL_SUMMER(value, width, target)                                                      \
    target WL_INLINE void value(const wl_factors *f, size_t n, size_t k, wl_strip *out) {    \
        typedef uint64_t words __attribute__((vector_size(8 * width), aligned(8), may_alias)); \
        for (size_t x = 0; x < WL_STRIP; x += width) {                                      \
            words sums[WL_ROWS_TOGETHER] = {0};                                             \
            for (size_t u = 0; u < n; u++) {                                                \
                _Pragma("GCC unroll 4") for (size_t r = 0; r < WL_ROWS_TOGETHER; r++) {     \
                    size_t own = f->offsets[r] + u;                                         \
                    words term = *(words *)&f->keys[k - 2][u][x] * f->last_keys[own];       \
                    for (size_t j = 0; j < k - 2; j++) term *= *(words *)&f->keys[j][own][x]; \
                    sums[r] += term;                                                        \
                }                                                                           \
            }                                                                               \
            for (size_t r = 0; r < WL_ROWS_TOGETHER; r++) *(words *)&out[r][x] = sums[r];   \
        }                                                                                   \
    }

WL_INLINE void wl_multiply_rows(const wl_lane *s, size_t k, wl_summer sum, size_t row, size_t count,
                                size_t strip) {
    size_t n = s->n, start = strip * WL_STRIP, width = n - start < WL_STRIP ? n - start : WL_STRIP;
    wl_factors factors;
    wl_strip sums[WL_ROWS_TOGETHER];
    for (size_t j = k - 1, stride = 1; j--; stride *= n)
        factors.keys[j] = wl_keys_of(s, j, stride, row) + strip * s->rows;
    factors.last_keys = s->last_keys + row * n;
    for (size_t r = 0; r < WL_ROWS_TOGETHER; r++) factors.offsets[r] = r < count ? r * n : 0;
    sum(&factors, n, k, sums);
    for (size_t r = 0; r < count; r++) wl_keep_sums(s, (row + r) * n + start, sums[r], width);
}

WL_INLINE void wl_do_tasks(const wl_lane *s, size_t k, wl_summer sum, size_t first, size_t stop) {
    size_t n = s->n, prefixes = s->rows / n, height = wl_task_rows(k);
    for (size_t task = first; task < stop; task++) {
        size_t strip = task % s->strips, prefix = task / s->strips % prefixes;
        size_t top = task / s->strips / prefixes * height;
        for (size_t v = top; v < top + height && v < n; v += WL_ROWS_TOGETHER)
            wl_multiply_rows(s, k, sum, prefix * n + v,
                             n - v < WL_ROWS_TOGETHER ? n - v : WL_ROWS_TOGETHER, strip);
    }
}

/* The same code, compiled for one instruction set. */
#define WL_LANE_KERNELS(set, width, target)                                                 \
    WL_SUMMER(wl_sum_##set, width, target)                                                  \
    target static void wl_pack_keys_##set(void *lane, size_t first, size_t stop, int w) {   \
        wl_lane s = *(wl_lane *)lane;                                                       \
        wl_pack_keys(&s, first, stop);                                                      \
    }                                                                                       \
    target static void wl_multiply_##set(void *lane, size_t first, size_t stop, int w) {    \
        wl_lane s = *(wl_lane *)lane;                                                       \
        if (s.k == 2) wl_do_tasks(&s, 2, wl_sum_##set, first, stop);                        \
        else if (s.k == 3) wl_do_tasks(&s, 3, wl_sum_##set, first, stop);                   \
        else wl_do_tasks(&s, s.k, wl_sum_##set, first, stop);                               \
    }                                                                                       \
    static const wl_lane_kernels wl_lane_##set = {wl_pack_keys_##set, wl_multiply_##set};

WL_LANE_KERNELS(plain, 1, )
#ifdef __x86_64__
WL_LANE_KERNELS(avx2, 4, __attribute__((target("avx2"))))
WL_LANE_KERNELS(avx512, 8, __attribute__((target("avx512f,avx512dq,avx512vl"))))
#endif

/* The kernels with the widest vectors that this CPU runs, up to so many bits. */
static inline wl_lane_kernels wl_choose_lane_kernels(int bits) {
#ifdef __x86_64__
    if (bits >= 512 && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return wl_lane_avx512;
    if (bits >= 256 && __builtin_cpu_supports("avx2")) return wl_lane_avx2;
#endif
    return wl_lane_plain;
}

#endif
