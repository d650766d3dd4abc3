"""Training data: groups of candidates, of which one or more are correct."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.errors import InputError
from sayspell.linear._features import Features, Rows


@dataclass(frozen=True)
class Choice:
    """One example: each candidate's features, and the positions of the correct ones."""

    candidates: Sequence[Features]
    correct: Collection[int]
    weight: float = 1.0

    @classmethod
    def yes_or_no(cls, features: Features, answer: bool, weight: float = 1.0) -> "Choice":
        """An example for `LinearModel.probability`."""
        return cls([features, ()], [0 if answer else 1], weight)


@dataclass(frozen=True)
class Groups:
    """Examples as arrays; example i is the rows `starts[i]` to `starts[i + 1]`."""

    rows: Rows
    starts: NDArray[np.int64]
    correct: NDArray[np.bool_]
    weights: Floats

    @classmethod
    def hashed(cls, choices: Iterable[Choice], size: int) -> "Groups":
        """Hash examples one at a time, so that their names need not fit in memory."""
        starts, weights = [0], []
        correct: list[bool] = []

        def candidates() -> Iterator[Features]:
            for choice in choices:
                flags = [place in choice.correct for place in range(len(choice.candidates))]
                if not any(flags):
                    raise InputError(f"example {len(starts)} has no correct candidate")
                correct.extend(flags)
                starts.append(len(correct))
                weights.append(choice.weight)
                yield from choice.candidates

        rows = Rows.hashed(candidates(), size)
        if not weights:
            raise InputError("there are no examples to train on")
        return cls(rows, np.array(starts), np.array(correct), np.array(weights, np.float64))

    def spread(self, per_group: Floats) -> Floats:
        """Repeat each group's value for each of its candidates."""
        return np.repeat(per_group, np.diff(self.starts))

    def log_sums(self, scores: Floats) -> Floats:
        """The log of each group's summed exponentiated scores."""
        peaks = np.maximum.reduceat(scores, self.starts[:-1])
        sums = np.add.reduceat(np.exp(scores - self.spread(peaks)), self.starts[:-1])
        return np.asarray(peaks + np.log(sums))
