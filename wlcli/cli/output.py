"""Where a command's words go: results to standard output or a whole file, the rest to stderr."""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator
from typing import IO, TYPE_CHECKING

from wlcli.cli.progress import bar_hidden
from wlcli.support.wording import printable

if TYPE_CHECKING:
    from wlcli.cli.destinations import Destinations

_destinations: list["Destinations"] = []  # those of the outermost `written_together`, if any


def note(*messages: str) -> None:
    """Tell the user what was ignored or assumed."""
    for message in messages:
        complain(f"note: {message}")


def complain(error: object) -> None:
    """Report trouble."""
    with bar_hidden():
        print(printable(error), file=sys.stderr, flush=True)


def emit(file: IO[bytes], parts: Iterable[bytes]) -> None:
    """Write results now, for whoever is waiting down the pipe."""
    for part in parts:
        with bar_hidden():
            rest = memoryview(part)
            while rest:  # an unbuffered stream may take only a part
                rest = rest[file.write(rest) or 0 :]
            file.flush()


def write_output(path: str | None, parts: Iterable[bytes]) -> None:
    """Give an `output_file` all its content."""
    with output_file(path) as file:
        emit(file, parts)


def extension(path: str) -> str:
    """The ending that names an output's notation, before any that names its compression."""
    return os.path.splitext(path.lower().removesuffix(_compression(path)))[1]


def _compression(path: str) -> str:
    return next(filter(path.lower().endswith, (".gz", ".bz2", ".xz")), "")


@contextlib.contextmanager
def output_file(path: str | None) -> Iterator[IO[bytes]]:
    """Standard output, or the path that an `options.output_path` gave.

    A file gets the whole output, or none of it if an exception passes through here.
    """
    sys.stdout.flush()
    if path is None or path == "-":
        yield sys.stdout.buffer
        return
    with written_together(path), _destinations[0].open(path, _compression(path)) as file:
        yield file


@contextlib.contextmanager
def written_together(*paths: str | None) -> Iterator[None]:
    """These outputs are replaced at the end of the block: all of them, or on an error none."""
    if _destinations or all(path is None for path in paths):
        yield
        return
    from wlcli.cli.destinations import Destinations

    with Destinations() as destinations:
        _destinations.append(destinations)
        destinations.callback(_destinations.clear)
        yield
        destinations.finish()
