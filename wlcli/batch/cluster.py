"""Chunks on a Dask cluster. They carry their graphs, so workers need no shared files."""

import asyncio
import contextlib
import functools
import logging
import pickle
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from importlib.metadata import version
from typing import Any, cast

from wlcli.batch.chunks import Chunk, Outcomes, halves
from wlcli.batch.executors import PATIENCE_SECONDS, Idle, Pending
from wlcli.batch.jobs import Job
from wlcli.batch.memory_shares import MemoryShares
from wlcli.batch.worker import run_on
from wlcli.errors import MemoryLimitError, WLError
from wlcli.refinement.settings import Settings
from wlcli.support.optional_packages import require_extra
from wlcli.support.threads import within
from wlcli.support.wording import byte_size

CONNECT_SECONDS = 10
SILENCE_SECONDS = 120  # a busy scheduler may be slow, but not so slow
_CENSUS_SECONDS = 1
_WORKERLESS_SECONDS = 3
_LEAST_WINDOW = 16
_CHUNKS_A_THREAD = 3
_SURELY_FITS = 1 << 20
_COPIES = 3  # a worker holds the message, Dask's task made from that, and our chunk made from that
_SHARE_OF_THE_LIMIT = 0.8  # past this a worker pauses, and would never start the task


class Cluster:
    """Dask itself runs a chunk again when its worker dies, up to a few times."""

    chunk_seconds = 0.25

    def __init__(self, address: str, settings: Settings, note: Callable[[str], None]) -> None:
        self._distributed = require_extra("cluster")
        # Our errors say all that its logs would.
        for library in ("distributed", "tornado", "asyncio"):
            logging.getLogger(library).setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", module="distributed")
        self._address, self._note = address, note
        self._settings = settings._replace(watch=None)
        self._is_silent = self._told_of_no_workers = False
        self._had_workers = time.monotonic()
        self._rooms: dict[str, int] = {}  # the most that each worker was seen to have free
        self._under_way = MemoryShares(lambda: sum(self._rooms.values()))
        try:
            # Dask's own time-out does not cover its handshake.
            self._client: Any = within(CONNECT_SECONDS, self._connect)
            self._count_workers()
        except WLError:
            raise
        except Exception as error:  # whatever comes of talking to something else
            cause = str(error) or type(error).__name__
            raise WLError(f"cannot reach a Dask scheduler at {address}: {cause}") from None

    def submit(self, chunk: Chunk, last_try: bool = False) -> Pending:
        """Send the chunk. A large one waits until there is room.

        A worker that is sent too much dies before it can refuse, so that is judged here.
        """
        work = pickle.dumps((chunk, self._settings))
        if len(work) <= _SURELY_FITS:
            return functools.partial(self._await, chunk, self._send(work), last_try)
        while not (rooms := self._rooms):
            time.sleep(PATIENCE_SECONDS)
            self._check_cluster()
        needed = _COPIES * len(work)
        if able := [address for address, room in rooms.items() if room >= needed]:
            self._under_way.take(needed)
            future = self._send(work, workers=able, allow_other_workers=True)
            future.add_done_callback(lambda _: self._under_way.give_back(needed))
            return functools.partial(self._await, chunk, future, last_try)
        del work
        if smaller := [self.submit(half) for half in halves(chunk)]:
            return lambda idle: [outcome for pending in smaller for outcome in pending(idle)]
        return lambda _: [(1, _refusal(chunk[0], needed, max(rooms.values())))]

    def close(self) -> None:
        """Leave the cluster, which drops any chunks still there."""
        if self._client.status == "running" and not self._is_silent:
            with contextlib.suppress(OSError):
                within(CONNECT_SECONDS, self._client.close)

    def _connect(self) -> Any:
        identity = asyncio.run(self._identity())
        if identity["type"] == "Worker":
            raise WLError(
                f"{self._address} is a Dask worker: "
                f"give the address of its scheduler, {identity['scheduler']}"
            )
        if "workers" not in identity:
            raise WLError(f"{self._address} is a Dask {identity['type'].lower()}, not a scheduler")
        return self._distributed.Client(
            self._address, timeout=CONNECT_SECONDS, set_as_default=False
        )

    async def _identity(self) -> Any:
        security = self._distributed.Security().get_connection_args("client")
        # Sooner than the time-out of the whole, so that a refusal is reported as one.
        seconds = CONNECT_SECONDS / 2
        remote = self._distributed.rpc(self._address, timeout=seconds, connection_args=security)
        async with remote:
            return await remote.identity()

    def _send(self, work: bytes, **placement: Any) -> Any:
        with self._failures_explained():
            return self._client.submit(_run_remotely, _own_version(), work, pure=False, **placement)

    def _await(self, chunk: Chunk, future: Any, last_try: bool, idle: Idle) -> Outcomes:
        finished = threading.Event()
        self._check_cluster()
        future.add_done_callback(lambda _: finished.set())
        while not (finished.wait(PATIENCE_SECONDS) or future.done()):
            idle()
            self._check_cluster()
        with self._failures_explained(), contextlib.suppress(self._distributed.KilledWorker):
            return cast(Outcomes, pickle.loads(self._ask(future.result)))
        if last_try:
            return [(job.size, _fatal(job)) for job in chunk]
        # Dask gives up on every chunk that the dead workers held, and not only on the culprit.
        return self.submit(chunk, last_try=True)(idle)

    def _check_cluster(self) -> None:
        if self._client.status != "running":
            raise WLError(f"lost the Dask scheduler at {self._address}")
        if time.monotonic() - self._counted > _CENSUS_SECONDS:
            with self._failures_explained():
                self._count_workers()

    def _count_workers(self) -> None:
        """They come and go, and on a batch cluster most come after us."""
        workers = self._ask(lambda: self._client.scheduler_info(n_workers=-1))["workers"]
        self._rooms = {
            address: max(_room(worker), self._rooms.get(address, 0))
            for address, worker in workers.items()
        }
        threads = sum(worker["nthreads"] for worker in workers.values())
        self.window = max(_LEAST_WINDOW, _CHUNKS_A_THREAD * threads)
        self._counted = now = time.monotonic()
        if threads:
            self._had_workers = now
        elif now - self._had_workers > _WORKERLESS_SECONDS and not self._told_of_no_workers:
            self._note(f"the scheduler has no workers: start one with dask worker {self._address}")
            self._told_of_no_workers = True

    def _ask(self, question: Callable[[], Any]) -> Any:
        try:
            return within(SILENCE_SECONDS, question)
        except TimeoutError as error:
            self._is_silent = True
            raise WLError(f"lost the Dask scheduler at {self._address}: {error}") from None

    @contextlib.contextmanager
    def _failures_explained(self) -> Iterator[None]:
        try:
            yield
        except WLError:
            raise
        except Exception as error:  # whatever a worker or the connection raised
            if isinstance(error, OSError) or self._client.status != "running":
                advice = "check that it is up"
            else:
                advice = f"check that the scheduler and every worker have wlcli {_own_version()}"
            failure = f"the Dask cluster at {self._address} failed"
            raise WLError(f"{failure} ({type(error).__name__}: {error}): {advice}") from None


def _room(worker: dict[str, Any]) -> int:
    limit = worker["memory_limit"] or sys.maxsize
    return int(limit * _SHARE_OF_THE_LIMIT - worker["metrics"]["memory"])


def _refusal(job: Job, needed: int, room: int) -> WLError:
    cause = (
        f"a Dask worker needs about {byte_size(needed)} of memory just to receive this, and none "
        f"has more than {byte_size(room)} free: raise --memory-limit, or leave out --scheduler"
    )
    return MemoryLimitError(f"{' and '.join(job.names(0))}: {cause}")


def _fatal(job: Job) -> WLError:
    names = " and ".join(job.names(0))
    if job.size > 1:
        names += f" and the next {job.size - 1:,}"
    return WLError(f"{names}: each Dask worker that tried this died: their logs say why")


@functools.cache
def _own_version() -> str:
    return version("wlcli")


def _run_remotely(wanted: str, work: bytes) -> bytes:
    """Its name and arguments stay, so that workers of any version can say what they have."""
    if (own := _own_version()) != wanted:
        raise WLError(
            f"a Dask worker has wlcli {own} and this is {wanted}: install the same on both"
        )
    return pickle.dumps(run_on(require_extra("cluster").get_worker(), *pickle.loads(work)))
