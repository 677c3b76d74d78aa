"""The words and marks of Graphviz's DOT language."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wlcli.formats.text.source import Source, normal_form
from wlcli.support.wording import excerpt

BLANK = r"(?:\s++|//[^\n]*+|/\*.*?\*/|#[^\n]*+)*+"
# To Graphviz a no-break space is a letter. At a name's edge we take it for a space.
_LETTERS = r"A-Za-z_\x80-\x9f\xa1-\u202e\u2030-\U0010ffff"
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME = (
    rf"(?ai:{'|'.join(_KEYWORDS)})(?=[\xa0\u202f])|"
    rf"[{_LETTERS}](?:[\xa0\u202f]*+[0-9{_LETTERS}]++)*+"
)
_TOKEN = re.compile(
    BLANK + r'(?:"(?P<string>(?:[^"\\]++|\\.)*+)"|(?P<mark>--|->|[{}\[\];,=:+<])|'
    rf"(?P<word>{_NAME}|-?(?:\.\d++|\d++(?:\.\d*+)?)(?![\w.]))|(?P<end>\Z)|(?P<other>\S{{1,40}}))",
    re.DOTALL,
)
ID = "id"


class Token(NamedTuple):
    kind: str  # ID, or else the keyword or mark itself, which is empty at the end
    text: str
    line: int


def tokens(source: Source, text: str) -> Iterator[Token]:
    """The tokens, and then that of the end for ever."""
    position, line = 0, 1
    while match := _TOKEN.match(text, position):
        kind = match.lastgroup or ""
        word, start, end = match[kind], match.start(kind), match.end()
        line += text.count("\n", position, start)
        if kind == "other":
            raise source.error(f"not valid DOT: {excerpt(word)} is no name or mark", line)
        if kind == "string":
            escapes = {'"': '"', "\n": ""}
            word = re.sub(r"(?s)\\(.)", lambda m, to=escapes: to.get(m[1], m[0]), word)
        elif word == "<":
            end = _end_of_html(source, text, start, line)
            kind, word = "string", text[start + 1 : end - 1]
        is_id = kind == "string" or (kind == "word" and word.lower() not in _KEYWORDS)
        yield Token(ID if is_id else word.lower(), normal_form(word), line)
        line += text.count("\n", start, end)
        position = end


def _end_of_html(source: Source, text: str, start: int, line: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, start):
        if not (depth := depth + (1 if bracket[0] == "<" else -1)):
            return bracket.end()
    raise source.error("not valid DOT: a < is not closed", line)
