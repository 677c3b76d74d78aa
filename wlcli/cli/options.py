"""Options that several commands share, and the values that they come to."""

import functools
import os
import re
from collections.abc import Callable
from typing import Any

import click
from click.core import ParameterSource

from wlcli.formats.options import ReadOptions
from wlcli.refinement.settings import DEFAULT_MAX_K, LARGEST_K, Settings
from wlcli.refinement.variants.table import VARIANTS, VariantName
from wlcli.support.output_guard import guarding

Command = Callable[..., Any]  # it returns its exit status, if that may not be 0
Decorator = Callable[[Command], Command]
K = click.IntRange(1, LARGEST_K)


_HEADINGS = {
    "Output": {"as_json", "output", "quiet", "plot", "mapping", "proof", "quotient", "matrix"},
    "Engine": {"exact", "jobs", "max_memory", "scheduler"},
    "Reading": set(ReadOptions._fields),
}


class GroupedHelp(click.Command):
    """Lists the command's own options first, and then the shared ones under their headings."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {name: [] for name in ("Options", *_HEADINGS)}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                fitting = (name for name, shared in _HEADINGS.items() if option.name in shared)
                groups[next(fitting, "Options")].append(record)
        for heading, records in groups.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)


def _size(text: str) -> int:
    match = re.fullmatch(r"(\d{1,20}(?:\.\d+)?) ?(?:([kmgt])i?)?b?", text.lower())
    if not match:
        raise click.BadParameter(f"{text!r} is not a size such as 500M or 8G")
    return int(float(match[1]) * 1024 ** (" kmgt".index(match[2] or " ")))


def stacked(*decorators: Decorator) -> Decorator:
    """Several decorators as one, in the order in which they would be written."""
    return lambda command: functools.reduce(lambda c, d: d(c), reversed(decorators), command)


def flag(*names: str, help: str) -> Decorator:
    """An option without a value."""
    return click.option(*names, is_flag=True, help=help)


def given(name: str) -> bool:
    """Whether the user gave the option of this parameter."""
    return click.get_current_context().get_parameter_source(name) is ParameterSource.COMMANDLINE


def refuse_beside(name: str, *others: str) -> None:
    """If the option of this parameter is given, refuse those others, which it leaves no meaning."""
    if given(name) and (clash := next(filter(given, others), None)):
        raise click.UsageError(f"--{clash} cannot go with --{name}".replace("_", "-"))


def output_path(*names: str, help: str) -> Decorator:
    """An option that names a file to write, which the readers then refuse as an input."""

    def guard(context: click.Context, _: click.Parameter, path: str | None) -> str | None:
        if path is not None and path != os.devnull:
            taken = context.meta.setdefault("outputs", {})
            if (other := taken.setdefault(os.path.realpath(path), names[-1])) != names[-1]:
                raise click.UsageError(f"give {other} and {names[-1]} a file each")
        if path is not None and path != "-":
            context.with_resource(guarding(path))
        return path

    return click.option(*names, metavar="FILE", callback=guard, help=help)


k_option = click.option(
    "-k",
    "--k",
    type=K,
    default=1,
    metavar="K",
    help='Colour K-tuples: "K-FWL" or "(K+1)-WL" in GNN papers. Default: 1, colour refinement.',
)
variant_option = click.option(
    "--variant",
    type=click.Choice(list(VARIANTS)),
    metavar="NAME",
    help=f"In place of --k, a test between k=1 and k=2: {', '.join(VARIANTS)}.",
)
max_k_option = click.option(
    "--max-k",
    type=K,
    default=DEFAULT_MAX_K,
    metavar="K",
    help=f"The largest k to try. Default: {DEFAULT_MAX_K}.",
)
rounds_option = click.option(
    "--rounds",
    type=click.IntRange(0),
    metavar="R",
    help="Stop after round R: what a GNN of that depth could see. Default: at stability.",
)
test_options = stacked(k_option, variant_option, rounds_option)
exact_option = flag("--exact", help="Compare the multisets themselves, not their fingerprints.")
decide_option = flag("--decide", help="Settle what k-WL leaves open, by a complete search.")
json_option = flag("--json", "as_json", help="Print JSON.")
output_option = output_path("-o", "--output", help="Write here, whole or not at all.")
plot_option = output_path("--plot", help="Draw the rounds in FILE.svg or FILE.png. Needs [plot].")
pair_arguments = stacked(click.argument("g"), click.argument("h", required=False))


def engine_options(command: Command) -> Command:
    """Adds --jobs and --max-memory. The command gets `settings`, with --k and the like."""

    @functools.wraps(command)
    def gathered(
        jobs: int | None,
        max_memory: int | None,
        k: int = 1,
        variant: VariantName | None = None,
        exact: bool = False,
        rounds: int | None = None,
        **rest: Any,
    ) -> Any:
        if variant and given("k"):
            raise click.UsageError("--variant cannot go with --k: it is a test of its own")
        refuse_beside("decide", "rounds")
        settings = Settings(k, exact, jobs, max_memory, rounds).under(variant or k)
        return command(settings=settings, **rest)

    return stacked(
        click.option(
            "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Threads. Default: all cores."
        ),
        click.option(
            "--max-memory",
            type=_size,
            metavar="SIZE",
            help="Refuse a refinement that needs more, such as 8G.",
        ),
    )(gathered)
