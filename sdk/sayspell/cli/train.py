"""`sayspell train`: a subcommand for each trainer that a plugin offers."""

import os
import shutil
import tempfile
import uuid
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from math import isfinite
from pathlib import Path

from sayspell import Command, Frontend, InputError, Trainer
from sayspell.cli._output import emit, report
from sayspell.cli._parsers import add_encoding_argument, add_own_arguments, add_subcommand
from sayspell.cli._workers import add_worker_arguments, executor_of
from sayspell.io.outputs import DAMAGED_MODEL, TEXT, UNKNOWN, check_output, kind_of, model_of


def command(frontend: Frontend) -> Command:
    """The command, with the trainers of this front end."""
    return Command("train", "train a model of your own", _run, partial(_add_arguments, frontend))


def _add_arguments(frontend: Frontend, parser: ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", required=True)
    for _, trainer in sorted(frontend.trainers().items()):
        # A default here would overrule a --json that came before the kind.
        subparser = add_subcommand(kinds, trainer, json_default=SUPPRESS)
        subparser.add_argument("data", type=Path, metavar="DATA", help="the file to learn from")
        subparser.add_argument(
            "--output", type=Path, required=True, metavar="MODEL", help="the model file to write"
        )
        subparser.set_defaults(_trainer=trainer)
        add_own_arguments(subparser, trainer)
        add_worker_arguments(subparser)
        add_encoding_argument(subparser)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    trainer: Trainer = arguments._trainer
    _check_output(arguments, trainer)
    with _guarded(arguments.output), executor_of(arguments, "no model was written") as executor:
        vars(arguments).setdefault("executor", executor)
        figures = trainer.train(arguments, frontend)
    if executor and not executor.submitted:
        report(f"warning: the trainer {arguments.kind!r} has no work to share; it ran here alone")
    lines = [f"{name}: {round(value, 4)}" for name, value in figures.items()]
    fields = {name: _json_number(value) for name, value in figures.items()}
    text = "\n".join([*lines, f"wrote {arguments.output}"])
    emit(arguments, text, {**fields, "output": str(arguments.output)})
    return 0


def _check_output(arguments: Namespace, trainer: Trainer) -> None:
    """Refuse now what would fail, or do harm, after minutes of training."""
    output = arguments.output
    if trainer.model_kind is None:  # its models may be in any format
        check_output(output, None, _named_files(arguments), also=(TEXT, UNKNOWN))
    else:
        check_output(output, model_of(trainer.model_kind), _named_files(arguments))
    try:
        tempfile.TemporaryFile(dir=output.parent).close()
    except OSError as error:
        raise InputError(f"{output}: cannot write: {str(error.strerror).lower()}") from None


def _named_files(arguments: Namespace) -> Iterator[str | Path]:
    """Any argument but the output may name an input."""
    for name, value in vars(arguments).items():
        if name not in ("output", "command", "kind"):
            values = value if isinstance(value, list | tuple) else [value]
            yield from (each for each in values if isinstance(each, str | Path))


@contextmanager
def _guarded(output: Path) -> Iterator[None]:
    """Put the old output back if a trainer fails, or turns out to write another kind of file."""
    if (kind := kind_of(output)) in (None, DAMAGED_MODEL):
        yield
        return
    unique = uuid.uuid4().hex[:8]
    backup = output.with_name(f".{output.name}.{unique}.old")
    try:
        shutil.copy2(output, backup)
    except OSError as error:
        backup.unlink(missing_ok=True)
        raise InputError(f"{output}: cannot write: {str(error.strerror).lower()}") from None
    try:
        yield
        if (new_kind := kind_of(output)) not in (kind, None):
            aside = output.replace(output.with_stem(f"{output.stem}-{unique}"))
            raise InputError(
                f"{output}: this is {kind}, and the trainer wrote {new_kind}; the old file is "
                f"kept, and the new one is {aside}"
            )
    except BaseException:
        os.replace(backup, output)
        raise
    backup.unlink()


def _json_number(value: float) -> float | None:
    """JSON has no NaN, and `json` takes no NumPy numbers."""
    if isinstance(value, int):
        return value
    return float(value) if isfinite(value) else None
