"""From one colouring to a finer one. docs/large-graphs.md says why these steps are enough.

A step raises MemoryError if it does not fit in the bytes that it is allowed.
"""

import functools
from collections.abc import Callable, Sequence
from enum import Enum, auto

import numpy as np

from wlcli.errors import MemoryLimitError
from wlcli.kernels._graphs import Graphs
from wlcli.kernels._thread_pool import ThreadPool
from wlcli.kernels.encoding import Encoded, disjoint_union
from wlcli.refinement.blocks._matrix import ENTRY, Matrix, adjacency, numbered, one_a_row
from wlcli.refinement.blocks._product import Product
from wlcli.refinement.blocks.colouring import BlockColouring, Counts, VertexClasses
from wlcli.refinement.blocks.plan import Plan
from wlcli.refinement.loop.workspace import Workspace
from wlcli.refinement.memory_budget import Shape
from wlcli.refinement.settings import Settings
from wlcli.support.machine import usable_cores

FINGERPRINT_MASK = 2**64 - 1  # tests narrow it, to see that exact rounds survive collisions
EXCEPTION_BYTES = 2 * ENTRY.itemsize  # a round holds the matrix and its transpose
_VERTEX_BYTES = 120  # of all the arrays by vertex or by class
_LINK_BYTES = 16  # for each arc, while labels and directions are numbered
_ROUNDS_AT_ONCE = 1 << 14


class Obstacle(Enum):
    """Why a round, or the stable colouring, was not done."""

    TOO_LITTLE_MEMORY = auto()
    TOO_MUCH_WORK = auto()
    MAY_LEAD_NOWHERE = auto()  # it is costly, and the stable colouring is not known to fit
    ORBITS_ARE_CHEAPER = auto()


Objection = Callable[[Plan], Obstacle | None]


class Steps:
    """For one graph or one pair, in an exact code."""

    def __init__(self, sides: Sequence[Encoded], settings: Settings) -> None:
        self.pool = ThreadPool(min(settings.jobs or usable_cores(), 1 << 16))
        self.memory = 0  # the bytes allowed
        self._sides, self._settings, self._exact = sides, settings, settings.exact
        self._orders = [len(side.offsets) - 1 for side in sides]
        self._order = sum(self._orders)

    def first(self) -> BlockColouring:
        """Round 0."""
        arcs = sum(len(side.targets) for side in self._sides)
        linked = any(side.links is not None for side in self._sides)
        spare = self._spare((EXCEPTION_BYTES + _LINK_BYTES * linked) * (arcs + self._order))
        graph = functools.reduce(disjoint_union, self._sides)
        links, numbers = None, np.zeros(self._order, np.uint32)
        if graph.links is not None:
            links = numbered(self.pool, spare, graph.links)
        if graph.vertex_words is not None:
            numbers = numbered(self.pool, spare, graph.vertex_words)
        matrix = adjacency(graph.offsets, graph.targets, links)
        del graph, links
        return self.regrouped(matrix, VertexClasses(numbers, self._orders[0]))

    def next_round(
        self, colouring: BlockColouring, objection: Objection
    ) -> BlockColouring | Obstacle:
        """Do one round of 2-WL, unless there is an objection to its plan."""
        columns = self._columns(colouring)
        vertices = self._split_vertices(colouring, columns)
        plan = Plan(columns, colouring.exceptions, vertices, self.pool, self._exact)
        if obstacle := objection(plan):
            return obstacle
        product = self._multiply(plan)
        del columns, plan
        return self._colouring(product, vertices)

    def regrouped(self, exceptions: Matrix, vertices: VertexClasses) -> BlockColouring:
        """The same colours, in the blocks of classes at least as fine as `next_vertices`."""
        identity = one_a_row(np.arange(self._order, dtype=np.uint32))
        product = self._multiply(Plan(identity, exceptions, vertices, self.pool, self._exact))
        return self._colouring(product, vertices)

    def next_vertices(self, colouring: BlockColouring) -> VertexClasses:
        """The vertex classes of the next round."""
        return self._split_vertices(colouring, self._columns(colouring))

    def equitable(self, vertices: VertexClasses, held: int) -> VertexClasses:
        """What colour refinement makes of these classes, beside so many bytes held."""
        words = vertices.numbers.astype(np.uint64)
        sides = [
            side._replace(vertex_words=words[vertices.span(index)])
            for index, side in enumerate(self._sides)
        ]
        spare = self._spare(held) + _VERTEX_BYTES // 2 * self._order
        settings = Settings(1, self._exact, self._settings.jobs, spare)
        try:
            workspace = Workspace(Shape.of(sides, self._exact), settings)
            loop, before = workspace.loop, -1
            loop.begin(*map(Graphs, sides))
            while before < loop.classes < self._order:
                before = loop.classes
                loop.advance(_ROUNDS_AT_ONCE, False, self._order)
        except MemoryLimitError:
            raise MemoryError from None
        colours = [workspace.space.kept_colours(side) for side in range(len(sides))]
        return VertexClasses(np.concatenate(colours), vertices.first_order)

    def _spare(self, held: int) -> int:
        spare = self.memory - held - _VERTEX_BYTES * self._order
        if spare < 0:
            raise MemoryError
        return spare

    def _columns(self, colouring: BlockColouring) -> Matrix:
        self._spare(2 * colouring.exceptions.nbytes)
        return colouring.exceptions.transposed(self._order, self.pool)

    def _split_vertices(self, colouring: BlockColouring, columns: Matrix) -> VertexClasses:
        """By the exceptions of each row and column. The defaults make up the rest of a class."""
        old, rows = colouring.vertices, colouring.exceptions
        numbers, spare = old.numbers, self._spare(2 * rows.nbytes)
        if not old.even:  # then no row of one graph has the defaults of a row of the other
            numbers = numbers.copy()
            numbers[old.span(1)] += old.count
        words = rows.row_sums(self.pool, salt=0) + columns.row_sums(self.pool, salt=1)
        words &= np.uint64(FINGERPRINT_MASK)
        for spelt in (rows, columns) if self._exact else (None,):
            numbers = numbered(self.pool, spare, words, numbers, spelt)
        return VertexClasses(numbers, old.first_order)

    def _multiply(self, plan: Plan) -> Product:
        spare = self._spare(plan.left.nbytes + plan.right.nbytes)
        # The result is copied once the left matrix has gone, and later transposed.
        most = min(spare // ENTRY.itemsize, self._spare(plan.right.nbytes) // EXCEPTION_BYTES)
        if plan.total > most and plan.likely_exceptions() > most:
            raise MemoryError
        product = Product(self.pool, plan.vertices, self._exact, FINGERPRINT_MASK)
        if product.multiply(plan, spare) > most:
            raise MemoryError
        return product

    def _colouring(self, product: Product, vertices: VertexClasses) -> BlockColouring:
        *surplus, uneven = product.surplus()
        classes, in_first, in_second = map(sum, zip(vertices.blocks(), surplus, strict=True))
        counts = Counts(classes, in_first, in_second, bool(uneven) or not vertices.even)
        return BlockColouring(vertices, *product.exceptions(), counts)
