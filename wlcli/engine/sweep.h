/* One lane of the dense sweep over one graph's k-tuples, k >= 2:
 *
 *     sum[v] = the sum over u of key_0[v with u at 0] * ... * key_k-1[v with u at k-1]
 *
 * Vectors run along v's last vertex. There the last factor is one number, and each other
 * factor is a row of keys. `pack` lays those rows out in strips one vector wide, so that
 * `multiply` reads memory in order. Both are cut into tasks that any thread may take.
 *
 * sweep_kernels.h is compiled once for each instruction set, and one is picked at run time. */
#ifndef WL_SWEEP_H
#define WL_SWEEP_H

#include <stddef.h>
#include <string.h>

#include "keys.h"

#define WL_WIDEST 16     /* a vector load may run this far past the last colour or key */
#define WL_PACK_ROWS 64  /* values of u in a packing task */
#define WL_PAIR_ROWS 96  /* k = 2: rows of the product in a task */
#define WL_PAIR_DEPTH 384 /* k = 2: values of u whose two strips stay in the first-level cache */
#define WL_BLOCK 16      /* k > 2: a task takes this many values of two vertices each */

typedef struct {
    size_t n, k;
    size_t planes;          /* n^(k-2): a plane is n values of u by n last vertices */
    uint32_t lane;
    const uint32_t *colour; /* by tuple */
    uint32_t *packed;       /* [factor][plane][strip][u][width], then the last factor by tuple */
    uint32_t *sum;          /* by tuple */
} wl_sweep;

typedef struct {
    const char *name;
    size_t width;
    void (*pack)(const wl_sweep *, size_t task);
    void (*multiply)(const wl_sweep *, size_t task);
    void (*add_change)(uint32_t *lanes, const uint32_t *now, const uint32_t *before, size_t k);
} wl_kernels;

static inline size_t wl_min(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t wl_parts(size_t total, size_t part) { return (total + part - 1) / part; }

static inline size_t wl_pack_tasks(const wl_sweep *s) {
    return s->planes * wl_parts(s->n, WL_PACK_ROWS);
}

static inline size_t wl_multiply_tasks(const wl_sweep *s) {
    size_t blocks = wl_parts(s->n, WL_BLOCK);
    return s->k == 2 ? wl_parts(s->n, WL_PAIR_ROWS) : s->planes / s->n * blocks * blocks;
}

typedef uint32_t wl_lanes __attribute__((vector_size(16)));

#define WL_JOIN(name, set) name##_##set
#define WL_NAMED(name, set) WL_JOIN(name, set)
#define WL_QUOTE(set) #set
#define WL_QUOTED(set) WL_QUOTE(set)

#define SET plain
#define WIDTH 4
#define TARGET
#include "sweep_kernels.h"

#if defined(__x86_64__)
#define SET avx2
#define WIDTH 8
#define TARGET __attribute__((target("avx2")))
#include "sweep_kernels.h"

#define SET avx512
#define WIDTH 16
#define TARGET __attribute__((target("avx512f")))
#include "sweep_kernels.h"
#endif

/* The kernels that this CPU can run, narrowest first, then NULL. */
static const wl_kernels *wl_usable_kernels(int index) {
    if (index == 0) return &kernels_plain;
#if defined(__x86_64__)
    if (index == 1 && __builtin_cpu_supports("avx2")) return &kernels_avx2;
    if (index == 2 && __builtin_cpu_supports("avx512f")) return &kernels_avx512;
#endif
    return NULL;
}

#endif
