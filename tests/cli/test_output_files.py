"""-o, --mapping and --plot lose nothing that the shell's `>` would keep."""

import bz2
import contextlib
import errno
import gzip
import lzma
import os
import signal
import subprocess
import tempfile
import zipfile
from pathlib import Path
from subprocess import PIPE

import pytest

from tests.cli.test_process import PATIENCE, shell
from tests.conftest import WL
from wlcli.cli.output import output_file, written_together
from wlcli.errors import WLError

NOBODY = 65534
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="needs root, to make others' files")


@pytest.fixture(params=["nameless draft", "named draft"])
def folder(request, monkeypatch):
    """Holds the file `out`. Others may enter it, unlike pytest's own."""
    if request.param == "named draft":
        monkeypatch.setattr(os, "O_TMPFILE", 0, raising=False)  # as on a system without it
    with tempfile.TemporaryDirectory() as name, contextlib.chdir(name):
        os.chmod(".", 0o777)
        Path("out").write_text("old text")
        yield


@contextlib.contextmanager
def unprivileged():
    user = os.geteuid()
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)


def save(path="out", data=b"new"):
    with output_file(path) as file:
        file.write(data)


def contents():
    return {path.name: path.read_text() for path in Path().iterdir()}


@pytest.mark.parametrize(
    ("script", "first_words"),
    [
        ("{ wl hash $G -o /dev/stdout; echo three; } >>log", ["one", "wl1", "three"]),
        ("{ echo two; wl hash $G -o /dev/fd/5; echo three; } >log 5>&1", ["two", "wl1", "three"]),
        ("ln -s /proc/self/fd/2 link; wl hash $G -o link 2>>log; rm link", ["one", "wl1"]),
        ("exec 5>>log; wl hash $G -o /proc/$$/fd/5; echo three >&5", ["one", "wl1", "three"]),
        ("wl hash missing $G -o log 2>>log", ["one", "missing", "wl1"]),
        ("echo a b | wl distinguish - <(echo a b) --json --mapping /dev/stdout >log", "ab{"),
        ("exec 5>gone 6<gone; rm gone; wl hash $G -o /dev/stdout >&5; cat <&6 >log", ["wl1"]),
    ],
)
def test_a_descriptor_is_written_in_place(write, script, first_words):
    write("one/", "log")
    shell(script)
    lines = Path("log").read_text().splitlines()
    assert len(lines) == len(first_words) and all(map(str.startswith, lines, first_words)), lines
    assert os.listdir() == ["log"]


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("wl hash g -o /dev/stdout >>g", "one of the inputs"),
        ("wl hash $G -o /dev/stdin <g", "cannot be written"),
        ("wl hash g -o /dev/fd/9", "not open"),
        ("wl hash g -o new/", "cannot be written"),
        ("ln -s loop loop; trap 'test -L loop && rm loop' EXIT; wl hash g -o loop", "written"),
        ("wl hash g -o /dev/full", "/dev/full: cannot be written: No space"),
    ],
)
def test_refusals(write, script, words):
    write("A_/", "g")
    result = shell(script)
    assert result.returncode == 2 and words in result.stderr and contents() == {"g": "A_\n"}


@pytest.mark.parametrize("path", ["out", "new"])
def test_an_exception_discards_the_output(folder, path):
    with pytest.raises(KeyError), output_file(path) as file:
        file.write(b"part")
        file.flush()
        raise KeyError
    assert contents() == {"out": "old text"}


def test_a_reader_sees_the_old_file_whole_and_modes_are_the_shells(folder):
    os.chmod("out", 0o640)
    os.symlink("out", "link")
    Path("plain").touch()
    with open("out") as reader:
        save("link")
        assert reader.read() == "old text"
    save("new")
    assert contents() == {"out": "new", "link": "new", "new": "new", "plain": ""}
    assert os.path.islink("link") and os.stat("out").st_mode & 0o777 == 0o640
    assert os.stat("new").st_mode == os.stat("plain").st_mode


@pytest.mark.parametrize("text", ["", "new", "longer than the old" * 100_000], ids=len)
def test_hard_links_stay(folder, text):
    os.link("out", "twin")
    save(data=text.encode())
    assert contents() == {"out": text, "twin": text}


