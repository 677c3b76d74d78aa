"""What `wl pairs --table` and `wl classes --table` share."""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from wlcli.cli import options
from wlcli.cli.collection import Collection
from wlcli.refinement.settings import LARGEST_K, Test
from wlcli.refinement.variants.table import VARIANTS

if TYPE_CHECKING:
    from wlcli.batch.table_rows import TableRow
    from wlcli.report.by_test import Subject

_USUAL_TESTS: tuple[Test, ...] = (1, *VARIANTS, 2)


def _tests(text: str) -> tuple[Test, ...]:
    known: dict[str, Test] = {str(test): test for test in (*range(1, LARGEST_K + 1), *VARIANTS)}
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in known:
            choices = f"a k from 1 to {LARGEST_K}, or one of {', '.join(VARIANTS)}"
            raise click.BadParameter(f"{name!r} is not a test: give {choices}")
    return tuple(known[name] for name in dict.fromkeys(names))


def table_options(command: options.Command) -> options.Command:
    """Adds --table and --tests. The command gets `tests`, which is empty without a table."""

    @functools.wraps(command)
    def gathered(table: bool, tests: tuple[Test, ...] | None, **rest: Any) -> Any:
        options.refuse_beside("tests" if tests else "table", "by_round", "count", "decide")
        own = options.given("k") or options.given("variant")
        if tests and own:
            raise click.UsageError("--tests cannot go with --k or --variant: list every test there")
        if table and not tests:
            tests = (rest["collection"].settings.test,) if own else _USUAL_TESTS
        return command(tests=tests or (), **rest)

    return options.stacked(
        options.flag("--table", help="Print a row for each file, and a column for each test."),
        click.option(
            "--tests",
            type=_tests,
            metavar="LIST",
            help="The table's columns, such as 1,subgraph,2,3. Default: all from k=1 to k=2.",
        ),
    )(gathered)


def write_table(
    collection: Collection, subject: "Subject", rows: Sequence["TableRow"], tests: Sequence[Test]
) -> None:
    """For people, or as JSON Lines."""
    from wlcli.report.by_test import records, show_table

    if collection.as_json:
        collection.write_records(records(subject, rows, tests, collection.settings.rounds))
    else:
        with collection.report() as report:
            show_table(report, subject, rows, tests, collection.settings.rounds)
