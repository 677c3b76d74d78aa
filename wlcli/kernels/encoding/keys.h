/* The fixed pseudo-random functions behind fingerprints. Stored digests depend on every
 * constant here: see docs/digests.md. */
#ifndef WL_KEYS_H
#define WL_KEYS_H

#include <stdint.h>

#define WL_GOLDEN UINT64_C(0x9e3779b97f4a7c15)
#define WL_MAX_K 32
#define WL_LANES 3 /* a tuple's fingerprint is this many independent 32-bit sums */

/* The index-th output of the SplitMix64 generator seeded with word. One to one in word. */
static inline uint64_t wl_draw(uint64_t word, uint64_t index) {
    uint64_t x = word + (index + 1) * WL_GOLDEN;
    x = (x ^ (x >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ (x >> 27)) * UINT64_C(0x94d049bb133111eb);
    return x ^ (x >> 31);
}

/* What sets the keys of one position and lane apart from the others. */
static inline uint32_t wl_salt(uint32_t position, uint32_t lane) {
    return (position * WL_LANES + lane + 1) * 0x9e3779b9u;
}

/* Turns colour + salt into its key, in place. A macro, so that it serves vectors too. */
#define WL_SCRAMBLE(x)                                                                     \
    ((x) ^= (x) >> 17, (x) *= 0xed5ad4bbu, (x) ^= (x) >> 11, (x) *= 0xac4c1b51u,           \
     (x) ^= (x) >> 15, (x) *= 0x31848babu, (x) ^= (x) >> 14)

static inline uint32_t wl_key(uint32_t colour, uint32_t position, uint32_t lane) {
    uint32_t key = colour + wl_salt(position, lane);
    WL_SCRAMBLE(key);
    return key;
}

static inline uint64_t wl_fold(uint32_t lane0, uint32_t lane1, uint32_t lane2) {
    return wl_draw((uint64_t)lane1 << 32 | lane0, lane2);
}

#endif
