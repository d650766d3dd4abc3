"""What local workers and a cluster have in common."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from sayspell.errors import InputError
from sayspell.executor._errors import WorkerError, WorkerKilled

if TYPE_CHECKING:
    from sayspell.executor._packing import Parcel

Result = TypeVar("Result")

MOST_WORKERS = 1024
_HOPELESS = 3


class Pool(Executor, ABC):
    """A thread here waits for each job that runs elsewhere.

    `size` is how many jobs can run at once, and `submitted` how many there have been.
    """

    def __init__(self, size: int) -> None:
        if not isinstance(size, int) or not 1 <= size <= MOST_WORKERS:
            raise InputError(f"workers must be from 1 to {MOST_WORKERS}, not {size!r}")
        self.size = size
        self.submitted = 0
        self._threads = ThreadPoolExecutor(size, "sayspell-executor")
        self._stopped = threading.Event()
        self._has_worked = False
        self._killed = 0

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        """Have a worker call a function. If the worker dies, another one calls it again."""
        from sayspell.executor._packing import pack

        self.submitted += 1
        return self._threads.submit(self._outcome, pack(partial(fn, *args, **kwargs)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Let go of the workers. Without `wait`, jobs that have not finished are abandoned."""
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
            # Attachments are large, and most workers have them already.
            reply = self._run(job._replace(attachments={})) or self._run(job)
            assert reply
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

    def _check_running(self) -> None:
        if self._stopped.is_set():
            raise WorkerError("the executor was shut down")

    @abstractmethod
    def _run(self, job: Parcel) -> Parcel | None:
        """What `perform` gives for the job on a worker."""

    def _interrupt(self) -> None:
        """End each `_run` that cannot look at `_stopped`."""

    @abstractmethod
    def _release(self) -> None:
        """Give up the workers."""
