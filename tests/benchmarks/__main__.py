"""`make bench`: prints the tables of docs/performance.md. Run it with nothing else going on."""

import argparse
import compileall
import os
from pathlib import Path

import wlcli
from tests.benchmarks import (
    difference,
    learning,
    mapping,
    networks,
    proofs,
    reading,
    refinement,
    scaling,
    structure,
    variants,
)
from tests.compare.building import built
from wlcli.refinement.tuples._tuples import instruction_sets
from wlcli.support.machine import usable_cores

SECTIONS = {
    "hard": refinement.hard,
    "ordinary": refinement.ordinary,
    "largest": scaling.largest,
    "mapping": mapping.rows,
    "proofs": proofs.rows,
    "networks": networks.rows,
    "structure": structure.rows,
    "diff": difference.rows,
    "variants": variants.rows,
    "learning": learning.rows,
    "reading": reading.rows,
    "labels": reading.labels,
    "threads": scaling.threads,
    "vectors": scaling.vectors,
    "growth": scaling.growth,
}
ON_REQUEST = {"brec4": refinement.brec_at_4, "streaming": learning.streaming}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    choice = f"by default {', '.join(SECTIONS)}; also {', '.join(ON_REQUEST)}"
    parser.add_argument("sections", nargs="*", help=choice)
    parser.add_argument("--only", default="", help="the rows with this in their names")
    parser.add_argument("--runs", type=int, default=5, help="at most; long rows get fewer")
    parser.add_argument("--data", default=os.environ.get("WL_DATA", ""))
    parser.add_argument("--against", metavar="COMMIT", help="also time this commit, or venv")
    chosen = parser.parse_args()
    if unknown := set(chosen.sections) - {*SECTIONS, *ON_REQUEST}:
        parser.error(f"there is no section {min(unknown)}")
    if chosen.against:
        environment = Path(chosen.against, "bin")
        chosen.commit = chosen.against
        chosen.against = (environment if environment.is_dir() else built(chosen.against)) / "wl"
    else:
        chosen.commit = None
    # pip does this for an ordinary install, and not for an editable one.
    compileall.compile_dir(Path(wlcli.__file__).parent, quiet=1)
    print(f"{usable_cores()} cores; {instruction_sets()[-1]}")
    for name in chosen.sections or SECTIONS:
        (SECTIONS | ON_REQUEST)[name](chosen)


main()
