"""What training minimizes."""

from collections.abc import Callable

import numpy as np

from sayspell.arrays import Floats
from sayspell.linear._groups import Groups

Objective = Callable[[Groups, Floats], tuple[float, Floats]]
"""Maps the candidates' scores to the loss, and to its gradient with respect to the scores."""


def any_correct(groups: Groups, scores: Floats) -> tuple[float, Floats]:
    """-log Σ p(y) over the correct candidates y (Sproat and Hall's eq. 5)."""
    correct_scores = np.where(groups.correct, scores, -np.inf)
    log_all, log_correct = groups.log_sums(scores), groups.log_sums(correct_scores)
    expected = np.exp(scores - groups.spread(log_all))
    wanted = np.exp(correct_scores - groups.spread(log_correct))
    loss = float(groups.weights @ (log_all - log_correct))
    return loss, groups.spread(groups.weights) * (expected - wanted)


def every_correct(groups: Groups, scores: Floats) -> tuple[float, Floats]:
    """-Σ log p(y) over the correct candidates y (Sproat and Hall's eq. 3).

    It is convex and spreads the probability over them, whereas `any_correct` may settle on one.
    """
    log_probs = scores - groups.spread(groups.log_sums(scores))
    wanted = groups.spread(groups.weights) * groups.correct
    totals = np.add.reduceat(wanted, groups.starts[:-1])
    return -float(wanted @ log_probs), groups.spread(totals) * np.exp(log_probs) - wanted
