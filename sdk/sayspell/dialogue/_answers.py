"""Understanding an answer: its class by `classify_utterance`, then its place and its letters."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from sayspell.dialogue._corrections import (
    Correction,
    Letters,
    letter_at,
    letter_count,
    letter_instead,
)
from sayspell.dialogue._named import named_letters
from sayspell.dialogue._prompts import ORDINALS
from sayspell.dialogue._yes import is_clear_yes
from sayspell.recognizer import Heard
from sayspell.text import spoken

if TYPE_CHECKING:
    from sayspell.frontend import Frontend

SHIPPED_ANSWERS = Path(__file__).with_name("answers.npz")
CORRECTIONS = ("position", "count", "swap")

# A yes that was none stores a wrong word; any other mistake costs a turn.
_SURE_OF_YES, _SURE_OF_OTHERS = 0.6, 0.4
_DENIALS = frozenset("no nope nah not isn't don't wrong incorrect".split())
_DOUBTS = _DENIALS | {"but", "almost", "maybe", "wait", "except"}
_NUMBERS = {word: int(token) for word, token in spoken.PHRASES.items() if token.isdigit()}
_NUMBER_WORDS = {str(number): word for word, number in _NUMBERS.items()}


@dataclass(frozen=True)
class Answer:
    """`letters` is the letter that the person wants, and `unwanted` the one after a "not"."""

    label: str | None
    text: str
    letters: Letters = field(default_factory=dict)
    unwanted: Letters = field(default_factory=dict)

    @property
    def denies(self) -> bool:
        """Whether it opens with a no."""
        return self.text.partition(" ")[0] in _DENIALS

    def correction(self, offered: str) -> Correction | None:
        """What it says about the offered spelling, if it is a whole correction."""
        words = self.text.split()
        if self.label not in CORRECTIONS or not self.letters:
            return None
        if self.label == "swap":
            return letter_instead(self.letters, self.unwanted, offered)
        if self.label == "count":
            count = 2 if {"two", "double"} & {*words} else int(bool({"one", "single"} & {*words}))
            return letter_count(count, self.letters, offered)
        place = _place(words)
        return None if place is None else letter_at(place, self.letters)


def spoken_answer(heard: Heard, frontend: "Frontend") -> Answer:
    """The words are sought among those that the classifier knows."""
    found = frontend.classify_speech(heard.phones(), model=SHIPPED_ANSWERS, min_confidence=0)
    text = found.text or ""
    label = _label(text, frontend)
    if found.confidence < (_SURE_OF_YES if label == "yes" else _SURE_OF_OTHERS):
        label = None
    if label == "yes" and not is_clear_yes(text, heard.phones(), frontend):
        label = None
    return Answer(label, text, *named_letters(text.split(), heard.letters()))


def written_answer(text: str, frontend: "Frontend") -> Answer:
    """An answer that was typed, or that another recognizer heard."""
    plain = " ".join(re.findall(r"[a-z0-9'-]+", text[:500].lower().replace("’", "'")))
    plain = re.sub(r"\b([1-9]|1\d|20)(st|nd|rd|th)\b", lambda n: ORDINALS[int(n[1]) - 1], plain)
    plain = re.sub(r"\d+", lambda number: _NUMBER_WORDS.get(number[0], number[0]), plain)
    plain = re.sub(r"\btwo ([a-z])s\b", r"two \1's", plain).replace("double-", "double ")
    return Answer(_label(plain, frontend), plain, *named_letters(plain.split(), None))


def _label(text: str, frontend: "Frontend") -> str | None:
    label = frontend.classify_utterance(text, model=SHIPPED_ANSWERS).label
    return None if label == "yes" and _DOUBTS & {*text.split()} else label


def _place(words: list[str]) -> int | None:
    counted = next((ORDINALS.index(word) for word in words if word in ORDINALS), None)
    if {"last", "final", "ends"} & {*words}:
        return -1 - (counted or 0)
    if counted is not None:
        return counted
    if {"starts", "begins"} & {*words}:
        return 0
    return next((_NUMBERS[word] - 1 for word in words if _NUMBERS.get(word)), None)
