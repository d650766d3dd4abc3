"""How likely each value is, after every attempt, denial and correction so far."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from statistics import median

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell.acquisition import Candidate, Word
from sayspell.decoding import SOUND_ALONE, Decoder
from sayspell.dialogue._corrections import Correction
from sayspell.dialogue._host import Models
from sayspell.dialogue._prompts import ORDINALS
from sayspell.dialogue._values import Wanted, candidates_of, plain, restyled, unspaced
from sayspell.ngram import closed_list
from sayspell.recognizer import Lattice
from sayspell.text import spoken
from sayspell.text.names import folded
from sayspell.text.phones import without_stress

Scores = dict[str, float]

# Costs are in nats. An earlier attempt may have been misspoken, so it can only cost so much.
_SOUND_WEIGHT, _WORST_SOUND, _WORST_EARLIER_SOUND = 0.6, 30.0, 10.0
_CROSSING_COST, _EDIT_COST, _EDITS_SOUND_WEIGHT = 2.0, 7.0, 0.2
# A no is seldom about a space, a capital or an accent alone.
_DENIED_LETTERS_COST = 3.0
# "Neither" is about one place, and a missing letter moves the others.
_NEITHER_COST = 8.0
_MISHEARD, _MISHEARD_AFTER_ANOTHER_ATTEMPT = 1e-5, 0.1
_DOUBTFUL_SHARE = 0.3
_MOST_CONFIDENCE = 0.99
_MOST_CANDIDATES = 20


@dataclass(frozen=True)
class Attempt:
    """One try at a value: what `acquire_word` made of it, and its letter lattice.

    There is no lattice where it doesn't simply spell the value, as after a slip or in parts.
    """

    word: Word
    letters: Lattice | None = None
    is_typed: bool = False

    def deficits(self, values: list[str]) -> Scores:
        """How far each value's sound falls behind the best one's. A space may be only a pause."""
        behind = self._by_list(values) if self.letters is None else _by_sound(self.letters, values)
        least = min(behind.values(), default=0.0)
        return {each: min(behind.get(each, math.inf) - least, _WORST_SOUND) for each in values}

    def _by_list(self, values: list[str]) -> Scores:
        listed = [(unspaced(each.spelling), _log(each)) for each in candidates_of(self.word)]
        return {
            value: min(
                _EDIT_COST * Levenshtein.distance(unspaced(value), letters) - score / _SOUND_WEIGHT
                for letters, score in listed
            )
            for value in values
        }


def _by_sound(letters: Lattice, values: list[str]) -> Scores:
    forms = {form for value in values for form in (plain(value), unspaced(value))}
    spellable = sorted(form for form in forms if {*form} <= {*spoken.ALPHABET}) or ["a"]
    allowed = closed_list(spoken.ALPHABET, spellable)
    found = Decoder(letters).nbest(allowed, len(spellable), *SOUND_ALONE)
    best = {unspaced("".join(each.symbols)): -each.acoustic for each in reversed(found)}
    return {value: best[unspaced(value)] for value in values if unspaced(value) in best}


@dataclass(frozen=True)
class Doubt:
    """Two likely characters for one place, counted from 0, and the values that have either."""

    place: int
    characters: tuple[str, str]
    values: tuple[str, ...]


class Belief:
    """It works on any plugin's candidates. Values in `denied` are never given."""

    def __init__(self, frontend: Models, wanted: Wanted, denied: set[str]) -> None:
        self._frontend, self._wanted, self._denied = frontend, wanted, denied
        self._attempts: list[Attempt] = []
        self._corrections: list[Correction] = []
        self._scores: Scores = {}
        self._discounted: set[str] = set()
        self._candidates: dict[str, Candidate] = {}

    def add(self, attempt: Attempt) -> None:
        """Combine an attempt with those before it."""
        self._attempts.append(attempt)
        listed = reversed(candidates_of(attempt.word))
        self._candidates |= {self._wanted.value(each): each for each in listed}
        self._scores = self._combined()
        for correction in self._corrections:
            self._weigh(correction, _MISHEARD_AFTER_ANOTHER_ATTEMPT)

    def mend(self, word: Word, old: Word) -> None:
        """Start from a word that was made of an `old` one, and keep close to that one's sound."""

        def with_sound(each: Candidate) -> Candidate:
            phones = _nearest_phones(each.spelling, old, self._frontend) if old.phones else ()
            return replace(each, phones=phones)

        best, *others = map(with_sound, candidates_of(word))
        self.add(Attempt(replace(word, **vars(best), alternatives=tuple(others))))

    def correct(self, correction: Correction, offered: str) -> bool:
        """Follow a correction of a value. False, and no change, if no value can agree."""
        edited = {*filter(None, map(self._wanted.valid, correction.edited(offered)))} - {offered}
        others = (edited | self._scores.keys()) - self._denied - {offered}
        if not any(correction.probability(value) > 0.02 for value in others):
            return False
        deficits = self._attempts[-1].deficits(sorted(edited))
        for value in sorted(edited):
            cost = (
                _EDIT_COST + self._oddness(value, offered) + _EDITS_SOUND_WEIGHT * deficits[value]
            )
            listed = self._scores.get(value, -math.inf)
            self._scores[value] = float(np.logaddexp(listed, self._scores[offered] - cost))
        self._corrections.append(correction)
        self._weigh(correction, _MISHEARD)
        return True

    def discount(self, values: Collection[str]) -> None:
        """Make values unlikely that were turned down without being read back."""
        self._discounted.update(values)

    def best(self) -> Word | None:
        """The likeliest value that was not denied, if one is left."""
        shares = self._shares()
        if not shares:
            return None
        latest = self._attempts[-1].word
        is_first = len(self._attempts) == 1 and not self._corrections
        if is_first and self._denied.isdisjoint(self._scores):
            return latest
        first, *others = (
            replace(self._candidate(value), confidence=_MOST_CONFIDENCE * share)
            for value, share in shares[:_MOST_CANDIDATES]
        )
        second = latest.other_phones if first.phones == latest.phones else ()
        return replace(latest, alternatives=tuple(others), other_phones=second, **vars(first))

    def doubt(self, asked: Collection[int]) -> Doubt | None:
        """The character of the best value that is most in doubt, if a rival is close.

        Values that differ only in spaces, capitals and accents count together.
        """
        shares = self._shares()
        counted = {value: "".join(filter(str.isalnum, plain(value))) for value, _ in shares}
        best = counted[shares[0][0]]
        rivals: dict[tuple[int, str], float] = defaultdict(float)
        for value, share in shares:
            if len(counted[value]) == len(best) and Levenshtein.distance(counted[value], best) <= 2:
                for place, (own, other) in enumerate(zip(best, counted[value], strict=True)):
                    if own != other and place < len(ORDINALS) and place not in asked:
                        rivals[place, other] += share
        for (place, other), share in sorted(rivals.items(), key=lambda rival: -rival[1]):
            pair = best[place], other
            if share >= _DOUBTFUL_SHARE and "".join(pair).isascii():
                values = (each for each, own in counted.items() if own[place : place + 1] in pair)
                return Doubt(place, pair, tuple(values))
        return None

    def _combined(self) -> Scores:
        """Each attempt's sound counts once, and so does all that the attempts have in common.

        That is the said word and the value's own likelihood: what is left of a candidate's log
        probability without its sound.
        """
        listed = [self._listed(attempt.word) for attempt in self._attempts]
        if len(listed) == 1:
            return listed[0]
        newest, previous = next(iter(listed[-1])), next(iter(listed[-2]))
        crossings = list(filter(None, map(self._wanted.valid, _crossings(newest, previous))))
        values = list(dict.fromkeys([*(each for scores in listed for each in scores), *crossings]))
        *earlier, latest = deficits = [attempt.deficits(values) for attempt in self._attempts]
        priors: Scores = {}
        for scores, deficit in zip(reversed(listed), reversed(deficits), strict=True):
            own = {each: score + _SOUND_WEIGHT * deficit[each] for each, score in scores.items()}
            shift = median([priors[each] - own[each] for each in own if each in priors] or [0.0])
            priors = {each: prior + shift for each, prior in own.items()} | priors
        crossed = min(priors[newest], priors[previous]) - _CROSSING_COST
        return {
            each: priors.get(each, crossed)
            - _SOUND_WEIGHT * latest[each]
            - _SOUND_WEIGHT * sum(min(deficit[each], _WORST_EARLIER_SOUND) for deficit in earlier)
            for each in values
        }

    def _listed(self, word: Word) -> Scores:
        scores: Scores = {}
        for candidate in candidates_of(word):
            value = self._wanted.value(candidate)
            scores[value] = float(np.logaddexp(scores.get(value, -math.inf), _log(candidate)))
        return scores

    def _oddness(self, value: str, offered: str) -> float:
        """A small cost if it would not sound like the offered word: Karl, and not Ckrl."""
        if not (phones := self._candidate(offered).phones) or unspaced(value) == unspaced(offered):
            return 0.0
        return min(-0.1 * self._frontend.score_pronunciation(folded(value), phones).log_prob, 1.5)

    def _weigh(self, correction: Correction, misheard: float) -> None:
        for value in self._scores:
            self._scores[value] += math.log(misheard + correction.probability(value))

    def _shares(self) -> list[tuple[str, float]]:
        denied = {*map(unspaced, self._denied)}
        scores = {
            value: score
            - _DENIED_LETTERS_COST * (unspaced(value) in denied)
            - _NEITHER_COST * (value in self._discounted)
            for value, score in self._scores.items()
            if value not in self._denied
        }
        total = float(np.logaddexp.reduce([*scores.values()]))
        ranked = sorted(scores, key=scores.__getitem__, reverse=True)
        return [(value, math.exp(scores[value] - total)) for value in ranked]

    def _candidate(self, value: str) -> Candidate:
        """A value that no attempt listed keeps as close as it can to the latest one's form."""
        if value not in self._candidates:
            heard, spelling = self._attempts[-1].word, folded(value)
            phones = _nearest_phones(spelling, heard, self._frontend) if heard.phones else ()
            self._candidates[value] = Candidate(
                spelling, phones, 0.0,
                phones_confidence=heard.phones_confidence * (phones == heard.phones),
                written=value if self._wanted.kind else restyled(value, heard.written or ""),
            )  # fmt: skip
        return self._candidates[value]


def _log(candidate: Candidate) -> float:
    return math.log(max(candidate.confidence, 1e-12))


def _crossings(first: str, second: str) -> Iterator[str]:
    """Two attempts may each be right where the other is wrong."""
    for one, other in (first, second), (second, first):
        edits = Levenshtein.editops(one, other)
        for edit in edits if len(edits) <= 4 else ():
            new = "" if edit.tag == "delete" else other[edit.dest_pos]
            yield one[: edit.src_pos] + new + one[edit.src_pos + (edit.tag != "insert") :] or one


def _nearest_phones(spelling: str, heard: Word, frontend: Models) -> tuple[str, ...]:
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
