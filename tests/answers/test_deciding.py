"""--decide on two graphs."""

import os
import signal
import threading
from pathlib import Path

import pytest

import wlcli
from tests import naive
from tests.graphs import EXAMPLES, ours, random_pair
from tests.hard_graphs import multipede


def test_deciding_agrees_with_networkx():
    answers = []
    for seed in range(600):
        g, h = random_pair(seed, 8)
        answers.append(naive.isomorphic(g, h))
        result = wlcli.distinguish(ours(g), ours(h), 1 + seed % 2, decide=True, exact=seed % 3 == 0)
        assert result.isomorphic is answers[-1], seed
        assert not result.isomorphic or naive.is_isomorphism(g, h, result.mapping)
    assert 150 < sum(answers) < 450


def test_who_decided(wl):
    pair = EXAMPLES / "g.txt", EXAMPLES / "h.txt"
    assert "but decided by search\n" in wl("distinguish", *pair, "--decide").out
    for command in ("distinguish", "pairs"):
        assert wl(command, *pair, "--decide", "--json").json["decided_by"] == "search"


def test_ctrl_c_stops_a_decision_that_would_take_hours():
    """The timer's thread runs only if the GIL is free."""
    g, h = (ours(multipede(3000, 3600, twisted)) for twisted in (False, True))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            wlcli.distinguish(g, h, decide=True)
    finally:
        signal.signal(signal.SIGINT, before)


def test_the_status_follows_isomorphic_and_distinguished_stays(wl):
    result = wl("distinguish", EXAMPLES / "g.txt", EXAMPLES / "h.txt", "--decide", "--json")
    assert (result.status, result.json["isomorphic"], result.json["distinguished"]) == (
        1,
        False,
        False,
    )
    assert wl("distinguish", EXAMPLES / "g.txt", EXAMPLES / "h.txt", "--decide", "-q").status == 1


def test_the_mapping_is_in_the_users_names(wl, write):
    g, h = write('"a b",#c/"#c",d'), write("1 2/2 3")
    assert wl("distinguish", g, h, "--mapping", "map").status == 0
    lines = Path("map").read_text().splitlines()
    assert lines in (['"a b"\t1', '"#c"\t2', "d\t3"], ['"a b"\t3', '"#c"\t2', "d\t1"])
    result = wl("distinguish", g, write("1 2"), "--mapping", "none")
    assert result.status == 1 and "was not written" in result.err and not Path("none").exists()
    assert "never written to" in wl("distinguish", g, h, "--mapping", h).err
