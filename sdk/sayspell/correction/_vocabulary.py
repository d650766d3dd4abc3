"""A lexicon's words, arranged to be found by their sound and by their letters."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extract

from sayspell.correction._sounds import Phones, marks
from sayspell.lexicon import Entry, Lexicon
from sayspell.text.names import folded
from sayspell.text.phones import without_stress

_FARTHEST_SOUND, _FARTHEST_LETTERS = 0.5, 0.35  # as shares of the length
_NEAREST = 2
_NOT_LETTERS = re.compile(r"[\W_]")


def key_terms(lexicon: Lexicon, count: int = 50) -> list[str]:
    """The latest learned words as they are written, for a recognizer that takes key terms.

    For faster-whisper's `hotwords`, join them with commas.
    """
    return [entry.written for entry in lexicon.latest(count)]


def bare(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    return _NOT_LETTERS.sub("", folded(text))


class Term(NamedTuple):
    """One pronunciation of a learned word."""

    written: str
    letters: str
    phones: Phones


class Vocabulary:
    """The entries of a lexicon at one moment."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._terms = [
            Term(entry.written, bare(entry.written), without_stress(entry.phones))
            for entry in entries
        ]
        self._marks = [marks(term.phones) for term in self._terms]
        self._letters = [term.letters for term in self._terms]
        whole = {folded(term.written): term.written for term in reversed(self._terms)}
        parts = {folded(part): part for written in whole.values() for part in written.split()}
        self.size = len(whole)
        self.written = whole
        """Each word as it is written, by its folded form."""
        self.parts = parts
        """The same for the single words of longer names."""

    def sounding_like(self, phones: Iterable[str]) -> Iterator[Term]:
        """The few terms that are nearest in sound."""
        return self._nearest(marks(phones), self._marks, _FARTHEST_SOUND)

    def spelled_like(self, letters: str) -> Iterator[Term]:
        """The few terms that are nearest in spelling."""
        return self._nearest(letters, self._letters, _FARTHEST_LETTERS)

    def _nearest(self, query: str, choices: list[str], farthest: float) -> Iterator[Term]:
        scorer = Levenshtein.normalized_distance
        found = extract(query, choices, scorer=scorer, score_cutoff=farthest, limit=_NEAREST)
        return (self._terms[number] for _, _, number in found)
