"""Papineni and Dharanipragada's segmenter, which learns from the lengths of pronunciations alone.

Its model P(f | h) says whether a string h has fewer phones than letters (a contraction), as many,
or more (an expansion). It is trained on whole words, and asked about their substrings.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np
from tqdm import tqdm

from sayspell.io.dictionaries import Entry
from sayspell.linear import Groups, Rows, induce_features

Weights = Mapping[str, Sequence[float]]
"""For each n-gram, its weights λ for a contraction and for an expansion."""

_END = "$"  # comes with the last letter, so that a final e can be told from any other
_LONGEST_NGRAM = 3
_LEAST_COUNT = 3
_MOST_FEATURES = 120
_CONTRACTS = 0.8
_EXPANDS = 0.6


class ProfileModel:
    """A contraction model, read along a word in both directions."""

    def __init__(self, weights: Weights) -> None:
        self.weights = {
            ngram: (float(less), float(more)) for ngram, (less, more) in weights.items()
        }
        self._mirrored = {ngram[::-1]: pair for ngram, pair in self.weights.items()}

    def boundaries(self, word: str) -> list[bool]:
        """A segment starts at each gap where the two profiles don't both find a contraction."""
        both = zip(self.forward(word), self.backward(word), strict=True)
        return [not (ahead and back) for ahead, back in both]

    def forward(self, word: str) -> list[bool]:
        """For each gap, whether the profile from the left finds a contraction there."""
        return _contractions([*word[:-1], word[-1] + _END], self.weights)

    def backward(self, word: str) -> list[bool]:
        """The same by the profile from the right."""
        return _contractions([_END + word[-1], *word[-2::-1]], self._mirrored)[::-1]

    @classmethod
    def train(cls, entries: Sequence[Entry]) -> "ProfileModel":
        """Induce features from a pool of n-grams, each paired with a future, two at a time."""
        ngrams_of = [_ngrams(word + _END) for word, _ in entries]
        counts = Counter(ngram for ngrams in ngrams_of for ngram in ngrams)
        pool = sorted(ngram for ngram, count in counts.items() if count >= _LEAST_COUNT)
        futures = np.sign([len(word) - len(phones) for word, phones in entries]).tolist()
        rounds = islice(induce_features(_groups(ngrams_of, futures, pool)), _MOST_FEATURES // 2)
        weights = np.zeros((len(pool), 2))
        for model in tqdm(rounds, "features", _MOST_FEATURES // 2, leave=False, unit="pair"):
            weights = model.weights.reshape(-1, 2).round(4)
        return cls(
            {ngram: list(pair) for ngram, pair in zip(pool, weights, strict=True) if pair.any()}
        )


def _contractions(letters: Sequence[str], weights: Weights) -> list[bool]:
    """Grow h by a letter at a time. After a contraction or an expansion, keep only its last."""
    found = []
    history, features = "", set()
    for letter in letters:
        history = history[-_LONGEST_NGRAM:] + letter
        features |= _ngrams(history) & weights.keys()
        contraction, expansion = _probabilities([weights[ngram] for ngram in features])
        found.append(contraction > _CONTRACTS)
        if contraction > _CONTRACTS or expansion > _EXPANDS:
            history, features = letter, set()
    return found[1:]


def _probabilities(weights: Sequence[Sequence[float]]) -> tuple[float, float]:
    """P(contraction | h) and P(expansion | h): the paper's equation 1, with a uniform prior."""
    scores = [math.fsum(pair[future] for pair in weights) for future in (0, 1)] + [0.0]
    less, more, same = (math.exp(score - max(scores)) for score in scores)
    return less / (less + more + same), more / (less + more + same)


def _ngrams(text: str) -> set[str]:
    sizes = range(1, _LONGEST_NGRAM + 1)
    return {text[start : start + size] for size in sizes for start in range(len(text))} - {_END}


def _groups(ngrams_of: Sequence[set[str]], futures: Sequence[int], pool: Sequence[str]) -> Groups:
    """A group for each word, of the futures 1, -1 and 0. The last has no features."""
    numbers = {ngram: 2 * number for number, ngram in enumerate(pool)}
    indices: list[int] = []
    starts = [0]
    for ngrams in ngrams_of:
        contraction = sorted(numbers[ngram] for ngram in ngrams if ngram in numbers)
        for row in contraction, [index + 1 for index in contraction], []:
            indices += row
            starts.append(len(indices))
    values = np.ones(len(indices), np.float32)
    rows = Rows(np.array(starts), np.array(indices, np.int32), values, 2 * len(pool))
    correct = np.equal.outer(futures, [1, -1, 0]).ravel()
    return Groups(rows, 3 * np.arange(len(futures) + 1), correct, np.ones(len(futures)))
