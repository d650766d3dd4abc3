"""Parallel stochastic gradient descent, by iterative parameter mixing."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from sayspell.errors import InputError
from sayspell.linear._groups import Groups
from sayspell.linear._model import LinearModel
from sayspell.linear._objectives import Objective, any_correct, every_correct

if TYPE_CHECKING:
    from concurrent.futures import Executor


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
) -> LinearModel:
    """Minimize `any_correct` or `every_correct`, plus `l1` times the absolute weights.

    In each epoch the examples are dealt into `shards`. Each shard descends from the same weights,
    on the `executor` if there is one, and the results are averaged. The step falls in a straight
    line from `rate`. The executor never changes the result. `progress` is given each epoch's mean
    loss.
    """
    if objective not in (any_correct, every_correct):
        raise InputError("fit_sgd takes any_correct or every_correct; fit_lbfgs takes any other")
    if not (epochs >= 1 and shards >= 1 and rate > 0 and l1 >= 0):
        raise InputError("epochs, shards and rate must be above 0, and l1 must not be below it")
    random = np.random.default_rng(seed)
    shards = min(shards, len(groups.weights))
    weights = np.zeros(groups.rows.size, np.float32)
    for epoch in range(epochs):
        step = rate * (1 - epoch / epochs)
        descend = partial(_descended, groups, objective is every_correct, step, weights)
        dealt = np.array_split(random.permutation(len(groups.weights)), shards)
        mixed, loss = np.zeros_like(weights), 0.0
        for shard_weights, shard_loss in (executor.map if executor else map)(descend, dealt):
            mixed += shard_weights / shards
            loss += shard_loss
        # The penalty's proximal step: mixing has divided the loss's gradient by `shards` too.
        shrinkage = step * l1 / shards
        weights = mixed - mixed.clip(-shrinkage, shrinkage)
        if progress:
            progress(loss / float(groups.weights.sum()))
    return LinearModel(weights.astype(np.float64))


def _descended(
    groups: Groups, every: bool, step: float, start: NDArray[np.float32], order: NDArray[np.int64]
) -> tuple[NDArray[np.float32], float]:
    from sayspell.linear._descent import descend  # importing numba takes a while

    rows, weights = groups.rows, start.copy()
    loss = descend(
        weights, order, step, every,
        groups.starts, groups.correct, groups.weights, rows.starts, rows.indices, rows.values,
    )  # fmt: skip
    return weights, loss
