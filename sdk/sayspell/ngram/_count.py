"""Counting n-grams, an order at a time, into the levels of a trie."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sayspell.arrays import Integers
from sayspell.errors import InputError
from sayspell.ngram._model import BOUNDARY, encode


@dataclass
class Level:
    """The n-grams of one order. `parent` and `suffix` are indices into the order below."""

    symbol: Integers
    parent: Integers
    suffix: Integers
    count: NDArray[Any]


def count_ngrams(
    symbols: Sequence[str],
    sequences: Sequence[Sequence[str]],
    weights: ArrayLike | None,
    order: int | None,
) -> list[Level]:
    """Count the n-grams up to `order`; with no order, count the prefixes of whole sequences."""
    if not len(sequences) or (order is not None and order < 1):
        raise InputError("an n-gram model needs a sequence, and an order of at least 1")
    each = np.ones(len(sequences)) if weights is None else np.asarray(weights, np.float64)
    if each.shape != (len(sequences),) or not (np.isfinite(each) & (each > 0)).all():
        raise InputError("each sequence needs a weight above zero")
    text = encode(symbols, sequences).astype(np.int64)
    boundaries = np.flatnonzero(text == BOUNDARY)
    weight_at = np.concatenate([[0], np.repeat(each, np.diff(boundaries))])
    width = len(symbols) + 1
    roots = np.zeros(width, np.int64)
    levels = [Level(np.arange(width), roots, roots, np.bincount(text, weight_at, width))]

    # `ends` are the positions where an n-gram ends that can grow; `ngram_at` says which it is.
    ends = np.arange(len(text) - 1) if order else boundaries[:-1]
    ngram_at = text.copy()
    while len(ends) and len(levels) != order:
        keys, ngrams = _numbered(ngram_at[ends] * width + text[ends + 1])
        ends = ends + 1
        suffix = np.zeros(len(keys), np.int64)
        suffix[ngrams] = ngram_at[ends]
        levels.append(
            Level(keys % width, keys // width, suffix, np.bincount(ngrams, weight_at[ends]))
        )
        ngram_at[ends] = ngrams
        ends = ends[text[ends] != BOUNDARY]
    return levels


def _numbered(keys: Integers) -> tuple[Integers, Integers]:
    """The distinct keys in order, and the place of each key among them."""
    limit = int(keys.max()) + 1
    if limit > 16 * len(keys):
        return np.unique(keys, return_inverse=True)
    # A table beats sorting when the keys are dense, as those of an n-best list are.
    seen = np.zeros(limit, np.bool_)
    seen[keys] = True
    distinct = np.flatnonzero(seen)
    places = np.empty(limit, np.int64)
    places[distinct] = np.arange(len(distinct))
    return distinct, places[keys]
