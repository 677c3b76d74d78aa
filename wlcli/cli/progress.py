"""A progress bar on standard error, for long work at a terminal."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator

from wlcli.support.resources import Gauge

_DELAY_SECONDS = 0.7
_FRAME_SECONDS = 0.1
_ERASE = "\r\x1b[K"

_screen = threading.RLock()
_is_drawn = False


@contextlib.contextmanager
def bar_hidden() -> Iterator[None]:
    """Keep the bar off the screen while something else is written."""
    global _is_drawn
    with _screen:
        if _is_drawn:
            print(_ERASE, end="", file=sys.stderr, flush=True)
            _is_drawn = False
        yield


@contextlib.contextmanager
def progress(words: str, quiet: bool = False) -> Iterator[Callable[[Gauge], None]]:
    """Show these words, and then whatever gauge is handed to the function given back."""
    gauges: list[Gauge] = [lambda: (words, None)]
    done = threading.Event()
    if not quiet and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        threading.Thread(target=_draw_until, args=(done, gauges), daemon=True).start()
    try:
        yield lambda gauge: gauges.__setitem__(0, gauge)
    finally:
        with bar_hidden():
            done.set()


def _draw_until(done: threading.Event, gauges: list[Gauge]) -> None:
    global _is_drawn
    started = time.monotonic()
    if done.wait(_DELAY_SECONDS):
        return
    # The work matters more than its bar, which a lost terminal or a lack of memory may end.
    with contextlib.suppress(OSError, MemoryError, ImportError):
        from wlcli.cli.bar import Bar

        bar = Bar(started)
        while not done.wait(_FRAME_SECONDS):
            line = bar.line(*gauges[0](), os.get_terminal_size(sys.stderr.fileno()).columns or 80)
            with _screen:
                if not done.is_set() and _is_in_front():
                    print(_ERASE + line, end="", file=sys.stderr, flush=True)
                    _is_drawn = True


def _is_in_front() -> bool:
    """A job in the background must not draw over the prompt."""
    try:
        return os.tcgetpgrp(sys.stderr.fileno()) == os.getpgrp()
    except OSError:  # not the terminal that controls us
        return True
