/* Every kernel of wlcli/refinement/tuples/routes.h against the definition of its sums. It needs no
 * Python, so that it can be built for another processor: see `make kernels`. */
#include <stdio.h>
#include <stdlib.h>

#include "refinement/tuples/routes.h"

enum { OLD_COLOURS = 3, COLOURS = 6 };
static const uint32_t parents[COLOURS] = {0, 0, 0, 2, 0, 1};
static int passed, failed;

static size_t power(size_t n, size_t k) { return k ? n * power(n, k - 1) : 1; }

static void define_sums(const uint32_t *colour, size_t n, size_t k, uint32_t *sums) {
    size_t tuples = power(n, k), start[WL_MAX_K], stride[WL_MAX_K];
    uint32_t keys[WL_MAX_K][COLOURS];
    for (size_t lane = 0; lane < WL_LANES; lane++) {
        for (size_t j = 0; j < k; j++) {
            stride[j] = power(n, k - 1 - j);
            for (size_t c = 0; c < COLOURS; c++) keys[j][c] = wl_key(c, j, lane);
        }
        for (size_t t = 0; t < tuples; t++) {
            uint32_t sum = 0;
            for (size_t j = 0; j < k; j++) start[j] = t - t / stride[j] % n * stride[j];
            for (size_t u = 0; u < n; u++) {
                uint32_t term = 1;
                for (size_t j = 0; j < k; j++) term *= keys[j][colour[start[j] + u * stride[j]]];
                sum += term;
            }
            sums[lane * tuples + t] = sum;
        }
    }
}

static void run(wl_task task, const wl_sweep *s, size_t tasks) {
    for (size_t i = 0; i < tasks; i++) task(s, i, 0);
}

static void judge(const wl_kernels *kernels, const char *route, const wl_sweep *s, int right) {
    if (!right) printf("%s, %s, k=%zu, n=%zu: wrong\n", kernels->name, route, s->k, s->n);
    right ? passed++ : failed++;
}

/* The kept tuples are the first ones. Spoils the sums, so that no route can pass on another's. */
static void compare(const wl_kernels *kernels, const char *route, const wl_sweep *s,
                    const uint32_t *expected) {
    int right = 1;
    for (size_t lane = 0; lane < WL_LANES; lane++) {
        size_t first = lane * s->lane_stride;
        right &= !memcmp(s->sum + first, expected + first, s->rows * s->n * sizeof *expected);
    }
    memset(s->sum, 1, WL_LANES * s->lane_stride * sizeof *expected);
    judge(kernels, route, s, right);
}

static void dense(const wl_kernels *kernels, wl_sweep s) {
    size_t n = s.n, blocks = wl_parts(n, WL_BLOCK);
    for (s.lane = 0; s.lane < WL_LANES; s.lane++) {
        if (s.k == 2) {
            run(kernels->key_rows, &s, wl_parts(s.rows, WL_PACK_ROWS));
            run(kernels->multiply_pairs, &s,
                wl_parts(s.rows, WL_PAIR_ROWS) * wl_parts(n, WL_PAIR_COLUMNS));
        } else {
            run(kernels->pack_tuples, &s, s.rows / n * wl_parts(n, WL_PACK_ROWS));
            run(kernels->multiply_tuples, &s, s.rows / n / n * blocks * blocks);
        }
    }
}

static void few_colours(const wl_kernels *kernels, wl_sweep s) {
    memset(s.shared, 0, 2 * COLOURS * s.n * (wl_bit_words(s.n) + 1) * sizeof(uint64_t));
    for (s.by_columns = 0; s.by_columns < 2; s.by_columns++)
        run(kernels->set_bits, &s, wl_parts(s.n, WL_LINES));
    run(kernels->multiply_bits, &s, wl_parts(s.n, WL_LINES));
}

static void sparse(const wl_kernels *kernels, wl_sweep s) {
    size_t n = s.n, *starts = s.shared;
    uint32_t *before = malloc(n * n * sizeof *before);
    for (size_t t = 0; t < n * n; t++)
        before[t] = s.colour[t] < OLD_COLOURS ? s.colour[t] : parents[s.colour[t]];
    define_sums(before, n, 2, s.sum);
    free(before);
    for (s.by_columns = 0; s.by_columns < 2; s.by_columns++) {
        size_t lines = s.by_columns ? n : s.rows, places = s.by_columns ? s.rows : n;
        run(kernels->count_changes, &s, wl_parts(lines, WL_LINES));
        starts[0] = 0;
        for (size_t line = 0; line < lines; line++) starts[line + 1] += starts[line];
        run(kernels->list_changes, &s, wl_parts(lines, WL_LINES));
        run(kernels->add_changes, &s, wl_parts(places, WL_LINES));
    }
}

