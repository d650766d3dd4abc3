from itertools import islice, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

from sayspell import InputError
from sayspell.linear import (
    Choice,
    Groups,
    Rows,
    any_correct,
    feature_index,
    fit_lbfgs,
    fit_scaling,
    induce_features,
)
from sayspell.linear._induction import Pool

SIZE = 5
seeds = st.integers(0, 10**6)


def random_groups(seed, binary):
    """Twelve weighted groups of three candidates, and their features as a matrix."""
    chance = np.random.default_rng(seed)
    matrix = (chance.random((36, SIZE)) < 0.4) * (
        1 if binary else chance.integers(1, 5, (36, SIZE)) / 2
    )
    row_numbers, indices = np.nonzero(matrix)
    starts = np.searchsorted(row_numbers, np.arange(37))
    rows = Rows(starts, indices.astype(np.int32), matrix[matrix > 0].astype(np.float32), SIZE)
    correct = np.equal.outer(chance.integers(0, 3, 12), range(3)).ravel()
    return Groups(rows, np.arange(0, 37, 3), correct, chance.uniform(0.5, 2, 12)), matrix


def loss(groups, weights, l2):
    return any_correct(groups, groups.rows.dot(weights))[0] + l2 / 2 * weights @ weights


@given(seeds)
def test_an_update_solves_the_scaling_equation(seed):
    groups, matrix = random_groups(seed, binary=False)
    deltas = fit_scaling(groups, l2=0.5, iterations=1).weights
    weights = groups.spread(groups.weights)
    for feature, column in enumerate(matrix.T):

        def excess(delta, column=column):
            expected = weights / 3 * column @ np.exp(delta * matrix.sum(axis=1))
            return expected + 0.5 * delta - weights * groups.correct @ column

        assert deltas[feature] == pytest.approx(brentq(excess, -30, 30), abs=1e-5)


@given(seeds)
@settings(max_examples=10)
def test_scaling_climbs_to_the_optimum_that_lbfgs_finds(seed):
    groups, _ = random_groups(seed, binary=False)
    losses = [loss(groups, fit_scaling(groups, 0.5, rounds).weights, 0.5) for rounds in range(5)]
    assert all(later < earlier for earlier, later in pairwise(losses))
    best = fit_lbfgs(groups, l2=0.5).weights
    assert fit_scaling(groups, 0.5, 2000).weights == pytest.approx(best, abs=2e-3)


@given(seeds)
@settings(max_examples=25)
def test_a_gain_is_the_most_that_one_new_weight_can_bring(seed):
    groups, matrix = random_groups(seed, binary=True)
    scores = np.random.default_rng(seed).normal(size=36)
    gains, alphas = Pool(groups).gains(scores, l2=0.1)
    for feature, column in enumerate(matrix.T):
        best = minimize_scalar(
            lambda a, f=column: any_correct(groups, scores + a * f)[0] + 0.05 * a**2
        )
        assert gains[feature] == pytest.approx(any_correct(groups, scores)[0] - best.fun, abs=1e-4)
        assert alphas[feature] == pytest.approx(best.x, abs=1e-2)


def test_induction_takes_the_telling_features_first_and_leaves_the_noise():
    choices = [
        Choice.yes_or_no([name, noise], answer, weight)
        for name, answer, weight in [("strong", True, 30), ("weak", False, 5)]
        for noise in ("heads", "tails")
    ]
    choices += [Choice.yes_or_no([n], a, 50) for n in ("heads", "tails") for a in (True, False)]
    models = list(islice(induce_features(Groups.hashed(choices, 1024), 1, least_gain=1e-3), 9))
    strong, weak = feature_index("strong", 1024), feature_index("weak", 1024)
    assert [set(np.flatnonzero(model.weights)) for model in models] == [{strong}, {strong, weak}]
    assert models[-1].probability(["strong"]) > 0.95 > 0.1 > models[-1].probability(["weak"])


def test_features_that_the_methods_cannot_take_are_refused():
    groups = Groups.hashed([Choice.yes_or_no({"x": -1.0}, True)], 8)
    with pytest.raises(InputError, match="at least 0"):
        fit_scaling(groups)
    with pytest.raises(InputError, match="binary"):
        next(induce_features(groups))
