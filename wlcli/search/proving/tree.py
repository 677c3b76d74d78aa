"""Walks the tree of a pair that is known not to be isomorphic, and yields the steps of its proof.

Pebbles go on one graph, the *leader*, and the other's vertices are the candidates. The walk never
goes back on a choice, because it pebbles only in a component that is to blame: one of which the
leader has more copies than the other graph.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from wlcli.errors import WLError
from wlcli.graph import Graph, GraphRun
from wlcli.kernels._graphs import Graphs
from wlcli.kernels.encoding import encode
from wlcli.search.assembly import new_workspace
from wlcli.search.proving._pebbled import PebbledGraph
from wlcli.search.proving.blame import Blame, Vertices, find_blame
from wlcli.search.symmetry import automorphism_group
from wlcli.support.machine import usable_cores
from wlcli.support.resources import Resources
from wlcli.support.threads import in_parallel

Permutation = dict[int, int]  # of the points that it moves
Result = TypeVar("Result")
_ARCS_WORTH_A_THREAD = 2000
_PATIENCE = 8
_FEW_GENERATORS = 8  # random elements then nearly always give the whole stabiliser


class Step(NamedTuple):
    rule: str
    side: int = 0  # 0 if its vertices are G's, and 1 if they are H's
    vertices: list[int] | Permutation = []  # noqa: RUF012


class _Side:
    """One graph of the pair."""

    def __init__(self, number: int, graph: Graph, graphs: Graphs, resources: Resources) -> None:
        self.number, self._graph, self._resources = number, graph, resources
        self.pebbled = PebbledGraph(graphs, new_workspace(resources))

    def add_stabiliser(self) -> float:
        """Find the group that fixes the pebbles. Returns the logarithm of its order."""
        group = automorphism_group(self._graph, self._resources, self.pebbled.pebbles())
        self.pebbled.add_generators(group.starts, group.points, group.images)
        factors = np.flatnonzero(group.exponents)
        return math.fsum(group.exponents[factors] * np.log(factors))

    def joining(self, vertices: list[int]) -> list[Step]:
        """Automorphisms that make the orbits of which this is the union."""
        used: list[Permutation] = []
        self.pebbled.orbits(vertices, used)
        return [Step("automorphism", self.number, each) for each in used]


@dataclass
class _Choice:
    """A vertex of the leader to pebble."""

    vertex: int
    cell: int
    orbit: int  # its size
    automorphisms: list[Step]  # that make the orbit
    component: Vertices | None  # None if it is known to be the only one in its cluster
    below: "_Level | None" = None
    visits: int = 0  # by nodes with several subtrees
    next_asking: int = 0

    def is_time_to_ask(self, generators: int) -> bool:
        """The search can give a node's whole stabiliser. That is costly, and rarer once in vain."""
        self.visits += 1
        waiting = max(self.next_asking, _PATIENCE * (generators <= _FEW_GENERATORS))
        return generators > 0 and self.visits > waiting


@dataclass
class _Level:
    """The leader's pebbles, as all nodes with the same ones share them."""

    suspects: list[Vertices]  # unions of clusters in which to look for the blame, in order
    otherwise: int | None  # a vertex of the one component that is left
    choices: dict[int, _Choice] = field(default_factory=dict)  # by a vertex of their component


def refutation(g: Graph, h: Graph, resources: Resources) -> Iterator[Step]:
    """The steps of a proof that the graphs are not isomorphic, which they must not be."""
    if (g.vertices, len(g.targets)) != (h.vertices, len(h.targets)):
        return iter([Step("differ")])
    return _Walk(g, h, resources).steps()


