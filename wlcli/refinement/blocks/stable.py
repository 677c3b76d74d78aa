"""The stable colouring without the rounds. It does not depend on the order of the steps."""

import numpy as np

from wlcli.refinement.blocks.budget import Budget
from wlcli.refinement.blocks.colouring import BlockColouring
from wlcli.refinement.blocks.plan import Plan
from wlcli.refinement.blocks.steps import EXCEPTION_BYTES, Obstacle, Steps
from wlcli.refinement.interface import NO_LIMIT

# Of colour refinement before a round. Without a bound, a chain could take one for each link.
_MOST_PASSES = 3


class StableAttempt:
    """Runs colour refinement to its end before each round, which leaves mostly singletons."""

    def __init__(self, steps: Steps, budget: Budget, memory: int) -> None:
        self.colouring: BlockColouring | None = None  # unless it did not fit
        self.differs = False  # as far as it got
        self._too_little = NO_LIMIT  # the memory that it ran out of
        self._steps, self._budget, steps.memory = steps, budget, memory
        try:
            self.obstacle = self._refine()
        except MemoryError:
            self.obstacle, self._too_little = Obstacle.TOO_LITTLE_MEMORY, memory

    def may_gain_from(self, memory: int) -> bool:
        """Whether another attempt with so many bytes could end otherwise."""
        return memory > self._too_little

    def _refine(self) -> Obstacle | None:
        steps, before = self._steps, None
        colouring: BlockColouring | Obstacle = steps.first()
        while isinstance(colouring, BlockColouring):
            self.differs = colouring.counts.uneven
            if before == colouring.counts.classes:
                self.colouring = colouring
                return None
            for _ in range(_MOST_PASSES):
                vertices = steps.next_vertices(colouring)
                if vertices.count == colouring.vertices.count:
                    break
                vertices = steps.equitable(vertices, colouring.exceptions.nbytes)
                colouring = steps.regrouped(colouring.exceptions, vertices)
                self.differs = colouring.counts.uneven
            before = colouring.counts.classes
            colouring = steps.next_round(colouring, self._objection)
        return colouring

    def _objection(self, plan: Plan) -> Obstacle | None:
        """Unless more singletons appear, nearly all connected pairs of others end as exceptions."""
        if plan.total <= self._budget.trial_terms:
            return None
        components = plan.right.components(self._steps.pool)[plan.is_non_singleton]
        sizes = np.bincount(components).astype(float)
        exceptions, terms = (sizes**2).sum(), (sizes**3).sum()
        if exceptions * EXCEPTION_BYTES > self._steps.memory:
            return Obstacle.TOO_LITTLE_MEMORY
        return Obstacle.TOO_MUCH_WORK if terms > self._budget.stable_terms(plan) else None
