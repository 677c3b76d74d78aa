"""Vertices in numbered buckets. Each bucket is a queue, and any move takes constant time."""

from wlcli.kernels._base cimport i32, u8

cdef enum:
    NOWHERE = 255  # there are so many buckets, numbered from 0
    NONE = -1  # no vertex


# A bucket is a ring of links through its vertices and a head, which is numbered after them all.
cdef struct Buckets:
    i32 vertices
    u8* place
    i32* following
    i32* preceding


cdef inline void empty_all(Buckets* buckets) noexcept nogil:
    cdef i32 v, head
    for v in range(buckets.vertices):
        buckets.place[v] = NOWHERE
    for head in range(buckets.vertices, buckets.vertices + NOWHERE):
        buckets.following[head] = buckets.preceding[head] = head


cdef inline i32 first_in(const Buckets* buckets, int bucket) noexcept nogil:
    return next_after(buckets, buckets.vertices + bucket)


cdef inline i32 next_after(const Buckets* buckets, i32 v) noexcept nogil:
    return buckets.following[v] if buckets.following[v] < buckets.vertices else NONE


cdef inline void move(Buckets* buckets, i32 v, int bucket) noexcept nogil:
    """Put a vertex at the end of a bucket, or NOWHERE."""
    cdef i32 head = buckets.vertices + bucket
    if buckets.place[v] != NOWHERE:
        buckets.following[buckets.preceding[v]] = buckets.following[v]
        buckets.preceding[buckets.following[v]] = buckets.preceding[v]
    buckets.place[v] = bucket
    if bucket != NOWHERE:
        buckets.following[v], buckets.preceding[v] = head, buckets.preceding[head]
        buckets.following[buckets.preceding[head]] = v
        buckets.preceding[head] = v
