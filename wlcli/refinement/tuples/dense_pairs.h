/* k = 2, one lane: the product of the kept rows' keys with those of all rows.
 * `shared` holds the left factor. Each task packs its own part of the right one in `panel`. */
#define TILE_ROWS (WIDTH == 16 ? 6 : 4) /* as many sums as stay in registers */
#define TILE_STRIPS (WIDTH == 16 ? 4 : 2)

static TARGET void OWN(key_rows)(const wl_sweep *s, size_t task, int worker) {
    size_t first = task * WL_PACK_ROWS, stop = wl_min(first + WL_PACK_ROWS, s->rows);
    OWN(last_keys)(s, first * s->n, stop * s->n, s->shared);
}

/* Lays the right factor out as [tile][u][strip], so that a tile reads it in order. */
INLINE void OWN(pack_panel)(const wl_sweep *s, vector *panel, size_t first_u, size_t depth,
                            size_t column, size_t columns) {
    uint32_t moved[WL_PAIR_COLUMNS] = {0};
    for (size_t u = 0; u < depth; u++) {
        const uint32_t *colours = wl_part_of_row(s, first_u + u, column, columns, moved);
        for (size_t strip = 0; strip * WIDTH < columns; strip++)
            panel[(strip / TILE_STRIPS * depth + u) * TILE_STRIPS + strip % TILE_STRIPS] =
                OWN(keys_of)(colours + strip * WIDTH, 0, s->lane);
    }
}

/* At the bottom edge the tile repeats its last row, and the repeats are not written. */
INLINE void OWN(pair_tile)(const wl_sweep *s, const vector *right, size_t first_u, size_t depth,
                           size_t row, size_t column, size_t strips) {
    size_t n = s->n, rows = wl_min(TILE_ROWS, s->rows - row);
    uint32_t *out = s->sum + s->lane * s->lane_stride + row * n + column;
    const uint32_t *left[TILE_ROWS];
    vector sums[TILE_ROWS][TILE_STRIPS] = {0};
    for (size_t i = 0; i < TILE_ROWS; i++) {
        left[i] = (const uint32_t *)s->shared + (row + wl_min(i, rows - 1)) * n + first_u;
        for (size_t j = 0; j < strips; j++) __builtin_prefetch(out + i * n + j * WIDTH, 1);
    }

    for (size_t u = 0; u < depth; u++) {
#pragma GCC unroll 6
        for (size_t i = 0; i < TILE_ROWS; i++) {
#pragma GCC unroll 4
            for (size_t j = 0; j < strips; j++)
                sums[i][j] += right[u * TILE_STRIPS + j] * left[i][u];
        }
    }

#pragma GCC unroll 6
    for (size_t i = 0; i < TILE_ROWS; i++) {
#pragma GCC unroll 4
        for (size_t j = 0; j < strips; j++)
            if (i < rows)
                OWN(put)(out + i * n + j * WIDTH, n - column - j * WIDTH, sums[i][j], first_u > 0);
    }
}

static TARGET void OWN(multiply_pairs)(const wl_sweep *shared, size_t task, int worker) {
    const wl_sweep s = *shared; /* a copy that no store can alias */
    size_t across = wl_parts(s.n, WL_PAIR_COLUMNS), top = task / across * WL_PAIR_ROWS;
    size_t first = task % across * WL_PAIR_COLUMNS, columns = wl_min(WL_PAIR_COLUMNS, s.n - first);
    vector *panel = (vector *)(s.panel + worker * s.panel_stride);
    for (size_t u = 0; u < s.n; u += WL_PAIR_DEPTH) {
        size_t depth = wl_min(WL_PAIR_DEPTH, s.n - u);
        OWN(pack_panel)(&s, panel, u, depth, first, columns);
        for (size_t row = top; row < wl_min(top + WL_PAIR_ROWS, s.rows); row += TILE_ROWS) {
            for (size_t done = 0; done < columns; done += TILE_STRIPS * WIDTH) {
                const vector *right = panel + done / WIDTH * depth;
                size_t strips = wl_parts(columns - done, WIDTH), column = first + done;
                /* Constants, so that the tile unrolls. */
                if (strips >= TILE_STRIPS)
                    OWN(pair_tile)(&s, right, u, depth, row, column, TILE_STRIPS);
                else if (strips == 1) OWN(pair_tile)(&s, right, u, depth, row, column, 1);
                else if (strips == 2) OWN(pair_tile)(&s, right, u, depth, row, column, 2);
                else if (TILE_STRIPS > 3) OWN(pair_tile)(&s, right, u, depth, row, column, 3);
            }
        }
    }
}

#undef TILE_ROWS
#undef TILE_STRIPS
