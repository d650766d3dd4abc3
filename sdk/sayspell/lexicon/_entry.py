"""One pronunciation of one word, and what makes it valid."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Real

from sayspell.errors import InputError
from sayspell.text.names import folded
from sayspell.text.phones import VOWELS, parse_phones

_LONGEST_SPELLING, _MOST_PHONES = 200, 800
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


@dataclass(frozen=True, slots=True)
class Entry:
    """A word, its ARPAbet phones, and the probability that it is spelled right.

    `written` is the word as a person would write it: McDonald, José Ruiz. It differs from
    `spelling` in case and accents at most, and is `spelling` where nothing more is known.
    """

    spelling: str
    phones: tuple[str, ...]
    confidence: float = 1.0
    written: str = field(default="", kw_only=True, compare=False)

    def __post_init__(self) -> None:
        # `dataclasses.replace` with another spelling would carry the old word along.
        if not self.written or not _is_same_word(self.written, self.spelling):
            object.__setattr__(self, "written", self.spelling)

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


def checked(
    spelling: str, phones: str | Sequence[str], confidence: float = 1.0, written: str | None = None
) -> Entry:
    """An entry in its stored form, in which every vowel has a stress digit or none has."""
    written = checked_spelling(written) if written and written != spelling else ""
    spelling = checked_spelling(spelling)
    if written and not _is_same_word(written, spelling):
        spelling = written.lower()  # text holds the written form, so that must find the entry
    parsed = parse_phones(phones if isinstance(phones, str) else " ".join(phones))
    if not parsed:
        raise InputError(f"{spelling[:40]!r} has no phones")
    if len(parsed) > _MOST_PHONES:
        raise InputError(f"{spelling[:40]!r} has more than {_MOST_PHONES} phones")
    if not isinstance(confidence, Real) or not 0 <= float(confidence) <= 1:
        raise InputError(f"a confidence lies between 0 and 1, not {confidence!r}")
    if lacks_stress(parsed) and any(phone[-1].isdigit() for phone in parsed):
        parsed = tuple(phone + "0" * (phone in VOWELS) for phone in parsed)
    return Entry(spelling, parsed, float(confidence), written=written)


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


def _is_same_word(written: str, spelling: str) -> bool:
    return written == spelling or folded(written) == folded(spelling)
