"""The stable colouring of k=2 as a coherent configuration.

All vertices of a fibre see the same, so one row of the colour matrix for each fibre shows every
relation, and one pair of a relation gives its intersection numbers.
"""

import functools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.colouring import beside, colour
from wlcli.graph import Graph, is_labelled
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import Integers, Refinement, ranks
from wlcli.refinement.settings import Settings
from wlcli.support.memory import require_memory

_PAIRS_AT_ONCE = 1 << 20
_BYTES_TO_SORT_A_PAIR = 64


class _Relations(NamedTuple):
    """By their numbers."""

    colours: Integers  # the engine's
    tails: NDArray[np.int64]  # with `heads`, one pair of each
    heads: NDArray[np.int64]
    valencies: NDArray[np.int64]


class Configuration:
    """A *relation* is a class of pairs, and a *fibre* a class of vertices.

    Relation f is the diagonal of the vertices whose role is f. The relations that are edges come
    next. In an association scheme the rest go by distance.
    """

    def __init__(
        self,
        refinement: Refinement,
        settings: Settings,
        roles: Callable[[], NDArray[np.int64]],
        numbered: Callable[[], Refinement] | None = None,
    ) -> None:
        """`roles` and `numbered` may take long. With no `numbered`, the refinement is that."""
        self._refinement, self._settings = refinement, beside(refinement, settings)
        self._roles, self._numbered = functools.cache(roles), numbered
        self.graph: Graph = refinement.graphs[0]
        self.rank: int = refinement.class_count
        sizes = np.bincount(ranks(refinement.vertex_colours(0)))
        self.fibres: NDArray[np.int64] = -np.sort(-sizes)  # their sizes, largest first
        self.association_scheme: bool = len(sizes) == 1

    def __reduce__(self) -> tuple[Any, ...]:
        return _made_again, (self.graph, self._settings._replace(held=0))

    @property
    def valencies(self) -> NDArray[np.int64]:
        """For each relation, how many of its pairs begin at any one vertex where some do."""
        return self._relations.valencies

    @property
    def symmetric(self) -> bool:
        """Whether it is an association scheme in which (u, v) and (v, u) are always alike."""
        if not self.association_scheme:
            return False
        _, tails, heads, _ = self._relations
        return np.array_equal(self._numbers(heads, tails), np.arange(self.rank))

    @functools.cached_property
    def commutative(self) -> bool:
        """Whether it is an association scheme whose relations' matrices commute."""
        if self.symmetric or not self.association_scheme:
            return self.symmetric
        return all(
            np.array_equal(np.sort(i * self.rank + j), np.sort(j * self.rank + i))
            for i, j in map(self._paths, self._batches(self.rank))
        )

    @property
    def strongly_regular(self) -> tuple[int, int, int, int] | None:
        """The parameters (n, k, λ, μ), if the graph is strongly regular."""
        if not (self._is_simple_scheme and self.rank == 3):
            return None
        n, degree = self.graph.vertices, len(self._neighbours(0))
        if not 0 < degree < n - 1:
            return None
        common = (
            len(np.intersect1d(self._neighbours(0), self._neighbours(v)))
            for v in self._relations.heads[1:]
        )
        return n, degree, next(common), next(common)

    @property
    def intersection_array(self) -> tuple[list[int], list[int]] | None:
        """([b0, b1, …], [c1, c2, …]), if the graph is distance-regular."""
        if not self._is_simple_scheme:
            return None
        distances, heads = self._distances, self._relations.heads
        if self.rank == 1 or not np.array_equal(distances[heads], np.arange(self.rank)):
            return None
        if distances.max() == self.graph.vertices:
            return None  # it is not connected
        steps = [distances[self._neighbours(v)] - distances[v] for v in heads]
        return [int((s > 0).sum()) for s in steps[:-1]], [int((s < 0).sum()) for s in steps[1:]]

    def is_schurian(self) -> bool:
        """Whether the relations are the orbits of the graph's automorphism group on pairs."""
        from wlcli.search.symmetry import automorphism_group

        def orbits(*fixed: int) -> int:
            return automorphism_group(self.graph, self._settings, fixed).orbit_count()

        fibres = len(self.fibres)
        if orbits() != fibres:
            return False
        # The orbits on pairs that begin in one fibre are those of a stabiliser on the vertices.
        colours = self._refinement.vertex_colours(0)
        _, samples, sizes = np.unique(colours, return_index=True, return_counts=True)
        moved = samples[sizes > 1].tolist()
        return sum(map(orbits, moved)) + (fibres - len(moved)) * fibres == self.rank

    def matrix(self) -> NDArray[np.unsignedinteger[Any]]:
        """Each pair's relation, in the graph's vertex order and the narrowest unsigned type."""
        n, kind = self.graph.vertices, np.min_scalar_type(max(self.rank - 1, 0))
        need = n * n * kind.itemsize, f"the matrix of {n:,} by {n:,} colours"
        self._require(*need)  # before any second refinement, and then beside it
        (source := self._invariant)._require(*need)
        matrix = np.empty((n, n), kind)
        for rows in self._batches(n):
            matrix[rows] = source._numbers(rows[:, None], np.arange(n))
        return matrix

    def intersection_numbers(self) -> NDArray[np.int64]:
        """A row (i, j, k, p) for each that is not 0, in the order of k, i and j.

        For any pair (u, v) of relation k, p vertices w have (u, w) in i and (w, v) in j.
        """
        parts, count = [np.empty((0, 4), np.int64)], 0
        for relations in self._batches(self.rank):
            # Each relation that is left has at least one for each fibre.
            least = count + (self.rank - int(relations[0])) * len(self.fibres)
            self._require(64 * least, f"a list of at least {least:,} intersection numbers")
            i, j = self._invariant._paths(relations)
            keys = np.sort(i * self.rank + j)
            k, place = np.nonzero(np.diff(keys, prepend=-1))
            numbers = np.diff(k * keys.shape[1] + place, append=keys.size)
            i, j = np.divmod(keys[k, place], self.rank)
            parts.append(np.column_stack([i, j, relations[k], numbers]))
            count += len(numbers)
        return np.concatenate(parts)

    @functools.cached_property
    def _invariant(self) -> "Configuration":
        """The same, with ties among the relations broken whatever the order of the input."""
        if self._numbered is None or (numbered := self._numbered()) is self._refinement:
            return self
        return Configuration(numbered, self._settings, self._roles)

    @functools.cached_property
    def _relations(self) -> _Relations:
        n, fibre_count = self.graph.vertices, len(self.fibres)
        self._require(_BYTES_TO_SORT_A_PAIR * n * fibre_count, f"listing {self.rank:,} relations")
        roles = self._roles()
        samples = np.unique(roles, return_index=True)[1]
        rows = self._refinement.tuple_colours(0, (samples[:, None], np.arange(n)))
        colours, places, valencies = np.unique(rows, return_index=True, return_counts=True)
        fibres, heads = np.divmod(places, max(n, 1))
        if self.association_scheme:
            distances = self._distances[heads]
        else:
            near = np.full(rows.shape, 2, np.uint8)
            for fibre, v in enumerate(samples.tolist()):
                near[fibre, self._neighbours(v)], near[fibre, v] = 1, 0
            distances = near[fibres, heads].astype(np.int64)
        order = np.lexsort((valencies, roles[heads], fibres, distances))
        return _Relations(colours[order], samples[fibres[order]], heads[order], valencies[order])

    @functools.cached_property
    def _by_colour(self) -> NDArray[np.int64]:
        return np.argsort(self._relations.colours)

    def _numbers(self, tails: Integers, heads: Integers) -> NDArray[np.int64]:
        colours = self._refinement.tuple_colours(0, (tails, heads))
        if not isinstance(self._refinement, DenseRefinement):  # whose colours have no gaps
            colours = np.searchsorted(self._relations.colours, colours, sorter=self._by_colour)
        return self._by_colour[colours]

    def _paths(self, relations: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """For a pair (u, v) of each, the relations of (u, w) and of (w, v) for every w."""
        _, tails, heads, _ = self._relations
        middle, relations = np.arange(self.graph.vertices), relations[:, None]
        return self._numbers(tails[relations], middle), self._numbers(middle, heads[relations])

    def _batches(self, count: int) -> Iterator[NDArray[np.int64]]:
        """The numbers below the count, so few at a time that a row for each is small."""
        step = max(1, _PAIRS_AT_ONCE // max(self.graph.vertices, 1))
        return (np.arange(start, min(start + step, count)) for start in range(0, count, step))

    @property
    def _is_simple_scheme(self) -> bool:
        """Labels could hide that the graph itself is regular in any way, so they rule it out."""
        graph = self.graph
        labelled = is_labelled(graph.vertex_labels) or is_labelled(graph.edge_labels)
        return self.symmetric and not (labelled or graph.loops)

    @functools.cached_property
    def _distances(self) -> NDArray[np.int64]:
        """From vertex 0, and n where there is no path."""
        n = self.graph.vertices
        distances = np.full(n, n)
        frontier, distance = np.zeros(1, np.int64), 0
        while len(frontier):
            distances[frontier] = distance
            reached = np.concatenate([*map(self._neighbours, frontier.tolist())])
            frontier, distance = np.unique(reached[distances[reached] == n]), distance + 1
        return distances

    def _neighbours(self, v: int) -> NDArray[Any]:
        return self.graph.targets[self.graph.offsets[v] : self.graph.offsets[v + 1]]

    def _require(self, need: int, what: str) -> None:
        require_memory(need, what, self._settings)


def _made_again(graph: Graph, settings: Settings) -> Configuration:
    return colour(graph, settings).configuration()
