/* The kernels of sweep.h for one instruction set: define SET, WIDTH and TARGET first. */
#define OWN(name) WL_NAMED(name, SET)
#define vector OWN(vector)
#define INLINE static inline __attribute__((always_inline)) TARGET

typedef uint32_t vector __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));

/* Where a strip begins: its vector for u is at [u]. */
INLINE vector *OWN(strip_of)(const wl_sweep *s, size_t factor, size_t plane, size_t strip) {
    size_t strips = wl_parts(s->n, WIDTH);
    return (vector *)s->packed + ((factor * s->planes + plane) * strips + strip) * s->n;
}

INLINE uint32_t *OWN(last_factor)(const wl_sweep *s) {
    return (uint32_t *)OWN(strip_of)(s, s->k - 1, 0, 0);
}

/* Writes or adds one vector of sums, less the lanes that lie past the row's end. */
INLINE void OWN(put)(const wl_sweep *s, size_t row, size_t strip, vector sums, int add) {
    uint32_t *out = s->sum + row * s->n + strip * WIDTH;
    size_t left = s->n - strip * WIDTH;
    if (left >= WIDTH) {
        if (add) sums += *(vector *)out;
        *(vector *)out = sums;
    } else {
        for (size_t i = 0; i < left; i++) out[i] = add ? out[i] + sums[i] : sums[i];
    }
}

static TARGET void OWN(pack)(const wl_sweep *s, size_t task) {
    size_t n = s->n, blocks = wl_parts(n, WL_PACK_ROWS), plane = task / blocks;
    size_t first = task % blocks * WL_PACK_ROWS, stop = wl_min(first + WL_PACK_ROWS, n);

    size_t below = s->planes; /* rows between one vertex at this position and the next */
    for (size_t factor = 0; factor + 1 < s->k; factor++, below /= n) {
        const uint32_t *rows = s->colour + (plane / below * below * n + plane % below) * n;
        uint32_t salt = wl_salt(factor, s->lane);
        for (size_t strip = 0; strip * WIDTH < n; strip++) {
            vector *out = OWN(strip_of)(s, factor, plane, strip);
            for (size_t u = first; u < stop; u++) {
                vector key = *(const vector *)(rows + u * below * n + strip * WIDTH) + salt;
                WL_SCRAMBLE(key);
                out[u] = key;
            }
        }
    }

    const uint32_t *colour = s->colour;
    uint32_t *last = OWN(last_factor)(s), salt = wl_salt(s->k - 1, s->lane);
    for (size_t t = (plane * n + first) * n, end = (plane * n + stop) * n; t < end; t++) {
        uint32_t key = colour[t] + salt;
        WL_SCRAMBLE(key);
        last[t] = key;
    }
}

/* k = 2 is a matrix product. Four rows by two strips stay in registers. At an edge the tile
 * repeats its last row or strip, and the repeats are not written. */
INLINE void OWN(pair_tile)(const wl_sweep *s, size_t row, size_t strip, size_t first, size_t stop) {
    size_t n = s->n, rows = wl_min(4, n - row), strips = wl_min(2, wl_parts(n, WIDTH) - strip);
    const uint32_t *left[4];
    const vector *right[2];
    vector sums[4][2] = {0};
    for (size_t i = 0; i < 4; i++) left[i] = OWN(last_factor)(s) + (row + wl_min(i, rows - 1)) * n;
    for (size_t j = 0; j < 2; j++) right[j] = OWN(strip_of)(s, 0, 0, strip + wl_min(j, strips - 1));

    for (size_t u = first; u < stop; u++)
        for (size_t i = 0; i < 4; i++)
            for (size_t j = 0; j < 2; j++) sums[i][j] += right[j][u] * left[i][u];

    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 2; j++)
            if (i < rows && j < strips) OWN(put)(s, row + i, strip + j, sums[i][j], first > 0);
}

INLINE void OWN(multiply_pairs)(const wl_sweep *s, size_t task) {
    size_t n = s->n, top = task * WL_PAIR_ROWS, bottom = wl_min(top + WL_PAIR_ROWS, n);
    for (size_t u = 0; u < n; u += WL_PAIR_DEPTH)
        for (size_t strip = 0; strip * WIDTH < n; strip += 2)
            for (size_t row = top; row < bottom; row += 4)
                OWN(pair_tile)(s, row, strip, u, wl_min(u + WL_PAIR_DEPTH, n));
}

