"""Improved iterative scaling (Della Pietra, Della Pietra and Lafferty)."""

import numpy as np

from sayspell.arrays import Floats
from sayspell.errors import InputError
from sayspell.linear._groups import Groups
from sayspell.linear._model import LinearModel

_NEWTON_STEPS = 30
_SETTLED = 1e-6


def fit_scaling(
    groups: Groups, l2: float = 0.1, iterations: int = 100, start: LinearModel | None = None
) -> LinearModel:
    """Maximize the likelihood, less `l2` / 2 times the squared weights, from `start` or from zero.

    With f#(y) the sum of a candidate's features, each round adds to every weight λ_i the δ_i with
    Σ_y p(y) f_i(y) exp(δ_i f#(y)) + l2 (λ_i + δ_i) = the count of f_i in the correct candidates.
    """
    rows = groups.rows
    if (rows.values < 0).any() or l2 <= 0:
        raise InputError("iterative scaling needs features of at least 0, and an l2 above 0")
    row_of_entry = np.repeat(np.arange(len(rows)), np.diff(rows.starts))
    used, feature_of_entry = np.unique(rows.indices, return_inverse=True)
    # Entries with one feature and one f# make a single term of that feature's equation.
    totals, total_of_row = np.unique(rows.dot(np.ones(rows.size)), return_inverse=True)
    keys = feature_of_entry * len(totals) + total_of_row[row_of_entry]
    terms, term_of_entry = np.unique(keys, return_inverse=True)
    feature_of_term, total_of_term = terms // len(totals), totals[terms % len(totals)]

    weights = np.zeros(rows.size) if start is None else start.weights.copy()
    for _ in range(iterations if len(used) else 0):
        expected, wanted = (
            (groups.spread(groups.weights) * shares)[row_of_entry] * rows.values
            for shares in candidate_shares(groups, rows.dot(weights))
        )
        targets = np.bincount(feature_of_entry, wanted) - l2 * weights[used]
        masses = np.bincount(term_of_entry, expected)
        deltas = np.zeros(len(used))
        for _ in range(_NEWTON_STEPS):
            scaled = masses * np.exp(deltas[feature_of_term] * total_of_term)
            excess = np.bincount(feature_of_term, scaled) + l2 * deltas - targets
            step = excess / (np.bincount(feature_of_term, scaled * total_of_term) + l2)
            deltas -= np.maximum(step, -2 / totals[-1].clip(1))  # a long step up overflows
            if np.abs(step).max() < _SETTLED:
                break
        weights[used] += deltas
        if np.abs(deltas).max() < _SETTLED:
            break
    return LinearModel(weights)


def candidate_shares(groups: Groups, scores: Floats) -> tuple[Floats, Floats]:
    """Each candidate's probability in its group, and among its group's correct candidates."""
    among_all, among_correct = (
        np.exp(part - groups.spread(groups.log_sums(part)))
        for part in (scores, np.where(groups.correct, scores, -np.inf))
    )
    return among_all, among_correct
