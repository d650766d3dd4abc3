"""A joint n-gram model over graphones, which converts in both directions.

It reads words from their end, which measures better: endings decide stress and vowels.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sayspell.alignment import Graphone
from sayspell.modelfile import Arrays
from sayspell.ngram import NgramModel
from sayspell.phones import without_stress
from sayspell_plugins.graphones.search import search

Phones = tuple[str, ...]

# An n-gram can't count stresses across a whole word.
_ODD_STRESS_COST = 3.0


def graphone_name(graphone: Graphone) -> str:
    """A graphone as an n-gram symbol: "x:K S"."""
    return f"{graphone[0]}:{' '.join(graphone[1])}"


@dataclass(frozen=True)
class Joint:
    """A spelling with phones, and their joint log probability under any stress."""

    letters: str
    phones: Phones
    log_prob: float


class _Side:
    """The letters, or the unstressed phones, of each graphone."""

    def __init__(self, parts: Sequence[Sequence[str]]) -> None:
        self.numbers: dict[str, int] = {}
        self.reads = np.zeros((len(parts), 2), np.int64)
        for row, part in enumerate(parts):
            numbers = [self.numbers.setdefault(item, len(self.numbers) + 1) for item in part]
            self.reads[row, : len(part)] = numbers[::-1]

    def encode(self, items: Sequence[str]) -> NDArray[np.int64]:
        return np.array([self.numbers.get(item, -1) for item in reversed(items)], np.int64)


class GraphoneModel:
    """Lists come likeliest first, and are empty where no graphones fit."""

    def __init__(self, ngrams: NgramModel) -> None:
        self.ngrams = ngrams
        self._letters_of = ["", *(symbol[0] for symbol in ngrams.symbols)]
        self._phones_of = [(), *(tuple(symbol[2:].split()) for symbol in ngrams.symbols)]
        self._sounds_of = [without_stress(phones) for phones in self._phones_of]
        self._letters, self._phones = _Side(self._letters_of), _Side(self._sounds_of)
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
        """The pronunciations found by a search that is wide enough for `count` of them."""
        paths = self._paths(self._letters, letters, (), 40 + 3 * count, margin=13.0)
        return self._merged(paths, letters=letters)

    def spellings(self, phones: Phones, count: int) -> list[Joint]:
        """The spellings of unstressed phones, by a search that is wide enough for `count`."""
        paths = self._paths(self._phones, phones, (), 16 + count, margin=9.0)
        return self._merged(paths, sounds=phones)

    def joint(self, letters: str, phones: Phones) -> Joint | None:
        """Letters with unstressed phones, if any graphones make both."""
        paths = self._paths(self._letters, letters, phones, 24, margin=25.0)
        return next(iter(self._merged(paths, letters, phones)), None)

    def _paths(
        self, side: _Side, given: Sequence[str], phones: Phones, beam: int, margin: float
    ) -> Iterator[tuple[list[int], float]]:
        sequences, scores = search(
            self.ngrams.nodes, side.encode(given), side.reads,
            self._phones.encode(phones), self._phones.reads, beam, margin,
        )  # fmt: skip
        scores -= _ODD_STRESS_COST * (self._primaries[sequences].sum(axis=1) != 1)
        order = np.argsort(-scores, kind="stable")[: np.count_nonzero(np.isfinite(scores))]
        return zip(sequences[order, ::-1].tolist(), scores[order].tolist(), strict=True)

    def _merged(
        self, paths: Iterator[tuple[list[int], float]], letters: str = "", sounds: Phones = ()
    ) -> list[Joint]:
        """Sum the paths that differ only in alignment or stress; the best gives the stress."""
        found: dict[tuple[str, Phones], tuple[list[int], float, float]] = {}
        for path, score in paths:
            key = (
                letters or "".join([self._letters_of[graphone] for graphone in path]),
                sounds
                or tuple([sound for graphone in path for sound in self._sounds_of[graphone]]),
            )
            best_path, best, mass = found.get(key, (path, score, 0.0))
            found[key] = best_path, best, mass + math.exp(score - best)
        joints = [
            Joint(
                key[0], tuple([p for g in path for p in self._phones_of[g]]), best + math.log(mass)
            )
            for key, (path, best, mass) in found.items()
            if all(key)
        ]
        return sorted(joints, key=lambda joint: -joint.log_prob)