def test_a_disk_that_fills_while_a_linked_file_is_copied_costs_nothing(folder, monkeypatch):
    def cramped(file, data, place, pwrite=os.pwrite):
        if place >= 12:
            raise OSError(errno.ENOSPC, "No space left on device")
        return pwrite(file, data[: 12 - place], place)

    os.link("out", "twin")
    monkeypatch.setattr(os, "pwrite", cramped)
    with pytest.raises(WLError, match="No space"):
        save(data=b"x" * 20)
    assert contents() == {"out": "old text", "twin": "old text"}


def test_extended_attributes_stay(folder):
    try:
        os.setxattr("out", "user.origin", b"survey")
    except (AttributeError, OSError):
        pytest.skip("this file system has none")
    save()
    assert os.getxattr("out", "user.origin") == b"survey" and contents() == {"out": "new"}


def test_a_read_only_file_is_refused(folder):
    save()
    os.chmod("out", 0o444)
    with unprivileged(), pytest.raises(WLError, match="out: cannot be written: Permission denied"):
        save(data=b"other")
    assert contents() == {"out": "new"}


def test_a_writable_file_in_a_read_only_folder_is_written(folder):
    save(data=b"first")
    os.chmod("out", 0o666)
    os.chmod(".", 0o555)
    with unprivileged():
        save()
    assert contents() == {"out": "new"}


@as_root
@pytest.mark.parametrize("writer", [contextlib.nullcontext, unprivileged])
def test_the_owner_stays(folder, writer):
    save(data=b"first")
    os.chown("out", 1234, 5678)
    os.chmod("out", 0o666)
    with writer():
        save()
    assert os.stat("out")[4:6] == (1234, 5678) and contents() == {"out": "new"}


def run_and_signal(number, prelude):
    code = f"import os, signal, wlcli.cli as cli; {prelude}; cli.main()"
    command = [WL[0], "-c", code, "hash", "missing", "-", "-o", "out"]
    with subprocess.Popen(command, stdin=PIPE, stderr=PIPE, bufsize=0) as process:
        process.stdin.write(b"A_\n")
        assert process.stderr.readline()  # so the draft is open
        process.send_signal(number)
        process.stdin.close()
        return process.wait(PATIENCE)


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGQUIT, signal.SIGTERM, signal.SIGXCPU])
def test_a_signal_leaves_no_draft(write, number):
    write("old", "out")
    prelude = f"vars(os).pop('O_TMPFILE', None); signal.signal({number}, signal.SIG_DFL)"
    assert run_and_signal(number, prelude) == 128 + number and contents() == {"out": "old"}


def test_nohup_is_honoured(write):
    assert run_and_signal(signal.SIGHUP, "signal.signal(signal.SIGHUP, signal.SIG_IGN)") == 2
    assert contents()["out"].startswith("wl1-k1-")


def test_a_signal_waits_while_a_linked_file_is_copied(write):
    os.link(write("old", "out"), "twin")
    code = (
        "import os, signal, wlcli.cli as cli; write = os.pwrite\n"
        "os.pwrite = lambda *all: signal.raise_signal(signal.SIGTERM) or write(*all); cli.main()"
    )
    result = subprocess.run([WL[0], "-c", code, "hash", "-o", "out"], input=b"A_\n")
    assert result.returncode == 143 and contents().keys() == {"out", "twin"}
    assert contents()["twin"].startswith("wl1-k1-") and contents()["twin"].endswith(":1\n")


@pytest.mark.parametrize(
    "words",
    [
        "hash z.zip/e.txt -o z.zip",
        "hash z.zip/e.txt:1 -o hard",
        "hash g z.zip/e.txt -o soft",
        "classes g d -o d/deep/e.txt",
        "pairs --against z.zip/e.txt g -o z.zip",
        "hash g --node-labels labels -o labels",
        "distinguish z.zip/e.txt g --mapping z.zip",
        "distinguish d:1 g --mapping d/deep/e.txt",  # which is in the input, though never opened
        "distinguish g g --node-labels labels --node-labels labels --mapping labels",
        "explain z.zip/e.txt g -o z.zip",
        "generate cfi z.zip/e.txt -o z.zip",
    ],
)
def test_no_file_behind_an_input_is_written(wl, write, words):
    for name in ("g", "d/a.txt", "d/deep/e.txt"):
        write("a b/b c/c a/", name)
    write("a 1/b 1/c 2/", "labels")
    with zipfile.ZipFile("z.zip", "w") as archive:
        archive.write("g", "e.txt")
    os.link("z.zip", "hard")
    os.symlink("z.zip", "soft")
    output = Path(words.split()[-1])
    before = output.read_bytes()
    result = wl(*words.split())
    assert (result.status, result.out) == (2, "") and "one of the inputs" in result.err
    assert output.read_bytes() == before
    assert wl("hash", "z.zip").status == 0, "the guard outlived its command"


