"""Batch work on graphs two by two."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.comparison import Comparison, Verdict, mixed_direction
from wlcli.answers.policy import Detail, Effort, Findings, Question, settle
from wlcli.batch.gathering import files_of
from wlcli.batch.jobs import Digests, Job, Rows
from wlcli.errors import MemoryLimitError, WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph import Graph, GraphRun
from wlcli.refinement.choice import suits_exceptions
from wlcli.refinement.runs import first_differences
from wlcli.refinement.settings import Settings
from wlcli.support.machine import exhaustion

_COST_OF_DECIDING = 300_000
_OPEN = Verdict(distinguished=False)


@dataclass(frozen=True)
class Pairs(Job):
    """A row is a pair's `Verdict`. One with a `refusal` lacks an answer that was asked for."""

    against: Piece | None  # one graph to put beside each; otherwise they pair up among themselves
    decide: bool

    @property
    def size(self) -> int:
        return self.piece.size if self.against else self.piece.size // 2

    def costs(self, settings: Settings) -> NDArray[np.float64]:
        own = super().costs(settings)
        both = own + Digests(self.against).costs(settings) if self.against else own[::2] + own[1::2]
        return both + _COST_OF_DECIDING * self.decide

    def memory(self, settings: Settings) -> int:
        return super().memory(settings) + Digests(self.against or self.piece).memory(settings)

    def slice(self, start: int, stop: int) -> Job:
        return super().slice(start, stop) if self.against else super().slice(2 * start, 2 * stop)

    def names(self, unit: int) -> tuple[str, ...]:
        return tuple(piece.name(index) for piece, index in self._graphs(unit))

    def files(self) -> list[tuple[str, str]]:
        """Those of each pair's graphs."""
        own = [file for file, _, size in files_of(self.piece) for _ in range(size)]
        if self.against:
            return [(self.against.source, file) for file in own]
        return list(zip(own[::2], own[1::2], strict=True))

    def run(self, settings: Settings) -> Rows:
        runs = [piece.run() for piece in (self.against, self.piece) if piece]
        notes = tuple(note for run in runs for note in run.union.notes)
        alone = self.size == 1  # as any large pair is
        if not (alone and suits_exceptions(self._pair(0), settings)):
            try:
                return Rows(self._in_one_loop(runs, settings), notes)
            except MemoryLimitError:
                if not alone:
                    raise
        question = Question(Detail.DIFFERENCE, Effort.DECIDE if self.decide else Effort.USUAL)
        result = settle(*self._pair(0), settings._replace(watch=None), question)
        verdict = _verdict_of(result) if self.decide or result.distinguished else _OPEN
        return Rows(np.array([verdict], object), notes)

    def _in_one_loop(self, runs: list[GraphRun], settings: Settings) -> NDArray[Any]:
        units = np.arange(self.size)
        lefts, rights = (0 * units, units) if self.against else (2 * units, 2 * units + 1)
        rounds = first_differences(runs, lefts, rights, settings)
        distinct, which = np.unique(rounds, return_inverse=True)
        verdicts = np.array([_verdict_in(round) for round in distinct.tolist()], object)[which]
        for unit in np.flatnonzero(rounds < 0).tolist() if self.decide else ():
            verdicts[unit] = self._decided(unit, settings)
        return verdicts

    def _decided(self, unit: int, settings: Settings) -> Verdict:
        """Of a pair that k-WL does not distinguish."""
        graphs, question = self._pair(unit), Question(Detail.NONE, Effort.DECIDE)
        findings = Findings(undistinguished={settings.test})
        try:
            return _verdict_of(settle(*graphs, settings._replace(watch=None), question, findings))
        except (WLError, MemoryError) as error:
            cause = exhaustion(error) if isinstance(error, MemoryError) else error
            return replace(_OPEN, refusal=f"{' and '.join(self.names(unit))}: {cause}")

    def _pair(self, unit: int) -> tuple[Graph, Graph]:
        g, h = (piece.graph(index) for piece, index in self._graphs(unit))
        return g, h

    def _graphs(self, unit: int) -> list[tuple[Piece, int]]:
        if self.against:
            return [(self.against, 0), (self.piece, unit)]
        return [(self.piece, 2 * unit), (self.piece, 2 * unit + 1)]


def _verdict_in(round: int) -> Verdict:
    if round < 0:
        return _OPEN
    return Verdict(
        distinguished=True, isomorphic=False, first_difference=round, decided_by="refinement"
    )


def _verdict_of(result: Comparison) -> Verdict:
    """Without the graphs, which a worker need not send back."""
    return Verdict(**{f.name: getattr(result, f.name) for f in fields(Verdict)} | {"refusal": None})


def jobs_against(
    one: Piece, items: Iterable[Piece | WLError], decide: bool
) -> Iterator[Job | WLError]:
    """One graph beside each of the others."""
    for item in items:
        if isinstance(item, WLError):
            yield item
        elif item.directed != one.directed:
            names = one.name(0), item.name(0)
            yield mixed_direction(*(names if one.directed else names[::-1]))
        else:
            yield Pairs(item, one, decide)


def consecutive_pair_jobs(
    items: Iterable[Piece | WLError], decide: bool
) -> Iterator[Job | WLError]:
    """The graphs two by two. An error takes a graph's place, so later pairs stay as they were."""
    waiting: Piece | WLError | None = None
    for item in items:
        if isinstance(item, WLError):
            yield item
            if isinstance(waiting, Piece):
                yield _without_partner(waiting)
            waiting = item if waiting is None else None
            continue
        start = 0 if waiting is None else 1
        if isinstance(waiting, Piece):
            yield from jobs_against(waiting, [item.slice(0, 1)], decide)
        elif waiting is not None:
            yield _without_partner(item)
        stop = item.size - (item.size - start) % 2
        if stop > start:
            yield Pairs(item.slice(start, stop), None, decide)
        waiting = item.slice(stop, stop + 1) if stop < item.size else None
    if isinstance(waiting, Piece):
        yield WLError(f"{waiting.name(0)}: the number of graphs is odd, so this one has no partner")


def _without_partner(piece: Piece) -> WLError:
    return WLError(f"{piece.name(0)}: not compared, because its partner could not be read")


def straddling_noted(
    items: Iterable[Piece | WLError], note: Callable[[str], None]
) -> Iterator[Piece | WLError]:
    """The same items. A pair from two files is noted, if either of them gives several graphs."""
    position = 0  # of the next graph or error
    file, end, given = "", 0, 0  # the last graph's file, the place after it, and the file's count
    last = straddler = None  # the name of that graph, and of a pair that may yet need a note
    for item in items:
        if isinstance(item, WLError):
            position, last = position + 1, None
            yield item
            continue
        index = 0
        for source, first, size in files_of(item):
            follows_several = False
            if source != file or first < end:
                straddler = f"{last} and {item.name(index)}" if last and position % 2 else None
                follows_several, given = given > 1, 0
            file, end, given = source, first + size, given + size
            position, index = position + size, index + size
            last = item.name(index - 1)
            if straddler and (follows_several or given > 1):
                note(f"{straddler} are paired, though they are from different files")
                straddler = None
        yield item
