"""What `wl distinguish --changes` adds."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.changes import changed_classes, unmatched_by_round
from wlcli.formats.text.vertex_names import Words
from wlcli.graph import Graph
from wlcli.refinement.dense import DenseRefinement
from wlcli.report.records import in_batches
from wlcli.report.structure import some_names
from wlcli.report.terminal import Report, are_plain, names_text

_CLASSES_SHOWN = 20


def change_lists(refinement: DenseRefinement, round: int | None) -> dict[str, Iterable[str]]:
    """The further fields of the JSON, given the first differing round."""
    if round is None:
        return {"changes": (), "unmatched": ()}
    (g, h), counts = refinement.graphs, unmatched_by_round(refinement)[round:].tolist()
    return {
        "changes": in_batches(
            {"in_g": _names(g, in_g), "in_h": _names(h, in_h)}
            for in_g, in_h in changed_classes(refinement, round)
        ),
        "unmatched": in_batches(
            {"round": r, "in_g": in_g, "in_h": in_h} for r, (in_g, in_h) in enumerate(counts, round)
        ),
    }


def _names(graph: Graph, vertices: NDArray[np.intp]) -> list[Any]:
    if isinstance(graph.names, Words):
        return graph.names.lines(vertices).split("\n")[:-1]
    return [graph.names[v] for v in vertices.tolist()]


def _all_names(graph: Graph, vertices: NDArray[np.intp]) -> str:
    """A class may have a million, so plain words cost no object each."""
    if isinstance(graph.names, Words):
        lines = graph.names.lines(vertices)
        if are_plain(lines.replace("\n", "")):
            return lines[:-1].replace("\n", ", ")
    return names_text(_names(graph, vertices))


def show_changes(report: Report, refinement: DenseRefinement, round: int) -> None:
    """From the first differing round on. A terminal gets only as much as can be read."""
    g, h = refinement.graphs

    def listed(graph: Graph, vertices: NDArray[np.intp]) -> str:
        if report.is_terminal:
            return some_names(graph.names, vertices)
        return "{" + _all_names(graph, vertices) + "}"

    report.say("")
    report.say((f"Classes of round {round:,} whose counts differ, smallest first:", "bold"))
    rest, unmatched = changed_classes(refinement, round), unmatched_by_round(refinement)
    report.file.writelines(
        f"  {len(in_g):,} in G {listed(g, in_g)}, {len(in_h):,} in H {listed(h, in_h)}\n"
        for in_g, in_h in itertools.islice(rest, _CLASSES_SHOWN if report.is_terminal else None)
    )
    if more := sum(1 for _ in rest):
        report.say(f"  and {more:,} more, which --json or a pipe gets")
    report.say("")
    report.say(("Vertices without a counterpart:", "bold"))
    table = report.table("round", "in G", "in H")
    for number in report.some_rounds(table, range(round, len(unmatched))):
        table.add_row(*(f"{count:,}" for count in (number, *unmatched[number])))
    report.print(table)
