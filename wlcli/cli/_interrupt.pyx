"""Ctrl-C ends the process at once, whatever loop or library it is in."""

from libc.signal cimport (
    SIG_DFL, SIG_IGN, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, raise_,
    signal,
)
from libc.string cimport memcpy, memset, strlen
from posix.signal cimport SA_NODEFER, SA_SIGINFO, sigaction, sigaction_t, siginfo_t
from posix.unistd cimport _exit, isatty, unlink, write

cdef char unfinished[8 * 4096]  # paths, each ended by a zero, and then an empty one
cdef volatile int is_held = 0
cdef volatile int arrived = 0
cdef volatile int is_from_a_process = 0


cdef void _on_signal(int number, siginfo_t* origin, void* context) noexcept nogil:
    global arrived, is_from_a_process
    is_from_a_process = origin.si_pid != 0
    arrived = number
    if not is_held:
        _stop(number)


cdef void _stop(int number) noexcept nogil:
    cdef const char* path = unfinished
    while path[0]:
        unlink(path)
        path += strlen(path) + 1
    if isatty(2):
        write(2, b"\n", 1)  # past any progress bar
    if is_from_a_process:
        _exit(128 + number)
    # From the keyboard. A shell reports 130 either way, but ends its loop only if we die of it.
    signal(number, SIG_DFL)
    raise_(number)
    _exit(128 + number)  # the first process of a container cannot die so


def exit_on_interrupt():
    """From now on a signal that asks us to end exits with 128 + its number.

    One that is being ignored, as under nohup, or that has a handler, stays so. Python's own
    handler of SIGINT is the exception.
    """
    cdef sigaction_t action, before
    memset(&action, 0, sizeof(action))
    action.sa_sigaction = _on_signal
    action.sa_flags = SA_SIGINFO | SA_NODEFER
    for number in (SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2):
        sigaction(number, NULL, &before)
        if before.sa_handler == SIG_DFL or (number == SIGINT and before.sa_handler != SIG_IGN):
            sigaction(number, &action, NULL)


def hold_interrupts(bint held):
    """Put off those signals, or act on any that came meanwhile."""
    global is_held
    is_held = held
    if arrived and not held:
        _stop(arrived)


def remove_on_interrupt(paths):
    """Name all the half-written files to remove on the way out."""
    cdef bytes joined = b"\0".join(paths) + b"\0"
    unfinished[0] = 0
    if len(joined) < <Py_ssize_t>sizeof(unfinished):
        memcpy(unfinished + 1, <const char*>joined + 1, len(joined))
        unfinished[0] = joined[0]
