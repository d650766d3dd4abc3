"""A maximum entropy classifier on the tf-idf of word and character n-grams."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from sayspell.linear import Rows, feature_index
from sayspell.models.modelfile import Arrays
from sayspell_plugins.routing.words import Words

# Each kind of feature is hashed into a range of its own, and scaled to its own L2 norm.
_RANGE = 2**28
_WORDS, _PAIRS, _PIECES = range(3)
_LENGTHS = np.array([0.7, 0.5, 1.0])
_PAIR_REACH = 4


@dataclass(frozen=True)
class MaxEnt:
    """The sorted hashed `features`, each with its idf and a weight for each class.

    `idf` has one more entry, for unseen features.
    """

    features: NDArray[np.int32]
    idf: NDArray[np.float32]
    weights: NDArray[np.float16]

    def scores(self, words: Words) -> NDArray[np.float64]:
        """Each class's log probability, plus a constant."""
        columns, values = _vector(_counted(words), self.features, self.idf)
        return (values @ self.weights[columns]).astype(np.float64)

    def to_arrays(self) -> Arrays:
        """The arrays that store the model in a model file."""
        return {"features": self.features, "idf": self.idf, "weights": self.weights}

    @classmethod
    def from_arrays(cls, arrays: Arrays, classes: int) -> "MaxEnt":
        """The inverse of `to_arrays`. Raises `ValueError` if the arrays don't fit together."""
        features, idf, weights = arrays["features"], arrays["idf"], arrays["weights"]
        size = len(features)
        if (features.ndim, idf.shape, weights.shape) != (1, (size + 1,), (size, classes)):
            raise ValueError("the weights don't fit the features and the classes")
        if not (size and np.isfinite(weights).all() and np.isfinite(idf).all() and idf.min() > 0):
            raise ValueError("the weights are not finite numbers")
        return cls(features, idf, weights.astype(np.float16, copy=False))


def featurized(
    sentences: Sequence[Words],
) -> tuple[NDArray[np.int32], NDArray[np.float32], Rows]:
    """The features of some examples, their idf, and a row for each example."""
    counted = [_counted(words) for words in sentences]
    features, having = np.unique(np.concatenate([keys for keys, _ in counted]), return_counts=True)
    idf = (1 + np.log((1 + len(sentences)) / (1 + np.append(having, 0)))).astype(np.float32)
    return features, idf, _rows(counted, features, idf)


def vectorized(
    sentences: Sequence[Words], features: NDArray[np.int32], idf: NDArray[np.float32]
) -> Rows:
    """A row for each sentence, over the features that `featurized` found in others."""
    return _rows([_counted(words) for words in sentences], features, idf)


def feature_kinds(features: NDArray[np.int32]) -> NDArray[np.int32]:
    """0 for a word or a bigram, 1 for a pair of nearby words, 2 for a character n-gram."""
    return features // _RANGE


_Counted = tuple[NDArray[np.int32], NDArray[np.float32]]


def _rows(
    counted: Sequence[_Counted], features: NDArray[np.int32], idf: NDArray[np.float32]
) -> Rows:
    columns, values = zip(*(_vector(each, features, idf) for each in counted), strict=True)
    starts, indices = np.cumsum([0, *map(len, columns)]), np.concatenate(columns).astype(np.int32)
    return Rows(starts, indices, np.concatenate(values), len(features))


def _counted(words: Words) -> _Counted:
    """A sentence's hashed features, and how often each occurs."""
    pairs = [f"{first} {second}" for first, second in pairwise(["<s>", *words, "</s>"])]
    near = [
        f"{first}+{second}" if first < second else f"{second}+{first}"
        for place, first in enumerate(words)
        for second in words[place + 1 : place + 1 + _PAIR_REACH]
    ]
    counts = Counter(chain.from_iterable(map(_word_features, words)))
    counts.update([_hashed(_WORDS, pair) for pair in pairs])
    counts.update([_hashed(_PAIRS, pair) for pair in near])
    return np.fromiter(counts, np.int32), np.fromiter(counts.values(), np.float32)


@lru_cache(maxsize=2**14)
def _word_features(word: str) -> tuple[int, ...]:
    padded = f" {word} "
    pieces = (
        padded[at : at + size] for size in (2, 3, 4, 5) for at in range(len(padded) - size + 1)
    )
    return _hashed(_WORDS, word), *(_hashed(_PIECES, piece) for piece in pieces)


def _hashed(kind: int, name: str) -> int:
    return kind * _RANGE + feature_index(name, _RANGE)


def _vector(
    counted: _Counted, features: NDArray[np.int32], idf: NDArray[np.float32]
) -> tuple[NDArray[np.intp], NDArray[np.float32]]:
    """The known features' columns and tf-idf values. Unknown features count in the norm."""
    keys, counts = counted
    columns = features.searchsorted(keys).clip(max=len(features) - 1)
    known = features[columns] == keys
    values = (1 + np.log(counts)) * idf[np.where(known, columns, -1)]
    kinds = feature_kinds(keys)
    values *= _LENGTHS[kinds] / np.sqrt(np.bincount(kinds, values**2)[kinds])
    return columns[known], values[known]
