"""Reports for programs. They hold no times, so the same input gives the same bytes."""

import itertools
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from wlcli.answers.comparison import Comparison
from wlcli.graph import Graph
from wlcli.refinement.rounds import Round
from wlcli.support.wording import fields_of_test


def graph_record(graph: Graph) -> dict[str, Any]:
    """What was read."""
    return {
        "name": graph.name,
        "vertices": graph.vertices,
        "edges": graph.edges,
        "directed": graph.directed,
        "format": graph.format,
    }


def comparison_json(result: Comparison, **lists: Iterable[str]) -> Iterator[str]:
    """The object of `wl distinguish`, with any further lists."""
    fields = {
        **fields_of_test(result.variant or result.k),
        "distinguished": result.distinguished,
        "isomorphic": result.isomorphic,
        "decided_by": result.decided_by,
        "round_limit": result.round_limit,
        "first_difference": result.first_difference,
        "witness": result.witness and result.witness._asdict(),
        "reason": result.reason,
        "rounds_complete": result.rounds_complete,
        "stable_classes": result.stable_classes,
        "graphs": [graph_record(graph) for graph in result.graphs],
    }
    return streamed(fields, rounds=round_records(result.rounds, paired=True), **lists)


def round_records(rounds: Sequence[Round], paired: bool) -> Iterator[str]:
    """An object for each round, spelt by hand because there may be half a million."""
    for number, classes, in_g, in_h, worklist, differ, _ in rounds:
        text = f'{{"round": {number}, "classes": {classes}, "worklist": {worklist}'
        if paired:
            text += f', "classes_in_g": {in_g}, "classes_in_h": {in_h}, "differ": '
            text += "true" if differ else "false"
        yield text + "}"


def in_batches(items: Iterable[Any]) -> Iterator[str]:
    """The items of a list for `streamed`, encoded many at a call."""
    rest = iter(items)
    while batch := list(itertools.islice(rest, 4096)):
        yield json.dumps(batch)[1:-1]


def streamed(fields: Mapping[str, Any], **lists: Iterable[str]) -> Iterator[str]:
    """One object on one line: the fields, and then long lists whose items are JSON already."""
    yield json.dumps(fields)[:-1]
    for name, items in lists.items():
        yield f', "{name}": ['
        for index, item in enumerate(items):
            yield ", " + item if index else item
        yield "]"
    yield "}\n"
