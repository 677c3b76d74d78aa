"""The stable colouring without the rounds. It does not depend on the order of the steps."""

import numpy as np

from wlcli.refinement.blocks.budget import Budget
from wlcli.refinement.blocks.colouring import BlockColouring
from wlcli.refinement.blocks.plan import Plan
from wlcli.refinement.blocks.steps import EXCEPTION_BYTES, NotPermittedError, Steps
from wlcli.refinement.interface import NO_LIMIT

# Of colour refinement before a round. Without a bound, a chain could take one for each link.
_MOST_PASSES = 3


class StableAttempt:
    """Runs colour refinement to its end before each round, which leaves few classes open."""

    def __init__(self, steps: Steps, budget: Budget, memory: int) -> None:
        self.colouring: BlockColouring | None = None  # unless it did not fit
        self.differs = False  # as far as it got
        self._too_little = NO_LIMIT  # the memory that it ran out of
        self._steps, self._budget, steps.memory = steps, budget, memory
        try:
            self._refine()
        except NotPermittedError:
            pass
        except MemoryError:
            self._too_little = memory

    def may_gain_from(self, memory: int) -> bool:
        """Whether another attempt with so many bytes could end otherwise."""
        return memory > self._too_little

    def _refine(self) -> None:
        steps, before = self._steps, None
        colouring = self._noted(steps.first())
        while before != colouring.counts.classes:
            for _ in range(_MOST_PASSES):
                vertices = steps.next_vertices(colouring)
                if vertices.count == colouring.vertices.count:
                    break
                vertices = steps.equitable(vertices, colouring.exceptions.nbytes)
                colouring = self._noted(steps.regrouped(colouring.exceptions, vertices))
            before = colouring.counts.classes
            colouring = self._noted(steps.next_round(colouring, self._permits))
        self.colouring = colouring

    def _noted(self, colouring: BlockColouring) -> BlockColouring:
        self.differs = colouring.counts.uneven
        return colouring

    def _permits(self, plan: Plan) -> bool:
        """Unless more vertices become single, nearly all connected open pairs end as exceptions."""
        if plan.total <= self._budget.trial_terms:
            return True
        sizes = np.bincount(plan.right.components(self._steps.pool)[plan.is_open]).astype(float)
        exceptions, terms = (sizes**2).sum(), (sizes**3).sum()
        fits = exceptions * EXCEPTION_BYTES <= self._steps.memory
        return bool(fits and terms <= self._budget.stable_terms(plan))
