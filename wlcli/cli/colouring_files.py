"""The contents of the files that `wl colors` writes, in parts."""

from collections.abc import Iterator

from wlcli.answers.colouring import Colouring
from wlcli.cli.output import extension, note
from wlcli.report import colouring_files as notations
from wlcli.support.npy import npy_parts
from wlcli.support.wording import counted


def matrix_file(path: str, colouring: Colouring) -> Iterator[bytes]:
    if extension(path) not in (".npy", ".g", ".gap"):
        note("the matrix is written for GAP (.npy chooses numpy's format)")
    matrix = colouring.configuration().matrix()
    if extension(path) == ".npy":
        return npy_parts(matrix.dtype, matrix.shape, matrix)
    return notations.matrix_for_gap(matrix)


def quotient_file(path: str, colouring: Colouring) -> Iterator[bytes]:
    from wlcli.answers.quotient import quotient_of

    if (ending := extension(path)) not in notations.QUOTIENT_NOTATIONS:
        ending = ".net"
        note("the quotient is in Pajek's notation (.gml and .graphml choose others)")
    return notations.quotient_file(quotient_of(colouring.graph, colouring.roles()), ending)


def roles_file(path: str, colouring: Colouring) -> Iterator[bytes]:
    table, guarded = notations.roles_csv(colouring.graph.names, colouring.roles())
    yield table
    if guarded:
        note(f"put ' before {counted(guarded, 'name')} that a spreadsheet would run as a formula")
