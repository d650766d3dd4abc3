"""Checks of hook results, cheap enough for every call. `sayspell.testing` has the slow ones."""

from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple

from sayspell.acquisition import Candidate, Word
from sayspell.commands import Command, Trainer
from sayspell.kinds import Kind
from sayspell.results import Classification, Hit, Pronunciation, Reading, Spelling, Stress

Arguments = Mapping[str, Any]

_NUMBERS = (float, int, Real)  # the last is slow, and only NumPy's numbers get that far
_LISTS = (list, tuple)
ROUNDING = 1e-3
"""How far above 1 a probability, or a sum of them, may come out."""


class Shape(NamedTuple):
    """A hook's answer: one value that `fits`, or with `is_list`, any number of them.

    A value that doesn't fit would crash somewhere else, and is an error. An answer that fits but
    fails `keeps` can be used, and is a warning about the `promise`.
    """

    wanted: str
    fits: Callable[[Any, Arguments], bool]
    is_list: bool = False
    promise: str = ""
    keeps: Callable[[Any, Arguments], bool] | None = None


def listed(answer: object, arguments: Arguments) -> list[Any] | tuple[Any, ...] | None:
    """An answer's items, or None if it is no list. A generator is run to its end."""
    if isinstance(answer, _LISTS):
        return answer
    if isinstance(answer, str):  # only a word's own letters are meant as a list
        return list(answer) if answer == arguments.get("spelling") else None
    is_list = isinstance(answer, Iterable) and not isinstance(answer, bytes | Mapping)
    return list(answer) if is_list else None  # type: ignore[call-overload]


def is_probability(value: Any) -> bool:
    return isinstance(value, _NUMBERS) and 0 <= float(value) <= 1 + ROUNDING


def _are_phones(phones: object) -> bool:
    return isinstance(phones, _LISTS) and (not phones or isinstance(phones[0], str))


def _is_word(value: object, _: Arguments) -> bool:
    return (
        isinstance(value, Word)
        and isinstance(value.spelling, str | None)
        and _are_phones(value.phones)
        and isinstance(value.confidence, _NUMBERS)
        and isinstance(value.alternatives, _LISTS)
        and all(isinstance(other, Candidate) for other in value.alternatives)
    )


def _is_reading(value: object, arguments: Arguments) -> bool:
    return (
        isinstance(value, Reading)
        and isinstance(value.spoken, str)
        and isinstance(value.takes, (int, Integral))
        and 0 <= value.takes <= len(arguments["after"])
    )


def _is_stress(value: object, _: Arguments) -> bool:
    return (
        isinstance(value, Stress)
        and isinstance(value.marked, str)
        and isinstance(value.probability, _NUMBERS)
        and _are_phones(value.phones)
    )


def _is_pronunciation(value: object, _: Arguments) -> bool:
    return (
        isinstance(value, Pronunciation)
        and _are_phones(value.phones)
        and isinstance(value.log_prob, _NUMBERS)
    )


def _is_spelling(value: object, _: Arguments) -> bool:
    return (
        isinstance(value, Spelling)
        and isinstance(value.letters, str)
        and isinstance(value.log_prob, _NUMBERS)
    )


def _is_classification(value: object, _: Arguments) -> bool:
    return isinstance(value, Classification) and isinstance(value.confidence, _NUMBERS)


def _are_factories(value: object, _: Arguments) -> bool:
    if not isinstance(value, Mapping):
        return value in ([], ())
    return all(isinstance(name, str) and callable(load) for name, load in value.items())


def _is_a(kind: type) -> Callable[[object, Arguments], bool]:
    return lambda value, _: isinstance(value, kind)


def _is_named(kind: type[Command | Trainer]) -> Callable[[object, Arguments], bool]:
    return lambda value, _: (
        isinstance(value, kind) and isinstance(value.name, str) and isinstance(value.help, str)
    )


_CONFIDENT: dict[str, Any] = {
    "promise": "the confidence is from 0 to 1",
    "keeps": lambda answer, _: is_probability(answer.confidence),
}
_PRONUNCIATION = "Pronunciation(tuple of phones, number)"
_CLASSIFICATION = Shape("a Classification(label, number)", _is_classification, **_CONFIDENT)

SHAPES = {
    "acquire_word": Shape(
        "a Word(text or None, tuple of phones, number, tuple of Candidate)", _is_word, **_CONFIDENT
    ),
    "hear_pronunciation": Shape("a Word(text or None, tuple of phones)", _is_word),
    "normalize_token": Shape("a Reading(text, kind) that takes no more than `after`", _is_reading),
    "needs_context": Shape("True or False", _is_a(bool)),
    "ignores_token": Shape("True or False", _is_a(bool)),
    "predict_stress": Shape("a list of Stress(text, number, tuple of phones)", _is_stress, True),
    "segment_spelling": Shape(
        "a list of strings",
        _is_a(str),
        True,
        "the groups join to the spelling",
        lambda groups, arguments: "".join(groups) == arguments["spelling"],
    ),
    "classify_utterance": _CLASSIFICATION,
    "classify_speech": _CLASSIFICATION,
    "calibrate_hits": Shape(
        "a list of Hit",
        _is_a(Hit),
        True,
        "every hit comes back, with a confidence from 0 to 1",
        lambda hits, arguments: (
            len(hits) == len(arguments["hits"]) and all(is_probability(h.confidence) for h in hits)
        ),
    ),
    "letters_to_sounds": Shape(f"a list of {_PRONUNCIATION}", _is_pronunciation, True),
    "pronounce_homograph": Shape(f"a list of {_PRONUNCIATION}", _is_pronunciation, True),
    "sounds_to_letters": Shape("a list of Spelling(text, number)", _is_spelling, True),
    "score_pronunciation": Shape(f"a {_PRONUNCIATION}", _is_pronunciation),
    "register_recognizers": Shape("a mapping from names to factories", _are_factories),
    "register_languages": Shape("a list of language codes", _is_a(str), True),
    "register_kinds": Shape("a list of Kind(name, pattern=...)", _is_a(Kind), True),
    "register_commands": Shape("a list of Command(name, help, run)", _is_named(Command), True),
    "register_trainers": Shape("a list of Trainer(name, help, train)", _is_named(Trainer), True),
}
