"""The reading options, and the graphs that a command's arguments name."""

import functools
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import click

from wlcli.cli.options import Command, flag, stacked
from wlcli.cli.output import note
from wlcli.formats.attribute_watch import AttributeWatch
from wlcli.formats.files import STANDARD_INPUT
from wlcli.formats.inputs import read_graphs, read_pair
from wlcli.formats.options import FORMATS, ReadOptions, split_columns
from wlcli.graph import Graph
from wlcli.graph.label_watch import LabelWatch


class Reading(NamedTuple):
    """The reading options, with the label files still to be dealt out."""

    options: ReadOptions
    label_files: tuple[str, ...]

    def for_each(self, arguments: Sequence[str]) -> list[ReadOptions]:
        """The options for each of the arguments."""
        if not self.label_files:
            return [self.options] * len(arguments)
        if len(self.label_files) != len(arguments):
            raise click.UsageError(
                f"give --node-labels once for each input, in their order: {len(arguments)} in all"
            )
        return [self.options._replace(node_labels=path).checked() for path in self.label_files]


def reading_options(command: Command) -> Command:
    """Adds the options of how to read. The command gets `reading`."""

    @functools.wraps(command)
    def gathered(node_labels: tuple[str, ...], columns: str | None, **rest: Any) -> Any:
        chosen = {name: rest.pop(name) for name in ReadOptions._fields if name in rest}
        chosen["columns"] = () if columns is None else split_columns(columns)
        return command(reading=Reading(ReadOptions(**chosen).checked(), node_labels), **rest)

    return stacked(
        click.option(
            "--format",
            type=click.Choice(FORMATS, case_sensitive=False),
            metavar="NAME",
            help=f"One of {', '.join(FORMATS)}. Default: by content.",
        ),
        click.option("--directed/--undirected", default=None, help="Default: as the format says."),
        flag("--multi", help="Count repeated edges, which otherwise collapse."),
        flag("--names", help="Make each vertex's name part of its label."),
        flag("--ignore-labels", help="Leave out a file's own vertex colours or labels."),
        click.option(
            "--node-attr",
            "node_attrs",
            metavar="NAME",
            multiple=True,
            help="Label vertices by this attribute. Several make one label.",
        ),
        click.option(
            "--edge-attr",
            "edge_attrs",
            metavar="NAME|COLUMN",
            multiple=True,
            help="Label edges by this attribute or column. Several make one label.",
        ),
        click.option(
            "--node-labels",
            metavar="FILE",
            multiple=True,
            help="Lines of 'vertex label'. Give it once for each graph.",
        ),
        click.option(
            "--header/--no-header",
            default=None,
            help="Whether the first line is a header or size line. Default: by content.",
        ),
        click.option(
            "--columns",
            metavar="A,B",
            help="The columns of a table that hold the edges' ends, by name or by number from 1.",
        ),
        click.option(
            "--delimiter",
            metavar="NAME",
            help="An edge list's: space, tab, comma, semicolon or one of | : / -.",
        ),
    )(gathered)


def load_graph(argument: str, reading: Reading, quiet: bool = False) -> Graph:
    """One graph, with its notes shown."""
    warn_of_keyboard([argument])
    (options,) = reading.for_each([argument])
    (graph,) = read_graphs(argument, options, 1)
    AttributeWatch.of(options).meet(graph).verdict()
    if not quiet:
        note(*graph.notes)
    return graph


def load_pair(
    g: str, h: str | None, reading: Reading, jobs: int | None, quiet: bool = False
) -> tuple[Graph, Graph]:
    """Two graphs, with their notes shown."""
    arguments = [g] if h is None else [g, h]
    warn_of_keyboard(arguments)
    options = reading.for_each(arguments)
    first, second = read_pair(arguments, options, jobs)
    on_attributes = AttributeWatch.of(options[0]).meet(first, second).verdict()
    if not quiet:
        note(*dict.fromkeys(first.notes + second.notes))
        note(*on_attributes, *LabelWatch().of_pair(first, second))
    return first, second


def warn_of_keyboard(arguments: Sequence[str]) -> None:
    """A command that waits on the keyboard looks stuck."""
    if STANDARD_INPUT in arguments and sys.stdin is not None and sys.stdin.isatty():
        note("reading standard input: Ctrl-D ends it")
