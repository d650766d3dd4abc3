"""How likely each spelling is, after every attempt, denial and correction so far."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell.acquisition import Candidate, Word
from sayspell.decoding import Decoder
from sayspell.dialogue._corrections import Correction
from sayspell.dialogue._models import Models
from sayspell.dialogue._settings import ORDINALS
from sayspell.ngram import closed_list
from sayspell.recognizer import Lattice
from sayspell.text import spoken
from sayspell.text.phones import without_stress

Scores = dict[str, float]

# Costs are in nats. An earlier attempt may have been misspoken, so it can only cost so much.
_SOUND_WEIGHT, _WORST_SOUND, _WORST_EARLIER_SOUND = 0.6, 30.0, 10.0
_CROSSING_COST, _EDIT_COST = 2.0, 7.0
_MISHEARD, _MISHEARD_AFTER_ANOTHER_ATTEMPT = 1e-5, 0.1
_DOUBTFUL_SHARE = 0.3
_MOST_CONFIDENCE = 0.99
_MOST_CANDIDATES = 20


@dataclass(frozen=True)
class Attempt:
    """One spelling turn: what `acquire_word` made of it, and its letter lattice."""

    word: Word
    letters: Lattice

    @property
    def candidates(self) -> list[Candidate]:
        """The best first."""
        best = Candidate(self.word.spelling or "", self.word.phones, self.word.confidence)
        return [best, *self.word.alternatives]

    def deficits(self, spellings: list[str]) -> Scores:
        """How far each spelling's sound falls behind the best one's."""
        spellable = [each for each in spellings if set(each) <= set(spoken.ALPHABET)]
        allowed = closed_list(spoken.ALPHABET, spellable or ["a"])
        found = Decoder(self.letters).nbest(allowed, len(spellings), 0.0, 0.0, _WORST_SOUND)
        behind = {"".join(each.symbols): found[0].acoustic - each.acoustic for each in found}
        return {each: min(behind.get(each, math.inf), _WORST_SOUND) for each in spellings}


@dataclass(frozen=True)
class Doubt:
    """Two likely spellings that differ in one letter, whose place is counted from 0."""

    place: int
    letters: tuple[str, str]
    spellings: tuple[str, str]


class Belief:
    """It works on any plugin's candidates. Spellings in `denied` are never given."""

    def __init__(self, frontend: Models, denied: set[str]) -> None:
        self._frontend, self._denied = frontend, denied
        self._attempts: list[Attempt] = []
        self._corrections: list[Correction] = []
        self._scores: Scores = {}
        self._phones: dict[str, tuple[str, ...]] = {}

    def add(self, attempt: Attempt) -> None:
        """Combine an attempt with those before it."""
        self._attempts.append(attempt)
        self._phones |= {each.spelling: each.phones for each in attempt.candidates}
        self._scores = _combined(self._attempts)
        for correction in self._corrections:
            self._weigh(correction, _MISHEARD_AFTER_ANOTHER_ATTEMPT)

    def correct(self, correction: Correction, offered: str) -> bool:
        """Follow a correction of a spelling. False, and no change, if no spelling can agree."""
        edited = {new for letter in correction.letters for new in correction.edits(offered, letter)}
        edited -= {offered, ""}
        others = (edited | self._scores.keys()) - self._denied - {offered}
        if not any(correction.probability(spelling) > 0.02 for spelling in others):
            return False
        for spelling in sorted(edited):
            listed = self._scores.get(spelling, -math.inf)
            unlisted = self._scores[offered] - _EDIT_COST - self._oddness(spelling, offered)
            self._scores[spelling] = float(np.logaddexp(listed, unlisted))
        self._corrections.append(correction)
        self._weigh(correction, _MISHEARD)
        return True

    def best(self) -> Word | None:
        """The likeliest spelling that was not denied, if one is left."""
        shares = self._shares()
        if not shares:
            return None
        latest = self._attempts[-1].word
        if len(self._attempts) == 1 and not self._corrections and not self._denied:
            return latest
        first, *others = (
            Candidate(spelling, self._pronounced(spelling), _MOST_CONFIDENCE * share)
            for spelling, share in shares[:_MOST_CANDIDATES]
        )
        return replace(latest, alternatives=tuple(others), **vars(first))

    def doubt(self) -> Doubt | None:
        """The one letter that the two likeliest spellings hang on, if they are close."""
        shares = self._shares()
        if len(shares) < 2 or shares[1][1] < _DOUBTFUL_SHARE:
            return None
        (first, _), (second, _) = shares[:2]
        changes = [(n, a, b) for n, (a, b) in enumerate(zip(first, second, strict=False)) if a != b]
        if len(first) != len(second) or len(changes) != 1:
            return None
        index, one, other = changes[0]
        place = sum(map(str.isalnum, first[:index]))
        if place >= len(ORDINALS) or not {one, other} <= set(spoken.LETTERS):
            return None
        return Doubt(place, (one, other), (first, second))

    def _oddness(self, spelling: str, offered: str) -> float:
        """A small cost if it would not sound like the offered spelling: Karl, and not Ckrl."""
        phones = self._pronounced(offered)
        if not phones or not any(map(str.isalnum, spelling)):
            return 0.0
        return min(-0.1 * self._frontend.score_pronunciation(spelling, phones).log_prob, 1.5)

    def _weigh(self, correction: Correction, misheard: float) -> None:
        for spelling in self._scores:
            self._scores[spelling] += math.log(misheard + correction.probability(spelling))

    def _shares(self) -> list[tuple[str, float]]:
        left = [spelling for spelling in self._scores if spelling not in self._denied]
        left.sort(key=self._scores.__getitem__, reverse=True)
        scores = np.array([self._scores[spelling] for spelling in left])
        shares = np.exp(scores - np.logaddexp.reduce(scores))
        return list(zip(left, shares.tolist(), strict=True))

    def _pronounced(self, spelling: str) -> tuple[str, ...]:
        """A spelling that no attempt listed keeps as close as it can to the phones heard."""
        if spelling not in self._phones:
            heard = self._attempts[-1].word
            self._phones[spelling] = _nearest_phones(spelling, heard, self._frontend)
        return self._phones[spelling]


