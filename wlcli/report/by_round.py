"""The reports of `wl classes --by-round`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from wlcli.batch.round_classes import RoundClasses
from wlcli.refinement.settings import Settings
from wlcli.support.wording import counted, fields_of_test, under_test

if TYPE_CHECKING:
    from wlcli.report.terminal import Report


def records(classes: RoundClasses, settings: Settings) -> Iterator[dict[str, Any]]:
    """One for each round."""
    graphs = classes.graphs
    for row in classes.rows(settings.rounds):
        yield {
            **fields_of_test(settings.test),
            "round": row.round,
            "graphs": graphs,
            "classes": row.classes,
            "alone": row.alone,
            "share_alone": row.alone / graphs,
            "best_accuracy": None if row.majority is None else row.majority / graphs,
            "stable": row.stable,
        }


def show_table(report: "Report", classes: RoundClasses, settings: Settings) -> None:
    """A row a round."""
    graphs, rows = classes.graphs, classes.rows(settings.rounds)
    report.say((counted(graphs, "graph"), "bold"), f" {under_test(settings.test)}")
    if not rows:
        return
    labelled = rows[0].majority is not None
    table = report.table("round", "classes", "alone", *["best accuracy"] * labelled)
    for row in rows:
        shares = [percent(part, graphs) for part in (row.alone, row.majority) if part is not None]
        table.add_row(f"{row.round:,}", f"{row.classes:,}", *shares)
    report.print("", table, "")
    report.say(
        "No later round splits a class." if rows[-1].stable else "Later rounds may split more."
    )


def percent(part: int, whole: int) -> str:
    """Only none is 0% and only all is 100%.

    >>> [percent(part, 100_000) for part in (0, 1, 66_666, 99_999, 100_000)]
    ['0.00%', '0.01%', '66.67%', '99.99%', '100.00%']
    """
    share = part / whole
    return f"{min(max(share, 0.0001), 0.9999) if 0 < part < whole else share:.2%}"
