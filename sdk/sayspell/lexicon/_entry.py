"""One pronunciation of one word, and what makes it valid."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

from sayspell.errors import InputError
from sayspell.text.phones import VOWELS, parse_phones

_LONGEST_SPELLING, _MOST_PHONES = 200, 800
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


@dataclass(frozen=True, slots=True)
class Entry:
    """A word as it is written, its ARPAbet phones, and the probability that it is spelled right."""

    spelling: str
    phones: tuple[str, ...]
    confidence: float = 1.0

    @property
    def token(self) -> str:
        """The spelling as one word of a recognizer's dictionary: mary_o'neil."""
        return self.spelling.lower().replace("’", "'").replace(" ", "_")


@dataclass(frozen=True)
class Refusal:
    """A word that an engine or a format cannot take, and why."""

    spelling: str
    reason: str

    def __str__(self) -> str:
        return f"{self.spelling!r} is left out: {self.reason}"


def checked(spelling: str, phones: str | Sequence[str], confidence: float = 1.0) -> Entry:
    """An entry in its stored form, in which every vowel has a stress digit or none has."""
    written = checked_spelling(spelling)
    parsed = parse_phones(phones if isinstance(phones, str) else " ".join(phones))
    if not parsed:
        raise InputError(f"{written[:40]!r} has no phones")
    if len(parsed) > _MOST_PHONES:
        raise InputError(f"{written[:40]!r} has more than {_MOST_PHONES} phones")
    if not isinstance(confidence, Real) or not 0 <= float(confidence) <= 1:
        raise InputError(f"a confidence lies between 0 and 1, not {confidence!r}")
    if lacks_stress(parsed) and any(phone[-1].isdigit() for phone in parsed):
        parsed = tuple(phone + "0" * (phone in VOWELS) for phone in parsed)
    return Entry(written, parsed, float(confidence))


def checked_spelling(spelling: str) -> str:
    """A spelling with single spaces, composed accents, and no invisible marks."""
    if not isinstance(spelling, str):
        raise InputError(f"a spelling is text, not {spelling!r}")
    written = unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", spelling).split()))
    if not written:
        raise InputError("the word is missing")
    if len(written) > _LONGEST_SPELLING:
        raise InputError(f"{written[:20]!r}... is longer than {_LONGEST_SPELLING} characters")
    if not written.isprintable():
        raise InputError(f"{written[:40]!r} holds a character that cannot be printed")
    if not any(map(str.isalnum, written)):
        raise InputError(f"{written[:40]!r} has no letter or digit")
    return written


def lacks_stress(phones: Sequence[str]) -> bool:
    """Whether a vowel has no stress digit."""
    return not VOWELS.isdisjoint(phones)
