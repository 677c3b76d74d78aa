"""When each pair of tuples was first told apart, read off a refinement's tree of classes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.refinement.dense import DenseRefinement

NEVER = 1 << 40
Integers = NDArray[Any]


class History:
    """Colours are those of the last round done. A class's number is above its parent's."""

    def __init__(self, refinement: DenseRefinement) -> None:
        self._refinement = refinement
        self._parents = refinement.parents().astype(np.int64)
        self._counts = np.array([round.classes for round in refinement.rounds()], np.int64)

    def colours(self, side: int, vertices: Sequence[Integers | int]) -> Integers:
        """The colours of tuples of up to k vertices, made up to k by repeating the last."""
        padded = (*vertices, *[vertices[-1]] * (self._refinement.k - len(vertices)))
        return self._refinement.tuple_colours(side, padded).astype(np.int64)

    def after(self, round_number: int, colours: Integers) -> Integers:
        """The colours that these tuples had after an earlier round."""
        return self._refinement.earlier(colours, round_number)

    def parting_rounds(self, left: Integers, right: Integers) -> Integers:
        """The first round in which tuples of these colours differed, or NEVER."""
        left, right = np.broadcast_arrays(left, right)
        rounds = np.full(left.shape, NEVER)
        while (apart := left != right).any():
            younger, left = np.maximum(left, right), np.minimum(left, right)
            rounds = np.where(apart, np.searchsorted(self._counts, younger, side="right"), rounds)
            right = np.where(apart, self._parents[younger], left)
        return rounds
