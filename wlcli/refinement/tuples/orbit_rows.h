/* k > 2, the kept rows alone. Every row that a sum needs is read through the transversals, so a
 * term costs many of a dense one's, and nothing is held for the tuples that are not kept. */

/* The rows that hold a kept row's factors for one u. They lie anywhere, so ask for them early. */
INLINE void OWN(find_factors)(const wl_sweep *s, const uint16_t *own, size_t u, wl_row *rows) {
    uint16_t prefix[WL_MAX_K];
    for (size_t j = 0; j + 1 < s->k; j++) {
        for (size_t i = 0; i + 1 < s->k; i++) prefix[i] = i == j ? u : own[i];
        wl_find_row(s, prefix, &rows[j]);
        for (size_t x = 0; x < s->n; x += 16) __builtin_prefetch(rows[j].kept + x);
        for (size_t x = 0; x < s->n && rows[j].steps; x += 32)
            __builtin_prefetch(rows[j].through[rows[j].steps - 1] + x);
    }
}

/* The sums of a kept row's tuples that end in the vertices `places`. */
INLINE void OWN(sum_places)(const wl_sweep *s, size_t kept, const uint16_t *places, size_t count) {
    size_t n = s->n, last = s->k - 1, strips = wl_parts(count, WIDTH);
    const uint16_t *own = s->orbits.prefixes + kept * last;
    /* A pipeline: while one u is multiplied, the next is read and the one after it is found. */
    wl_row rows[2][WL_MAX_K];
    uint32_t colours[2][WL_MAX_K][WL_ORBIT_RUN] __attribute__((aligned(64)));
    vector sums[WL_ORBIT_RUN / WIDTH][WL_LANES] __attribute__((aligned(64)));
    memset(sums, 0, strips * sizeof sums[0]);
    for (size_t j = 0; j < 2 * last; j++)
        *(vector *)&colours[j % 2][j / 2][(strips - 1) * WIDTH] = (vector){0};

    OWN(find_factors)(s, own, 0, rows[0]);
    for (size_t next = 0; next <= n; next++) {
        if (next + 1 < n) OWN(find_factors)(s, own, next + 1, rows[(next + 1) % 2]);
        for (size_t j = 0; j < last && next < n; j++)
            wl_read_row(&rows[next % 2][j], places, 0, count, colours[next % 2][j]);
        if (next == 0) continue;
        size_t u = next - 1;
        wl_lanes last_factor = OWN(lanes_of)(s->colour[kept * n + u], last);
        for (size_t strip = 0; strip < strips; strip++) {
            vector terms[WL_LANES];
            for (size_t lane = 0; lane < WL_LANES; lane++)
                terms[lane] = (vector){0} + last_factor[lane];
            for (size_t j = 0; j < last; j++)
                for (size_t lane = 0; lane < WL_LANES; lane++)
                    terms[lane] *= OWN(keys_of)(&colours[u % 2][j][strip * WIDTH], j, lane);
            for (size_t lane = 0; lane < WL_LANES; lane++) sums[strip][lane] += terms[lane];
        }
    }

    for (size_t lane = 0; lane < WL_LANES; lane++)
        for (size_t i = 0; i < count; i++)
            s->sum[lane * s->lane_stride + kept * n + places[i]] = sums[i / WIDTH][lane][i % WIDTH];
}

/* Within the row, too, one tuple of each orbit will do. */
static TARGET void OWN(sum_orbit_row)(const wl_sweep *shared, size_t kept, int worker) {
    const wl_sweep s = *shared; /* a copy that no store can alias */
    const uint16_t *alike = s.orbits.alike + kept * s.n;
    uint16_t places[WL_ORBIT_RUN];
    for (size_t x = 0, count = 0; x < s.n; x++) {
        if (alike[x] == x) places[count++] = x;
        if (count == WL_ORBIT_RUN || (count && x + 1 == s.n)) {
            OWN(sum_places)(&s, kept, places, count);
            count = 0;
        }
    }
    for (size_t lane = 0; lane < WL_LANES; lane++) {
        uint32_t *sums = s.sum + lane * s.lane_stride + kept * s.n;
        for (size_t x = 0; x < s.n; x++) sums[x] = sums[alike[x]];
    }
}
