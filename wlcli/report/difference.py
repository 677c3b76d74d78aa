"""What `wl diff` prints."""

import json
import re
from collections.abc import Hashable, Iterator

import numpy as np

from wlcli.difference.edits import NONE
from wlcli.difference.hunks import Action, Column, Hunks, hunks_of
from wlcli.difference.result import Difference, names_of
from wlcli.graph.labels import STRING
from wlcli.report.records import graph_record, in_batches, streamed
from wlcli.report.terminal import Report
from wlcli.support.wording import counted, printable, quoted

_LISTS = (
    *("edges_only_in_g", "edges_only_in_h", "vertices_only_in_g", "vertices_only_in_h"),
    "changed_labels",
)
_SIGNS = "-+~"  # by action
_COLOURS = "\x1b[31m", "\x1b[32m", "\x1b[33m"
_PLAIN = "\x1b[0m"
_PLAIN_NAME = re.compile(r'(?!-[->]$)[^\s="]*[^\s=":]')  # it cannot be taken for the line's signs
_SHORT = 50  # so many edits are never large
_LARGE_SHARE = 0.1  # of the larger graph's vertices and edges
_ROWS_AT_ONCE = 1 << 16


def difference_json(difference: Difference) -> Iterator[str]:
    """The object of `wl diff`."""

    def items(name: str) -> Iterator[str]:  # so that only one long list is held at a time
        yield from in_batches(getattr(difference, name))

    fields = {
        "edits": difference.edits,
        "at_least": difference.at_least,
        "graphs": [graph_record(graph) for graph in difference.graphs],
    }
    lists = {name: items(name) for name in _LISTS}
    return streamed(fields, **lists, mapping=in_batches(difference.mapping.items()))


def show_difference(report: Report, difference: Difference) -> None:
    """The list of two graphs that differ. A terminal gets only the sums of a large one."""
    size = max(graph.vertices + graph.edges for graph in difference.graphs)
    is_large = difference.edits > max(_SHORT, _LARGE_SHARE * size)
    report.graphs(difference.graphs)
    if is_large and report.is_terminal:
        _, vertices, edges = difference._edits
        for title, (removed, added, relabelled, _) in (("Vertices", vertices), ("Edges", edges)):
            sums = f"{len(removed):,} removed, {len(added):,} added, {len(relabelled):,} relabelled"
            report.say(f"{title}: {sums}")
        report.say("A pipe or --json gets the whole list.")
    else:
        # Written past Rich, which is too slow for a million lines.
        report.file.writelines(_lines(difference, coloured=bool(report.color_system)))
        report.say("")
    if is_large:
        report.say("The list is large beside the graphs, which may just be unlike.")
    report.say((count_and_bound(difference), "bold"))


def count_and_bound(difference: Difference) -> str:
    """How many edits there are, and how few there might be."""
    count = counted(difference.edits, "edit")
    if difference.edits == difference.at_least:
        return f"{count}, the fewest possible"
    return f"{count}, and no list has fewer than {difference.at_least:,}"


def _lines(difference: Difference, coloured: bool) -> Iterator[str]:
    """The lines are put together column by column, since there may be millions."""
    hunks = hunks_of(difference._pair, difference._edits)
    names, texts = _vertex_texts(difference, hunks), difference._pair.texts
    colours, plain = (_COLOURS, _PLAIN) if coloured else (("",) * len(Action), "")
    signs = np.array([colours[action] + _SIGNS[action] for action in Action], object)
    link = " -> " if difference.graphs[0].directed else " -- "
    opens_hunk = np.isin(np.arange(difference.edits), hunks.starts)
    for first in range(0, difference.edits, _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        actions, tails, heads, labels, new_labels = (column[rows] for column in hunks[2:])
        endings = np.full(len(actions), f"{plain}\n", object)
        for row in np.flatnonzero(labels | new_labels).tolist():
            ending = f": {_label_text(texts[labels[row]])}"
            if actions[row] == Action.RELABEL:
                ending += f" becomes {_label_text(texts[new_labels[row]])}"
            endings[row] = ending + endings[row]
        columns = (
            _either(opens_hunk[rows], "\n", ""),
            signs[actions],
            _either(heads == NONE, " vertex ", " edge "),
            names[tails],
            _either(heads == NONE, "", link),
            names[heads],
            endings,
        )
        yield "".join(np.stack(columns, axis=1).ravel().tolist())


def _either(condition: Column, if_true: str, if_false: str) -> Column:
    return np.array([if_false, if_true], object)[condition.astype(np.intp)]


def _vertex_texts(difference: Difference, hunks: Hunks) -> Column:
    """A vertex that an edit touches is written with its name in G, and in H if that differs.

    One more text, which is empty, stands at the place NONE.
    """
    g, h = difference.graphs
    touched = np.zeros(len(hunks.in_h), bool)
    touched[hunks.tails] = touched[hunks.heads[hunks.heads != NONE]] = True
    of_g, of_h = np.flatnonzero(touched[: g.vertices]), np.flatnonzero(touched & (hunks.in_h >= 0))
    texts = np.full(len(touched) + 1, "", object)
    texts[of_g] = [*map(_name_text, names_of(g, of_g))]
    both = zip(texts[of_h], map(_name_text, names_of(h, hunks.in_h[of_h])), strict=True)
    texts[of_h] = [other if own in ("", other) else f"{own}={other}" for own, other in both]
    return texts


def _name_text(name: Hashable) -> str:
    if (text := str(name)).isalnum():
        return text
    text = printable(text)
    return text if _PLAIN_NAME.fullmatch(text) else quoted(text)


def _label_text(text: str) -> str:
    """A label's canonical text, with letters in place of the escapes that keep it ASCII."""
    if "\\u" in text:
        text = re.sub(
            STRING, lambda each: json.dumps(json.loads(each[0]), ensure_ascii=False), text
        )
    return printable(text) or "none"
