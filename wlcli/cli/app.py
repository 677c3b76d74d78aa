"""The group of commands, and the one place where errors become exit statuses."""

import contextlib
import importlib
import io
import os
import sys

import click

from wlcli.cli import status
from wlcli.cli.output import complain
from wlcli.errors import WLError
from wlcli.support.machine import exhaustion
from wlcli.support.output_guard import OutputIsInputError

COMMANDS = (
    *("distinguish", "diff", "dimension", "explain", "check", "verify", "colors", "symmetry"),
    *("hash", "canon", "classes", "uniq", "pairs", "features", "generate"),
)
_OTHER_WORDS = dict.fromkeys(("compare", "iso"), "distinguish")


class _Commands(click.Group):
    """Each is `command` in the module of its name, loaded only when it is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = "colors" if cmd_name == "colours" else cmd_name
        if name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"wlcli.cli.commands.{name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in _OTHER_WORDS and not ctx.resilient_parsing:
            ctx.fail(f"No such command '{args[0]}'. Did you mean '{_OTHER_WORDS[args[0]]}'?")
        return super().resolve_command(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="wlcli", prog_name="wl")
def wl() -> None:
    """Tell graphs apart with the k-dimensional Weisfeiler-Leman algorithm.

    It follows Neil Immerman and Rik Sengupta, "The k-Dimensional Weisfeiler-Leman Algorithm".
    k=1 is colour refinement. GNN papers call our k "k-FWL", or "(k+1)-WL".

    \b
      wl distinguish g.txt h.txt --k 2
      wl generate cfi K4 | wl dimension -
      nauty-geng 8 | wl classes
    """


def run(arguments: list[str]) -> int:
    """Run a command and return its status. Only a command's own answer is ever 1."""
    # Python has None for a closed stream, and printing to None goes to standard output.
    sys.stdout = sys.stdout or io.TextIOWrapper(io.BytesIO())
    sys.stderr = sys.stderr or io.StringIO()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", write_through=False)
    try:
        code = _invoke(arguments)
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        return status.CLOSED_PIPE
    except KeyboardInterrupt:
        return status.INTERRUPTED
    except Exception as error:
        with contextlib.suppress(OSError):
            _report(error)
            sys.stdout.flush()
        return status.TROUBLE


def _invoke(arguments: list[str]) -> int:
    # Not click's main, which exits with 1 on a closed pipe.
    if request := os.environ.get("_WL_COMPLETE"):
        from wlcli.cli.completion import answer

        sys.stdout.write(answer(wl, request))
        return status.YES
    try:
        with wl.make_context("wl", arguments) as context:
            return int(wl.invoke(context) or status.YES)
    except click.exceptions.Exit as finished:
        return status.TROUBLE if finished.exit_code else status.YES


def _report(error: Exception) -> None:
    if isinstance(error, click.ClickException):
        shown = io.StringIO()
        error.show(shown)
        for line in shown.getvalue().splitlines():
            complain(line.expandtabs(2))
    elif isinstance(error, WLError | OutputIsInputError):
        complain(error)
    elif isinstance(error, MemoryError):
        complain(exhaustion(error))
    elif isinstance(error, OSError):
        complain(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
    elif os.environ.get("WL_TRACEBACK"):
        import traceback

        traceback.print_exception(error)
    else:
        complain(f"a fault in wl, {error!r}: please report it (WL_TRACEBACK=1 shows where)")
