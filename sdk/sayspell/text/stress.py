"""Stress in running text: finding its words, and asking `predict_stress` about each."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sayspell.errors import InputError
from sayspell.io.files import StrPath
from sayspell.results import Stress

if TYPE_CHECKING:
    from sayspell.frontend import Frontend

__all__ = ["StressedText", "StressedWord", "stress_text"]

_CONTEXT = 60
_ADDRESS = r"(?:https?://|www\.)\S++|(?<![\w.+-])[\w.+-]++@[\w-]++\.\S++"
_LETTERS = r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\u00ad\u200c\u200d\u2060])*+"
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
            found = frontend.predict_stress(
                written, lang=lang, before=before, after=after, model=model
            )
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
