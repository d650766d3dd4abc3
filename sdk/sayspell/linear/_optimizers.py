"""Batch training by L-BFGS."""

import numpy as np

from sayspell.arrays import Floats
from sayspell.linear._groups import Groups
from sayspell.linear._model import LinearModel
from sayspell.linear._objectives import Objective, any_correct


def fit_lbfgs(
    groups: Groups, objective: Objective = any_correct, l2: float = 1.0, iterations: int = 500
) -> LinearModel:
    """Minimize the objective plus `l2` / 2 times the squared weights."""
    from scipy.optimize import minimize
    from scipy.sparse import csr_array
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    used, compact = np.unique(groups.rows.indices, return_inverse=True)
    values, shape = groups.rows.values.astype(np.float64), (len(groups.rows), len(used))
    matrix = csr_array((values, compact, groups.rows.starts), shape)

    def loss_and_gradient(weights: Floats) -> tuple[float, Floats]:
        loss, by_score = objective(groups, matrix @ weights)
        return loss + l2 / 2 * float(weights @ weights), matrix.T @ by_score + l2 * weights

    weights = np.zeros(groups.rows.size)
    if len(used):
        options = {"maxiter": iterations}
        start = np.zeros(len(used))
        # BLAS rounds long sums differently for each number of threads.
        with threadpool_limits(1, "blas"):
            weights[used] = minimize(
                loss_and_gradient, start, jac=True, method="L-BFGS-B", options=options
            ).x
    return LinearModel(weights)
