"""The build finds its modules, and compiles again exactly those that a change reaches."""

import re
from pathlib import Path

from Cython.Build.Dependencies import create_dependency_tree

from tests.graphs import ROOT
from wlcli.support.building.wlcli_compiling import SHARED, build, inputs, modules


def test_a_module_is_made_from_every_file_that_cython_finds(monkeypatch):
    monkeypatch.chdir(ROOT)
    names, tree, used = modules(), create_dependency_tree(quiet=True), set()
    names.remove(SHARED)
    for name in names:
        found = {path.resolve() for path in inputs(name)}
        known = map(Path, tree.all_dependencies(name.replace(".", "/") + ".pyx"))
        assert {p.resolve() for p in known if p.resolve().is_relative_to(ROOT / "wlcli")} <= found
        used |= found
    assert used == {p for kind in ("pyx", "pxd", "h") for p in ROOT.glob(f"wlcli/**/*.{kind}")}


def test_only_what_a_change_reaches_is_compiled_again(write, capfd, monkeypatch):
    monkeypatch.delenv("WL_BUILD_CACHE", raising=False)

    def compiled():
        build([name for name in modules() if name != SHARED], Path(), ["-O0"])
        return sorted(re.findall(r"compiling wlcli\.(\w+)", capfd.readouterr().out))

    write("", "wlcli/__init__.py")
    write('#include "inner.h"/', "wlcli/outer.h")
    write("#define NUMBER 1/", "wlcli/inner.h")
    write('cdef extern from "outer.h":/    int NUMBER/', "wlcli/shared.pxd")
    write("from wlcli.shared cimport NUMBER/value = NUMBER/", "wlcli/first.pyx")
    assert compiled() == ["first"]
    write("value = 5/", "wlcli/second.pyx")
    assert compiled() == ["second"]
    write("#define NUMBER 2/", "wlcli/inner.h")
    assert compiled() == ["first"]
    assert compiled() == []
