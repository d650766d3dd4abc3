"""Transcripts and lexicons made into labelled matches."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from recipes.corpora import dictionary
from recipes.corrector.sentences import drawn_names, usual_phones
from recipes.corrector.transcribing import Clip
from sayspell import Frontend
from sayspell.correction._acoustics import Alignment
from sayspell.correction._corrector import places, pronounce, rewritten, same_letters
from sayspell.correction._matches import Match, matches
from sayspell.correction._model import FITTED_LEXICON_SIZE
from sayspell.correction._sounds import distance
from sayspell.correction._transcript import Transcript
from sayspell.correction._vocabulary import Vocabulary, bare
from sayspell.lexicon import Entry
from sayspell.recognizer import Lattice
from sayspell.text.phones import PHONES, without_stress

_DRAWN_NAMES, _PREDICTED_NAMES = 12000, 1400
# Of the names that people teach, this many have letters that mislead, a phone that was heard as one
# like it, and a phone that was added, lost or replaced by any other.
_MISLEADING, _MISHEARD, _GARBLED = 0.35, 0.4, 0.25


@dataclass(frozen=True)
class Example:
    """A text's matches, and the places in that list of the right ones."""

    transcript: Transcript
    matches: list[Match]
    alignment: Alignment | None
    right: set[int]
    is_ordinary: bool = False


def words(text: str) -> list[str]:
    """The words of a text, to count errors by."""
    return [bare(word) for word in re.findall(r"[^\W_]+", text)]


class Examples:
    """Each example has a lexicon of its own, filled up with names that were not said."""

    def __init__(self, corpora: Path, frontend: Frontend, common: frozenset[str]) -> None:
        self._rng, self._common = random.Random(0), common
        self._pronounce = cache(partial(pronounce, frontend))
        self._others = [
            Entry(name, tuple(usual_phones(name, frontend).split()))
            for number, name in enumerate(drawn_names(corpora, _DRAWN_NAMES, "others"))
            if number < _PREDICTED_NAMES or name.lower() in dictionary()
        ]

    def ordinary(self, texts: list[str], phones: Lattice | None = None) -> Iterator[Example]:
        """Texts that are right as they are."""
        for number, text in enumerate(texts):
            if phones or not number % 20:
                vocabulary = Vocabulary(self._rng.sample(self._others, FITTED_LEXICON_SIZE))
            yield Example(*self._matched(text, vocabulary, phones), set(), is_ordinary=True)

    def named(self, clip: Clip, lower_case: bool, phones: Lattice | None = None) -> Example:
        """A recognizer's text, with the names that were said in the lexicon."""
        learned = {self._as_learned(*said): said[0] for said in clip.names.items()}
        others = self._rng.sample(self._others, FITTED_LEXICON_SIZE - len(learned))
        text = clip.transcript
        if lower_case:
            text = re.sub(r"[.?!]", "\n", text.lower().replace(",", "").replace("-", " "))
        transcript, found, alignment = self._matched(text, Vocabulary([*learned, *others]), phones)
        truth, right = bare(clip.text), set()
        for entry, name in learned.items():
            # In letters, or a span that swallows a misheard neighbour would seem the best.
            errors = {
                place: Levenshtein.distance(
                    bare(rewritten(transcript, [(match.start, match.stop, name)])), truth
                )
                for place, match in enumerate(found)
                if match.term.written == entry.written
            }
            fewest = min([*errors.values(), Levenshtein.distance(bare(text), truth)])
            right |= {place for place, count in errors.items() if count == fewest}
        return Example(transcript, found, alignment, right)

    def _matched(
        self, text: str, vocabulary: Vocabulary, phones: Lattice | None
    ) -> tuple[Transcript, list[Match], Alignment | None]:
        transcript = Transcript(text, self._pronounce, self._common)
        known = places(list(same_letters(transcript, vocabulary)))
        alignment = Alignment.of(transcript, phones) if phones else None
        return transcript, matches(transcript, vocabulary, known, alignment), alignment

    def _as_learned(self, name: str, said: str) -> Entry:
        rng, phones = self._rng, list(without_stress(said.split()))
        if rng.random() < _MISHEARD:
            place = rng.randrange(len(phones))
            like = [phone for phone in PHONES if 0 < distance([phone], [phones[place]]) < 1]
            phones[place] = rng.choice(like or phones)
        if rng.random() < _GARBLED and len(phones) > 3:
            place = rng.randrange(len(phones))
            phones[place : place + rng.randrange(2)] = rng.sample(PHONES, rng.randrange(2))
        if rng.random() < _MISLEADING:
            name = name[0] + rng.choice(self._others).spelling[1:] + "q"
        return Entry(name, tuple(phones))
