import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError
from sayspell.linear import (
    Choice,
    Groups,
    Rows,
    any_correct,
    every_correct,
    fit_classifier,
    fit_lbfgs,
    fit_sgd,
)

SIZE = 16
SEEDS = st.integers(0, 10**6)
both_objectives = pytest.mark.parametrize("objective", [any_correct, every_correct])


def random_groups(seed, count):
    random = np.random.default_rng(seed)

    def choice():
        candidates = [
            {f"f{number}": random.normal() for number in random.integers(0, 30, 3)}
            for _ in range(random.integers(1, 6))
        ]
        return Choice(candidates, random.integers(0, len(candidates), 2), random.uniform(0.5, 2))

    return Groups.hashed((choice() for _ in range(count)), SIZE)


def numerical_gradient(objective, groups, weights):
    def loss(at):
        return objective(groups, groups.rows.dot(at))[0]

    nudges = 1e-5 * np.eye(SIZE)
    return np.array([loss(weights + nudge) - loss(weights - nudge) for nudge in nudges]) / 2e-5


def test_the_objectives_are_the_papers():
    groups = Groups.hashed([Choice([[], [], []], [0, 1], weight=2)], SIZE)
    scores = np.log([0.5, 0.3, 0.2]) + 900
    assert any_correct(groups, scores)[0] == pytest.approx(-2 * np.log(0.5 + 0.3))
    assert every_correct(groups, scores)[0] == pytest.approx(-2 * np.log(0.5 * 0.3))


@both_objectives
@given(SEEDS)
def test_the_gradient_is_the_numerical_one(objective, seed):
    groups, weights = random_groups(seed, 5), np.random.default_rng(seed).normal(size=SIZE)
    gradient = groups.rows.weighted_sum(objective(groups, groups.rows.dot(weights))[1])
    assert gradient == pytest.approx(numerical_gradient(objective, groups, weights), abs=1e-6)


@both_objectives
@given(SEEDS, st.integers(1, 3))
def test_mixing_shards_of_one_example_follows_the_numerical_gradient(objective, seed, count):
    groups, weights, expected_losses, losses = random_groups(seed, count), np.zeros(SIZE), [], []
    for step in (0.3, 0.2, 0.1):
        expected_losses.append(objective(groups, groups.rows.dot(weights))[0])
        weights -= step / count * numerical_gradient(objective, groups, weights)
    model = fit_sgd(groups, objective, epochs=3, rate=0.3, shards=5, progress=losses.append)
    assert model.weights == pytest.approx(weights, abs=1e-4)
    assert np.multiply(losses, groups.weights.sum()) == pytest.approx(expected_losses, abs=1e-3)


@both_objectives
def test_lbfgs_stops_where_the_penalized_gradient_vanishes(objective):
    groups = random_groups(0, 60)
    weights = fit_lbfgs(groups, objective, l2=2.0).weights
    assert numerical_gradient(objective, groups, weights) == pytest.approx(-2 * weights, abs=0.01)


@pytest.mark.parametrize("shards", [1, 3])
def test_l1_reaches_its_optimum_with_exact_zeros(shards):
    groups = random_groups(1, 60)
    weights = fit_sgd(groups, every_correct, epochs=1000, rate=0.01, l1=4, shards=shards).weights
    gradient, is_used = numerical_gradient(every_correct, groups, weights), weights != 0
    assert 0 < is_used.sum() < SIZE
    assert gradient[is_used] == pytest.approx(-4 * np.sign(weights[is_used]), abs=0.1)
    assert np.abs(gradient[~is_used]).max() < 4.1


def test_only_every_correct_shares_the_probability_among_the_correct():
    candidates = [["a"], ["b"], ["c"]]
    groups = Groups.hashed([Choice(candidates, [0, 1])] * 9 + [Choice(candidates, [0])], 1024)
    shared, settled = (
        fit_sgd(groups, objective, epochs=200).probabilities(candidates)
        for objective in (every_correct, any_correct)
    )
    assert shared == pytest.approx([10 / 19, 9 / 19, 0], abs=0.02)
    assert settled[0] > 0.95


