"""Stress in running text: finding its words, and asking `predict_stress` about each."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from sayspell.errors import InputError
from sayspell.io.files import StrPath
from sayspell.results import Stress

if TYPE_CHECKING:
    from sayspell.frontend import Frontend

__all__ = ["StressedText", "StressedWord", "stress_text"]

_CONTEXT = 60
_ADDRESS = r"(?:https?://|www\.)\S++|(?<![\w.+-])[\w.+-]++@[\w-]++\.\S++"
_VOWELS = "аеёиоуыэюяіїє"
# Russian voices take a plus before the stressed vowel.
_PLUS = rf"\+(?=[{_VOWELS}{_VOWELS.upper()}])"
_LETTER = rf"(?:{_PLUS})?[^\W\d_]"
_LETTERS = rf"{_LETTER}(?:{_LETTER}|[\u0300-\u036f\u00ad\u200c\u200d\u2060])*+"
_HYPHEN = re.compile("([-\u2010\u2011])")
_TOKEN = re.compile(rf"{_ADDRESS}|(?P<word>{_LETTERS}(?:['’\-\u2010\u2011]{_LETTERS})*+)")


@dataclass(frozen=True)
class StressedWord:
    """A word, where it is in the text that was given, and its readings, likeliest first."""

    written: str
    start: int
    end: int
    readings: tuple[Stress, ...]


@dataclass(frozen=True)
class StressedText:
    """A text with each word in its likeliest reading, and the words."""

    text: str
    words: tuple[StressedWord, ...]


def stress_text(
    frontend: Frontend, text: str, lang: str, model: StrPath | None = None
) -> StressedText:
    """Mark each word. Web and email addresses, and all that is not a word, stay as they are."""
    words, pieces, done, is_known = [], [], 0, False
    for token in _TOKEN.finditer(text):
        if written := token["word"]:
            start, end = token.span()
            before, after = text[max(0, start - _CONTEXT) : start], text[end : end + _CONTEXT]
            ask = partial(
                frontend.predict_stress, lang=lang, before=before, after=after, model=model
            )
            found = _keeping_pluses(written, ask) if "+" in written else ask(written)
            is_known = is_known or bool(found)
            readings = tuple(found) or (Stress(written, 1.0),)
            words.append(StressedWord(written, start, end, readings))
            pieces += [text[done:start], readings[0].marked]
            done = end
    if not is_known and not frontend.predict_stress("a", lang=lang, model=model):
        raise InputError(
            f"no plugin marks stress in the language {lang[:20]!r}; ru, en and nl are built in"
        )
    return StressedText("".join([*pieces, text[done:]]), tuple(words))


def _keeping_pluses(written: str, ask: Callable[[str], list[Stress]]) -> list[Stress]:
    """The readings of a word in which a part that is marked with a plus stays as it is."""
    parts = _HYPHEN.split(written)

    def restored(marked: str) -> str:
        others = _HYPHEN.split(marked)
        if len(others) != len(parts):
            return written
        return "".join(own if "+" in own else new for own, new in zip(parts, others, strict=True))

    shares: dict[str, float] = {}
    for reading in ask(written.replace("+", "")):
        marked = restored(reading.marked)
        shares[marked] = shares.get(marked, 0.0) + reading.probability
    return sorted((Stress(*each) for each in shares.items()), key=lambda each: -each.probability)
