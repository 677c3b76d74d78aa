"""What each round came to."""

import bisect
import itertools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, overload

from numpy.typing import NDArray


class Round(NamedTuple):
    """The colouring after one round."""

    round: int
    classes: int  # over both graphs
    classes_in_g: int  # those with a tuple of the first graph
    classes_in_h: int
    worklist: int  # colours on the work list after it
    differ: bool  # whether the two graphs' colour multisets differ
    seconds: float


class Rounds(Sequence[Round]):
    """Rounds from 0 on, made on demand, since a long path has half a million."""

    def __init__(self, batches: list[NDArray[Any]], paired: bool) -> None:
        self._batches = batches  # of _loop.ROUND, none empty
        self._starts = [0, *itertools.accumulate(map(len, batches))]
        self._paired = paired

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, index: int) -> Round: ...
    @overload
    def __getitem__(self, index: slice) -> list[Round]: ...
    def __getitem__(self, index: int | slice) -> Round | list[Round]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        number = range(len(self))[index]
        before = self._row(number - 1)[0] if number else 0
        return self._round(number, self._row(number), before)

    def __iter__(self) -> Iterator[Round]:
        before = 0
        for number, row in enumerate(row for batch in self._batches for row in batch.tolist()):
            yield self._round(number, row, before)
            before = row[0]

    def __repr__(self) -> str:
        return f"<{len(self)} rounds>"

    def _row(self, number: int) -> Any:
        batch = bisect.bisect(self._starts, number) - 1
        return self._batches[batch].item(number - self._starts[batch])

    def _round(self, number: int, row: Any, classes_before: int) -> Round:
        classes, in_g, in_h, uneven, seconds = row
        # The work list holds the new classes: a split's largest part keeps its colour.
        listed = classes - classes_before
        return Round(number, classes, in_g, in_h, listed, self._paired and uneven > 0, seconds)
