"""A decided pair's proof, as text."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from wlcli.answers.comparison import Comparison
from wlcli.graph import Graph
from wlcli.logic.proofs.names import Names
from wlcli.logic.proofs.parser import HEADER
from wlcli.refinement.settings import Settings
from wlcli.support.wording import counted, printable

_DEEPEST_INDENT = 8
_REJECTS_A_LINE = 16  # the checker shows its progress by the line
_LINES_A_PART = 4096


@dataclass(frozen=True)
class Proof:
    """A verdict with its evidence. `str` gives the text that `wl verify` reads."""

    isomorphic: bool
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def proof_text(
    decided: Comparison, settings: Settings, remarks: Sequence[str] = ()
) -> Iterator[str]:
    """In parts, each made when it is asked for: a tree need not fit in memory."""
    g, h = decided.graphs
    comments = [f"# {printable(each)}" for each in (f"G: {g.name}", f"H: {h.name}", *remarks)]
    if decided.distinguished and settings.test == 1:
        body: Iterable[str] = ["not isomorphic", "differ"]
    elif decided._image is None:
        body = itertools.chain(["not isomorphic"], _tree_lines(g, h, settings))
    else:
        images = map(Names(h).words().__getitem__, decided._image.tolist())
        pairs = zip(Names(g).words(), images, strict=True)
        body = itertools.chain(["isomorphic"], map(" ".join, pairs))
    lines, done = itertools.chain([HEADER], comments, body), 0
    if settings.watch:
        settings.watch(lambda: (f"proving, {counted(done, 'line')} so far", None))
    while part := list(itertools.islice(lines, _LINES_A_PART)):
        done += len(part)
        yield "\n".join([*part, ""])


def _tree_lines(g: Graph, h: Graph, settings: Settings) -> Iterator[str]:
    from wlcli.search.proving.tree import refutation

    words, depth = [Names(g).words(), Names(h).words()], 0
    for rule, side, vertices in refutation(g, h, settings._replace(watch=None)):
        depth -= rule == "end"
        start, word = "  " * min(depth, _DEEPEST_INDENT) + rule, words[side].__getitem__
        depth += rule == "pebble"
        if rule in ("pebble", "automorphism"):
            start += " " + "GH"[side]
        if isinstance(vertices, dict):
            yield f"{start} {_cycles(vertices, words[side])}"
        else:
            for first in range(0, len(vertices) or 1, _REJECTS_A_LINE):
                yield " ".join([start, *map(word, vertices[first : first + _REJECTS_A_LINE])])


def _cycles(permutation: dict[int, int], words: list[str]) -> str:
    images, written = dict(permutation), []
    for v in permutation:
        if v in images:
            while v in images:
                written.append(words[v])
                v = images.pop(v)
            written.append("|")
    return " ".join(written[:-1])