def test_a_yes_or_no_model_learns_the_weighted_share():
    choices = [Choice.yes_or_no(["bias"], True, 3), Choice.yes_or_no(["bias"], False)]
    model = fit_lbfgs(Groups.hashed(choices, SIZE), l2=0)
    assert model.probability(["bias"]) == pytest.approx(0.75, abs=1e-3)


def test_threads_processes_and_no_executor_give_the_same_weights():
    groups = random_groups(2, 200)
    alone = fit_sgd(groups, epochs=3, shards=4, l1=0.1).weights
    processes = ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))
    for executor in (ThreadPoolExecutor(3), processes):
        with executor:
            weights = fit_sgd(groups, epochs=3, shards=4, l1=0.1, executor=executor).weights
        assert np.array_equal(weights, alone)
    assert not np.array_equal(fit_sgd(groups, epochs=3, shards=4, l1=0.1, seed=1).weights, alone)


@both_objectives
@given(SEEDS)
def test_a_margin_is_taken_off_the_correct_scores(objective, seed):
    def with_margin(groups, scores):
        return objective(groups, scores - 1.5 * groups.correct)

    groups = random_groups(seed, 1)
    weights = fit_sgd(groups, objective, epochs=1, rate=1, margin=1.5).weights
    gradient = numerical_gradient(with_margin, groups, np.zeros(SIZE))
    assert weights == pytest.approx(-gradient, abs=1e-4)


def test_dropout_zeroes_its_share_of_the_values_and_scales_the_rest():
    rows = Rows(np.array([0, 4000, 4000]), np.arange(4000, dtype="i4"), np.ones(4000, "f4"), 4000)
    groups = Groups(rows, np.array([0, 2]), np.array([True, False]), np.ones(1))
    weights = fit_sgd(groups, epochs=1, rate=1, dropout=0.75).weights
    assert set(weights) == {0, 0.5 * 4}
    assert np.mean(weights == 0) == pytest.approx(0.75, abs=0.03)


@given(SEEDS, st.integers(2, 20))
def test_a_classifier_is_a_ranker_with_a_copy_of_the_features_for_each_class(seed, classes):
    rows = random_groups(seed, 4).rows
    labels = np.random.default_rng(seed).integers(classes, size=len(rows))
    spans = [slice(*ends) for ends in pairwise(rows.starts) for _ in range(classes)]
    copies = Rows(
        np.cumsum([0, *(span.stop - span.start for span in spans)]),
        np.concatenate([rows.indices[s] * classes + n % classes for n, s in enumerate(spans)]),
        np.concatenate([rows.values[span] for span in spans]),
        SIZE * classes,
    )
    correct = np.equal.outer(labels, range(classes)).ravel()
    groups = Groups(copies, classes * np.arange(len(rows) + 1), correct, np.ones(len(rows)))
    weights = fit_classifier(rows, labels, classes, epochs=3, margin=2)
    assert weights.ravel() == pytest.approx(fit_sgd(groups, epochs=3, margin=2).weights, abs=1e-4)


def test_each_class_has_its_own_margin():
    rows = Rows(np.arange(3), np.arange(2, dtype="i4"), np.ones(2, "f4"), 2)
    weights = fit_classifier(rows, np.array([1, 0]), 2, epochs=1, rate=1, margin=np.log([1, 3]))
    assert weights.tolist() == [[-0.75, 0.75], [0.5, -0.5]]


@pytest.mark.parametrize(("labels", "margin"), [([0], 0), ([0, 2], 0), ([0, -1], 0), ([0, 1], [1])])
def test_labels_and_margins_must_fit_the_classes(labels, margin):
    with pytest.raises(InputError):
        fit_classifier(Rows.hashed([["a"], ["b"]], SIZE), np.array(labels), 2, margin=margin)


@pytest.mark.parametrize(
    "setting",
    [
        {"epochs": 0},
        {"shards": 0},
        {"rate": np.nan},
        {"l1": -1},
        {"objective": max},
        {"dropout": 1},
        {"margin": np.inf},
    ],
)
def test_unusable_settings_are_refused(setting):
    with pytest.raises(InputError):
        fit_sgd(random_groups(0, 2), **setting)


def test_importing_the_core_loads_nothing_heavy():
    code = "import sys, sayspell.linear; sys.exit('numba' in sys.modules or 'scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
