"""wl distinguish."""

import re
import sys
from collections.abc import Hashable

import click

from wlcli.answers.comparison import Comparison
from wlcli.answers.policy import Detail, Question, settle
from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_pair, reading_options
from wlcli.cli.output import note, write_output, written_together
from wlcli.cli.plotting import check_plot, write_plot
from wlcli.cli.progress import progress
from wlcli.refinement.choice import begin_dense, dense_fits
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.settings import Settings
from wlcli.support.memory import blaming
from wlcli.support.wording import quoted


@click.command("distinguish", cls=options.GroupedHelp)
@options.pair_arguments
@options.test_options
@options.exact_option
@options.flag("--early-exit", help="Stop at the first round in which they differ.")
@options.flag(
    "--cross-tuples", help="Also colour tuples that mix the graphs. Same verdict, slower."
)
@options.flag("--no-search", help="Do not look for a mapping: the paper's test alone.")
@options.decide_option
@options.output_path("--mapping", help="Write an isomorphism here. Implies --decide.")
@options.output_path("--proof", help="Write a proof of the verdict here. Implies --decide.")
@options.flag("--changes", help="At k=1, list the classes that differ, with their vertices.")
@options.plot_option
@options.flag("-q", "--quiet", help="Print nothing, and take any sound short cut.")
@options.json_option
@options.engine_options
@reading_options
def command(
    g: str,
    h: str | None,
    early_exit: bool,
    cross_tuples: bool,
    no_search: bool,
    decide: bool,
    mapping: str | None,
    proof: str | None,
    changes: bool,
    plot: str | None,
    quiet: bool,
    as_json: bool,
    settings: Settings,
    reading: Reading,
) -> int:
    """Tell two graphs apart with k-WL, or find an isomorphism.

    G and H are files, FILE:N for a file's Nth graph, or - for standard input. G alone must hold
    both graphs.

    Exits with 0 if they are not distinguished, 1 if they are, and 2 on trouble. With --decide,
    0 means isomorphic and 1 not.

    \b
      wl distinguish g.txt h.txt --k 2
      wl generate shrikhande-rook | wl distinguish - --k 3
    """
    check_plot(plot)
    options.refuse_beside("changes", "quiet", "variant")
    options.refuse_beside("variant", "cross_tuples")
    for deciding in ("decide", "mapping", "proof"):
        options.refuse_beside(deciding, "no_search", "rounds")
    if changes and settings.k != 1:
        raise click.UsageError("--changes is for --k 1")
    decide = decide or mapping is not None or proof is not None
    with progress("reading", quiet) as watch, written_together(plot, proof, mapping):
        graphs = load_pair(g, h, reading, settings.jobs, quiet)
        settings = settings._replace(watch=watch)
        detail = Detail.DIFFERENCE if early_exit else Detail.ALL
        question = Question.of(detail, not no_search, decide, cross_tuples)
        if plot is not None or changes:
            with blaming(None if settings.test == 1 else "--plot"):
                refinement = begin_dense(*graphs, settings=settings, cross_tuples=cross_tuples)
                result = settle(*graphs, settings, question, refinement=refinement)
        else:
            question = question._replace(detail=Detail.NONE) if quiet else question
            result = settle(*graphs, settings, question)
        if plot is not None:
            watch(lambda: ("drawing", None))
            write_plot(plot, refinement, result)
        if proof is not None:
            _write_proof(proof, result, settings, reading)
        if result.refusal and not quiet:
            note(result.refusal)
        if mapping is not None:
            _write_mapping(mapping, result, quiet)

    if not (quiet or proof == "-"):  # the report would spoil the proof
        _print(result, settings, refinement if changes else None, as_json)
    return status.NO if result.isomorphic is False else status.YES


def _print(
    result: Comparison, settings: Settings, changes: DenseRefinement | None, as_json: bool
) -> None:
    """With `changes`, the classes of that refinement whose counts differ are listed."""
    if changes:
        from wlcli.report.changes import change_lists, show_changes
    if as_json:
        from wlcli.report.records import comparison_json

        lists = change_lists(changes, result.first_difference) if changes else {}
        sys.stdout.writelines(comparison_json(result, **lists))
        return
    from wlcli.report.terminal import Report

    report = Report()
    report.comparison(result)
    if result.isomorphic is None:
        report.say(_advice(result, settings))
    elif changes and result.first_difference is not None:
        show_changes(report, changes, result.first_difference)
    elif not result.isomorphic and _are_of_one_size(result):
        report.say("wl diff lists the edits that turn one into the other.")


def _are_of_one_size(result: Comparison) -> bool:
    smaller, larger = sorted(graph.vertices + graph.edges for graph in result.graphs)
    return smaller >= 0.8 * larger


def _advice(result: Comparison, settings: Settings) -> str:
    """How to settle an open pair. A larger k is recommended only if it is sure to fit."""
    if settings.rounds is not None:
        return "Try without --rounds."
    k, larger = 2 if settings.variant else settings.k + 1, ""
    if not options.given("changes") and dense_fits(
        result.graphs, settings.under(k), options.given("cross_tuples")
    ):
        larger = f"--k {k}{' in place of --variant' * bool(settings.variant)}, or "
    decide = "--decide" + " in place of --no-search" * options.given("no_search")
    return f"Try {larger}{decide} to settle it."


def _write_proof(path: str, result: Comparison, settings: Settings, reading: Reading) -> None:
    from wlcli.cli.remarks import reading_remarks
    from wlcli.logic.proofs.writing import proof_text

    with blaming("--proof"):
        write_output(path, map(str.encode, proof_text(result, settings, reading_remarks(reading))))


def _write_mapping(path: str, result: Comparison, quiet: bool) -> None:
    if (pairs := result.mapping) is not None:
        lines = (f"{_field(own)}\t{_field(other)}\n" for own, other in pairs.items())
        write_output(path, ["".join(lines).encode(errors="backslashreplace")])
    elif not quiet:
        note(f"there is no isomorphism, so {path} was not written")


def _field(name: Hashable) -> str:
    """Quoted as in CSV, where an edge list would need it."""
    text = str(name)
    plain = re.fullmatch(r"""[^\s,;"'#%][^\s,;"]*""", text)
    return text if plain else quoted(text)
