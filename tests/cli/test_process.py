"""What only a real process shows: exit statuses, signals, pipes and terminals."""

import os
import pty
import shlex
import signal
import subprocess
import sys
import tomllib
from subprocess import DEVNULL, PIPE
from types import SimpleNamespace

import networkx as nx
import pytest

from tests.conftest import WL
from tests.graphs import EXAMPLES, ROOT
from wlcli.cli.bar import Bar

HEXAGON, TRIANGLES = str(EXAMPLES / "hexagon.txt"), str(EXAMPLES / "triangles.txt")
LONG_PATH = nx.to_sparse6_bytes(nx.path_graph(1500), header=False)
PATIENCE = 60  # against a hang, not a measure of speed


def shell(script):
    prelude = f'wl() {{ {shlex.join(WL)} "$@"; }}; G={HEXAGON}; H={TRIANGLES}\n'
    command = ["bash", "-c", prelude + script]
    return subprocess.run(command, capture_output=True, text=True, stdin=DEVNULL, timeout=PATIENCE)


@pytest.mark.parametrize(
    ("script", "status", "words"),
    [
        ("wl distinguish <(cat $G) - < $H", 0, ""),
        ("wl distinguish <(gzip < $G) <(cat $H) -k 2", 1, ""),
        ("wl --help && wl --version", 0, ""),
        ("wl", 2, "Usage"),
        ("wl nonsense", 2, "No such command"),
        ("wl distinguish $G $H --k 0", 2, "--k"),
        ("wl distinguish $G $H --max-memory lots", 2, "not a size"),
        ("wl distinguish $G missing", 2, "missing: no such file"),
        ("wl distinguish $G - <&-", 2, "standard input is closed"),
        ("wl distinguish $G $H > /dev/full", 2, "No space left"),
        ("wl distinguish $G missing 2> /dev/full", 2, ""),
        ("wl distinguish $G $H >&- 2>&-", 0, ""),
        ("WL_VECTORS=sse9 wl distinguish $G $H -k 2", 2, "WL_VECTORS"),
        ("PYTHONIOENCODING=ascii wl distinguish $G $H", 0, ""),
        (
            "ulimit -v 1500000; wl colors $G -k 13",
            2,
            "k=8 is sure to fit",
        ),
    ],
)
def test_exit_statuses(script, status, words):
    result = shell(script)
    assert result.returncode == status, result.stderr
    assert words in result.stderr and "Traceback" not in result.stderr


def test_a_fault_of_our_own_exits_with_2():
    code = "import wlcli.answers.comparison as c, wlcli.cli as cli\n"
    code += "c.compare = lambda *_: 1 / 0; cli.main()"
    command = [sys.executable, "-c", code, "distinguish", HEXAGON, TRIANGLES]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 2 and "ZeroDivisionError" in result.stderr


@pytest.mark.parametrize(
    "words", ["distinguish", "distinguish --json", "hash", "classes", "--help"]
)
def test_a_closed_pipe_ends_quietly(words):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*WL, *words.split(), HEXAGON, TRIANGLES], stdout=writer, stderr=PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_head_ends_an_endless_stream():
    result = shell('yes Bw | wl hash | head -1; echo "${PIPESTATUS[1]}"')
    assert result.stdout.endswith("  -:1\n141\n") and not result.stderr


def test_results_come_while_the_input_is_still_open():
    with subprocess.Popen([*WL, "uniq"], stdin=PIPE, stdout=PIPE, bufsize=0) as process:
        for line in (b"A_\n", b"Bw\n"):
            process.stdin.write(line)
            assert process.stdout.readline() == line


def on_a_terminal(arguments, **environment):
    """The process, and the end of the terminal from which its output is read."""
    ours, theirs = pty.openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | environment
    process = subprocess.Popen(
        [*WL, *arguments], stdout=theirs, stderr=theirs, env=environment | {"TERM": "xterm"}
    )
    os.close(theirs)
    return process, ours


def read_until(terminal, mark):
    seen = b""
    while mark not in seen:
        seen += os.read(terminal, 4096)
    return seen


@pytest.mark.parametrize("command", ["distinguish", "hash"])
def test_ctrl_c_inside_a_kernel_leaves_no_file(write, tmp_path, command):
    pair = write(LONG_PATH * 2)
    output = ["-o", "out"] if command == "hash" else ["--exact"]
    process, terminal = on_a_terminal(
        [command, pair, "-k", "2", *output, *[pair] * 99 * (command == "hash")]
    )
    read_until(terminal, b"round" if command == "distinguish" else b"/s")  # the progress bar
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == 130
    assert os.listdir(tmp_path) == [pair]
    os.close(terminal)


