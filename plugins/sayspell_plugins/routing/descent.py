"""Training the MaxEnt classifier.

The linear core's optimizers take a row for each candidate. All classes share one row here, and
150 copies of it would not fit in memory, so the weights are a matrix with a descent of its own.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import compiled
from sayspell_plugins.routing.maxent import MaxEnt, featurized
from sayspell_plugins.routing.words import Words

_EPOCHS, _FEWEST_STEPS = 12, 3000
_RATE, _MARGIN, _DROPOUT = 2.0, 10.0, 0.55  # chosen on sentences held out of four training sets
_NEGLIGIBLE = 0.01  # smaller weights become 0, which makes the file far smaller


def train_maxent(by_class: Sequence[Sequence[Words]]) -> MaxEnt:
    """Maximize the conditional likelihood of each sentence's class, with dropout and a margin."""
    features, idf, rows = featurized([words for sentences in by_class for words in sentences])
    sizes = np.array([len(sentences) for sentences in by_class])
    classes = np.repeat(np.arange(len(sizes)), sizes)
    margins = _MARGIN + np.log(sizes.mean() / sizes)  # wider for a rare class
    random = np.random.default_rng(0)
    weights = np.zeros((rows.size, len(sizes)), np.float32)
    epochs = max(_EPOCHS, _FEWEST_STEPS // len(rows))
    for epoch in range(epochs):
        kept = random.random(len(rows.values), np.float32) >= _DROPOUT
        values = rows.values * kept / np.float32(1 - _DROPOUT)
        order, step = random.permutation(len(rows)), _RATE * (1 - epoch / epochs)
        _descend(weights, order, step, margins, classes, rows.starts, rows.indices, values)
    weights[abs(weights) < _NEGLIGIBLE] = 0
    return MaxEnt(features, idf, weights.astype(np.float16))


@compiled
def _descend(
    weights: NDArray[np.float32],
    order: NDArray[np.int64],
    step: float,
    margins: NDArray[np.float64],
    classes: NDArray[np.int64],
    starts: NDArray[np.int64],
    indices: NDArray[np.int32],
    values: NDArray[np.float32],
) -> None:
    """One pass of stochastic gradient descent, in which the right class starts a margin behind."""
    count = weights.shape[1]
    for example in order:
        scores = np.zeros(count, np.float32)
        scores[classes[example]] = -margins[classes[example]]
        for entry in range(starts[example], starts[example + 1]):
            row, value = weights[indices[entry]], values[entry]
            if value:
                for label in range(count):
                    scores[label] += value * row[label]
        slopes = np.exp(np.maximum(scores - scores.max(), np.float32(-30)))
        slopes *= step / slopes.sum()
        slopes[classes[example]] -= step
        for entry in range(starts[example], starts[example + 1]):
            row, value = weights[indices[entry]], values[entry]
            if value:
                for label in range(count):
                    row[label] -= value * slopes[label]
