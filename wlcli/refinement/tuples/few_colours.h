/* k = 2 with few colours. Off the diagonal, a matrix of keys is colour 0's key everywhere, plus a
 * multiple of each other colour's matrix of bits. So a sum is a weighted sum of counts, each the
 * size of a row's set of bits, of a column's, or of what the two have in common. The diagonal
 * adds two terms of its own, which leaves a graph without labels one product of bit matrices.
 *
 * `shared` holds the sets as [by_columns][colour - 1][line][words + 1], zero at first, and then the
 * diagonal's colours. So a row's sums need no other row of `colour`. */

INLINE uint64_t *OWN(bits_of)(const wl_sweep *s, int by_columns, size_t colour, size_t line) {
    size_t matrix = by_columns * (s->colours - 1) + colour - 1;
    return (uint64_t *)s->shared + (matrix * s->n + line) * (wl_bit_words(s->n) + 1);
}

INLINE uint32_t *OWN(diagonal_of)(const wl_sweep *s) {
    return (uint32_t *)OWN(bits_of)(s, 2, 1, 0);
}

/* One word of each line's set for one colour. Either way the colours are read along rows. */
INLINE void OWN(find_bits)(const wl_sweep *s, uint32_t colour, size_t top, size_t lines,
                           size_t first, uint64_t *restrict bits) {
    size_t n = s->n, count = wl_min(64, n - first);
    if (s->by_columns) {
        for (size_t i = 0; i < count; i++)
            for (size_t line = 0; line < lines; line++)
                bits[line] |= (uint64_t)(s->colour[(first + i) * n + top + line] == colour) << i;
    } else {
        for (size_t line = 0; line < lines; line++)
            for (size_t i = 0; i < count; i++)
                bits[line] |= (uint64_t)(s->colour[(top + line) * n + first + i] == colour) << i;
    }
}

static TARGET void OWN(set_bits)(const wl_sweep *shared, size_t task, int worker) {
    const wl_sweep s = *shared; /* a copy that no store can alias */
    size_t words = wl_bit_words(s.n), top = task * WL_LINES, lines = wl_min(WL_LINES, s.n - top);
    for (size_t line = top; line < top + lines; line++)
        OWN(diagonal_of)(&s)[line] = s.colour[line * (s.n + 1)];
    for (size_t word = 0; word < words; word++) {
        for (size_t colour = 1; colour < s.colours; colour++) {
            uint64_t bits[WL_LINES] = {0};
            OWN(find_bits)(&s, colour, top, lines, 64 * word, bits);
            for (size_t line = top; line < top + lines; line++) {
                uint64_t *set = OWN(bits_of)(&s, s.by_columns, colour, line);
                set[word] = bits[line - top] & ~((uint64_t)(line / 64 == word) << line % 64);
                set[words] += __builtin_popcountll(set[word]);
            }
        }
    }
}

#if WIDTH == 16
/* Not every processor with AVX-512 counts bits in vectors. */
static __attribute__((target("avx512f,avx512vpopcntdq"))) void
OWN(in_common_by_vectors)(const uint64_t *row, const uint64_t *column, size_t columns, size_t words,
                          uint32_t *counts) {
    for (size_t j = 0; j < columns; j++, column += words + 1) {
        __m512i count = {0};
        for (size_t i = 0; i < words; i += 8) {
            __mmask8 inside = i + 8 <= words ? 0xff : (1u << words % 8) - 1;
            count += _mm512_popcnt_epi64(_mm512_maskz_loadu_epi64(inside, row + i) &
                                         _mm512_maskz_loadu_epi64(inside, column + i));
        }
        counts[j] = _mm512_reduce_add_epi64(count);
    }
}
#endif

/* How many bits a row's set has in common with that of each of some columns in a run. */
INLINE void OWN(in_common)(const uint64_t *row, const uint64_t *column, size_t columns,
                           size_t words, uint32_t *counts) {
#if WIDTH == 16
    if (words > 2 && __builtin_cpu_supports("avx512vpopcntdq"))
        return OWN(in_common_by_vectors)(row, column, columns, words, counts);
#endif
    for (size_t j = 0; j < columns; j++, column += words + 1) {
        size_t count = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < words; i++) count += __builtin_popcountll(row[i] & column[i]);
        counts[j] = count;
    }
}

static TARGET void OWN(multiply_bits)(const wl_sweep *shared, size_t task, int worker) {
    const wl_sweep s = *shared; /* a copy that no store can alias */
    size_t n = s.n, words = wl_bit_words(n), top = task * WL_LINES;
    size_t rows = wl_min(WL_LINES, s.rows - top), vertex[WL_LINES];
    wl_lanes left[WL_FEW_COLOURS], right[WL_FEW_COLOURS], of_row[WL_LINES], diagonal[WL_LINES];
    for (size_t c = 0; c < s.colours; c++)
        left[c] = OWN(lanes_of)(c, 1), right[c] = OWN(lanes_of)(c, 0);
    for (size_t i = 0; i < rows; i++) {
        vertex[i] = s.chosen_rows ? s.chosen_rows[top + i] : top + i;
        diagonal[i] = left[OWN(diagonal_of)(&s)[vertex[i]]] - left[0];
        of_row[i] = left[0] * right[0] * (uint32_t)n;
        for (size_t c = 1; c < s.colours; c++)
            of_row[i] += (left[c] - left[0]) * right[0] *
                         (uint32_t)OWN(bits_of)(&s, 0, c, vertex[i])[words];
    }

    /* A run of columns at a time, whose sets stay in the first-level cache for all the rows. */
    for (size_t first = 0; first < n; first += WL_LINES) {
        size_t columns = wl_min(WL_LINES, n - first);
        wl_lanes of_column[WL_LINES] = {0}, far_diagonal[WL_LINES], sums[WL_LINES];
        int occurs[WL_FEW_COLOURS] = {0};
        for (size_t j = 0; j < columns; j++) {
            far_diagonal[j] = right[OWN(diagonal_of)(&s)[first + j]] - right[0];
            for (size_t d = 1; d < s.colours; d++) {
                uint32_t size = OWN(bits_of)(&s, 1, d, first + j)[words];
                of_column[j] += (right[d] - right[0]) * left[0] * size;
                occurs[d] |= size > 0;
            }
        }
        for (size_t i = 0; i < rows; i++) {
            size_t start = (top + i) * n + first;
            for (size_t j = 0; j < columns; j++) {
                uint32_t own = s.colour[vertex[i] * n + first + j];
                sums[j] = of_row[i] + of_column[j] + diagonal[i] * right[own] +
                          left[vertex[i] == first + j ? 0 : own] * far_diagonal[j];
            }
            for (size_t c = 1; c < s.colours; c++) {
                const uint64_t *row = OWN(bits_of)(&s, 0, c, vertex[i]);
                for (size_t d = 1; d < s.colours && row[words]; d++) {
                    wl_lanes weight = (left[c] - left[0]) * (right[d] - right[0]);
                    uint32_t counts[WL_LINES];
                    if (!occurs[d]) continue;
                    OWN(in_common)(row, OWN(bits_of)(&s, 1, d, first), columns, words, counts);
                    for (size_t j = 0; j < columns; j++) sums[j] += weight * counts[j];
                }
            }
            for (size_t lane = 0; lane < WL_LANES; lane++)
                for (size_t j = 0; j < columns; j++)
                    s.sum[lane * s.lane_stride + start + j] = sums[j][lane];
        }
    }
}
