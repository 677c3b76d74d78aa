"""What every engine answers about one graph or one pair."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph
from wlcli.refinement.rounds import Rounds
from wlcli.refinement.settings import Settings

NO_LIMIT = 1 << 62
Integers = NDArray[np.integer[Any]]  # of up to 64 bits


class UnevenClass(NamedTuple):
    """A class with more tuples in one graph, and one of them there."""

    in_first: int
    in_second: int
    side: int
    sample: tuple[int, ...]


class Refinement(ABC):
    """Begins with round 0 done. A *side* is 0 for the first graph and 1 for the second.

    The sides share their colours, whose numbers may depend on the order of the vertices. Arrays are
    valid until the next round.
    """

    def __init__(self, graphs: Sequence[Graph], settings: Settings) -> None:
        self.graphs = tuple(graphs)
        self.k, self.variant, self.jobs = settings.k, settings.variant, settings.jobs
        self.tuples = sum(int(graph.vertices**self.k) for graph in graphs)
        self.stable = False
        # Whether it went from the last of its rounds straight to the stable colouring.
        self.skipped_rounds = False

    @property
    @abstractmethod
    def round(self) -> int:
        """The last round done."""

    @property
    @abstractmethod
    def class_count(self) -> int:
        """How many classes there are now."""

    @property
    @abstractmethod
    def differs(self) -> bool:
        """Whether the two graphs' colour multisets differ now."""

    @abstractmethod
    def advance(self, *, to_round: int = NO_LIMIT, to_difference: bool = False) -> None:
        """Do rounds until one splits nothing, or until either condition holds.

        Without `to_round` it may skip rounds that do not fit. After a `MemoryLimitError`, only
        `rounds` and `differs` may be asked for.
        """

    @abstractmethod
    def rounds(self) -> Rounds:
        """The rounds so far."""

    @abstractmethod
    def tuple_colours(self, side: int, vertices: Sequence[Integers | int]) -> Integers:
        """The colours of some tuples, given as k arrays of vertices that broadcast together."""

    @abstractmethod
    def vertex_colours(self, side: int, round: int | None = None) -> Integers:
        """Each vertex's colour, which is that of (v, …, v): now, or after an earlier round."""

    @abstractmethod
    def class_sizes(self, colours: Integers) -> tuple[Integers, Integers]:
        """How many tuples of the first graph have each of these colours, and of the second."""

    @abstractmethod
    def uneven_class(self) -> UnevenClass:
        """Of graphs that differ, the first tuple in vertex order whose class is of the first kind
        that occurs: lacking in the second graph; lacking in the first; larger in the first; larger
        in the second. So every engine and every kind of signature finds the same.
        """

    @abstractmethod
    def isomorphism(self) -> NDArray[np.int32] | None:
        """Of graphs that do not differ, a checked mapping, if the colours pair their vertices."""

    def drop_scratch(self) -> None:  # noqa: B027
        """Once stable, keep only the memory that holds the colours and the classes."""

    def pairing(self) -> NDArray[np.int32]:
        """For each vertex of the first graph, one of its colour in the second. Unchecked."""
        own, other = self.vertex_colours(0), self.vertex_colours(1)
        holder = np.full(int(own.max(initial=0)) + 1, -1, np.int32)
        holder[other] = np.arange(len(other), dtype=np.int32)
        return holder[own]


def ranks(colours: Integers) -> NDArray[np.int64]:
    """The colours in the same order, numbered 0, 1, 2, … without gaps."""
    if colours.max(initial=0) > 2 * len(colours):
        return np.unique(colours, return_inverse=True)[1]
    return (np.cumsum(np.bincount(colours) > 0) - 1)[colours]
