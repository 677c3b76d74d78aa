/* The kernels of routes.h for one instruction set: define SET, WIDTH and TARGET first. */
#define OWN(name) WL_NAMED(name, SET)
#define vector OWN(vector)
#define INLINE static inline __attribute__((always_inline)) TARGET

typedef uint32_t vector __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));

INLINE vector OWN(keys_of)(const uint32_t *colours, size_t position, size_t lane) {
    vector key = *(const vector *)colours + wl_salt(position, lane);
    WL_SCRAMBLE(key);
    return key;
}

/* One colour's keys in all lanes. */
INLINE wl_lanes OWN(lanes_of)(uint32_t colour, size_t position) {
    wl_lanes key = {wl_salt(position, 0), wl_salt(position, 1), wl_salt(position, 2), 0};
    key += colour;
    WL_SCRAMBLE(key);
    return key;
}

/* Writes or adds a vector, less what lies past the `left` places that its row still has. */
INLINE void OWN(put)(uint32_t *out, size_t left, vector sums, int add) {
    if (left >= WIDTH) {
        if (add) sums += *(vector *)out;
        *(vector *)out = sums;
        return;
    }
#if WIDTH == 16
    __mmask16 inside = (1u << left) - 1;
    if (add) sums += (vector)_mm512_maskz_loadu_epi32(inside, out);
    _mm512_mask_storeu_epi32(out, inside, (__m512i)sums);
#else
    for (size_t i = 0; i < left; i++) out[i] = add ? out[i] + sums[i] : sums[i];
#endif
}

/* The last position's keys for tuples first..stop, in one lane. */
INLINE void OWN(last_keys)(const wl_sweep *s, size_t first, size_t stop, uint32_t *keys) {
    const uint32_t *colour = s->colour;
    size_t position = s->k - 1, lane = s->lane;
    for (size_t t = first; t < stop; t += WIDTH)
        OWN(put)(keys + t, stop - t, OWN(keys_of)(colour + t, position, lane), 0);
}

#include "dense_pairs.h"
#include "dense_tuples.h"
#include "few_colours.h"
#include "orbit_rows.h"
#include "sparse_pairs.h"

/* For work-list rounds: adds one term under the colours `now` to a tuple's lanes, and takes
 * away the same term under the colours `before`. `lanes` has room for four. */
static TARGET void OWN(add_change)(uint32_t *lanes, const uint32_t *now, const uint32_t *before,
                                   size_t k) {
    wl_lanes added = {1, 1, 1, 1}, removed = added;
    for (size_t j = 0; j < k; j++) {
        wl_lanes key = OWN(lanes_of)(now[j], j);
        added *= key;
        removed *= before[j] == now[j] ? key : OWN(lanes_of)(before[j], j);
    }
    *(wl_lanes *)lanes += added - removed;
}

static TARGET void OWN(fold)(const uint32_t *sum, size_t lane_stride, uint64_t *restrict key,
                             size_t count) {
    for (size_t t = 0; t < count; t++)
        key[t] = wl_fold(sum[t], sum[lane_stride + t], sum[2 * lane_stride + t]);
}

static const wl_kernels OWN(kernels) = {
    WL_QUOTED(SET),
    OWN(key_rows), OWN(multiply_pairs),
    OWN(pack_tuples), OWN(multiply_tuples),
    OWN(count_changes), OWN(list_changes), OWN(add_changes),
    OWN(set_bits), OWN(multiply_bits),
    OWN(sum_orbit_row),
    OWN(add_change), OWN(fold),
};

#undef OWN
#undef vector
#undef INLINE
#undef SET
#undef WIDTH
#undef TARGET
