"""Training the MaxEnt classifier, with settings that cross-validation on the table chooses.

The model is an average of models with different settings. They are linear in the same features, so
the average is one model, as small and as quick as any of them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.linear import Rows, fit_classifier
from sayspell_plugins.routing.maxent import MaxEnt, feature_kinds, featurized, vectorized
from sayspell_plugins.routing.words import ByClass, Words


@dataclass(frozen=True)
class Settings:
    """`emphasis` scales the features of words and bigrams, of word pairs, and of characters."""

    rate: float = 2.0
    margin: float = 10.0
    dropout: float = 0.55
    emphasis: tuple[float, float, float] = (1.0, 1.0, 1.0)
    seed: int = 0


USUAL = Settings()
CANDIDATES = (
    USUAL,
    Settings(rate=0.8, dropout=0.65, seed=1),  # for noisy labels
    Settings(emphasis=(1.4, 1.2, 0.7), seed=2),  # for classes that whole words tell apart
    Settings(margin=4.0, dropout=0.4, emphasis=(0.7, 0.8, 1.2), seed=3),  # for few examples
)

Mixture = Mapping[Settings, float]
"""The settings to train with, each with its model's weight in the average."""

_EPOCHS, _FEWEST_STEPS = 12, 3000
_NEGLIGIBLE = 0.01  # smaller weights become 0, which makes the file far smaller
_SMOOTHING = 0.15


def train_maxent(by_class: ByClass, mixture: Mixture | None = None) -> MaxEnt:
    """Train on all the examples, by default with the usual settings alone."""
    features, idf, rows = featurized(list(chain.from_iterable(by_class)))
    weights = np.zeros((len(features), len(by_class)), np.float32)
    for settings, share in (mixture or {USUAL: 1.0}).items():
        weights += _fitted(features, rows, by_class, settings, share)
    weights[abs(weights) < _NEGLIGIBLE] = 0
    return MaxEnt(features, idf, weights.astype(np.float16))


def held_out_scores(
    training: ByClass, sentences: Sequence[Words], candidates: Sequence[Settings]
) -> Floats:
    """Train with each candidate and score the sentences. The axes: candidate, sentence, class."""
    from scipy.sparse import csr_array

    features, idf, rows = featurized(list(chain.from_iterable(training)))
    asked = vectorized(sentences, features, idf)
    matrix = csr_array((asked.values, asked.indices, asked.starts), (len(asked), asked.size))
    return np.array([matrix @ _fitted(features, rows, training, c) for c in candidates], np.float64)


def best_mixture(
    candidates: Sequence[Settings], scores: Floats, labels: NDArray[np.int64]
) -> Mixture:
    """The subset of the candidates whose averaged `held_out_scores` best predict the labels.

    Each is scaled to the spread of the first one's scores, which the confidence model expects.
    """
    spreads = scores.std(axis=2).mean(axis=1).clip(min=1)  # a model may say nothing of new text
    scales = spreads[0] / spreads
    sizes = range(1, len(candidates) + 1)
    subsets = [list(s) for size in sizes for s in combinations(range(len(candidates)), size)]
    best = max(subsets, key=lambda s: _soft_accuracy(np.tensordot(scales[s], scores[s], 1), labels))
    return {candidates[place]: float(scales[place] / len(best)) for place in best}


def _soft_accuracy(scores: Floats, labels: NDArray[np.int64]) -> float:
    """Accuracy with partial credit near a tie, so that a sentence or two can't swing the choice."""
    is_right = np.equal.outer(labels, np.arange(scores.shape[1]))
    leads = scores[is_right] - np.where(is_right, -np.inf, scores).max(axis=1)
    return float(np.tanh(leads / (_SMOOTHING * abs(leads).mean() + 1e-9)).mean())


def _fitted(
    features: NDArray[np.int32],
    rows: Rows,
    by_class: ByClass,
    settings: Settings,
    share: float = 1.0,
) -> NDArray[np.float32]:
    """One model's weights times `share`, with its emphasis folded in."""
    sizes = np.array([len(sentences) for sentences in by_class])
    emphasis = np.array(settings.emphasis, np.float32)[feature_kinds(features)]
    weights = fit_classifier(
        replace(rows, values=rows.values * emphasis[rows.indices]),
        np.repeat(np.arange(len(sizes)), sizes),
        len(sizes),
        epochs=max(_EPOCHS, _FEWEST_STEPS // len(rows)),
        rate=settings.rate,
        margin=settings.margin + np.log(sizes.mean() / sizes),  # wider for a rare class
        dropout=settings.dropout,
        seed=settings.seed,
    )
    weights *= share * emphasis[:, None]
    return weights
