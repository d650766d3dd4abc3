"""Stochastic gradient descent with a margin and dropout, in parallel by parameter mixing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.errors import InputError
from sayspell.linear._features import Rows
from sayspell.linear._groups import Groups
from sayspell.linear._model import LinearModel
from sayspell.linear._objectives import Objective, any_correct, every_correct

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Weights = NDArray[np.float32]
_Order = NDArray[np.int64]


def fit_sgd(
    groups: Groups,
    objective: Objective = any_correct,
    *,
    epochs: int = 10,
    rate: float = 0.1,
    l1: float = 0.0,
    shards: int = 1,
    executor: Executor | None = None,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
    margin: float = 0.0,
    dropout: float = 0.0,
) -> LinearModel:
    """Minimize `any_correct` or `every_correct`, plus `l1` times the absolute weights.

    The learning rate decays linearly from `rate`. In training, `margin` is subtracted from the
    scores of the correct candidates (softmax-margin), and each feature value is zeroed with the
    probability `dropout`. `progress` is called with each epoch's mean loss.

    Each epoch splits the examples into `shards`, which start from the same weights, run on the
    `executor` if there is one, and are then averaged. The executor never changes the result.
    """
    if objective not in (any_correct, every_correct):
        raise InputError("fit_sgd takes any_correct or every_correct; fit_lbfgs takes any other")
    if not (shards >= 1 and l1 >= 0):
        raise InputError("shards must be above 0, and l1 must not be below it")
    shards = min(shards, len(groups.weights))
    weights = np.zeros((groups.rows.size, 1), np.float32)
    margins, every = np.full(len(groups.weights), float(margin)), objective is every_correct
    for thinned, step, order in _epochs(groups, margins, epochs, rate, dropout, seed):
        descend = partial(_descended, thinned, margins, every, step, weights)
        dealt = np.array_split(order, shards)
        mixed, loss = np.zeros_like(weights), 0.0
        for shard_weights, shard_loss in (executor.map if executor else map)(descend, dealt):
            mixed += shard_weights / shards
            loss += shard_loss
        # The penalty's proximal step: mixing has divided the loss's gradient by `shards` too.
        shrinkage = step * l1 / shards
        weights = mixed - mixed.clip(-shrinkage, shrinkage)
        if progress:
            progress(loss / float(groups.weights.sum()))
    return LinearModel(weights[:, 0].astype(np.float64))


def fit_classifier(
    rows: Rows,
    labels: NDArray[np.int64],
    classes: int,
    *,
    epochs: int = 10,
    rate: float = 0.1,
    margin: float | Floats = 0.0,
    dropout: float = 0.0,
    seed: int = 0,
) -> NDArray[np.float32]:
    """`fit_sgd` for classes that share an example's features, without a copy for each class.

    Row i of `rows` has the class `labels[i]`, from 0. `margin` is one number, or one for each
    class. Returns the weights, with a row for each feature and a column for each class.
    """
    correct = np.equal.outer(labels, np.arange(classes))
    if not len(rows) or correct.shape != (len(rows), classes) or not correct.any(axis=1).all():
        raise InputError(f"each of one or more rows needs a label from 0 to {classes - 1}")
    if np.shape(margin) not in ((), (classes,)):
        raise InputError("the margin must be one number, or one for each class")
    groups = Groups(rows, np.arange(len(rows) + 1), correct.ravel(), np.ones(len(rows)))
    weights = np.zeros((rows.size, classes), np.float32)
    margins = (np.zeros(classes) + margin)[correct.argmax(axis=1)]
    for thinned, step, order in _epochs(groups, margins, epochs, rate, dropout, seed):
        _descend(thinned, margins, False, step, weights, order)
    return weights


def _epochs(
    groups: Groups, margins: Floats, epochs: int, rate: float, dropout: float, seed: int
) -> Iterator[tuple[Groups, float, _Order]]:
    """For each epoch: the examples after dropout, the learning rate and the examples' order."""
    if not (epochs >= 1 and rate > 0):
        raise InputError("epochs and rate must be above 0")
    if not (0 <= dropout < 1 and np.isfinite(margins).all()):
        raise InputError("dropout must be at least 0 and below 1, and the margin a finite number")
    random, rows = np.random.default_rng(seed), groups.rows
    for epoch in range(epochs):
        if dropout:
            kept = random.random(len(rows.values), np.float32) >= dropout
            values = rows.values * kept / np.float32(1 - dropout)
            groups = replace(groups, rows=replace(rows, values=values))
        yield groups, rate * (1 - epoch / epochs), random.permutation(len(groups.weights))


def _descended(
    groups: Groups, margins: Floats, every: bool, step: float, start: _Weights, order: _Order
) -> tuple[_Weights, float]:
    weights = start.copy()
    return weights, _descend(groups, margins, every, step, weights, order)


def _descend(
    groups: Groups, margins: Floats, every: bool, step: float, weights: _Weights, order: _Order
) -> float:
    from sayspell.linear._descent import descend  # importing numba takes a while

    rows = groups.rows
    return descend(
        weights, order, step, every, groups.starts, groups.correct, groups.weights, margins,
        rows.starts, rows.indices, rows.values,
    )  # fmt: skip
