"""Rounds 0 and 1 at k=2, for few colours and many degrees, with no key or sum held for a pair.

After round 1, pairs of one colour begin at vertices of one degree. So the rows are taken in batches
of one degree, whose keys go straight into a table that stays in the cache. Only its entries are
sorted, and they get the numbers that `Partition.split` would give.
"""

cimport cython
from libc.string cimport memcpy, memset

from wlcli.kernels._base cimport bit_length, prefetch
from wlcli.kernels._grouping cimport group_by_key
from wlcli.refinement.loop._memory cimport LINES, MASKS, MEMBERS, PANELS, PART_KEYS, PARTS
from wlcli.refinement.loop._partition cimport Class, Tally, add_to_tally
from wlcli.refinement.tuples._isomorphism_types cimport fingerprint_row_types
from wlcli.refinement.tuples._routes cimport LANES, LINES_A_TASK
from wlcli.refinement.tuples._sweeps cimport bits_scratch

cdef enum:
    # A batch takes at most 36 bytes a pair, so these keep the scratch below that of other routes.
    LEAST_BATCHES = 16
    BATCHES_AT_ONCE = 8
    PAIR_COST = 20
    PART_COST = 30
    AHEAD = 16


@cython.final
cdef class ByDegree:
    def __init__(self, Sweeps sweeps):
        self.sweeps, self.partition, self.pool = sweeps, sweeps.partition, sweeps.pool

    cdef int load(self, const Side* sides, int count) except -1 nogil:
        """Cut the rows into batches. Returns whether no degree is so common as to need two."""
        cdef size_t total = sides[0].n + (sides[1].n if count == 2 else 0), row = 0, v, i
        cdef bint are_whole = True
        cdef int s
        self.sides, self.side_count = sides, count
        self.longest = max(sides[0].n, sides[count - 1].n)
        self.batches = <Batch*>self.partition.memory.hold(
            LINES, total * (sizeof(Batch) + sizeof(u64) + 2 * sizeof(u32))
        )
        cdef u64* degrees = <u64*>(self.batches + total)
        self.rows = <u32*>(degrees + total)
        cdef u32* ends = self.rows + total
        for s in range(count):
            for v in range(sides[s].n):
                self.rows[row], degrees[row] = row, sides[s].offsets[v + 1] - sides[s].offsets[v]
                row += 1

        self.batch_count = self.most_rows = row = 0
        for i in range(group_by_key(self.rows, ends, total, degrees) if total else 0):
            while row < ends[i]:
                v = min(ends[i] - row, total // LEAST_BATCHES + 1)
                self.batches[self.batch_count] = Batch(row, v, 0, 0)
                self.batch_count += 1
                self.most_rows = max(self.most_rows, v)
                row += v
                are_whole &= row == ends[i]
        return are_whole

    cdef int split(self, const wl_sweep* views, bint by_type) except -1 nogil:
        """Do round 0, or round 1. Afterwards no class knows one of its members."""
        memcpy(self.views, views, self.side_count * sizeof(wl_sweep))
        self.by_type = by_type
        if not by_type:
            self._set_bits()
        self._find_parts()
        self.partition.memory.release(MASKS)
        self.partition.memory.release(PANELS)
        self._number_parts()
        self.pool.run(_recolour, <void*>self, self.batch_count, self.partition.tuples)
        self.partition.memory.release(PARTS)
        return 0

    cdef int _set_bits(self) except -1 nogil:
        cdef size_t size = bits_scratch(self.longest, self.partition.count)
        cdef char* bits = <char*>self.partition.memory.hold(MASKS, self.side_count * size)
        cdef int s
        for s in range(self.side_count):
            self.sweeps.sweep = self.views[s]
            self.sweeps.sweep.shared = bits + s * size
            self.sweeps.set_bits()
            self.views[s] = self.sweeps.sweep
        return 0

    cdef int _find_parts(self) except -1 nogil:
        """List every batch's parts, and colour each pair by its part's place in its batch."""
        cdef size_t at_once = min(self.pool.size, <int>BATCHES_AT_ONCE), count, place, total, rows
        cdef size_t most = self.partition.tuples
        cdef Scratch own
        cdef Batch* batch
        self.scratch_size = self._lay_out(NULL, &own)
        self.scratch = <char*>self.partition.memory.hold(PANELS, at_once * self.scratch_size)
        self.first_batch = self.part_count = 0
        while self.first_batch < self.batch_count:
            count, rows = min(at_once, self.batch_count - self.first_batch), 0
            for place in range(count):
                rows += self.batches[self.first_batch + place].rows
            self.pool.run(_find, <void*>self, count, rows * self.longest * PAIR_COST)
            for place in range(count):
                batch = &self.batches[self.first_batch + place]
                batch.first_part, total = self.part_count, self.part_count + batch.parts
                self.parts = <Part*>self.partition.memory.extend(
                    PARTS, total * sizeof(Part), most * sizeof(Part)
                )
                self.keys = <u64*>self.partition.memory.extend(
                    PART_KEYS, total * sizeof(u64), most * sizeof(u64)
                )
                self._lay_out(self.scratch + place * self.scratch_size, &own)
                memcpy(self.parts + batch.first_part, own.parts, batch.parts * sizeof(Part))
                memcpy(self.keys + batch.first_part, own.part_keys, batch.parts * sizeof(u64))
                self.part_count = total
            self.first_batch += count
        return 0

    cdef size_t _lay_out(self, char* start, Scratch* scratch) noexcept nogil:
        """Returns the bytes that it takes."""
        cdef size_t pairs = self.most_rows * self.longest, at_once = LINES_A_TASK * self.longest
        scratch.row_keys = <u64*>start
        scratch.part_keys = scratch.row_keys + at_once
        scratch.sums = <u32*>(scratch.part_keys + pairs)
        scratch.slots = scratch.sums + LANES * at_once
        scratch.parts = <Part*>(scratch.slots + _slots_for(pairs))
        return (<char*>(scratch.parts + pairs) - start + 63) // 64 * 64

    cdef void _find_batch_parts(self, size_t place) noexcept nogil:
        cdef Batch* batch = &self.batches[self.first_batch + place]
        cdef const u32* rows = self.rows + batch.first_row
        cdef size_t boundary = self.sides[0].n, done = 0, count, n, i
        cdef size_t slots = _slots_for(batch.rows * self.longest)
        cdef Scratch own
        cdef int s
        self._lay_out(self.scratch + place * self.scratch_size, &own)
        memset(own.slots, 0, slots * sizeof(u32))
        batch.parts = 0
        while done < batch.rows:
            s, count = rows[done] >= boundary, 1
            while count < min(<size_t>LINES_A_TASK, batch.rows - done) and (
                (rows[done + count] >= boundary) == s
            ):
                count += 1
            self._write_keys(s, rows + done, count, &own)
            n = self.sides[s].n
            for i in range(count):
                batch.parts = _enter_row(
                    own, slots - 1, batch.parts, s, self._colours_of(rows[done + i]),
                    own.row_keys + i * n, n,
                )
            done += count

    cdef void _write_keys(self, int s, const u32* rows, size_t count, Scratch* own) noexcept nogil:
        cdef wl_sweep sweep = self.views[s]
        cdef u32 vertices[LINES_A_TASK]
        cdef size_t n = sweep.n, i
        for i in range(count):
            vertices[i] = rows[i] - s * self.sides[0].n
            if self.by_type:
                fingerprint_row_types(&self.sides[s], 2, vertices[i], own.row_keys + i * n)
        if not self.by_type:
            sweep.chosen_rows, sweep.rows = vertices, count
            sweep.sum, sweep.lane_stride = own.sums, count * n
            self.sweeps.kernels.multiply_bits(&sweep, 0, 0)
            self.sweeps.kernels.fold(own.sums, count * n, own.row_keys, count * n)

    cdef int _number_parts(self) except -1 nogil:
        cdef size_t colours = self.partition.count, total = self.part_count, placed = 0, c, i
        cdef size_t classes = 0, first
        cdef u32* order = <u32*>self.partition.memory.hold(
            MEMBERS, 2 * (total + colours) * sizeof(u32)
        )
        cdef u32* ends = order + total
        cdef u32* firsts = ends + total  # by old colour: where it begins in both, and its groups
        cdef u32* groups = firsts + colours
        for c in range(colours):
            firsts[c] = first = placed
            for i in range(total):
                if self.parts[i].colour == c:
                    order[placed] = i
                    placed += 1
            groups[c] = group_by_key(order + first, ends + first, placed - first, self.keys)
            classes += groups[c]
            self.pool.spend((placed - first) * PART_COST)
        self.partition.memory.release(PART_KEYS)

        self.partition.make_room_for(classes)
        self.partition.first_new = colours
        self.partition.tally = Tally(0, 0, 0, 0)
        for c in range(colours):
            self._number(c, order + firsts[c], ends + firsts[c], groups[c])
        self.partition.memory.release(MEMBERS)
        return 0

    cdef void _number(
        self, u32 old, const u32* order, const u32* ends, size_t count
    ) noexcept nogil:
        """Make a class of each group of parts. The first of the largest keeps the old number."""
        cdef Class* classes = self.partition.classes
        cdef size_t keeper = 0, most = 0, start = 0, last = ends[count - 1] - 1, group, size, i
        cdef u32 colour
        cdef Class own
        for group in range(count):
            size = 0
            for i in range(start, ends[group]):
                prefetch(&self.parts[order[min(i + AHEAD, last)]])
                size += self.parts[order[i]].counts[0] + self.parts[order[i]].counts[1]
            if size > most:
                keeper, most = group, size
            start = ends[group]

        start = 0
        for group in range(count):
            colour = old if group == keeper else self.partition.count
            own = Class(0, 0, 0, 0, classes[old].parent if group == keeper else old, 0)
            for i in range(start, ends[group]):
                prefetch(&self.parts[order[min(i + AHEAD, last)]])
                self.parts[order[i]].colour = colour
                own.in_first += self.parts[order[i]].counts[0]
                own.in_second += self.parts[order[i]].counts[1]
            own.size, start = own.in_first + own.in_second, ends[group]
            classes[colour] = own
            add_to_tally(&self.partition.tally, &own, 1)
            if group != keeper:
                self.partition.count += 1
                self.partition.tally.listed += own.size

    cdef inline u32* _colours_of(self, u32 row) noexcept nogil:
        cdef const Side* side = &self.sides[row >= self.sides[0].n]
        if side != self.sides:
            row -= self.sides[0].n
        return self.partition.colour + side.first_tuple + row * side.n


cdef inline size_t _slots_for(size_t pairs) noexcept nogil:
    return <size_t>1 << bit_length(pairs + pairs // 2)


cdef inline size_t _enter_row(
    Scratch own, size_t mask, size_t parts, int s, u32* colours, const u64* keys, size_t n
) noexcept nogil:
    """Returns how many parts the batch has now."""
    cdef size_t x, slot, part
    for x in range(n):
        prefetch(&own.slots[keys[min(x + AHEAD, n - 1)] & mask])
        slot = keys[x] & mask
        while own.slots[slot]:
            part = own.slots[slot] - 1
            if own.part_keys[part] == keys[x] and own.parts[part].colour == colours[x]:
                break
            slot = (slot + 1) & mask
        else:
            part, parts = parts, parts + 1
            own.slots[slot], own.part_keys[part] = parts, keys[x]
            own.parts[part].colour = colours[x]
            own.parts[part].counts[0] = own.parts[part].counts[1] = 0
        own.parts[part].counts[s] += 1
        colours[x] = part
    return parts


cdef void _find(void* route, size_t first, size_t stop, int worker) noexcept nogil:
    cdef size_t place
    for place in range(first, stop):
        (<ByDegree>route)._find_batch_parts(place)


cdef void _recolour(void* route, size_t first, size_t stop, int worker) noexcept nogil:
    cdef const Side* sides = (<ByDegree>route).sides
    cdef const Batch* batch
    cdef const Part* parts
    cdef u32* colours
    cdef size_t b, i, x
    cdef u32 row
    for b in range(first, stop):
        batch = &(<ByDegree>route).batches[b]
        parts = (<ByDegree>route).parts + batch.first_part
        for i in range(batch.first_row, batch.first_row + batch.rows):
            row = (<ByDegree>route).rows[i]
            colours = (<ByDegree>route)._colours_of(row)
            for x in range(sides[row >= sides[0].n].n):
                colours[x] = parts[colours[x]].colour
