"""The root of a search: a graph's coarsest equitable partition, where no trace is wanted.

The first splits are many, and whole rounds of hashed signatures make them several times as fast as
one splitter after another. An exact check then finds what is left for the refiner to do.
"""

from wlcli.kernels._base cimport degree, i32, i64, prefetch, u32, u64
from wlcli.search.form._cells cimport UNTRACED, Vertex
from wlcli.search.form._constants cimport GROWTH, mixed

cdef enum:
    AHEAD = 4


cdef int refine_root(Cells cells, const Side* side) except -1 nogil:
    cdef u32 active = side.n, before = 0, v
    cdef bint is_first = True
    cells.start(side)
    for v in range(active):
        cells.touched[v] = v
    while not cells.is_discrete() and GROWTH * <u64>(cells.count - before) >= before:
        before = cells.count
        active = _sign(cells, active, is_first)
        cells.split_by_keys()
        if is_first and cells.count > 1:
            before = 0  # labels may do in the second round what degrees did not
        is_first = False
    cells.undo(cells.count)  # which empties the work list
    if not cells.is_discrete():
        _list_work(cells)
    return cells.refine(NULL, UNTRACED)


cdef int _sign(Cells cells, u32 active, bint by_degree) except -1 nogil:
    """Give keys to the non-singletons among the `touched` vertices. Keep those, and count them."""
    cdef const i64* offsets = cells.side.offsets
    cdef const i32* targets = cells.side.targets
    cdef const Vertex* vertices = cells.vertices - cells.side.first_vertex
    cdef u32* listed = cells.touched
    cdef i64 last_arc = offsets[cells.side.n] - 1, arcs = 0, arc
    cdef u32 kept = 0, v, i
    cdef u64 key
    for i in range(active):
        listed[kept] = v = listed[i]
        kept += cells.cells[cells.vertices[v].cell].size > 1
    for i in range(kept):
        v, key = listed[i], 0
        if by_degree:
            cells.keys[v] = offsets[v + 1] - offsets[v]
            continue
        for arc in range(offsets[v], offsets[v + 1]):
            if cells.is_large:
                prefetch(&vertices[targets[min(arc + 8 * AHEAD, last_arc)]])
            key += mixed(vertices[targets[arc]].cell)
        cells.keys[v] = key & cells.hash_mask
        arcs += offsets[v + 1] - offsets[v]
    cells.budget.charge(4 * <i64>active + 2 * arcs)
    return kept


cdef int _list_work(Cells cells) except -1 nogil:
    """Put on the work list the neighbours' cells of every cell that is not surely equitable."""
    cdef u32* members = cells.touched
    cdef u32 count = 0, start = 0, stop, c, i
    cdef bint is_equitable
    cdef i64 arc
    for c in range(cells.count):
        for i in range(cells.cells[c].size if cells.cells[c].size > 1 else 0):
            members[count], count = cells.order[cells.cells[c].start + i], count + 1
    while start < count:
        stop = start + cells.cells[cells.vertices[members[start]].cell].size
        is_equitable = True
        _tally(cells, members[start], 1)
        for i in range(start, stop):
            if cells.is_large and i + 3 * AHEAD < count:
                cells.fetch(members[i + 3 * AHEAD], members[i + 2 * AHEAD], members[i + AHEAD])
            is_equitable = is_equitable and _fits_tally(cells, members[i], members[start])
        _tally(cells, members[start], -1)
        for i in range(start, start if is_equitable else stop):
            for arc in range(cells.side.offsets[members[i]], cells.side.offsets[members[i] + 1]):
                cells.cells[_cell_at(cells, arc)].touched = True
        cells.budget.charge(
            (stop - start) * (cells.vertex_cost + 4 * degree(&cells.side, members[start]))
        )
        start = stop
    for c in range(cells.count):
        if cells.cells[c].touched:
            cells.cells[c].touched = False
            cells.enqueue(c)
            cells.done -= 1
    return 0


cdef inline bint _fits_tally(Cells cells, u32 v, u32 model) noexcept nogil:
    """Whether v, of the model's degree, has as many arcs to each cell, and all of one link."""
    cdef const Side* side = &cells.side
    cdef bint fits = True
    cdef i64 arc
    for arc in range(side.offsets[v], side.offsets[v + 1] if side.links != NULL else 0):
        fits &= side.links[arc] == side.links[side.offsets[model]]
    if v != model:
        fits &= _tally(cells, v, -1)
        _tally(cells, v, 1)
    return fits


cdef inline bint _tally(Cells cells, u32 v, int step) noexcept nogil:
    """Count v's arcs to each cell, up or down. Returns whether no count went below 0."""
    cdef i32* tally = <i32*>cells.tally
    cdef i32 signs = 0
    cdef u32 c
    cdef i64 arc
    for arc in range(cells.side.offsets[v], cells.side.offsets[v + 1]):
        c = _cell_at(cells, arc)
        tally[c] += step
        signs |= tally[c]
    return signs >= 0


cdef inline u32 _cell_at(Cells cells, i64 arc) noexcept nogil:
    return cells.vertices[cells.side.targets[arc] - cells.side.first_vertex].cell
