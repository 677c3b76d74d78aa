"""Sorting a collection into classes.

Every graph gets a *key*, and graphs whose keys differ are in different classes. Equal keys mean one
class, except in three cases, where a graph is compared with the first of each class with its key:

- `decide` asks for isomorphism. Different canonical forms tell two graphs apart.
- `exact` asks that no class rests on a hash.
- The graph is *large*, and has only its digest at k=1 for a key. Every test tells apart what k=1
  does. Graphs of one class have one order, so all of them are large or none is.
"""

import bisect
import functools
import itertools
import sys
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wlcli.batch._digest_table import DigestTable
from wlcli.batch.executors import Batch
from wlcli.batch.jobs import Digests, Job, jobs_of
from wlcli.errors import MemoryLimitError, WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph import Graph
from wlcli.graph.mapping import is_isomorphism
from wlcli.refinement.memory_budget import Shape, surely_fits
from wlcli.refinement.settings import Settings, Test

if TYPE_CHECKING:  # Sorting by digests alone must not load the search.
    from wlcli.batch.class_jobs import Forms

_LARGEST_SMALL = 2000  # vertices, past which a digest at k=2 takes seconds


@dataclass
class _Member:
    """A graph that shares its key."""

    piece: Piece
    index: int
    forms: "Forms | None"
    number: int = 0  # of its class, once it is the first of one
    full_key: NDArray[Any] | WLError | None = None  # a large graph's under the test itself

    @property
    def form(self) -> int | None:
        return self.forms.hash(self.index) if self.forms else None

    @property
    def order(self) -> NDArray[Any]:
        assert self.forms
        return self.forms.orders[self.forms.starts[self.index] : self.forms.starts[self.index + 1]]

    @functools.cached_property
    def graph(self) -> Graph:
        return self.piece.graph(self.index)

    def alone(self) -> Piece:
        return self.piece.slice(self.index, self.index + 1)


