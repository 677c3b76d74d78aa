"""wl verify."""

import json

import click

from wlcli.answers.comparison import require_same_kind
from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_pair, reading_options, warn_of_keyboard
from wlcli.cli.progress import progress
from wlcli.errors import ReadError
from wlcli.formats.files import STANDARD_INPUT, opened
from wlcli.formats.inputs import split_position
from wlcli.logic.proofs.parser import Parsed, parse
from wlcli.logic.proofs.verifying import verification
from wlcli.support.wording import printable

_GROWTH = 30  # of a proof's text, into words


@click.command("verify", cls=options.GroupedHelp)
@click.argument("proof")
@options.pair_arguments
@options.flag("-q", "--quiet", help="Print nothing.")
@options.json_option
@reading_options
def command(proof: str, g: str, h: str | None, quiet: bool, as_json: bool, reading: Reading) -> int:
    """Check a proof that two graphs are isomorphic, or are not.

    PROOF is a file from wl distinguish --proof or of your own, or - for standard input. Give the
    graphs in the same order and with the same reading options. The checker shares no code with
    the search. Exits with 0 if the proof holds, whatever its verdict, 1 if a step fails, and 2 on
    trouble.

    \b
      wl distinguish examples/g.txt examples/h.txt --proof why.txt
      wl verify why.txt examples/g.txt examples/h.txt
    """
    if proof == STANDARD_INPUT and proof in (split_position(each or "")[0] for each in (g, h)):
        raise click.UsageError("only one of PROOF and the graphs can be standard input")
    warn_of_keyboard([proof])
    with progress("reading", quiet) as watch:
        parsed = _read_proof(proof)
        graphs = load_pair(g, h, reading, None, quiet)
        require_same_kind(*graphs)
        result = verification(parsed, *graphs, watch)
    if as_json and not quiet:
        print(json.dumps({"valid": bool(result)} | vars(result)))
    elif result and not quiet:
        print("proved:", "isomorphic" if result.isomorphic else "not isomorphic")
    elif not quiet:
        print(printable(f"not proved: {proof}:{result.line}: {result.reason}"))
    return status.YES if result else status.NO


def _read_proof(path: str) -> Parsed:
    with opened(path) as source:
        data = source.whole(_GROWTH, raw=True)  # names must stay as they are, accents and all
    try:
        return parse(data.decode(), path)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ReadError(path, line, "a proof is UTF-8 text, and this is not") from None
