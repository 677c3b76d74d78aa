"""`--format sets`: each line is a set of points."""

import itertools
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wlcli.formats.claims import Found
from wlcli.formats.designs import design_lines, incidence_graph
from wlcli.formats.options import ReadOptions
from wlcli.formats.text._fields import has_doubtful_comment, split_fields
from wlcli.formats.text.fields import choose_delimiter, comment_notes
from wlcli.formats.text.look_alikes import look_alikes
from wlcli.formats.text.sample import NO_GRAPH, sample_lines, table_lines
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.graph.assembly import check_growth
from wlcli.graph.labels import number_text
from wlcli.support.wording import counted, excerpt

# A set in brackets, which may also open or close the list of all the sets.
_ENCLOSED = re.compile(
    rb"\s*+(?:[\[{][\s\[{]*+([^\[\]{}]*+)[\]}]|\(([^()]*+)\)|set\(\))[\s\]},;]*+(?:[#%].*)?"
)
_NUMBERS = re.compile(r"\d++(?:[\s,;|]++\d++)++")
_FIRST_WORD = re.compile(rb"([ \t]*)[^ \t,;]*")


class _Line(NamedTuple):
    number: int
    points: list[int]
    indent: int
    first_stop: int  # the column in which its first word ends


def read(source: Source, options: ReadOptions) -> Found:
    """A set is named for its line. One that is repeated counts again."""
    source.line_limit = LONGEST_LINE
    first, declared = table_lines(sample_lines(source)[0])
    if len(first) <= (header := bool(options.header)):
        raise source.error(NO_GRAPH)
    if declared or header:
        source.skip_to(first[0].number + header)
    if header:
        source.notes.append(f"skipped the header {excerpt(first.pop(0).text)}")
    sampled = [_without_brackets(line.text) for line in first]
    delimiter = options.delimiter or declared or choose_delimiter(source, sampled, of_edges=False)
    points: dict[str, int] = {}
    sets = _unwrapped(source, _lines(source, delimiter, points))
    _require_plain_names(source, points)
    if not (options.delimiter or declared):
        _require_one_delimiter(source, points, sets)
    sizes = [len(each.points) for each in sets]
    if options.header is None and len(sets) > 3 and (oddity := _oddity_of_first(sets)):
        first_set = f"line {sets[0].number} as a set, though {oddity}"
        source.notes.append(f"read {first_set} (--header skips it)")
    if max(sizes, default=0) == 1:
        source.notes.append("no set has two points: is there no delimiter between them?")
    numbers = ((name, plain) for name in points if (plain := number_text(name)) in points)
    if twins := look_alikes("\n".join(points)) or next((t for t in numbers if t[0] != t[1]), None):
        source.notes.append(f"{excerpt(twins[0])} and {excerpt(twins[1])} are different points")
    members = np.array([point for each in sets for point in each.points], np.int32)
    incidences = np.repeat(np.arange(len(sets)), sizes), members
    names = [f"line{each.number}" for each in sets]
    return [incidence_graph(source, options, list(points), names, incidences)]


def _without_brackets(line: bytes) -> bytes:
    enclosed = _ENCLOSED.fullmatch(line)
    return b"".join(enclosed.groups(b"")) if enclosed else line


def _lines(source: Source, delimiter: str, points: dict[str, int]) -> list[_Line]:
    """Each line that lists points, or is an empty pair of brackets. It numbers the `points`."""
    lines, comments, size = [], [], 0
    for line in design_lines(source):
        fields = split_fields(text := _without_brackets(line), delimiter)
        if isinstance(fields, str):
            raise source.error(fields, source.line)
        if has_doubtful_comment(text, delimiter):
            comments.append(source.line)
        own = [points.setdefault(name, len(points)) for name, _ in fields if name]
        if (own or text is not line) and (start := _FIRST_WORD.match(line)):
            lines.append(_Line(source.line, own, len(start[1]) * (text is line), start.end()))
        size += len(own)
        check_growth(source.name, source.line, len(points) + len(lines), size)
    source.notes += comment_notes([], comments)
    return lines


def _unwrapped(source: Source, lines: list[_Line]) -> list[_Line]:
    """Indented lines go on with the set above, if every set is wrapped and all have one size.

    A wrapped set repeats no point, and its last line has fewer points than its first.
    """
    margin = min((line.indent for line in lines), default=0)
    starts = [place for place, line in enumerate(lines) if line.indent == margin]
    if len(starts) == len(lines) or len({line.first_stop for line in lines}) == 1:
        return lines  # what spaces there are only line the numbers up
    runs = [lines[start:stop] for start, stop in itertools.pairwise([*starts, len(lines)])]
    sets = [run[0]._replace(points=[p for line in run for p in line.points]) for run in runs]
    sizes = {size for each in sets for size in (len(each.points), len(set(each.points)))}
    end_short = all(len(run[-1].points) < len(run[0].points) for run in runs)
    is_wrapped = starts[0] == 0 and len(sets) > 1 and len(sizes) == 1 and end_short
    first = next(line.number for line in lines if line.indent > margin)
    how = "the rest of the sets above them" if is_wrapped else "sets of their own"
    source.notes.append(f"read the indented lines, from line {first} on, as {how}")
    return sets if is_wrapped else lines


def _oddity_of_first(sets: list[_Line]) -> str | None:
    """Why the first line may be a header, or may give the numbers of points and sets."""
    first, *others = (each.points for each in sets)
    if len(sizes := set(map(len, others))) == 1 and len(first) not in sizes:
        return f"each of the others has {counted(len(others[0]), 'point')}"
    rest = set().union(*others)
    is_apart = first and rest.isdisjoint(first) and len(rest) < sum(map(len, others))
    return "it meets none of the others" if is_apart else None


def _require_plain_names(source: Source, points: Iterable[str]) -> None:
    """Punctuation shows that a line is more than its points."""
    for name in points:
        is_open = sum(map(name.count, "([{")) != sum(map(name.count, ")]}"))
        if is_open or name[0] in "{[" or name[-1] in ":,;" or name in ("=", ":=", "|", "->"):
            cause = f"{excerpt(name)} does not look like a point"
            raise source.error(f"{cause}: write each set on a line, with nothing but its points")


def _require_one_delimiter(source: Source, points: dict[str, int], sets: list[_Line]) -> None:
    """Another delimiter would cut a name into numbers, or cut another point from a lone name."""
    lone = {each.points[0] for each in sets if len(each.points) == 1}
    for name, point in points.items():
        parts = re.split(r"[\s,;|]+", name) if point in lone else []
        if _NUMBERS.fullmatch(name) or (len(parts) > 1 and not points.keys().isdisjoint(parts)):
            cause = f"{excerpt(name)} may be one point or several"
            raise source.error(f"{cause}: use one delimiter throughout, or pass --delimiter")
