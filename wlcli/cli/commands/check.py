"""wl check."""

import json

import click

from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_graph, reading_options, warn_of_keyboard
from wlcli.cli.output import note
from wlcli.cli.progress import progress
from wlcli.formats.files import STANDARD_INPUT, opened
from wlcli.logic.evaluation import holds, missing_labels
from wlcli.logic.parser import parse
from wlcli.logic.sentence import Sentence

_GROWTH = 100  # of a formula's text, into nodes


@click.command("check", cls=options.GroupedHelp)
@click.argument("formula")
@click.argument("g")
@options.flag("-q", "--quiet", help="Print nothing.")
@options.json_option
@reading_options
def command(formula: str, g: str, quiet: bool, as_json: bool, reading: Reading) -> int:
    """Evaluate a sentence of counting logic on a graph.

    FORMULA is a file from wl explain or of your own, or - for standard input. The evaluator
    shares no code with the refinement engine. Exits with 0 if true, 1 if false, 2 on trouble.

    \b
      echo 'forall x exists=2 y E(x,y)' | wl check - examples/hexagon.txt
      echo 'exists x exists y (x != y and not E(x,y))' | wl check - examples/g.txt
    """
    if formula == g == STANDARD_INPUT:
        raise click.UsageError("only one of FORMULA and G can be standard input")
    warn_of_keyboard([formula])
    with opened(formula) as source:
        parsed = parse(source.whole(_GROWTH).decode(), formula)
    with progress("checking", quiet):
        graph = load_graph(g, reading, quiet)
        truth = holds(parsed, graph)
    if not quiet:
        note(*missing_labels(parsed, graph))
        sentence = Sentence(parsed)
        record = {"true": truth, "variables": sentence.variables, "rank": sentence.rank}
        print(json.dumps(record | {"size": sentence.size} if as_json else truth))
    return status.YES if truth else status.NO
