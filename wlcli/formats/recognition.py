"""Which notation a file is in: each makes its claim, and the strongest wins."""

import functools
import importlib
from typing import Any

from wlcli.errors import ReadError
from wlcli.formats.claims import HINT, OBJECTION, OR_SETS, SIGNATURE, TABLE, Claim, Found
from wlcli.formats.notations import EDGE_LIST, NOTATIONS, VAGUE_EXTENSIONS, ZIP, Notation
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import NO_GRAPH, Sample
from wlcli.formats.text.source import Source

_MARKED = [(notation.mark, notation) for notation in NOTATIONS if notation.mark]
_GATED = [(notation.gate, notation) for notation in NOTATIONS if notation.gate]


def recognise(source: Source, options: ReadOptions) -> tuple[Notation, Found]:
    """The file's notation, and what it holds."""
    marked = next((notation for mark, notation in _MARKED if mark(source.start)), None)
    if options.format and marked is not ZIP:
        marked = next(notation for notation in NOTATIONS if notation.name == options.format)
    notation, claim = (marked, Claim(SIGNATURE)) if marked else _strongest(source, options)
    return notation, claim.found or _module(notation.module).read(source, options)


def _strongest(source: Source, options: ReadOptions) -> tuple[Notation, Claim]:
    sample = _sample(source)
    best = _best_claims(sample, options)
    if len(best) == 1 or best[0][1].strength == OBJECTION:
        return best[0]
    for notation, claim in best:
        if sample.extension in notation.extensions or not notation.name:
            return notation, claim
    titles = " or ".join(notation.title for notation, _ in best)
    flags = " or ".join(f"--format {notation.name}" for notation, _ in best)
    is_square = any(notation.name == "matrix" for notation, _ in best)
    raise source.error(f"this may be {titles}: pass {flags}" + f" ({OR_SETS})" * is_square)


def _best_claims(sample: Sample, options: ReadOptions) -> list[tuple[Notation, Claim]]:
    best: list[tuple[Notation, Claim]] = []
    strength = OBJECTION
    extension = sample.extension
    for gate, notation in _GATED:
        if not ((passes := gate(sample)) or extension in notation.extensions):
            continue
        if notation is EDGE_LIST and strength > TABLE:
            break
        if notation.signed:
            claim = Claim(SIGNATURE) if passes else None
        else:
            claim = _module(notation.module).claim(sample, options)
        if not claim and extension in notation.extensions and extension not in VAGUE_EXTENSIONS:
            claim = Claim(HINT)
        if claim and claim.strength > strength:
            best, strength = [], claim.strength
        if claim and claim.strength == strength:
            best.append((notation, claim))
        if strength == SIGNATURE:
            break
    return best


def _sample(source: Source) -> Sample:
    try:
        sample = Sample(source, enough=_is_graph6)
    except ReadError as error:
        from wlcli.formats.foreign import binary_refusal

        raise binary_refusal(source) or error from None
    if not sample.words and not sample.head.lstrip().startswith(b"%"):
        raise source.error(NO_GRAPH)
    return sample


def _is_graph6(lines: bytes) -> bool:
    from wlcli.formats.graph6.reader import good_lines

    good = good_lines(lines)
    return bool(len(good) and good.all())


@functools.cache
def _module(name: str) -> Any:
    return importlib.import_module(f"wlcli.formats.{name}")
