"""The graphs that a command's arguments name."""

import sys
from collections.abc import Sequence

from wlcli.cli.options import Reading
from wlcli.cli.output import note
from wlcli.formats.files import STANDARD_INPUT
from wlcli.formats.inputs import read_graphs, read_pair
from wlcli.graph import Graph


def load_graph(argument: str, reading: Reading, quiet: bool = False) -> Graph:
    """One graph, with its notes shown."""
    warn_of_keyboard([argument])
    graph = read_graphs(argument, reading.for_each([argument])[0], 1)[0]
    if not quiet:
        note(*graph.notes)
    return graph


def load_pair(
    g: str, h: str | None, reading: Reading, jobs: int | None, quiet: bool = False
) -> tuple[Graph, Graph]:
    """Two graphs, with their notes shown."""
    arguments = [g] if h is None else [g, h]
    warn_of_keyboard(arguments)
    first, second = read_pair(arguments, reading.for_each(arguments), jobs)
    if not quiet:
        note(*dict.fromkeys(first.notes + second.notes))
    return first, second


def warn_of_keyboard(arguments: Sequence[str]) -> None:
    """A command that waits on the keyboard looks stuck."""
    if STANDARD_INPUT in arguments and sys.stdin is not None and sys.stdin.isatty():
        note("reading standard input: Ctrl-D ends it")
