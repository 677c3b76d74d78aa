"""What each round came to."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, overload

from numpy.typing import NDArray

_ROWS_AT_ONCE = 4096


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

    def __init__(self, log: NDArray[Any], paired: bool) -> None:
        self._log = log  # of _loop.ROUND
        self._paired = paired

    def __len__(self) -> int:
        return len(self._log)

    @overload
    def __getitem__(self, index: int) -> Round: ...
    @overload
    def __getitem__(self, index: slice) -> list[Round]: ...
    def __getitem__(self, index: int | slice) -> Round | list[Round]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        number = range(len(self))[index]
        return next(self._from(number, 1))

    def __iter__(self) -> Iterator[Round]:
        for first in range(0, len(self), _ROWS_AT_ONCE):
            yield from self._from(first, _ROWS_AT_ONCE)

    def __repr__(self) -> str:
        return f"<{len(self)} rounds>"

    def _from(self, first: int, count: int) -> Iterator[Round]:
        before = int(self._log["classes"][first - 1]) if first else 0
        for number, row in enumerate(self._log[first : first + count].tolist(), first):
            classes, in_g, in_h, uneven, nanoseconds = row
            # The work list holds the new classes: a split's largest part keeps its colour.
            differ = self._paired and uneven > 0
            yield Round(number, classes, in_g, in_h, classes - before, differ, nanoseconds / 1e9)
            before = classes
