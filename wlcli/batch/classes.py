"""Sorting graphs into classes as their digests arrive."""

import bisect
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.digests import digest_text
from wlcli.answers.policy import Detail, Effort, Question, settle
from wlcli.batch._digest_table import DigestTable
from wlcli.batch.jobs import ClassKeys, Digests, Job, jobs_of
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph import Graph, as_directed
from wlcli.refinement.settings import Settings

Member = TypeVar("Member")

_TUPLES_WORTH_A_SEARCH = 500


class Classes:
    """Classes are numbered from 0 in the order of their first members. Digests decide."""

    _job: ClassVar[type[Digests]] = Digests

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._table = DigestTable()

    @property
    def count(self) -> int:
        """How many there are so far."""
        return self._table.count

    def jobs(self, items: Iterable[Piece | WLError]) -> Iterator[Job | WLError]:
        """The work whose rows `assign` takes."""
        return jobs_of(self.job, items)

    def job(self, piece: Piece) -> Job:
        """The same for one piece, as `jobs` would cut them."""
        return self._job(piece)

    def assign(self, piece: Piece, rows: NDArray[Any]) -> NDArray[np.int64]:
        """The class of each of the piece's graphs."""
        return self._table.classify(rows)

    def digest(self, number: int) -> str:
        """The digest of a class's members."""
        first, second = self._table.digest(number)
        return digest_text(self._settings.test, first, second, self._settings.rounds)


class NamelessClasses(Classes):
    """The same classes at stability for k ≥ 2, found sooner because no digest is asked for."""

    _job = ClassKeys

    def digest(self, number: int) -> str:
        raise TypeError("these classes have keys in place of digests")


class SplitClasses(Classes, ABC, Generic[Member]):
    """Graphs that share a digest are compared again, so each digest's first graph is kept."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._digest_of = array("q")  # by class
        self._first_class = array("q")  # by digest
        # The pieces that brought new digests: the first that each brought, by which graphs, and
        # how to get at those.
        self._pieces: list[tuple[int, NDArray[np.int64], Callable[[int], Member]]] = []

    @property
    def count(self) -> int:
        return len(self._digest_of)

    def digest(self, number: int) -> str:
        return super().digest(self._digest_of[number])

    def _split(
        self, digests: NDArray[np.uint64], member: Callable[[int], Member]
    ) -> NDArray[np.int64]:
        known = self._table.count
        numbers = self._table.classify(digests)
        if len(firsts := first_members(numbers, known)):
            self._pieces.append((known, firsts, member))
        for index, number in enumerate(numbers.tolist()):
            if number == len(self._first_class):
                self._first_class.append(found := self.count)
            else:
                found = self._class_of(number, member(index))
            if found == self.count:
                self._digest_of.append(number)
            numbers[index] = found
        return numbers

    def _founder(self, number: int) -> tuple[Member, int]:
        """The first graph that had a digest, and its class."""
        place = bisect.bisect_right(self._pieces, number, key=lambda entry: entry[0]) - 1
        first, indexes, member = self._pieces[place]
        return member(int(indexes[number - first])), self._first_class[number]

    @abstractmethod
    def _class_of(self, number: int, member: Member) -> int:
        """For a graph whose digest has been seen before: its class, or `count` for a new one."""


class ExactClasses(SplitClasses[Graph]):
    """The classes of the exact engine."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings._replace(exact=True, watch=None))
        self._firsts: dict[int, list[tuple[Graph, int]]] = {}  # by digest, once two graphs share it

    def assign(self, piece: Piece, rows: NDArray[Any]) -> NDArray[np.int64]:
        return self._split(rows, lambda index: as_directed(piece.graph(index)))

    def _class_of(self, number: int, member: Graph) -> int:
        if number not in self._firsts:
            self._firsts[number] = [self._founder(number)]
        # A checked mapping rests on no hash either, and is cheaper than all but tiny rounds.
        is_small = member.vertices**self._settings.k < _TUPLES_WORTH_A_SEARCH
        question = Question(Detail.DIFFERENCE, Effort.NONE) if is_small else Question(Detail.NONE)
        for other, found in self._firsts[number]:
            if not settle(other, member, self._settings, question).distinguished:
                return found
        self._firsts[number].append((member, self.count))
        return self.count


def first_members(numbers: NDArray[np.int64], known: int) -> NDArray[np.int64]:
    """Which graphs are the first of their class, if so many classes were known before them."""
    highest = np.maximum.accumulate(np.append(known - 1, numbers))
    return np.flatnonzero(np.diff(highest))
