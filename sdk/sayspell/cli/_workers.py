"""The flags --workers, --scheduler and --job-seconds."""

from __future__ import annotations

from argparse import ArgumentError, ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import TYPE_CHECKING

from sayspell.cli._output import report

if TYPE_CHECKING:
    from sayspell.executor import Cluster, Workers

_FLAGS = (
    ("workers", "N", int, "share the work among N processes (default 1)"),
    ("scheduler", "ADDRESS", str, "share it on a Dask cluster, N jobs at once with --workers"),
    ("job-seconds", "S", float, "retry a worker's job after this long (300; to train, 7200)"),
)
_RECORDING_SECONDS = 300


def add_worker_arguments(parser: ArgumentParser) -> None:
    """Add the flags. A plugin's trainer that already has one keeps its own."""
    for name, metavar, kind, description in _FLAGS:
        dest = f"_{name.replace('-', '_')}"
        parser.set_defaults(**{dest: None})
        with suppress(ArgumentError):
            parser.add_argument(
                f"--{name}", dest=dest, type=kind, metavar=metavar, help=description
            )


def wants_workers(arguments: Namespace) -> bool:
    """Whether the flags ask for more than this process."""
    return arguments._scheduler is not None or arguments._workers not in (None, 1)


@contextmanager
def executor_of(arguments: Namespace, kept: str) -> Iterator[Cluster | Workers | None]:
    """The executor that the flags ask for, if any. `kept` says what Ctrl-C leaves."""
    try:
        with _opened(arguments) if wants_workers(arguments) else nullcontext() as executor:
            yield executor
    except KeyboardInterrupt:
        report(f"interrupted; {kept}")
        raise


def _opened(arguments: Namespace) -> Cluster | Workers:
    from sayspell.executor import Cluster, Workers
    from sayspell.executor._pool import JOB_SECONDS

    if (seconds := arguments._job_seconds) is None:
        seconds = JOB_SECONDS if arguments.command == "train" else _RECORDING_SECONDS
    if arguments._scheduler is None:
        return Workers(arguments._workers, job_seconds=seconds)
    return Cluster(arguments._scheduler, arguments._workers, job_seconds=seconds)
