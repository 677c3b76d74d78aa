/* The fingerprints of one graph's k-tuples, k >= 2. In each of three lanes,
 *
 *     sum[v] = the sum over u of key_0[v with u at 0] * ... * key_k-1[v with u at k-1]
 *
 * A *row* is the n tuples that differ in their last vertex, and vectors run along rows. Each route
 * to these sums has a header of its own, and is cut into tasks that any thread may take.
 * kernels.h is compiled once for each instruction set, and one is picked at run time. */
#ifndef WL_ROUTES_H
#define WL_ROUTES_H

#include <stddef.h>
#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "kernels/encoding/keys.h"

#define WL_WIDEST 16        /* a vector load may run this far past the last colour or key */
#define WL_PACK_ROWS 64     /* rows in a task that turns colours into keys */
#define WL_PAIR_ROWS 576    /* dense_pairs.h: rows of the product in a task, */
#define WL_PAIR_COLUMNS 128 /* its columns, */
#define WL_PAIR_DEPTH 512   /* and values of u whose keys stay in the second-level cache */
#define WL_BLOCK 16         /* dense_tuples.h: a task takes this many values of two vertices each */
#define WL_LINES 32         /* sparse_pairs.h, few_colours.h: rows or columns in a task */
#define WL_FEW_COLOURS 8    /* the most that few_colours.h takes */
#define WL_ORBIT_RUN 256    /* orbit_rows.h: tuples of a row that are summed together */

/* The tree of _orbits.pyx. */
typedef struct {
    const uint32_t *branches; /* [node][v]: the next node, or at the last level the kept row */
    /* [node][v][x]: an automorphism from v to the least of its orbit */
    const uint16_t *transversals;
    const uint16_t *prefixes; /* [kept row][k - 1] */
    const uint16_t *alike;    /* [kept row][x]: the least of x's orbit, with the prefix fixed */
} wl_orbits;

typedef uint32_t wl_lanes __attribute__((vector_size(16), aligned(4), may_alias));

typedef struct {
    size_t n, k;
    size_t rows;            /* that are kept: all n^(k-1), unless there are orbits */
    wl_orbits orbits;       /* of NULLs if there are none */
    const uint32_t *colour; /* by kept tuple */
    uint32_t *sum;          /* by kept tuple, and the next lane's `lane_stride` further on */
    size_t lane_stride;
    void *shared;    /* scratch for all of a route's tasks */
    uint32_t *panel; /* scratch for worker 0, and the next one's `panel_stride` further on */
    size_t panel_stride;
    uint32_t lane;  /* for routes that do one at a time */
    int by_columns; /* for routes that treat rows and columns alike */
    size_t colours, first_new; /* the work list is the colours from first_new on */
    const uint32_t *parent;    /* of colour 0, and the next one's `parent_stride` further on */
    size_t parent_stride;
    const uint32_t *chosen_rows; /* few_colours.h: if not NULL, `sum` is for these `rows` alone */
} wl_sweep;

typedef void (*wl_task)(const wl_sweep *, size_t task, int worker);

typedef struct {
    const char *name;
    wl_task key_rows, multiply_pairs;
    wl_task pack_tuples, multiply_tuples;
    wl_task count_changes, list_changes, add_changes;
    wl_task set_bits, multiply_bits;
    wl_task sum_orbit_row;
    void (*add_change)(uint32_t *lanes, const uint32_t *now, const uint32_t *before, size_t k);
    void (*fold)(const uint32_t *sum, size_t lane_stride, uint64_t *key, size_t count);
} wl_kernels;

static inline size_t wl_min(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t wl_parts(size_t total, size_t part) { return (total + part - 1) / part; }

/* Where the colours of any row are: those of a kept row, in another order. */
typedef struct {
    const uint32_t *kept;
    size_t steps;
    const uint16_t *through[WL_MAX_K];
} wl_row;

static inline void wl_find_row(const wl_sweep *s, const uint16_t *prefix, wl_row *row) {
    size_t n = s->n, node = 0, steps = 0;
    for (size_t level = 0; level + 1 < s->k; level++) {
        size_t v = prefix[level];
        for (size_t i = 0; i < steps; i++) v = row->through[i][v];
        row->through[steps] = s->orbits.transversals + (node * n + v) * n;
        steps += row->through[steps][v] != v;
        node = s->orbits.branches[node * n + v];
    }
    row->kept = s->colour + node * n;
    row->steps = steps;
}

/* Its colours at `count` places: those listed, or with no list those from `first` on. */
static inline __attribute__((always_inline)) void
wl_read_row(const wl_row *row, const uint16_t *places, size_t first, size_t count,
            uint32_t *restrict out) {
#define PLACE (places ? places[i] : first + i)
    const uint32_t *kept = row->kept;
    const uint16_t *const *through = row->through;
    if (row->steps == 0) {
        for (size_t i = 0; i < count; i++) out[i] = kept[PLACE];
    } else if (row->steps == 1) {
        for (size_t i = 0; i < count; i++) out[i] = kept[through[0][PLACE]];
    } else if (row->steps == 2) {
        for (size_t i = 0; i < count; i++) out[i] = kept[through[1][through[0][PLACE]]];
    } else {
        for (size_t i = 0; i < count; i++) {
            size_t x = through[2][through[1][through[0][PLACE]]];
            for (size_t step = 3; step < row->steps; step++) x = through[step][x];
            out[i] = kept[x];
        }
    }
#undef PLACE
}

/* k = 2: some colours of any row u, in place or else in `spare`. Rows are read in rising order. */
static inline __attribute__((always_inline)) const uint32_t *
wl_part_of_row(const wl_sweep *s, size_t u, size_t first, size_t count, uint32_t *spare) {
    if (!s->orbits.transversals) return s->colour + u * s->n + first;
    uint16_t prefix = u;
    wl_row row;
    for (size_t i = 0; i < count && u + 8 < s->n; i += 32)
        __builtin_prefetch(s->orbits.transversals + (u + 8) * s->n + first + i);
    wl_find_row(s, &prefix, &row);
    wl_read_row(&row, NULL, first, count, spare);
    return spare;
}

/* sparse_pairs.h: a listed pair, as the vertex that varies along its line and its keys' change. */
typedef struct {
    uint32_t change[WL_LANES], u;
} wl_change;

/* few_colours.h: words of a row's or a column's set of bits. The one after them counts the bits. */
static inline size_t wl_bit_words(size_t n) { return wl_parts(n, 64); }

#define WL_JOIN(name, set) name##_##set
#define WL_NAMED(name, set) WL_JOIN(name, set)
#define WL_QUOTE(set) #set
#define WL_QUOTED(set) WL_QUOTE(set)

#define SET plain
#define WIDTH 4
#define TARGET
#include "kernels.h"

#if defined(__x86_64__)
#define SET avx2
#define WIDTH 8
#define TARGET __attribute__((target("avx2,popcnt")))
#include "kernels.h"

#define SET avx512
#define WIDTH 16
#define TARGET __attribute__((target("avx512f,avx512dq,popcnt")))
#include "kernels.h"
#endif

/* The kernels that this CPU can run, narrowest first, then NULL. */
static inline const wl_kernels *wl_usable_kernels(int index) {
    if (index == 0) return &kernels_plain;
#if defined(__x86_64__)
    if (index == 1 && __builtin_cpu_supports("avx2")) return &kernels_avx2;
    if (index == 2 && __builtin_cpu_supports("avx512dq")) return &kernels_avx512;
#endif
    return NULL;
}

#endif
