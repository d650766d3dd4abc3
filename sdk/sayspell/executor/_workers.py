"""Worker processes on this machine.

Neither `concurrent.futures` nor loky would do. In both, one death fails every job in the pool. Even
with a pool for each worker, loky misses a death in the middle of a reply, and restarts any worker
that grows by 300 MB, as one that loads the models can.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from sayspell.errors import SayspellWarning
from sayspell.executor._errors import Overdue, WorkerError, WorkerKilled
from sayspell.executor._pool import JOB_SECONDS, Pool

if TYPE_CHECKING:
    from sayspell.executor._packing import Parcel

_TRIES = 4  # as Dask has it


class Workers(Pool):
    """An executor with up to `count` processes of one thread each, started as jobs arrive.

    A worker that spends over `job_seconds` on a job is killed, and the job is tried once more with
    twice the time. If that fails too, its future raises `WorkerKilled`.
    """

    def __init__(self, count: int, *, job_seconds: float = JOB_SECONDS) -> None:
        super().__init__(count, job_seconds)
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._starting = threading.Lock()

    def _run(self, job: Parcel, seconds: float) -> Parcel | None:
        for tries_left in reversed(range(_TRIES)):
            process = self._own_process()
            assert process.stdin and process.stdout
            with (
                _killed_after(seconds, process) as overdue,
                suppress(OSError, EOFError, pickle.UnpicklingError),
            ):
                pickle.dump(job, process.stdin)
                process.stdin.flush()
                return pickle.load(process.stdout)
            with self._starting:
                cause = _end(self._processes.pop(threading.get_ident()))
            self._check_running()
            if overdue.is_set():
                raise Overdue
            if tries_left:
                message = f"worker {process.pid} died ({cause}); another takes over its job"
                warnings.warn(message, SayspellWarning, stacklevel=1)
        raise WorkerKilled(f"{_TRIES} workers in a row died on it ({cause})")

    def _own_process(self) -> subprocess.Popen[bytes]:
        with self._starting:
            self._check_running()
            if threading.get_ident() not in self._processes:
                self._processes[threading.get_ident()] = _start()
            return self._processes[threading.get_ident()]

    def _interrupt(self) -> None:
        with self._starting:
            for process in self._processes.values():
                process.kill()

    def _release(self) -> None:
        while self._processes:
            _end(self._processes.popitem()[1])


@contextmanager
def _killed_after(seconds: float, process: subprocess.Popen[bytes]) -> Iterator[threading.Event]:
    """Killing it unblocks any read or write of its pipes. The event tells whether that happened."""
    overdue = threading.Event()

    def kill() -> None:
        overdue.set()
        process.kill()

    timer = threading.Timer(seconds, kill)
    timer.start()
    try:
        yield overdue
    finally:
        timer.cancel()


def _start() -> subprocess.Popen[bytes]:
    from sayspell.executor._packing import ONE_THREAD

    path = os.pathsep.join(map(os.path.abspath, sys.path))
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "sayspell.executor._serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **ONE_THREAD, "PYTHONPATH": path, "TQDM_DISABLE": "1"},
            start_new_session=True,  # Ctrl-C is for the client, which then ends its workers
        )
    except OSError as error:
        raise WorkerError(f"cannot start a worker: {str(error.strerror).lower()}") from None


def _end(process: subprocess.Popen[bytes]) -> str:
    """Make sure that a process is gone, and say how it went."""
    with suppress(subprocess.TimeoutExpired):
        process.wait(5)
    with suppress(OSError), process:
        process.kill()
    status = process.wait()
    return f"exit status {status}" if status >= 0 else str(signal.strsignal(-status)).lower()
