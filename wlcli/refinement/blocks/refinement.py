"""The rounds while their exceptions fit, and after that the stable colouring."""

import functools
import time
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, GraphRun
from wlcli.kernels.encoding import encode
from wlcli.refinement.blocks.budget import Budget
from wlcli.refinement.blocks.colouring import BlockColouring
from wlcli.refinement.blocks.palette import COLOUR_BYTES, Palette
from wlcli.refinement.blocks.plan import Plan
from wlcli.refinement.blocks.stable import StableAttempt
from wlcli.refinement.blocks.steps import Objection, Obstacle, Steps
from wlcli.refinement.interface import NO_LIMIT, Integers, Refinement, UnevenClass
from wlcli.refinement.settings import Settings


class BlockRefinement(Refinement):
    """k=2 only. The numbers of its colours depend on the order of the vertices."""

    def __init__(self, *graphs: Graph, settings: Settings, dense_fits: bool = False) -> None:
        super().__init__(graphs, settings)
        self.budget = budget = Budget(graphs, settings, dense_fits)
        self._watch = settings.watch
        self._steps = Steps(encode([GraphRun.of(graph) for graph in graphs], exact=True), settings)
        self._history: list[NDArray[np.uint32]] = []  # the vertex classes of each round
        self._attempt: StableAttempt | None = None
        self._palette: Palette | None = None
        self._show("round 0")
        started = time.perf_counter()
        self._steps.memory = budget.memory
        try:
            self._keep(self._steps.first(), started)
        except MemoryError:
            raise budget.refusal("round 0") from None

    def advance(self, *, to_round: int = NO_LIMIT, to_difference: bool = False) -> None:
        if to_round == NO_LIMIT:
            if self.try_rounds(to_round, to_difference) is not None:
                self.skip_rounds()
            return
        any_round = functools.partial(self._round_within, self.budget.memory, lambda _: None)
        if self._do_rounds(any_round, to_round, to_difference) is not None:
            raise self.budget.refusal(f"round {self.round + 1:,}")

    def try_rounds(self, to_round: int, to_difference: bool) -> Obstacle | None:
        """Advance within the budget of a round, and return any obstacle that ended that early.

        After one, the last round's exceptions are let go.
        """
        budget = self.budget
        if to_round == NO_LIMIT or budget.dense_fits:
            next_round = functools.partial(self._round_towards_stability, to_difference)
        else:
            next_round = functools.partial(self._round_within, budget.round_memory, self._too_large)
        return self._do_rounds(next_round, to_round, to_difference)

    def stable_classes(self) -> int | None:
        """How many there are, if the stable colouring fits."""
        colouring = self._attempted(0).colouring
        return colouring.counts.classes if colouring else None

    def skip_rounds(self) -> None:
        """Go straight to the stable colouring."""
        attempt = self._attempted(0)
        self.differs |= len(self.graphs) == 2 and attempt.differs
        if attempt.colouring is None:
            raise self.budget.refusal(
                "the stable colouring", attempt.obstacle is Obstacle.TOO_MUCH_WORK
            )
        self._colouring, self._palette = attempt.colouring, None
        self.class_count = attempt.colouring.counts.classes
        self.stable = self.skipped_rounds = True

    def tuple_colours(self, side: int, vertices: Sequence[Integers | int]) -> Integers:
        tails, heads = np.broadcast_arrays(*vertices)
        colours = np.empty(tails.shape, np.int64)
        for tail in np.unique(tails).tolist():
            colours[tails == tail] = self._painted().row(side, tail)[heads[tails == tail]]
        return colours

    def vertex_colours(self, side: int, round: int | None = None) -> Integers:
        vertices = self._colouring.vertices
        is_kept = round is not None and round <= self.round
        return (self._history[round or 0] if is_kept else vertices.numbers)[vertices.span(side)]

    def class_sizes(self, colours: Integers) -> tuple[Integers, Integers]:
        in_first, in_second = self._painted().sizes(colours)
        return in_first, in_second

    def uneven_class(self) -> UnevenClass:
        return self._new_palette().uneven_class()

    def isomorphism(self) -> NDArray[np.int32] | None:
        return self._checked_pairing() if self._colouring.vertices.paired.all() else None

    @property
    def held(self) -> int:
        return self._colouring.exceptions.nbytes + sum(each.nbytes for each in self._history)

    def _do_rounds(
        self,
        next_round: Callable[[], BlockColouring | Obstacle],
        to_round: int,
        to_difference: bool,
    ) -> Obstacle | None:
        while self._goes_on(to_round, to_difference):
            started = time.perf_counter()
            try:
                outcome = next_round()
            except MemoryError:
                outcome = Obstacle.TOO_LITTLE_MEMORY
            if isinstance(outcome, Obstacle):
                del self._colouring
                return outcome
            self._keep(outcome, started)
        return None

    def _round_towards_stability(self, to_difference: bool) -> BlockColouring | Obstacle:
        budget = self.budget
        if self._attempt is None:
            outcome = self._round_within(budget.round_memory, self._too_large_or_unpromising)
            if outcome is not Obstacle.MAY_LEAD_NOWHERE:
                return outcome
        # The rounds end in the stable colouring, so they cannot fit unless that does.
        attempt = self._attempt or self._attempted(self._colouring.exceptions.nbytes)
        if attempt.obstacle and not (to_difference and attempt.differs):
            return attempt.obstacle
        stable = attempt.colouring
        if stable and budget.dense_fits and budget.suggests_orbits(stable.counts.classes):
            return Obstacle.ORBITS_ARE_CHEAPER
        return self._round_within(budget.round_memory, self._too_large)

    def _too_large(self, plan: Plan) -> Obstacle | None:
        return None if self.budget.permits(plan) else Obstacle.TOO_MUCH_WORK

    def _too_large_or_unpromising(self, plan: Plan) -> Obstacle | None:
        doubt = None if self.budget.is_promising(plan) else Obstacle.MAY_LEAD_NOWHERE
        return self._too_large(plan) or doubt

    def _round_within(self, memory: int, objection: Objection) -> BlockColouring | Obstacle:
        self._show(f"round {self.round + 1:,}")
        stable = self._attempt and self._attempt.colouring
        self._steps.memory = memory - sum(numbers.nbytes for numbers in self._history)
        self._steps.memory -= stable.exceptions.nbytes if stable else 0
        return self._steps.next_round(self._colouring, objection)

    def _attempted(self, held: int) -> StableAttempt:
        """The attempt at the stable colouring, made again if more memory might now help."""
        memory = self.budget.memory - held - sum(numbers.nbytes for numbers in self._history)
        if self._attempt is None or self._attempt.may_gain_from(memory):
            self._show("the stable colouring")
            self._attempt = StableAttempt(self._steps, self.budget, memory)
        return self._attempt

    def _keep(self, colouring: BlockColouring, started: float) -> None:
        self._colouring, self._palette = colouring, None
        self._history.append(colouring.vertices.numbers)
        self._record_one(*colouring.counts, time.perf_counter() - started)

    def _painted(self) -> Palette:
        self._palette = self._palette or self._new_palette()
        return self._palette

    def _new_palette(self) -> Palette:
        colouring = self._colouring
        if colouring.exceptions.nbytes + COLOUR_BYTES * colouring.colours > self.budget.limit:
            raise self.budget.refusal("the sizes of its classes")
        return Palette(colouring)

    def _show(self, stage: str) -> None:
        if self._watch:
            pool = self._steps.pool
            self._watch(lambda: (f"k=2, {stage}", pool.progress))
