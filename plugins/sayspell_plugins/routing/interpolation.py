"""An n-gram model for each class, smoothed by deleted interpolation (Chelba and Acero's eq. 2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sayspell.arrays import Floats, Integers
from sayspell.compiled import compiled
from sayspell.models.modelfile import Arrays
from sayspell.ngram import BOUNDARY, NgramModel, Nodes, advance, witten_bell
from sayspell_plugins.routing.words import Vocabulary, Words

_START = 1  # the node of the boundary
_BUCKETS = 32
_EM_ITERATIONS = 20


@dataclass(frozen=True)
class ClassModels:
    """P(W|C) and log P(C) for each class."""

    vocabulary: Vocabulary
    models: Sequence[NgramModel]
    log_priors: Floats

    def scores(self, words: Words) -> Floats:
        """log P(W|C) + log P(C) for each class."""
        text = numbered(self.vocabulary, [words])
        return self.log_priors + [walk(model.nodes, text)[1].sum() for model in self.models]

    def to_arrays(self) -> Arrays:
        """The models for a model file, without their vocabulary."""
        arrays = {
            f"{number}/{key}": array
            for number, model in enumerate(self.models)
            for key, array in model.to_arrays().items()
            if key != "symbols"
        }
        return {**arrays, "log_priors": self.log_priors}

    @classmethod
    def from_arrays(cls, arrays: Arrays, vocabulary: Vocabulary, classes: int) -> "ClassModels":
        """The inverse of `to_arrays`. Raises `ValueError` if the arrays are unsound."""
        parts = [{"symbols": np.array(vocabulary.words)} for _ in range(classes)]
        for name in arrays.keys() - {"log_priors"}:
            number, key = name.split("/")
            parts[int(number)][key] = arrays[name]
        models = [NgramModel.from_arrays(part) for part in parts]
        log_priors = arrays["log_priors"].astype(np.float64).reshape(classes)
        for model in models:
            if model.nodes["first_child"][1] != len(vocabulary.words) + 2:
                raise ValueError("a class's model lacks some words")
            numbers = model.nodes["log_prob"], model.nodes["log_backoff"], log_priors
            if not np.isfinite(np.concatenate(numbers)).all():
                raise ValueError("a probability is not a finite number")
        return cls(vocabulary, models, log_priors)


class Counts:
    """The n-grams of all classes as one array of trie nodes, class after class.

    An n-gram (h, w) has its `context` h, its `suffix` without the oldest word, and its relative
    frequency f(w|h, c). As a context it has its `total` count and the `bucket` that ties its λ.
    """

    def __init__(
        self, vocabulary: Vocabulary, by_class: Sequence[Sequence[Words]], order: int
    ) -> None:
        self.vocabulary, self.order = vocabulary, order
        sizes = np.array([len(sentences) for sentences in by_class])
        self.log_priors = np.log(sizes / sizes.sum())
        # Only the shapes of these tries are used, and not their smoothing.
        tries = [witten_bell(vocabulary.words, sentences, order).nodes for sentences in by_class]
        self._bounds = list(pairwise(np.cumsum([0, *map(len, tries)])))
        self._nodes = np.concatenate(tries)
        offsets = np.repeat([start for start, _ in self._bounds], list(map(len, tries)))
        self.suffix = self._nodes["suffix"] + offsets
        self.context = np.concatenate(list(map(_parents, tries))) + offsets
        self.length = np.full(len(offsets), -1)
        self.length[np.unique(offsets)] = 0
        is_ngram = self.context != np.arange(len(offsets))
        self.levels = []
        for length in range(order):
            self.levels.append(np.flatnonzero(is_ngram & (self.length[self.context] == length)))
            self.length[self.levels[-1]] = length + 1

        read = [
            self.read(label, numbered(vocabulary, own))[0] for label, own in enumerate(by_class)
        ]
        counts = np.bincount(np.concatenate(read), minlength=len(offsets)).astype(np.float64)
        for level in self.levels[:0:-1]:
            counts += np.bincount(self.suffix[level], counts[level], len(counts))
        self.total = np.bincount(self.context, counts, len(counts))
        self.frequencies = counts / np.maximum(self.total[self.context], 1)
        self.bucket = self.length * _BUCKETS + np.log2(np.maximum(self.total, 1)).astype(np.int64)

    def read(self, label: int, text: Integers) -> tuple[Integers, Integers]:
        """For each word, the longest n-gram of a class that ends with it, and the one before it."""
        start, end = self._bounds[label]
        found = walk(self._nodes[start:end], text)[0]
        before = np.concatenate([[_START], np.where(text == BOUNDARY, _START, found)[:-1]])
        return found + start, before + start

    def suffixes(self, nodes: Integers) -> Integers:
        """Row k has each node's suffix of k words, or -1 where the node is shorter."""
        rows = np.full((self.order + 1, len(nodes)), -1)
        for length in range(self.order, -1, -1):
            fits = self.length[nodes] == length
            rows[length, fits] = nodes[fits]
            nodes = np.where(fits, self.suffix[nodes], nodes)
        return rows

    def backoffs(self, weights: Floats) -> Floats:
        """λ(h) for each node, from the buckets' weights. A context with no count passes all on."""
        return np.where(self.total > 0, weights.take(self.bucket, mode="clip"), 1.0)

    def probabilities(self, frequencies: Floats, backoffs: Floats) -> Floats:
        """P(w|h) = λ(h) P(w|shorter h) + (1 - λ(h)) f(w|h), down to the uniform distribution."""
        probs = np.full(len(frequencies), 1 / (len(self.vocabulary.words) + 1))
        for level in self.levels:
            share = backoffs[self.context[level]]
            probs[level] = share * probs[self.suffix[level]] + (1 - share) * frequencies[level]
        return probs

    def models(self, frequencies: Floats, weights: Floats) -> ClassModels:
        """The back-off models that these frequencies and bucket weights stand for."""
        nodes, backoffs = self._nodes.copy(), self.backoffs(weights)
        nodes["log_prob"] = np.log(self.probabilities(frequencies, backoffs))
        nodes["log_backoff"] = np.log(backoffs)
        models = [NgramModel(self.vocabulary.words, nodes[a:b]) for a, b in self._bounds]
        return ClassModels(self.vocabulary, models, self.log_priors)


