"""The manual and the help must be complete, and their examples must run as shown."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

import wlcli
from tests.conftest import needs_nauty
from tests.graphs import EXAMPLES
from tests.help_examples import HELP_EXAMPLES
from wlcli.cli import app

ROOT = EXAMPLES.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text() for page in PAGES)


def blocks(page, kind):
    return re.findall(rf"(?ms)^```{kind}\n(.*?)^```", page.read_text())


def pages_with(kind):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, kind)]


def command(name):
    return app.wl.get_command(click.Context(app.wl), name)


def without_times(text):
    return [line.split() for line in re.sub(r"[\d.]+ m?s\b|─+", "", text).splitlines()]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Examples run in a folder that has only the example files, since some write others."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shell(scratch):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return lambda line: subprocess.run(
        ["bash", "-o", "pipefail", "-c", line],
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


@needs_nauty
@pytest.mark.parametrize("page", pages_with("console"))
def test_shell_examples(shell, page):
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        line, _, shown = example.partition("\n")
        result, status = shell(line), re.search(r"# exit (\d+)$", line)
        assert without_times(result.stdout) == without_times(shown), line
        assert result.returncode == (int(status[1]) if status else 0), line


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(scratch, page):
    test = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page.name, "", 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert tried and not failed


@needs_nauty
@pytest.mark.parametrize("name", app.COMMANDS)
def test_examples_in_the_help(shell, name, tmp_path):
    lines = re.findall(r"(?m)^ +((?:\(?wl|echo|nauty-geng) .*)", command(name).help.split("\b")[-1])
    assert lines
    for line in lines:
        result, (status, words) = shell(line), HELP_EXAMPLES[line]
        assert result.returncode == status, result.stdout
        if written := re.search(r" -o (\S+)", line):
            assert words.encode() in (tmp_path / written[1]).read_bytes(), line
        else:
            assert words in " ".join(result.stdout.split()), line


@pytest.mark.parametrize("name", app.COMMANDS)
def test_each_command_and_option_is_documented(name):
    assert f"## wl {name}\n" in MANUAL
    for option in command(name).params:
        for spelling in option.opts + option.secondary_opts:
            assert spelling[0] != "-" or re.search(rf"`{spelling}[` ]", MANUAL), spelling


def test_the_api_is_documented():
    page = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in wlcli.__all__ if not re.search(rf"`{name}[`(]", page)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
        assert not anchor or anchor in [title.lower().replace(" ", "-") for title in headings]
