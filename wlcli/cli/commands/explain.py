"""wl explain."""

import click

from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_pair, reading_options
from wlcli.cli.output import complain, write_output
from wlcli.cli.progress import progress
from wlcli.cli.remarks import reading_remarks
from wlcli.logic.construction import explanation
from wlcli.refinement.choice import dense_fits
from wlcli.refinement.settings import Settings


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
@options.output_option
@options.engine_options
@reading_options
def command(
    g: str,
    h: str | None,
    given_k: int | None,
    max_k: int,
    latex: bool,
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
    k = given_k or max_k
    with progress("reading") as watch:
        graphs = load_pair(g, h, reading, settings.jobs)
        settings = settings._replace(k=k, watch=watch)
        sentence, isomorphic = explanation(*graphs, settings, not given_k, reading_remarks(reading))
    if isomorphic:
        complain("no sentence tells them apart: they are isomorphic, by a mapping that was checked")
        return status.NO
    if sentence is None:
        fits = dense_fits(graphs, settings._replace(k=k + 1))
        larger = f"{'--k' if given_k else '--max-k'} {k + 1}, or " * fits
        complain(
            f"no sentence with {k + 1} variables tells them apart: not distinguished by {k}-WL "
            f"(try {larger}wl distinguish --proof)"
        )
        return status.NO
    write_output(output, [(sentence.latex() if latex else str(sentence)).encode()])
    return status.YES
