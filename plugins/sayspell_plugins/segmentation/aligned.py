"""A segmenter trained on alignments: a yes or no for each gap, from the letters around it."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from sayspell.linear import Groups, LinearModel, Rows, fit_lbfgs

_BITS = 19
_REACH = 5  # letters on each side of a gap
_LONGEST_NGRAM = 6
_GAPS_AT_ONCE = 2**14
_L2 = 1.0
_ITERATIONS = 80

# A feature is a span of the window that touches a letter beside the gap, or is one letter away.
_SPANS = [
    (start, end)
    for start in range(_REACH + 2)
    for end in range(max(start + 1, _REACH - 1), min(start + _LONGEST_NGRAM, 2 * _REACH) + 1)
]
# Its hash is a sum of letters times these. Stored models depend on their never changing.
_MULTIPLIERS = np.array(
    [
        [
            pow(0x9E3779B97F4A7C15, 1 + place + 16 * number, 2**64) * (start <= place < end)
            for number, (start, end) in enumerate(_SPANS)
        ]
        for place in range(2 * _REACH)
    ],
    np.uint64,
)


class AlignedModel:
    """A logistic model of whether a segment starts at a gap."""

    def __init__(self, model: LinearModel) -> None:
        if len(model.weights) != 2**_BITS:
            raise ValueError("the number of weights is wrong")
        self.model = model

    def boundaries(self, word: str) -> list[bool]:
        """For each gap between letters, whether a segment starts there."""
        windows, found = _windows(word), []
        for start in range(0, len(windows), _GAPS_AT_ONCE):
            indices = _feature_indices(windows[start : start + _GAPS_AT_ONCE])
            found += (self.model.weights[indices].sum(axis=1) >= 0).tolist()
        return found

    @classmethod
    def train(cls, boundaries: Mapping[str, Sequence[bool]]) -> "AlignedModel":
        """Learn from words, each with the right answer for its gaps."""
        indices = _feature_indices(np.concatenate([_windows(word) for word in boundaries]))
        answers = np.array([answer for gaps in boundaries.values() for answer in gaps], bool)
        # Each gap is a group of two rows: its features for yes, and an empty one for no.
        starts = (np.arange(2 * len(answers) + 1) + 1) // 2 * len(_SPANS)
        rows = Rows(starts, indices.ravel(), np.ones(indices.size, np.float32), 2**_BITS)
        correct = np.column_stack([answers, ~answers]).ravel()
        groups = Groups(rows, 2 * np.arange(len(answers) + 1), correct, np.ones(len(answers)))
        weights = fit_lbfgs(groups, l2=_L2, iterations=_ITERATIONS).weights
        return cls(LinearModel(np.round(weights * 32) / 32))  # so that the file compresses


def _windows(word: str) -> NDArray[np.uint32]:
    padding = " " * (_REACH - 1)
    codes = np.frombuffer(f"{padding}{word}{padding} ".encode("utf-32-le"), "<u4")
    return sliding_window_view(codes, 2 * _REACH)[: len(word) - 1]


def _feature_indices(windows: NDArray[np.uint32]) -> NDArray[np.int32]:
    return ((windows.astype(np.uint64) @ _MULTIPLIERS) >> np.uint64(64 - _BITS)).astype(np.int32)
