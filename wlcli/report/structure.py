"""What is said of one graph's classes, its coherent configuration and its symmetry."""

import math
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, is_labelled
from wlcli.report.terminal import Report, names_text
from wlcli.support.wording import counted

if TYPE_CHECKING:
    from wlcli.answers.configuration import Configuration
    from wlcli.answers.symmetry import Symmetry
    from wlcli.search.symmetry import Group

MOST_VERTICES_LISTED = 1000
_CLASSES_SHOWN, _NAMES_SHOWN, _NUMBERS_SHOWN = 5, 8, 20
_MOST_VALENCIES = 1000
_MOST_DIGITS = 60


def some_names(names: Sequence[Hashable], vertices: NDArray[np.intp]) -> str:
    """A set of vertices, cut short if it is long."""
    more = f", and {len(vertices) - _NAMES_SHOWN:,} more" * (len(vertices) > _NAMES_SHOWN)
    return "{" + names_text([names[v] for v in vertices[:_NAMES_SHOWN].tolist()]) + more + "}"


def summarise(report: Report, names: Sequence[Hashable], classes: NDArray[Any]) -> None:
    """How many classes are singletons, and the largest of the others."""
    sizes = np.bincount(classes)
    report.say(f"  {counted(int(np.count_nonzero(sizes == 1)), 'singleton')}")
    shared = np.flatnonzero(sizes > 1)
    for c in shared[np.argsort(-sizes[shared], kind="stable")[:_CLASSES_SHOWN]].tolist():
        report.say(f"  {sizes[c]:,} vertices: {some_names(names, np.flatnonzero(classes == c))}")
    if len(shared) > _CLASSES_SHOWN:
        report.say(f"  and {len(shared) - _CLASSES_SHOWN:,} more, none larger")


def configuration_record(configuration: "Configuration", schurian: bool) -> dict[str, Any]:
    """The facts that cost little, as JSON has them, and if asked for whether it is Schurian."""
    few = configuration.association_scheme or configuration.rank <= _MOST_VALENCIES
    return {
        "rank": configuration.rank,
        "fibres": configuration.fibres.tolist(),
        "valencies": configuration.valencies.tolist() if few else None,
        "association_scheme": configuration.association_scheme,
        "symmetric": configuration.symmetric,
        "commutative": configuration.commutative,
        "strongly_regular": configuration.strongly_regular,
        "intersection_array": configuration.intersection_array,
        "schurian": configuration.is_schurian() if schurian else None,
    }


def show_configuration(report: Report, facts: dict[str, Any], graph: Graph) -> None:
    """The same for people."""
    fibres = counted(len(facts["fibres"]), "fibre")
    report.say(("coherent configuration", "bold"), f" of rank {facts['rank']:,}, with {fibres}")
    report.say(f"  fibre sizes: {_numbers(facts['fibres'])}")
    if facts["valencies"] is not None:
        report.say(f"  valencies: {_numbers(facts['valencies'])}")
    if facts["association_scheme"]:
        kinds = (f"{'not ' * (not facts[kind])}{kind}" for kind in ("symmetric", "commutative"))
        report.say(f"  an association scheme: {', '.join(kinds)}")
    else:
        report.say("  not an association scheme")
    if parameters := facts["strongly_regular"]:
        report.say(f"  strongly regular, with parameters {parameters}")
    if array := facts["intersection_array"]:
        text = ";".join(",".join(map(str, half)) for half in array)
        report.say(f"  distance-regular, with intersection array {{{text}}}")
    if not (
        parameters or array or is_labelled(graph.vertex_labels) or is_labelled(graph.edge_labels)
    ):
        report.say("  neither strongly regular nor distance-regular")
    if facts["schurian"] is not None:
        report.say(f"  {'not ' * (not facts['schurian'])}Schurian")
    report.say("")


def _numbers(numbers: list[int]) -> str:
    """In order if they are few, and otherwise as so many of each."""
    if len(numbers) <= _NUMBERS_SHOWN:
        return ", ".join(map(str, numbers))
    values, counts = np.unique(numbers, return_counts=True)
    runs = [f"{value} ({counted(int(n), 'time')})" for value, n in zip(values, counts, strict=True)]
    return ", ".join(runs[:_NAMES_SHOWN]) + f", …, {runs[-1]}" * (len(runs) > _NAMES_SHOWN)


def show_symmetry(report: Report, symmetry: "Symmetry", group: "Group") -> None:
    """The whole report of `wl symmetry`."""
    graph = symmetry.graph
    report.graphs([graph])
    report.say((f"automorphism group of order {order_in_brief(group)}", "bold"))
    if symmetry.refinement_gives_orbits:
        report.say("The stable classes of k=1 are the orbits.")
    else:
        report.say("The stable classes of k=1 are coarser than the orbits.")
    orbits = counted(group.orbit_count(), "orbit") + ":"
    generators = counted(len(group.starts) - 1, "generator")
    if graph.vertices > MOST_VERTICES_LISTED:
        report.say((orbits, "bold"))
        summarise(report, graph.names, group.orbits)
        report.say((generators, "bold"), ". --json lists them, and every orbit.")
        return
    report.classes(orbits, map(names_text, symmetry.orbits))
    report.say((generators + ":" * bool(symmetry.generators), "bold"))
    for cycles in symmetry.generators:
        report.say("  " + "".join(f"({names_text(cycle)})" for cycle in cycles))


def order_in_brief(group: "Group") -> str:
    """Exact if it is short."""
    factors = np.flatnonzero(group.exponents)
    digits = math.fsum((group.exponents[factors] * np.log10(factors)).tolist())
    if digits < _MOST_DIGITS:
        return f"{group.order():,}"
    mantissa, carry = f"{10 ** (digits % 1):.2e}".split("e")
    return f"about {mantissa} × 10^{int(digits) + int(carry)}"
