"""`make mutations`: changes each number of the canonical form in turn. A pinned form must change.

With names as arguments, it changes only the numbers on the lines that hold one of them.
"""

import contextlib
import os
import re
import shutil
import subprocess
import sys

from tests.graphs import ROOT
from tests.search.form.thresholds import THRESHOLDS
from wlcli.support.building.wlcli_compiling import build, inputs, modules

CONSTANTS = ROOT / "wlcli" / "search" / "form" / "_constants.pxd"
COPY = ROOT / "build" / "mutated"
_NUMBER = re.compile(r'""".*?"""|#[^\n]*|\b(0x[0-9A-F]+|\d+)(?=ULL|\b)', re.DOTALL)


def mutants(text):
    """Each changed line, with the whole text. A threshold goes both ways, and a hash only one."""
    for found in (each for each in _NUMBER.finditer(text) if each[1]):
        start, stop = found.span()
        before, after = text[:start], text[stop:]
        is_threshold = re.search(r"[A-Z] = $", before)
        for step in (-1, 1) if is_threshold else (1,):
            changed = before + str(int(found[1], 0) + step) + after
            yield changed.splitlines()[before.count("\n")].partition("#")[0].strip(), changed


def failing_test(line, text):
    """The first pin that fails with these constants, if any does."""
    constants = CONSTANTS.relative_to(ROOT)
    with contextlib.chdir(COPY):
        constants.write_text(text)
        build([name for name in modules() if constants in inputs(name)], COPY, ["-O0"])
    name = line.split()[0]
    chosen = ["-k", name] if name in THRESHOLDS else []
    pytest = [sys.executable, "-m", "pytest", "-qx", "tests/search/form/test_version_1.py", *chosen]
    environment = os.environ | {"PYTHONPATH": str(COPY)}
    done = subprocess.run(pytest, cwd=COPY, env=environment, capture_output=True, text=True)
    return " ".join(re.findall(r"(?m)^FAILED \S+::(\S+)", done.stdout))


def main():
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in ("wlcli", "tests"):
        shutil.copytree(ROOT / folder, COPY / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", COPY)
    original, unnoticed = CONSTANTS.read_text(), 0
    if failed := failing_test("unchanged", original):
        sys.exit(f"{failed} fails with nothing changed.")
    for line, text in mutants(original):
        if any(name in line for name in sys.argv[1:] or [""]):
            failed = failing_test(line, text)
            print(f"{line}: {failed or 'NO TEST FAILS'}", flush=True)
            unnoticed += not failed
    sys.exit(f"{unnoticed} changes went unnoticed." if unnoticed else 0)


if __name__ == "__main__":
    main()
