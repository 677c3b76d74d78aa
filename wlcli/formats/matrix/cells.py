"""The cells of a matrix that is written out in full: one that is not zero is an edge."""

import functools
from array import array
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.formats.options import IGNORED_VALUES, ReadOptions, value_column
from wlcli.formats.text.label_words import TRUTH_VALUES
from wlcli.formats.text.source import Source
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, check_size
from wlcli.graph.labels import make_labels, number_text
from wlcli.support.wording import excerpt

_BITS_AT_ONCE = 1 << 20


@functools.lru_cache(1024)
def value_of(cell: bytes) -> str | None:
    """The canonical text of the cell's number, if it holds one."""
    word = cell.decode()
    return TRUTH_VALUES.get(word.lower()) or number_text(word.replace(",", "."))


def label_by_cells(
    draft: Draft, options: ReadOptions, values: NDArray[Any], text: Callable[[Any], str]
) -> None:
    """Label a matrix's edges by their values if that was asked. If not, weights get a note."""
    if not options.edge_attrs:
        draft.notes += [IGNORED_VALUES] * bool((values != 1).any())
        return
    from wlcli.formats.attributes import choose_labels

    def labels(wanted: str) -> Labels | None:
        distinct, codes = np.unique(values, return_inverse=True)
        is_there = value_column(wanted) == 1
        return make_labels(list(map(text, distinct)), codes.astype(np.int32)) if is_there else None

    choose_labels(draft, "edge", options.edge_attrs, labels, ["weight"])


class Cells:
    """Values in the order read. Only those that are not zero are kept."""

    def __init__(self, source: Source) -> None:
        self.count = 0
        self._source = source
        self._places, self._codes = array("q"), array("i")
        self._code_of: dict[bytes, int] = {}  # the numbers 0 and 1 are their own codes
        self._texts = ["0", "1"]
        self._bits = bytearray()  # the last cells, not yet looked at

    def add(self, words: list[bytes]) -> None:
        """Take the values of the line just read."""
        self._take_bits()
        for word in sorted(set(words).difference(self._code_of)):
            text = value_of(word)
            if text is None:
                raise self._source.error(f"{excerpt(word)} is not a number", self._source.line)
            self._code_of[word] = {"0": 0, "1": 1}.get(text, len(self._texts))
            self._texts += [text] * (self._code_of[word] > 1)
        codes = np.fromiter(map(self._code_of.__getitem__, words), np.int32, len(words))
        kept = np.flatnonzero(codes)
        self._places.frombytes((kept + self.count).tobytes())
        self._codes.frombytes(codes[kept].tobytes())
        self.count += len(words)

    def add_bits(self, bits: bytes) -> None:
        """The same for a string of 0s and 1s."""
        self._bits += bits
        self.count += len(bits)
        if len(self._bits) > _BITS_AT_ONCE:
            self._take_bits()

    def places(self) -> NDArray[np.int64]:
        """Where the kept values stood."""
        self._take_bits()
        check_size(self._source.name, None, None, len(self._places), edge_bytes=64)
        return np.array(self._places, np.int64)

    def label(self, draft: Draft, kept: slice, options: ReadOptions) -> None:
        """Give the draft's edges these of the kept values, if that was asked."""
        label_by_cells(draft, options, np.array(self._codes[kept]), self._texts.__getitem__)

    def _take_bits(self) -> None:
        if self._bits:
            kept = np.flatnonzero(np.frombuffer(bytes(self._bits), np.uint8) == ord("1"))
            self._places.frombytes((kept + self.count - len(self._bits)).tobytes())
            self._codes.frombytes(np.ones(len(kept), np.int32).tobytes())
            self._bits.clear()
