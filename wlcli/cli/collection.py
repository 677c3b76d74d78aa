"""What the commands over many graphs share: their options, and running the jobs."""

import contextlib
import functools
import io
import itertools
import os
import re
import select
import time
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, TYPE_CHECKING, Any

import click

from wlcli.batch.chunks import Result
from wlcli.batch.executors import Batch, Executor, Threads, in_order
from wlcli.batch.gathering import gather
from wlcli.batch.jobs import Job
from wlcli.cli import options, status
from wlcli.cli.loading import Reading, reading_options, warn_of_keyboard
from wlcli.cli.output import complain, emit, note, output_file
from wlcli.cli.progress import progress
from wlcli.cli.share_done import ShareDone
from wlcli.errors import WLError
from wlcli.formats.attribute_watch import AttributeWatch
from wlcli.formats.consecutive_graphs import GraphPiece, Piece
from wlcli.formats.files import STANDARD_INPUT, EmptyPipeError
from wlcli.formats.inputs import admit_argument, read_input
from wlcli.formats.options import ReadOptions
from wlcli.graph.label_watch import LabelWatch
from wlcli.refinement.settings import Settings

if TYPE_CHECKING:
    from wlcli.report.terminal import Report

_NOTES_REMEMBERED = 64
_LINES_AT_ONCE = 4096


class _NoResultsError(Exception):
    """All that came was trouble, which has been reported. The output is not worth keeping."""


class Collection(Batch):
    """One run of such a command. Trouble with a graph is reported, and the rest goes on."""

    def __init__(
        self,
        inputs: list[tuple[str, ReadOptions]],
        settings: Settings,
        scheduler: str | None,
        file: IO[bytes],
        as_json: bool,
    ) -> None:
        super().__init__(settings)
        self.inputs, self.file, self.as_json = inputs, file, as_json
        self.status = status.YES
        self.attributes = AttributeWatch.of(inputs[0][1])
        self._scheduler = scheduler
        self._recent_notes: list[str] = []
        self._label_watch = LabelWatch()
        self._has_results = False
        self._share = ShareDone([argument for argument, _ in inputs])

    def pieces(self) -> Iterator[Piece | WLError]:
        """Everything in the inputs, in order."""
        # A pipe may be silent for long, so no graph is held back while one is read.
        for piped, inputs in itertools.groupby(self.inputs, lambda each: _may_wait(each[0])):
            items = self.attributes.vetted(self._read(inputs), note)
            yield from items if piped else gather(items)
        if errors := self.attributes.last_errors():
            yield from errors
        else:
            note(*self.attributes.verdict())
        self._share.all_read = True

    def comparable_pieces(self) -> Iterator[Piece | WLError]:
        """The same, with an error where directed graphs first stand beside undirected ones."""
        examples: dict[bool, str] = {}
        for item in self.pieces():
            if isinstance(item, Piece) and item.directed not in examples:
                examples[item.directed] = item.name(0)
                if len(examples) == 2:
                    from wlcli.answers.comparison import mixed_direction

                    yield mixed_direction(examples[True], examples[False])
            yield item

    def _read(self, inputs: Iterable[tuple[str, ReadOptions]]) -> Iterator[Piece | WLError]:
        for argument, chosen in inputs:
            for item in read_input(argument, chosen, note):
                if isinstance(item, EmptyPipeError):
                    note(str(item))
                    continue
                if not isinstance(item, WLError):
                    self._share.read(argument, item)
                if isinstance(item, GraphPiece):
                    note(*self._label_watch.meet(item.graphs.union))
                yield item

    def write(self, lines: bytes | Iterable[str]) -> None:
        """Give out some results."""
        emit(self.file, [lines if isinstance(lines, bytes) else "".join(lines).encode()])

    def write_records(self, records: Iterable[Mapping[str, Any]]) -> None:
        """Give out results as JSON Lines."""
        import json

        lines = (json.dumps(record) + "\n" for record in records)
        while some := list(itertools.islice(lines, _LINES_AT_ONCE)):
            self.write(some)

    @contextlib.contextmanager
    def report(self) -> Iterator["Report"]:
        """Give out results for people."""
        from wlcli.report.terminal import Report

        text = io.TextIOWrapper(self.file, "utf-8")
        try:
            yield Report(text)
        finally:
            text.detach()

    def trouble(self, error: WLError) -> None:
        """Report an error, and remember to exit with 2."""
        complain(error)
        self.status = status.TROUBLE

    def run(self, jobs: Iterable[Job | WLError]) -> Iterator[Result]:
        with contextlib.closing(self._executor()) as executor:
            yield from in_order(jobs, self.settings, executor, self._stop_if_unheard)

    def results(
        self, jobs: Iterable[Job | WLError], noun: str = "graphs"
    ) -> Iterator[tuple[Job, Any]]:
        """Each job with its values, in input order. If all is trouble, the command ends."""
        done, graphs, started = 0, 0, time.monotonic()

        def gauge() -> tuple[str, float | None]:
            rate = done / (time.monotonic() - started)
            return f"{done:,} {noun}, {rate:,.0f}/s", self._share.after(graphs)

        with progress("") as watch:
            watch(gauge)
            for result in self.run(jobs):
                if isinstance(result, WLError):
                    self.trouble(result)
                    continue
                job, rows = result
                self._show_notes(rows.notes)
                done += job.size
                graphs += job.piece.size
                self._has_results = True
                yield job, rows.values
        if self.status == status.TROUBLE and not self._has_results:
            raise _NoResultsError

    def _executor(self) -> Executor:
        if self._scheduler is None:
            return Threads(self.settings)
        from wlcli.batch.cluster import Cluster

        return Cluster(self._scheduler, self.settings, note)

    def _show_notes(self, notes: Iterable[str]) -> None:
        """The pieces of one file say the same but for their counts: show it once."""
        for message in notes:
            source, _, text = message.rpartition(": ")
            gist = source + re.sub(r"[\d,]+|s\b", "", text)
            if gist not in self._recent_notes:
                self._recent_notes = [*self._recent_notes[-_NOTES_REMEMBERED:], gist]
                note(message)

    def _stop_if_unheard(self) -> None:
        """So that `| head` need not wait for a slow graph."""
        with contextlib.suppress(io.UnsupportedOperation):
            poll = select.poll()
            poll.register(self.file, 0)
            if any(events & (select.POLLERR | select.POLLHUP) for _, events in poll.poll(0)):
                raise BrokenPipeError


