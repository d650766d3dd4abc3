"""Finding the said word among lead-ins, or beside its spelling in the same recording."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sayspell.decoding import phone_log_likelihoods
from sayspell.recognizer import WORD_GAP, Hypothesis, Lattice
from sayspell.text import spoken
from sayspell_plugins.turbo.distance import nearest_distance

Phones = tuple[str, ...]

_PAUSE_SECONDS = 0.4
_MOST_WORDS = 4
_MOST_PHONES = 40
# The distance for each phone, from the pronunciations that the spelling suggests.
_FARTHEST = 0.62
_FILLER_COST = 0.25
_PART_COST = 0.2


@dataclass
class _HeardWord:
    start: float
    end: float = math.inf
    phones: list[str] = field(default_factory=list)


def said_alone(phones: Lattice, expected: Sequence[Phones]) -> Lattice | None:
    """All of a recording of the word, unless a part of it is a much better match."""
    words = _words(phones)
    runs = [
        (_mismatch(run, expected) + _PART_COST * (len(run) < len(words)), run)
        for run in _runs(words)
    ]
    if not runs:
        return None
    mismatch, run = min(runs, key=lambda scored: scored[0])
    if mismatch > _FARTHEST:  # an irregular name, which may be heard as a few words, or a sentence
        return phones if len(words) <= _MOST_WORDS and _length(words) <= _MOST_PHONES else None
    return phones.between(run[0].start, run[-1].end)


def said_beside(
    phones: Lattice, letters: Lattice, spelling: Hypothesis, expected: Sequence[Phones]
) -> Lattice | None:
    """The words before or after a spelling that sound most like it, if any do."""
    words, tokens = _words(phones), letters.best_path()
    before = [word for word in words if word.end <= spelling.start]
    after = [word for word in words if word.start > spelling.end]
    scored = []
    for run in [*_runs(before), *_runs(after)]:
        inside = [token for token, time in tokens if run[0].start <= time < run[-1].end]
        fillers = inside.count(spoken.FILLER) / max(len(inside), 1)
        scored.append((_mismatch(run, expected) + _FILLER_COST * fillers, run))
    mismatch, run = min(scored, key=lambda entry: entry[0], default=(math.inf, []))
    return phones.between(run[0].start, run[-1].end) if mismatch <= _FARTHEST else None


def clarity(phones: Lattice) -> float:
    """How well a word was heard: the mean probability of its likeliest phones, from 0 to 1."""
    likeliest = [token for token, _ in phones.best_path() if token != WORD_GAP]
    if not likeliest:
        return 0.0
    return math.exp(min(phone_log_likelihoods(phones, [likeliest])[0], 0) / len(likeliest))


def _words(lattice: Lattice) -> list[_HeardWord]:
    """The likeliest phones, split at word gaps and pauses."""
    words = [_HeardWord(-math.inf)]
    last_time = 0.0
    for token, time in lattice.best_path():
        if words[-1].phones and (token == WORD_GAP or time - last_time > _PAUSE_SECONDS):
            words[-1].end = min(time, (time + last_time) / 2 + 0.02)
            words.append(_HeardWord(words[-1].end))
        if token != WORD_GAP:
            words[-1].phones.append(token)
        last_time = time
    return [word for word in words if word.phones]


def _runs(words: list[_HeardWord]) -> Iterator[list[_HeardWord]]:
    for first in range(len(words)):
        for last in range(first, min(first + _MOST_WORDS, len(words))):
            if _length(run := words[first : last + 1]) <= _MOST_PHONES:
                yield run


def _length(words: list[_HeardWord]) -> int:
    return sum(len(word.phones) for word in words)


def _mismatch(run: list[_HeardWord], expected: Sequence[Phones]) -> float:
    phones = [phone for word in run for phone in word.phones]
    return nearest_distance(phones, expected) / max(len(phones), len(expected[0]))
