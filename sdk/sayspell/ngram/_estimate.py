"""From counts to probabilities."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from sayspell.arrays import Floats
from sayspell.ngram._count import Level, count_ngrams
from sayspell.ngram._model import BOUNDARY, NgramModel
from sayspell.ngram._walk import NODE

Sequences = Sequence[Sequence[str]]


def witten_bell(
    symbols: Sequence[str], sequences: Sequences, order: int, weights: ArrayLike | None = None
) -> NgramModel:
    """Interpolated Witten-Bell smoothing, for weighted lists such as n-best lists.

    Weights are counts. An n-gram seen less than once counts as that fraction of a new type.
    """
    levels = count_ngrams(symbols, sequences, weights, order)
    masses = [(level.count, np.minimum(level.count, 1)) for level in levels]
    return _interpolated(symbols, levels, masses)


def kneser_ney(
    symbols: Sequence[str], sequences: Sequences, order: int, discount_scale: float = 1.0
) -> NgramModel:
    """Interpolated modified Kneser-Ney smoothing, for corpora.

    `discount_scale` multiplies the estimated discounts; held-out data often wants a little more.
    """
    levels = count_ngrams(symbols, sequences, None, order)
    masses = []
    for level, above in zip(levels, [*levels[1:], None], strict=True):
        counts = level.count
        if above is not None:
            # Nothing comes before an n-gram that starts a sequence, so it keeps its own count.
            contexts = np.bincount(above.suffix, minlength=len(counts))
            counts = np.where(contexts > 0, contexts, counts)
        discounts = _discounts(counts, discount_scale)[np.minimum(counts, 3).astype(np.int64)]
        masses.append((counts - discounts, discounts))
    return _interpolated(symbols, levels, masses)


def closed_list(
    symbols: Sequence[str], sequences: Sequences, weights: ArrayLike | None = None
) -> NgramModel:
    """A model of these sequences only, with probabilities in proportion to their weights."""
    levels = count_ngrams(symbols, sequences, weights, None)
    probs = [np.zeros(len(levels[0].count))]
    for below, level in pairwise(levels):
        probs.append(level.count / below.count[level.parent])
    backoffs = [np.zeros(1), *(np.zeros(len(level.count)) for level in levels[:-1])]
    model = _assembled(symbols, levels, probs, backoffs)
    model.nodes["suffix"] = 0
    return model


def _discounts(counts: Floats, scale: float) -> Floats:
    """Chen and Goodman's discounts for the counts 0, 1, 2, and 3 or more."""
    having = np.bincount(np.minimum(counts, 5).astype(np.int64), minlength=6)[1:5] + 1.0
    count = np.arange(1, 4)
    estimate = (
        count - (count + 1) * having[0] / (having[0] + 2 * having[1]) * having[1:] / having[:3]
    )
    return np.concatenate([[0], np.clip(estimate * scale, 0.1, count - 0.02)])


def _interpolated(
    symbols: Sequence[str], levels: list[Level], masses: list[tuple[Floats, Floats]]
) -> NgramModel:
    """Each n-gram keeps the first of its masses and gives the second to the order below."""
    probs, backoffs = [], []
    below = np.array([1 / (len(symbols) + 1)])
    for level, (kept, given) in zip(levels, masses, strict=True):
        totals = np.bincount(level.parent, kept + given, len(below))
        shared = np.bincount(level.parent, given, len(below))
        backoff = np.divide(shared, totals, out=np.ones(len(below)), where=totals > 0)
        below = kept / totals[level.parent] + backoff[level.parent] * below[level.suffix]
        probs.append(below)
        backoffs.append(backoff)
    return _assembled(symbols, levels, probs, backoffs)


def _assembled(
    symbols: Sequence[str], levels: list[Level], probs: list[Floats], backoffs: list[Floats]
) -> NgramModel:
    starts = np.cumsum([0, 1, *(len(level.symbol) for level in levels)])
    placed = list(zip(levels, starts, strict=False))
    parents = np.concatenate([level.parent + start for level, start in placed])
    nodes = np.zeros(starts[-1] + 1, NODE)
    nodes["symbol"] = np.concatenate([[BOUNDARY], *(level.symbol for level in levels), [BOUNDARY]])
    nodes["suffix"][1:-1] = np.concatenate([level.suffix + start for level, start in placed])
    children = np.bincount(parents, minlength=starts[-1])
    nodes["first_child"] = np.concatenate([[1], 1 + np.cumsum(children)])
    with np.errstate(divide="ignore"):
        nodes["log_prob"][1:-1] = np.log(np.concatenate(probs))
        nodes["log_backoff"][: starts[-2]] = np.log(np.concatenate(backoffs))
    nodes["log_backoff"][:-1][children == 0] = 0
    return NgramModel(symbols, nodes)
