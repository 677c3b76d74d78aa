"""wl classes."""

import itertools

import click

from wlcli.batch.classes import Classifier
from wlcli.batch.jobs import SideBySide, jobs_of
from wlcli.cli import options
from wlcli.cli.by_test import report_into, table_options, write_table
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.cli.output import note
from wlcli.refinement.settings import Test

_LINES_AT_ONCE = 4096


@click.command("classes", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.k_option
@options.variant_option
@options.rounds_option
@options.flag("--by-round", help="Print a row a round: classes, and the best accuracy they allow.")
@options.flag("--count", help="Print only the number of classes.")
@options.flag("--exact", help="Confirm each class with the exact engine.")
@options.decide_option
@over_collection
@table_options
def command(
    by_round: bool,
    count: bool,
    decide: bool,
    tests: tuple[Test, ...],
    as_json: bool,
    collection: Collection,
) -> int:
    """Sort graphs into the classes that k-WL cannot split.

    Graphs in one class need not be isomorphic, unless --decide is given.

    \b
      nauty-geng 8 | wl classes
      wl classes examples/*.txt --k 2 --json
      nauty-geng 7 | wl classes --by-round
      nauty-geng 7 | wl classes --table --rounds 1
    """
    if tests:
        if by_round or count or decide:
            raise click.UsageError("--table cannot go with --by-round, --count or --decide")
        _table(collection, tests, as_json)
        return collection.status
    if by_round:
        if count or decide or collection.settings.exact:
            raise click.UsageError("--by-round cannot go with --count, --exact or --decide")
        _by_round(collection, as_json)
        return collection.status

    if decide:
        options.refuse_beside("--decide", "rounds")
    classes = Classifier(collection, decide, by_digest=as_json and not count)
    if count:
        for _ in classes.sort(collection.comparable_pieces()):
            pass
        collection.write(f"{classes.count}\n")
    else:
        _members(collection, classes, decide, as_json)
    return collection.status


def _members(collection: Collection, classes: Classifier, decide: bool, as_json: bool) -> None:
    from wlcli.report.membership import Membership

    membership = Membership()
    for piece, numbers in classes.sort(collection.comparable_pieces()):
        membership.add(piece, numbers)
    if as_json:
        lines = membership.json_lines(classes.keys(), collection.settings)
        while some := list(itertools.islice(lines, _LINES_AT_ONCE)):
            collection.write(some)
    else:
        with report_into(collection) as report:
            membership.summarise(report, collection.settings, decide, classes.has_large)


def _by_round(collection: Collection, as_json: bool) -> None:
    from wlcli.batch.hashing_jobs import Histories, VariantHistories
    from wlcli.batch.round_classes import RoundClasses
    from wlcli.report.by_round import json_lines, show_table

    classes, settings = RoundClasses(), collection.settings
    kind = VariantHistories if settings.variant else Histories
    for job, entries in collection.results(jobs_of(kind, collection.comparable_pieces())):
        classes.add(entries, job.piece.graph_labels())
    if 0 < classes.labelled < classes.graphs:
        note("no accuracy is given, because only some of the graphs have graph labels")
    if as_json:
        collection.write(json_lines(classes, settings))
    else:
        with report_into(collection) as report:
            show_table(report, classes, settings)


def _table(collection: Collection, tests: tuple[Test, ...], as_json: bool) -> None:
    from wlcli.batch.table_rows import ClassCounts
    from wlcli.report.by_test import CLASSES

    columns = [Classifier(collection, test=test) for test in tests]
    pieces = collection.comparable_pieces()
    for classes in columns:
        pieces = classes.large_alone(pieces)
    jobs = jobs_of(lambda piece: SideBySide(piece, [own.job(piece) for own in columns]), pieces)
    counts = ClassCounts(len(tests))
    for job, rows in collection.results(jobs):
        counts.add(job.piece, [own.assign(job.piece, rows[:, i]) for i, own in enumerate(columns)])
    write_table(collection, CLASSES, counts.rows(), tests, as_json)
