"""Ctrl-C ends the process at once, whatever loop or library it is in."""

from libc.signal cimport SIG_IGN, SIGINT, SIGTERM, signal
from libc.string cimport memcpy
from posix.unistd cimport _exit, isatty, unlink, write

cdef char unfinished[4096]


cdef void _stop(int number) noexcept nogil:
    if unfinished[0]:
        unlink(unfinished)
    if isatty(2):
        write(2, b"\n", 1)  # past any progress bar
    _exit(128 + number)


def exit_on_interrupt():
    """From now on SIGINT exits with 130 and SIGTERM with 143, unless they are being ignored."""
    for number in (SIGINT, SIGTERM):
        if signal(number, _stop) == SIG_IGN:
            signal(number, SIG_IGN)


def remove_on_interrupt(bytes path):
    """Name the one half-written file to remove on the way out, or none with b""."""
    unfinished[0] = 0
    if 0 < len(path) < <Py_ssize_t>sizeof(unfinished):
        memcpy(unfinished + 1, <const char*>path + 1, len(path))
        unfinished[0] = path[0]
