"""The hash of the table of stable classes, as docs/digests.md specifies."""

from wlcli.kernels._base cimport atomic_add, draw, i64, prefetch
from wlcli.refinement.loop._memory cimport TYPES
from wlcli.refinement.loop._partition cimport Class, any_member

cdef extern from "stable.h" nogil:
    enum:
        RUN "WL_DIGEST_RUN"
    ctypedef struct wl_classes:
        u64* sized
        u64* type
        u64* key
    u64 wl_sum_classes(const wl_classes* run, size_t count, u64 start)

cdef enum:
    CLASS_COST = 8
    AHEAD = 24


cdef struct Digest:
    void* partition
    const u64* types
    u64 starts[2]
    u64* halves


cdef const u64* note_types(Partition partition) except NULL nogil:
    """After round 0, each class's type."""
    cdef u64* types = <u64*>partition.memory.hold(TYPES, partition.count * sizeof(u64))
    cdef size_t c
    for c in range(partition.count):
        types[c] = partition.key[any_member(partition, c)]
    return types


cdef int digest_classes(
    Space space, const u64* types, size_t original, u64* halves
) except -1 nogil:
    """`original` classes came of round 0. This spoils the partition for further rounds."""
    cdef Class* classes = space.partition.classes
    cdef size_t count = space.partition.count, c
    cdef Digest digest
    digest.partition, digest.types, digest.halves = <void*>space.partition, types, halves
    for c in range(2):
        halves[c] = digest.starts[c] = draw(space.k, c)
    for c in range(count):  # each parent becomes the ancestor of round 0
        classes[c].parent = c if c < original else classes[classes[c].parent].parent
    return space.pool.run(_add_classes, &digest, count, count * CLASS_COST)


cdef void _add_classes(void* context, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const Digest* digest = <Digest*>context
    cdef const Class* classes = (<Partition>digest.partition).classes
    cdef const u64* key = (<Partition>digest.partition).key
    cdef size_t c, half, count = 0
    cdef wl_classes run
    cdef u64 totals[2]
    totals[0] = totals[1] = 0
    for c in range(first, stop):
        if c + AHEAD < stop:
            prefetch(key + any_member(<Partition>digest.partition, c + AHEAD))
        run.sized[count] = <u64>c << 32 | classes[c].in_first
        run.type[count] = digest.types[classes[c].parent]
        run.key[count] = key[any_member(<Partition>digest.partition, c)]
        count += 1
        if count == RUN or c + 1 == stop:
            for half in range(2):
                totals[half] += wl_sum_classes(&run, count, digest.starts[half])
            count = 0
    for half in range(2):
        atomic_add(<i64*>&digest.halves[half], totals[half])
