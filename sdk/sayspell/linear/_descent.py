"""One compiled pass of stochastic gradient descent."""

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import compiled
from sayspell.linear._features import Floats

# Most candidates are soon ruled out, and their updates are not worth the time.
_NEGLIGIBLE = 1e-5


@compiled
def descend(
    weights: NDArray[np.float32],
    order: NDArray[np.int64],
    step: float,
    every: bool,
    group_starts: NDArray[np.int64],
    correct: NDArray[np.bool_],
    group_weights: Floats,
    row_starts: NDArray[np.int64],
    indices: NDArray[np.int32],
    values: NDArray[np.float32],
) -> float:
    """Step `weights` down the gradient of each example in `order`, and give the summed loss."""
    total = 0.0
    for group in order:
        first, end = group_starts[group], group_starts[group + 1]
        scores = np.empty(end - first)
        for row in range(first, end):
            score = 0.0
            for entry in range(row_starts[row], row_starts[row + 1]):
                score += weights[indices[entry]] * values[entry]
            scores[row - first] = score
        loss, by_score = _loss_and_slopes(scores, correct[first:end], every)
        total += group_weights[group] * loss
        for row in range(first, end):
            if abs(by_score[row - first]) > _NEGLIGIBLE:
                change = step * group_weights[group] * by_score[row - first]
                for entry in range(row_starts[row], row_starts[row + 1]):
                    weights[indices[entry]] -= change * values[entry]
    return total


@compiled
def _loss_and_slopes(
    scores: Floats, correct: NDArray[np.bool_], every: bool
) -> tuple[float, Floats]:
    """`every_correct` or `any_correct`, for one example."""
    log_all = log_correct = -np.inf
    count, correct_sum = 0, 0.0
    for place in range(len(scores)):
        log_all = np.logaddexp(log_all, scores[place])
        if correct[place]:
            log_correct = np.logaddexp(log_correct, scores[place])
            count, correct_sum = count + 1, correct_sum + scores[place]
    slopes = np.empty(len(scores))
    for place in range(len(scores)):
        slopes[place] = np.exp(scores[place] - log_all) * (count if every else 1)
        if correct[place]:
            slopes[place] -= 1.0 if every else np.exp(scores[place] - log_correct)
    return count * log_all - correct_sum if every else log_all - log_correct, slopes
