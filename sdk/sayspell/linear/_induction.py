"""Greedy feature induction (Della Pietra, Della Pietra and Lafferty)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.errors import InputError
from sayspell.linear._features import Rows
from sayspell.linear._groups import Groups
from sayspell.linear._model import LinearModel
from sayspell.linear._objectives import any_correct
from sayspell.linear._scaling import candidate_shares, fit_scaling

_NEWTON_STEPS = 20
_SETTLED = 1e-2
_SCALING_ROUNDS = 15


def induce_features(
    groups: Groups, per_round: int = 2, least_gain: float = 1e-4, l2: float = 0.1
) -> Iterator[LinearModel]:
    """Grow a model from the pool of binary features in `groups`, yielding it after each round.

    A round adds the `per_round` features with the highest gain, and retrains by iterative scaling.
    It stops when no feature would improve the log likelihood by the fraction `least_gain`.
    """
    pool = Pool(groups)
    model = LinearModel(np.zeros(groups.rows.size))
    chosen = np.zeros(groups.rows.size, bool)
    scores = np.zeros(len(groups.rows))
    while True:
        gains, alphas = pool.gains(scores, l2)
        gains[chosen] = 0
        best = np.argsort(-gains, kind="stable")[:per_round]
        best = best[gains[best] > max(least_gain * any_correct(groups, scores)[0], 1e-9)]
        if not len(best):
            return
        chosen[best] = True
        start = model.weights.copy()
        # Each α is right for its feature alone; their mean cannot lower a concave likelihood.
        start[best] = alphas[best] / len(best)
        active = replace(groups, rows=_only(groups.rows, chosen))
        model = fit_scaling(active, l2, _SCALING_ROUNDS, LinearModel(start))
        scores = active.rows.dot(model.weights)
        yield model


class Pool:
    """Binary features, indexed by the groups in which each is on."""

    def __init__(self, groups: Groups) -> None:
        rows, count = groups.rows, len(groups.weights)
        self._groups = groups
        self._row_of_entry = np.repeat(np.arange(len(rows)), np.diff(rows.starts))
        places = rows.indices.astype(np.int64) * len(rows) + self._row_of_entry
        if (rows.values != 1).any() or len(np.unique(places)) < len(places):
            raise InputError("feature induction needs binary features, each once in a candidate")
        group_of_row = np.repeat(np.arange(count), np.diff(groups.starts))
        keys = rows.indices.astype(np.int64) * count + group_of_row[self._row_of_entry]
        pairs, self._pair_of_entry = np.unique(keys, return_inverse=True)
        self._features, self._weights = pairs // count, groups.weights[pairs % count]
        self._alphas = np.zeros(rows.size)

    def gains(self, scores: Floats, l2: float) -> tuple[Floats, Floats]:
        """For each feature f, the most that its weight α alone can gain, and that α.

        With q(x) the probability of the candidates of x that have f, the gain is
        G(α) = α count(f in the correct candidates) - Σ_x log(1 + q(x) (e^α - 1)) - l2 α² / 2.
        """
        groups, size = self._groups, self._groups.rows.size
        among_all, among_correct = candidate_shares(groups, scores)
        counts = groups.rows.weighted_sum(groups.spread(groups.weights) * among_correct)
        q = np.bincount(self._pair_of_entry, among_all[self._row_of_entry]).clip(0, 1)

        def summed(per_pair: Floats) -> Floats:
            return np.bincount(self._features, self._weights * per_pair, size).astype(np.float64)

        alphas = self._alphas  # those of the last call are close
        for attempt in range(_NEWTON_STEPS):
            raised = q * np.exp(alphas)[self._features]
            on = raised / (1 - q + raised)
            step = (counts - summed(on) - l2 * alphas) / (summed(on * (1 - on)) + l2)
            # The shrinking bound stops Newton's method from leaping to and fro.
            alphas = alphas + step.clip(-2 * 0.85**attempt, 2 * 0.85**attempt)
            if np.abs(step).max() < _SETTLED:
                break
        self._alphas = alphas
        losses = summed(np.log1p(q * np.expm1(alphas)[self._features]))
        return alphas * counts - losses - l2 / 2 * alphas**2, alphas


def _only(rows: Rows, features: NDArray[np.bool_]) -> Rows:
    kept = features[rows.indices]
    starts = np.concatenate([[0], np.cumsum(kept)])[rows.starts]
    return Rows(starts, rows.indices[kept], rows.values[kept], rows.size)
