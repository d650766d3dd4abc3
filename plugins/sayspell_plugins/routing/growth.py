"""Training the n-gram classifiers: by maximum likelihood, then by the growth transform."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from sayspell.arrays import Floats
from sayspell.linear import Groups, Rows, any_correct
from sayspell.ngram import BOUNDARY
from sayspell_plugins.routing.interpolation import (
    ClassModels,
    Counts,
    interpolation_weights,
    numbered,
    walk,
)
from sayspell_plugins.routing.words import ByClass, Vocabulary, Words

_HELD_OUT_SHARE = 0.3
_MOST_ITERATIONS = 100
_BETA_GRID = (0.3, 1.0, 3.0)
_EPSILON = 0.1


def train_ngrams(
    vocabulary: Vocabulary, by_class: ByClass, order: int, conditional: bool = False
) -> ClassModels:
    """Tune on a 70/30 split of each class's sentences, then train on all of them."""
    main, held_out = zip(*map(_split, by_class), strict=True)
    tuning, counts = Counts(vocabulary, main, order), Counts(vocabulary, by_class, order)
    weights = interpolation_weights(tuning, held_out)
    frequencies = counts.frequencies
    if conditional and any(held_out):
        iterations, beta_max = _tuned(tuning, weights, main, held_out)
        likelihood = ConditionalLikelihood(counts, weights, by_class)
        for grown in islice(_ascent(likelihood, beta_max), iterations + 1):
            frequencies = grown
    return counts.models(frequencies, weights)


class ConditionalLikelihood:
    """L(C|W) of some sentences (eq. 3), as a function of the relative frequencies.

    The λs are fixed, so log P(W|c) is a constant plus a sum of the log probabilities of n-grams:
    a linear model, with a candidate for each class.
    """

    def __init__(self, counts: Counts, weights: Floats, by_class: ByClass) -> None:
        self.counts, self._backoffs = counts, counts.backoffs(weights)
        text = numbered(counts.vocabulary, list(chain.from_iterable(by_class)))
        ends = np.flatnonzero(text == BOUNDARY) + 1
        lengths, classes = np.diff(ends, prepend=0), len(by_class)
        starts = np.concatenate([[0], np.cumsum(np.repeat(lengths, classes))])
        ngrams, scores = np.zeros(starts[-1], np.int32), np.zeros((len(ends), classes))
        within = np.arange(len(text)) - np.repeat(ends - lengths, lengths)
        for label, model in enumerate(counts.models(counts.frequencies, weights).models):
            places = np.repeat(starts[label:-1:classes], lengths) + within
            ngrams[places] = counts.read(label, text)[0]
            scores[:, label] = np.add.reduceat(walk(model.nodes, text)[1], ends - lengths)
        rows = Rows(starts, ngrams, np.ones(len(ngrams), np.float32), len(self._backoffs))
        correct = np.repeat(np.eye(classes, dtype=np.bool_), list(map(len, by_class)), axis=0)
        groups = np.arange(len(ends) + 1) * classes
        self._groups = Groups(rows, groups, correct.ravel(), np.ones(len(ends)))
        varying = rows.dot(np.log(counts.probabilities(counts.frequencies, self._backoffs)))
        self._constants = (scores + counts.log_priors).ravel() - varying

    def __call__(self, frequencies: Floats) -> tuple[float, Floats]:
        """L, and for each n-gram its slope: the sum of α(h, c) C_CML(w, h, c) / P(w|h, c)."""
        counts, rows = self.counts, self._groups.rows
        probs = counts.probabilities(frequencies, self._backoffs)
        loss, by_score = any_correct(self._groups, rows.dot(np.log(probs)) + self._constants)
        slopes, shares = rows.weighted_sum(-by_score) / probs, self._backoffs[counts.context]
        for level in counts.levels[:0:-1]:
            slopes += np.bincount(counts.suffix[level], (shares * slopes)[level], len(slopes))
        return -loss, (1 - shares) * slopes


def growth_transform(
    counts: Counts, frequencies: Floats, slopes: Floats, beta_max: float
) -> Floats:
    """One step of the rational function growth transform (eq. 5).

    f⁺(w|h, c) is in proportion to f(w|h, c) (1 + β(h, c) slope / C_ML(h, c)). β(h, c) starts at
    `beta_max`, and is lowered until each of its context's factors is at least ε.
    """
    context = counts.context
    pull = np.where(frequencies > 0, slopes / np.maximum(counts.total[context], 1), 0)
    hardest = np.full(len(pull), (1 - _EPSILON) / beta_max)
    np.maximum.at(hardest, context, -pull)
    beta = (1 - _EPSILON) / hardest
    grown = frequencies * (1 + beta[context] * pull)
    norm = np.bincount(context, grown, len(grown))[context]
    return np.divide(grown, norm, out=grown, where=norm > 0)


def _ascent(likelihood: ConditionalLikelihood, beta_max: float) -> Iterator[Floats]:
    """The maximum likelihood frequencies, then those of each step for as long as L grows."""
    frequencies, last = likelihood.counts.frequencies, -np.inf
    while (found := likelihood(frequencies))[0] > last:
        yield frequencies
        last, slopes = found
        frequencies = growth_transform(likelihood.counts, frequencies, slopes, beta_max)


def _tuned(counts: Counts, weights: Floats, main: ByClass, held_out: ByClass) -> tuple[int, float]:
    """The number of iterations and the β_max under which the held-out classes are likeliest."""
    training, judging = (ConditionalLikelihood(counts, weights, part) for part in (main, held_out))
    _, iterations, beta_max = max(
        (judging(frequencies)[0], iterations, beta_max)
        for beta_max in _BETA_GRID
        for iterations, frequencies in enumerate(
            islice(_ascent(training, beta_max), _MOST_ITERATIONS + 1)
        )
    )
    return iterations, beta_max


def _split(sentences: Sequence[Words]) -> tuple[list[Words], list[Words]]:
    shuffled = [sentences[place] for place in np.random.default_rng(0).permutation(len(sentences))]
    held = round(_HELD_OUT_SHARE * len(sentences))
    return shuffled[held:], shuffled[:held]
