"""A lattice as a confusion network: one slot for each word that may have been said."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sayspell.recognizer import Lattice

NOTHING = ""
"""The token of a slot in which nothing was said."""

_FAINTEST_PEAK, _FAINTEST_FRAME = 0.004, 1e-4
_MOST_TOKENS, _HIGHEST_COST = 20, 13.0
_SAME_WORD_OVERLAP = 0.25


@dataclass(frozen=True, eq=False)
class Slot:
    """The cost in nats of each token, cheapest first, in some frames that peak at `time`."""

    costs: Mapping[str, float]
    frames: slice
    time: float

    @property
    def best(self) -> str:
        """The likeliest token."""
        return next(iter(self.costs))


def slots_of(lattice: Lattice) -> list[Slot]:
    """The slots in order. Their frames cover the lattice, unless it is all blank."""
    probs = np.exp(lattice.log_probs.astype(np.float64))
    peaks = _peaks(probs)
    cuts = [0, *(_cut(probs[:, 0], *pair) for pair in pairwise(peaks)), len(probs)]
    tokens, slots = (NOTHING, *lattice.tokens), []
    for peak, start, end in zip(peaks, cuts, cuts[1:], strict=False):
        costs = -np.log(_at_most_one_token(probs[start:end]) + 1e-30)
        costs[0] = min(costs[0], _HIGHEST_COST)
        order = np.argsort(costs, kind="stable").tolist()
        kept = [
            column
            for rank, column in enumerate(order)
            if column == 0 or (rank < _MOST_TOKENS and costs[column] < _HIGHEST_COST)
        ]
        listed = {tokens[column]: float(costs[column]) for column in kept}
        slots.append(Slot(listed, slice(start, end), float(lattice.times[peak])))
    return slots


def _peaks(probs: NDArray[np.float64]) -> list[int]:
    """The frames at which the best path starts a word, and fainter peaks away from those."""
    best, mass = probs.argmax(axis=1), 1 - probs[:, 0]
    peaks = []
    for frame in np.flatnonzero((best > 0) & (np.diff(best, prepend=0) != 0)).tolist():
        # Two readings of one word may lead in turn.
        overlap = probs[frame - 1 : frame + 1, 1:].min(axis=0).sum() if frame else 0.0
        if not frame or not best[frame - 1] or overlap < _SAME_WORD_OVERLAP:
            peaks.append(frame)
    padded = np.pad(mass, 1)
    is_faint_peak = (mass > _FAINTEST_PEAK) & (mass > padded[:-2]) & (mass >= padded[2:])
    return sorted(peaks + np.flatnonzero(is_faint_peak & (best == 0)).tolist())


def _cut(blank: NDArray[np.float64], before: int, after: int) -> int:
    """The blankest frame between two peaks; of equals, the one nearest the middle."""
    frames = np.arange(before + 1, after + 1)
    return int(frames[np.argmax(blank[frames] - 1e-3 * abs(frames - (before + after) / 2))])


def _at_most_one_token(probs: NDArray[np.float64]) -> NDArray[np.float64]:
    """CTC's probability of no token, then of each single token, given that there aren't two."""
    none, inside, past = 1.0, np.zeros(probs.shape[1]), np.zeros(probs.shape[1])
    for row in probs[probs[:, 0] < 1 - _FAINTEST_FRAME]:
        none, inside, past = none * row[0], (inside + none) * row, (past + inside) * row[0]
    total = inside + past
    total[0] = none
    return np.asarray(total / max(total.sum(), 1e-300))
