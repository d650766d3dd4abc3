"""Reading from the phone lattice the words that the token lattice knows only by their initial."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel

from sayspell import Frontend, Names
from sayspell.decoding import NOTHING, REST_OF_WORD, Slot, phone_log_likelihoods
from sayspell.recognizer import WORD_GAP, Lattice
from sayspell.text import spoken
from sayspell.text.spoken import FILLER, keyword, other_word
from sayspell_plugins.turbo.values.vocabulary import packed, shipped_vocabulary, unpacked

_SYNONYMS = {
    "mean": "meant correction rather make change mistake wrong", "oops": "whoops", "no": "nope",
    "backspace": "erase undo remove", "scratch": "cancel ignore forget strike",
    "start": "restart begin beginning", "repeat": "repeating", "sign": "symbol rate",
    "slash": "stroke", "caron": "caron hacek", "ring": "ring circle", "umlaut": "diaeresis",
    "number": "digit numeral", "code": "prefix",
}  # fmt: skip
MEANINGS = {
    **{word: keyword(word) for word in spoken.KEYWORDS},
    **{word: keyword(key) for key, words in _SYNONYMS.items() for word in words.split()},
    **dict.fromkeys(
        """my the is it it's that that's and then so um uh well okay please thanks thank you me
        email address mail would be will spelled spelt of as reach send can this i'll let
        let's forward i'm""".split(),
        FILLER,
    ),
    "nought": "0", "underline": keyword("underscore"), "spaces": " ", "caps": spoken.UPPER,
    "capitals": spoken.UPPER, "point": ".", "minus": "-",
}  # fmt: skip
"""The token that a word stands for. Those with a keyword's token are for any recognizer."""

LEAD_SECONDS = 0.07  # a token peaks at about its word's first phone
_LEAST_SHARE = 0.02
_NEAREST, _MOST_WORDS = 150, 8
_MOST_PIECES, _LONGEST_PIECES_SECONDS, _SPLIT_WORD_COST = 3, 0.55, 2.5
_KEYWORD_AS_NAME = 0.4
_SOUND_WEIGHT, _PRIOR_WEIGHT = 0.8, 0.7
_UNLISTED_SCORE = -10.5  # of a word outside the vocabulary, which fits the sound exactly
_OTHER_INITIAL, _EXPECTED_NAME = -1.5, 4.0
# Without keywords in its training, a recognizer hears many of them as letters.
_MISHEARD_SHARE = 0.03


def with_whole_words(
    slots: list[Slot], phones: Lattice, has_keywords: bool, spells: "Speller | None" = None
) -> list[Slot]:
    """The slots, with each ordinary word's probability shared among the words that fit its sound.

    With `spells` these also get tokens of their own, as parts of an email address.
    """
    found, starts = {}, _starts(slots, phones)
    for place, slot in enumerate(starts):
        probs = {token: math.exp(-cost) for token, cost in slot.costs.items()}
        share = sum(p for token, p in probs.items() if token.startswith("word:") or token == FILLER)
        if spells and has_keywords:  # "Mark" may be heard as a keyword
            share += _KEYWORD_AS_NAME * sum(
                p for token, p in probs.items() if token.startswith("key:")
            )
        share = share if has_keywords else max(share, _MISHEARD_SHARE)
        if share >= _LEAST_SHARE:
            words = _words(_stretch(phones, starts[place:], 1), probs, spells)
            found[slot] = _mixed(slot, probs, min(share, 1.0), words, has_keywords, bool(spells))
            if spells:
                longer = _longer_words(slots, starts[place:], phones, probs, min(share, 1.0))
                found[slot] = _with_costs(found[slot], longer)
    slots = [found.get(slot, slot) for slot in slots]
    return (
        [_with_costs(slot, {REST_OF_WORD: _rest_cost(slot)}) for slot in slots] if spells else slots
    )


class Speller:
    """Spells the words of an address that the vocabulary lacks, and favours expected names."""

    def __init__(self, frontend: Frontend, names: Names | None) -> None:
        self._frontend, self.names = frontend, names or ()

    def __call__(self, phones: list[str]) -> Iterator[tuple[str, float]]:
        for entry in self._frontend.sounds_to_letters(phones, 20 if self.names else 3):
            if entry.letters.isalpha():
                yield entry.letters, entry.log_prob


def _starts(slots: list[Slot], phones: Lattice) -> list[Slot]:
    """The slots that start a word, by their own evidence or the phones'."""
    path = phones.best_path()
    onsets = [time for (gap, _), (_, time) in pairwise([(WORD_GAP, 0.0), *path]) if gap == WORD_GAP]
    nearest = {min(slots, key=lambda slot: abs(slot.time - time)): time for time in onsets if slots}
    return [
        slot
        for slot in slots
        if slot.best != NOTHING or abs(nearest.get(slot, math.inf) - slot.time) < LEAD_SECONDS
    ]


