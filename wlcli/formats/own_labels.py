"""Labels that belong to a notation: colours count unless ignored, and weights only if chosen."""

from collections.abc import Callable, Mapping

from wlcli.formats.attributes import choose_labels, note_ignored
from wlcli.formats.options import ReadOptions
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft

Offered = Mapping[str, Callable[[], Labels]]  # by the name that chooses them


def label_vertices(draft: Draft, options: ReadOptions, offered: Offered, default: str = "") -> None:
    """Give the draft the vertex labels that were chosen, or else those that count by default."""
    chosen = options.attributes("node")
    if not chosen and default in offered and not options.ignore_labels:
        chosen = (default,)
    if len(draft.names):
        _label(draft, "node", chosen, offered)


def label_edges(draft: Draft, options: ReadOptions, offered: Offered) -> None:
    """Give the draft the edge labels that were chosen."""
    if len(draft.tails):
        _label(draft, "edge", options.edge_attrs, offered)


def coloured(draft: Draft, options: ReadOptions, colours: Labels | None) -> Draft:
    """The draft of a notation whose only labels are the cells of a partition."""
    label_vertices(draft, options, {"colour": lambda: colours} if colours else {}, "colour")
    label_edges(draft, options, {})
    return draft


def _label(draft: Draft, kind: str, chosen: tuple[str, ...], offered: Offered) -> None:
    note_ignored(draft, kind, offered.keys() - set(chosen))
    choose_labels(draft, kind, chosen, lambda name: offered.get(name, lambda: None)(), offered)
