"""A trained log-linear model."""

from collections.abc import Iterable

import numpy as np

from sayspell.arrays import Floats
from sayspell.linear._features import Features, Rows
from sayspell.models.modelfile import Arrays


class LinearModel:
    """A weight for each hashed feature."""

    def __init__(self, weights: Floats) -> None:
        self.weights = weights

    def scores(self, candidates: Iterable[Features]) -> Floats:
        """Each candidate's weighted sum of features."""
        return Rows.hashed(candidates, len(self.weights)).dot(self.weights)

    def probabilities(self, candidates: Iterable[Features]) -> Floats:
        """The softmax of the candidates' scores."""
        scores = self.scores(candidates)
        return np.asarray(np.exp(scores - np.logaddexp.reduce(scores)))

    def probability(self, features: Features) -> float:
        """The probability of yes, for a model trained on `Choice.yes_or_no`."""
        return float(self.probabilities([features, ()])[0])

    def to_arrays(self) -> Arrays:
        """The arrays that store the model in a model file."""
        return {"weights": self.weights.astype(np.float32)}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "LinearModel":
        """The inverse of `to_arrays`. Raises `ValueError` if the weights are unusable."""
        weights = arrays["weights"].astype(np.float64)
        if weights.ndim != 1 or not len(weights) or not np.isfinite(weights).all():
            raise ValueError("the weights are not a row of finite numbers")
        return cls(weights)
