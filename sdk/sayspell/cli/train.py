"""`sayspell train`: a subcommand for each trainer that a plugin offers."""

import tempfile
from argparse import SUPPRESS, ArgumentParser, Namespace
from functools import partial
from math import isfinite
from pathlib import Path

from sayspell import Command, Frontend, InputError
from sayspell.cli._output import emit, report
from sayspell.cli._parsers import add_own_arguments, add_subcommand
from sayspell.cli._workers import add_worker_arguments, executor_of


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
        subparser.set_defaults(_train=trainer.train)
        add_own_arguments(subparser, trainer)
        add_worker_arguments(subparser)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    _check_output(arguments.output, arguments.data)
    with executor_of(arguments, "no model was written") as executor:
        vars(arguments).setdefault("executor", executor)
        figures = arguments._train(arguments, frontend)
    if executor and not executor.submitted:
        report(f"warning: the trainer {arguments.kind!r} has no work to share; it ran here alone")
    lines = [f"{name}: {round(value, 4)}" for name, value in figures.items()]
    fields = {name: _json_number(value) for name, value in figures.items()}
    text = "\n".join([*lines, f"wrote {arguments.output}"])
    emit(arguments, text, {**fields, "output": str(arguments.output)})
    return 0


def _check_output(output: Path, data: Path) -> None:
    """Refuse now what would fail, or do harm, after minutes of training."""
    try:
        if output.exists() and not output.is_file():
            raise InputError(f"{output}: cannot write: it is a folder or a device, not a file")
        if output.exists() and data.exists() and output.samefile(data):
            raise InputError(f"{output}: the model would overwrite its training data")
        tempfile.TemporaryFile(dir=output.parent).close()
    except OSError as error:
        raise InputError(f"{output}: cannot write: {str(error.strerror).lower()}") from None


def _json_number(value: float) -> float | None:
    """JSON has no NaN, and `json` takes no NumPy numbers."""
    if isinstance(value, int):
        return value
    return float(value) if isfinite(value) else None
