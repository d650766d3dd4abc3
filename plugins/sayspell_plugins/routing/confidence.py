"""From a classifier's scores to the probability that its label is right."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.linear import Groups, Rows, any_correct, fit_lbfgs
from sayspell_plugins.routing.words import Vocabulary, Words

# The weights of `evidence` that a small table starts from, and how firmly they are held.
USUAL_WEIGHTS = np.array([-1.8, 4.4, 1.0, 1.6, 0.8])
_FIRMNESS = 1.0


@dataclass(frozen=True)
class Usage:
    """Which classes use each word. `seen` has a row for each word and a column for each class."""

    vocabulary: Vocabulary
    seen: NDArray[np.bool_]

    @classmethod
    def of(cls, by_class: Sequence[Sequence[Words]]) -> "Usage":
        """The usage in each class's sentences."""
        used = [list({word for words in sentences for word in words}) for sentences in by_class]
        vocabulary = Vocabulary(word for words in used for word in words)
        seen = np.zeros((len(vocabulary.words) + 1, len(by_class)), np.bool_)
        for label, words in enumerate(used):
            seen[vocabulary.numbers(words), label] = True
        return cls(vocabulary, seen)

    def evidence(self, words: Words, scores: Floats, label: int) -> Floats:
        """The confidence model's features for giving a sentence this label.

        They are a bias, the label's log odds, its lead over the mean score, the share of the words
        seen in this class, and the share seen in any. Words that few classes use count more.
        """
        numbers = self.vocabulary.numbers(words)
        shares = self._rarity[numbers] / self._rarity[numbers].sum()
        odds = scores[label] - np.logaddexp.reduce(np.delete(scores, label))
        leads = np.arcsinh(np.array([odds, scores[label] - scores.mean()]) / 10)
        seen = self.seen[numbers]
        return np.array([1, *leads, shares @ seen[:, label], shares @ seen.any(axis=1)])

    @cached_property
    def _rarity(self) -> Floats:
        return np.log((self.seen.shape[1] + 1) / np.maximum(self.seen.sum(axis=1), 1))


def confidence(evidence: Floats, weights: Floats) -> Floats:
    """The probability of being right, for one row of evidence or many."""
    return np.exp(-np.logaddexp(0, -evidence @ weights))


def fit_confidence(evidence: Floats, is_right: NDArray[np.bool_], importance: Floats) -> Floats:
    """Fit a logistic regression, regularized towards `USUAL_WEIGHTS`."""
    count, size = evidence.shape
    # Each example has two candidates: yes, with the evidence, and no, with nothing.
    starts = np.concatenate([[0], np.cumsum(np.tile([size, 0], count))])
    columns = np.tile(np.arange(size, dtype=np.int32), count)
    rows = Rows(starts, columns, evidence.ravel().astype(np.float32), size)
    correct = np.column_stack([is_right, ~is_right]).ravel()
    groups = Groups(rows, 2 * np.arange(count + 1), correct, importance)
    usual = rows.dot(USUAL_WEIGHTS)
    change = fit_lbfgs(
        groups, lambda groups, scores: any_correct(groups, usual + scores), _FIRMNESS
    )
    return USUAL_WEIGHTS + change.weights
