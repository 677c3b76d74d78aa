r"""In DOT's labels, Graphviz puts names for `\N` and the like, and characters for entities."""

import re
from collections.abc import Iterator, Mapping

from wlcli.formats.attributes import Unread
from wlcli.formats.markup.elements import Attributes, Elements, without_entities
from wlcli.support.memory import require_memory

_WITH_ESCAPES = re.compile(r"(?:x|head|tail|edge|label)?(?:label|tooltip|URL|href|target)|id")


def resolve_escapes(elements: Elements, title: str, chosen: Mapping[str, set[str]]) -> None:
    r"""A node's label `\N` is the default, which Graphviz writes out, and so is no label."""
    size = 0
    for kind in ("node", "edge"):
        own = list(filter(_WITH_ESCAPES.fullmatch, chosen[kind]))
        for values, meanings in _items(elements, kind) if own else ():
            meanings[r"\G"] = title
            for name in dict.fromkeys(["label", *own]):  # the label first, since \L stands for it
                text = values[name].text if name in values else ""
                if (kind, name, text or r"\N") == ("node", "label", r"\N"):
                    values.pop(name, None)
                    text = meanings[r"\N"]
                elif "\\" in text or "&" in text:
                    pieces = [meanings.get(piece, piece) for piece in re.split(r"(\\.)", text)]
                    size += sum(map(len, pieces))  # a long default grows with every item
                    require_memory(8 * size, f"{elements.source.name}: putting names in its labels")
                    values[name] = Unread(text := without_entities("".join(pieces)))
                meanings.setdefault(r"\L", text)


def _items(elements: Elements, kind: str) -> Iterator[tuple[Attributes, dict[str, str]]]:
    if kind == "node":
        return ((values, {r"\N": name}) for name, values in elements.nodes.items())
    arrow = "->" if elements.directed else "--"
    return (
        (values, {r"\T": tail, r"\H": head, r"\E": tail + arrow + head})
        for tail, head, values, _, _ in elements.edges
    )
