"""The members that two lists of numbers share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Indexes = NDArray[np.intp]


def common(first: NDArray[Any], second: NDArray[Any]) -> tuple[Indexes, Indexes]:
    """Where they stand in each. A number's kth place in one goes with its kth in the other.

    >>> [at.tolist() for at in common(np.array([7, 5, 7, 7]), np.array([7, 9, 7]))]
    [[0, 2], [0, 2]]
    """
    first_order, second_order = (np.argsort(each, kind="stable") for each in (first, second))
    first, second = first[first_order], second[second_order]
    earlier_copies = np.arange(len(first)) - np.searchsorted(first, first)
    places = np.searchsorted(second, first) + earlier_copies
    found = np.flatnonzero(places < len(second))
    found = found[second[places[found]] == first[found]]
    return first_order[found], second_order[places[found]]
