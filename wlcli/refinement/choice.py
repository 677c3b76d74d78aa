"""Which engine refines a graph or a pair."""

from collections.abc import Sequence

from wlcli.graph import Graph
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import Refinement
from wlcli.refinement.memory_budget import MOST_TUPLES, Shape, surely_fits
from wlcli.refinement.settings import LARGEST_K, Settings

_BY_BLOCKS = "exceptions", "stable"  # the round kinds that force every round, or none
_LEAST_ORDER, _PAIRS_AN_ARC = 300, 20
_TUPLES_WORTH_SHORTENING = 100_000


def begin_refinement(*graphs: Graph, settings: Settings, cross_tuples: bool = False) -> Refinement:
    """The graphs after round 0, in the engine that suits them."""
    if cross_tuples or not suits_exceptions(graphs, settings):
        if not cross_tuples and _is_worth_shortening(graphs, settings):
            from wlcli.refinement.tuples.shortened import ShortenedRefinement

            return ShortenedRefinement(graphs[0], graphs[1], settings)
        return begin_dense(*graphs, settings=settings, cross_tuples=cross_tuples)
    if settings.round_kind in _BY_BLOCKS or _pairs(graphs) > MOST_TUPLES:
        from wlcli.refinement.blocks.refinement import BlockRefinement

        return BlockRefinement(*graphs, settings=settings)
    from wlcli.refinement.blocks.fallback import BlocksThenDense

    return BlocksThenDense(*graphs, settings=settings, dense_fits=dense_fits(graphs, settings))


def begin_dense(*graphs: Graph, settings: Settings, cross_tuples: bool = False) -> DenseRefinement:
    """The same for a caller that needs every tuple's colour, or the tree of classes."""
    if settings.round_kind in _BY_BLOCKS:
        settings = settings._replace(round_kind="cheaper")
    if settings.variant and settings.k == 2:
        from wlcli.refinement.variants.refinement import RowRefinement

        return RowRefinement(*graphs, settings=settings)
    return DenseRefinement(*graphs, settings=settings, cross_tuples=cross_tuples)


def suits_exceptions(graphs: Sequence[Graph], settings: Settings) -> bool:
    """Whether `begin_refinement` would keep only the pairs that do not follow from their ends."""
    if settings.k != 2 or settings.variant is not None:
        return False
    if {settings.round_kind, settings.split_kind, settings.orbit_kind} != {"cheaper"}:
        return settings.round_kind in _BY_BLOCKS
    if max(graph.vertices for graph in graphs) < _LEAST_ORDER:
        return False
    arcs = sum(len(graph.targets) for graph in graphs)
    return arcs * _PAIRS_AN_ARC <= _pairs(graphs) or _pairs(graphs) > MOST_TUPLES


def dense_fits(graphs: Sequence[Graph], settings: Settings, cross_tuples: bool = False) -> bool:
    """Whether a colour for every tuple is sure to fit in memory. For k above 1."""
    orders = tuple(graph.vertices for graph in graphs)
    shape = Shape((sum(orders),), extra_bytes=1) if cross_tuples else Shape(orders)
    return settings.k <= LARGEST_K and surely_fits(shape, settings)


def may_fit(graphs: Sequence[Graph], settings: Settings, cross_tuples: bool = False) -> bool:
    """Whether one engine or the other can be expected to fit. For k above 1."""
    return dense_fits(graphs, settings, cross_tuples) or (
        not cross_tuples and suits_exceptions(graphs, settings)
    )


def _is_worth_shortening(graphs: Sequence[Graph], settings: Settings) -> bool:
    if len(graphs) == 1 or settings.k == 1 or settings.variant or settings.round_kind != "cheaper":
        return False
    return sum(int(graph.vertices**settings.k) for graph in graphs) >= _TUPLES_WORTH_SHORTENING


def _pairs(graphs: Sequence[Graph]) -> int:
    return sum(graph.vertices**2 for graph in graphs)
