"""The tests between k=1 and k=2, beside k=2."""

from pathlib import Path

from tests.benchmarks.inputs import cubic, graph_file
from tests.benchmarks.measure import Command, medians
from tests.benchmarks.tables import WL, figures, row, table
from wlcli.refinement.variants.table import VARIANTS


def rows(chosen):
    def beside_k_2(name, words, others):
        if chosen.only not in name:
            return
        commands = [Command([WL, *words, *own.split()]) for own in ("--k 2", *others)]
        base, *measured = medians(commands, chosen.runs)
        for other, own in zip(others, measured, strict=True):
            ratio = f"{own.seconds / base.seconds:.2f}"
            row(name, f"`{other}`", figures(own), figures(base), ratio)

    table("Command", "Test", "Time, memory", "With `--k 2`", "Ratio")
    if chosen.data:
        beside_k_2("`pairs`, BREC", ["pairs", Path(chosen.data) / "brec"], ["--table"])
    variants = [f"--variant {name}" for name in VARIANTS]
    beside_k_2("`hash`, cubic, 2,000 vertices", ["hash", graph_file(cubic, 2000)], variants)
    if chosen.only in (name := "`hash`, cubic, 20,000 vertices"):
        command = Command([WL, "hash", graph_file(cubic, 20_000), "--variant", "subgraph"])
        row(name, "`--variant subgraph`", figures(command.once()), "", "")