def _combined(attempts: list[Attempt]) -> Scores:
    """Each attempt's sound counts once, and so does all that the attempts have in common.

    That is the said word and the word's own likelihood: what is left of a candidate's log
    probability without its sound.
    """
    listed = [
        {each.spelling: math.log(max(each.confidence, 1e-12)) for each in attempt.candidates}
        for attempt in attempts
    ]
    if len(attempts) == 1:
        return listed[0]
    newest, previous = next(iter(listed[-1])), next(iter(listed[-2]))
    crossings = list(_crossings(newest, previous))
    spellings = list(dict.fromkeys([*(each for scores in listed for each in scores), *crossings]))
    deficits = [attempt.deficits(spellings) for attempt in attempts]
    priors: Scores = {}
    for scores, deficit in zip(reversed(listed), reversed(deficits), strict=True):
        own = {each: score + _SOUND_WEIGHT * deficit[each] for each, score in scores.items()}
        shift = median([priors[each] - own[each] for each in own if each in priors] or [0.0])
        priors = {each: prior + shift for each, prior in own.items()} | priors
    priors = (
        dict.fromkeys(crossings, min(priors[newest], priors[previous]) - _CROSSING_COST) | priors
    )
    return {
        each: priors[each]
        - _SOUND_WEIGHT * deficits[-1][each]
        - _SOUND_WEIGHT * sum(min(earlier[each], _WORST_EARLIER_SOUND) for earlier in deficits[:-1])
        for each in spellings
    }


def _crossings(first: str, second: str) -> Iterator[str]:
    """Two attempts may each be right where the other is wrong."""
    for one, other in (first, second), (second, first):
        edits = Levenshtein.editops(one, other)
        for edit in edits if len(edits) <= 4 else ():
            new = "" if edit.tag == "delete" else other[edit.dest_pos]
            yield one[: edit.src_pos] + new + one[edit.src_pos + (edit.tag != "insert") :] or one


def _nearest_phones(spelling: str, heard: Word, frontend: Models) -> tuple[str, ...]:
    if not any(map(str.isalnum, spelling)):
        return heard.phones
    usual = frontend.letters_to_sounds(spelling, 8)
    if not usual or not (heard.iterations and heard.iterations[-1].pronunciations):
        return usual[0].phones if usual else heard.phones
    sounds = without_stress(heard.phones)
    expected = frontend.letters_to_sounds(heard.spelling or spelling, 12)
    if sounds not in (without_stress(each.phones) for each in expected):
        return heard.phones  # an irregular name: its letters said nothing of its sound
    return max(
        usual,
        key=lambda each: (
            each.log_prob - 2 * Levenshtein.distance(sounds, without_stress(each.phones))
        ),
    ).phones
