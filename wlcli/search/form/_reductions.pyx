"""Reductions of a graph with equitable colours: flips, pendant trees, components, hubs, twins.

Each keeps the automorphisms that it does not account for, and depends on no vertex's number.
"""

cimport cython
from libc.string cimport memset

from wlcli.kernels._base cimport arc_count, degree, draw, link_at
from wlcli.kernels._grouping cimport group_by_key
from wlcli.search._adjacency cimport find_arc, index_row
from wlcli.search.form._constants cimport FLIP_SHARE

cdef enum:
    GONE = NONE  # as a colour's degree


@cython.final
cdef class Reducer:
    def __init__(self, Segments segments, Budget budget, u64 hash_mask):
        self.segments, self.arena, self.budget = segments, segments.arena, budget
        self.hash_mask = hash_mask

    cdef int reset(self, size_t n) except -1 nogil:
        return self.arena.reserve(&self.numbers, n * sizeof(u32))

    cdef int cut(
        self, Reduced* graph, const Side* side, const u32* members, u32 count, const u32* colours,
        const u32* heads,
    ) except -1 nogil:
        """Make a graph of some vertices, listed colour by colour. `heads` is NULL for themselves.

        Loops are left out. Where one link joins most pairs of two colours, it is *flipped*: it
        trades places with "no arc". So a complete join goes, and a dense one becomes sparse.
        """
        cdef size_t size = (<size_t>count + 1) * sizeof(u32), arcs = 0
        cdef u32 colour = 0, v, i, flips
        self.arena.reserve(&graph.colours, size)
        self.arena.reserve(&graph.starts, size)
        self.arena.reserve(&graph.heads, size)
        self.arena.reserve(&graph.segments, count * sizeof(Segment))
        self.arena.reserve(&graph.members, size)
        self.arena.reserve(&graph.offsets, 2 * size)
        self.arena.reserve(&self.listed, size)
        self.arena.reserve(&self.spare, size)
        self.arena.reserve(&self.marks, size)
        for i in range(count):
            v = members[i]
            if not i or colours[v] != colours[members[i - 1]]:
                graph.starts[colour], colour = i, colour + 1
            graph.colours[i], self.numbers[v], self.marks[i] = colour - 1, i + 1, NONE
            graph.heads[i] = v if heads == NULL else heads[v]
            graph.segments[i] = self.segments.segments[graph.heads[i]]
            arcs += degree(side, v)
        graph.colour_count, graph.starts[colour] = colour, count
        self.arena.reserve(&self.joins, colour * sizeof(Join))
        self.arena.reserve(&graph.targets, arcs * sizeof(i32))
        if side.links != NULL:
            self.arena.reserve(&graph.links, arcs * sizeof(u64))

        for colour in range(graph.colour_count):
            flips = self._list_flips(graph, side, members[graph.starts[colour]], colour)
            for i in range(graph.starts[colour], graph.starts[colour + 1]):
                self._cut_row(graph, side, members[i], i, flips)
            for i in range(flips):
                self.joins[self.listed[i]].is_flipped = False
        for i in range(count):
            self.numbers[members[i]] = 0
        graph.side = side[0]
        graph.side.n, graph.side.first_vertex, graph.side.vertex_words = count, 0, NULL
        graph.side.offsets, graph.side.targets = graph.offsets, graph.targets
        graph.side.links = graph.links if side.links != NULL else NULL
        graph.side.back_links = NULL
        return self.budget.charge(100 + 20 * count + 5 * arcs)

    cdef u32 _list_flips(
        self, const Reduced* graph, const Side* side, u32 v, u32 colour
    ) noexcept nogil:
        """Mark, list and count the colours whose joins to v's are flipped: a majority vote."""
        cdef u32 count = 0, flips = 0, number, other, i
        cdef Join* join
        cdef i64 arc
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            number = self._number(side, v, arc)
            if number == NONE:
                continue
            join, self.listed[count] = &self.joins[graph.colours[number]], graph.colours[number]
            count += join.count == 0
            join.count += 1
            if not join.votes:
                join.link = link_at(side, arc)
            join.votes += 1 if join.link == link_at(side, arc) else -1
        if side.links != NULL:
            for i in range(count):
                self.joins[self.listed[i]].votes = 0
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                number = self._number(side, v, arc)
                if number != NONE:
                    join = &self.joins[graph.colours[number]]
                    join.votes += join.link == side.links[arc]
        for i in range(count):
            other, join = self.listed[i], &self.joins[self.listed[i]]
            join.is_flipped = FLIP_SHARE * join.votes > _size(graph, other) - (other == colour)
            join.count = join.votes = 0
            self.listed[flips] = other
            flips += join.is_flipped
        return flips

    cdef void _cut_row(
        self, Reduced* graph, const Side* side, u32 v, u32 number, u32 flips
    ) noexcept nogil:
        cdef i64 end = graph.offsets[number], arc
        cdef const Join* join
        cdef u32 other, i
        self.marks[number] = number
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            other = self._number(side, v, arc)
            if other == NONE:
                continue
            self.marks[other], join = number, &self.joins[graph.colours[other]]
            if not (join.is_flipped and join.link == link_at(side, arc)):
                if side.links != NULL:
                    graph.links[end] = side.links[arc]
                graph.targets[end], end = other, end + 1
        for i in range(flips):
            for other in range(graph.starts[self.listed[i]], graph.starts[self.listed[i] + 1]):
                if self.marks[other] != number:
                    if side.links != NULL:
                        graph.links[end] = self.joins[self.listed[i]].link
                    graph.targets[end], end = other, end + 1
        graph.offsets[number + 1] = end

    # Pendant trees

    cdef int peel(self, Reduced* graph, u32* settled) except -1 nogil:
        """Take out colours of degree 0, and those of degree 1 that hang from another colour.

        The former's segments join `settled`. The rest is listed in `members`, and counted.
        """
        cdef u32* degrees = self.marks
        cdef u32* queue = self.listed
        cdef u32 size = 0, done = 0, left = 0, colour, parent, v
        for colour in range(graph.colour_count):
            degrees[colour], queue[size] = degree(&graph.side, graph.starts[colour]), colour
            size += degrees[colour] == 1
        while done < size:
            colour, done = queue[done], done + 1
            parent = self._hang(graph, colour) if degrees[colour] == 1 else colour
            if parent != colour:
                degrees[colour] = GONE
                degrees[parent] -= _size(graph, colour) // _size(graph, parent)
                queue[size] = parent
                size += degrees[parent] == 1
        for colour in range(graph.colour_count):
            if not degrees[colour]:
                v = graph.starts[colour]
                v = self.segments.join_alike(graph.heads + v, _size(graph, colour))
                settled[0] = self.segments.join(settled[0], v)
            elif degrees[colour] != GONE:
                for v in range(graph.starts[colour], graph.starts[colour + 1]):
                    graph.members[left], left = v, left + 1
        return left

    cdef int _hang(self, Reduced* graph, u32 colour) except -1 nogil:
        """Join each vertex of a colour to its one neighbour, whose colour this returns.

        If that is the same colour, nothing is done.
        """
        cdef u32 first = graph.starts[colour], parent, brood, v, i
        cdef u32* filled = graph.members
        parent = graph.colours[self._neighbour(graph, first)]
        if parent == colour:
            return colour
        brood = _size(graph, colour) // _size(graph, parent)
        memset(filled, 0, _size(graph, parent) * sizeof(u32))
        for v in range(first, graph.starts[colour + 1]):
            i = self._neighbour(graph, v) - graph.starts[parent]
            self.spare[i * brood + filled[i]] = graph.heads[v]
            filled[i] += 1
        for i in range(_size(graph, parent)):
            v = self.segments.join_alike(self.spare + i * brood, brood)
            self.segments.join(graph.heads[graph.starts[parent] + i], v)
        return parent

    cdef u32 _neighbour(self, const Reduced* graph, u32 v) noexcept nogil:
        """The first that has not been peeled."""
        cdef i64 arc = graph.offsets[v]
        while self.marks[graph.colours[graph.targets[arc]]] == GONE:
            arc += 1
        return graph.targets[arc]

    # Components

    cdef int list_components(self, Reduced* graph) except -1 nogil:
        """List each one's vertices, rising, in `members`. Returns how many components there are."""
        cdef u32* component = self.marks
        cdef u32* queue = self.listed
        cdef u32 n = graph.side.n, count = 0, size = 0, done = 0, start, v
        cdef i64 arc
        self.arena.reserve(&graph.ends, n * sizeof(u32))
        for v in range(n):
            component[v] = NONE
        for start in range(n):
            if component[start] != NONE:
                continue
            graph.ends[count] = size
            queue[size], component[start], size = start, count, size + 1
            while done < size < n:
                v, done = queue[done], done + 1
                for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                    queue[size] = graph.targets[arc]
                    size += component[graph.targets[arc]] == NONE
                    component[graph.targets[arc]] = count
            count += 1
        for v in range(n):
            graph.members[graph.ends[component[v]]] = v
            graph.ends[component[v]] += 1
        self.budget.charge(10 * n + 2 * arc_count(&graph.side))
        return count

    # Hubs

    cdef int list_hanging(self, Reduced* graph, u32 hubs) except -1 nogil:
        """List and count the vertices that reach the rest only through one vertex of a colour.

        Returns 0 unless they fill their colours. Each vertex gets its hub, or NONE, in `ends`.
        `largest_component` gets the size of the largest one that is left without the hubs.
        """
        cdef u32* queue = self.listed
        cdef u32 n = graph.side.n, count = 0, size, done, hub, start, v
        cdef bint has_one
        cdef i64 arc
        self.arena.reserve(&graph.ends, n * sizeof(u32))
        self.largest_component = 0
        for v in range(n):
            self.marks[v], graph.ends[v] = graph.colours[v] == hubs, NONE
        for start in range(n):
            if self.marks[start]:
                continue
            queue[0], self.marks[start], size, done, hub, has_one = start, True, 1, 0, NONE, True
            while done < size:
                for arc in range(graph.offsets[queue[done]], graph.offsets[queue[done] + 1]):
                    v = graph.targets[arc]
                    if graph.colours[v] == hubs:
                        has_one, hub = has_one and hub in (v, NONE), v
                    elif not self.marks[v]:
                        queue[size], self.marks[v], size = v, True, size + 1
                done += 1
            self.largest_component = max(self.largest_component, size)
            for done in range(size if has_one else 0):
                graph.ends[queue[done]] = hub
        self.budget.charge(10 * n + 2 * arc_count(&graph.side))
        for v in range(n):
            if (graph.ends[v] == NONE) != (graph.ends[graph.starts[graph.colours[v]]] == NONE):
                return 0
            graph.members[count] = v
            count += graph.ends[v] != NONE
        return count

    # Twins

    cdef int join_twins(self, Reduced* graph) except -1 nogil:
        """Join the segments of each class of twins, and return whether there were any.

        Twins have one colour, and the same links to all other vertices. Afterwards `marks` holds
        each class's size at its first vertex and 0 at the others, and `keys` the link within it.
        """
        cdef const Side* side = &graph.side
        cdef u32 n = side.n, groups, group, start = 0, found = 0, v, i
        cdef u64* hashes
        cdef u64 own_terms
        cdef i64 arc
        self.arena.reserve(&self.keys, 2 * sizeof(u64) * n)
        self.arena.reserve(&graph.ends, n * sizeof(u32))
        self.arena.reserve(&self.first_twins, n * sizeof(u32))
        hashes = self.keys + n
        for v in range(n):
            hashes[v], self.keys[v], self.marks[v], graph.members[v] = graph.colours[v], 0, 1, v
            self.first_twins[v] = v
            for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                hashes[v] += _term(graph.targets[arc], link_at(side, arc))
            hashes[v] &= self.hash_mask
        self.budget.charge(30 * n + 4 * arc_count(side))

        for v in range(n):  # twins that are neighbours
            self.twin_count = 0
            for arc in range(graph.offsets[v], graph.offsets[v + 1] if self.marks[v] else 0):
                i = graph.targets[arc]
                if i > v and graph.colours[i] == graph.colours[v]:
                    own_terms = _term(v, link_at(side, arc)) - _term(i, link_at(side, arc))
                    if not (hashes[v] - hashes[i] + own_terms) & self.hash_mask:
                        self._try_twin(graph, v, i)
            found += self._end_twins(graph, v)

        groups, start = group_by_key(graph.members, graph.ends, n, hashes), 0
        for group in range(groups):
            for start in range(start, graph.ends[group]):
                v, self.twin_count = graph.members[start], 0
                for i in range(start + 1, graph.ends[group] if self.marks[v] == 1 else 0):
                    self._try_twin(graph, v, graph.members[i])
                found += self._end_twins(graph, v)
            start = graph.ends[group]
        return found != 0

    cdef void _try_twin(self, Reduced* graph, u32 v, u32 w) noexcept nogil:
        """List w's segment if it is a twin of v, and as yet of no other."""
        cdef const Side* side = &graph.side
        cdef u64 link = 0
        cdef i64 arc, other
        if self.marks[w] != 1 or graph.colours[v] != graph.colours[w]:
            return
        index_row(side, w, self.spare)
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            if <u32>graph.targets[arc] == w:
                other, link = find_arc(side, w, v, self.spare), link_at(side, arc)
            else:
                other = find_arc(side, w, graph.targets[arc], self.spare)
            if other < 0 or link_at(side, other) != link_at(side, arc):
                return
        self.twin_count, self.first_twins[w] = self.twin_count + 1, v
        self.listed[self.twin_count], self.marks[w], self.keys[v] = graph.heads[w], 0, link

    cdef int _end_twins(self, Reduced* graph, u32 v) except -1 nogil:
        if not self.twin_count:
            return False
        self.listed[0], self.marks[v] = graph.heads[v], self.twin_count + 1
        self.segments.join_alike(self.listed, self.twin_count + 1)
        return True


cdef inline u32 _size(const Reduced* graph, u32 colour) noexcept nogil:
    return graph.starts[colour + 1] - graph.starts[colour]


cdef inline u64 _term(u32 target, u64 link) noexcept nogil:
    return draw(link, target)
