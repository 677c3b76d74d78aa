"""Who is in which class, kept in a few bytes a graph, and the reports of `wl classes`."""

import bisect
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.comparison import within_rounds
from wlcli.answers.digests import digest_prefix, hex_digits
from wlcli.formats.consecutive_graphs import Piece, graph_name
from wlcli.refinement.settings import Settings
from wlcli.report.terminal import Report
from wlcli.support.wording import counted, printable, under_test

_CLASSES_SHOWN = 10
_MEMBERS_SHOWN = 4
_DIGESTS_AT_ONCE = 4096


class Membership:
    def __init__(self) -> None:
        self._numbers = [np.zeros(0, np.uint32)]
        self._starts = [0]  # of each piece, among all graphs, and then their end
        self._names: list[tuple[str, int] | list[str]] = []  # source and first, or every name

    def add(self, piece: Piece, numbers: NDArray[np.int64]) -> None:
        """Note the class of each of a piece's graphs."""
        self._numbers.append(numbers.astype(np.uint32))
        self._starts.append(self._starts[-1] + piece.size)
        if piece.numbered:
            self._names.append((piece.source, piece.first))
        else:
            self._names.append([piece.name(index) for index in range(piece.size)])

    def _name(self, graph: int) -> str:
        place = bisect.bisect_right(self._starts, graph) - 1
        names, index = self._names[place], graph - self._starts[place]
        if isinstance(names, list):
            return names[index]
        return graph_name(names[0], names[1] + index, True)

    def records(self, keys: NDArray[np.uint64], settings: Settings) -> Iterator[dict[str, Any]]:
        """One for each class, in the order of their first members."""
        numbers = np.concatenate(self._numbers)
        order, start = np.argsort(numbers, kind="stable"), 0
        prefix = digest_prefix(settings)
        some = np.array_split(keys, len(keys) // _DIGESTS_AT_ONCE + 1)
        digests = (prefix + digits for words in some for digits in hex_digits(words))
        for digest, size in zip(digests, np.bincount(numbers).tolist(), strict=True):
            members = [self._name(graph) for graph in order[start : start + size].tolist()]
            start += size
            yield {"digest": digest, "size": size, "members": members}

    def summarise(self, report: Report, settings: Settings, decided: bool, large: bool) -> None:
        """The totals and the largest classes. If some graphs are `large`, digests may not fit."""
        numbers = np.concatenate(self._numbers)
        sizes = np.bincount(numbers)
        shared = np.flatnonzero(sizes > 1)
        pairs = int((sizes * (sizes - 1) // 2).sum())
        within = within_rounds(settings.rounds)
        kind = "of isomorphic graphs" if decided else f"{under_test(settings.test)}{within}"
        report.say(
            (counted(len(numbers), "graph"), "bold"),
            " in ",
            (counted(len(sizes), "class", "classes"), "bold"),
            f" {kind}; {counted(pairs, 'isomorphic pair' if decided else 'undistinguished pair')}",
        )
        if not len(shared):
            return
        table = report.table("size")
        table.add_column("members", overflow="fold")
        for number in shared[np.argsort(-sizes[shared], kind="stable")[:_CLASSES_SHOWN]]:
            members = np.flatnonzero(numbers == number)
            names = [printable(self._name(graph)) for graph in members[:_MEMBERS_SHOWN].tolist()]
            table.add_row(
                f"{len(members):,}", ", ".join(names + ["…"] * (len(members) > len(names)))
            )
        report.print("", table, "")
        some = counted(len(shared), "class has", "classes have")
        advice = (
            "wl uniq -d --json, with the same options, lists them"
            if large
            else "--json lists every class"
        )
        report.say(f"{some} more than one member. {advice} in full.")