def interpolation_weights(main: Counts, held_out: Sequence[Sequence[Words]]) -> Floats:
    """λ for each bucket, by EM on each class's held-out sentences. Classes share their buckets."""
    size = main.order * _BUCKETS
    read = [main.read(c, numbered(main.vocabulary, own)) for c, own in enumerate(held_out) if own]
    if not read:
        return np.full(size, 0.5)
    found, before = (main.suffixes(np.concatenate(part)) for part in zip(*read, strict=True))
    frequencies = np.where(found[1:] >= 0, main.frequencies[found[1:]], 0)
    is_seen = (before[:-1] >= 0) & (main.total[before[:-1]] > 0)
    buckets = np.where(is_seen, main.bucket[before[:-1]], size)
    weights = np.full(size, 0.5)
    for _ in range(_EM_ITERATIONS):
        shares = np.append(weights, 1.0)[buckets]
        probs = [np.full(buckets.shape[1], 1 / (len(main.vocabulary.words) + 1))]
        for share, frequency in zip(shares, frequencies, strict=True):
            probs.append(share * probs[-1] + (1 - share) * frequency)
        # Half a word each way keeps every weight off 0 and 1.
        reaching, reached, passed = np.ones(buckets.shape[1]), np.ones(size), np.full(size, 0.5)
        for k in reversed(range(main.order)):
            reached += np.bincount(buckets[k], reaching, size + 1)[:size]
            reaching = reaching * shares[k] * probs[k] / probs[k + 1]
            passed += np.bincount(buckets[k], reaching, size + 1)[:size]
        weights = passed / reached
    # All the data has counts that the main part lacks: they take the nearest bucket's weight.
    for row, is_met in zip(
        weights.reshape(-1, _BUCKETS), reached.reshape(-1, _BUCKETS) > 1, strict=True
    ):
        if is_met.any():
            row[:] = np.interp(np.arange(_BUCKETS), np.flatnonzero(is_met), row[is_met])
    return weights


def numbered(vocabulary: Vocabulary, sentences: Sequence[Words]) -> Integers:
    """Sentences end to end as numbers, each followed by a boundary."""
    return np.array([n for words in sentences for n in (*vocabulary.numbers(words), BOUNDARY)])


@compiled
def walk(nodes: Nodes, text: Integers) -> tuple[Integers, Floats]:
    """For each word, the node that it leads to and its log probability."""
    found, log_probs = np.zeros(len(text), np.int64), np.zeros(len(text))
    node = np.int64(_START)
    for place in range(len(text)):
        found[place], log_probs[place] = advance(nodes, node, text[place])
        node = np.int64(_START) if text[place] == BOUNDARY else found[place]
    return found, log_probs


def _parents(nodes: Nodes) -> Integers:
    """Each node's parent. The root and the closing node are their own."""
    inner = np.repeat(np.arange(len(nodes) - 1), np.diff(nodes["first_child"]))
    return np.concatenate([[0], inner, [len(nodes) - 1]])
