"""A joint n-gram model over graphones, which converts in both directions.

It reads words from their end, which measures better: endings decide stress and vowels.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sayspell.arrays import Floats, Integers
from sayspell.models.modelfile import Arrays
from sayspell.ngram import NgramModel
from sayspell.text.phones import without_stress
from sayspell.training.alignment import Graphone
from sayspell_plugins.graphones.search import search

Phones = tuple[str, ...]

_NOTHING = np.zeros(0, np.int64)


def graphone_name(graphone: Graphone) -> str:
    """A graphone as an n-gram symbol: "x:K S"."""
    return f"{graphone[0]}:{' '.join(graphone[1])}"


class Joint(NamedTuple):
    """A spelling's phones, and their joint log probability with it under any stress."""

    phones: Phones
    log_prob: float
    share: float
    """Among all the pronunciations that the search found."""


class _Side:
    """The letters, or the unstressed phones, of each graphone."""

    def __init__(self, parts: Sequence[Sequence[str]]) -> None:
        self.numbers: dict[str, int] = {}
        self.reads = np.zeros((len(parts), 2), np.int64)
        for row, part in enumerate(parts):
            numbers = [self.numbers.setdefault(item, len(self.numbers) + 1) for item in part]
            self.reads[row, : len(part)] = numbers[::-1]

    def encode(self, items: Sequence[str]) -> Integers:
        return np.array([self.numbers.get(item, -1) for item in reversed(items)], np.int64)


class GraphoneModel:
    """Answers come likeliest first, and there are none where no graphones fit."""

    def __init__(self, ngrams: NgramModel) -> None:
        self.ngrams = ngrams
        letters = ["", *(symbol[0] for symbol in ngrams.symbols)]
        self._characters = np.array(letters, "U1")
        self._phones_of = [(), *(tuple(symbol[2:].split()) for symbol in ngrams.symbols)]
        self._letters = _Side(letters)
        self._phones = _Side([without_stress(phones) for phones in self._phones_of])
        self._primaries = np.array(
            [sum(p[-1] == "1" for p in phones) for phones in self._phones_of]
        )

    def to_arrays(self) -> Arrays:
        """The model for a model file."""
        return self.ngrams.to_arrays()

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "GraphoneModel":
        """The inverse of `to_arrays`."""
        return cls(NgramModel.from_arrays(arrays))

    def pronunciations(self, letters: str, count: int) -> list[Joint]:
        """Up to `count` pronunciations, each with the stress of its likeliest alignment."""
        return self._joints(letters, (), count, 40 + 3 * count, margin=13.0)

    def spellings(self, phones: Phones, count: int) -> dict[str, float]:
        """Spellings of unstressed phones with their shares, by a search wide enough for `count`."""
        sequences, log_probs = search(
            self.ngrams.nodes, self._phones.encode(phones), self._phones.reads, _NOTHING,
            self._letters.reads, self._primaries, 16 + count, 9.0,
        )  # fmt: skip
        # NumPy reads a row of characters as a string, less the padding.
        words = self._characters[sequences].view(f"U{max(sequences.shape[1], 1)}")
        return dict(zip(words.ravel().tolist(), _shares(log_probs), strict=True))

    def joint(self, letters: str, phones: Phones) -> Joint | None:
        """Letters with unstressed phones, if any graphones make both."""
        return next(iter(self._joints(letters, phones, 1, 24, margin=25.0)), None)

    def _joints(
        self, letters: str, phones: Phones, count: int, beam: int, margin: float
    ) -> list[Joint]:
        sequences, log_probs = search(
            self.ngrams.nodes, self._letters.encode(letters), self._letters.reads,
            self._phones.encode(phones), self._phones.reads, self._primaries, beam, margin,
        )  # fmt: skip
        rows, phones_of = sequences[:count].tolist(), self._phones_of
        found = [tuple([phone for number in row for phone in phones_of[number]]) for row in rows]
        return list(map(Joint, found, log_probs.tolist(), _shares(log_probs)))


def _shares(log_probs: Floats) -> list[float]:
    if len(log_probs) < 2:
        return [1.0] * len(log_probs)
    odds = np.exp(log_probs - log_probs[0])
    return np.maximum(odds / odds.sum(), 1e-300).tolist()
