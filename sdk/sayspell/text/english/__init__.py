"""An English pronouncing dictionary and word trigram model, converted from pocketsphinx's."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from sayspell.text.english._model import EnglishModel

_SHIPPED_MODEL = Path(__file__).with_name("english.npz")


def pronunciations() -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each word with its unstressed phones, once for each pronunciation, the usual one first."""
    return _shipped().pronunciations()


def log_prob(*words: str) -> float:
    """The natural log probability of the first word after the others, the latest first.

    That of an unknown word is below -50,000.
    """
    return _shipped().log_prob(words)


@cache
def _shipped() -> EnglishModel:
    return EnglishModel(_SHIPPED_MODEL)
