"""The nodes that a search keeps, a path that moves among them, and orbit pruning.

Siblings in one orbit of their parent's stabiliser have isomorphic subtrees, so the first stands for
them all. A node is *alive* unless another stands for it or for a node above it.
"""

cimport cython

from wlcli.search._adjacency cimport NONE
from wlcli.search._generators cimport Entry
from wlcli.search.form._cells cimport UNTRACED

cdef enum:
    WORTH_SCHREIER = 4  # siblings


@cython.final
cdef class Nodes:
    def __init__(self, Workspace workspace):
        self.workspace, self.budget, self.cells = workspace, workspace.budget, workspace.cells
        self.generators, self.random = workspace.generators, RandomElements(workspace.stabiliser)

    cdef int reset(self) except -1 nogil:
        """Have only a root, which is node 0, where the cells are."""
        cdef size_t size = (self.cells.side.n + 1) * sizeof(u32)
        self.cells.arena.reserve(&self.path, size)
        self.cells.arena.reserve(&self.vertices, size)
        self.cells.arena.reserve(&self.cell_counts, size)
        self.cells.arena.reserve(&self.owner, size)
        self.cells.arena.reserve(&self.reached, size)
        self.random.reset()
        self.count = self.trunk = self.depth = self.placed = self.fixed = self.alive = 0
        self.cell_counts[0], self.frontier = self.cells.count, Frontier(0, 0, 1)
        return self.add(NONE, NONE, 1)

    cdef int add(self, u32 parent, u32 vertex, u32 weight) except -1 nogil:
        if self.count == NONE:
            with gil:
                raise MemoryError
        self.cells.arena.reserve(&self.nodes, (<size_t>self.count + 1) * sizeof(Node))
        self.nodes[self.count] = Node(parent, vertex, weight, 0)
        self.count += 1
        return 0

    cdef void advance_frontier(self) noexcept nogil:
        """The nodes that were added after the frontier become the frontier."""
        self.frontier = Frontier(self.frontier.depth + 1, self.frontier.stop, self.count)

    cdef int drop_dead(self) except -1 nogil:
        """Close up the frontier, lengthen the trunk, and go to the first node."""
        cdef u32 first = self.frontier.first, depth = self.frontier.depth, kept = first, node, last
        for node in range(first, self.frontier.stop):
            if not self.visit(node, depth):
                self.nodes[node].weight = 0
        for node in range(first, self.frontier.stop):
            self.nodes[kept] = self.nodes[node]
            kept += self.nodes[node].weight != 0
        self.frontier.stop = self.count = kept
        if self.path[depth] != first:
            self.shorten(depth - 1)
        self.visit(first, depth)
        last = kept - 1
        while last != self.path[depth]:
            last, depth = self.nodes[last].parent, depth - 1
        self.trunk = depth
        return 0

    cdef int visit(self, u32 node, u32 depth) except -1 nogil:
        """Make the path end at a node, and return whether that is alive."""
        cdef u32 shared = depth
        while shared > self.depth or self.path[shared] != node:
            self.path[shared], self.vertices[shared - 1] = node, self.nodes[node].vertex
            node, shared = self.nodes[node].parent, shared - 1
        self.shorten(shared)
        self.depth = depth
        if self.alive_with != self.generators.count:
            self.alive, self.alive_with = min(self.alive, self.trunk), self.generators.count
        self.budget.charge(5 * (1 + depth - self.alive))
        while self.alive < depth:
            if self.nodes[self.path[self.alive]].generators != self.generators.count:
                self._prune_children(self.alive)
            if not self.nodes[self.path[self.alive + 1]].weight:
                return False
            self.alive += 1
        return True

    cdef void shorten(self, u32 depth) noexcept nogil:
        """Forget the path below a depth, as is needed when nodes there get new numbers."""
        self.depth, self.alive = min(self.depth, depth), min(self.alive, depth)
        self.placed, self.fixed = min(self.placed, depth), min(self.fixed, depth)

    cdef int place_cells(self, u32 depth) except -1 nogil:
        """Bring the cells to the path's node at a depth. They may have been taken further down."""
        self.placed = min(self.placed, depth)
        self.cells.undo(self.cell_counts[self.placed])
        while self.placed < depth:
            self.cells.individualise(self.vertices[self.placed])
            self.cells.refine(NULL, UNTRACED)
            self.placed += 1
            self.cell_counts[self.placed] = self.cells.count
        return 0

    cdef void place_stabiliser(self, u32 depth) noexcept nogil:
        """Fix the vertices that lead to the path's node at a depth, and no others."""
        self.workspace.stabiliser.release(min(self.fixed, depth))
        while self.workspace.stabiliser.depth < depth:
            self.workspace.stabiliser.fix(self.vertices[self.workspace.stabiliser.depth])
        self.fixed = depth

    cdef int _prune_children(self, u32 depth) except -1 nogil:
        """Of the path's node at a depth."""
        cdef u32 parent = self.path[depth], first = self.path[depth + 1], stop = first + 1, count
        self.nodes[parent].generators = self.generators.count
        while self.nodes[first - 1].parent == parent:
            first -= 1
        while stop < self.count and self.nodes[stop].parent == parent:
            stop += 1
        if stop - first > 1:
            self.place_stabiliser(depth)
            if self._merge_orbits(first, stop, NULL, 0) >= WORTH_SCHREIER and depth:
                count = self.random.sample()
                if count:
                    self._merge_orbits(first, stop, self.random.elements[depth], count)
        return 0

    cdef int _merge_orbits(
        self, u32 first, u32 stop, const u32* elements, u32 count
    ) except -1 nogil:
        """By the generators that fix the path, and some more elements. Returns how many live."""
        cdef u32* owner = self.owner
        cdef u32* reached = self.reached
        cdef size_t n = self.cells.side.n, size = 0, done = 0, steps = stop - first, i
        cdef u32 living = 0, node, v, w, at
        cdef Entry entry
        for node in range(first, stop):
            v = self.nodes[node].vertex
            if not self.nodes[node].weight:
                continue
            if owner[v]:
                self.nodes[owner[v]].weight += self.nodes[node].weight
                self.nodes[node].weight = 0
                continue
            reached[size], owner[v], size, living = v, node, size + 1, living + 1
            while done < size:
                v, done = reached[done], done + 1
                at = self.generators.latest[v]
                while at != NONE:
                    entry = self.generators.entries[at]
                    if not owner[entry.image] and self.workspace.stabiliser.has(entry.generator):
                        reached[size], owner[entry.image], size = entry.image, node, size + 1
                    at, steps = entry.next, steps + 1
                for i in range(count):
                    w = elements[i * n + v]
                    if not owner[w]:
                        reached[size], owner[w], size = w, node, size + 1
        for i in range(size):
            owner[reached[i]] = 0
        self.budget.spent += 3 * steps + size * count
        return living
