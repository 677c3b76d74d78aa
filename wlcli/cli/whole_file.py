"""Files that get all their new content or none, and are otherwise as the shell's `>` leaves."""

import contextlib
import errno
import os
import stat
from collections.abc import Iterator, Sequence
from typing import IO

from wlcli.cli._interrupt import hold_interrupts, remove_on_interrupt
from wlcli.errors import WLError

_BYTES_AT_ONCE = 1 << 20
_OPEN_FILES = "/proc/self/fd"
_unfinished: set[bytes] = set()


@contextlib.contextmanager
def writing(path: str) -> Iterator[None]:
    """The system's errors become ours, about this path."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WLError(f"{path}: cannot be written: {error.strerror or error}") from None


class WholeFile:
    """A draft, which takes the file's place at the end, or is copied into it if it cannot."""

    def __init__(self, path: str, exists: bool, cleanup: contextlib.ExitStack) -> None:
        self.path, self._target = path, os.path.realpath(path)
        self._name = os.path.join(os.path.dirname(self._target), f".wl-{os.urandom(6).hex()}.tmp")
        # Opened now, so that what the shell would refuse is refused before the work.
        self._old = os.open(path, os.O_WRONLY) if exists else None
        self._size_before: int | None = None  # while the old file has grown to take a copy
        if self._old is not None:
            cleanup.callback(os.close, self._old)
        cleanup.enter_context(_removed_at_last(os.fsencode(self._name)))
        try:
            self.draft = _draft(self._name, 0o600 if exists else 0o666)
        except OSError:
            if not exists:
                raise
            import tempfile

            self.draft = tempfile.TemporaryFile()  # noqa: SIM115 (the folder is read-only)
        cleanup.callback(_discard, self.draft)

    def prepare(self) -> None:
        """Do all that can fail for want of room or rights, and that `undo` can take back."""
        try:
            if self._old is not None:
                _impersonate(self.draft.fileno(), self._old)
            if not os.path.exists(self._name):
                # Python follows the link only if given a src_dir_fd, which this path then ignores.
                number = self.draft.fileno()
                os.link(f"{_OPEN_FILES}/{number}", self._name, src_dir_fd=number)
        except OSError as error:
            self._grow(error)

    def finish(self) -> None:
        """Give the file its new content."""
        if self._size_before is None:
            try:
                return os.replace(self._name, self._target)
            except OSError as error:
                self._grow(error)
        assert self._old is not None and self._size_before is not None
        size = os.fstat(self.draft.fileno()).st_size
        shared, self._size_before = min(self._size_before, size), None
        _copy(self.draft, self._old, 0, shared)
        os.ftruncate(self._old, size)
        os.fsync(self._old)

    def undo(self) -> None:
        """Leave the file as it was, unless it is finished."""
        if self._old is not None and self._size_before is not None:
            os.ftruncate(self._old, self._size_before)

    def _grow(self, obstacle: OSError) -> None:
        """A copy begins with what passes the old end, so a full disk costs none of the content."""
        if self._old is None or obstacle.errno in (errno.ENOSPC, errno.EDQUOT, errno.EIO):
            raise obstacle
        self._size_before = os.fstat(self._old).st_size
        _copy(self.draft, self._old, self._size_before, os.fstat(self.draft.fileno()).st_size)
        os.fsync(self._old)


def replace_together(files: Sequence[WholeFile]) -> None:
    """No file changes until all are ready, and no signal comes between them."""
    for file in files:
        with writing(file.path):
            file.draft.flush()
            os.fsync(file.draft)
    with contextlib.ExitStack() as stack:
        hold_interrupts(True)
        stack.callback(hold_interrupts, False)
        for file in files:
            stack.callback(file.undo)
            with writing(file.path):
                file.prepare()
        for file in files:
            with writing(file.path):
                file.finish()


@contextlib.contextmanager
def _removed_at_last(name: bytes) -> Iterator[None]:
    _unfinished.add(name)
    remove_on_interrupt(_unfinished)
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            os.remove(name)
        _unfinished.remove(name)
        remove_on_interrupt(_unfinished)


def _draft(name: str, mode: int) -> IO[bytes]:
    """Where the system allows, it has no name yet, so that even SIGKILL leaves nothing behind."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OPEN_FILES):
        with contextlib.suppress(OSError):
            return open(os.open(os.path.dirname(name), os.O_TMPFILE | os.O_RDWR, mode), "w+b")
    return open(os.open(name, os.O_CREAT | os.O_EXCL | os.O_RDWR, mode), "w+b")


def _discard(draft: IO[bytes]) -> None:
    with contextlib.suppress(OSError):  # a write that failed would fail again
        draft.close()


def _impersonate(draft: int, old: int) -> None:
    """Give the draft all that the old file has but its content, or fail."""
    status = os.fstat(old)
    if status.st_nlink > 1:
        raise OSError(errno.EMLINK, "its other names would keep the old content")
    wanted, inherited = _attributes(old), _attributes(draft)  # access lists are among them
    for key in inherited.keys() - wanted.keys():
        os.removexattr(draft, key)
    for key, value in wanted.items() - inherited.items():
        os.setxattr(draft, key, value)
    os.chown(draft, status.st_uid, status.st_gid)
    os.chmod(draft, stat.S_IMODE(status.st_mode))


def _attributes(file: int) -> dict[str, bytes]:
    try:
        keys = os.listxattr(file)
    except (AttributeError, OSError):  # this system has none
        return {}
    return {key: os.getxattr(file, key) for key in keys}


def _copy(draft: IO[bytes], old: int, start: int, stop: int) -> None:
    while start < stop:
        start += os.pwrite(
            old, os.pread(draft.fileno(), min(_BYTES_AT_ONCE, stop - start), start), start
        )