@pytest.mark.parametrize(("ending", "module"), [(".gz", gzip), (".bz2", bz2), (".XZ", lzma)])
@pytest.mark.parametrize(
    "words",
    [
        "hash g h -o out",
        "classes g h -o out",
        "features g h --rounds 1 -o out.npz",
        "distinguish g g --mapping out",
        "distinguish g h --proof out",
        "explain g h -o out",
        "generate prism-k33 -o out",
        "colors g -o out.csv",
        "colors g --quotient out.gml",
        "colors g --k 2 --matrix out.npy",
    ],
)
def test_an_output_is_compressed_as_its_name_says(wl, write, words, ending, module):
    write("a b/b c/c a/", "g")
    write("a b/b c/", "h")
    *command, name = words.split()
    assert wl(*command, name).status == wl(*command, name + ending).status != 2
    assert module.decompress(Path(name + ending).read_bytes()) == Path(name).read_bytes() != b""


@pytest.mark.parametrize("command", ["colors g", "symmetry g", "distinguish g g"])
def test_a_plot_is_compressed(wl, write, command):
    pytest.importorskip("matplotlib")
    assert wl(*command.split(), "--plot", write("a b/", "g") + ".svg.gz").status == 0
    assert b"<svg" in gzip.decompress(Path("g.svg.gz").read_bytes())


@pytest.mark.parametrize(
    ("writes", "reads"),
    [
        ("distinguish g h --proof out.gz", "verify out.gz g h"),
        ("explain g h -o out.xz", "check out.xz g"),
        ("features g --rounds 1 -o out.bz2", "features h --columns-from out.bz2 -o more"),
    ],
)
def test_a_compressed_output_is_read_back(wl, write, writes, reads):
    write("a b/b c/c a/", "g")
    write("a b/b c/", "h")
    wl(*writes.split())
    assert wl(*reads.split()).status == 0


@pytest.mark.parametrize(
    "words",
    [
        "distinguish - --proof out --mapping missing/mapping",
        "distinguish - --proof new --mapping /dev/full",
        "distinguish - --mapping out --proof /dev/full",
        "colors -:1 --quotient out -o /dev/full",
        "colors -:1 --plot new.svg -o /dev/full",
    ],
)
def test_one_failed_output_leaves_the_others_as_they_were(wl, folder, words):
    command, graph, *options = words.split()
    result = wl(command, *options, "--", graph, stdin="A_\nA_\n")
    assert result.status == 2 and f"{options[-1]}: cannot be written" in result.err
    assert contents() == {"out": "old text"}


def test_a_disk_that_fills_at_the_last_file_costs_none_of_the_others(folder, monkeypatch):
    def cramped(file, data, place, pwrite=os.pwrite):
        if b"!" in data:
            raise OSError(errno.ENOSPC, "No space left on device")
        return pwrite(file, data, place)

    for name in ("linked", "last"):
        Path(name).write_text("old")
        os.link(name, f"{name} twin")
    before = contents()
    monkeypatch.setattr(os, "pwrite", cramped)
    with pytest.raises(WLError, match=r"last: .* No space"), written_together("out"):
        for name in ("out", "new", "linked", "last"):
            save(name, b"longer" + b"!" * (name == "last"))
    assert contents() == before


def test_a_file_that_cannot_be_renamed_over_is_copied_into(folder, monkeypatch):
    def busy(*_):
        raise OSError(errno.EBUSY, "a mount point")

    monkeypatch.setattr(os, "replace", busy)
    save(data=b"longer than before")
    assert contents() == {"out": "longer than before"}


def test_a_signal_leaves_none_of_several_drafts(write):
    code = (
        "import os, signal, wlcli.cli as cli; vars(os).pop('O_TMPFILE', None)\n"
        "os.fsync = lambda _: signal.raise_signal(signal.SIGTERM); cli.main()"
    )
    words = ["distinguish", "-", "--proof", write("old", "out"), "--mapping", "new"]
    result = subprocess.run([WL[0], "-c", code, *words], input=b"A_\nA_\n")
    assert result.returncode == 143 and contents() == {"out": "old"}
