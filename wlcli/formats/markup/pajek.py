"""Pajek: `*Vertices n`, numbered from 1, and sections of edges, arcs, lists or a matrix."""

import re
from collections.abc import Iterator

from wlcli.errors import ReadError
from wlcli.formats.attributes import Unread
from wlcli.formats.markup.elements import GROWTH, Attributes, Elements, without_entities
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import counts_in
from wlcli.formats.text.source import Source, normal_form
from wlcli.formats.text.vertex_names import why_no_vertex
from wlcli.graph.assembly import Draft, check_size, fold_if_symmetric
from wlcli.graph.labels import number_text, word_label
from wlcli.support.wording import excerpt

_WORD = re.compile(r'"[^"]*+"|\S++')
_WORD_AMONG_SPACES = re.compile(r'"[^"]*+"|\S(?:[^ \t]*\S)?')
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# Other objects of a project file. Each has a *Vertices line of its own.
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_BYTES_A_VERTEX = 384


class _Network:
    def __init__(self, source: Source, line: int, sizes: list[str]) -> None:
        self._source, self._line = source, line
        counts = counts_in([word.encode() for word in sizes[:2]])
        if not counts or counts[-1] > counts[0]:
            raise self._error("expected '*Vertices COUNT'")
        self._order = counts[0]
        self._rows = counts[-1] or counts[0]  # of its matrix: fewer if it has two modes
        check_size(source.name, line, self._order, None, vertex_bytes=_BYTES_A_VERTEX)
        self.elements = Elements(source, directed=False)
        self.elements.nodes = {str(v): {} for v in range(1, self._order + 1)}
        self.elements.implied["edge"]["weight"] = _value("1")
        self._names: dict[str, str] = {}
        self._section, self._sections = "vertices", set[str]()
        self._relation: Attributes = {}
        self._cells = 0

    def _begin(self, section: str, words: list[str]) -> None:
        self._end_matrix()
        self._section = section
        self._sections.add(section)
        self.elements.directed = section.startswith("arcs")
        number = "".join(words[:2]).partition('"')[0]
        self._relation = {"relation": _value(number[1:])} if number.startswith(":") else {}

    def take(self, line: int, section: str | None, words: list[str]) -> None:
        self._line = line
        if section:
            self._begin(section, words[1:])
        elif self._section == "matrix":
            self._add_cells(words)
        elif self._section == "vertices":
            self._describe(self._vertex(words[0]), words[1:])
        else:
            self._add_links(words)

    def draft(self, options: ReadOptions) -> Draft:
        self._end_matrix()
        if self._rows < self._order:
            self.elements.shaping["node"]["mode"] = "the two modes"
            modes = _value("1"), _value("2")
            for place, values in enumerate(self.elements.nodes.values()):
                values.setdefault("mode", modes[place >= self._rows])
        draft = self.elements.draft(options, self._names)
        square = self._sections == {"matrix"} and self._rows == self._order
        return fold_if_symmetric(draft) if square else draft

    def _error(self, cause: str) -> ReadError:
        return self._source.error(cause, self._line)

    def _vertex(self, word: str) -> str:
        if (vertex := word.lstrip("0")) not in self.elements.nodes:
            raise self._error(str(why_no_vertex(word, 1, self._order)))
        return vertex

    def _describe(self, vertex: str, words: list[str]) -> None:
        if self.elements.nodes[vertex]:
            raise self._error(f"vertex {vertex} has a second line")
        if words:
            self._names[vertex] = _value(words[0]).text
            found = {"label": _value(words[0])} | _attributes(words[1:], ("x", "y", "z"), "shape")
            self.elements.nodes[vertex] = found

    def _add_links(self, words: list[str]) -> None:
        relation = self._relation
        if words[0].endswith(":") and len(words) > 1:
            relation, words = {"relation": _value(words[0][:-1])}, words[1:]
        tail = self._vertex(words[0])
        if self._section.endswith("list"):
            self._add_list(tail, words[1:], relation)
        elif len(words) < 2:
            raise self._error("the edge's second vertex is missing")
        else:
            values = relation | _attributes(words[2:], ("weight",), "style")
            self.elements.add_edge(tail, self._vertex(words[1]), values, self._line)

    def _add_list(self, tail: str, heads: list[str], relation: Attributes) -> None:
        """A minus before a neighbour gives the edge a sign, and is no part of the number."""
        for head in heads:
            values = relation
            if head[0] == "-" and head[1:].isdigit():
                head, values = head[1:], relation | {"sign": _value("-1")}
                self.elements.implied["edge"]["sign"] = _value("1")
            self.elements.add_edge(tail, self._vertex(head), values, self._line)

    def _width(self) -> int:
        return self._order - self._rows or self._order

    def _add_cells(self, words: list[str]) -> None:
        for word in words:
            if (text := number_text(word)) is None:
                raise self._error(f"{excerpt(word)} is not a number")
            if self._cells == self._rows * self._width():
                raise self._error("the matrix has too many values")
            row, column = divmod(self._cells, self._width())
            self._cells += 1
            if text != "0":
                head = column + 1 + self._order - self._width()
                values = self._relation | {"weight": _value(word)}
                square = self._rows == self._order
                self.elements.add_edge(str(row + 1), str(head), values, self._line, square)

    def _end_matrix(self) -> None:
        if self._section == "matrix" and self._cells != (needed := self._rows * self._width()):
            raise self._error(f"the matrix needs {needed:,} values and has {self._cells:,}")
        self._cells = 0


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """Vertices are named by their labels if those tell them apart, and otherwise by number."""
    network, found = None, False
    for number, line, section, words in _network_lines(source):
        if network and section in ("network", "vertices"):
            yield network.draft(options)
            network = None
        if section == "vertices":
            network, found = _Network(source, number, words[1:]), True
        elif network and section in (None, *_LINKS):
            network.take(number, section, words)
        elif section != "network":
            wanted = "a section of Pajek" if network else "'*Vertices COUNT'"
            raise source.error(f"expected {wanted}, not {excerpt(line)}", number)
    if network:
        yield network.draft(options)
    if not found:
        raise source.error("Pajek needs a line '*Vertices COUNT'")