/* The tree of the group that adds a number to every vertex, modulo n, for k up to 3. */
static void over_orbits(const wl_kernels *kernels, wl_sweep s, const uint32_t *expected) {
    size_t n = s.n;
    uint32_t *branches = malloc(2 * n * sizeof *branches);
    uint16_t *transversals = malloc((3 * n * n + 2 * n) * sizeof *transversals);
    uint16_t *alike = transversals + 2 * n * n, *prefixes = alike + n * n;
    for (size_t v = 0; v < n; v++) {
        branches[v] = s.k - 2, branches[n + v] = v;
        prefixes[2 * v] = 0, prefixes[2 * v + 1] = v;
        for (size_t x = 0; x < n; x++)
            transversals[v * n + x] = (x + n - v) % n,
            transversals[(n + v) * n + x] = alike[v * n + x] = x;
    }
    s.orbits = (wl_orbits){branches, transversals, prefixes, alike};
    s.rows /= n;
    if (s.k == 2) dense(kernels, s);
    else run(kernels->sum_orbit_row, &s, s.rows);
    compare(kernels, "orbits", &s, expected);
    if (s.k == 2) sparse(kernels, s), compare(kernels, "sparse over orbits", &s, expected);
    free(branches), free(transversals);
}

static void single_terms(const wl_kernels *kernels, const wl_sweep *s, const uint32_t *sums) {
    uint32_t now[WL_MAX_K], before[WL_MAX_K], lanes[4] = {0};
    uint64_t *keys = s->shared;
    size_t stride = s->lane_stride;
    int right = 1;
    for (size_t j = 0; j < s->k; j++) now[j] = j + s->n, before[j] = j + s->n * (j % 2);
    kernels->add_change(lanes, now, before, s->k);
    for (size_t lane = 0; lane < WL_LANES; lane++) {
        uint32_t added = 1, removed = 1;
        for (size_t j = 0; j < s->k; j++)
            added *= wl_key(now[j], j, lane), removed *= wl_key(before[j], j, lane);
        right &= lanes[lane] == added - removed;
    }
    kernels->fold(sums, stride, keys, stride);
    for (size_t t = 0; t < stride; t++)
        right &= keys[t] == wl_fold(sums[t], sums[stride + t], sums[2 * stride + t]);
    judge(kernels, "changes and folding", s, right);
}

static void check(size_t n, size_t k, int symmetric) {
    size_t tuples = power(n, k);
    uint32_t *colour = calloc(tuples + WL_WIDEST, sizeof *colour);
    uint32_t *expected = malloc(2 * WL_LANES * tuples * sizeof *expected);
    wl_sweep s = {.n = n, .k = k, .rows = tuples / n, .colour = colour, .lane_stride = tuples,
                  .sum = expected + WL_LANES * tuples, .colours = COLOURS,
                  .first_new = OLD_COLOURS, .parent = parents, .parent_stride = 1,
                  .shared = malloc(16 * k * tuples / n * (n + WL_WIDEST)),
                  .panel = malloc(4 * n * WL_PAIR_COLUMNS)};
    for (size_t t = 0; t < tuples; t++) {
        size_t shift = symmetric ? t / s.rows : 0, moved = 0;
        for (size_t stride = 1; stride < tuples; stride *= n)
            moved += (t / stride + n - shift) % n * stride;
        colour[t] = wl_draw(n, moved) % COLOURS;
    }
    define_sums(colour, n, k, expected);

    const wl_kernels *kernels;
    for (int set = 0; (kernels = wl_usable_kernels(set)); set++) {
        dense(kernels, s), compare(kernels, "dense", &s, expected);
        single_terms(kernels, &s, expected);
        if (symmetric) over_orbits(kernels, s, expected);
        if (k > 2) continue;
        few_colours(kernels, s), compare(kernels, "few colours", &s, expected);
        sparse(kernels, s), compare(kernels, "sparse", &s, expected);
    }
    free(colour), free(expected), free(s.shared), free(s.panel);
}

int main(void) {
    /* Sizes on both sides of every vector's, tile's and task's edge. */
    static const size_t pairs[] = {1, 2, 5, 16, 17, 33, 47, 64, 65, 129, 177};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        for (int symmetric = 0; symmetric < 2; symmetric++) check(pairs[i], 2, symmetric);
    check(WL_PAIR_ROWS + 3, 2, 1);
    for (size_t n = 1; n < 36; n += 1 + n / 4) check(n, 3, 0), check(n, 3, 1);
    check(35, 3, 0), check(68, 3, 0), check(7, 4, 0), check(17, 4, 0), check(5, 5, 0);
    printf("kernels: %d passed, %d failed\n", passed, failed);
    return failed > 0;
}
