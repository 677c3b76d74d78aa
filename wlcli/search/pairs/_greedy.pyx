"""A guess at a mapping, which never goes back on a choice."""

from wlcli.kernels._base cimport Side, address, i64, prefetch, u32
from wlcli.kernels._graphs cimport Graphs
from wlcli.search._adjacency cimport NONE
from wlcli.search._budget cimport Budget
from wlcli.search._workspace cimport Workspace

import numpy as np


cdef struct Shade:
    u32 unused  # heads a list of the second graph's vertices of this colour
    u32 offered  # and one of those that are unused neighbours of the latest image


cdef struct Target:
    u32 colour  # or NONE once it is used
    u32 next_unused, next_offered


def greedy_mapping(Workspace workspace, Graphs first, Graphs second, own, other, size_t count):
    """Pair singletons, and then spread out, pairing neighbours by colour. See `pairs.Colours`.

    That maps forests, twins and most networks. Returns an unchecked mapping, or None if stuck.
    """
    own, other = (np.ascontiguousarray(each, np.uint32) for each in (own, other))
    image = np.full(len(own), NONE, np.int32)
    cdef Side g = first.side(0), h = second.side(0)
    cdef const u32* colours = <const u32*>address(own)
    cdef const u32* other_colours = <const u32*>address(other)
    cdef u32* images = <u32*>address(image)
    cdef Budget budget = workspace.budget
    cdef Shade* shades = NULL
    cdef Target* targets = NULL
    cdef u32* queue = NULL
    cdef bint is_whole = True
    cdef u32 v, w
    with nogil:
        workspace.arena.reserve(&shades, count * sizeof(Shade))
        workspace.arena.reserve(&targets, h.n * sizeof(Target))
        workspace.arena.reserve(&queue, g.n * sizeof(u32))
        for v in range(count):
            shades[v] = Shade(NONE, NONE)
        for w in range(h.n):
            targets[w] = Target(other_colours[w], shades[other_colours[w]].unused, NONE)
            shades[other_colours[w]].unused = w
        for v in range(g.n):
            w = shades[colours[v]].unused
            if targets[w].next_unused == NONE:
                images[v], targets[w].colour = w, NONE
        for v in range(g.n):
            if images[v] == NONE and is_whole:
                w = shades[colours[v]].unused
                while targets[w].colour == NONE:
                    w = targets[w].next_unused
                shades[colours[v]].unused = images[v] = w
                queue[0], targets[w].colour = v, NONE
                is_whole = _spread(&g, &h, colours, images, shades, targets, queue, budget)
    return image if is_whole else None


cdef int _spread(
    const Side* g, const Side* h, const u32* colours, u32* images, Shade* shades, Target* targets,
    u32* queue, Budget budget,
) except -1 nogil:
    """From the vertex at the head of the queue. Returns whether all neighbours found partners."""
    cdef u32 size = 1, done = 0, offers = 0, v, u, w
    cdef i64 arc
    while done < size and not offers:
        v, done = queue[done], done + 1
        if done < size:  # a path has only two ends to work on, so memory must be asked early
            u, w = queue[done], images[queue[done]]
            for arc in range(g.offsets[u], g.offsets[u + 1]):
                prefetch(images + g.targets[arc])
                prefetch(colours + g.targets[arc])
                prefetch(g.offsets + g.targets[arc])
            for arc in range(h.offsets[w], h.offsets[w + 1]):
                prefetch(targets + h.targets[arc])
                prefetch(h.offsets + h.targets[arc])
        for arc in range(h.offsets[images[v]], h.offsets[images[v] + 1]):
            w = h.targets[arc]
            if targets[w].colour != NONE:
                targets[w].next_offered = shades[targets[w].colour].offered
                shades[targets[w].colour].offered, offers = w, offers + 1
        for arc in range(g.offsets[v], g.offsets[v + 1]):
            u = g.targets[arc]
            if images[u] == NONE:
                w = shades[colours[u]].offered
                if w == NONE:
                    return False
                shades[colours[u]].offered, offers = targets[w].next_offered, offers - 1
                images[u], targets[w].colour = w, NONE
                queue[size], size = u, size + 1
                prefetch(g.targets + g.offsets[u])
                prefetch(h.targets + h.offsets[w])
        budget.charge(20 + 10 * (g.offsets[v + 1] - g.offsets[v]))
    return not offers
