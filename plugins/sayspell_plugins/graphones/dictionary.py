"""A pronouncing dictionary kept as sorted text, so that it loads at once and stays small."""

import re
from bisect import bisect_left
from collections.abc import Iterable

import numpy as np

from sayspell.dictionaries import Entry
from sayspell.modelfile import Arrays


class Dictionary:
    """Lines of a word, a tab and phones, sorted by word."""

    def __init__(self, text: bytes) -> None:
        self._text = text
        line_ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
        self._starts = np.concatenate([[0], line_ends + 1])

    @classmethod
    def of(cls, entries: Iterable[Entry]) -> "Dictionary":
        """A dictionary in which each word keeps the order of its pronunciations."""
        ordered = sorted(entries, key=lambda entry: entry[0].encode())
        return cls("".join(f"{word}\t{' '.join(phones)}\n" for word, phones in ordered).encode())

    def to_arrays(self) -> Arrays:
        """The dictionary for a model file."""
        return {"text": np.frombuffer(self._text, np.uint8)}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Dictionary":
        """The inverse of `to_arrays`."""
        return cls(arrays["text"].tobytes())

    def pronunciations(self, word: str) -> list[tuple[str, ...]]:
        """A word's pronunciations, the usual one first."""
        key = f"{word}\t".encode()
        lines = range(len(self._starts) - 1)
        found = []
        for number in lines[bisect_left(lines, key, key=self._line) :]:
            if not (line := self._line(number)).startswith(key):
                break
            found.append(tuple(line[len(key) :].decode().split()))
        return found

    def words(self, unstressed: tuple[str, ...]) -> list[str]:
        """The words that have these phones, with any stress."""
        pattern = "\t" + " ".join(f"{re.escape(phone)}[012]?" for phone in unstressed) + "\n"
        tabs = [match.start() for match in re.finditer(pattern.encode(), self._text)]
        words = (self._text[self._text.rfind(b"\n", 0, tab) + 1 : tab].decode() for tab in tabs)
        return list(dict.fromkeys(words))

    def _line(self, number: int) -> bytes:
        return self._text[self._starts[number] : self._starts[number + 1]]
