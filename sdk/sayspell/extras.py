"""Importing what an optional extra installs."""

from collections.abc import Iterator
from contextlib import contextmanager

from sayspell.errors import SayspellError


class MissingExtra(SayspellError, ImportError):
    """An optional package is not installed."""


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """Put around the imports of an extra's packages, so that a failure says what to install."""
    try:
        yield
    except ModuleNotFoundError as error:
        raise MissingExtra(
            f'{error.name} is not installed; in sayspell\'s folder, run pip install ".[{extra}]"',
            name=error.name,
        ) from None
