"""What a path to be written names: a descriptor, a device, or a file to be written whole."""

import contextlib
import errno
import io
import os
import re
import stat
from collections.abc import Iterator
from typing import IO, Any, cast

from wlcli.cli.whole_file import WholeFile, replace_together, writing
from wlcli.support.output_guard import file_status

_MOST_LINKS = 40
_DESCRIPTOR = r"(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d{1,9})"


class Destinations(contextlib.ExitStack):
    """The files opened here are replaced together by `finish`, or else stay as they were."""

    def __init__(self) -> None:
        super().__init__()
        self._written: list[WholeFile] = []

    @contextlib.contextmanager
    def open(self, path: str, compression: str) -> Iterator[IO[bytes]]:
        """The path, open for writing. `compression` is an extension such as ".gz", or empty."""
        with writing(path), contextlib.ExitStack() as stack:
            stream = _in_place(path)
            whole = None if stream else WholeFile(path, os.path.exists(path), self)
            file = whole.draft if whole else stack.enter_context(cast(IO[bytes], stream))
            if compression:
                compressor = _compressor(compression)
                yield cast(IO[bytes], _Compressed(file, compressor))
                file.write(compressor.flush())
            else:
                yield file
        if whole:
            self._written.append(whole)

    def finish(self) -> None:
        """Give each file what was written to it."""
        replace_together(self._written)


class _Compressed(io.BufferedIOBase):
    """Unlike gzip's own file, it gives the same bytes whenever it is written or flushed."""

    def __init__(self, file: IO[bytes], compressor: Any) -> None:
        self._file, self._compressor = file, compressor

    def writable(self) -> bool:
        return True

    def write(self, data: Any, /) -> int:
        self._file.write(self._compressor.compress(data))
        return memoryview(data).nbytes


def _compressor(extension: str) -> Any:
    if extension == ".gz":
        import zlib

        return zlib.compressobj(wbits=31)
    if extension == ".bz2":
        import bz2

        return bz2.BZ2Compressor()
    import lzma

    return lzma.LZMACompressor()


def _in_place(path: str) -> IO[bytes] | None:
    """The path, open for writing, unless it names a file that can be written whole."""
    try:
        existing = os.stat(path)
    except FileNotFoundError:
        if _descriptor(path):
            raise OSError(errno.EBADF, "that descriptor is not open") from None
        if not os.path.basename(path):
            raise
        return None
    if named := _descriptor(path):
        process, number = named
        return _shared(number) if process == os.getpid() else open(path, "ab")
    if not stat.S_ISREG(existing.st_mode):
        return open(path, "wb")
    for number in (1, 2):  # replacing the file would lose what else we print to it
        if (stream := file_status(number)) and os.path.samestat(existing, stream):
            return _shared(number)
    return None


def _descriptor(path: str) -> tuple[int, int] | None:
    """The process and the descriptor that a path such as /dev/stdout leads to, if it does."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        path = os.path.join(os.path.realpath(folder), name)
        if match := re.fullmatch(_DESCRIPTOR, path):
            return int(match[1] or os.getpid()), int(match[2])
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


def _shared(number: int) -> IO[bytes]:
    """Opening it again by name would truncate it, and leave others' place in it behind."""
    os.write(number, b"")  # fails now, not after the work, if it is only for reading
    return open(number, "wb", closefd=False)
