/* k > 2, one lane, every tuple. Along a row the last factor is one number, and each other factor is
 * a row of keys. A *plane* is n such rows, one for each u. `pack_tuples` lays the planes out in
 * `shared` as [factor][plane][strip][u][WIDTH], and after them the last factor by tuple.
 *
 * At k=3, a last strip of up to 4 of 16 places is *folded*: each vector holds it for four u. */

INLINE int OWN(is_folded)(const wl_sweep *s, size_t strip) {
    return WIDTH == 16 && s->k == 3 && s->n - strip * WIDTH <= 4;
}

/* Where a strip begins: its vector for u is at [u]. */
INLINE vector *OWN(strip_of)(const wl_sweep *s, size_t factor, size_t plane, size_t strip) {
    size_t strips = wl_parts(s->n, WIDTH);
    return (vector *)s->shared + (factor * s->rows + plane * s->n) * strips + strip * s->n;
}

INLINE uint32_t *OWN(last_factor)(const wl_sweep *s) {
    return (uint32_t *)OWN(strip_of)(s, s->k - 1, 0, 0);
}

/* The folded strip of four rows. Past the `left` that there are, keys are 0 and add nothing. */
INLINE vector OWN(folded_keys)(const wl_sweep *s, const uint32_t *colours, size_t stride,
                               size_t left, size_t factor) {
    vector four = {0}, inside = {0};
#if WIDTH == 16
#define ROW(i) _mm_loadu_si128((const void *)(colours + (i < left ? i : 0) * stride))
    __m512i two = _mm512_inserti32x4(_mm512_broadcast_i32x4(ROW(0)), ROW(1), 1);
    four = (vector)_mm512_inserti32x4(_mm512_inserti32x4(two, ROW(2), 2), ROW(3), 3);
#undef ROW
    inside = (vector)_mm512_maskz_set1_epi32((1u << 4 * wl_min(left, 4)) - 1, -1);
#endif
    return OWN(keys_of)((const uint32_t *)&four, factor, s->lane) & inside;
}

static TARGET void OWN(pack_tuples)(const wl_sweep *shared, size_t task, int worker) {
    const wl_sweep copy = *shared, *s = &copy; /* which no store can alias */
    size_t n = s->n, blocks = wl_parts(n, WL_PACK_ROWS), plane = task / blocks;
    size_t first = task % blocks * WL_PACK_ROWS, stop = wl_min(first + WL_PACK_ROWS, n);

    size_t below = s->rows / n; /* rows between one vertex at this position and the next */
    for (size_t factor = 0; factor + 1 < s->k; factor++, below /= n) {
        const uint32_t *rows = s->colour + (plane / below * below * n + plane % below) * n;
        for (size_t strip = 0; strip * WIDTH < n; strip++) {
            vector *out = OWN(strip_of)(s, factor, plane, strip);
            const uint32_t *colours = rows + strip * WIDTH;
            size_t stride = below * n;
            if (OWN(is_folded)(s, strip)) {
                for (size_t u = first; u < stop; u += 4)
                    out[u / 4] = OWN(folded_keys)(s, colours + u * stride, stride, n - u, factor);
            } else {
                for (size_t u = first; u < stop; u++)
                    out[u] = OWN(keys_of)(colours + u * stride, factor, s->lane);
            }
        }
    }
    OWN(last_keys)(s, (plane * n + first) * n, (plane * n + stop) * n, OWN(last_factor)(s));
}

/* The sums of the tile below for a folded strip, in their first four places. */
INLINE void OWN(sum_folded)(size_t n, const vector *with_a[4], const vector *with_b[2],
                            const uint32_t *last[4][2], vector sums[4][2]) {
#if WIDTH == 16
    const __m512i spread = _mm512_set_epi32(3, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 0, 0, 0, 0);
    for (size_t u = 0; u < n; u += 4) {
        __mmask16 inside = (1u << wl_min(n - u, 4)) - 1;
#pragma GCC unroll 8
        for (size_t ij = 0; ij < 8; ij++) {
            size_t i = ij / 2, j = ij % 2;
            __m512i four = _mm512_maskz_loadu_epi32(inside, last[i][j] + u);
            sums[i][j] += with_a[i][u / 4] * with_b[j][u / 4] *
                          (vector)_mm512_permutexvar_epi32(spread, four);
        }
    }
#pragma GCC unroll 8
    for (size_t ij = 0; ij < 8; ij++) {
        vector *sum = &sums[ij / 2][ij % 2];
        *sum += (vector)_mm512_shuffle_i32x4((__m512i)*sum, (__m512i)*sum, 0x4e);
        *sum += (vector)_mm512_shuffle_i32x4((__m512i)*sum, (__m512i)*sum, 0xb1);
    }
#endif
}

/* A tuple is (lead..., a, b, c). Four values of a by two of b stay in registers. At an edge the
 * tile repeats its last value, and the repeats are not written. `without[f]` numbers the lead with
 * its vertex f left out; there are `extra` = k - 3. */
INLINE void OWN(tuple_tile)(const wl_sweep *s, size_t lead, const size_t *without, size_t extra,
                            size_t a, size_t b, size_t strip) {
    size_t n = s->n;
    const vector *with_a[4], *with_b[2], *with_both[4][2][WL_MAX_K];
    const uint32_t *last[4][2];
    uint32_t *out =
        s->sum + s->lane * s->lane_stride + ((lead * n + a) * n + b) * n + strip * WIDTH;
    vector sums[4][2] = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
#pragma GCC unroll 2
        for (size_t j = 0; j < 2; j++) {
            size_t ai = wl_min(a + i, n - 1), bj = wl_min(b + j, n - 1);
            with_b[j] = OWN(strip_of)(s, extra, lead * n + bj, strip);
            with_a[i] = OWN(strip_of)(s, extra + 1, lead * n + ai, strip);
            last[i][j] = OWN(last_factor)(s) + ((lead * n + ai) * n + bj) * n;
            for (size_t f = 0; f < extra; f++)
                with_both[i][j][f] = OWN(strip_of)(s, f, (without[f] * n + ai) * n + bj, strip);
        }
    }

    int folded = OWN(is_folded)(s, strip);
    if (folded) OWN(sum_folded)(n, with_a, with_b, last, sums);
    for (size_t u = 0; u < (folded ? 0 : n); u++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            vector of_a = with_a[i][u];
#if WIDTH == 16
            __asm__("" : "+v"(of_a)); /* or GCC loads it twice, and loads are the limit */
#endif
#pragma GCC unroll 2
            for (size_t j = 0; j < 2; j++) {
                vector term = of_a * last[i][j][u] * with_b[j][u];
                for (size_t f = 0; f < extra; f++) term *= with_both[i][j][f][u];
                sums[i][j] += term;
            }
        }
    }

#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
#pragma GCC unroll 2
        for (size_t j = 0; j < 2; j++)
            if (a + i < n && b + j < n)
                OWN(put)(out + (i * n + j) * n, n - strip * WIDTH, sums[i][j], 0);
    }
}

INLINE void OWN(tuple_block)(const wl_sweep *s, size_t task, size_t extra) {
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

static TARGET void OWN(multiply_tuples)(const wl_sweep *shared, size_t task, int worker) {
    const wl_sweep s = *shared;                  /* a copy that no store can alias */
    if (s.k == 3) OWN(tuple_block)(&s, task, 0); /* a constant unrolls the factors */
    else if (s.k == 4) OWN(tuple_block)(&s, task, 1);
    else OWN(tuple_block)(&s, task, s.k - 3);
}
