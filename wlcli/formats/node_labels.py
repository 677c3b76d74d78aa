"""A file of `name label` lines, which labels a graph's vertices."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wlcli.formats.options import ReadOptions
from wlcli.formats.text.column_names import words_of
from wlcli.formats.text.fields import choose_delimiter, fields_of, table_rows
from wlcli.formats.text.label_words import labels_of_words
from wlcli.formats.text.sample import MOST_TITLE_LINES, Line, sample_lines, table_lines
from wlcli.formats.text.source import Source
from wlcli.graph import Graph, Labels
from wlcli.graph.labels import NO_LABEL, joint_labels, make_labels
from wlcli.support.wording import counted, excerpt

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
    names += extra
    given = make_labels([labels.get(name, NO_LABEL) for name in names])
    if graph.vertex_labels and graph.format in ("sets", "incidence"):
        # Points and sets stay apart. A point has code 0, so the vertices that are added are points.
        codes, kinds = graph.vertex_labels
        given = joint_labels([Labels(np.pad(codes, (0, len(extra))), kinds), given])
    elif graph.vertex_labels:
        notes.append(f"these replace the labels in {graph.name}")
    return replace(
        graph,
        names=names,
        offsets=np.pad(graph.offsets, (0, len(extra)), mode="edge"),
        vertex_labels=given,
        notes=graph.notes + tuple(f"{source.name}: {note}" for note in notes),
    )


def _read(source: Source, known: set[str], options: ReadOptions) -> dict[str, str]:
    lines, declared = table_lines(sample_lines(source)[0])
    if not lines:
        raise source.error("the file holds no labels")
    delimiter = declared or choose_delimiter(source, [line.text for line in lines], of_edges=False)
    if declared:
        source.skip_to(lines[0].number)
    name_column, columns, width = _take_header(source, lines, delimiter, known, options.node_attrs)

    given = list(_rows(source, delimiter, name_column, columns, width))
    parts = []
    for index in range(len(columns)):
        codes, words = make_labels([row[index] for _, row, _ in given])
        parts.append(labels_of_words(source, words, codes))
    codes, texts = joint_labels(parts)
    labels: dict[str, str] = {}
    for (name, _, number), code in zip(given, codes.tolist(), strict=True):
        if labels.setdefault(name, texts[code]) != texts[code]:
            raise source.error(f"{excerpt(name)} is given two different labels", number)
    return labels


def _rows(
    source: Source, delimiter: str, name_column: int, columns: list[int], width: int
) -> Iterator[tuple[str, list[str], int]]:
    """Each vertex's name, its words in the columns, and its line."""
    widest = 0
    for fields in table_rows(source, delimiter, width):
        words = dict(enumerate(fields))
        if not words.get(name_column):
            raise source.error("the vertex's name is missing", source.line)
        widest = max(widest, len(words))
        yield words[name_column], [words.get(c, "") for c in columns], source.line
    if widest < 2:
        raise source.error("each line must hold a vertex's name and then its label")
    if widest > 1 + len(columns):
        taken = ("column ", "columns ")[len(columns) > 1] + ", ".join(str(c + 1) for c in columns)
        source.notes.append(f"took the labels from {taken}, and ignored the others")


def _take_header(
    source: Source, lines: list[Line], delimiter: str, known: set[str], wanted: tuple[str, ...]
) -> tuple[int, list[int], int]:
    """The columns of the names and of the labels, and the header's width if there is one.

    A header stands above any vertex's line.
    """
    for line in lines[:MOST_TITLE_LINES]:
        row = fields_of(line.text, delimiter)
        if known.intersection(row[:1]):
            break
        if (name_column := _name_column(row, wanted)) is None:
            continue
        if name_column and known.intersection(row):
            break
        source.skip_to(line.number + 1)
        titles = " and the title above it" * (line != lines[0])
        source.notes.append(f"skipped the header {excerpt(line.text)}{titles}")
        missing = [name for name in wanted if name not in row]
        if wanted and not missing:
            return name_column, [row.index(name) for name in wanted], len(row)
        if wanted and len(row) + len(wanted) > 3:
            raise source.error(f"no column is named {missing[0]!r}", line.number)
        beside = name_column + 1 if name_column + 1 < len(row) else name_column - 1
        return name_column, [beside], len(row)
    if len(wanted) > 1:
        raise source.error("several --node-attr need a header that names the columns")
    return 0, [1], 0


def _name_column(row: list[str], wanted: tuple[str, ...]) -> int | None:
    """Where the vertices' names stand, if the row is a header."""
    naming = [c for c, title in enumerate(row) if _NAME_COLUMNS & {*words_of(title)[-1:]}]
    naming = [c for c in naming if row[c] not in wanted and words_of(row[c]) != ["graph", "id"]]
    if len(row) < 2 or not (naming or set(wanted).intersection(row[1:])):
        return None
    return naming[0] if naming else 0
