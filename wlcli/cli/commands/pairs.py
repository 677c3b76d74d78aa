"""wl pairs."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, cast

import click

from wlcli.answers.comparison import Verdict, within_rounds
from wlcli.batch.jobs import Job, SideBySide
from wlcli.batch.pair_jobs import Pairs, consecutive_pair_jobs, jobs_against, straddling_noted
from wlcli.cli import options
from wlcli.cli.by_test import table_options, write_table
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.cli.output import note
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import GraphPiece
from wlcli.formats.inputs import read_graphs
from wlcli.refinement.settings import Settings, Test
from wlcli.support.wording import counted, fields_of_test, printable, under_test


@click.command("pairs", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.test_options
@click.option("--against", metavar="G", help="Compare this graph with each of the others.")
@options.exact_option
@options.decide_option
@over_collection
@table_options
def command(
    against: str | None, decide: bool, tests: tuple[Test, ...], collection: Collection
) -> None:
    """Give a verdict on the graphs two by two.

    The first is compared with the second, the third with the fourth, and so on, as in BREC.

    \b
      (wl generate prism-k33; wl generate shrikhande-rook) | wl pairs --k 2
      wl pairs --against examples/hexagon.txt examples/*.txt
      wl generate prism-k33 | wl pairs --table
    """
    notes: list[str] = []  # kept for the end, since reading runs ahead of the results
    if against is None:
        jobs = consecutive_pair_jobs(straddling_noted(collection.pieces(), notes.append), decide)
    else:
        graph = read_graphs(*collection.inputs.pop(0), 1)[0]
        collection.attributes.meet(graph)
        note(*graph.notes)
        jobs = jobs_against(GraphPiece.of(replace(graph, notes=())), collection.pieces(), decide)
    if tests:
        _table(collection, jobs, tests, against is None)
    else:
        _verdicts(collection, jobs, decide)
    note(*notes)


def _verdicts(collection: Collection, jobs: Iterable[Job | WLError], decide: bool) -> None:
    settings = collection.settings
    pairs = distinguished = unknown = isomorphic = 0
    for job, rows in collection.results(jobs, "pairs"):
        verdicts: list[Verdict] = rows.tolist()
        named = zip(map(job.names, range(job.size)), verdicts, strict=True)
        if collection.as_json:
            collection.write_records(_record(names, settings, each) for names, each in named)
        else:
            collection.write(_words(names, settings, each) for names, each in named)
        for verdict, count in Counter(verdicts).items():
            pairs += count
            distinguished += count * bool(verdict.distinguished)
            unknown += count * (verdict.distinguished is None)
            isomorphic += count * bool(verdict.isomorphic)
            if verdict.refusal:
                collection.trouble(WLError(verdict.refusal))
    if not collection.as_json:
        total = f"{distinguished:,} of {counted(pairs, 'pair')} distinguished"
        total += f" {under_test(settings.test)}{within_rounds(settings.rounds)}"
        total += f", and {unknown:,} not known" * bool(unknown)
        collection.write(total + f"; {isomorphic:,} isomorphic" * decide + "\n")


def _table(
    collection: Collection, jobs: Iterable[Job | WLError], tests: tuple[Test, ...], two_by_two: bool
) -> None:
    from wlcli.batch.table_rows import pair_rows
    from wlcli.report.by_test import PAIRS

    columns = (
        job
        if isinstance(job, WLError)
        else SideBySide(job.piece, [replace(job, test=t) for t in tests])
        for job in jobs
    )

    def each_pair() -> Iterator[tuple[str, tuple[bool, ...]]]:
        for job, verdicts in collection.results(columns, "pairs"):
            pairs = cast(Pairs, cast(SideBySide, job).columns[0])
            for (first, second), row in zip(pairs.files(), verdicts.tolist(), strict=True):
                file = f"{first} and {second}" if two_by_two and first != second else second
                yield file, tuple([bool(verdict.distinguished) for verdict in row])

    write_table(collection, PAIRS, pair_rows(each_pair(), len(tests)), tests)


def _words(names: tuple[str, ...], settings: Settings, verdict: Verdict) -> str:
    if verdict.first_difference is not None:
        words = f"distinguished in round {verdict.first_difference}"
    elif verdict.distinguished:
        words = "distinguished"
    elif verdict.isomorphic is None:
        words = f"not distinguished{within_rounds(settings.rounds)}"
    elif verdict.isomorphic:
        words = "isomorphic"
    else:
        words = "not distinguished, but " * (verdict.distinguished is False) + "not isomorphic"
    return f"{printable(names[0])}  {printable(names[1])}  {words}\n"


def _record(names: tuple[str, ...], settings: Settings, verdict: Verdict) -> dict[str, Any]:
    return {
        "graphs": names,
        **fields_of_test(settings.test),
        "distinguished": verdict.distinguished,
        "isomorphic": verdict.isomorphic,
        "decided_by": verdict.decided_by,
        "round_limit": settings.rounds,
        "first_difference": verdict.first_difference,
    }
