"""What the formats with vertices numbered from 1 share."""

from collections.abc import Sequence

from wlcli.errors import ReadError
from wlcli.formats.options import IGNORED_VALUES, ReadOptions, value_column
from wlcli.formats.text._numbered_edges import NumberedScanner
from wlcli.formats.text.source import Source
from wlcli.formats.text.vertex_names import Numbered, Words, int32s, why_no_vertex
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft
from wlcli.graph.labels import make_labels, word_labels
from wlcli.support.wording import excerpt


def edge_scanner(
    order: int, options: ReadOptions, names: Sequence[str] = (), *, tagged: bool
) -> NumberedScanner:
    """A scanner that keeps the values that are to label the edges, which may have `names`."""
    columns = [value_column(wanted, names) for wanted in options.edge_attrs]
    return NumberedScanner(order, tagged, -1 if len(columns) > 1 else sum(columns))


def bad_edge(source: Source, line: bytes, words: list[bytes], order: int) -> ReadError:
    """Why the scanner declined the line just taken. `words` should begin with its vertices."""
    causes = filter(None, (why_no_vertex(word.decode(), 1, order) for word in words[:2]))
    otherwise = f"the line {excerpt(line)} is incomplete or malformed"
    return source.error(next(causes, otherwise), source.line)


def read_edges(source: Source, order: int, options: ReadOptions) -> tuple[Draft, int]:
    """All the rest of a file as edges, and how many of those have the value 0."""
    scanner = edge_scanner(order, options, tagged=False)
    if (line := source.feed(scanner)) is not None:
        raise bad_edge(source, line, line.replace(b",", b" ").split(), order)
    draft = Draft(source.name, Numbered(1, order), int32s(scanner.tails), int32s(scanner.heads))
    if scanner.valued_lines:
        values = Labels(int32s(scanner.values), list(Words(scanner.value_words)))
        label_by_values(draft, options, values)
    return draft, scanner.zero_lines


def label_by_values(
    draft: Draft, options: ReadOptions, values: Labels, names: Sequence[str] = ()
) -> None:
    """Label the edges from what the scanner kept of their values, or note that none is chosen."""
    if not options.edge_attrs:
        draft.notes.append(IGNORED_VALUES)
        return
    from wlcli.formats.attributes import choose_labels

    def labels(wanted: str) -> Labels | None:
        column, words = value_column(wanted, names), values
        if column and options.edge_attrs[1:]:
            own = ["".join(text.split()[column - 1 : column]) for text in values.texts]
            words = make_labels(own, values.codes)
        is_there = column and any(words.texts)
        return word_labels(words.texts, words.codes, draft.notes) if is_there else None

    choose_labels(draft, "edge", options.edge_attrs, labels, names or ["weight"])
