"""Keeps a command from writing to a file that it reads.

The command names its outputs before it reads, and the readers show each file that they come to.
"""

import contextlib
import os
import stat
from collections.abc import Iterator

_outputs: list[tuple[os.stat_result, str]] = []


class OutputIsInputError(Exception):
    """Not a `WLError`, which a collection would report and pass over."""


@contextlib.contextmanager
def guarding(path: str) -> Iterator[None]:
    """Meanwhile no reader may take the file at this path, under any of its names."""
    before = len(_outputs)
    if (status := file_status(path)) and stat.S_ISREG(status.st_mode):
        _outputs.append((status, path))
    try:
        yield
    finally:
        del _outputs[before:]


def is_guarding() -> bool:
    """Whether any file that exists is to be written."""
    return bool(_outputs)


def admit_input(file: str | int) -> None:
    """Raise if this path or descriptor is a file that is to be written."""
    if _outputs and (status := file_status(file)):
        for output, path in _outputs:
            if os.path.samestat(status, output):
                raise OutputIsInputError(
                    f"{path}: this is one of the inputs, and those are never written to"
                )


def file_status(file: str | int) -> os.stat_result | None:
    """The status of a path or a descriptor, if it has one."""
    try:
        return os.stat(file)
    except (OSError, ValueError):
        return None
