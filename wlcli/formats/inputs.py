"""What an argument names: a file, `FILE:N`, a folder, a place in an archive or standard input."""

import contextlib
import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from wlcli.errors import ReadError, WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.formats.files import STANDARD_INPUT, Pieces, opened, read_opened, until_error
from wlcli.formats.options import ReadOptions
from wlcli.formats.own_outputs import OwnOutputError
from wlcli.graph import Graph
from wlcli.support.output_guard import admit_input, is_guarding
from wlcli.support.wording import counted

_BYTES_WORTH_A_THREAD = 1 << 20


def read_input(
    argument: str, options: ReadOptions, note: Callable[[str], None] = lambda _: None
) -> Pieces:
    """Every graph that the argument names, in order, with errors in their places."""
    admit_argument(argument)
    path, position = split_position(argument)
    items = _without_own_outputs(path, until_error(_read_path(path, options)), note)
    if position is not None:
        items = iter([_pick(path, position, items)])
    if not options.names:
        return items
    from wlcli.formats.named import NamedPiece

    return (item if isinstance(item, WLError) else NamedPiece.of(item) for item in items)


def path_on_disk(argument: str) -> str:
    """The file or folder that holds what the argument names."""
    return _split_archive(split_position(argument)[0])[0]


def admit_argument(argument: str) -> None:
    """Show the guard of the outputs every file that the argument leads to, without reading any."""
    if not is_guarding():
        return
    path = path_on_disk(argument)
    admit_input(0 if path == STANDARD_INPUT else path)
    if _is_folder(path):
        from wlcli.formats.folders import DiskFolder

        with contextlib.suppress(ReadError):
            DiskFolder(path).admit_files()


def read_graphs(argument: str, options: ReadOptions, count: int, advice: str = "") -> list[Graph]:
    """The graphs of an argument that must hold exactly so many."""
    graphs: list[Graph] = []
    for item in read_input(argument, options):
        if isinstance(item, WLError):
            raise item
        if len(graphs) + item.size > count:
            pick = f"{argument}:N picks the Nth" if os.path.isfile(argument) else "give one file"
            cause = f"holds more than {counted(count, 'graph')}: {pick}{advice}"
            raise ReadError(argument, None, cause)
        graphs += [item.graph(index) for index in range(item.size)]
    if len(graphs) < count:
        cause = f"holds {counted(len(graphs), 'graph')}: give a second argument, or a file of two"
        raise ReadError(argument, None, cause)
    return graphs


def read_pair(
    arguments: Sequence[str], options: Sequence[ReadOptions], jobs: int | None
) -> list[Graph]:
    """Two graphs, from two arguments or from one that holds both."""
    if len(arguments) == 1:
        return read_graphs(arguments[0], options[0], 2, ", and wl pairs compares them two by two")
    if all(split_position(argument)[0] == STANDARD_INPUT for argument in arguments):
        raise WLError("standard input can be read only once: give - alone if it holds both graphs")

    def read(side: int) -> Graph:
        return read_graphs(arguments[side], options[side], 1)[0]

    large = all(os.path.isfile(a) and os.path.getsize(a) > _BYTES_WORTH_A_THREAD for a in arguments)
    if not large or jobs == 1:
        return [read(0), read(1)]
    from wlcli.support.threads import in_parallel

    return in_parallel(read, range(2))


def split_position(argument: str) -> tuple[str, int | None]:
    """The path, and N if the argument is `path:N`. A file really so named comes first."""
    match = re.fullmatch(r"(.+):([0-9]{1,18})", argument, re.DOTALL) if ":" in argument else None
    if match is None or os.path.lexists(argument):
        return argument, None
    return match[1], int(match[2])


def _split_archive(path: str) -> tuple[str, str | None]:
    """The file on disk, and the place in it if the path leads into a zip archive."""
    end = path.lower().find(".zip/") + len(".zip")
    if end >= len(".zip") and os.path.isfile(path[:end]):
        return path[:end], path[end + 1 :]
    return path, None


def _is_folder(path: str) -> bool:
    return path != STANDARD_INPUT and os.path.isdir(path)


def _read_path(path: str, options: ReadOptions) -> Pieces:
    file, inside = _split_archive(path)
    if _is_folder(path):
        from wlcli.formats.folder_graphs import read_folder
        from wlcli.formats.folders import DiskFolder

        yield from read_folder(DiskFolder(path), options)
    elif inside is not None:
        from wlcli.formats.archive import read_inside

        yield from read_inside(file, inside, options)
    else:
        yield from read_opened(opened(path), options)


def _without_own_outputs(path: str, items: Pieces, note: Callable[[str], None]) -> Pieces:
    """Results are often kept in the folder of their graphs."""
    passed = kept = False
    for item in items:
        if isinstance(item, OwnOutputError) and item.source != path:
            note(f"{item}, so it was passed over")
            passed = True
        else:
            kept = True
            yield item
    if passed and not kept:
        yield ReadError(path, None, "the folder holds no graph")


def _pick(path: str, position: int, items: Pieces) -> Piece | WLError:
    if position < 1:
        return ReadError(path, None, "there is no graph 0: graphs count from 1")
    passed = 0
    last_error = None
    for item in items:
        size = 1 if isinstance(item, WLError) else item.size
        if passed + size >= position:
            if isinstance(item, WLError):
                return item
            chosen = item.slice(position - passed - 1, position - passed)
            return replace(chosen, numbered=True) if chosen.source == path else chosen
        passed += size
        last_error = item if isinstance(item, WLError) else None
    return last_error or ReadError(
        path, None, f"there is no graph {position}: it holds {counted(passed, 'graph')}"
    )
