"""A zip archive, read as a folder without unpacking it. numpy's .npz files are such archives."""

import contextlib
import io
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from wlcli.errors import ReadError
from wlcli.formats.claims import Found
from wlcli.formats.files import Pieces, opened, read_opened
from wlcli.formats.folder_graphs import read_folder
from wlcli.formats.options import ReadOptions
from wlcli.formats.own_outputs import OwnOutputError
from wlcli.formats.text.source import Source
from wlcli.support.wording import excerpt

DEEPEST_FOLDER = 100
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError)
_DOCUMENTS = {
    "[Content_Types].xml": "a spreadsheet or another office document: save it as CSV",
    "mimetype": "a spreadsheet or another office document: save it as CSV",
    "data.pkl": "a PyTorch file, which only unpickling could read: save the edges as text",
}


class _Archive:
    def __init__(self, source: Source) -> None:
        data = source.whole(growth=8, raw=True)
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (*_DAMAGE, ValueError, OverflowError):
            raise source.error("the zip archive is damaged or cut short") from None
        self.members = {i.filename: i for i in self._zip.infolist() if i.filename[-1:] not in "/"}
        if len(self.members) < sum(i.filename[-1:] not in "/" for i in self._zip.infolist()):
            raise source.error("two files in the zip archive have the same name")
        self._allowance = source.allowance
        self._allowance.spend(sum(info.file_size for info in self.members.values()), "zip")

    @contextlib.contextmanager
    def open(self, member: str, name: str) -> Iterator[Source]:
        info = self.members[member]
        if info.flag_bits & 1:
            raise ReadError(name, None, "it is encrypted: unpack the archive first")
        # zipfile sets no bound on what one read of the other methods gives.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ReadError(name, None, "its compression is not deflate: unpack the archive first")
        try:
            with self._stream(info) as stream:
                yield Source(stream, name, self._allowance)
        except _DAMAGE:
            raise ReadError(name, None, "its data in the zip archive is damaged") from None

    def _stream(self, info: zipfile.ZipInfo) -> IO[bytes]:
        try:
            return self._zip.open(info)
        except (ValueError, OverflowError) as error:  # of an offset
            raise zipfile.BadZipFile from error


class _ZipFolder:
    def __init__(self, archive: _Archive, path: str, members: dict[str, str]) -> None:
        """`members` leads from paths below this folder to those in the archive."""
        self.path = path
        self._archive = archive
        self._files: dict[str, str] = {}
        self._folders: dict[str, dict[str, str]] = {}
        for below, member in members.items():
            entry, _, rest = below.partition("/")
            if rest:
                self._folders.setdefault(entry, {})[rest] = member
            else:
                self._files[entry] = member
        if clashes := self._files.keys() & self._folders.keys():
            raise ReadError(path, None, f"{excerpt(min(clashes))} is both a file and a folder")
        self.entries = {e: e in self._folders for e in sorted({*self._files, *self._folders})}

    def child(self, entry: str) -> "_ZipFolder":
        return _ZipFolder(self._archive, f"{self.path}/{entry}", self._folders[entry])

    def open(self, entry: str) -> contextlib.AbstractContextManager[Source]:
        return self._archive.open(self._files[entry], f"{self.path}/{entry}")


def read(source: Source, options: ReadOptions) -> Found:
    """The graphs are named `archive/member`."""
    archive = _Archive(source)
    if archive.members.keys() >= {"column_rounds.npy", "self_kernel.npy"}:
        raise OwnOutputError(source.name, None, "this is a matrix of features from wl, not a graph")
    if archive.members and all(name.endswith(".npy") for name in archive.members):
        if options.format in ("sets", "incidence"):
            raise source.error("this is a numpy array, where text is needed")
        from wlcli.formats.matrix.arrays import read_npz

        return read_npz(source, list(archive.members), archive.open, options)
    if source.in_archive:
        raise source.error("an archive inside an archive cannot be read: unpack the outer one")
    return read_folder(_top(source, archive), options)


def read_inside(path: str, inside: str, options: ReadOptions) -> Pieces:
    """The graphs of one file or folder in an archive."""
    with opened(path) as source:
        folder = _top(source, _Archive(source))
    *steps, last = inside.rstrip("/").split("/")
    while steps and folder.entries.get(steps[0]):
        folder = folder.child(steps.pop(0))
    if steps or last not in folder.entries:
        raise ReadError(path, None, f"the archive has no {excerpt(inside)}")
    if folder.entries[last]:
        return read_folder(folder.child(last), options)
    return read_opened(folder.open(last), options)


def _top(source: Source, archive: _Archive) -> _ZipFolder:
    members: dict[str, str] = {}
    for member in archive.members:
        steps = [step for step in member.split("/") if step not in ("", ".", "..")]
        if len(steps) > DEEPEST_FOLDER:
            raise source.error(f"folders nest deeper than the limit of {DEEPEST_FOLDER}")
        if 0 < len(steps) <= 2 and steps[-1] in _DOCUMENTS:
            raise source.error(f"this is {_DOCUMENTS[steps[-1]]}")
        hidden = any(step.startswith(".") or step == "__MACOSX" for step in steps)
        if steps and not hidden and members.setdefault("/".join(steps), member) != member:
            raise source.error("two files in the zip archive have the same name")
    return _ZipFolder(archive, source.name, members)
