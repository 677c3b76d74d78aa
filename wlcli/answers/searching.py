"""The search for a mapping, with its budgets. Work is counted in rough nanoseconds."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wlcli.errors import MemoryLimitError
from wlcli.graph import Graph
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import Refinement
from wlcli.refinement.settings import Settings
from wlcli.search.pairs import Colours, Finding, PairSearch

_LEAST_WORK = 10**8
# What reading and refining a pair take.
_WORK_A_VERTEX, _WORK_AN_ARC, _WORK_A_TUPLE_A_ROUND = 500, 100, 10
_LAST_RESORT = 100  # times the usual budget, where nothing else can answer


def usual_budgets(vertices: ArrayLike, arcs: ArrayLike) -> NDArray[np.int64]:
    """About as much again as reading and refining took, and at least a tenth of a second."""
    work = np.multiply(vertices, _WORK_A_VERTEX) + np.multiply(arcs, _WORK_AN_ARC)
    return np.asarray(np.maximum(work, _LEAST_WORK), np.int64)


def usual_budget(graph: Graph, refinement: Refinement | None = None) -> int:
    """The same for one pair, with any rounds that went through all the tuples counted."""
    work = int(usual_budgets(graph.vertices, len(graph.targets)))
    if isinstance(refinement, DenseRefinement) and refinement.k > 1:
        work += _WORK_A_TUPLE_A_ROUND * refinement.tuples * refinement.round
    return work


def decide(
    g: Graph, h: Graph, settings: Settings, refinement: Refinement | None = None
) -> NDArray[np.int32] | None:
    """A checked isomorphism, or None if there is none. Any refinement is a stable one."""
    isomorphic, image = PairSearch(g, h, settings).run(_colours(refinement, settings))
    assert isomorphic is not None
    return image


def usual_search(refinement: Refinement, settings: Settings) -> Finding:
    """What the usual budget finds of a stable pair that is not distinguished."""
    g, h = refinement.graphs
    try:
        search = PairSearch(g, h, settings, usual_budget(g, refinement))
        return search.run(_colours(refinement, settings))
    except (MemoryLimitError, MemoryError):
        return Finding(None)  # k-WL's own answer stands


def shallow_search(g: Graph, h: Graph, settings: Settings, last_resort: bool) -> Finding:
    """A search of k - 1 levels. If it finds them not isomorphic, k-WL distinguishes them."""
    assert settings.k > 1, "sorting vertices by their components takes three variables"
    budget = usual_budget(g) * (_LAST_RESORT if last_resort else 1)
    try:
        return PairSearch(g, h, settings, budget).run_shallow(settings.k - 1)
    except (MemoryLimitError, MemoryError):
        return Finding(None)


def _colours(refinement: Refinement | None, settings: Settings) -> Colours | None:
    """The stable colours of the vertices, if they are sure to be equitable."""
    if refinement is None or refinement.differs or settings.variant is not None:
        return None
    refinement.drop_scratch()
    own, other = (refinement.vertex_colours(side) for side in range(2))
    count = refinement.class_count
    if refinement.k > 1:
        if not np.array_equal(np.sort(own), np.sort(other)):
            return None
        used = np.unique(own)
        own, other, count = np.searchsorted(used, own), np.searchsorted(used, other), len(used)
    return Colours(own.astype(np.uint32, copy=False), other.astype(np.uint32, copy=False), count)
