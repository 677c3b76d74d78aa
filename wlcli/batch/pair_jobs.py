"""Batch work on graphs two by two."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.comparison import mixed_direction
from wlcli.answers.many_pairs import settle_many
from wlcli.batch.gathering import files_of
from wlcli.batch.jobs import Digests, Job, Rows
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph import Graph
from wlcli.refinement.settings import Settings

_COST_OF_DECIDING = 300_000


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
        return Rows(settle_many(runs, self._pair, settings, self.decide), notes)

    def _pair(self, unit: int) -> tuple[Graph, Graph]:
        g, h = (piece.graph(index) for piece, index in self._graphs(unit))
        return g, h

    def _graphs(self, unit: int) -> list[tuple[Piece, int]]:
        if self.against:
            return [(self.against, 0), (self.piece, unit)]
        return [(self.piece, 2 * unit), (self.piece, 2 * unit + 1)]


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
