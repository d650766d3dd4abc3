"""A real Dask scheduler and workers on loopback, and jobs that kill their worker."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

PROJECT = Path(__file__).resolve().parent.parent
_QUIET = ("--host", "127.0.0.1", "--no-dashboard")


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


class Dask:
    """Each process runs in `folder`, so none shares the client's."""

    def __init__(self, folder):
        self._folder, self.processes = folder, []

    def start_scheduler(self):
        file = self._folder / "scheduler.json"
        http = ("--dashboard-address", "127.0.0.1:0")
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file, *http)
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def start_worker(self, *flags):
        http = ("--dashboard-address", "127.0.0.1:0")
        return self._start("worker", self.address, "--nthreads", "1", *http, *flags)

    def _start(self, role, *arguments):
        path = os.pathsep.join([str(PROJECT), os.environ.get("PYTHONPATH", str(PROJECT))])
        # With one death allowed, and not three, a fatal job is found out sooner.
        settings = {"PYTHONPATH": path, "DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "1"}
        with (self._folder / f"{role}-{len(self.processes)}.log").open("w") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *_QUIET],
                cwd=self._folder,
                env=os.environ | settings | {"DASK_TEMPORARY_DIRECTORY": str(self._folder)},
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.processes.append(process)
        return process


@contextmanager
def dask_cluster(folder, workers):
    """A scheduler, and workers whose nannies restart them."""
    dask = Dask(folder)
    try:
        dask.start_scheduler()
        for _ in range(workers):
            dask.start_worker()
        yield dask
    finally:
        for process in dask.processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def die_once(mark):
    """Kill this process unless the file `mark` shows that one was killed before."""
    with suppress(FileExistsError):
        mark.touch(exist_ok=False)
        die()
