"""A file of `name label` lines, which labels a graph's vertices."""

from dataclasses import replace

import numpy as np

from wlcli.formats._edgelist import Fault, split_fields
from wlcli.formats.fields import FAULTS, choose_delimiter, fields_of
from wlcli.formats.headers import words_of
from wlcli.formats.layout import sample_lines
from wlcli.formats.options import ReadOptions
from wlcli.formats.source import Source
from wlcli.graph import Graph
from wlcli.labels import NO_LABEL, make_labels, word_label
from wlcli.text import counted, excerpt

_NAME_COLUMNS = {"id", "node", "vertex", "name", "nodeid"}


def with_node_labels(graph: Graph, source: Source, options: ReadOptions) -> Graph:
    """The graph with these labels. A name that it lacks is an isolated vertex."""
    names = [str(name) for name in graph.names]
    known = set(names)
    labels = _read(source, known, options)
    if known and known.isdisjoint(labels):
        raise source.error(f"none of these names is a vertex of {graph.name}")
    notes = source.notes
    if unlabelled := len(known.difference(labels)):
        notes.append(f"no label for {counted(unlabelled, 'vertex', 'vertices')} of {graph.name}")
    if extra := [name for name in labels if name not in known]:
        count = counted(len(extra), "isolated vertex", "isolated vertices")
        notes.append(f"added {count} to {graph.name}, from {excerpt(extra[0])} on")
    if graph.vertex_labels:
        notes.append(f"these replace the labels in {graph.name}")
    names += extra
    return replace(
        graph,
        names=names,
        offsets=np.pad(graph.offsets, (0, len(extra)), mode="edge"),
        vertex_labels=make_labels([labels.get(name, NO_LABEL) for name in names]),
        notes=graph.notes + tuple(f"{source.name}: {note}" for note in notes),
    )


def _read(source: Source, known: set[str], options: ReadOptions) -> dict[str, str]:
    lines = [line.text for line in sample_lines(source)[0]]
    if not lines:
        raise source.error("the file holds no labels")
    delimiter = choose_delimiter(source, lines, of_edges=False)
    top = fields_of(lines[0], delimiter)
    content, column = source.content_lines(), 1
    if (
        len(top) > 1
        and top[0] not in known
        and (options.node_attr in top[1:] or _NAME_COLUMNS.intersection(words_of(top[0])[-1:]))
    ):
        next(content)
        source.notes.append(f"skipped the header {excerpt(lines[0])}")
        if options.node_attr in top[1:]:
            column = top.index(options.node_attr or "", 1)
        elif options.node_attr is not None and len(top) > 2:
            raise source.error(f"no column is named {options.node_attr!r}", source.line)

    labels: dict[str, str] = {}
    widest = 0
    for line in content:
        fields = split_fields(line, delimiter)
        if isinstance(fields, Fault):
            raise source.error(FAULTS[fields], source.line)
        words = [text for text, _ in fields]
        if not any(words):
            continue
        widest = max(widest, len(words))
        label = word_label(words[column]) if column < len(words) else NO_LABEL
        if labels.setdefault(words[0], label) != label:
            raise source.error(f"{excerpt(words[0])} is given two different labels", source.line)
    if widest < 2:
        raise source.error("each line must hold a vertex's name and then its label")
    if widest > 2:
        source.notes.append(f"took the labels from column {column + 1}, and ignored the others")
    return labels
