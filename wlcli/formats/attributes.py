"""Labels from the named attributes of vertices and edges."""

import itertools
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wlcli.errors import ReadError, WLError
from wlcli.formats.attribute_watch import listed
from wlcli.formats.options import ReadOptions
from wlcli.graph import Labels, Lack
from wlcli.graph.assembly import Draft
from wlcli.graph.labels import (
    NO_LABEL,
    joint_labels,
    make_labels,
    value_label,
    word_label,
    word_labels,
)

Offered = Mapping[str, Callable[[], Labels]]  # a notation's own attributes, by their names


@dataclass(slots=True)
class Unread:
    """A value that is looked at only if it is chosen, so that it cannot otherwise stop a read."""

    text: str
    reader: Callable[[str], str] = word_label  # may raise WLError
    _label: str | None = field(default=None, compare=False)

    def label(self) -> str:
        """Made only once, since a default may serve every graph of a file."""
        if self._label is None:
            self._label = self.reader(self.text)
        return self._label


def choose_labels(
    draft: Draft,
    kind: str,
    chosen: Sequence[Hashable],
    column: Callable[[Any], Labels | None] = lambda _: None,
    present: Iterable[Hashable] = (),
) -> None:
    """Label each "node" or "edge" by the chosen attributes.

    `column` gives one attribute's labels, or None if the graph lacks it. Whether that is an error
    depends on the other graphs of the run, so the draft only records it, with those `present`.
    """
    parts, others = [], None
    for name in chosen:
        try:
            part = column(name)
        except ReadError:
            raise
        except WLError as error:
            raise ReadError(draft.name, None, f"{kind} attribute {name!r}: {error}") from None
        if part is None:
            others = others or frozenset(map(str, present))
            draft.lacks += (Lack(draft.name, kind, name, others),)
            count = len(draft.names if kind == "node" else draft.tails)
            part = Labels(np.zeros(count, np.int32), [NO_LABEL])
        parts.append(part)
    if parts and kind == "node":
        draft.vertex_labels = joint_labels(parts)
    elif parts:
        draft.edge_labels = joint_labels(parts)


def label_items(
    draft: Draft,
    kind: str,
    chosen: Sequence[Hashable],
    items: Collection[Mapping[Any, Any]],
    defaults: Mapping[Any, Any],
) -> None:
    """The same where each item is a dictionary of its attributes."""

    def column(name: Hashable) -> Labels | None:
        if name not in defaults and not any(name in item for item in items):
            return None
        default = defaults.get(name)
        return _labels([item.get(name, default) for item in items], draft.notes)

    choose_labels(draft, kind, chosen, column, itertools.chain(defaults, *items))


def _labels(values: list[Any], notes: list[str]) -> Labels:
    """A value that many items share, as they do a default, is spelt out only once."""
    distinct = {id(value): value for value in values}
    code_of = dict(zip(distinct, itertools.count()))
    codes = np.array([code_of[id(value)] for value in values], np.int32)
    own = distinct.values()
    if all(v is None or (isinstance(v, Unread) and v.reader is word_label) for v in own):
        words = make_labels([v.text if v else "" for v in own], codes)
        return word_labels(words.texts, words.codes, notes)
    return make_labels([v.label() if isinstance(v, Unread) else value_label(v) for v in own], codes)


def note_ignored(draft: Draft, kind: str, names: Collection[str]) -> None:
    """Say which attributes were not chosen, if there are any."""
    if names:
        draft.notes.append(
            f"ignored the {kind} attributes {listed(names)} (--{kind}-attr chooses labels)"
        )


def label_as_offered(
    draft: Draft, options: ReadOptions, of_vertices: Offered, of_edges: Offered, default: str = ""
) -> Draft:
    """Label it from a notation's own attributes: those chosen, or else the vertices' `default`."""
    for kind, offered in (("node", of_vertices), ("edge", of_edges)):
        chosen = options.attributes(kind)
        if kind == "node" and not chosen and default in offered and not options.ignore_labels:
            chosen = (default,)
        if len(draft.names if kind == "node" else draft.tails) and (chosen or offered):
            note_ignored(draft, kind, offered.keys() - set(chosen))
            made = {name: offered[name]() for name in chosen if name in offered}
            choose_labels(draft, kind, chosen, made.get, offered)
    return draft
