"""Vertex names that cost no Python object until they are asked for."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.formats.text._words import Buffer, Interner
from wlcli.support.wording import excerpt


class Numbered(Sequence[str]):
    """The names of vertices that a format numbers."""

    def __init__(self, first: int, count: int) -> None:
        self._numbers = range(first, first + count)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        chosen = self._numbers[index]
        return list(map(str, chosen)) if isinstance(index, slice) else str(chosen)

    def __iter__(self) -> Iterator[str]:
        return map(str, self._numbers)


class Words(Sequence[str]):
    """The distinct words that a scanner met."""

    def __init__(self, interner: Interner) -> None:
        self.text = b"\n" + bytes(memoryview(interner.text))  # a line feed around each word
        self.numbers = int32s(interner.numbers)  # each word's value, or -1
        self._ends = np.frombuffer(memoryview(interner.ends), np.int64)

    def __len__(self) -> int:
        return len(self._ends)

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(index, slice):
            return [self[i] for i in chosen]
        start = self._ends[chosen - 1] if chosen else 0
        return self.text[start + 1 : self._ends[chosen]].decode()

    def __iter__(self) -> Iterator[str]:
        return iter(self.text.decode().split("\n")[1:-1])

    def lines(self, chosen: NDArray[np.intp]) -> str:
        """Some of the words, each followed by a line feed."""
        starts = np.where(chosen > 0, self._ends[chosen - 1], 0) + 1
        lengths = self._ends[chosen] + 1 - starts
        places = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
        places += np.arange(len(places))
        return bytes(np.frombuffer(self.text, np.uint8)[places]).decode()

    def __contains__(self, word: object) -> bool:
        return f"\n{word}\n".encode() in self.text


def int32s(buffer: Buffer) -> NDArray[np.int32]:
    """A scanner's column as an array."""
    return np.frombuffer(memoryview(buffer), np.int32)


def why_no_vertex(word: str, first: int, last: int) -> str | None:
    """What is wrong with the word as the number of a vertex, if anything is."""
    if not (word.isascii() and word.isdigit()):
        return f"{excerpt(word)} is not a vertex number"
    if len(word) > 18 or not first <= int(word) <= last:
        return f"vertex {excerpt(word)} is outside the declared range, {first} to {last}"
    return None
