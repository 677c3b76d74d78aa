"""Whether two graphs are isomorphic, and what trees cut off at a depth show of k-WL."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, GraphRun
from wlcli.graph.mapping import is_isomorphism
from wlcli.kernels._graphs import Graphs
from wlcli.kernels.encoding import Encoded, encode
from wlcli.search._budget import UNLIMITED
from wlcli.search._workspace import Workspace
from wlcli.search.assembly import WHOLE_HASH, new_labeller, new_workspace
from wlcli.search.form.labels import ranked
from wlcli.search.groups._first_path import EXHAUSTED, FOUND
from wlcli.search.pairs._greedy import greedy_mapping
from wlcli.search.pairs._pairs import Descent, ShallowTree
from wlcli.support.resources import Resources

# The work that a descent may take without getting deeper: for each vertex and arc, and besides.
_STALL_A_VERTEX, _STALL_AN_ARC, _LEAST_STALL = 2000, 150, 10**6


class Finding(NamedTuple):
    isomorphic: bool | None  # None when not known
    image: NDArray[np.int32] | None = None  # checked edge by edge


class Colours(NamedTuple):
    """Equitable colours of a pair. Each below `number` has as many vertices in both, and some."""

    own: NDArray[np.uint32]
    other: NDArray[np.uint32]
    number: int


class PairSearch:
    """Two graphs, and the work that may be spent on them."""

    def __init__(
        self,
        g: Graph,
        h: Graph,
        resources: Resources,
        work: int = UNLIMITED,
        hash_mask: int = WHOLE_HASH,
    ) -> None:
        self._graphs, self._resources, self._hash_mask = (g, h), resources, hash_mask
        self._runs = GraphRun.of(g), GraphRun.of(h)
        self.work_left = work

    def run(self, colours: Colours | None = None) -> Finding:
        """A guess or a short descent maps most pairs. Canonical forms tell the others."""
        if colours and (guess := self.guess(colours)).isomorphic:
            return guess
        finding = self.descend(colours=colours)
        return self.compare_forms() if finding.isomorphic is None else finding

    def run_shallow(self, levels: int) -> Finding:
        """If this finds them not isomorphic, (levels + 1)-WL distinguishes them."""
        finding = self.descend(levels)
        return self.compare_traces(levels) if finding.isomorphic is None else finding

    def guess(self, colours: Colours) -> Finding:
        """Pair neighbours by their colours, and never go back."""
        first, second = self._sides
        image = greedy_mapping(new_workspace(self._resources), first, second, *colours)
        is_found = image is not None and self._is_isomorphism(image)
        return Finding(True, image) if is_found else Finding(None)

    def descend(self, levels: int | None = None, colours: Colours | None = None) -> Finding:
        """Look in the second graph's tree for a path of the first's, without any pruning."""
        g = self._graphs[0]
        stall = _STALL_A_VERTEX * g.vertices + _STALL_AN_ARC * len(g.targets) + _LEAST_STALL
        workspace = self._new_workspace()
        descent = Descent(workspace, *self._sides)
        if colours:
            descent.take_colours(*colours)
        outcome = descent.run(min(stall, self.work_left // 2), levels)
        self.work_left -= workspace.budget.spent
        if outcome == FOUND and self._is_isomorphism(image := descent.mapping()):
            return Finding(True, image)
        return Finding(False if outcome == EXHAUSTED else None)

    def compare_forms(self) -> Finding:
        """Isomorphic graphs' canonical orders give an isomorphism."""
        if self.work_left <= 0:
            return Finding(None)
        workspace = self._new_workspace()
        labeller = new_labeller(workspace, keeps_group=False)
        own = labeller.orders(ranked(self._runs[0]), 1)
        other = None if own is None else labeller.orders(ranked(self._runs[1]), 1)
        self.work_left -= workspace.budget.spent
        if own is None or other is None:
            return Finding(None)
        if len(own) != len(other):
            return Finding(False)
        image = np.empty_like(own)
        image[own] = other
        return Finding(True, image) if self._is_isomorphism(image) else Finding(False)

    def compare_traces(self, levels: int) -> Finding:
        """Graphs that (levels + 1)-WL does not distinguish share their best trace of that depth."""
        if self.work_left <= 0:
            return Finding(None)
        workspace = self._new_workspace()
        tree = ShallowTree(workspace)
        own, other = (tree.best_trace(side, levels) for side in self._sides)
        self.work_left -= workspace.budget.spent
        return Finding(None if own is None or other is None or own == other else False)

    def _new_workspace(self) -> Workspace:
        return new_workspace(self._resources, self._hash_mask, self.work_left)

    @cached_property
    def _sides(self) -> tuple[Graphs, Graphs]:
        first, second = encode(self._runs, exact=True)
        return Graphs(first), Graphs(second)

    def _is_isomorphism(self, image: NDArray[np.int32]) -> bool:
        return is_isomorphism(*self._graphs, image, self._resources.jobs)


def shallow_leaves(
    encoded: Encoded, levels: NDArray[np.int64], resources: Resources, hash_mask: int = WHOLE_HASH
) -> NDArray[np.uint64]:
    """For each graph whose best trace ends within its levels, two words that hash the best leaf.

    For the others, UNKNOWN twice. No limit on work cuts this short, since the work depends on how
    the vertices are numbered.
    """
    return ShallowTree(new_workspace(resources, hash_mask)).best_leaves(Graphs(encoded), levels)