def _may_wait(argument: str) -> bool:
    return argument == STANDARD_INPUT or not (os.path.isfile(argument) or os.path.isdir(argument))


def over_collection(command: options.Command, with_json: bool = True) -> options.Command:
    """Adds INPUT and the shared options. The command gets `collection`."""

    @functools.wraps(command)
    def gathered(
        inputs: tuple[str, ...],
        scheduler: str | None,
        output: str | None,
        settings: Settings,
        reading: Reading,
        as_json: bool = False,
        **rest: Any,
    ) -> int:
        arguments = list(inputs or [STANDARD_INPUT])
        if (against := rest.get("against")) is not None:
            arguments.insert(0, against)
        if arguments.count(STANDARD_INPUT) > 1:
            raise click.UsageError("standard input can be read only once")
        warn_of_keyboard(arguments)
        sources = list(zip(arguments, reading.for_each(arguments), strict=True))
        for argument in (*arguments, *reading.label_files):  # before any result is written
            admit_argument(argument)
        with contextlib.suppress(_NoResultsError), output_file(output) as file:
            collection = Collection(sources, settings, scheduler, file, as_json)
            command(collection=collection, **rest)
        return collection.status

    return options.stacked(
        click.argument("inputs", nargs=-1, metavar="[INPUT]..."),
        *[options.flag("--json", "as_json", help="Print JSON Lines.")] * with_json,
        options.output_option,
        click.option("--scheduler", metavar="ADDRESS", help="Run on Dask. Needs [cluster]."),
        options.engine_options,
        reading_options,
    )(gathered)


INPUT_HELP = (
    "INPUT is any mix of files, FILE:N, folders, TUDataset folders and - for standard input, "
    "which is the default. Exits with 0, or with 2 if anything could not be read."
)