def test_ctrl_c_at_the_keyboard_ends_a_shell_loop(write):
    pair = write(LONG_PATH * 2)
    loop = f'for i in 1 2; do "$@" distinguish {pair} -k 2 --exact; touch went-on; done'
    terminal, other_end = os.openpty()
    process = subprocess.Popen(
        ["setsid", "--ctty", "bash", "-c", loop, "bash", *WL],
        stdin=other_end,
        stderr=other_end,
        env=os.environ | {"TERM": "xterm"},
    )
    os.close(other_end)
    read_until(terminal, b"round")
    os.write(terminal, b"\x03")
    assert process.wait(PATIENCE) == -signal.SIGINT and not os.path.exists("went-on")
    os.close(terminal)


def test_an_empty_pipe_is_an_empty_collection():
    result = shell("true | wl classes --count")
    assert (result.returncode, result.stdout) == (0, "0\n") and "it is empty" in result.stderr
    assert shell("true | wl colors -").returncode == 2


def test_ctrl_c_reaches_a_python_caller():
    code = (
        "import signal, networkx as nx, wlcli\n"
        "graph, refine = nx.path_graph(1500), wlcli.refine\n"
        "signal.signal(signal.SIGALRM, signal.default_int_handler)\n"
        "try: signal.setitimer(signal.ITIMER_REAL, 0.5); refine(graph, 2, exact=True)\n"
        "except KeyboardInterrupt: print('stopped')"
    )
    assert subprocess.check_output([sys.executable, "-c", code], timeout=PATIENCE) == b"stopped\n"


@pytest.mark.parametrize(("environment", "styled"), [({}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_is_for_terminals_that_want_it(environment, styled):
    process, terminal = on_a_terminal(["distinguish", HEXAGON, TRIANGLES], **environment)
    assert (b"\x1b[1" in read_until(terminal, b"settle it")) == styled
    assert process.wait(PATIENCE) == 0
    os.close(terminal)
    assert "\x1b" not in shell("FORCE_COLOR=1 wl distinguish $G $H").stdout


def test_the_batch_script(tmp_path):
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    for name in ("g.txt", "h.txt", "hexagon.txt", "triangles.txt"):
        (tmp_path / name).write_bytes((EXAMPLES / name).read_bytes())
    out = subprocess.check_output([EXAMPLES / "batch.sh", tmp_path], env={"PATH": path}, text=True)
    assert out.startswith("k=1: 2 classes\nk=2: 3 classes\nk=3: 4 classes\n")


def test_rich_is_not_loaded_before_there_is_something_to_show():
    command = [sys.executable, "-X", "importtime", *WL[1:], "hash", HEXAGON]
    loaded = subprocess.run(command, capture_output=True, text=True).stderr.split()
    assert "wlcli.cli.progress" in loaded and "rich" not in loaded


def test_the_bar_tells_the_time_left_where_it_is_known(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("wlcli.cli.bar.time", SimpleNamespace(monotonic=lambda: now[0]))
    bar = Bar(started=0.0)

    def line(seconds, fraction, words="round 1", columns=80):
        now[0] = seconds
        return bar.line(words, fraction, columns).rstrip()

    assert line(1, None, "[bold]reading").endswith("[bold]reading, 00:01")
    for second in range(5):
        shown = line(2 + second, second / 16)
    assert shown.endswith("round 1, 00:06, 00:12 left in this step")
    assert line(7, 0.1, "round 2").endswith("round 2, 00:07")
    assert all(0 < len(line(8, 0.2, "long " * 30, columns)) < columns for columns in (10, 30, 80))


def test_a_build_on_windows_begins_by_pointing_to_wsl():
    system = tomllib.loads((ROOT / "pyproject.toml").read_text())["build-system"]
    code = f"import sys; sys.platform = 'win32'; import {system['build-backend']}"
    folder = ROOT / system["backend-path"][0]
    result = subprocess.run([sys.executable, "-c", code], cwd=folder, stderr=PIPE, text=True)
    assert result.returncode and result.stderr.startswith("wl does not build on Windows")
    assert "WSL" in result.stderr


def test_direction_is_kept_unless_a_flag_says_otherwise(wl, write):
    """One release of click gave a pair of flags False for a default."""
    arc = write("p sp 2 1/a 1 2 1")
    flags = [], ["--directed"], ["--undirected"]
    found = [wl("colors", arc, "--json", *flag).json["graph"]["directed"] for flag in flags]
    assert found == [True, True, False]
