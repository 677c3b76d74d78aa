"""What every engine answers about one graph or one pair."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph
from wlcli.graph.mapping import is_isomorphism
from wlcli.refinement.rounds import Rounds
from wlcli.refinement.settings import Settings

NO_LIMIT = 1 << 62
Integers = NDArray[np.integer[Any]]  # of up to 64 bits
_WIDE_ROUND = np.dtype("i8, i8, i8, i8, f4")  # the fields of `_loop.ROUND`, in 64 bits

# Picks classes by their sizes in the first graph and in the second.
Wanted = Callable[[Integers, Integers], NDArray[np.bool_]]
# Each with the side that has more. In one order, so that every engine finds the same witness.
UNEVEN_KINDS: tuple[tuple[int, Wanted], ...] = (
    (0, lambda _, second: second == 0),
    (1, lambda first, _: first == 0),
    (0, lambda first, second: first > second),
    (1, lambda first, second: second > first),
)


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
        self.round = -1  # the last one done
        self.class_count = 0
        self.differs = False  # whether the two graphs' colour multisets have been seen to differ
        self.stable = False
        # Whether it went from the last of its rounds straight to the stable colouring.
        self.skipped_rounds = False
        self._log: list[NDArray[Any]] = []  # batches of rounds, with the fields of `_loop.ROUND`

    @abstractmethod
    def advance(self, *, to_round: int = NO_LIMIT, to_difference: bool = False) -> None:
        """Do rounds until one splits nothing, or until either condition holds.

        Without `to_round` it may skip rounds that do not fit. After a `MemoryLimitError`, only
        `rounds` and `differs` may be asked for.
        """

    def rounds(self) -> Rounds:
        """The rounds so far."""
        return Rounds(list(self._log), paired=len(self.graphs) == 2)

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
        """Of graphs that differ, find the first tuple of the first of `UNEVEN_KINDS` to occur."""

    @abstractmethod
    def isomorphism(self) -> NDArray[np.int32] | None:
        """Of graphs that do not differ, a checked mapping, if the colours pair their vertices."""

    def drop_scratch(self) -> None:  # noqa: B027
        """Once stable, keep only the memory that holds the colours and the classes."""

    @property
    @abstractmethod
    def held(self) -> int:
        """The bytes that it holds now, which count against the limit of whatever comes next."""

    def _checked_pairing(self) -> NDArray[np.int32] | None:
        """Pair the vertices that share a colour, and return that if it is an isomorphism."""
        (g, h), own, other = self.graphs, self.vertex_colours(0), self.vertex_colours(1)
        holder = np.full(int(own.max(initial=0)) + 1, -1, np.int32)
        holder[other] = np.arange(len(other), dtype=np.int32)
        image = holder[own]
        return image if is_isomorphism(g, h, image, self.jobs) else None

    def _goes_on(self, to_round: int, to_difference: bool) -> bool:
        return not (self.stable or self.round >= to_round or (to_difference and self.differs))

    def _record(self, batch: NDArray[Any]) -> None:
        """Log some rounds, and take the state of the refinement from the last."""
        before = batch.item(-2)[0] if len(batch) > 1 else self.class_count
        self.class_count, _, _, uneven, _ = batch.item(-1)
        self.round += len(batch)
        self.stable = self.round > 0 and self.class_count == before
        self.differs = len(self.graphs) == 2 and uneven > 0
        self._log.append(batch)

    def _record_one(self, classes: int, in_g: int, in_h: int, uneven: bool, seconds: float) -> None:
        self._record(np.array([(classes, in_g, in_h, uneven, seconds)], _WIDE_ROUND))


def ranks(colours: Integers) -> NDArray[np.int64]:
    """The colours in the same order, numbered 0, 1, 2, … without gaps."""
    if colours.max(initial=0) > 2 * len(colours):
        return np.unique(colours, return_inverse=True)[1]
    return (np.cumsum(np.bincount(colours) > 0) - 1)[colours]
