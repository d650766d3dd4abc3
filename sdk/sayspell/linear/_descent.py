"""One compiled pass of stochastic gradient descent."""

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.compiled import compiled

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
    margins: Floats,
    row_starts: NDArray[np.int64],
    indices: NDArray[np.int32],
    values: NDArray[np.float32],
) -> float:
    """Step `weights` down the gradient of each example in `order`, and return the summed loss.

    A row of features scores one candidate for each column of `weights`. A ranker has one column
    and many rows in an example; a classifier has one row and a column for each class.
    """
    total, width = 0.0, weights.shape[1]
    for group in order:
        first, end = group_starts[group], group_starts[group + 1]
        scores = np.zeros((end - first) * width, np.float32)
        for row in range(first, end):
            entries, at = slice(row_starts[row], row_starts[row + 1]), (row - first) * width
            _add_scores(weights, indices[entries], values[entries], scores[at : at + width])
        is_correct = correct[first * width : end * width]
        loss, slopes = _loss_and_slopes(scores, is_correct, margins[group], every)
        total += group_weights[group] * loss
        for row in range(first, end):
            entries, at = slice(row_starts[row], row_starts[row + 1]), (row - first) * width
            size = step * group_weights[group]
            _update(weights, indices[entries], values[entries], slopes[at : at + width], size)
    return total


@compiled
def _add_scores(
    weights: NDArray[np.float32],
    indices: NDArray[np.int32],
    values: NDArray[np.float32],
    scores: NDArray[np.float32],
) -> None:
    if len(scores) == 1:  # setting up a loop over one column would take most of the time
        score = 0.0
        for entry in range(len(indices)):
            score += weights[indices[entry], 0] * values[entry]
        scores[0] = score
        return
    for entry in range(len(indices)):
        index, value = indices[entry], values[entry]
        if value:
            for column in range(len(scores)):
                scores[column] += weights[index, column] * value


@compiled
def _update(
    weights: NDArray[np.float32],
    indices: NDArray[np.int32],
    values: NDArray[np.float32],
    slopes: NDArray[np.float32],
    size: float,
) -> None:
    is_needed = False
    for slope in slopes:
        is_needed |= slope != 0
    if is_needed and len(slopes) == 1:
        change = size * slopes[0]
        for entry in range(len(indices)):
            weights[indices[entry], 0] -= change * values[entry]
    elif is_needed:
        for entry in range(len(indices)):
            index, value = indices[entry], np.float32(size * values[entry])
            if value:
                for column in range(len(slopes)):
                    weights[index, column] -= slopes[column] * value


@compiled
def _loss_and_slopes(
    scores: NDArray[np.float32], correct: NDArray[np.bool_], margin: float, every: bool
) -> tuple[float, NDArray[np.float32]]:
    """`every_correct` or `any_correct` for one example, with `margin` off the correct scores."""
    peak = log_correct = -np.inf
    count, correct_sum = 0, 0.0
    shares = np.empty(len(scores))
    for place in range(len(scores)):
        shares[place] = scores[place] - margin * correct[place]
        peak = max(peak, shares[place])
        if correct[place]:
            log_correct = np.logaddexp(log_correct, shares[place])
            count, correct_sum = count + 1, correct_sum + shares[place]
    mass = 0.0
    for place in range(len(scores)):
        shares[place] = np.exp(shares[place] - peak)
        mass += shares[place]
    slopes = np.empty(len(scores), np.float32)
    for place in range(len(scores)):
        slope = shares[place] / mass * (count if every else 1)
        if correct[place]:
            slope -= 1.0 if every else np.exp(scores[place] - margin - log_correct)
        slopes[place] = slope if abs(slope) > _NEGLIGIBLE else 0.0
    log_all = peak + np.log(mass)
    return count * log_all - correct_sum if every else log_all - log_correct, slopes
