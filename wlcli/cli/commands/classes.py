"""wl classes."""

import click

from wlcli.batch.classes import Classifier
from wlcli.batch.jobs import SideBySide, jobs_of
from wlcli.cli import options
from wlcli.cli.by_test import table_options, write_table
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.cli.output import note
from wlcli.refinement.settings import Test


@click.command("classes", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.test_options
@options.flag("--by-round", help="Print a row a round: classes, and the best accuracy they allow.")
@options.flag("--count", help="Print only the number of classes.")
@options.flag("--exact", help="Confirm each class with the exact engine.")
@options.decide_option
@over_collection
@table_options
def command(
    by_round: bool, count: bool, decide: bool, tests: tuple[Test, ...], collection: Collection
) -> None:
    """Sort graphs into the classes that k-WL cannot split.

    Graphs in one class need not be isomorphic, unless --decide is given.

    \b
      nauty-geng 8 | wl classes
      wl classes examples/*.txt --k 2 --json
      nauty-geng 7 | wl classes --by-round
      nauty-geng 7 | wl classes --table --rounds 1
    """
    options.refuse_beside("by_round", "count", "exact", "decide")
    if tests:
        _table(collection, tests)
    elif by_round:
        _by_round(collection)
    elif count:
        classes = Classifier(collection, decide)
        for _ in classes.sort(collection.comparable_pieces()):
            pass
        collection.write(f"{classes.count}\n")
    else:
        _members(collection, decide)


def _members(collection: Collection, decide: bool) -> None:
    from wlcli.report.membership import Membership

    classes, membership = Classifier(collection, decide, collection.as_json), Membership()
    for piece, numbers in classes.sort(collection.comparable_pieces()):
        membership.add(piece, numbers)
    if collection.as_json:
        collection.write_records(membership.records(classes.keys(), collection.settings))
    else:
        with collection.report() as report:
            membership.summarise(report, collection.settings, decide, classes.has_large)


def _by_round(collection: Collection) -> None:
    from wlcli.batch.hashing_jobs import Histories, VariantHistories
    from wlcli.batch.round_classes import RoundClasses
    from wlcli.report.by_round import records, show_table

    classes, settings = RoundClasses(), collection.settings
    kind = VariantHistories if settings.variant else Histories
    jobs = jobs_of(lambda piece: kind(piece, option="--by-round"), collection.comparable_pieces())
    for job, entries in collection.results(jobs):
        classes.add(entries, job.piece.graph_labels())
    if 0 < classes.labelled < classes.graphs:
        note("no accuracy is given, because only some of the graphs have graph labels")
    if collection.as_json:
        collection.write_records(records(classes, settings))
    else:
        with collection.report() as report:
            show_table(report, classes, settings)


def _table(collection: Collection, tests: tuple[Test, ...]) -> None:
    from wlcli.batch.table_rows import class_rows
    from wlcli.report.by_test import CLASSES

    columns = [Classifier(collection, test=test) for test in tests]
    pieces = collection.comparable_pieces()
    for classes in columns:
        pieces = classes.large_alone(pieces)
    jobs = jobs_of(lambda piece: SideBySide(piece, [own.job(piece) for own in columns]), pieces)
    sorted_pieces = (
        (job.piece, [own.assign(job.piece, rows[:, i]) for i, own in enumerate(columns)])
        for job, rows in collection.results(jobs)
    )
    write_table(collection, CLASSES, class_rows(sorted_pieces, len(tests)), tests)