class Classifier:
    """Numbers classes from 0, in the order of their first members.

    With `by_digest`, which is for --json, every key is the graph's digest, and none is large.
    """

    def __init__(
        self, batch: Batch, decide: bool = False, by_digest: bool = False, test: Test | None = None
    ) -> None:
        self._batch, self._decide, self._by_digest = batch, decide, by_digest
        self._settings = settings = batch.settings.under(test or batch.settings.test)
        self._largest_small = (
            sys.maxsize if by_digest or settings.test == 1 else _largest_small_order(settings)
        )
        self.has_large = False
        self._keys = DigestTable()
        # A split is a class that is not the first with its key.
        self._splits = array("q")  # how many keys had come before each
        self._split_keys = array("q")
        # For each piece that may be compared: its first new key, and the graphs with new keys.
        self._founders: list[tuple[int, NDArray[np.int64], Piece, Forms | None]] = []
        # The first graph of each class: by key once two graphs share it, and then by form.
        self._firsts: dict[int, dict[int | None, list[_Member]]] = {}

    @property
    def count(self) -> int:
        """How many classes there are so far."""
        return self._keys.count + len(self._splits)

    def keys(self) -> NDArray[np.uint64]:
        """The two words of each class's key."""
        words = self._keys.words()
        return np.insert(words, self._splits, words[self._split_keys], axis=0)

    def sort(self, pieces: Iterable[Piece | WLError]) -> Iterator[tuple[Piece, NDArray[np.int64]]]:
        """The same graphs, each with its class."""
        for job, rows in self._batch.results(jobs_of(self.job, self.large_alone(pieces))):
            yield job.piece, self.assign(job.piece, rows)

    def large_alone(self, items: Iterable[Piece | WLError]) -> Iterator[Piece | WLError]:
        """The same graphs and errors, with a piece to itself for each large graph."""
        for item in items:
            if isinstance(item, WLError) or item.orders.max() <= self._largest_small:
                yield item
                continue
            self.has_large, large = True, np.flatnonzero(item.orders > self._largest_small)
            cuts = sorted({0, *large.tolist(), *(large + 1).tolist(), item.size})
            yield from itertools.starmap(item.slice, itertools.pairwise(cuts))

    def job(self, piece: Piece) -> Job:
        """The work that gives the keys of a piece from `large_alone`."""
        return self._key_job(piece, 1 if self._is_large(piece) else self._settings.test)

    def assign(self, piece: Piece, rows: Any) -> NDArray[np.int64]:
        """The class of each of the piece's graphs, from what its job gave."""
        words, forms = rows if self._decide else (rows, None)
        known = self._keys.count
        keys = self._keys.classify(words)
        if not (self._decide or self._settings.exact or self._is_large(piece)):
            return self._first_classes(keys)
        if len(founders := first_members(keys, known)):
            self._founders.append((known, founders, piece, forms))
        others = np.delete(np.arange(len(keys)), founders)
        keys_so_far = (known + np.searchsorted(founders, others)).tolist()
        found = [
            self._class_of(_Member(piece, index, forms), keys.item(index), so_far)
            for index, so_far in zip(others.tolist(), keys_so_far, strict=True)
        ]
        classes = self._first_classes(keys)
        classes[others] = found
        return classes

    def _is_large(self, piece: Piece) -> bool:
        return bool(piece.orders[0] > self._largest_small)

    def _key_job(self, piece: Piece, test: Test) -> Job:
        """The cheapest work that gives keys under this test."""
        option = "--json" if self._by_digest and test != 1 else None
        if self._decide:
            from wlcli.batch.class_jobs import DigestsAndForms

            return DigestsAndForms(piece, test=test, option=option)
        needs_rounds = self._by_digest or self._settings.exact or self._settings.rounds is not None
        if isinstance(test, int) and test > 1 and not needs_rounds:
            from wlcli.batch.class_jobs import ClassKeys

            return ClassKeys(piece, test=test)
        return Digests(piece, test=test, option=option)

    def _first_classes(self, keys: NDArray[np.int64]) -> NDArray[np.int64]:
        """The first class with each of these keys."""
        return keys + np.searchsorted(self._splits, keys, "right") if self._splits else keys

    def _founder(self, key: int) -> _Member:
        """The first graph that had this key."""
        place = bisect.bisect_right(self._founders, key, key=lambda entry: entry[0]) - 1
        first, indexes, piece, forms = self._founders[place]
        number = key + bisect.bisect_right(self._splits, key)
        return _Member(piece, indexes.item(key - first), forms, number)

    def _class_of(self, member: _Member, key: int, keys_so_far: int) -> int:
        """The class of a graph whose key has come before, which may be a new class."""
        if key not in self._firsts:
            founder = self._founder(key)
            self._firsts[key] = {founder.form: [founder]}
        if match := self._match(member, self._firsts[key]):
            return match.number
        member.number = keys_so_far + len(self._splits)
        self._firsts[key].setdefault(member.form, []).append(member)
        self._splits.append(keys_so_far)
        self._split_keys.append(key)
        return member.number

    def _match(self, member: _Member, by_form: dict[int | None, list[_Member]]) -> _Member | None:
        """The first graph of its class, if any. A pair that nothing settles stays apart."""
        if (form := member.form) is None:
            rivals = list(itertools.chain(*by_form.values()))
        else:
            for rival in by_form.get(form, []):
                if _orders_agree(member, rival):
                    return rival
            rivals = by_form.get(form, []) + by_form.get(None, [])
        unsettled = []
        for rival, answer in zip(rivals, self._answers(member, rivals), strict=True):
            if isinstance(answer, WLError):
                unsettled.append((rival, answer))
            elif answer:
                return rival
        if unsettled:
            (rival, cause), name = unsettled[0], member.piece.name(member.index)
            others = rival.piece.name(rival.index)
            others += f" and {len(unsettled) - 1:,} more" * (len(unsettled) > 1)
            message = f"{name} stays apart from {others}, since nothing settles them: {cause}"
            self._batch.trouble(MemoryLimitError(message))
        return None

    def _answers(self, member: _Member, rivals: list[_Member]) -> Iterator[bool | WLError]:
        """Whether the graph belongs with each rival. What is tried on a pair is up to `settle`."""
        from wlcli.batch.class_jobs import SameClass, same_class

        if self._decide:  # The keys have said all that the test can, and the searches are long.
            searches = [SameClass(member.alone(), rival.alone(), True, test=1) for rival in rivals]
            yield from self._batch.attempt(*searches)
        elif self._is_large(member.piece):
            for place, rival in enumerate(rivals):
                job = SameClass(member.piece, rival.piece, False, test=self._settings.test)
                yield self._large_answer(job, member, rival, among_many=place > 0)
        else:  # A job would cost more than the pair does.
            for rival in rivals:
                try:
                    yield same_class(rival.graph, member.graph, self._settings)
                except MemoryLimitError as refusal:
                    yield refusal

    def _large_answer(
        self, job: Job, member: _Member, rival: _Member, among_many: bool
    ) -> bool | WLError:
        """A verdict is often quick. Among many classes, a full key for each graph costs less."""
        if among_many and (by_keys := self._full_keys_agree(member, rival)) is not None:
            return by_keys
        verdict: bool | WLError = self._batch.attempt(job)[0]
        by_keys = self._full_keys_agree(member, rival) if isinstance(verdict, WLError) else None
        return verdict if by_keys is None else by_keys

    def _full_keys_agree(self, *pair: _Member) -> bool | None:
        """None stands for keys that do not fit in memory, or that `exact` cannot trust."""
        if self._settings.exact:
            return None
        for each in pair:
            if each.full_key is None:
                (each.full_key,) = self._batch.attempt(
                    self._key_job(each.piece, self._settings.test)
                )
            if isinstance(each.full_key, WLError):
                return None
        return bool(np.all(pair[0].full_key == pair[1].full_key))


def first_members(numbers: NDArray[np.int64], known: int) -> NDArray[np.int64]:
    """Which graphs are the first of their class, if so many classes were known before them."""
    highest = np.maximum.accumulate(np.append(known - 1, numbers))
    return np.flatnonzero(np.diff(highest))


def _largest_small_order(settings: Settings) -> int:
    """Up to so many vertices, a digest is cheap and sure to fit."""

    def fits(n: int) -> bool:
        # A digest is made from fingerprints, even where the exact engine then compares the graphs.
        digest_fits = surely_fits(Shape((n,)), settings._replace(exact=False))
        return digest_fits and (not settings.exact or surely_fits(Shape((n, n)), settings))

    return bisect.bisect(range(1, _LARGEST_SMALL + 1), False, key=lambda n: not fits(n))


def _orders_agree(one: _Member, other: _Member) -> bool:
    """Whether pairing the vertices in their canonical orders is an isomorphism."""
    if len(one.order) != len(other.order):
        return False
    image = np.empty(len(one.order), np.int32)
    image[one.order] = other.order
    return is_isomorphism(one.piece.graph(one.index), other.piece.graph(other.index), image)
