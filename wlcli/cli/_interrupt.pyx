"""Ctrl-C ends the process at once, whatever loop or library it is in."""

from libc.signal cimport SIG_DFL, SIG_IGN, SIGINT, SIGTERM, raise_, signal
from libc.string cimport memcpy, memset
from posix.signal cimport SA_NODEFER, SA_SIGINFO, sigaction, sigaction_t, siginfo_t
from posix.unistd cimport _exit, isatty, unlink, write

cdef char unfinished[4096]


cdef void _stop(int number, siginfo_t* origin, void* context) noexcept nogil:
    if unfinished[0]:
        unlink(unfinished)
    if isatty(2):
        write(2, b"\n", 1)  # past any progress bar
    if origin.si_pid:
        _exit(128 + number)
    # From the keyboard. A shell reports 130 either way, but ends its loop only if we die of it.
    signal(number, SIG_DFL)
    raise_(number)
    _exit(128 + number)  # the first process of a container cannot die so


def exit_on_interrupt():
    """From now on SIGINT exits with 130 and SIGTERM with 143, unless they are being ignored."""
    cdef sigaction_t action
    memset(&action, 0, sizeof(action))
    action.sa_sigaction = _stop
    action.sa_flags = SA_SIGINFO | SA_NODEFER
    for number in (SIGINT, SIGTERM):
        if signal(number, SIG_IGN) != SIG_IGN:
            sigaction(number, &action, NULL)


def remove_on_interrupt(bytes path):
    """Name the one half-written file to remove on the way out, or none with b""."""
    unfinished[0] = 0
    if 0 < len(path) < <Py_ssize_t>sizeof(unfinished):
        memcpy(unfinished + 1, <const char*>path + 1, len(path))
        unfinished[0] = path[0]
