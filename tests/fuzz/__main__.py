"""`make fuzz`: builds a copy of the package under AddressSanitizer, and runs trials in that."""

import argparse
import itertools
import os
import sys
import time
import traceback
from pathlib import Path

from tests.sanitized import COPY, run_sanitized

ROOT = Path(__file__).parent.parent.parent
SEED_FILE = ROOT / "build" / "fuzz-seed"  # the trial under way, should the sanitizer end it


def fuzz(first_seed, seconds):
    from tests.fuzz import trial

    deadline = time.monotonic() + seconds
    graphs, findings = 0, {}
    SEED_FILE.parent.mkdir(exist_ok=True)
    with open(SEED_FILE, "wb", buffering=0) as latest:
        for seed in itertools.count(first_seed):
            if time.monotonic() > deadline:
                break
            os.pwrite(latest.fileno(), b"%20d\n" % seed, 0)
            try:
                graphs += trial.run(seed)
            except Exception as error:
                place = traceback.extract_tb(error.__traceback__)[-1][:2]
                if findings.setdefault(place, seed) == seed:
                    print(f"seed {seed}: {trial.case(seed)}\n{traceback.format_exc(-3)}")
    print(f"{seed - first_seed:,} trials, {graphs:,} gave a graph, {len(findings)} findings")
    return bool(findings)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--seed", type=int, default=0, help="of the first trial")
    parser.add_argument("--here", action="store_true", help="use this build, with no sanitizer")
    chosen = parser.parse_args()
    if chosen.here:
        return fuzz(chosen.seed, chosen.seconds)
    os.environ["PYTHONMALLOC"] = "malloc"  # Python's own would hide overruns of small blocks
    here = ["-m", "tests.fuzz", "--here", *sys.argv[1:]]
    status = run_sanitized(here, ["wlcli"], "address,undefined")
    if status:
        print(f"the last seed tried is in {COPY / SEED_FILE.relative_to(ROOT)}")
    return status


sys.exit(main())
