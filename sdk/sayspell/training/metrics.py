"""Scores of a model's confidences."""

import numpy as np
from numpy.typing import ArrayLike

_BINS = 10


def calibration_error(confidences: ArrayLike, correct: ArrayLike) -> float:
    """Expected calibration error: the mean gap between confidence and accuracy, in ten bins."""
    claimed = np.asarray(confidences, float)
    bins = (claimed * _BINS).astype(int).clip(0, _BINS - 1)
    gaps = np.bincount(bins, claimed - np.asarray(correct, float))
    return float(abs(gaps).sum() / len(claimed))
