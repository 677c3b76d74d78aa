"""Edge lists: an edge a line, or a name alone for an isolated vertex."""

from wlcli.errors import ReadError
from wlcli.formats.claims import OBJECTION, TABLE, Claim, Found
from wlcli.formats.edgelist._scanner import EdgeScanner
from wlcli.formats.edgelist.size_line import take_size_line
from wlcli.formats.edgelist.table import Table
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import Sample, as_line
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.formats.text.vertex_names import Words, int32s
from wlcli.graph.assembly import Draft


def claim(sample: Sample, options: ReadOptions) -> Claim:
    """If it explains each of the first lines. Reading then asks the same of the rest."""
    try:
        table = _find_table(sample, options)
    except ReadError as error:
        return Claim(TABLE, [error])
    if not table.plain:
        from wlcli.formats.edgelist.objections import to_first_lines

        if objection := to_first_lines(table):
            return Claim(OBJECTION, [objection])
    return Claim(TABLE, _graphs(table))


def read(source: Source, options: ReadOptions) -> Found:
    """With a note for everything left out and an error for anything unclear."""
    return _graphs(_find_table(Sample(source), options))


def _find_table(sample: Sample, options: ReadOptions) -> Table:
    mark = sample.pair_delimiter
    if mark and not (options.delimiter or options.header or options.edge_attrs or options.columns):
        lines = sample.head.split(b"\n", 3)[:-1]
        rows = [line.decode().split(mark)[:2] for line in lines]
        body = list(map(as_line, enumerate(lines, 1)))
        return Table(sample, options, mark.replace("\t", " "), body, rows, plain=True)
    from wlcli.formats.edgelist.ends import place_ends
    from wlcli.formats.edgelist.headers import table_under_header

    return place_ends(table_under_header(sample, options))


def _graphs(table: Table) -> Found:
    source = table.sample.source
    further = None
    if table.options.edge_attrs or len(table.columns) > len(set(table.ends)):
        from wlcli.formats.edgelist.further_columns import FurtherColumns

        further = FurtherColumns(table)
    scanner = further.scanner if further else EdgeScanner(table.delimiter, *table.ends, [], -1)
    scanner.row_width, scanner.has_header = table.width, table.has_header
    source.line_limit = LONGEST_LINE
    source.skip_to(table.body[0].number)
    source.feed(scanner)
    names = Words(scanner.names)
    tails, heads = int32s(scanner.tails), int32s(scanner.heads)
    draft = Draft(source.name, names, tails, heads, notes=table.notes)
    if table.plain and _is_plain(scanner, names):
        take_size_line(table, draft, names)
        yield draft
        return
    from wlcli.formats.edgelist import notes, objections

    objections.to_whole_file(table, scanner, names)
    if further and len(tails):
        further.label(draft)
    if not (sized := not scanner.graphs and take_size_line(table, draft, names)):
        objections.other_sizes(table, scanner)
    draft.notes += notes.on_table(table, scanner, names, sized)
    yield from further.graphs(draft) if further and not sized else [draft]


def _is_plain(scanner: EdgeScanner, names: Words) -> bool:
    """Whether the whole file is as its first lines are: numbers, and none alone twice."""
    lone = memoryview(scanner.lone).cast("i")[::3]
    return (
        (scanner.fault, scanner.runs, scanner.ignored_columns) == (0, 1, 0)
        and b"\n0" not in names.text.replace(b"\n0\n", b"\n")
        and not names.text.translate(None, b"0123456789\n")
        and len(set(lone)) == len(lone)
    )
