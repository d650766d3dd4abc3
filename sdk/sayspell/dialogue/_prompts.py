"""What a dialogue says."""

import re
from dataclasses import dataclass, fields

from sayspell.acquisition import Word
from sayspell.dialogue._events import Expected, Prompt, Span
from sayspell.dialogue._values import Wanted
from sayspell.errors import InputError
from sayspell.kinds import CODE
from sayspell.text import spoken

ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
    thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth""".split()

_FIELDS = {
    "confirm": ("letters", "spelling"),
    "learned": ("letters", "spelling"),
    "which_letter": ("position", "first", "first_word", "second", "second_word"),
    "ask_value": ("noun",),
    "ask_value_again": ("noun",),
    "no_value": ("noun",),
    "go_on": ("letters", "spelling"),
    "which_character": ("position", "unit", "first", "second"),
    "taken": ("letters", "spelling"),
    "confirm_sound": ("letters", "spelling"),
}
# The prompts of a word, and those that take their place for an address, a number or a code.
_FOR_VALUES = {
    "ask_word": "ask_value",
    "ask_spelling": "ask_value",
    "ask_again": "ask_value_again",
    "no_spelling": "no_value",
    "learned": "taken",
}


@dataclass(frozen=True)
class Prompts:
    """Format strings. `confirm`, `learned`, `taken`, `go_on` and `confirm_sound` can use {letters},
    which is the read-back, and {spelling}. The others can use the fields that they have here.

    `not_understood`, `unclear_yes`, `too_long` and `restarted` come before the next question.
    For an address, a number or a code, `ask_value`, `ask_value_again`, `no_value` and `taken` take
    the place of a word's prompts, unless you set those.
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
    ask_value: str = "What's the {noun}?"
    ask_value_again: str = "Sorry. Please give me the {noun} again, slowly."
    no_value: str = "I didn't hear a valid {noun}. Please give it again, from the start."
    go_on: str = "I have {letters}. Go on."
    which_character: str = "Is the {position} {unit} {first}, or {second}?"
    taken: str = "Thanks. I've got it."
    confirm_sound: str = "I say it {spelling}. Does that sound right?"
    ask_sound: str = "How do you say it?"
    unclear_yes: str = "Sorry, please say yes or no."

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            allowed = _FIELDS.get(name, ())
            try:
                getattr(self, name).format(**dict.fromkeys(allowed, ""))
            except (AttributeError, LookupError, ValueError):
                usable = ", ".join(f"{{{field}}}" for field in allowed) or "no {fields}"
                raise InputError(f"the prompt {name} must be text with {usable}") from None


class Wording:
    """The prompts of one kind of value, filled in."""

    def __init__(self, prompts: Prompts, wanted: Wanted) -> None:
        self._prompts, self._wanted = prompts, wanted

    def prompt(self, name: str, expects: Expected | None, word: Word | None = None) -> Prompt:
        """The prompt of that name, about a word if it has one in it."""
        template, kind = self._template(name), self._wanted.kind
        value = "" if word is None else self._wanted.value(word)
        letters = self._wanted.read_back(value) if value else ""
        text = template.format(letters=letters, spelling=value, noun=kind.noun if kind else "word")
        sounds = _lone_as(text, letters)
        if word and word.phones and "{spelling}" in template:
            start = text.rindex(value)
            others = (span for span in sounds if not start <= span[0] < start + len(value))
            sounds = (*others, (start, start + len(value), word.phones))
        return Prompt(text, expects, sounds=sounds)

    def choice(self, place: int, first: str, second: str, value: str) -> Prompt:
        """The question between two characters for a place of a value, counted from 0."""
        position = ORDINALS[place]
        if (first + second).isalpha() and (self._wanted.is_word or not re.search(r"\d", value)):
            text = self._prompts.which_letter.format(
                position=position,
                first=first.upper(),
                first_word=spoken.CODE_WORDS[first],
                second=second.upper(),
                second_word=spoken.CODE_WORDS[second],
            )
        else:
            unit = "character" if re.search(r"(?i)[a-z]", value.partition(" x")[0]) else "digit"
            text = self._prompts.which_character.format(
                position=position, unit=unit, first=_named(first), second=_named(second)
            )
        return Prompt(text, "letter", sounds=_lone_as(text, text if text[:2] != "A " else ""))

    def prefaced(self, name: str | None, question: Prompt) -> Prompt:
        """A question after the prompt of that name."""
        preface = "" if name is None else self.prompt(name, None).text
        text = f"{preface} {question.text}".strip()
        shift = text.rfind(question.text.strip()) - question.text.find(question.text.strip())
        sounds = ((start + shift, end + shift, phones) for start, end, phones in question.sounds)
        return Prompt(text, question.expects, sounds=tuple(sounds))

    def _template(self, name: str) -> str:
        def own(name: str) -> str | None:
            template: str = getattr(self._prompts, name)
            return None if template == getattr(Prompts, name) else template

        kind = self._wanted.kind
        if name == "unclear_yes":  # a host that has reworded the one must not get the other
            return own(name) or own("not_understood") or Prompts.unclear_yes
        if name == "taken":
            name = "learned"
        elif kind is None or name not in _FOR_VALUES or (kind.is_stored and name != "ask_word"):
            return str(getattr(self._prompts, name))
        template = own("ask_word") if name == "ask_spelling" and own(name) is None else own(name)
        return getattr(self._prompts, _FOR_VALUES[name]) if template is None else template


def _named(character: str) -> str:
    if character.isdigit():
        return CODE.spoken(character)
    return f"{character.upper()} as in {spoken.CODE_WORDS[character]}"


def _lone_as(text: str, letters: str) -> tuple[Span, ...]:
    """Each A that is a letter: in the read-back, or before its example."""
    start = text.find(letters)
    return tuple(
        (*found.span(), None)
        for found in re.finditer(r"\bA\b", text)
        if start <= found.start() < start + len(letters)
        or text.startswith((" as in ", " for "), found.end())
    )