/* k > 2: a tuple is (lead..., a, b, c). Four values of a by two of b stay in registers.
 * `without[f]` numbers the lead with its vertex f left out; there are `extra` = k - 3. */
INLINE void OWN(tuple_tile)(const wl_sweep *s, size_t lead, const size_t *without, size_t extra,
                            size_t a, size_t b, size_t strip) {
    size_t n = s->n;
    const vector *with_a[4], *with_b[2], *with_both[4][2][WL_MAX_K];
    const uint32_t *last[4][2];
    vector sums[4][2] = {0};
    for (size_t i = 0; i < 4; i++) {
        for (size_t j = 0; j < 2; j++) {
            size_t ai = wl_min(a + i, n - 1), bj = wl_min(b + j, n - 1);
            with_b[j] = OWN(strip_of)(s, extra, lead * n + bj, strip);
            with_a[i] = OWN(strip_of)(s, extra + 1, lead * n + ai, strip);
            last[i][j] = OWN(last_factor)(s) + ((lead * n + ai) * n + bj) * n;
            for (size_t f = 0; f < extra; f++)
                with_both[i][j][f] = OWN(strip_of)(s, f, (without[f] * n + ai) * n + bj, strip);
        }
    }

    for (size_t u = 0; u < n; u++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
#pragma GCC unroll 2
            for (size_t j = 0; j < 2; j++) {
                vector term = with_a[i][u] * last[i][j][u] * with_b[j][u];
                for (size_t f = 0; f < extra; f++) term *= with_both[i][j][f][u];
                sums[i][j] += term;
            }
        }
    }

    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 2; j++)
            if (a + i < n && b + j < n)
                OWN(put)(s, (lead * n + a + i) * n + b + j, strip, sums[i][j], 0);
}

INLINE void OWN(multiply_tuples)(const wl_sweep *s, size_t task, size_t extra) {
    size_t n = s->n, blocks = wl_parts(n, WL_BLOCK), lead = task / blocks / blocks;
    size_t a0 = task / blocks % blocks * WL_BLOCK, b0 = task % blocks * WL_BLOCK;
    size_t without[WL_MAX_K];
    for (size_t f = extra, below = 1; f-- > 0; below *= n)
        without[f] = lead / below / n * below + lead % below;

    for (size_t strip = 0; strip * WIDTH < n; strip++)
        for (size_t a = a0; a < wl_min(a0 + WL_BLOCK, n); a += 4)
            for (size_t b = b0; b < wl_min(b0 + WL_BLOCK, n); b += 2)
                OWN(tuple_tile)(s, lead, without, extra, a, b, strip);
}

static TARGET void OWN(multiply)(const wl_sweep *shared, size_t task) {
    const wl_sweep s = *shared; /* a copy that no store can alias */
    if (s.k == 2) OWN(multiply_pairs)(&s, task);
    else if (s.k == 3) OWN(multiply_tuples)(&s, task, 0); /* a constant unrolls the factors */
    else if (s.k == 4) OWN(multiply_tuples)(&s, task, 1);
    else OWN(multiply_tuples)(&s, task, s.k - 3);
}

/* For work-list rounds: adds one term under the colours `now` to a tuple's lanes, and takes
 * away the same term under the colours `before`. `lanes` has room for four. */
static TARGET void OWN(add_change)(uint32_t *lanes, const uint32_t *now, const uint32_t *before,
                                   size_t k) {
    wl_lanes added = {1, 1, 1, 1}, removed = added, total;
    for (size_t j = 0; j < k; j++) {
        wl_lanes salt = {wl_salt(j, 0), wl_salt(j, 1), wl_salt(j, 2), 0}, key = salt + now[j];
        WL_SCRAMBLE(key);
        added *= key;
        if (before[j] != now[j]) {
            key = salt + before[j];
            WL_SCRAMBLE(key);
        }
        removed *= key;
    }
    memcpy(&total, lanes, sizeof total);
    total += added - removed;
    memcpy(lanes, &total, sizeof total);
}

static const wl_kernels OWN(kernels) = {
    WL_QUOTED(SET), WIDTH, OWN(pack), OWN(multiply), OWN(add_change),
};

#undef OWN
#undef vector
#undef INLINE
#undef SET
#undef WIDTH
#undef TARGET
