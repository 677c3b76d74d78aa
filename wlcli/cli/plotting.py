"""--plot, for the commands that have it."""

import click

from wlcli.answers.comparison import Comparison
from wlcli.cli.output import extension, write_output
from wlcli.refinement.dense import DenseRefinement
from wlcli.support.optional_packages import require_extra


def check_plot(path: str | None) -> None:
    """Fail before the work, not after it."""
    if path is not None:
        if extension(path) not in (".svg", ".png"):
            raise click.UsageError("--plot takes a file name that ends in .svg or .png")
        require_extra("plot")


def write_plot(path: str, refinement: DenseRefinement, result: Comparison | None) -> None:
    """Draw the rounds done so far."""
    from wlcli.report.plot import plot

    write_output(path, [plot(refinement, result, extension(path)[1:])])
