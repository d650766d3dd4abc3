"""The probability that a lattice gives to known sequences."""

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.compiled import compiled

_NEARLY_UNDERFLOWING = 1e-20


@compiled
def ctc_forward(probs: Floats, text: NDArray[np.int32], count: int) -> Floats:
    """The log probability of each of `count` sequences, summed over its alignments.

    `text` has a 0 before, between and after the sequences.
    """
    results = np.zeros(count, np.float64)
    start = 1
    for sequence in range(count):
        length = 0
        while text[start + length]:
            length += 1
        # in_token[i]: the frame reads token i; in_gap[i]: it is blank, after i tokens.
        in_token, in_gap = np.zeros(length + 1, np.float64), np.zeros(length + 1, np.float64)
        in_gap[0] = 1.0
        for frame in range(len(probs)):
            total = 1e-300
            for place in range(length, -1, -1):
                in_gap[place] = (in_gap[place] + in_token[place]) * probs[frame, 0]
                if place:
                    token = text[start + place - 1]
                    direct = in_token[place - 1] if token != text[start + place - 2] else 0.0
                    arriving = in_token[place] + in_gap[place - 1] + direct
                    in_token[place] = arriving * probs[frame, token]
                total += in_gap[place] + in_token[place]
            if total < _NEARLY_UNDERFLOWING:
                for place in range(length + 1):
                    in_gap[place] /= total
                    in_token[place] /= total
                results[sequence] += np.log(total)
        results[sequence] += np.log(in_gap[length] + in_token[length] + 1e-300)
        start += length + 1
    return results
