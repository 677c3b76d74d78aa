import io
import json
import os
import shutil
import signal
import sys
from typing import NamedTuple

import pytest

from wlcli.batch import executors
from wlcli.cli.app import run
from wlcli.formats.text import streams

WL = [sys.executable, "-m", "wlcli"]
needs_nauty = pytest.mark.skipif(not shutil.which("nauty-geng"), reason="needs Debian's nauty")


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and so would every process that the tests interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def wl(capsys, monkeypatch, tmp_path):
    """Runs a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = run([str(argument) for argument in arguments])
        outcome = Outcome(status, *capsys.readouterr())
        assert "a fault in wl" not in outcome.err and "Traceback" not in outcome.err, outcome.err
        return outcome

    return invoke


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file in that folder, and returns its name. In a str, "/" ends a line."""
    monkeypatch.chdir(tmp_path)

    def make(content, name=None):
        name = name or f"file{len(os.listdir(tmp_path))}"
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(
            content.replace("/", "\n").encode() if isinstance(content, str) else content
        )
        return name

    return make


@pytest.fixture(params=["whole", "in bits"])
def cutting(request, monkeypatch):
    """Results must not depend on how the work is cut."""
    if request.param == "in bits":
        monkeypatch.setattr(executors.Threads, "chunk_seconds", 1e-5)
        monkeypatch.setattr(streams, "CHUNK", 50)
