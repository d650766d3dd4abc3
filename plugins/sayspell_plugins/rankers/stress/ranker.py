"""Sproat and Hall's ranker of a word's stress patterns, over letters or over phones."""

import zlib
from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sayspell import InputError
from sayspell.linear import Groups, Objective, Rows, any_correct, fit_sgd
from sayspell.models.modelfile import Arrays
from sayspell.text.phones import PHONES
from sayspell.text.phones import VOWELS as VOWEL_PHONES
from sayspell_plugins.rankers.stress import FEATURE_GROUPS, features
from sayspell_plugins.rankers.stress.features import VOWEL_CLASS
from sayspell_plugins.rankers.stress.marks import PRIMARY, UNSTRESSED, VOWELS, YO

# The paper's table 3, with the Latin letters and the phones put in the same classes.
_CLASS_MEMBERS = {
    VOWEL_CLASS: [*VOWELS, *VOWEL_PHONES],
    "T": [*"бдгпткbdgptkcq", *"BDGPTK"],
    "N": [*"мнmn", "M", "N", "NG"],
    "S": [*"фсшщхзжfsvzxh", *"F V S Z SH ZH TH DH HH".split()],
    "H": [*"ьъ"],
    "W": [*"йвjw", "W", "Y"],
    "L": [*"рлrl", "R", "L"],
    "C": [*"цч", "CH", "JH"],
}
_CLASS_OF = {member: name for name, members in _CLASS_MEMBERS.items() for member in members}
_LETTER_CLASSES = {ord(member): name for member, name in _CLASS_OF.items() if member.islower()}
_PHONE_SYMBOLS = {phone: chr(number + 1) for number, phone in enumerate(PHONES)}
_RARE_PATTERN_SHARE = 2e-5
_SHARDS = 2


class Word(NamedTuple):
    """What is ranked: the rows that `features` reads, end to end; and the word's vowels."""

    rows: str
    depth: int
    vowels: str

    @classmethod
    def of_letters(cls, word: str) -> "Word":
        """A plain word."""
        vowels = "".join([letter if letter == "е" else "a" for letter in word if letter in VOWELS])
        return cls(word + word.translate(_LETTER_CLASSES), 2, vowels)

    @classmethod
    def of_phones(cls, word: str, phones: Sequence[str], places: Sequence[int]) -> "Word":
        """Unstressed phones, and where each one's letters start in the plain word."""
        spelled, end = [], len(word)
        for phone, place in zip(phones[::-1], places[::-1], strict=True):
            start = end if place < 0 else place
            spelled.append(chr(zlib.crc32(ascii(phone + word[start:end]).encode()) % 0xD000))
            end = start
        classes = [_CLASS_OF[phone] for phone in phones]
        rows = [*map(_PHONE_SYMBOLS.__getitem__, phones), *classes, *spelled[::-1]]
        return cls("".join(rows), 3, "a" * classes.count(VOWEL_CLASS))

    def array(self) -> features.Rows:
        """The rows as code points."""
        return np.frombuffer(self.rows.encode("utf-32-le"), np.uint32).reshape(self.depth, -1)


Example = tuple[Word, Collection[str]]
"""A word, and its correct patterns."""


@dataclass(frozen=True)
class Settings:
    """How to train. `size` is the number of weights, by default about eight an example."""

    groups: Collection[str] = FEATURE_GROUPS
    objective: Objective = any_correct
    epochs: int = 6
    rate: float = 0.07
    l1: float = 0.0
    size: int | None = None
    executor: Executor | None = None


