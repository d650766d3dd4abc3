"""How unlike two pronunciations sound."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import compiled
from sayspell.text.phones import PHONES, SIMILAR_PHONES, VOWELS

_NUMBERS = {phone: number for number, phone in enumerate(PHONES)}
_GAP_COST = 0.8


def _substitution_costs() -> NDArray[np.float64]:
    costs = np.ones((len(PHONES), len(PHONES)))
    for group, cost in [(tuple(VOWELS), 0.6), *((group, 0.4) for group in SIMILAR_PHONES)]:
        members = [_NUMBERS[phone] for phone in group]
        costs[np.ix_(members, members)] = cost
    np.fill_diagonal(costs, 0)
    return costs


_COSTS = _substitution_costs()


def nearest_distance(phones: Sequence[str], others: Sequence[Sequence[str]]) -> float:
    """The least edit distance to any of `others`, in which like sounds cost less."""
    return nearest_distances([phones], others)[0]


def nearest_distances(
    each: Sequence[Sequence[str]], others: Sequence[Sequence[str]]
) -> list[float]:
    """`nearest_distance` for several pronunciations."""
    ends = np.array(list(accumulate(map(len, others))), np.int64)
    flat = _numbers([phone for other in others for phone in other])
    return [_nearest(_numbers(phones), flat, ends, _COSTS) for phones in each]


def _numbers(phones: Sequence[str]) -> NDArray[np.int64]:
    return np.array([_NUMBERS[phone] for phone in phones], np.int64)


@compiled
def _nearest(
    phones: NDArray[np.int64],
    flat: NDArray[np.int64],
    ends: NDArray[np.int64],
    costs: NDArray[np.float64],
) -> float:
    best, start = np.inf, 0
    row = np.zeros(len(phones) + 1, np.float64)
    for end in ends:
        for place in range(len(row)):
            row[place] = place * _GAP_COST
        for other in flat[start:end]:
            diagonal, row[0] = row[0], row[0] + _GAP_COST
            for place in range(len(phones)):
                changed = diagonal + costs[phones[place], other]
                diagonal = row[place + 1]
                row[place + 1] = min(changed, min(diagonal, row[place]) + _GAP_COST)
        best, start = min(best, row[-1]), end
    return best
