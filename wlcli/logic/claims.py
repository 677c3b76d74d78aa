"""The one shape of subformula that construction makes, and how such claims are written out."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wlcli.logic.formula import Definition, Formula, Node, Op

_MOST_CONJUNCTS_A_LINE = 6


class Atom(NamedTuple):
    op: Op
    label: str = ""


class Conjunct(NamedTuple):
    subject: "Atom | Claim"
    places: tuple[int, ...]  # which of the claim's variables it is about
    positive: bool = True


@dataclass(frozen=True, eq=False)
class Claim:
    """Of `arity` vertices: the number of further vertices that meet the conjuncts is in a range.

    The further vertex has place `arity`.
    """

    arity: int
    conjuncts: tuple[Conjunct, ...]
    least: int
    most: int | None


def variable(place: int) -> str:
    """x, y, z, w, x5, x6, …"""
    return "xyzw"[place] if place < 4 else f"x{place + 1}"


def leaf(conjunct: Conjunct, variables: Sequence[str], named: Mapping[Claim, int]) -> Node:
    """The node of an atom or of a named claim, whatever the conjunct's sign."""
    own, subject = tuple(variables[place] for place in conjunct.places), conjunct.subject
    if isinstance(subject, Atom):
        return Node(subject.op, own, label=subject.label)
    return Node(Op.USE, own, (named[subject],))


def define(formula: Formula, claim: Claim, named: dict[Claim, int]) -> int:
    """Add a claim under a name. The claims in it that have no name are written in place."""
    parameters = tuple(map(variable, range(claim.arity)))
    root = named[claim] = _write(formula, claim, parameters, named)
    formula.definitions[root] = Definition(f"p{len(named)}", parameters)
    return root


def sentence_of(claims: Sequence[Claim]) -> Formula:
    """The last claim, with those that it rests on, which all come before it.

    A claim gets a name if it is used twice or would make a line too long.
    """
    uses = Counter([claims[-1]])
    for claim in reversed(claims):
        if uses[claim]:
            uses.update(c.subject for c in claim.conjuncts if isinstance(c.subject, Claim))
    formula = Formula()
    named: dict[Claim, int] = {}
    lengths: dict[object, int] = {}
    for claim in filter(uses.__getitem__, claims):
        inner = [c.subject for c in claim.conjuncts if isinstance(c.subject, Claim)]
        length = len(claim.conjuncts)
        for part in sorted(inner, key=lengths.__getitem__):
            if part in named:
                continue
            if uses[part] > 1 or length + lengths[part] > _MOST_CONJUNCTS_A_LINE:
                define(formula, part, named)
            else:
                length += lengths[part]
        lengths[claim] = length
    _write(formula, claims[-1], (), named)
    return formula


def _write(
    formula: Formula,
    claim: Claim,
    arguments: Sequence[str],
    named: Mapping[Claim, int],
    positive: bool = True,
) -> int:
    bound = next(name for name in map(variable, range(claim.arity + 1)) if name not in arguments)
    variables = (*arguments, bound)
    parts = []
    for conjunct in claim.conjuncts:
        if isinstance(conjunct.subject, Claim) and conjunct.subject not in named:
            own = [variables[place] for place in conjunct.places]
            parts.append(_write(formula, conjunct.subject, own, named, conjunct.positive))
        else:
            part = formula.add(leaf(conjunct, variables, named))
            parts.append(part if conjunct.positive else formula.negation(part))
    if len(parts) != 1:
        parts = [formula.add(Node(Op.AND if parts else Op.TRUE, children=tuple(parts)))]

    least, most = claim.least, claim.most
    if not positive and (least, most) in ((1, None), (0, 0)):
        positive, (least, most) = True, (0, 0) if least else (1, None)
    root = formula.add(Node(Op.COUNT, (bound,), tuple(parts), least=least, most=most))
    return root if positive else formula.negation(root)
