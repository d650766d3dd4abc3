"""What a plugin adds to the command line."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sayspell.frontend import Frontend


def _no_arguments(parser: ArgumentParser) -> None:
    return None


@dataclass(frozen=True)
class Command:
    """A subcommand. `run` returns the exit status. A `SayspellError` is printed as one line."""

    name: str
    help: str
    run: Callable[[Namespace, Frontend], int]
    add_arguments: Callable[[ArgumentParser], None] = _no_arguments


@dataclass(frozen=True)
class Trainer:
    """A kind of model.

    `train` reads the file `arguments.data`, writes `arguments.output`, and gives the figures to
    show, by name. It may share its work through `arguments.executor`, which is an `Executor` under
    `--workers` or `--scheduler`, and otherwise None.

    `model_kind` is the kind of the `ModelFile` that it writes. With it, an output that holds
    another kind of file is refused before training, and not after.
    """

    name: str
    help: str
    train: Callable[[Namespace, Frontend], Mapping[str, float]]
    add_arguments: Callable[[ArgumentParser], None] = _no_arguments
    model_kind: str | None = None
