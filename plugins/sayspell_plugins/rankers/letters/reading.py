"""Reading a token in its sentence: plurals, apostrophes, and text typed in capitals."""

from __future__ import annotations

import re
import unicodedata
from itertools import groupby, takewhile
from typing import TYPE_CHECKING

from sayspell import Reading
from sayspell_plugins.rankers.letters.ranker import LONGEST_TOKEN, has_vowel, kind

if TYPE_CHECKING:
    from sayspell_plugins.rankers.letters.model import LetterModel

_CONTEXT = 60
_ENDINGS = ("s", "ed", "ing")
_APOSTROPHES = str.maketrans("’ʼ", "''")
_WORD = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+)*")
_SENTENCE_END = re.compile(r"[.!?…]\W*\s|\n")
_PHRASE_END = re.compile(r"[^\w\s'’-]|\n")


def read(model: LetterModel, token: str, before: str, after: str) -> Reading | None:
    """How a token is spoken, or None if no part of it is spelled."""
    if len(token) > LONGEST_TOKEN or _is_ordinary(model, token):
        return None
    token = unicodedata.normalize("NFC", token).translate(_APOSTROPHES)
    if not _WORD.fullmatch(token):
        return None
    reading = _read_alone(model, token)
    if reading and token.isupper() and _is_typed_in_capitals(model, before, after):
        # Here capitals say nothing, so only what is spelled in lower case too is spelled.
        return _read_alone(model, token.lower())
    return reading


def is_never_spelled(model: LetterModel, token: str) -> bool:
    """Context can only make a word of what would be spelled alone."""
    return _is_ordinary(model, token) or read(model, token, "", "") is None


def _is_ordinary(model: LetterModel, token: str) -> bool:
    """The fast path: an unlisted token in lower or title case, with a vowel."""
    return (
        token.isalpha()
        and token[1:].islower()
        and token not in model.listed
        and token[:-1] not in model.listed
        and has_vowel(token.lower())
    )


def _read_alone(model: LetterModel, token: str) -> Reading | None:
    parts = token.split("'")
    if len(parts) > 1 and token.isupper() and token.lower() in model.lexicon:
        return None  # IT'S
    # The rest is elided or an ending: l'UE, FBI's.
    main = max(range(len(parts)), key=lambda place: (parts[place].isupper(), len(parts[place])))
    stem, ending = _without_ending(model, parts[main])
    tags = model.tags(stem)
    if "L" not in tags:
        return None
    parts = [part.lower() for part in parts]
    parts[main] = _spoken(stem, tags) + (ending and f"'{ending}")
    return Reading("'".join(parts), kind(tags))


def _without_ending(model: LetterModel, token: str) -> tuple[str, str]:
    """The stem and the ending of GPUs, DMed or dvds."""
    for ending in _ENDINGS if token not in model.listed else ():
        stem = token.removesuffix(ending)
        if stem == token or len(stem) < 2:
            continue
        if stem[-1].isupper():
            return stem, ending
        # "tvs" and "urls" are plurals, while "uks" could be a word.
        could_be_word = has_vowel(stem.lower()) and (len(stem) < 3 or token in model.lexicon)
        if ending == "s" and model.listed.get(stem, "").endswith("L") and not could_be_word:
            return stem, ending
    return token, ""


def _spoken(token: str, tags: str) -> str:
    runs = []
    for tag, run in groupby(zip(token, tags, strict=True), key=lambda pair: pair[1]):
        letters = "".join(letter for letter, _ in run)
        runs.append(" ".join(letters.upper()) if tag == "L" else letters)
    return " ".join(runs)


def _is_typed_in_capitals(model: LetterModel, before: str, after: str) -> bool:
    """Whether the sentence is all capitals and half words, or two words in capitals adjoin."""
    before, after = before[-_CONTEXT:], after[:_CONTEXT]

    def neighbours(end: re.Pattern[str]) -> tuple[list[str], list[str]]:
        return _WORD.findall(end.split(before)[-1])[::-1], _WORD.findall(end.split(after)[0])

    def count_words(tokens: list[str]) -> int:
        return sum(len(token) > 1 and not _read_alone(model, token) for token in tokens)

    left, right = neighbours(_SENTENCE_END)
    if all(map(str.isupper, left + right)):
        return 0 < len(left + right) <= 2 * count_words(left + right)
    left, right = neighbours(_PHRASE_END)
    return count_words([*takewhile(str.isupper, left), *takewhile(str.isupper, right)]) > 1
