"""What a dialogue says."""

from dataclasses import dataclass, fields

from sayspell.errors import InputError
from sayspell.text import spoken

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
