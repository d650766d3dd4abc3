"""What a host can set: how patient a dialogue is, and what it says."""

from dataclasses import dataclass, fields
from numbers import Integral, Real

from sayspell.audio import MAX_SECONDS
from sayspell.errors import InputError
from sayspell.text import spoken

_SHORTEST_QUIET = 0.2
_LONGEST_QUIET = 30


@dataclass(frozen=True)
class DialogueSettings:
    """Times are in seconds of audio.

    A quiet of `pause_seconds` does not end a spelling, and one of `end_seconds` does. The word and
    the answers end after `answer_end_seconds`. After `silence_seconds` with no speech the prompt is
    repeated once, and then the dialogue ends; None waits for ever. A first spelling whose
    confidence is above `accept_above` is not read back. Without `end_turns`, only the host and
    `longest_turn_seconds` end a turn.
    """

    pause_seconds: float = 1.5
    end_seconds: float = 2.0
    answer_end_seconds: float = 0.7
    silence_seconds: float | None = 10.0
    longest_turn_seconds: float = 60.0
    attempts: int = 3
    accept_above: float | None = None
    ask_word: bool = True
    live_letters: bool = True
    end_turns: bool = True

    def __post_init__(self) -> None:
        for name in ("pause_seconds", "end_seconds", "answer_end_seconds"):
            self._check(name, _SHORTEST_QUIET, _LONGEST_QUIET)
        self._check("longest_turn_seconds", 1, MAX_SECONDS - 5)
        if self.silence_seconds is not None:
            self._check("silence_seconds", _SHORTEST_QUIET, float("inf"))
        if self.accept_above is not None:
            self._check("accept_above", 0, 1)
        if not isinstance(self.attempts, Integral) or self.attempts < 1:
            raise InputError(f"attempts must be a whole number from 1, not {self.attempts!r}")
        if self.pause_seconds >= self.end_seconds:
            raise InputError(
                f"pause_seconds ({self.pause_seconds:g}) must be less than end_seconds "
                f"({self.end_seconds:g}); set both"
            )

    def _check(self, name: str, low: float, high: float) -> None:
        value = getattr(self, name)
        if not isinstance(value, Real) or not low <= float(value) <= high:
            raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}")


ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
    thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth""".split()

_MARK_NAMES = {"'": "apostrophe", "-": "hyphen", " ": "space", ".": "dot"}
_FIELDS = {
    "confirm": ("letters", "spelling"),
    "learned": ("letters", "spelling"),
    "which_letter": ("position", "first", "first_word", "second", "second_word"),
}


@dataclass(frozen=True)
class Prompts:
    """Format strings. `confirm` and `learned` can use {letters} and {spelling}.

    `not_understood`, `too_long` and `restarted` come before the question that is asked next.
    """

    ask_word: str = "What's the word?"
    ask_spelling: str = "How do you spell it?"
    ask_again: str = "Sorry. Please spell it again. You can say, B as in bravo."
    no_spelling: str = "I didn't hear any letters. Please spell it, one letter at a time."
    confirm: str = "I have {letters}. Is that right?"
    which_letter: str = (
        "Is the {position} letter {first} as in {first_word}, or {second} as in {second_word}?"
    )
    not_understood: str = "Sorry, I didn't catch that."
    too_long: str = "That was too long for me."
    restarted: str = "Let's start over."
    learned: str = "Thanks. I've learned {spelling}."
    cancelled: str = "Okay, cancelled."
    gave_up: str = "Sorry, I couldn't get that one. Let's try another time."
    timed_out: str = "I didn't hear anything, so I'll stop here."

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            allowed = _FIELDS.get(name, ())
            try:
                getattr(self, name).format(**dict.fromkeys(allowed, ""))
            except (AttributeError, LookupError, ValueError):
                usable = ", ".join(f"{{{field}}}" for field in allowed) or "no {fields}"
                raise InputError(f"the prompt {name} must be text with {usable}") from None


def about_spelling(prompt: str, spelling: str) -> str:
    """A prompt with a spelling in it, whole or letter by letter."""
    letters = ", ".join(_MARK_NAMES.get(character, character.upper()) for character in spelling)
    return prompt.format(letters=letters, spelling=spelling)


def about_letters(prompt: str, place: int, first: str, second: str) -> str:
    """A prompt that offers two letters for a place, counted from 0."""
    return prompt.format(
        position=ORDINALS[place],
        first=first.upper(),
        first_word=spoken.CODE_WORDS[first],
        second=second.upper(),
        second_word=spoken.CODE_WORDS[second],
    )
