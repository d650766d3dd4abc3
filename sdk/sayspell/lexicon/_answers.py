"""Putting learned words ahead of the plugins' answers."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from sayspell.acquisition import Candidate, Word
from sayspell.lexicon._entry import Entry, lacks_stress
from sayspell.lexicon._lexicon import Lexicon
from sayspell.lexicon._pronouncer import Pronouncer
from sayspell.results import Pronunciation, Spelling
from sayspell.text.names import as_spelled
from sayspell.text.phones import with_s_ending, without_stress

_Key = TypeVar("_Key")
_Phones = tuple[str, ...]

_LEARNED_SHARE = 0.9
_LEARNED_ODDS = 10.0
_BETWEEN_WORDS = re.compile(r"[\s-]+")


def pronunciations(
    lexicon: Lexicon,
    frontend: Pronouncer,
    text: str,
    count: int,
    usual: Callable[[str], Sequence[Pronunciation]],
) -> list[Pronunciation]:
    """A word's learned pronunciations, then its `usual` ones. Each word of a name counts too."""

    def ranked(word: str, learned: list[_Phones]) -> list[Pronunciation]:
        others = usual(word) if len(learned) < count and _is_spellable(word) else ()
        listed = _ahead(learned, [(way.phones, way.log_prob) for way in others])
        return [Pronunciation(*way) for way in listed[:count]]

    if whole := _learned_phones(lexicon, frontend, text):
        return ranked(text, whole)
    words = [word for word in _BETWEEN_WORDS.split(text) if _is_spellable(word)]
    parts = [_learned_phones(lexicon, frontend, word) for word in words] if len(words) > 1 else []
    if not any(parts):
        return list(usual(text))
    joined = [Pronunciation((), 0.0)]
    for ways in map(ranked, words, parts):
        longer = (
            Pronunciation(start.phones + end.phones, start.log_prob + end.log_prob)
            for rank, start in enumerate(joined, 1)
            for end in ways[: count // rank]
        )
        joined = sorted(longer, key=lambda way: -way.log_prob)[:count]
    return joined


def spellings(
    lexicon: Lexicon, phones: _Phones, count: int, usual: Sequence[Spelling]
) -> list[Spelling]:
    """The learned words that have these phones, then the `usual` spellings."""
    learned = list(dict.fromkeys(entry.spelling.lower() for entry in lexicon.sounding(phones)))
    listed = _ahead(learned, [(way.letters, way.log_prob) for way in usual])
    return [Spelling(*way) for way in listed[:count]]


def scored(lexicon: Lexicon, text: str, usual: Pronunciation) -> Pronunciation:
    """The `usual` score of some phones, now that the word may have learned ones."""
    sounds = without_stress(usual.phones)
    learned = [
        usual.phones if entry.phones == sounds else entry.phones for entry in lexicon.lookup(text)
    ]
    listed = _ahead(learned, [(usual.phones, usual.log_prob)])
    return next(Pronunciation(*way) for way in listed if without_stress(way[0]) == sounds)


def favouring(lexicon: Lexicon, word: Word) -> Word:
    """Multiply the odds of the candidates that were learned before.

    The factor is bounded, so it settles a doubt but doesn't overrule letters that were clear.
    """
    if word.spelling is None:
        return word
    own = Candidate(
        word.spelling, word.phones, word.confidence,
        phones_confidence=word.phones_confidence, written=word.written or "",
    )  # fmt: skip
    candidates = [own, *word.alternatives]
    trust = [_trust(lexicon, candidate.spelling) for candidate in candidates]
    if not any(trust):
        return word
    weights = [
        candidate.confidence * _LEARNED_ODDS**share
        for candidate, share in zip(candidates, trust, strict=True)
    ]
    total = sum(weights) + max(0.0, 1 - sum(candidate.confidence for candidate in candidates))
    best, *others = sorted(
        (replace(c, confidence=w / total) for c, w in zip(candidates, weights, strict=True)),
        key=lambda candidate: -candidate.confidence,
    )
    second = word.other_phones if best.spelling == word.spelling else ()
    return replace(word, **vars(best), alternatives=tuple(others), other_phones=second)


def _trust(lexicon: Lexicon, spelling: str) -> float:
    """A name may have been learned without the pause that now parts it."""
    forms = {spelling, spelling.replace(" ", "")}
    return max((entry.confidence for form in forms for entry in lexicon.lookup(form)), default=0.0)


def stressed(frontend: Pronouncer, entry: Entry) -> _Phones:
    """An entry's phones, with the likeliest stress if they came without any."""
    if lacks_stress(entry.phones) and _is_spellable(entry.spelling):
        return frontend.score_pronunciation(entry.spelling, entry.phones).phones
    return entry.phones


def _learned_phones(lexicon: Lexicon, frontend: Pronouncer, text: str) -> list[_Phones]:
    """Those of the word as it is written, without the punctuation around it, or without its 's."""
    plain = as_spelled(text)
    for form in dict.fromkeys([text, plain, plain.strip("'-. ")]):
        if entries := lexicon.lookup(form):
            return [stressed(frontend, entry) for entry in entries]
    owners = lexicon.lookup(plain[:-2]) if plain.endswith("'s") else []
    return [with_s_ending(stressed(frontend, entry)) for entry in owners]


def _is_spellable(text: str) -> bool:
    return any(map(str.isalnum, as_spelled(text)))


def _ahead(
    learned: Sequence[_Key], usual: Iterable[tuple[_Key, float]]
) -> list[tuple[_Key, float]]:
    """The learned answers, each half as likely as the one before, and the usual ones below them."""
    if not learned:
        return list(usual)
    first = math.log(_LEARNED_SHARE / (2 - 0.5 ** (len(learned) - 1)))
    log_probs = {key: first - rank * math.log(2) for rank, key in enumerate(learned)}
    rest = min(math.log1p(-_LEARNED_SHARE), *log_probs.values())
    for key, log_prob in usual:
        log_probs.setdefault(key, rest + log_prob)
    return list(log_probs.items())
