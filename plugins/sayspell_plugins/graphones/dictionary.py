"""A pronouncing dictionary kept as sorted text, so that it loads at once and stays small."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from sayspell.io.dictionaries import Entry
from sayspell.models.modelfile import Arrays

_PAGE_BYTES = 1024  # a lookup scans this much


class Dictionary:
    """Lines of a word, a tab and phones, sorted by word."""

    def __init__(self, text: bytes) -> None:
        self._text = text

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
        text = arrays["text"].tobytes()
        return cls(text[: text.rfind(b"\n") + 1])

    def pronunciations(self, word: str) -> list[tuple[str, ...]]:
        """A word's pronunciations, the usual one first."""
        key = f"{word}\t".encode()
        text, (heads, starts), found = self._text, self._pages, []
        page = max(bisect_left(heads, key), 1)
        start = starts[page - 1]
        if not text.startswith(key, start):
            start = text.find(b"\n" + key, start, starts[page] + len(key)) + 1 or len(text)
        while text.startswith(key, start):
            end = text.index(b"\n", start)
            found.append(tuple(text[start + len(key) : end].decode().split()))
            start = end + 1
        return found

    @cached_property
    def _pages(self) -> tuple[list[bytes], list[int]]:
        """The first word of each page with its tab, and where the pages start and end."""
        text = self._text
        starts = [text.rfind(b"\n", 0, at) + 1 for at in range(0, len(text) or 1, _PAGE_BYTES)]
        return [text[start : text.find(b"\t", start) + 1] for start in starts], [*starts, len(text)]

    def words(self, unstressed: tuple[str, ...]) -> list[str]:
        """The words that have these phones, with any stress."""
        pattern = "\t" + " ".join(f"{re.escape(phone)}[012]?" for phone in unstressed) + "\n"
        tabs = [match.start() for match in re.finditer(pattern.encode(), self._text)]
        words = (self._text[self._text.rfind(b"\n", 0, tab) + 1 : tab].decode() for tab in tabs)
        return list(dict.fromkeys(words))
