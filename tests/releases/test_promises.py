"""What each release gave. These records stay for good: a later release may only add to them."""

import json

import numpy as np
import pytest

import wlcli
from tests.releases.record import HERE, SECTIONS, counted, proved_pairs, write_features

RECORDS = {path.stem: json.loads(path.read_text()) for path in sorted(HERE.glob("*.json"))}
PROOFS = {name: record.pop("proofs") for name, record in RECORDS.items() if "proofs" in record}


def held(now, then):
    """Today's value, less the keys that were added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: held(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(held, now, then))
    return now


@pytest.mark.parametrize(
    ("release", "section"), [(name, section) for name in RECORDS for section in RECORDS[name]]
)
def test_what_a_release_gave_still_holds(release, section):
    then = RECORDS[release][section]
    assert then and held(SECTIONS[section](), then) == then


@pytest.mark.parametrize("release", PROOFS)
def test_saved_proofs_still_hold_for_their_graphs(release):
    pairs = proved_pairs()
    for name, proof in PROOFS[release].items():
        g, h = pairs[name]
        assert wlcli.verify(proof, g, h, **counted(g)).isomorphic is (g is h), name


@pytest.mark.parametrize("saved", sorted(HERE.glob("*.npz")), ids=lambda path: path.stem)
def test_saved_features_are_still_written_and_read(wl, saved):
    graphs = write_features("now.npz")
    assert wl("features", graphs, "--columns-from", saved, "-o", "again.npz").status == 0
    with np.load(saved) as then:
        for path in ("now.npz", "again.npz"):
            with np.load(path) as now:
                for name, array in then.items():
                    np.testing.assert_array_equal(now[name], array, name, strict=True)


@pytest.mark.parametrize("formula", sorted(HERE.glob("*.formula")), ids=lambda path: path.stem)
def test_a_saved_formula_still_tells_its_graphs_apart(wl, formula):
    graphs = formula.with_suffix(".dimacs")
    flags = ["--edge-attr", "weight", "--directed", "--multi"] if "labels" in formula.name else []
    assert [wl("check", formula, f"{graphs}:{n}", *flags).status for n in (1, 2)] == [0, 1]