def _network_lines(source: Source) -> Iterator[tuple[int, str, str | None, list[str]]]:
    """Each line's number, text, section if it begins one, and words. Other objects are left out."""
    in_network = True
    for number, line in enumerate(source.as_written(GROWTH).split("\n"), 1):
        words = _words(line.strip())
        if not words or words[0][0] in "%#":
            continue
        section = words[0][1:].lower().partition(":")[0] if words[0][0] == "*" else None
        if section in _OTHER_OBJECTS:
            source.note_once(f"ignored the project's *{str(section).title()}")
        if section in ("network", *_OTHER_OBJECTS):
            in_network = section == "network"
        if in_network:
            yield number, line, section, words


def _words(line: str) -> list[str]:
    """networkx quotes only for plain spaces, so beside those any other space is part of a word."""
    if (
        line.isascii()
        or line.startswith("*")
        or not re.search("[ \t]", re.sub('"[^"]*"', "", line))
    ):
        return _WORD.findall(normal_form(line))
    return list(map(normal_form, _WORD_AMONG_SPACES.findall(line)))


def _value(word: str) -> Unread:
    return Unread(without_entities(word.strip('"')))


def _attributes(words: list[str], numbers: tuple[str, ...], odd_one: str) -> Attributes:
    """Numbers known by their place, perhaps a word alone, and then names with values."""
    words = [word for word in words if word[0] != "["]  # times
    count = 0
    while count < min(len(numbers), len(words)) and not word_label(words[count]).startswith('"'):
        count += 1
    rest = [odd_one] * ((len(words) - count) % 2) + words[count:]
    pairs = [*zip(numbers, words[:count], strict=False), *zip(rest[::2], rest[1::2], strict=True)]
    return {name.strip('"'): _value(word) for name, word in pairs}
