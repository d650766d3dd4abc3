"""A backoff trigram model as a trie that runs from a word back through its history.

In the file, each level has its nodes' counts of children, their sorted word ids as differences,
and log probabilities of one byte each. The cache has them unpacked, for binary search.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sayspell.models.diskcache import kept_arrays, named_after
from sayspell.models.modelfile import Arrays, ModelFile, open_model

_KIND, _VERSION = "english", 1
_UNKNOWN = -53684.0
_STEP_NATS, _HIGHEST_NATS = 0.1, 5.0  # a backoff weight can be above 1
_NATS = [_HIGHEST_NATS - _STEP_NATS * level for level in range(256)]


class Level(NamedTuple):
    """The n-grams of one order, sorted by their parent n-gram and then by their earliest word."""

    parents: NDArray[Any]
    words: NDArray[Any]
    log_probs: NDArray[Any]
    backoffs: NDArray[Any]


def save_model(path: Path, dictionary: str, words: Sequence[str], levels: Sequence[Level]) -> None:
    """Write a dictionary of lines such as `cat K AE T`, and the three levels of a trigram model."""
    unigrams, bigrams, trigrams = levels
    arrays: dict[str, NDArray[Any]] = {
        "dictionary": np.frombuffer(dictionary.encode(), np.uint8),
        "words": np.frombuffer("\n".join(words).encode(), np.uint8),
        "unigram_log_probs": unigrams.log_probs.astype(np.float32),
        "unigram_backoffs": unigrams.backoffs.astype(np.float32),
        "bigram_backoffs": _quantized(bigrams.backoffs),
    }
    for name, level, above in (("bigram", bigrams, unigrams), ("trigram", trigrams, bigrams)):
        is_first = np.diff(level.parents, prepend=-1) != 0
        gaps = np.where(is_first, level.words, np.diff(level.words, prepend=0))
        arrays[f"{name}_gaps"] = _byte_planes(gaps)
        counts = np.bincount(level.parents, minlength=len(above.words))
        arrays[f"{name}_counts"] = _byte_planes(counts)
        arrays[f"{name}_log_probs"] = _quantized(level.log_probs)
    ModelFile(_KIND, _VERSION, {}, arrays).save(path)


class EnglishModel:
    """The dictionary and the trigram model of one file, mapped from the cache."""

    def __init__(self, path: Path) -> None:
        arrays = kept_arrays(named_after("english-1", path), lambda: _unpacked(path))
        # A memoryview gives Python's own numbers, several times as fast as an array does.
        self._views: dict[str, Any] = {name: array.data for name, array in arrays.items()}
        words = str(self._views["words"], "utf-8").split("\n")
        self._ids = dict(zip(words, range(len(words)), strict=True))

    def pronunciations(self) -> Iterator[tuple[str, tuple[str, ...]]]:
        """The dictionary's entries."""
        for word, *phones in map(str.split, str(self._views["dictionary"], "utf-8").splitlines()):
            yield word, tuple(phones)

    def log_prob(self, words: Sequence[str]) -> float:
        """That of the first word after the others. The history ends at an unknown word."""
        ids, views = self._ids, self._views
        if (word := ids.get(words[0])) is None:
            return _UNKNOWN
        if len(words) < 2 or (last := ids.get(words[1])) is None:
            return views["unigram_log_probs"][word]
        earlier = ids.get(words[2]) if len(words) > 2 else None
        starts, bigrams = views["bigram_starts"], views["bigram_words"]
        if (bigram := _child(starts, bigrams, word, last)) < 0:
            score = views["unigram_backoffs"][last] + views["unigram_log_probs"][word]
        else:
            if earlier is not None:
                trigram = _child(views["trigram_starts"], views["trigram_words"], bigram, earlier)
                if trigram >= 0:
                    return _NATS[views["trigram_log_probs"][trigram]]
            score = _NATS[views["bigram_log_probs"][bigram]]
        if earlier is not None and (history := _child(starts, bigrams, last, earlier)) >= 0:
            score += _NATS[views["bigram_backoffs"][history]]
        return score


def _child(starts: Sequence[int], words: Sequence[int], parent: int, word: int) -> int:
    """The place of a node's child in the next level, or -1."""
    end = starts[parent + 1]
    place = bisect_left(words, word, starts[parent], end)
    return place if place < end and words[place] == word else -1


def _unpacked(path: Path) -> Arrays:
    with open_model(path, _KIND, _VERSION) as file:
        arrays = dict(file.arrays)
        for name in ("bigram", "trigram"):
            counts, gaps = (_numbers(arrays.pop(f"{name}_{part}")) for part in ("counts", "gaps"))
            starts = np.concatenate([[0], np.cumsum(counts)])
            sums = np.concatenate([[0], np.cumsum(gaps)])
            words = sums[1:] - np.repeat(sums[starts[:-1]], counts)
            arrays[f"{name}_starts"] = starts.astype(np.int32)
            arrays[f"{name}_words"] = words.astype(np.int32)
    return arrays


def _quantized(nats: NDArray[Any]) -> NDArray[np.uint8]:
    return np.rint((_HIGHEST_NATS - nats) / _STEP_NATS).clip(0, 255).astype(np.uint8)


def _byte_planes(numbers: NDArray[Any]) -> NDArray[np.uint8]:
    """Low bytes apart from high ones, which compresses far better."""
    return np.array([numbers >> shift & 255 for shift in (0, 8, 16)], np.uint8)


def _numbers(planes: NDArray[np.uint8]) -> NDArray[np.int32]:
    low, middle, high = planes.astype(np.int32)
    return low | middle << 8 | high << 16
