"""Results go to standard output, and everything else to standard error."""

import json
import sys
from argparse import Namespace
from collections.abc import Mapping


def emit(arguments: Namespace, text: str, fields: Mapping[str, object]) -> None:
    """Print one result: `fields` with --json, and `text` without."""
    print(json.dumps(fields, ensure_ascii=False) if arguments.json else text, flush=True)


def progress_interval() -> float:
    """Seconds between the drawings of a progress bar. In a log, each drawing is a line."""
    return 0.1 if sys.stderr.isatty() else 30


def report(message: str) -> None:
    """Print an error or a warning as one line."""
    print("sayspell:", " ".join(message.splitlines()), file=sys.stderr)