class _Walk:
    def __init__(self, g: Graph, h: Graph, resources: Resources) -> None:
        self._resources = resources
        self._encoded = encode([GraphRun.of(g), GraphRun.of(h)], exact=True)
        # Two searches at once could each take all of --max-memory.
        is_worth_it = len(g.targets) > _ARCS_WORTH_A_THREAD and resources.max_memory is None
        self._is_parallel = is_worth_it and (resources.jobs or usable_cores()) > 1
        self._leader, self._other = self._on_both(
            lambda side: _Side(side, (g, h)[side], Graphs(self._encoded[side]), resources)
        )

    def _on_both(self, function: Callable[[int], Result]) -> list[Result]:
        return in_parallel(function, range(2)) if self._is_parallel else [function(0), function(1)]

    def steps(self) -> Iterator[Step]:
        if not self._leader.pebbled.is_like(self._other.pebbled):
            yield Step("differ")
            return
        own, other = self._on_both(lambda side: (self._leader, self._other)[side].add_stabiliser())
        if own > other:  # the candidates' group prunes more than the leader's does
            self._leader, self._other = self._other, self._leader
        nodes = [self._node(self._level(None))]
        while nodes:
            if (item := next(nodes[-1], None)) is None:
                nodes.pop()
            elif isinstance(item, _Level):
                nodes.append(self._node(item))
            else:
                yield item

    def _node(self, level: _Level) -> Iterator[Step | _Level]:
        """A node's own steps, and the level wherever a node below belongs."""
        leader, other = self._leader, self._other
        choice, partners = self._choose(level)
        yield Step("pebble", leader.number, [choice.vertex])
        leader.pebbled.pebble(choice.vertex)
        candidates = [w for w in other.pebbled.members(choice.cell) if w not in partners]
        spare = choice.orbit - 1 - len(partners)
        rejected, tried = self._to_refute(candidates, spare)
        if len(tried) > 1 and choice.is_time_to_ask(other.pebbled.generator_count()):
            before = len(tried)
            other.add_stabiliser()
            rejected, tried = self._to_refute(candidates, spare)
            choice.next_asking = 0 if len(tried) < before else choice.visits * _PATIENCE

        refuted = [w for orbit in rejected + tried for w in orbit]
        if len(refuted) < len(candidates) + len(partners):
            yield from choice.automorphisms
        if len(refuted) > len(rejected) + len(tried):
            yield from other.joining(refuted)
        if rejected:
            yield Step("reject", other.number, [orbit[0] for orbit in rejected])
        for orbit in tried:
            yield Step("try", other.number, orbit[:1])
            other.pebbled.pebble(orbit[0])
            choice.below = choice.below or self._level(choice.component)
            yield choice.below
            other.pebbled.lift()
        leader.pebbled.lift()
        yield Step("end")

    def _to_refute(
        self, candidates: list[int], spare: int
    ) -> tuple[list[list[int]], list[list[int]]]:
        """The orbits to reject and those to try, if so many candidates may be left."""
        orbits = self._other.pebbled.orbits(candidates)
        balancing = set(self._other.pebbled.balancing([o[0] for o in orbits], self._leader.pebbled))
        if spare:
            orbits.sort(key=lambda orbit: (orbit[0] in balancing, len(orbit)), reverse=True)
        rejected: list[list[int]] = []
        tried: list[list[int]] = []
        for orbit in orbits:
            if len(orbit) <= spare:
                spare -= len(orbit)
            else:
                (tried if orbit[0] in balancing else rejected).append(orbit)
        return rejected, tried

    def _level(self, component: Vertices | None) -> _Level:
        """What the latest pebble has left of its component. The largest part is looked at last."""
        vertices, clusters = self._leader.pebbled.clusters(component)
        bounds = max(clusters, key=lambda bounds: bounds[-1] - bounds[0], default=[0, 0])
        largest = vertices[bounds[0] : bounds[-1]]
        suspects = [np.delete(vertices, np.s_[bounds[0] : bounds[-1]])] if len(clusters) > 1 else []
        if len(bounds) > 2:
            return _Level([*suspects, largest.copy()], None)
        # Its newest cell is near the latest pebble, where the selector should begin.
        newest = int(largest[self._leader.pebbled.cells_of(largest).argmax()]) if clusters else None
        return _Level(suspects, newest)

    def _choose(self, level: _Level) -> tuple[_Choice, set[int]]:
        """A choice, and the candidates that match it within their components."""
        blame = next(filter(None, map(self._blame, level.suspects)), None)
        culprit = blame.vertex if blame else level.otherwise
        if culprit is None:
            raise WLError("no proof was found that the graphs differ: please report this fault")
        if culprit not in level.choices:
            level.choices[culprit] = self._choice(culprit, blame)
        choice = level.choices[culprit]
        return choice, set(blame.orbit(choice.vertex)[1]) if blame else set()

    def _blame(self, vertices: Vertices) -> Blame | None:
        sides = self._leader, self._other
        return find_blame(
            [self._encoded[side.number] for side in sides],
            [side.pebbled for side in sides],
            vertices,
            self._resources,
        )

    def _choice(self, culprit: int, blame: Blame | None) -> _Choice:
        """In the culprit's component and the target cell, a vertex of the largest orbit."""
        pebbled = self._leader.pebbled
        cell = pebbled.target(int(pebbled.cells_of(np.array([culprit], np.uint32))[0]))
        members = pebbled.members(cell)
        component = self._component(culprit) if blame else None
        inside = set(members if component is None else component.tolist())

        def best() -> tuple[int, list[int]]:
            orbits = pebbled.orbits(members)
            orbit = max((each for each in orbits if not inside.isdisjoint(each)), key=len)
            return min(inside.intersection(orbit)), orbit

        vertex, orbit = best()
        if blame and len(orbit) < len(blame.orbit(vertex)[0]):
            self._leader.add_stabiliser()
            vertex, orbit = best()
        automorphisms = self._leader.joining(orbit) if len(orbit) > 1 else []
        return _Choice(vertex, cell, len(orbit), automorphisms, component)

    def _component(self, v: int) -> Vertices:
        vertices, (bounds,) = self._leader.pebbled.clusters(np.array([v], np.uint32))
        after = np.searchsorted(bounds, np.argmax(vertices == v), "right")
        return vertices[bounds[after - 1] : bounds[after]].copy()
