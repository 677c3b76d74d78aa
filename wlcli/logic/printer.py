"""A formula as text that the parser reads back, or as LaTeX."""

import re
from collections.abc import Callable
from typing import NamedTuple

from wlcli.graph.labels import NO_LABEL_WORD
from wlcli.logic.formula import Formula, Node, Op

_RELATIONS = Op.EQUAL, Op.LABEL


class Notation(NamedTuple):
    signs: dict[str, str]
    name: Callable[[str], str]
    label: Callable[[str], str]


def _latex_name(name: str) -> str:
    numbered = re.fullmatch(r"([a-z])(\d+)", name)
    return f"{numbered[1]}_{{{numbered[2]}}}" if numbered else name


def _latex_label(text: str) -> str:
    plain = re.sub(r"[^A-Za-z0-9.,()*+-]", lambda match: rf"\symbol{{{ord(match[0])}}}", text)
    return rf"\texttt{{{plain}}}"


TEXT = Notation(
    {"TRUE": "true", "NOT": "not ", "AND": " and ", "OR": " or ", "IFF": " iff ", "!=": "!="}
    | {"label": "label", "forall": "forall {} ", "exists": "exists{} {} "}
    | {">=": ">={}", "<=": "<={}", "=": "={}", "let": "let {} = {}"},
    name=str,
    label=str,
)
LATEX = Notation(
    {"TRUE": r"\top", "NOT": r"\neg ", "AND": r" \wedge ", "OR": r" \vee "}
    | {"IFF": r" \leftrightarrow ", "!=": r"\neq", "label": r"\ell"}
    | {"forall": r"\forall {}\, ", "exists": r"\exists{} {}\, "}
    | {">=": r"^{{\geq {}}}", "<=": r"^{{\leq {}}}", "=": "^{{={}}}", "let": "{} &:= {}"},
    name=_latex_name,
    label=_latex_label,
)


def statements(formula: Formula, notation: Notation) -> list[str]:
    """A line for each definition, and then the sentence."""
    printer = _Printer(formula, notation)
    for node in formula.nodes:
        printer.texts.append(printer.text(node))
    definitions = [
        notation.signs["let"].format(printer.use(name, parameters), printer.texts[root])
        for root, (name, parameters) in formula.definitions.items()
    ]
    return [*definitions, printer.texts[-1]]


class _Printer:
    def __init__(self, formula: Formula, notation: Notation) -> None:
        self._formula, self._notation, self._signs = formula, notation, notation.signs
        self.texts: list[str] = []  # of the nodes so far

    def text(self, node: Node) -> str:
        """The text of a node whose children have theirs."""
        if node.op is Op.TRUE:
            return self._signs["TRUE"]
        if node.op is Op.EDGE:
            return self.use("E", node.variables)
        if node.op in _RELATIONS:
            return self._relation(node, "=")
        if node.op is Op.USE:
            return self.use(self._formula.definitions[node.children[0]].name, node.variables)
        if node.op is Op.COUNT:
            return self._quantified(node)
        if node.op is not Op.NOT:
            return self._signs[node.op.name].join(map(self._operand, node.children))
        if (negated := self._formula.nodes[node.children[0]]).op in _RELATIONS:
            return self._relation(negated, self._signs["!="])
        return self._signs["NOT"] + self._operand(node.children[0])

    def use(self, head: str, variables: tuple[str, ...]) -> str:
        """A name with its arguments."""
        name = self._notation.name
        return f"{name(head)}({','.join(map(name, variables))})" if variables else name(head)

    def _relation(self, node: Node, sign: str) -> str:
        if node.op is Op.EQUAL:
            return f" {sign} ".join(map(self._notation.name, node.variables))
        value = self._notation.label(node.label or NO_LABEL_WORD)
        return f"{self.use(self._signs['label'], node.variables)} {sign} {value}"

    def _operand(self, index: int, of_quantifier: bool = False) -> str:
        node = (nodes := self._formula.nodes)[index]
        spaced = nodes[node.children[0] if node.op is Op.NOT else index].op in _RELATIONS
        loose = node.op in (Op.AND, Op.OR, Op.IFF) or (of_quantifier and spaced)
        return f"({self.texts[index]})" if loose else self.texts[index]

    def _quantified(self, node: Node) -> str:
        signs, variable = self._signs, self._notation.name(node.variables[0])
        body = self._formula.nodes[node.children[0]]
        if node.most == 0 and body.op is Op.NOT:
            return signs["forall"].format(variable) + self._operand(body.children[0], True)
        if node.most is None:
            bound = "" if node.least == 1 else signs[">="].format(node.least)
        elif node.most < 0:
            return signs["NOT"] + signs["TRUE"]
        else:
            bound = "" if node.most == 0 else signs["=" if node.least else "<="].format(node.most)
        quantifier = signs["NOT"] * (node.most == 0) + signs["exists"].format(bound, variable)
        return quantifier + self._operand(node.children[0], True)
