"""Canonical orders and automorphism groups. docs/search.md defines the form."""

import decimal
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import Graph, GraphRun
from wlcli.kernels._graphs import Graphs
from wlcli.kernels.encoding import encode
from wlcli.search.assembly import WHOLE_HASH, new_labeller, new_workspace
from wlcli.search.form.labels import ranked
from wlcli.support.resources import Resources

UNKNOWN = 0  # in place of a form's hash

Number = TypeVar("Number", int, decimal.Decimal)


class Group(NamedTuple):
    """Generator i takes points[j] to images[j] for j in starts[i]:starts[i + 1]."""

    orbits: NDArray[np.int32]  # each vertex's least orbit mate
    exponents: NDArray[np.int32]  # the order is the product of each f ** exponents[f]
    starts: NDArray[np.int64]
    points: NDArray[np.int32]
    images: NDArray[np.int32]
    root_cells: int  # how many stable classes k=1 has

    def orbit_count(self) -> int:
        """How many orbits there are."""
        return int(np.count_nonzero(self.orbits == np.arange(len(self.orbits), dtype=np.int32)))

    def order(self) -> int:
        """How many automorphisms there are."""
        return _product_of_powers(self.exponents, int)

    def order_text(self) -> str:
        """The same in decimal, in nearly linear time, which `str` of an `int` does not take."""
        with decimal.localcontext(decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX)):
            return f"{_product_of_powers(self.exponents, decimal.Decimal):f}"


def canonical_orders(
    run: GraphRun, resources: Resources, hash_mask: int = WHOLE_HASH
) -> NDArray[np.int32]:
    """For each graph its vertices, numbered within it, in canonical order."""
    labeller = new_labeller(new_workspace(resources, hash_mask), keeps_group=False)
    orders = labeller.orders(ranked(run), run.size)
    assert orders is not None
    return orders


def hashed_orders(
    run: GraphRun, resources: Resources, work: NDArray[np.int64], hash_mask: int = WHOLE_HASH
) -> tuple[NDArray[np.int32], NDArray[np.uint64]]:
    """The same with a hash of each form, which is UNKNOWN if that graph's work was not enough."""
    labeller = new_labeller(new_workspace(resources, hash_mask), keeps_group=False)
    return labeller.hashed_orders(ranked(run), Graphs(encode([run], exact=False)[0]), work)


def automorphism_group(
    graph: Graph, resources: Resources, fixed: Sequence[int] = (), hash_mask: int = WHOLE_HASH
) -> Group:
    """All the graph's automorphisms, or those that fix some vertices. Each generator is checked."""
    if not all(0 <= v < graph.vertices for v in fixed):
        raise IndexError("a fixed vertex is not in the graph")
    labeller = new_labeller(new_workspace(resources, hash_mask), keeps_group=True)
    return Group(*labeller.automorphisms(ranked(GraphRun.of(graph)), fixed), labeller.root_cells)


def _product_of_powers(exponents: NDArray[np.int32], number: Callable[[int], Number]) -> Number:
    """By squaring, a bit of the exponents at a time."""
    result = number(1)
    for bit in reversed(range(int(exponents.max()).bit_length())):
        result *= result
        result *= _product(np.flatnonzero(exponents >> bit & 1).tolist(), number)
    return result


def _product(factors: list[int], number: Callable[[int], Number]) -> Number:
    """By halves, so that numbers of like size meet."""
    if len(factors) <= 32:
        return number(math.prod(factors))
    half = len(factors) // 2
    return _product(factors[:half], number) * _product(factors[half:], number)
