"""A loop with its memory and its threads."""

import functools

import numpy as np

from wlcli.kernels._thread_pool import ThreadPool
from wlcli.refinement.loop._exact import Ranker
from wlcli.refinement.loop._loop import Loop
from wlcli.refinement.loop._memory import Memory
from wlcli.refinement.loop._partition import Partition
from wlcli.refinement.loop._space import Space
from wlcli.refinement.loop._vertices import VertexSpace
from wlcli.refinement.memory_budget import (
    MemoryBudget,
    Shape,
    estimate,
    row_words,
    scratch_words,
    thread_count,
)
from wlcli.refinement.settings import Settings, instruction_set
from wlcli.refinement.variants.table import VARIANTS


class Workspace:
    """A loop with its memory, good for one refinement after another.

    With `crossed`, one graph stands for the union of two, and the caller fills in `owners`.
    """

    def __init__(self, shape: Shape, settings: Settings, crossed: bool = False) -> None:
        own = shape.tuples(settings.k) * shape.extra_bytes
        budget = MemoryBudget(shape, settings, functools.partial(estimate, shape), own)
        self.pool = ThreadPool(thread_count(shape, settings))
        self.owners = np.zeros(shape.tuples(settings.k), np.uint8) if crossed else None
        self.memory = Memory(budget.permit)
        self.partition = Partition(self.memory, self.owners)
        parts = settings, self.partition, self.pool
        self.space: Space
        if settings.variant:
            self.space = VARIANTS[settings.variant].space_class()(*parts)
        elif settings.k == 1:
            self.space = VertexSpace(*parts)
        else:
            from wlcli.refinement.tuples._tuples import TupleSpace

            self.space = TupleSpace(*parts, instruction_set(), budget.is_ample)
        ranker = None
        if settings.exact:
            ranker = Ranker(self.space, scratch_words(shape, settings), row_words(shape, settings))
        self.loop = Loop(self.space, ranker, settings.split_kind)
        budget.follow(self.loop)
