"""`make sanitized`: the engine's tests, on a copy of it that AddressSanitizer watches."""

import contextlib
import os
import re
import shutil
import subprocess
import sys

from tests.graphs import ROOT
from wlcli.support.building.wlcli_compiling import build, modules

COPY = ROOT / "build" / "sanitized"
ENGINE = "wlcli.kernels", "wlcli.search", "wlcli.refinement", "wlcli.difference"
_REACHES_THE_ENGINE = re.compile(
    r"^(from|import) wlcli\.(kernels|search|difference|refinement(?!\.settings))", re.MULTILINE
)


def engine_tests():
    """The files that import more of the engine than its settings."""
    return [
        path.relative_to(ROOT)
        for path in sorted(ROOT.glob("tests/**/test_*.py"))
        if "conformance" not in path.parts and _REACHES_THE_ENGINE.search(path.read_text())
    ]


def run_sanitized(arguments, packages, sanitizers="address"):
    """Python's exit status, in a copy of the checkout with those packages sanitized. Needs GCC."""
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in ("wlcli", "tests", "examples", "docs"):
        shutil.copytree(ROOT / folder, COPY / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", COPY)
    flags = ["-Og", "-g1", f"-fsanitize={sanitizers}", "-fno-sanitize-recover=all"]
    with contextlib.chdir(ROOT):
        build([*dict.fromkeys(name for each in packages for name in modules(each))], COPY, flags)
    runtimes = [
        subprocess.check_output(["gcc", f"-print-file-name={name}"], text=True).strip()
        for name in ("libasan.so", "libstdc++.so")  # without the second, a C++ exception aborts
    ]
    environment = os.environ | {
        "LD_PRELOAD": " ".join(runtimes),
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=2",
        "PYTHONPATH": str(COPY),
    }
    return subprocess.run([sys.executable, *arguments], cwd=COPY, env=environment).returncode


if __name__ == "__main__":
    # The sanitizer's report goes straight to descriptor 2, and would be lost if that were captured.
    pytest = ["-m", "pytest", "--capture=sys", "-m", "not unsanitized"]
    sys.exit(run_sanitized([*pytest, *sys.argv[1:], *engine_tests()], ENGINE))
