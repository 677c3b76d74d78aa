"""Digests: one graph's k-WL class as 128 bits. docs/digests.md is the specification."""

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import MemoryLimitError, WLError
from wlcli.graph import GraphRun
from wlcli.kernels.encoding import encode
from wlcli.refinement.runs import stable_digests
from wlcli.refinement.settings import Settings

FORMAT_VERSION = 1


def digest_prefix(settings: Settings, canonical: bool = False) -> str:
    """What comes before the hexadecimal digits. A canonical form depends on no test."""
    if canonical and (settings.test != 1 or settings.rounds is not None):
        raise WLError("canonical cannot go with k, rounds or variant")
    name = "canon" if canonical else settings.variant or f"k{settings.k}"
    rounds = "" if settings.rounds is None else f"r{settings.rounds:d}-"
    return f"wl{FORMAT_VERSION}-{name}-{rounds}"


def hex_digits(words: NDArray[np.uint64]) -> list[str]:
    """The digits of each colour hash or digest, in order. The last axis holds their words."""
    return words.astype(">u8").tobytes().hex(" ", 8 * words.shape[-1]).split()


def digest_words(run: GraphRun, settings: Settings) -> NDArray[np.uint64]:
    """Two words for each graph: its digest at stability, or after `settings.rounds`."""
    try:
        return _words(run, settings)
    except MemoryLimitError as refusal:
        if settings.test == 1 or refusal.advice is None:
            raise
        advice = f"{refusal.advice}. wl uniq and wl hash --canonical need no such digest"
        raise MemoryLimitError(refusal.cause, advice) from None


def _words(run: GraphRun, settings: Settings) -> NDArray[np.uint64]:
    if settings.variant:
        from wlcli.refinement.digests.variants import variant_digests

        return variant_digests(run, settings)
    if settings.rounds is not None:
        from wlcli.refinement.digests.colour_hashes import round_digests

        return round_digests(run, settings)
    (encoded,) = encode([run], exact=False)
    return stable_digests(encoded, np.arange(len(encoded.starts) - 1), settings)
