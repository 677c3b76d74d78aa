"""What the readers need of a folder, and a folder on disk."""

import contextlib
import os
from collections.abc import Mapping
from typing import Protocol

from wlcli.errors import ReadError
from wlcli.formats.files import Opening, opened, system_cause
from wlcli.formats.own_outputs import OwnOutputError
from wlcli.support.output_guard import admit_input, file_status


class Folder(Protocol):
    @property
    def path(self) -> str:
        """What the user calls it."""

    @property
    def entries(self) -> Mapping[str, bool]:
        """The names in it, sorted and without hidden ones, and whether each is a folder."""

    def child(self, entry: str) -> "Folder":
        """A folder in it."""

    def open(self, entry: str) -> Opening:
        """A file in it."""


class DiskFolder:
    def __init__(self, path: str, above: tuple[str, ...] = ()) -> None:
        self.path = path
        self._prefix = os.path.join(path, "")
        self._chain = (*above, os.path.realpath(path))
        if self._chain[-1] in above:
            raise ReadError(path, None, "this link leads back to a folder above it")
        try:
            with os.scandir(path) as found:
                self._found = {entry.name: entry for entry in found if entry.name[0] != "."}
        except OSError as error:
            raise ReadError(path, None, system_cause(error)) from None
        self._output = file_status(1)  # the shell makes it before we begin
        self.entries = {name: _is_folder(self._found[name]) for name in sorted(self._found)}

    def child(self, entry: str) -> "DiskFolder":
        return DiskFolder(self._prefix + entry, self._chain)

    def open(self, entry: str) -> Opening:
        path, found = self._prefix + entry, self._found[entry]
        regular = os.path.isfile(path) if found.is_symlink() else found.is_file()
        if not regular and os.path.exists(path):
            raise ReadError(path, None, "not a regular file")
        if (
            self._output
            and found.inode() == self._output.st_ino
            and os.path.samestat(found.stat(), self._output)
        ):
            raise OwnOutputError(path, None, "this is where standard output goes")
        return opened(path)

    def admit_files(self) -> None:
        """Show every file in it and below it to the guard of the outputs."""
        for entry, is_folder in self.entries.items():
            admit_input(self._prefix + entry)
            if is_folder:
                with contextlib.suppress(ReadError):  # reading will report it in its place
                    self.child(entry).admit_files()


def _is_folder(entry: os.DirEntry[str]) -> bool:
    return os.path.isdir(entry.path) if entry.is_symlink() else entry.is_dir()
