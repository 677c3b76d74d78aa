"""Runs this checkout and another commit on seeded inputs, and shows each result that differs."""

import argparse
import collections
import contextlib
import json
import random
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from tests.compare import readings, refinements, searches
from tests.compare.building import ROOT, built
from tests.compare.corrections import correction
from tests.compare.differences import differences

FOLDER = ROOT / "build" / "compare"
# A case is a command's arguments, or a file to read with its options.
TOPICS = {
    "refinements": refinements.refinements,
    "sentences": refinements.sentences,
    "collections": refinements.collections,
    "variants": refinements.variants,
    "forms": searches.forms,
    "proofs": searches.proofs,
    "edge-lists": readings.edge_lists,
    "other-formats": readings.other_formats,
}


def results(pythons):
    """Each interpreter's results for the cases in this folder."""
    running = {}
    for name, python in pythons.items():
        with open(name, "w") as out:
            side = [python, "-I", Path(__file__).with_name("side.py"), "cases.json"]
            running[name] = subprocess.Popen(side, stdin=subprocess.DEVNULL, stdout=out)
    for process in running.values():
        process.wait()
    return [Path(name).read_text().splitlines() for name in running]


def version_of(python):
    code = "from importlib.metadata import version; print(version('wlcli'))"
    return subprocess.check_output([python, "-I", "-c", code], text=True).strip()


def show(case, found, now, then):
    print(f"\n  wl {shlex.join(case)}" if isinstance(case, list) else f"\n  {case}")
    if isinstance(case, dict) and Path(case["read"]).is_file():
        print(f"    begins {Path(case['read']).read_bytes()[:120]!r}")
    for place, today, before in found[:3]:
        print(f"    {place}: was {before!r:.200}, is {today!r:.200}")
    for when, result in (("then", then), ("now", now)):
        if result["said"] and found[0][0] == "status":
            print(f"    said {when}: {result['said'].strip():.300}")


def compare(topic, other, chosen):
    """How many of a topic's cases differ."""
    cases = list(TOPICS[topic](random.Random(chosen.seed)))
    Path("cases.json").write_text(json.dumps(cases))
    sides = results({"now.jsonl": sys.executable, "then.jsonl": other})
    print(f"{topic}: {len(cases)} cases in {Path.cwd()}")
    tally, version = collections.Counter(), version_of(other)
    for case, *lines in zip(cases, *sides, strict=False):
        now, then = map(json.loads, lines)
        found = list(differences(now, then))
        known = correction(case, found, version)
        kind = f"corrected: {known}" if known else "differ" if found else "agree"
        tally[kind] += 1
        if (kind == "differ" or (known and chosen.corrections)) and tally[kind] <= chosen.show:
            show(case, found, now, then)
    if (done := min(map(len, sides))) < len(cases):
        print(f"\n  A process died at {cases[done]}")
        tally["differ"] += len(cases) - done
    print("".join(f"  {count} {kind}\n" for kind, count in sorted(tally.items())), flush=True)
    return tally["differ"]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.compare", description=__doc__)
    parser.add_argument(
        "--against", required=True, help="a commit to build, or a virtual environment that has one"
    )
    parser.add_argument("--only", nargs="+", choices=TOPICS, default=TOPICS)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", type=int, default=10, help="how many differences a topic shows")
    parser.add_argument("--corrections", action="store_true", help="show those too")
    chosen = parser.parse_args()
    programs = Path(chosen.against, "bin").absolute()
    other = (programs if programs.is_dir() else built(chosen.against)) / "python"
    differing = 0
    for topic in chosen.only:
        shutil.rmtree(FOLDER / topic, ignore_errors=True)
        (FOLDER / topic).mkdir(parents=True)
        with contextlib.chdir(FOLDER / topic):
            differing += compare(topic, other, chosen)
    sys.exit(f"{differing} results differ." if differing else 0)


if __name__ == "__main__":
    main()
