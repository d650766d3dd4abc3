"""Sentences as words, and words as numbers."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

Words = Sequence[str]
ByClass = Sequence[Sequence[Words]]
"""Each class's sentences."""

UNKNOWN = "<unk>"
"""Stands for any word that is in no example."""

# Combining marks, such as the vowels of Indian scripts, are no \w but belong to their word.
_LETTERS = r"(?:[^\W_]|[\u0300-\u036f\u0900-\u0963\u0966-\u0dff\u0e31-\u0e4e])+"
_WORD = re.compile(rf"{_LETTERS}(?:'{_LETTERS})*")


def split_words(text: str) -> list[str]:
    """The words and numbers of a text, in lower case. Stored models depend on this."""
    return _WORD.findall(unicodedata.normalize("NFKC", text).casefold().replace("’", "'"))


class Vocabulary:
    """Words numbered from 1, as n-gram models number their symbols. The first is `UNKNOWN`."""

    def __init__(self, words: Iterable[str]) -> None:
        self.words = (UNKNOWN, *sorted(set(words) - {UNKNOWN}))
        self._numbers = {word: number for number, word in enumerate(self.words, 1)}

    def numbers(self, words: Words) -> list[int]:
        """Each word's number."""
        return [self._numbers.get(word, 1) for word in words]
