"""The workers of a Dask cluster."""

from __future__ import annotations

import logging
import math
import pickle
import threading
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from sayspell.errors import InputError
from sayspell.executor._errors import Overdue, WorkerError, WorkerKilled
from sayspell.executor._pool import JOB_SECONDS, MOST_WORKERS, Pool
from sayspell.extras import needing

if TYPE_CHECKING:
    from sayspell.executor._packing import Parcel

_POLL_SECONDS, _CLOSING_SECONDS = 0.5, 2
_PATIENCE_FOR_A_RESTART = 3


class Cluster(Pool):
    """An executor on the Dask scheduler at `address`, with at most `workers` jobs there at once.

    It waits `wait_seconds` for the scheduler and for a first worker, and three times as long if
    all workers go. Then it raises `WorkerError`. `job_seconds` is as for `Workers`, but a job that
    overruns is abandoned in its thread, since the worker may serve other clients.
    """

    def __init__(
        self,
        address: str,
        workers: int | None = None,
        wait_seconds: float = 10,
        *,
        job_seconds: float = JOB_SECONDS,
    ) -> None:
        super().__init__(MOST_WORKERS if workers is None else workers, job_seconds)
        if not address:
            raise InputError("the scheduler's address is empty; it looks like tcp://HOST:8786")
        self._most, self._address, self._wait_seconds = self.size, address, wait_seconds
        self._turns = _Turns()
        self._counting = threading.Lock()
        self._counted_at = -math.inf
        self._empty_since: float | None = None
        self._workers: frozenset[str] = frozenset()
        self._lost = False
        with ExitStack() as stack:
            self._client = stack.enter_context(_connected(address, wait_seconds))
            while (seconds := self._seconds_without_workers()) is not None:
                if seconds >= wait_seconds:
                    raise WorkerError(
                        f"the scheduler at {address} has no workers; "
                        f"start some with `dask worker {address} --nthreads 1`"
                    )
                time.sleep(_POLL_SECONDS)
            self._connection = stack.pop_all()

    def _run(self, job: Parcel, seconds: float) -> Parcel | None:
        from distributed import KilledWorker

        # Dask blames every job that a dead worker held, so only a job that was alone is at fault.
        for turn in self._turns.shared, self._turns.alone:
            try:
                with turn():
                    return self._awaited(job, seconds)
            except KilledWorker as error:
                deaths = error.allowed_failures + 1
        raise WorkerKilled(f"{deaths} workers in a row died on it; their logs may say why")

    def _awaited(self, job: Parcel, seconds: float) -> Parcel | None:
        self._check_running()
        with self._reporting_loss():
            # As bytes for a lambda, the job is nothing that the scheduler must be able to import.
            call = pickle.dumps(partial(_perform_within, seconds, job))
            future = self._client.submit(lambda call: pickle.loads(call)(), call, pure=False)
            try:
                is_done, reply = self._fetched(future)
            except ImportError as error:
                raise WorkerError(
                    f"a worker of {self._address} cannot import {error.name}; "
                    "install sayspell on every worker"
                ) from None
            finally:
                future.release()
        if not is_done:
            raise Overdue
        return reply

    def _fetched(self, future: Any) -> Any:
        """Ask again when a worker goes: Dask tries a dead one for the result for half a minute."""
        from asyncio import run_coroutine_threadsafe

        async def fetch() -> Any:
            return await future

        requests: list[Future[Any]] = []
        while True:
            workers = self._workers
            requests.append(run_coroutine_threadsafe(fetch(), self._client.loop.asyncio_loop))
            while workers <= self._workers:
                if done := wait(requests, _POLL_SECONDS, FIRST_COMPLETED).done:
                    return done.pop().result()
                workers |= self._workers
                self._check_running()

    def _check_running(self) -> None:
        super()._check_running()
        patience = _PATIENCE_FOR_A_RESTART * self._wait_seconds
        if (self._seconds_without_workers() or 0) >= patience:
            raise WorkerError(f"the workers of {self._address} have been gone for {patience:g} s")

    def _seconds_without_workers(self) -> float | None:
        """None while there are some. This also keeps `size` and `_workers` up to date."""
        with self._counting, self._reporting_loss():
            if time.monotonic() - self._counted_at >= _POLL_SECONDS:
                threads = self._client.nthreads(callback_timeout=self._wait_seconds)
                self._workers, self._counted_at = frozenset(threads), time.monotonic()
                self._empty_since = None if threads else self._empty_since or self._counted_at
                self.size = min(sum(threads.values()) or self.size, self._most)
            return self._empty_since and self._counted_at - self._empty_since

    @contextmanager
    def _reporting_loss(self) -> Iterator[None]:
        from distributed.client import ClosedClientError

        if not self._lost and self._client.status == "running":
            with suppress(OSError, CancelledError, ClosedClientError, RuntimeError):
                yield
                return
        self._lost = True
        raise WorkerError(f"lost the connection to the scheduler at {self._address}")

    def _release(self) -> None:
        self._connection.close()


def _perform_within(seconds: float, job: Parcel) -> tuple[bool, Parcel | None]:
    """Whether the job finished, and its reply. Timed on the worker, so queueing doesn't count."""
    from sayspell.executor._packing import perform

    reply: Future[Parcel | None] = Future()

    def run() -> None:
        try:
            reply.set_result(perform(job))
        except BaseException as error:
            reply.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return (True, reply.result()) if wait([reply], seconds).done else (False, None)


@contextmanager
def _connected(address: str, wait_seconds: float) -> Iterator[Any]:
    """A client that logs nothing, since whatever goes wrong is raised."""
    with needing("dask"):
        import distributed
        from dask import config

    logger = logging.getLogger("distributed")
    with ExitStack() as stack:
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
        stack.enter_context(config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}))
        try:
            client = distributed.Client(address, timeout=wait_seconds, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise WorkerError(f"cannot reach a Dask scheduler at {address} ({error})") from None
        try:
            yield client
        finally:
            with suppress(TimeoutError):
                client.close(_CLOSING_SECONDS)


class _Turns:
    """A readers-writer lock: jobs share the cluster, or one has it alone."""

    def __init__(self) -> None:
        self._door = threading.Lock()
        self._changed = threading.Condition()
        self._running = 0

    @contextmanager
    def shared(self) -> Iterator[None]:
        with self._door, self._changed:
            self._running += 1
        try:
            yield
        finally:
            with self._changed:
                self._running -= 1
                self._changed.notify_all()

    @contextmanager
    def alone(self) -> Iterator[None]:
        with self._door:
            with self._changed:
                self._changed.wait_for(lambda: not self._running)
            yield
