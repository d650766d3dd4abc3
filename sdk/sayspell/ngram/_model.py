"""N-gram models and their linear interpolation."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from sayspell.errors import InputError
from sayspell.models.modelfile import Arrays
from sayspell.ngram._walk import NODE, Nodes, Tables, score_sequences

BOUNDARY = 0
"""The number of the symbol that starts and ends every sequence; `symbols[i]` has number i + 1."""


def encode(symbols: Sequence[str], sequences: Sequence[Sequence[str]]) -> NDArray[np.int32]:
    """All sequences end to end as numbers, with a boundary before, between and after them."""
    numbers = {symbol: number for number, symbol in enumerate(symbols, 1)}
    lengths = np.fromiter(map(len, sequences), np.int64, len(sequences))
    try:
        flat = np.fromiter(map(numbers.__getitem__, chain.from_iterable(sequences)), np.int32)
    except KeyError as error:
        raise InputError(f"{error} is not one of the model's symbols") from None
    return np.insert(flat, np.concatenate([[0], np.cumsum(lengths)]), BOUNDARY)


class LanguageModel(ABC):
    """A distribution over sequences of `symbols`."""

    symbols: tuple[str, ...]

    @abstractmethod
    def components(self) -> list[tuple["NgramModel", float]]:
        """The n-gram models inside, with their weights."""

    @cached_property
    def tables(self) -> Tables:
        """The model as the arrays that compiled code reads."""
        (first, *others), weights = zip(*self.components(), strict=True)
        starts = np.cumsum([0, *(len(model.nodes) for model in others)], dtype=np.int64)
        rest = np.concatenate([np.zeros(0, NODE), *(model.nodes for model in others)])
        return first.nodes, rest, starts, np.array(weights)

    def log_probs(self, sequences: Sequence[Sequence[str]]) -> NDArray[np.float64]:
        """The natural log probability of each sequence, its end included."""
        return score_sequences(self.tables, encode(self.symbols, sequences), len(sequences))


class NgramModel(LanguageModel):
    """A back-off model. Build one with `kneser_ney`, `witten_bell` or `closed_list`."""

    def __init__(self, symbols: Sequence[str], nodes: Nodes) -> None:
        self.symbols = tuple(symbols)
        self.nodes = nodes

    def components(self) -> list[tuple["NgramModel", float]]:
        return [(self, 1.0)]

    def to_arrays(self) -> Arrays:
        """The model for a model file, with its probabilities at half precision."""
        nodes = self.nodes[:-1]
        children = np.diff(self.nodes["first_child"])
        parents = np.concatenate([[0], np.repeat(np.arange(len(nodes)), children)])
        # A suffix is a child of the parent's suffix, so a small number says which.
        ranks = nodes["suffix"] - nodes["first_child"][nodes["suffix"][parents]] + 1
        small = np.min_scalar_type(len(self.symbols) + 1)
        return {
            "symbols": np.array(self.symbols),
            "symbol": nodes["symbol"].astype(small),
            "children": children.astype(small),
            "suffix_rank": np.where(nodes["suffix"] > 0, ranks, 0).astype(small),
            "log_prob": nodes["log_prob"].astype(np.float16),
            "log_backoff": nodes["log_backoff"][children > 0].astype(np.float16),
        }

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "NgramModel":
        """The inverse of `to_arrays`. Raises `ValueError` if the arrays are not a valid trie."""
        children, ranks = arrays["children"], arrays["suffix_rank"]
        size = len(children)
        first_child = np.concatenate([[1], 1 + np.cumsum(children, dtype=np.int64)])
        # Compiled code doesn't check its indices, so they are checked here.
        if first_child[-1] != size or size < 2 or not _within(children, size):
            raise ValueError("the n-grams don't form a trie")
        if not _within(arrays["symbol"], len(arrays["symbols"]) + 1):
            raise ValueError("an n-gram has an unknown symbol")
        suffix = np.zeros(size, np.int64)
        start, end = 0, 1
        while end < size:
            level = slice(end, first_child[end])
            cousins = np.repeat(first_child[suffix[start:end]] - 1, children[start:end])
            suffix[level] = np.where(ranks[level] > 0, cousins + ranks[level], 0)
            if not len(cousins) or not _within(suffix[level], end):
                raise ValueError("an n-gram backs off to a longer one")
            start, end = end, level.stop
        nodes = np.zeros(size + 1, NODE)
        nodes["first_child"] = first_child
        nodes["suffix"][:-1] = suffix
        nodes["symbol"][:-1] = arrays["symbol"]
        nodes["log_prob"][:-1] = arrays["log_prob"]
        nodes["log_backoff"][np.flatnonzero(children)] = arrays["log_backoff"]
        return cls([str(symbol) for symbol in arrays["symbols"]], nodes)


class Mixture(LanguageModel):
    """Models whose probabilities are averaged at every symbol."""

    def __init__(self, components: list[tuple[NgramModel, float]]) -> None:
        self.symbols = components[0][0].symbols
        self._components = components

    def components(self) -> list[tuple[NgramModel, float]]:
        return self._components


def interpolate(base: LanguageModel, bias: LanguageModel, weight: float) -> Mixture:
    """(1 - weight) * base + weight * bias. The base is shared, not copied."""
    if base.symbols != bias.symbols:
        raise InputError("only models over the same symbols can be interpolated")
    if not 0 <= weight <= 1:
        raise InputError(f"an interpolation weight lies between 0 and 1, not {weight}")
    return Mixture(
        [(model, share * (1 - weight)) for model, share in base.components()]
        + [(model, share * weight) for model, share in bias.components()]
    )


def _within(numbers: NDArray[np.int64], limit: int) -> bool:
    return bool(numbers.dtype.kind in "iu" and numbers.min() >= 0 and numbers.max() < limit)
