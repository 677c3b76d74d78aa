"""Imports point back along the flow of data, as each package's docstring says."""

import ast
import re
import subprocess

import pytest

from tests.graphs import ROOT
from wlcli.cli.app import COMMANDS

ORDER = [
    *("errors", "support", "graph", "formats", "kernels", "search", "refinement", "answers"),
    *("difference", "logic", "batch", "report", "api", "cli"),
]
SOURCE = ROOT / "wlcli"


def test_every_module_has_a_room():
    found = {path.stem for path in SOURCE.iterdir() if not path.name.startswith("__")}
    assert found == {*ORDER, "py"}


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a clone")
def test_the_top_level_holds_nothing_stray():
    tracked = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines()
    found = {path.partition("/")[0] for path in tracked if path[0] != "."}
    assert found == {
        "pyproject.toml",
        "wlcli",
        "tests",
        "examples",
        "README.md",
        "Makefile",
        "docs",
    }


@pytest.mark.parametrize("package", ORDER[1:])
def test_a_package_imports_only_what_it_says_it_may(package):
    purpose = ast.get_docstring(ast.parse((SOURCE / package / "__init__.py").read_text()))
    allowed = set(re.findall(r"\w+", purpose.partition("May import:")[2]))
    assert allowed and allowed <= set(ORDER[: ORDER.index(package)])
    for path in (SOURCE / package).rglob("*"):
        if path.suffix in (".py", ".pyi", ".pyx", ".pxd"):
            text = path.read_text()
            imported = re.findall(r"^ *(?:from|c?import) wlcli(?:\.| import )(\w+)", text, re.M)
            assert set(imported) <= allowed | {package}, path
            assert not re.search(r"^ *from \.", text, re.M), path


def test_the_frozen_form_imports_nothing_that_is_tuned():
    tuned = re.compile(r"^ *(?:from|c?import) wlcli\.search\.(groups|pairs|proving|assembly)", re.M)
    paths = [*(SOURCE / "search" / "form").glob("*.p*"), *(SOURCE / "search").glob("_*.p*")]
    assert paths and not [path for path in paths if tuned.search(path.read_text())]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_lists_a_commands_own_options_and_then_the_shared_groups(wl, command):
    text = wl(command, "--help").out
    headings = re.findall(r"^(\w+):$", text, re.M)
    assert headings == [h for h in ("Options", "Output", "Engine", "Reading") if h in headings]
    assert "--format" in text.partition("\nReading:")[2] and "Output" in headings


@pytest.mark.parametrize("package", ["search", "refinement"])
def test_only_compiled_code_imports_another_packages_private_modules(package):
    private = re.compile(rf"^ *(?:from|import) wlcli\.{package}[\w.]*(?:\.| import \(?\s*)_", re.M)
    for path in SOURCE.rglob("*.py"):
        if not path.is_relative_to(SOURCE / package):
            assert not private.search(path.read_text()), path
