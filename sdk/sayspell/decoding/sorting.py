"""Ordering a beam's scores, inside compiled searches."""

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import compiled, compiled_inner


@compiled
def best_first(scores: NDArray[np.float64]) -> NDArray[np.int64]:
    """The places of the scores, from the highest score down; equal ones keep their order.

    A beam's scores are spread over a narrow range, so a bucket sort takes linear time.
    """
    count, low, high = len(scores), np.inf, -np.inf
    for score in scores:
        low, high = min(low, score), max(high, score)
    scale = count / (high - low + 1e-9)
    starts, order = np.zeros(count + 2, np.int64), np.zeros(count, np.int64)
    for score in scores:
        starts[_bucket((high - score) * scale, count) + 1] += 1
    for bucket in range(count):
        starts[bucket + 1] += starts[bucket]
    for place in range(count):
        bucket = _bucket((high - scores[place]) * scale, count)
        order[starts[bucket]] = place
        starts[bucket] += 1
    for rank in range(1, count):
        place = order[rank]
        while rank and scores[order[rank - 1]] < scores[place]:
            order[rank] = order[rank - 1]
            rank -= 1
        order[rank] = place
    return order


@compiled_inner
def _bucket(position: float, count: int) -> int:
    """An infinity or a NaN must not become an index, which compiled code doesn't check."""
    return int(position) if 0 <= position < count else count
