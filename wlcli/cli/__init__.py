"""The command line: its entry point, the commands, and what they share.

May import: errors, support, graph, formats, kernels, search, refinement, answers, difference,
logic, batch, report.
"""

import contextlib
import gc
import os
import sys
from typing import NoReturn

from wlcli.cli import status


def main() -> NoReturn:
    """Run `wl`, and end the process."""
    code = status.TROUBLE
    try:
        from wlcli.cli._interrupt import exit_on_interrupt

        exit_on_interrupt()
        # Nothing here multiplies floats, and starting the threads for it takes time.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(100_000)  # loading modules makes many objects and no garbage
        from wlcli.cli.app import run
        from wlcli.support.machine import share_one_heap

        share_one_heap()
        code = run(sys.argv[1:])
    except BaseException as error:  # such as a broken installation: Python would exit with 1
        with contextlib.suppress(Exception):
            print(f"wl could not run: {type(error).__name__}: {error}", file=sys.stderr, flush=True)
    # Output is flushed. Python's own way out is slow, and would wait for busy threads.
    os._exit(code)
