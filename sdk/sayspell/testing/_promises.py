"""The hooks' contracts, beyond the types that `Frontend` checks on every call."""

import inspect
import math
import re
import unicodedata
from argparse import ArgumentParser
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from sayspell._host.validation import ROUNDING, Arguments, is_probability
from sayspell.acquisition import Word, WordRequest
from sayspell.commands import Command, Trainer
from sayspell.results import Classification, Hit, Pronunciation, Reading, Spelling, Stress
from sayspell.text.phones import PHONES, VOWELS, without_stress

_STRESSED_PHONES = {*PHONES, *(vowel + digit for vowel in VOWELS for digit in "012")} - VOWELS


def require(holds: object, promise: str) -> None:
    if not holds:
        raise AssertionError(f"broken promise: {promise}")


def _word(word: Word, asked: Arguments) -> None:
    if word.spelling is None:
        require(word.reason, "a word without a spelling has a reason")
        return
    require(asked["request"].spelled.samples.any(), "silence spells nothing")
    spellings = [word.spelling, *(other.spelling for other in word.alternatives)]
    require(all(s and s == s.lower() for s in spellings), "a spelling is in lower case")
    require(len(set(spellings)) == len(spellings), "no spelling comes twice")
    for phones in (word.phones, *(other.phones for other in word.alternatives)):
        _stressed(phones)
    confidences = [other.confidence for other in word.alternatives]
    _ranked(confidences)
    _probabilities([word.confidence, *confidences])


def _said(word: Word, asked: Arguments) -> None:
    if word.spelling is not None:
        require(word.spelling == asked["spelling"], "the spelling stays as it was given")
    _word(word, {"request": WordRequest(asked["said"])})


def _reading(reading: Reading, asked: Arguments) -> None:
    require(isinstance(reading.kind, str) and reading.kind, "a reading has a kind")
    require(not re.search("[\r\n]", reading.spoken), "a reading adds no line")


def _stresses(readings: Sequence[Stress], asked: Arguments) -> None:
    _ranked([reading.probability for reading in readings])
    _probabilities([reading.probability for reading in readings])
    for reading in readings:
        require(_bare(reading.marked) == _bare(asked["word"]), "stress adds only marks to a word")
        if asked["phones"]:
            _stressed_as_asked(reading.phones, asked)


def _segments(groups: Sequence[str], asked: Arguments) -> None:
    require(all(groups), "no group is empty")


def _classification(found: Classification, asked: Arguments) -> None:
    require(isinstance(found.label, str | None), "a label is a string or None")
    require(isinstance(found.text, str), "the text is a string")


def _hits(hits: Sequence[Hit], asked: Arguments) -> None:
    before, after = ([replace(h, confidence=None) for h in side] for side in (asked["hits"], hits))
    require(before == after, "the hits keep their order, and all but their confidence")


def _pronunciations(found: Sequence[Pronunciation], asked: Arguments) -> None:
    _n_best([(tuple(entry.phones), entry.log_prob) for entry in found], asked)
    for entry in found if asked["model"] is None else ():  # a user's model has its own phones
        _stressed(entry.phones)


def _readings(found: Sequence[Pronunciation], asked: Arguments) -> None:
    _pronunciations(found, {"count": len(found), "model": None})


def _spellings(found: Sequence[Spelling], asked: Arguments) -> None:
    _n_best([(entry.letters, entry.log_prob) for entry in found], asked)


def _scored(scored: Pronunciation, asked: Arguments) -> None:
    _stressed_as_asked(scored.phones, asked)
    _log_probabilities([scored.log_prob])


def _recognizers(factories: Mapping[str, object], asked: Arguments) -> None:
    _names(list(factories))
    for factory in dict(factories).values():
        try:
            inspect.signature(factory).bind(None)  # type: ignore[arg-type]
        except TypeError:
            require(False, "a factory takes one argument, the model folder or None")


def _languages(codes: Sequence[str], asked: Arguments) -> None:
    are_codes = all(re.fullmatch("[a-z]{2,8}(-[a-z0-9]+)*", code) for code in codes)
    require(are_codes, 'a language code is in lower case, as "sv" or "pt-br"')


def _commands(offers: Sequence[Command | Trainer], asked: Arguments) -> None:
    _names([offer.name for offer in offers])
    for offer in offers:
        is_trainer = isinstance(offer, Trainer)
        run = offer.train if isinstance(offer, Trainer) else offer.run
        require(offer.help and callable(run), "a command or a trainer has help and a function")
        parser = ArgumentParser()
        for taken in ("--json", "--output") if is_trainer else ("--json",):
            parser.add_argument(taken)
        try:
            offer.add_arguments(parser)
            parser.format_help()
        except Exception as error:
            require(False, f"{offer.name!r} can add its arguments and show its help ({error!r})")


def _names(names: Sequence[str]) -> None:
    require(all(re.fullmatch(r"\w[\w.-]*", name) for name in names), "a name is one word")
    require(len(set(names)) == len(names), "no name comes twice")


def _n_best(found: Sequence[tuple[object, float]], asked: Arguments) -> None:
    require(len(found) <= asked["count"], "there are at most `count` answers")
    require(all(answer for answer, _ in found), "no answer is empty")
    require(len(dict(found)) == len(found), "no answer comes twice")
    _ranked([log_prob for _, log_prob in found])
    _log_probabilities([log_prob for _, log_prob in found])


def _ranked(scores: Sequence[float]) -> None:
    require(not any(a < b - 1e-9 for a, b in pairwise(scores)), "the likeliest comes first")


def _log_probabilities(values: Sequence[float]) -> None:
    require(all(value <= ROUNDING for value in values), "a log probability is at most 0")
    _probabilities([math.exp(value) for value in values])


def _probabilities(values: Sequence[float]) -> None:
    require(all(map(is_probability, values)), "a probability is from 0 to 1")
    require(is_probability(sum(values)), "the probabilities sum to at most 1")


def _stressed(phones: Sequence[str]) -> None:
    require(set(phones) <= _STRESSED_PHONES, "phones are ARPAbet, with stress on each vowel")


def _stressed_as_asked(phones: Sequence[str], asked: Arguments) -> None:
    require(without_stress(phones) == asked["phones"], "the phones are those that were given")
    _stressed(phones)


def _bare(word: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", re.sub("[ˈˌ]", "", word))))


PROMISES: dict[str, Callable[[Any, Arguments], None]] = {
    "acquire_word": _word,
    "hear_pronunciation": _said,
    "normalize_token": _reading,
    "needs_context": lambda answer, asked: None,
    "ignores_token": lambda answer, asked: None,
    "predict_stress": _stresses,
    "segment_spelling": _segments,
    "classify_utterance": _classification,
    "classify_speech": _classification,
    "calibrate_hits": _hits,
    "letters_to_sounds": _pronunciations,
    "pronounce_homograph": _readings,
    "sounds_to_letters": _spellings,
    "score_pronunciation": _scored,
    "register_recognizers": _recognizers,
    "register_languages": _languages,
    "register_kinds": lambda kinds, _: _names([kind.name for kind in kinds]),
    "register_commands": _commands,
    "register_trainers": _commands,
}
