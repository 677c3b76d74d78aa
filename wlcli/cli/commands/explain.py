"""wl explain."""

import json

import click

from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_pair, reading_options
from wlcli.cli.output import complain, write_output
from wlcli.cli.progress import progress
from wlcli.cli.remarks import reading_remarks
from wlcli.logic.construction import explanation
from wlcli.refinement.choice import dense_fits
from wlcli.refinement.settings import Settings
from wlcli.report.records import graph_record


@click.command("explain", cls=options.GroupedHelp)
@options.pair_arguments
@click.option(
    "-k",
    "--k",
    "given_k",
    type=options.K,
    metavar="K",
    help="Use at most K+1 variables. Default: the smallest k that will do.",
)
@options.max_k_option
@options.flag("--latex", help="Write LaTeX, which wl check cannot read.")
@options.json_option
@options.output_option
@options.engine_options
@reading_options
def command(
    g: str,
    h: str | None,
    given_k: int | None,
    max_k: int,
    latex: bool,
    as_json: bool,
    output: str | None,
    settings: Settings,
    reading: Reading,
) -> int:
    """Write a sentence that is true in G and false in H.

    It is in counting logic with at most k+1 variables, and wl check evaluates it.
    Exits with 0 if there is one, 1 if there is none, and 2 on trouble.

    \b
      wl explain examples/hexagon.txt examples/triangles.txt -o why.txt
      wl check why.txt examples/hexagon.txt
    """
    with progress("reading") as watch:
        graphs = load_pair(g, h, reading, settings.jobs)
        settings = settings._replace(k=given_k or max_k, watch=watch)
        remarks = reading_remarks(reading)
        sentence, k, isomorphic = explanation(*graphs, settings, not given_k, remarks)
    text = None if sentence is None else sentence.latex() if latex else str(sentence)
    if as_json:
        record = {
            "sentence": text,
            "k": k,
            **{
                name: sentence and getattr(sentence, name) for name in ("variables", "rank", "size")
            },
            "isomorphic": False if sentence else isomorphic or None,
            "graphs": [graph_record(graph) for graph in graphs],
        }
        write_output(output, [json.dumps(record).encode() + b"\n"])
    elif text is not None:
        write_output(output, [text.encode()])
    elif isomorphic:
        complain("no sentence tells them apart: they are isomorphic, by a mapping that was checked")
    else:
        fits = dense_fits(graphs, settings._replace(k=k + 1))
        larger = f"{'--k' if given_k else '--max-k'} {k + 1}, or " * fits
        complain(
            f"no sentence with {k + 1} variables tells them apart: not distinguished by {k}-WL "
            f"(try {larger}wl distinguish --proof)"
        )
    return status.YES if sentence else status.NO
