"""The files that `wl colors` writes."""

import contextlib
from collections.abc import Iterable
from typing import IO, NamedTuple

from wlcli.answers.colouring import Colouring
from wlcli.cli.output import emit, extension, note, output_file
from wlcli.cli.whole_file import writing
from wlcli.errors import WLError
from wlcli.support.wording import counted


class _File(NamedTuple):
    path: str
    stream: IO[bytes]

    def write(self, parts: Iterable[bytes]) -> None:
        with writing(self.path):  # or whichever file was opened last would take the blame
            for part in parts:
                emit(self.stream, part)


class ColouringFiles:
    """All are opened before the work, and are written whole or not at all."""

    def __init__(
        self,
        stack: contextlib.ExitStack,
        roles: str | None,
        quotient: str | None,
        matrix: str | None,
    ) -> None:
        self._roles, self._quotient, self._matrix = (
            None if path is None else _File(path, stack.enter_context(output_file(path)))
            for path in (roles, quotient, matrix)
        )

    def write(self, colouring: Colouring, stable: bool) -> None:
        """Give each its content."""
        if not stable and (self._quotient or self._matrix):
            raise WLError("--quotient and --matrix need the stable colouring: leave out --rounds")
        if self._matrix:
            _write_matrix(self._matrix, colouring)
        if self._quotient:
            _write_quotient(self._quotient, colouring)
        if self._roles:
            _write_roles(self._roles, colouring)


def _write_matrix(file: _File, colouring: Colouring) -> None:
    from wlcli.report.colouring_files import matrix_as_npy, matrix_for_gap

    if extension(file.path) not in (".npy", ".g", ".gap"):
        note("the matrix is written for GAP (.npy chooses numpy's format)")
    matrix = colouring.configuration().matrix()
    file.write(matrix_as_npy(matrix) if extension(file.path) == ".npy" else matrix_for_gap(matrix))


def _write_quotient(file: _File, colouring: Colouring) -> None:
    from wlcli.answers.quotient import quotient_of
    from wlcli.report.colouring_files import QUOTIENT_NOTATIONS, quotient_file

    if (ending := extension(file.path)) not in QUOTIENT_NOTATIONS:
        ending = ".net"
        note("the quotient is in Pajek's notation (.gml and .graphml choose others)")
    file.write(quotient_file(quotient_of(colouring.graph, colouring.roles()), ending))


def _write_roles(file: _File, colouring: Colouring) -> None:
    from wlcli.report.colouring_files import roles_csv

    table, guarded = roles_csv(colouring.graph.names, colouring.roles())
    file.write([table])
    if guarded:
        note(f"put ' before {counted(guarded, 'name')} that a spreadsheet would run as a formula")
