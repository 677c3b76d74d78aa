"""Rounds by blocks for as long as that is the better way, and then by the dense engine."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import MemoryLimitError
from wlcli.graph import Graph
from wlcli.refinement.blocks.refinement import BlockRefinement
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import NO_LIMIT, Integers, Refinement, UnevenClass
from wlcli.refinement.settings import Settings


class BlocksThenDense(Refinement):
    """For graphs whose pairs the dense engine can number. That starts again from round 0."""

    def __init__(self, *graphs: Graph, settings: Settings, dense_fits: bool) -> None:
        super().__init__(graphs, settings)
        self._settings, self._dense_fits = settings, dense_fits
        try:
            self._follow(BlockRefinement(*graphs, settings=settings, dense_fits=dense_fits))
        except MemoryLimitError:
            self._follow(DenseRefinement(*graphs, settings=settings))

    def _follow(self, engine: Refinement) -> None:
        """Report from now on what this engine has done."""
        self._engine, self._log, self.round = engine, engine._log, engine.round
        self.class_count, self.differs = engine.class_count, engine.differs
        self.stable, self.skipped_rounds = engine.stable, engine.skipped_rounds

    def advance(self, *, to_round: int = NO_LIMIT, to_difference: bool = False) -> None:
        engine = self._engine
        try:
            if not isinstance(engine, BlockRefinement):
                engine.advance(to_round=to_round, to_difference=to_difference)
            elif engine.try_rounds(to_round, to_difference) is not None:
                self._go_on_from(engine, to_round, to_difference)
        finally:
            self._follow(self._engine)

    def _go_on_from(self, blocks: BlockRefinement, to_round: int, to_difference: bool) -> None:
        if self._dense_fits:
            self._start_again(DenseRefinement, to_round, to_difference)
        elif to_round != NO_LIMIT:
            if not self._try_dense(to_round, to_difference):
                self._start_again(BlockRefinement, to_round, to_difference)
        else:
            classes = blocks.stable_classes()
            is_worth_trying = classes is None or blocks.budget.suggests_orbits(classes)
            if not (is_worth_trying and self._try_dense(to_round, to_difference)):
                blocks.skip_rounds()

    def _try_dense(self, to_round: int, to_difference: bool) -> bool:
        """Over orbits it may fit after all."""
        try:
            self._start_again(DenseRefinement, to_round, to_difference)
        except MemoryLimitError:
            return False
        return True

    def _start_again(
        self, kind: type[DenseRefinement | BlockRefinement], to_round: int, to_difference: bool
    ) -> None:
        engine = kind(*self.graphs, settings=self._settings)
        engine.advance(to_round=to_round, to_difference=to_difference)
        self._engine = engine

    def tuple_colours(self, side: int, vertices: Sequence[Integers | int]) -> Integers:
        return self._engine.tuple_colours(side, vertices)

    def vertex_colours(self, side: int, round: int | None = None) -> Integers:
        return self._engine.vertex_colours(side, round)

    def class_sizes(self, colours: Integers) -> tuple[Integers, Integers]:
        return self._engine.class_sizes(colours)

    def uneven_class(self) -> UnevenClass:
        return self._engine.uneven_class()

    def isomorphism(self) -> NDArray[np.int32] | None:
        return self._engine.isomorphism()

    def drop_scratch(self) -> None:
        self._engine.drop_scratch()

    @property
    def held(self) -> int:
        return self._engine.held
