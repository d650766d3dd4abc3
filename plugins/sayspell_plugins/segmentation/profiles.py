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
# Every string has the empty n-gram, so its weights are the prior P0(f). Without them the prior
# leaks into the weights of last letters, which most substrings lack.
_PRIOR = ""
_LONGEST_NGRAM = 3
_LEAST_COUNT = 3
_FEATURES_A_ROUND, _ROUNDS = 4, 50
_CONTRACTS = 0.7
_EXPANDS = 0.6


class ProfileModel:
    """A contraction model, read along a word in both directions.

    A profile peaks where P(contraction | h) passes `threshold`. A `strict` model joins letters only
    where both profiles peak at the same gap, as the paper does.
    """

    def __init__(
        self, weights: Weights, threshold: float = _CONTRACTS, strict: bool = True
    ) -> None:
        self.weights = {
            ngram: (float(less), float(more)) for ngram, (less, more) in weights.items()
        }
        self.threshold, self.strict = threshold, strict
        self._mirrored = {ngram[::-1]: pair for ngram, pair in self.weights.items()}

    def boundaries(self, word: str) -> list[bool]:
        """For each gap between letters, whether a segment starts there."""
        ahead, back = self.forward(word), self.backward(word)
        agreed = [one and other for one, other in zip(ahead, back, strict=True)]
        joined = agreed.copy()
        if joined and not self.strict:
            letters = _marked(word)
            # A profile peaks once it has read a whole n-gram, so the two peak at opposite ends of
            # a trigram such as "tio". That is one contraction, and the first gap takes it.
            for gap in range(len(joined) - 1):
                if back[gap] and ahead[gap + 1] and not (agreed[gap] or agreed[gap + 1]):
                    joined[gap] = self._contracts("".join(letters[gap : gap + 3]))
            # A last letter that contracts on its own is silent.
            joined[-1] = joined[-1] or self._contracts(letters[-1])
        return [not is_joined for is_joined in joined]

    def forward(self, word: str) -> list[bool]:
        """For each gap, whether the profile from the left peaks there."""
        return _peaks(_marked(word), self.weights, self.threshold)

    def backward(self, word: str) -> list[bool]:
        """For each gap, whether the profile from the right peaks there."""
        return _peaks([_END + word[-1], *word[-2::-1]], self._mirrored, self.threshold)[::-1]

    def _contracts(self, text: str) -> bool:
        weights = [self.weights[ngram] for ngram in _ngrams(text) & self.weights.keys()]
        return _probabilities(weights)[0] > self.threshold

    @classmethod
    def train(cls, entries: Sequence[Entry]) -> "ProfileModel":
        """Induce features from a pool of n-grams, each paired with a future, a few at a time."""
        ngrams_of = [_ngrams(word + _END) for word, _ in entries]
        counts = Counter(ngram for ngrams in ngrams_of for ngram in ngrams)
        pool = sorted(ngram for ngram, count in counts.items() if count >= _LEAST_COUNT)
        futures = np.sign([len(word) - len(phones) for word, phones in entries]).tolist()
        rounds = induce_features(_groups(ngrams_of, futures, pool), _FEATURES_A_ROUND)
        weights = np.zeros((len(pool), 2))
        for model in tqdm(islice(rounds, _ROUNDS), "features", _ROUNDS, leave=False, unit="round"):
            weights = model.weights.reshape(-1, 2).round(4)
        used = {ngram: list(pair) for ngram, pair in zip(pool, weights, strict=True) if pair.any()}
        return cls(used, strict=False)


def _marked(word: str) -> list[str]:
    return [*word[:-1], word[-1] + _END]


def _peaks(letters: Sequence[str], weights: Weights, threshold: float) -> list[bool]:
    """Grow h letter by letter. After a contraction or an expansion, h restarts at that letter."""
    found = []
    history, features = "", set()
    for letter in letters:
        history = history[-_LONGEST_NGRAM:] + letter
        features |= _ngrams(history) & weights.keys()
        contraction, expansion = _probabilities([weights[ngram] for ngram in features])
        found.append(contraction > threshold)
        if contraction > threshold or expansion > _EXPANDS:
            history, features = letter, set()
    return found[1:]


def _probabilities(weights: Sequence[Sequence[float]]) -> tuple[float, float]:
    """P(contraction | h) and P(expansion | h): the paper's equation 1."""
    scores = [math.fsum(pair[future] for pair in weights) for future in (0, 1)] + [0.0]
    less, more, same = (math.exp(score - max(scores)) for score in scores)
    return less / (less + more + same), more / (less + more + same)


def _ngrams(text: str) -> set[str]:
    sizes = range(1, _LONGEST_NGRAM + 1)
    found = {text[start : start + size] for size in sizes for start in range(len(text))}
    return (found | {_PRIOR}) - {_END}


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
