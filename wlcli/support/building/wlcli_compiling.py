"""Compiles every .pyx file under wlcli/, on every core, and none that it has compiled before.

setuptools calls it through `BuildModules`. As a script it builds in place, from the current folder.
"""

import filecmp
import hashlib
import multiprocessing
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

from setuptools import Extension
from setuptools.command.build_ext import build_ext

# Cython's own support code, such as memoryviews, which each module would otherwise repeat.
SHARED = "wlcli.support._cython"
HEADERS = Path("wlcli")
SUFFIX = sysconfig.get_config_var("EXT_SUFFIX")
# Only hot loops are compiled, so they index and divide as C does.
_UNCHECKED = dict.fromkeys(["boundscheck", "wraparound", "initializedcheck"], False)
DIRECTIVES = {"binding": False, "auto_pickle": False, "cdivision": True, **_UNCHECKED}
FLAGS = ["-O3", "-g0"]
_MOST_JOBS = 8  # a compiler may take 300 MB
_IMPORT = re.compile(r"^ *(?:from +([\w.]+) +)?cimport +(\([^)]*\)|.*)", re.MULTILINE)
_INCLUDE = re.compile(r"""(?:extern from|include) +["']([^"'\n]+)["']""")


class BuildModules(build_ext):  # type: ignore[misc]
    """pyproject.toml names one module, so that the wheel is known to be binary. This finds all."""

    def finalize_options(self) -> None:
        self.distribution.ext_modules = [Extension(name, []) for name in modules()]
        super().finalize_options()

    def build_extensions(self) -> None:
        build(modules(), Path(self.build_lib))


def modules(package: str = "wlcli") -> list[str]:
    """Their dotted names, the largest first, so that no core is left alone with one at the end."""
    sources = sorted(_path(package).rglob("*.pyx"), key=lambda path: -path.stat().st_size)
    return [SHARED, *(".".join(path.with_suffix("").parts) for path in sources)]


def inputs(name: str) -> list[Path]:
    """A module's .pyx file, and the .pxd files and headers of ours that it is made from."""
    found: set[Path] = set()
    waiting = [_path(name, ".pyx"), _path(name, ".pxd")]
    while waiting:
        path = Path(os.path.normpath(waiting.pop()))
        if path in found or not path.is_file():
            continue
        found.add(path)
        text = path.read_text(encoding="utf-8")
        for origin, imported in _IMPORT.findall(text):
            members = (f"{origin}.{word}" for word in re.findall(r"\w[\w.]*", imported))
            waiting += [_path(module, ".pxd") for module in (origin, *members)]
        for header in _INCLUDE.findall(text):
            waiting += [folder / header for folder in (path.parent, _path(name).parent, HEADERS)]
    return sorted(found)


def build(names: Sequence[str], destination: Path, flags: Sequence[str] = FLAGS) -> None:
    """Put those modules in their places under a folder."""
    jobs = min(os.cpu_count() or 1, _MOST_JOBS)
    # Cython is not safe on threads, and is slow to start, so a few processes do all its work.
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as translators:

        def place(name: str) -> None:
            library, target = _library(name, flags, translators), destination / _path(name, SUFFIX)
            if not (target.exists() and filecmp.cmp(library, target)):
                target.parent.mkdir(parents=True, exist_ok=True)
                target.unlink(missing_ok=True)  # a running process may have it mapped
                shutil.copy2(library, target)

        with ThreadPoolExecutor(jobs) as threads:
            list(threads.map(place, names))


def _library(name: str, flags: Sequence[str], translators: Executor) -> Path:
    from Cython.Build import cythonize

    def translate(target: Path) -> None:
        source = _path(name, ".c" if name == SHARED else ".pyx")
        options = {"build_dir": str(target.parent), "force": True, "quiet": True}
        (extension,) = translators.submit(
            cythonize, [Extension(name, [str(source)])], **options, **translation
        ).result()
        os.rename(extension.sources[0], target)

    def compile_(target: Path) -> None:
        print(f"compiling {name}\n", end="", flush=True)
        subprocess.run([*compiler, "-c", c_file, "-o", target], check=True)

    def link(target: Path) -> None:
        subprocess.run([*linker, object_file, "-o", target], check=True)

    translation: dict[str, Any] = {
        "compiler_directives": DIRECTIVES,
        "shared_utility_qualified_name": SHARED,
    }
    folders = [_path(name).parent, HEADERS, *map(sysconfig.get_path, ("include", "platinclude"))]
    compiler = [*_setting("CC"), *_configured("CFLAGS"), *_configured("CCSHARED"), *flags]
    compiler.append("-Wno-sign-compare")  # Cython's loops over a range mix signs
    compiler += [*_given("CFLAGS"), *_given("CPPFLAGS"), *(f"-I{folder}" for folder in folders)]
    linker = [*_linker(), *flags, *_given("CFLAGS"), *_given("LDFLAGS")]
    sources = [(str(path), path.read_bytes()) for path in inputs(name)]
    c_file = _cached(name, ".c", (sources, version("Cython"), translation), translate)
    object_file = _cached(name, ".o", (c_file.name, compiler, sys.version), compile_)
    return _cached(name, ".so", (object_file.name, linker), link)


def _cached(name: str, suffix: str, recipe: object, make: Callable[[Path], None]) -> Path:
    """The file that was made from this recipe, now or before."""
    cache = Path(os.environ.get("WL_BUILD_CACHE") or "build/cache").absolute()
    path = cache / f"{name}-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:20]}{suffix}"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            make(Path(scratch, path.name))
            Path(scratch, path.name).replace(path)
    return path


def _linker() -> list[str]:
    """As in setuptools, another compiler also links, unless the linker is named too."""
    words, usual = _setting("LDSHARED"), _configured("CC")
    if "LDSHARED" not in os.environ and words[: len(usual)] == usual:
        return _setting("CC") + words[len(usual) :]
    return words


def _setting(variable: str) -> list[str]:
    return _given(variable) or _configured(variable)


def _given(variable: str) -> list[str]:
    return shlex.split(os.environ.get(variable, ""))


def _configured(variable: str) -> list[str]:
    return shlex.split(sysconfig.get_config_var(variable) or "")


def _path(name: str, suffix: str = "") -> Path:
    return Path(name.lstrip(".").replace(".", "/") + suffix)


if __name__ == "__main__":
    for stale in set(Path("wlcli").rglob(f"*{SUFFIX}")) - {_path(m, SUFFIX) for m in modules()}:
        stale.unlink()
    build(modules(), Path())
