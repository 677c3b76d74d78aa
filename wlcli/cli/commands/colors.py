"""wl colors."""

import contextlib
import json
import sys
from collections.abc import Iterator, Sequence
from typing import IO, Any

import click

from wlcli.answers.colouring import Colouring, refined
from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_graph, reading_options
from wlcli.cli.output import emit, output_file, written_together
from wlcli.cli.plotting import check_plot, write_plot
from wlcli.cli.progress import progress
from wlcli.errors import WLError
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import Refinement, ranks
from wlcli.refinement.settings import Settings
from wlcli.report.records import graph_record, round_records, streamed
from wlcli.report.structure import (
    MOST_VERTICES_LISTED,
    configuration_record,
    show_configuration,
    summarise,
)
from wlcli.report.terminal import Report, names_text, tuple_text
from wlcli.support.memory import blaming
from wlcli.support.wording import counted, fields_of_test

Classes = Iterator[list[Any]]


@click.command("colors", cls=options.GroupedHelp)
@click.argument("g")
@options.k_option
@options.variant_option
@click.option(
    "--round", "--rounds", "rounds", type=click.IntRange(0), metavar="R", help="Stop after round R."
)
@options.flag("--tuples", help="List the classes of k-tuples, not of vertices.")
@options.flag("--schurian", help="At k=2, say whether the group's orbits give it.")
@options.exact_option
@options.output_path("-o", "--output", help="Write the roles as CSV: vertex,class.")
@options.output_path("--quotient", help="Write the quotient: .net, .gml or .graphml.")
@options.output_path("--matrix", help="At k=2, write the colour matrix: .npy, or for GAP.")
@options.plot_option
@options.json_option
@options.engine_options
@reading_options
def command(
    g: str,
    tuples: bool,
    schurian: bool,
    output: str | None,
    quotient: str | None,
    matrix: str | None,
    plot: str | None,
    as_json: bool,
    settings: Settings,
    reading: Reading,
) -> int:
    """Show one graph's stable colouring.

    At k=1 that is the coarsest equitable partition, and at k=2 the coherent configuration.

    \b
      wl colors examples/paper.txt -o roles.csv
      wl colors examples/hexagon.txt --k 2 --tuples
    """
    check_plot(plot)
    paths = matrix, quotient, output
    if "-" in paths and (as_json or schurian):
        raise click.UsageError("a FILE of - leaves no room for --json or --schurian")
    if quotient is not None and settings.test != 1:
        raise click.UsageError("--quotient is for --k 1")
    is_pairs = settings.test == 2
    needing_pairs = "--schurian" if schurian else None if matrix is None else "--matrix"
    if needing_pairs and not is_pairs:
        raise click.UsageError(f"{needing_pairs} needs --k 2")
    with progress("reading") as watch, contextlib.ExitStack() as stack:
        stack.enter_context(written_together(*paths, plot))
        # They are opened now, so that a bad path costs no work.
        files = {path: stack.enter_context(output_file(path)) for path in paths if path is not None}
        graph = load_graph(g, reading)
        settings = settings._replace(watch=watch)
        dense_for = "--tuples" if tuples else None if plot is None else "--plot"
        with blaming(dense_for or needing_pairs if is_pairs else None):
            refinement = refined(graph, settings, dense=dense_for is not None)
        needing_stability = "--quotient" if quotient else needing_pairs
        if needing_stability and not refinement.stable:
            raise WLError(f"{needing_stability} needs the stable colouring: leave out --rounds")
        colouring, facts = Colouring(refinement, settings), None
        if is_pairs and refinement.stable:
            watch(lambda: ("working out the coherent configuration", None))
            with blaming(needing_pairs):
                facts = configuration_record(colouring.configuration(), schurian)
        with blaming("--tuples"):
            tuple_classes = colouring.tuple_classes() if tuples and "-" not in paths else None
        watch(lambda: ("writing", None))
        if plot is not None:
            assert isinstance(refinement, DenseRefinement)
            write_plot(plot, refinement, None)
        if files:
            _write_files(files, paths, colouring)
    if "-" in paths:
        return status.YES
    if as_json:
        _print_json(colouring, refinement, facts, tuple_classes)
    else:
        in_brief = any(paths) or sys.stdout.isatty()
        _print_report(colouring, refinement, facts, tuple_classes, in_brief)
    return status.YES


def _write_files(
    files: dict[str, IO[bytes]], paths: Sequence[str | None], colouring: Colouring
) -> None:
    from wlcli.cli.colouring_files import matrix_file, quotient_file, roles_file
    from wlcli.cli.whole_file import writing

    writers = {"--matrix": matrix_file, "--quotient": quotient_file, "--output": roles_file}
    for path, (option, contents) in zip(paths, writers.items(), strict=True):
        if path is not None:
            # An error would otherwise name whichever file was opened last.
            with writing(path), blaming(option):
                emit(files[path], contents(path, colouring))


def _print_json(
    colouring: Colouring,
    refinement: Refinement,
    facts: dict[str, Any] | None,
    tuples: Classes | None,
) -> None:
    fields: dict[str, Any] = {
        **fields_of_test(colouring.variant or colouring.k),
        "graph": graph_record(colouring.graph),
        "round": refinement.round,
        "stable": refinement.stable,
    }
    if colouring.k > 1:
        fields["rounds_complete"] = colouring.rounds_complete
        fields["stable_classes"] = refinement.class_count if refinement.stable else None
    if facts is not None:
        fields["configuration"] = facts
    classes = tuples or colouring.vertex_classes()
    rounds = round_records(colouring.rounds, paired=False)
    sys.stdout.writelines(streamed(fields, rounds=rounds, classes=map(json.dumps, classes)))


def _print_report(
    colouring: Colouring,
    refinement: Refinement,
    facts: dict[str, Any] | None,
    tuples: Classes | None,
    in_brief: bool,
) -> None:
    report, graph = Report(), colouring.graph
    report.graphs([graph])
    report.test(colouring.variant or colouring.k)
    skipped_to = None if colouring.rounds_complete else refinement.class_count
    report.rounds(colouring.rounds, paired=False, stable_classes=skipped_to)
    if facts is not None:
        show_configuration(report, facts, graph)

    def title(count: int, noun: str) -> str:
        state = "stable" if refinement.stable else f"after round {refinement.round:,}"
        return f"{counted(count, 'class', 'classes')} of {noun}, {state}:"

    if tuples:
        lines = (", ".join(map(tuple_text, members)) for members in tuples)
        report.classes(title(refinement.class_count, f"{colouring.k}-tuples"), lines)
    elif in_brief and graph.vertices > MOST_VERTICES_LISTED:
        classes = ranks(refinement.vertex_colours(0))
        report.say((title(int(classes.max()) + 1, "vertices"), "bold"))
        summarise(report, graph.names, classes)
        report.say("--json lists every class in full.")
    else:
        vertex_classes = colouring.vertex_classes()
        report.classes(title(len(vertex_classes), "vertices"), map(names_text, vertex_classes))
