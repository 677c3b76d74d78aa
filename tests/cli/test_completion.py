"""The manual's lines are typed into real shells, and then the Tab key."""

import os
import pty
import re
import select
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.graphs import ROOT

PATIENCE = 60
# How each is started without the user's settings, and what its usual settings do.
SHELLS = {
    "bash": (["bash", "--norc"], "true"),
    "zsh": (["zsh", "-f"], "bindkey -e; autoload -Uz compinit; compinit -D -u"),
    "fish": (["fish", "--no-config", "--private"], "set fish_autosuggestion_enabled 0"),
}
TYPED = {
    "wl dis": "wl distinguish",
    "wl hash --sch": "wl hash --scheduler",
    "wl hash --format=dim": "wl hash --format=dimacs",
    "wl distinguish g.g6:2 my": "wl distinguish g.g6:2 my file",
    "wl hash --output=g.": "wl hash --output=g.g6",
}


@pytest.mark.parametrize("shell", SHELLS)
def test_tab_completes(shell, write, tmp_path_factory):
    if not shutil.which(shell):
        pytest.skip(f"needs {shell}")
    write("", "g.g6"), write("", "my file")
    command, settings = SHELLS[shell]
    manual = (ROOT / "docs" / "running.md").read_text()
    line = re.search(rf"`([^`]*{shell}_source[^`]*)`", manual)[1].replace("\\|", "|")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {"PATH": path, "TERM": "xterm", "HOME": str(tmp_path_factory.mktemp("home"))}
    terminal, other_end = pty.openpty()
    ends = dict.fromkeys(["stdin", "stdout", "stderr"], other_end)
    process = subprocess.Popen(["setsid", "--ctty", *command], env=environment, **ends)

    def said(keys):
        """The line's words, printed by putting a command before them."""
        os.write(terminal, f"{keys}\x01printf '<%s>' {{begin,''}} \x05 end\r".encode())
        seen = b""
        while not (found := re.search(rb"<begin><>(.*)<end>", seen)):
            assert select.select([terminal], [], [], PATIENCE)[0], seen
            seen += os.read(terminal, 4096)
        return " ".join(re.findall("<(.*?)>", found[1].decode()))

    try:
        os.write(terminal, f"{settings}; {line}\r".encode())
        assert said("ready") == "ready"
        assert {typed: said(typed + "\t") for typed in TYPED} == TYPED
    finally:
        process.kill()
        process.wait()
        os.close(terminal)


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("pairs --against ", "file,"),
        ("check formula ", "file,"),
        ("hash --node-labels ", "file,"),
        ("generate shr", "plain,shrikhande-rook"),
        ("hash --delimiter se", "plain,semicolon"),
        ("hash --node-attr ", ""),
    ],
)
def test_what_each_kind_of_value_is_offered(words, offered):
    line = {"COMP_WORDS": f"wl {words}", "COMP_CWORD": str(words.count(" ") + 1)}
    environment = os.environ | line | {"_WL_COMPLETE": "bash_complete"}
    output = subprocess.check_output([sys.executable, "-m", "wlcli"], env=environment, text=True)
    assert output == offered + "\n"


def test_an_unknown_shell_is_trouble(wl, monkeypatch):
    monkeypatch.setenv("_WL_COMPLETE", "tcsh_source")
    result = wl()
    assert result.status == 2 and "bash_source" in result.err