def _stretch(phones: Lattice, starts: list[Slot], count: int) -> Lattice:
    """The frames of the first `count` words."""
    end = starts[count].time - LEAD_SECONDS if count < len(starts) else math.inf
    return phones.between(starts[0].time - LEAD_SECONDS, min(end, starts[0].time + 2))


def _longer_words(
    slots: list[Slot], starts: list[Slot], phones: Lattice, probs: dict[str, float], share: float
) -> dict[str, float]:
    """The cost of each word that was heard as several, such as "Dar, lene"."""
    costs = {}
    for count in range(2, min(_MOST_PIECES, len(starts)) + 1):
        last = starts[count - 1]
        if last.time - starts[0].time > _LONGEST_PIECES_SECONDS:
            break
        covered = slots.index(last) - slots.index(starts[0])
        for (word, is_name), p in _words(_stretch(phones, starts, count), probs, None).items():
            if p > _LEAST_SHARE and word not in MEANINGS:
                costs[f"{'name' if is_name else 'common'}:{word}:{covered}"] = -math.log(share * p)
    return costs


def _rest_cost(slot: Slot) -> float:
    """Against a slot being the rest of the word before it."""
    costs = (cost for token, cost in slot.costs.items() if token == NOTHING or token[:5] == "word:")
    return min(*costs, _SPLIT_WORD_COST) + 0.01


def _with_costs(slot: Slot, added: dict[str, float]) -> Slot:
    costs = {**slot.costs, **added}
    return replace(
        slot, costs={token: costs[token] for token in sorted(costs, key=costs.__getitem__)}
    )


def _words(
    stretch: Lattice, probs: dict[str, float], spells: Speller | None
) -> dict[tuple[str, bool], float]:
    """The probability of each word, with whether it is a name."""
    heard = [phone for phone, _ in stretch.best_path() if phone != WORD_GAP]
    if not heard:
        return {}
    vocabulary = shipped_vocabulary()
    distances = process.cdist([packed(heard)], vocabulary.sounds, scorer=Indel.distance)[0]
    rows = np.argpartition(2.0 * distances - vocabulary.log_priors, _NEAREST)[:_NEAREST]
    sounds = [heard, *(unpacked(vocabulary.sounds[row]) for row in rows)]
    own, *fits = phone_log_likelihoods(stretch, sounds).tolist()
    own = max(own, *fits)
    scored = [
        (
            (vocabulary.words[row], bool(vocabulary.is_name[row])),
            _SOUND_WEIGHT * (fit - own) + _PRIOR_WEIGHT * float(vocabulary.log_priors[row]),
        )
        for row, fit in zip(rows.tolist(), fits, strict=True)
    ]
    if spells:
        scored += [((word, True), _UNLISTED_SCORE + score) for word, score in spells(heard)]
    weights: dict[tuple[str, bool], float] = defaultdict(float)
    for (word, is_name), score in scored:
        initial = probs.get(other_word(word[0]), 0) + probs.get(FILLER, 0)
        score += _OTHER_INITIAL * (1 - initial)
        score += _EXPECTED_NAME * bool(spells and word in spells.names)
        weights[word, is_name] += math.exp(score)
    total = sum(weights.values()) + math.exp(_UNLISTED_SCORE)
    likeliest = sorted(weights, key=weights.__getitem__, reverse=True)[:_MOST_WORDS]
    return {entry: weights[entry] / total for entry in likeliest}


def _mixed(
    slot: Slot, probs: dict[str, float], share: float, words: dict[tuple[str, bool], float],
    has_keywords: bool, as_words: bool,
) -> Slot:  # fmt: skip
    added: dict[str, float] = defaultdict(float)
    for (word, _), probability in words.items():
        if word in MEANINGS:
            # A recognizer with keywords has already said that it is none of them.
            is_denied = has_keywords and word in spoken.KEYWORDS
            added[MEANINGS[word]] += probability * (0.3 if is_denied else 1.0)
        elif has_keywords and (number := spoken.PHRASES.get(word)) in spoken.TEENS + spoken.TENS:
            added[str(number)] += probability  # too rare in the token head's training
        if word == "the":  # a filler, but for "an accent on the E"
            added[keyword(word)] += probability
    # As the example of a letter, a word keeps some of its claim to its initial.
    kept = max(1 - sum(added.values()), 0.1)
    for (word, is_name), probability in words.items() if as_words else ():
        is_keyword = keyword(word) == slot.best  # and so it most likely has its meaning
        added[f"{'name' if is_name else 'common'}:{word}"] += probability * (
            0.1 if is_keyword else 1
        )
    mixed = {token: p * (kept if token.startswith("word:") else 1) for token, p in probs.items()}
    for token, probability in added.items():
        mixed[token] = min(mixed.get(token, 0) + share * probability, 1.0)
    order = sorted(mixed, key=mixed.__getitem__, reverse=True)
    return replace(slot, costs={token: -math.log(mixed[token] + 1e-30) for token in order})
