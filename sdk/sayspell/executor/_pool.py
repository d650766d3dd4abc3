"""What local workers and a cluster have in common."""

from __future__ import annotations

import threading
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from sayspell.errors import InputError, SayspellWarning
from sayspell.executor._errors import Overdue, WorkerError, WorkerKilled

if TYPE_CHECKING:
    from sayspell.executor._packing import Parcel

Result = TypeVar("Result")

MOST_WORKERS = 1024
JOB_SECONDS = 7200
"""Long enough for a step of any built-in trainer."""
_LONGEST_JOB_SECONDS = 10**6  # twice this still fits a lock's timeout on Windows
_HOPELESS = 3


class Pool(Executor, ABC):
    """The base of `Workers` and `Cluster`. A local thread waits for each remote job.

    `size` is how many jobs can run at once, and `submitted` how many have been submitted.
    """

    def __init__(self, size: int, job_seconds: float) -> None:
        if not isinstance(size, int) or not 1 <= size <= MOST_WORKERS:
            raise InputError(f"workers must be from 1 to {MOST_WORKERS}, not {size!r}")
        if not job_seconds > 0:
            raise InputError(f"a job's time limit must be above 0 seconds, not {job_seconds!r}")
        self._job_seconds = min(job_seconds, _LONGEST_JOB_SECONDS)
        self.size = size
        self.submitted = 0
        self._threads = ThreadPoolExecutor(size, "sayspell-executor")
        self._stopped = threading.Event()
        self._has_worked = False
        self._killed = 0

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        """Run a function on a worker. If the worker dies or hangs, the function is run again."""
        from sayspell.executor._packing import pack

        self.submitted += 1
        return self._threads.submit(self._outcome, pack(partial(fn, *args, **kwargs)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Release the workers. Without `wait`, jobs that have not finished are abandoned."""
        try:
            self._threads.shutdown(wait, cancel_futures=cancel_futures or not wait)
        finally:
            self._stopped.set()
            self._interrupt()
            self._threads.shutdown(cancel_futures=True)
            self._release()

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.shutdown(wait=kind is None)

    def _outcome(self, job: Parcel) -> Any:
        from sayspell.executor._packing import unpack

        try:
            reply = self._reply_in_time(job)
        except WorkerKilled as error:
            self._killed += 1
            if self._killed >= _HOPELESS and not self._has_worked:
                raise WorkerError(f"no job has finished: {error}") from None
            raise
        self._has_worked = True
        result, failure = unpack(reply)
        if failure is not None:
            raise failure
        return result

    def _reply_in_time(self, job: Parcel) -> Parcel:
        """The second try gets twice the time, in case the job is only slow."""
        seconds = self._job_seconds
        try:
            return self._reply(job, seconds)
        except Overdue:
            message = f"a job has not finished in {seconds:g} s, and starts again"
            warnings.warn(message, SayspellWarning, stacklevel=1)
        try:
            return self._reply(job, 2 * seconds)
        except Overdue:
            raise WorkerKilled(
                f"no worker finished it in {2 * seconds:g} s; --job-seconds allows more"
            ) from None

    def _reply(self, job: Parcel, seconds: float) -> Parcel:
        # Attachments are large, and most workers have them already.
        reply = self._run(job._replace(attachments={}), seconds) or self._run(job, seconds)
        assert reply
        return reply

    def _check_running(self) -> None:
        if self._stopped.is_set():
            raise WorkerError("the executor was shut down")

    @abstractmethod
    def _run(self, job: Parcel, seconds: float) -> Parcel | None:
        """Call `perform(job)` on a worker. Raises `Overdue` after `seconds`."""

    def _interrupt(self) -> None:
        """Unblock each `_run` that does not poll `_stopped`."""

    @abstractmethod
    def _release(self) -> None:
        """Give up the workers."""
