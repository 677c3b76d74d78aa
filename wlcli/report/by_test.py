"""The reports of `--table`: a row for each file, and a column for each test."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from wlcli.answers.comparison import within_rounds
from wlcli.batch.table_rows import TableRow
from wlcli.refinement.settings import Test
from wlcli.report.by_round import percent
from wlcli.support.wording import printable

if TYPE_CHECKING:
    from wlcli.report.terminal import Report


class Subject(NamedTuple):
    title: str
    units: str  # what a row's size counts
    counted: str  # what its cells count


PAIRS = Subject("Pairs distinguished", "pairs", "distinguished")
CLASSES = Subject("Classes", "graphs", "classes")


def records(
    subject: Subject, rows: Sequence[TableRow], tests: Sequence[Test], rounds: int | None
) -> Iterator[dict[str, Any]]:
    """One for each row."""
    for file, size, counts, majorities in rows:
        record: dict[str, Any] = {"file": file, subject.units: size, "round_limit": rounds}
        record[subject.counted] = dict(zip(tests, counts, strict=True))
        if subject is CLASSES:
            record["best_accuracy"] = majorities and {
                test: part / size for test, part in zip(tests, majorities, strict=True)
            }
        yield record


def show_table(
    report: "Report",
    subject: Subject,
    rows: Sequence[TableRow],
    tests: Sequence[Test],
    rounds: int | None,
) -> None:
    """Under each row of graphs that all have labels stands their ceiling."""
    report.say((f"{subject.title}{within_rounds(rounds)}", "bold"))
    names = [f"k={test}" if isinstance(test, int) else test for test in tests]
    table = report.table("file", subject.units, *names)
    table.columns[0].justify = "left"
    for column in table.columns[1:]:
        column.no_wrap = True  # so that a narrow terminal folds the files' names, and no number
    for file, size, counts, majorities in rows:
        style = "bold" if file is None else None
        name = "total" if file is None else printable(file)
        table.add_row(name, *(f"{count:,}" for count in (size, *counts)), style=style)
        if majorities:
            shares = [percent(part, size) for part in majorities]
            table.add_row("  best accuracy", "", *shares, style=style)
    report.print("", table)
