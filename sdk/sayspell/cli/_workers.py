"""The flags --workers and --scheduler."""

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
)


def add_worker_arguments(parser: ArgumentParser) -> None:
    """Add both flags. A plugin's trainer that already has one keeps its own."""
    for name, metavar, kind, description in _FLAGS:
        parser.set_defaults(**{f"_{name}": None})
        with suppress(ArgumentError):
            parser.add_argument(
                f"--{name}", dest=f"_{name}", type=kind, metavar=metavar, help=description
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

    if arguments._scheduler is None:
        return Workers(arguments._workers)
    return Cluster(arguments._scheduler, arguments._workers)
