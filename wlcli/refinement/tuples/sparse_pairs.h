/* k = 2: a work-list round in vector form. With A and B the two positions' matrices of keys, the
 * sums go from AB to A'B' = AB + (A' - A)B' + A(B' - B). The differences are zero but at listed
 * pairs, so each added product is sparse by dense. The second is the first with `by_columns`.
 *
 * A *line* is a kept row, or then a column, and has a *place* for each of its kept tuples. `shared`
 * holds where each line's changes start, n + 1 numbers, and after those the changes. */

INLINE size_t OWN(line_count)(const wl_sweep *s) { return s->by_columns ? s->n : s->rows; }
INLINE size_t OWN(place_count)(const wl_sweep *s) { return s->by_columns ? s->rows : s->n; }

INLINE wl_change *OWN(changes_of)(const wl_sweep *s) {
    return (wl_change *)((size_t *)s->shared + s->n + 1);
}

INLINE uint32_t OWN(colour_before)(const wl_sweep *s, uint32_t colour) {
    return colour < s->first_new ? colour : s->parent[colour * s->parent_stride];
}

/* Leaves each line's count in the place of the next line's start. */
static TARGET void OWN(count_changes)(const wl_sweep *s, size_t task, int worker) {
    size_t n = s->n, first = task * WL_LINES, lines = wl_min(WL_LINES, OWN(line_count)(s) - first);
    uint32_t counts[WL_LINES] = {0}, spare[WL_LINES], first_new = s->first_new;
    if (s->by_columns) {
        for (size_t u = 0; u < n; u++) {
            const uint32_t *colours = wl_part_of_row(s, u, first, lines, spare);
            for (size_t i = 0; i < lines; i++) counts[i] += colours[i] >= first_new;
        }
    } else {
        for (size_t i = 0; i < lines; i++)
            for (size_t u = 0; u < n; u++) counts[i] += s->colour[(first + i) * n + u] >= first_new;
    }
    for (size_t i = 0; i < lines; i++) ((size_t *)s->shared)[first + i + 1] = counts[i];
}

INLINE void OWN(note_change)(const wl_sweep *s, uint32_t colour, size_t u, wl_change **next) {
    if (colour < s->first_new) return;
    size_t position = !s->by_columns;
    wl_lanes change =
        OWN(lanes_of)(colour, position) - OWN(lanes_of)(OWN(colour_before)(s, colour), position);
    *(*next)++ = (wl_change){{change[0], change[1], change[2]}, u};
}

static TARGET void OWN(list_changes)(const wl_sweep *shared, size_t task, int worker) {
    const wl_sweep s = *shared; /* a copy that no store can alias */
    size_t n = s.n, first = task * WL_LINES, lines = wl_min(WL_LINES, OWN(line_count)(&s) - first);
    uint32_t spare[WL_LINES];
    wl_change *next[WL_LINES];
    for (size_t i = 0; i < lines; i++)
        next[i] = OWN(changes_of)(&s) + ((size_t *)s.shared)[first + i];
    if (s.by_columns) {
        for (size_t u = 0; u < n; u++) {
            const uint32_t *colours = wl_part_of_row(&s, u, first, lines, spare);
            if (colours != spare) {
                __builtin_prefetch(colours + 8 * n);
                __builtin_prefetch(colours + 8 * n + WL_LINES - 1);
            }
            for (size_t i = 0; i < lines; i++) OWN(note_change)(&s, colours[i], u, &next[i]);
        }
    } else {
        for (size_t i = 0; i < lines; i++)
            for (size_t u = 0; u < n; u++)
                OWN(note_change)(&s, s.colour[(first + i) * n + u], u, &next[i]);
    }
}

/* The dense factor for `count` places along the lines, as [u][lane][2]. */
INLINE void OWN(pack_dense_factor)(const wl_sweep *s, vector *panel, size_t first, size_t count) {
    size_t n = s->n;
    uint32_t spare[2 * WIDTH] = {0};
    for (size_t u = 0; u < n; u++) {
        const uint32_t *colours = spare;
        if (s->by_columns)
            for (size_t i = 0; i < count; i++)
                spare[i] = OWN(colour_before)(s, s->colour[(first + i) * n + u]);
        else if ((colours = wl_part_of_row(s, u, first, count, spare)) != spare)
            colours = memcpy(spare, colours, count * sizeof *spare); /* two vectors may overrun */
        for (size_t lane = 0; lane < WL_LANES; lane++)
            for (size_t half = 0; half < 2; half++)
                *panel++ = OWN(keys_of)(colours + half * WIDTH, s->by_columns, lane);
    }
}

INLINE void OWN(line_changes)(const wl_sweep *s, const vector *panel, size_t line, vector *out) {
    const size_t *starts = s->shared;
    const wl_change *changes = OWN(changes_of)(s);
    vector sums[2 * WL_LANES] = {0};
    for (size_t c = starts[line]; c < starts[line + 1]; c++) {
#pragma GCC unroll 6
        for (size_t i = 0; i < 2 * WL_LANES; i++)
            sums[i] += panel[changes[c].u * 2 * WL_LANES + i] * changes[c].change[i / 2];
    }
    for (size_t i = 0; i < 2 * WL_LANES; i++) out[i] = sums[i];
}

/* Adds to `count` places of `lines` lines. Columns go together, to be written along rows. */
INLINE void OWN(add_block)(const wl_sweep *s, const vector *panel, size_t line, size_t lines,
                           size_t first, size_t count) {
    size_t n = s->n;
    vector sums[WIDTH][2 * WL_LANES] __attribute__((aligned(64)));
    for (size_t i = 0; i < lines; i++) OWN(line_changes)(s, panel, line + i, sums[i]);
    for (size_t lane = 0; lane < WL_LANES; lane++) {
        uint32_t *out = s->sum + lane * s->lane_stride;
        if (s->by_columns) {
            for (size_t place = 0; place < count; place++) {
                uint32_t *row = out + (first + place) * n + line;
                __builtin_prefetch(row + 2 * WIDTH, 1);
                for (size_t i = 0; i < lines; i++)
                    row[i] += ((uint32_t *)&sums[i][2 * lane])[place];
            }
        } else {
            for (size_t i = 0; i < lines; i++)
                for (size_t done = 0; done < count; done += WIDTH) {
                    uint32_t *part = out + (line + i) * n + first + done;
                    __builtin_prefetch(part + WIDTH * n + WIDTH - 1, 1);
                    OWN(put)(part, count - done, sums[i][2 * lane + done / WIDTH], 1);
                }
        }
    }
}

static TARGET void OWN(add_changes)(const wl_sweep *shared, size_t task, int worker) {
    const wl_sweep s = *shared; /* a copy that no store can alias */
    const size_t *starts = s.shared;
    vector *panel = (vector *)(s.panel + worker * s.panel_stride);
    size_t stop = wl_min((task + 1) * WL_LINES, OWN(place_count)(&s)), all = OWN(line_count)(&s);
    for (size_t first = task * WL_LINES; first < stop; first += 2 * WIDTH) {
        size_t count = wl_min(2 * WIDTH, stop - first);
        OWN(pack_dense_factor)(&s, panel, first, count);
        for (size_t line = 0; line < all; line += WIDTH) {
            size_t lines = wl_min(WIDTH, all - line);
            if (starts[line + lines] > starts[line])
                OWN(add_block)(&s, panel, line, lines, first, count);
        }
    }
}
