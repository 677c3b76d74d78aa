/* The sum over classes in a stable digest: see docs/digests.md. */
#include <stddef.h>

#include "kernels/encoding/keys.h"

#define WL_DIGEST_RUN 128

/* What goes into the digest for each of some classes. */
typedef struct {
    uint64_t sized[WL_DIGEST_RUN], type[WL_DIGEST_RUN], key[WL_DIGEST_RUN];
} wl_classes;

static inline __attribute__((always_inline)) uint64_t
wl_sum_plainly(const wl_classes *run, size_t count, uint64_t start) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += wl_draw(wl_draw(wl_draw(start, run->sized[i]), run->type[i]), run->key[i]);
    return sum;
}

#if defined(__x86_64__)
/* No narrower vectors multiply 64 bits. */
static __attribute__((target("avx512f,avx512dq"))) uint64_t
wl_sum_by_vectors(const wl_classes *run, size_t count, uint64_t start) {
    return wl_sum_plainly(run, count, start);
}
#endif

static inline uint64_t wl_sum_classes(const wl_classes *run, size_t count, uint64_t start) {
#if defined(__x86_64__)
    if (count == WL_DIGEST_RUN && __builtin_cpu_supports("avx512dq"))
        return wl_sum_by_vectors(run, WL_DIGEST_RUN, start);
#endif
    return wl_sum_plainly(run, count, start);
}
