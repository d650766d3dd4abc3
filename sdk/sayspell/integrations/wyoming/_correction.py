"""Putting learned words into another recognizer's text, where it wrote something like them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extract

from sayspell.decoding import phone_log_likelihoods
from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.lexicon import Lexicon
from sayspell.recognizer import WORD_GAP, Lattice
from sayspell.text.english import log_prob
from sayspell.text.names import folded
from sayspell.text.phones import PHONES, without_stress

Phones = tuple[str, ...]

WORD = re.compile(r"(?P<stem>[^\W_]+(?:['’](?!s\b)[^\W_]+)*)(?:['’]s\b)?", re.IGNORECASE)
"""A word, whose stem leaves out a possessive ending."""

_BROAD_CLASSES = """P B T D K G, F V TH DH HH, S Z SH ZH CH JH, M N NG, L R W Y,
    AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW"""
_NARROW_CLASSES = """P B, T D, K G, F V, TH DH, HH, S Z, SH ZH, CH JH, M N NG, L, R, W, Y,
    AH EH IH ER UH, AA AE AO AW AY, EY IY, OW OY UW"""
_MARKS_PER_PHONE = 3
_ENDINGS, _SHORTEST_ROOT = ("s", "es", "d", "ed", "ing", "ly"), 4
_FARTHEST, _UNRELATED = 0.45, 0.6  # edits for each mark
_MOST_WORDS, _LONGEST_SPAN, _MOST_LISTENED = 600, 4, 100
_ORDINARY_WORD, _UNKNOWN_WORD = -13.7, -18.0  # natural log probabilities
# CTC is too sure of itself, so its frames are flattened, and no phone is ruled out.
_ACOUSTIC_SCALE, _LEAST_LOG_PROB = 0.7, -8.0


@dataclass(frozen=True)
class _Match:
    """A learned word that may stand for the words from `start` up to `stop`.

    `distance` is between their sounds, in phones. `surprise` is how unlikely those words are in
    their place, and `heard` how much better the audio fits the learned word, both in nats.
    """

    start: int
    stop: int
    spelling: str
    phones: Phones
    distance: float
    surprise: float
    heard: float = 0.0


class _Weights(NamedTuple):
    """A logistic regression, fitted to the train split of `tests.benchmarks.correcting`."""

    bias: float
    distance: float
    length: float
    surprise: float
    words: float
    heard: float

    def log_odds(self, match: _Match, lexicon_size: int) -> float:
        """That the match is right. The larger the lexicon, the less likely each of its words."""
        return (
            self.bias
            + min(1.0, math.log(_FITTED_LEXICON_SIZE / lexicon_size))
            + self.distance * match.distance
            + self.length * min(len(match.phones), 9)
            + self.surprise * min(match.surprise, 20)
            + self.words * (match.stop - match.start)
            + self.heard * max(-8, min(match.heard, 8))
        )


_FITTED_LEXICON_SIZE = 300
_BY_TEXT = _Weights(-8.1, -2.3, 0.93, 0.35, -1.0, 0.0)
_BY_TEXT_AND_AUDIO = _Weights(-4.9, -1.5, 0.66, 0.29, -1.0, 0.47)


class Corrector:
    """Corrects by a lexicon, which may change from one text to the next."""

    def __init__(self, frontend: Frontend, lexicon: Lexicon) -> None:
        self._frontend, self._lexicon = frontend.with_lexicon(None), lexicon
        self._entries = lru_cache(maxsize=1)(self._read_entries)
        self._phones = lru_cache(maxsize=4096)(self._pronounce)

    def correct(self, text: str, lattice: Lattice | None = None) -> str:
        """The text with learned words in it. `lattice` has the phones of the same speech."""
        size = len(self._entries(self._lexicon.revision)[0])
        words = list(WORD.finditer(text))[:_MOST_WORDS] if size else []
        sounds = [self._phones(folded(word["stem"])) for word in words]
        matches, weights = list(self._matches(words, sounds)), _BY_TEXT
        if matches and lattice is not None and _is_of(lattice, sounds):
            matches.sort(key=lambda match: -_BY_TEXT.log_odds(match, size))
            matches = _listened(matches[:_MOST_LISTENED], sounds, lattice)
            weights = _BY_TEXT_AND_AUDIO
        chosen: list[_Match] = []
        for match in sorted(matches, key=lambda match: -weights.log_odds(match, size)):
            is_free = all(
                match.stop <= other.start or other.stop <= match.start for other in chosen
            )
            if is_free and weights.log_odds(match, size) > 0:
                chosen.append(match)
        is_upper = text.isupper()
        for match in sorted(chosen, key=lambda match: -match.start):
            start, end = words[match.start].start(), words[match.stop - 1].end("stem")
            spelling = match.spelling
            if text[start].isupper() and spelling.islower():
                spelling = spelling.title()
            text = text[:start] + spelling + text[end:]
        return text.upper() if is_upper else text

    def _matches(self, words: list[re.Match[str]], sounds: list[Phones]) -> Iterator[_Match]:
        entries, marks = self._entries(self._lexicon.revision)
        written = [folded(word[0]) for word in words]
        is_open = [
            bool(phones) and word["stem"] not in self._lexicon
            for word, phones in zip(words, sounds, strict=True)
        ]
        for start, stop in _spans(words, is_open):
            said = _marks(list(chain(*sounds[start:stop])))
            scorer = Levenshtein.normalized_distance
            for near, _, number in extract(
                said, marks, scorer=scorer, score_cutoff=_FARTHEST, limit=2
            ):
                distance = Levenshtein.distance(said, near) / _MARKS_PER_PHONE
                spelling, phones = entries[number]
                if _roots(folded(spelling)).isdisjoint(_roots(written[stop - 1])):
                    surprise = _surprise(written, start, stop)
                    yield _Match(start, stop, spelling, phones, distance, surprise)

    def _read_entries(self, revision: int) -> tuple[list[tuple[str, Phones]], list[str]]:
        entries = [(entry.spelling, without_stress(entry.phones)) for entry in self._lexicon]
        return entries, [_marks(phones) for _, phones in entries]

    def _pronounce(self, word: str) -> Phones:
        try:
            ways = self._frontend.letters_to_sounds(word)
        except InputError:  # another script
            return ()
        return without_stress(ways[0].phones) if ways else ()


def is_ordinary(word: str) -> bool:
    """Whether a word is among the commonest in English."""
    return log_prob(folded(word)) > _ORDINARY_WORD


def _spans(words: list[re.Match[str]], is_open: list[bool]) -> Iterator[tuple[int, int]]:
    """The runs of words with no punctuation between them, except lone ordinary words."""
    for start, first in enumerate(words):
        text = first.string
        before = text[: first.start()].rstrip(' "“(')
        is_name = first["stem"].istitle() and before[-1:] not in ("", ".", "?", "!")
        for last in range(start, min(start + _LONGEST_SPAN, len(words))):
            gap = text[words[last - 1].end("stem") : words[last].start()] if last > start else " "
            if not is_open[last] or gap not in (" ", "-"):
                break
            if last > start or is_name or not is_ordinary(first["stem"]):
                yield start, last + 1


def _roots(word: str) -> set[str]:
    """A word without each ending that it may have. "The Kowalskis" is no mishearing."""
    roots = {word.removesuffix(ending) for ending in _ENDINGS}
    return {root for root in roots if len(root) >= _SHORTEST_ROOT}


def _surprise(words: Sequence[str], start: int, stop: int) -> float:
    """What some words cost under a trigram model, with their effect on the next two."""

    def log_prob_from(first: int, known: int) -> float:
        return sum(
            max(log_prob(*reversed(words[max(known, place - 2) : place + 1])), _UNKNOWN_WORD)
            for place in range(first, min(stop + 2, len(words)))
        )

    return log_prob_from(stop, stop) - log_prob_from(start, 0)


def _is_of(lattice: Lattice, sounds: list[Phones]) -> bool:
    """Whether the lattice has about the same speech. In heavy noise it has not, and has no say."""
    heard = [token for token, _ in lattice.best_path() if token != WORD_GAP]
    return Levenshtein.normalized_distance(_marks(heard), _marks(list(chain(*sounds)))) < _UNRELATED


def _listened(matches: list[_Match], sounds: list[Phones], lattice: Lattice) -> list[_Match]:
    flat = np.maximum(lattice.log_probs * _ACOUSTIC_SCALE, _LEAST_LOG_PROB)
    texts = [sounds, *([*sounds[: m.start], m.phones, *sounds[m.stop :]] for m in matches)]
    as_written, *corrected = phone_log_likelihoods(
        replace(lattice, log_probs=flat), [list(chain(*text)) for text in texts]
    )
    return [replace(m, heard=fit - as_written) for m, fit in zip(matches, corrected, strict=True)]


def _marks(phones: Sequence[str]) -> str:
    """Each phone as its broad class, its narrow class and itself, so like sounds differ little."""
    return "".join(map(_phone_marks().__getitem__, phones))


@cache
def _phone_marks() -> dict[str, str]:
    marks = dict.fromkeys(PHONES, "")
    for level, classes in enumerate(
        [_BROAD_CLASSES.split(","), _NARROW_CLASSES.split(","), PHONES]
    ):
        for number, members in enumerate(classes):
            for phone in members.split():
                marks[phone] += chr(64 * level + number)
    return marks
