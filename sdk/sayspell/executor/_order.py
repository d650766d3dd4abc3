"""Running jobs on any executor, or on none, with their results in order."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any, TypeVar

from sayspell.executor._pool import Pool

Label = TypeVar("Label")
Job = Callable[[], Any]

_AHEAD_FOR_EACH_WORKER = 3


def in_order(
    executor: Executor | None, jobs: Iterable[tuple[Label, Job | None]]
) -> Iterator[tuple[Label, Future[Any]]]:
    """Run (label, job) pairs, and yield (label, finished future) in the same order.

    Unlike `Executor.map`, this reads only a few jobs ahead for each worker, and goes on after one
    fails. Without an executor, jobs run in this process. A job of None gives the result None.
    """
    pending: deque[tuple[Label, Future[Any]]] = deque()
    try:
        for label, job in jobs:
            pending.append((label, _started(executor, job)))
            while pending and (pending[0][1].done() or len(pending) >= _most_ahead(executor)):
                pending[0][1].exception()  # waits
                yield pending.popleft()
        while pending:
            pending[0][1].exception()
            yield pending.popleft()
    finally:
        for _, future in pending:
            future.cancel()


def gather(executor: Executor | None, jobs: Sequence[Job]) -> list[Any]:
    """Run jobs with a progress bar, and return their results in order. The first error raises."""
    from tqdm import tqdm

    done = in_order(executor, enumerate(jobs))
    with tqdm(done, "training", len(jobs), leave=False, unit="step", disable=None) as steps:
        return [future.result() for _, future in steps]


@dataclass(frozen=True)
class _Portable:
    """A job that any executor can pickle, even with a front end in it."""

    job: Job

    def __call__(self) -> Any:
        return self.job()

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any]]:
        from sayspell.executor._packing import pack, unpack

        return unpack, (pack(self.job),)


def _started(executor: Executor | None, job: Job | None) -> Future[Any]:
    if executor and job:
        return executor.submit(job if isinstance(executor, Pool) else _Portable(job))
    future: Future[Any] = Future()
    try:
        future.set_result(job() if job else None)
    except Exception as error:
        future.set_exception(error)
    return future


def _most_ahead(executor: Executor | None) -> int:
    size = executor.size if isinstance(executor, Pool) else os.cpu_count() or 1
    return _AHEAD_FOR_EACH_WORKER * size
