"""wl features."""

import functools

import click
import numpy as np

from wlcli.batch.features.kernel import check_kernel_fits
from wlcli.batch.features.matrix import Gatherer
from wlcli.batch.features.storage import read_features, write_features
from wlcli.batch.hashing_jobs import ColourCounts
from wlcli.batch.jobs import jobs_of
from wlcli.cli import options
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.cli.output import emit
from wlcli.cli.progress import progress
from wlcli.support.memory import MemoryLimit
from wlcli.support.npy import npy_parts
from wlcli.support.optional_packages import require_extra


@click.command("features", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.k_option
@click.option(
    "--rounds", type=click.IntRange(0), metavar="R", help="Count the colours of rounds 0 to R."
)
@click.option(
    "--columns-from",
    metavar="TRAIN.npz",
    help="Use the columns, k and rounds of an earlier run. Other colours are left out.",
)
@options.flag("--kernel", help="Write the Gram matrix as .npy: against TRAIN, if that is given.")
@options.flag("--normalize", help="Scale the kernel so that a graph with itself gives 1.")
@functools.partial(over_collection, with_json=False)
def command(
    columns_from: str | None, kernel: bool, normalize: bool, collection: Collection
) -> None:
    """Write each graph's counts of colours as a sparse matrix.

    A row is a graph and a column is a colour. scipy.sparse.load_npz opens the file, and
    numpy.load finds the names of the rows and the hashes of the columns in it. Needs [features].

    \b
      nauty-geng 6 | wl features --rounds 3 -o X.npz
      wl features examples/g.txt examples/paper.txt --columns-from X.npz -o Y.npz
      nauty-geng 6 | wl features --rounds 3 --kernel --normalize -o K.npy
    """
    if normalize and not kernel:
        raise click.UsageError("--normalize scales the kernel, so it needs --kernel")
    if collection.file.isatty():
        raise click.UsageError(f"the output is binary: give -o {'K.npy' if kernel else 'X.npz'}")
    settings = collection.settings
    model = None if columns_from is None else read_features(columns_from)
    if model and settings.rounds is None:
        settings = settings._replace(rounds=model.rounds)
    if model and not options.given("k"):
        settings = settings._replace(k=model.k)
    if settings.rounds is None:
        raise click.UsageError("give --rounds R, the last round whose colours are counted")
    collection.settings = settings = settings.checked()

    if not kernel:
        require_extra("features")  # before the work
    gatherer, limit = Gatherer(settings, model), MemoryLimit(settings)
    names: list[str] = []
    labels: list[str] = []
    counts = functools.partial(ColourCounts, option="--columns-from" if model else None)
    for job, entries in collection.results(jobs_of(counts, collection.pieces())):
        names += map(job.piece.name, range(job.size))
        labels += job.piece.graph_labels() or ()
        if kernel:
            check_kernel_fits(len(names), len(model.names if model else names), limit, True)
        gatherer.add(job.size, entries)

    with progress("making the kernel" if kernel else "writing the matrix"):
        if kernel:
            gram = gatherer.gram(normalize)
            emit(collection.file, npy_parts(np.dtype(np.float64), gram.shape, gram.bands()))
        else:
            features = gatherer.finished(names)
            known = labels if len(labels) == len(names) else None
            write_features(collection.write, features, known)
