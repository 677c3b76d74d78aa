"""A k-dimensional Weisfeiler-Leman graph isomorphism tester.

The names in `__all__` are the public API. Everything in the modules below is private.
"""

from typing import TYPE_CHECKING, Any

from wlcli.errors import MemoryLimitError, MissingExtraError, ReadError, WLError

if TYPE_CHECKING:
    from wlcli.answers.canonical import CanonicalForm
    from wlcli.answers.colouring import Colouring
    from wlcli.answers.comparison import Comparison, Verdict, Witness
    from wlcli.answers.configuration import Configuration
    from wlcli.answers.smallest_k import Dimension
    from wlcli.answers.symmetry import Symmetry
    from wlcli.api.collections import classes, digests, features, pairs
    from wlcli.api.colours import digest, refine, vertex_hashes
    from wlcli.api.diff import diff
    from wlcli.api.generating import generate
    from wlcli.api.pairs import check, dimension, distinguish, explain
    from wlcli.api.proofs import prove, verify
    from wlcli.api.reading import read, read_all
    from wlcli.api.symmetry import automorphisms, canonical_form
    from wlcli.batch.features.matrix import Features
    from wlcli.difference.result import Difference
    from wlcli.graph import Graph
    from wlcli.logic.proofs.verifying import Verification
    from wlcli.logic.proofs.writing import Proof
    from wlcli.logic.sentence import Sentence
    from wlcli.refinement.rounds import Round

__all__ = [
    "CanonicalForm",
    "Colouring",
    "Comparison",
    "Configuration",
    "Difference",
    "Dimension",
    "Features",
    "Graph",
    "MemoryLimitError",
    "MissingExtraError",
    "Proof",
    "ReadError",
    "Round",
    "Sentence",
    "Symmetry",
    "Verdict",
    "Verification",
    "WLError",
    "Witness",
    "automorphisms",
    "canonical_form",
    "check",
    "classes",
    "diff",
    "digest",
    "digests",
    "dimension",
    "distinguish",
    "explain",
    "features",
    "generate",
    "pairs",
    "prove",
    "read",
    "read_all",
    "refine",
    "verify",
    "vertex_hashes",
]

_HOMES = {
    "CanonicalForm": "answers.canonical",
    "Colouring": "answers.colouring",
    "Comparison": "answers.comparison",
    "Configuration": "answers.configuration",
    "Difference": "difference.result",
    "Dimension": "answers.smallest_k",
    "Features": "batch.features.matrix",
    "Graph": "graph",
    "Proof": "logic.proofs.writing",
    "Round": "refinement.rounds",
    "Sentence": "logic.sentence",
    "Symmetry": "answers.symmetry",
    "Verdict": "answers.comparison",
    "Verification": "logic.proofs.verifying",
    "Witness": "answers.comparison",
    "automorphisms": "api.symmetry",
    "canonical_form": "api.symmetry",
    "check": "api.pairs",
    "classes": "api.collections",
    "diff": "api.diff",
    "digest": "api.colours",
    "digests": "api.collections",
    "dimension": "api.pairs",
    "distinguish": "api.pairs",
    "explain": "api.pairs",
    "features": "api.collections",
    "generate": "api.generating",
    "pairs": "api.collections",
    "prove": "api.proofs",
    "read": "api.reading",
    "read_all": "api.reading",
    "refine": "api.colours",
    "verify": "api.proofs",
    "vertex_hashes": "api.colours",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line pays only for what a command needs.
    if name in __all__:
        import importlib.util

        if not importlib.util.find_spec("wlcli.graph._adjacency"):
            raise ImportError(
                f"{__path__[0]} is source that has not been compiled: run Python from another "
                "folder to use an installed wlcli, or install this one with pip install -e ."
            )
        return getattr(importlib.import_module(f"wlcli.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'wlcli' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
