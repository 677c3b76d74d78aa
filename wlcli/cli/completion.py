"""Shell completion, through click's scripts for bash, zsh and fish."""

import click
from click.shell_completion import (
    BashComplete,
    CompletionItem,
    FishComplete,
    ShellComplete,
    ZshComplete,
)

from wlcli.errors import WLError
from wlcli.formats.options import DELIMITERS


def answer(commands: click.Group, request: str) -> str:
    """The script for a request such as `bash_source`, or the words that the script asks for."""
    shell, _, wish = request.partition("_")
    if shell not in _SHELLS or wish not in ("source", "complete"):
        known = ", ".join(f"{name}_source" for name in _SHELLS)
        raise WLError(f"_WL_COMPLETE is {request!r}, and must be one of {known}")
    completer = _SHELLS[shell](_Completable(commands), {}, "wl", "_WL_COMPLETE")
    return (completer.source() if wish == "source" else completer.complete()) + "\n"


class _Completable(click.Group):
    """The commands, with types that say what to offer. They are too strict for a real run."""

    def __init__(self, commands: click.Group) -> None:
        super().__init__(params=commands.params, context_settings=commands.context_settings)
        self._commands = commands

    def list_commands(self, ctx: click.Context) -> list[str]:
        return self._commands.list_commands(ctx)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command = self._commands.get_command(ctx, cmd_name)
        for parameter in command.params if command else ():
            is_path = isinstance(parameter, click.Argument) or parameter.metavar in ("FILE", "G")
            if is_path and parameter.type is click.STRING:
                parameter.type = click.Path(readable=False)
            elif parameter.name == "delimiter":
                parameter.type = click.Choice(list(DELIMITERS))
        return command


class _Bash(BashComplete):
    """Bash cuts `--format=gml` and `FILE:2` into three words each."""

    def get_completion_args(self) -> tuple[list[str], str]:
        tokens, incomplete = super().get_completion_args()
        words: list[str] = []
        for before, token in zip(["", *tokens], tokens, strict=False):
            if words and ":" in (before, token):
                words[-1] += token
            elif token != "=":
                words.append(token)
        return words, "" if incomplete == "=" else incomplete


class _WholeWords(ShellComplete):
    """These shells replace the whole of `--format=gm`, so the option must be offered again."""

    def get_completions(self, args: list[str], incomplete: str) -> list[CompletionItem]:
        items = super().get_completions(args, incomplete)
        option, equals, _ = incomplete.partition("=")
        if option.startswith("--") and equals:
            for item in items:
                item.value = f"{option}={item.value}"
        return items


class _Zsh(_WholeWords, ZshComplete):
    source_template = ZshComplete.source_template.replace(
        "_path_files -f", "compset -P 1 '--*='; _path_files -f"
    )


class _Fish(_WholeWords, FishComplete):
    # What fish offers for a command that it does not know: files, after `--output=` too.
    source_template = FishComplete.source_template.replace(
        "__fish_complete_path $metadata[2]", "complete --do-complete \"'' \"(commandline -ct)"
    )


_SHELLS: dict[str, type[ShellComplete]] = {"bash": _Bash, "zsh": _Zsh, "fish": _Fish}