class StressRanker:
    """Ranks every place for the primary stress, and the other `patterns` that training showed.

    Those have secondary stress, or no stress at all, as a word of one syllable does (house).
    """

    def __init__(
        self, groups: Collection[str], patterns: Iterable[str], has_yo: bool, size: int
    ) -> None:
        self._switches = np.array([group in groups for group in FEATURE_GROUPS])
        self._patterns = sorted(patterns)
        self._has_yo = has_yo
        self._weights, self._scale = np.zeros(size, np.int8), 1.0
        self._candidates = lru_cache(maxsize=4096)(self._list_candidates)

    @classmethod
    def trained(cls, examples: Sequence[Example], settings: Settings) -> "StressRanker":
        """Maximize the probability of each word's correct patterns among its candidates."""
        from tqdm import tqdm

        seen = Counter(pattern for _, correct in examples for pattern in correct)
        common = {
            pattern.replace(YO, PRIMARY)
            for pattern, count in seen.items()
            if count > _RARE_PATTERN_SHARE * len(examples)
        }
        size = settings.size or 2 ** min(max((8 * len(examples)).bit_length(), 16), 23)
        ranker = cls(settings.groups, common, any(YO in pattern for pattern in seen), size)
        groups = ranker._grouped(examples)
        with tqdm(desc="training", total=settings.epochs, unit=" epochs") as bar:
            weights = fit_sgd(
                groups, settings.objective, epochs=settings.epochs, rate=settings.rate,
                l1=settings.l1, shards=_SHARDS, executor=settings.executor,
                progress=lambda loss: (bar.set_postfix(loss=loss, refresh=False), bar.update()),
            ).weights  # fmt: skip
        ranker._scale = float(np.abs(weights).max()) / 127 or 1.0
        ranker._weights = np.round(weights / ranker._scale).astype(np.int8)
        return ranker

    def rank(self, word: Word, floor: float = 0.0) -> list[tuple[float, str]]:
        """The best pattern and those at least `floor` times as likely, with their probabilities."""
        patterns, levels = self._candidates(word.vowels)
        shares = features.pattern_probabilities(
            word.array(), levels, self._switches, self._weights, self._scale
        ).tolist()
        least = floor * max(shares)
        return sorted(
            [p for p in zip(shares, patterns, strict=True) if p[0] >= least], reverse=True
        )

    def accuracy(self, examples: Sequence[Example]) -> float:
        """The share of words whose best pattern is a correct one."""
        right = sum(self.rank(word, 1.0)[0][1] in correct for word, correct in examples)
        return right / len(examples)

    def to_arrays(self) -> Arrays:
        """The ranker for a model file."""
        return {
            "weights": self._weights,
            "scale": np.array(self._scale),
            "groups": np.array(FEATURE_GROUPS)[self._switches],
            "patterns": np.array(self._patterns, str),
            "has_yo": np.array(self._has_yo),
        }

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "StressRanker":
        """The inverse of `to_arrays`. Raises `ValueError` if they are unusable."""
        weights, patterns = arrays["weights"], arrays["patterns"].tolist()
        ranker = cls(arrays["groups"].tolist(), patterns, bool(arrays["has_yo"]), 0)
        ranker._weights, ranker._scale = weights, float(arrays["scale"])
        if weights.dtype != np.int8 or weights.ndim != 1 or not len(weights):
            raise ValueError("the weights are not a row of bytes")
        if not 0 < ranker._scale < 1e6 or "".join(patterns).strip("012"):
            raise ValueError("the scale or the stress patterns are wrong")
        return ranker

    def _list_candidates(self, vowels: str) -> tuple[list[str], features.Levels]:
        count = len(vowels)
        patterns = [(UNSTRESSED * n + PRIMARY).ljust(count, UNSTRESSED) for n in range(count)]
        patterns += [p for p in self._patterns if len(p) == count and p not in patterns]
        if self._has_yo:
            on_ye = [p for p in patterns if PRIMARY in p and vowels[p.index(PRIMARY)] == "е"]
            patterns += [pattern.replace(PRIMARY, YO) for pattern in on_ye]
        levels = np.frombuffer("".join(patterns).encode(), np.uint8) - ord(UNSTRESSED)
        return patterns, levels.astype(np.uint8).reshape(len(patterns), count)

    def _grouped(self, examples: Sequence[Example]) -> Groups:
        from tqdm import tqdm

        # These arrays grow in place, where joining a list would need the memory twice.
        indices, ends, starts, flags = array("i"), array("q", [0]), [0], array("b")
        for word, correct in tqdm(examples, desc="features", unit=" words"):
            patterns, levels = self._candidates(word.vowels)
            is_correct = [pattern in correct for pattern in patterns]
            if any(is_correct) and not all(is_correct):
                found, row_ends = features.feature_rows(
                    word.array(), levels, self._switches, len(self._weights)
                )
                ends.frombytes((row_ends + len(indices)).tobytes())
                indices.frombytes(found.tobytes())
                flags.extend(is_correct)
                starts.append(len(flags))
        if not flags:
            raise InputError("no word has more than one place for its stress, so none teaches any")
        ones = np.broadcast_to(np.float32(1), len(indices))
        rows = Rows(np.asarray(ends), np.asarray(indices), ones, len(self._weights))
        return Groups(rows, np.array(starts), np.array(flags, bool), np.ones(len(starts) - 1))
