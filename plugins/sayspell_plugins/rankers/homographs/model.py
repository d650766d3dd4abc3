"""A homograph's readings, and the linear model that ranks them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from operator import itemgetter, mul
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sayspell import Pronunciation
from sayspell.arrays import Floats
from sayspell.io.files import StrPath
from sayspell.linear import Groups, LinearModel, Rows, fit_lbfgs
from sayspell.models.modelfile import Arrays, ModelFile, open_model
from sayspell_plugins.rankers.homographs.features import HALF, context_of, hashed

SHIPPED_MODEL = Path(__file__).with_name("en.npz")
WORD_CLASSES = ("noun", "adjective", "verb", "nouns", "verbs", "past")
_KIND, _VERSION = "homographs", 1
_L2 = 0.3
_STEPS = 64  # weights are rounded to this many steps a unit, so that the file compresses
_FIT_STEPS = 8  # and log odds to this many a nat
_FIT_VALUE = 0.3 / _FIT_STEPS  # brings them to the size of the other features


class Sense(NamedTuple):
    """One reading. Its features go by `name`, which a plural shares with its singular."""

    name: str
    phones: Sequence[str]
    classes: Sequence[str]


class Example(NamedTuple):
    """A homograph as it is written, the tokens around it, and the name of its reading."""

    word: str
    before: Sequence[str]
    after: Sequence[str]
    reading: str


Senses = Mapping[str, Sequence[Sense]]


class Fits:
    """For each common word, the log odds of each word class after it, and then before it."""

    def __init__(self, words: Sequence[str], table: NDArray[np.int8]) -> None:
        self._rows, self._table = {word: row for row, word in enumerate(words)}, table
        self._rows |= dict.fromkeys(".?!;", self._rows["</s>"])
        self._words = words
        self._of = lru_cache(maxsize=2**13)(self._look_up)

    @classmethod
    def quantized(cls, words: Sequence[str], log_odds: Floats) -> "Fits":
        return cls(words, (log_odds * _FIT_STEPS).round().clip(-127, 127).astype(np.int8))

    def to_arrays(self) -> Arrays:
        words = np.frombuffer("\n".join(self._words).encode(), np.uint8)
        return {"words": words, "table": self._table.T}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Fits":
        return cls(arrays["words"].tobytes().decode().split("\n"), arrays["table"].T)

    def between(self, previous: str, following: str) -> list[float]:
        """How well each class follows the one word, and then how well it leads to the other."""
        return self._of(previous)[: len(WORD_CLASSES)] + self._of(following)[len(WORD_CLASSES) :]

    def _look_up(self, word: str) -> list[float]:
        if (row := self._rows.get(word.lower())) is None:
            return [0.0] * 2 * len(WORD_CLASSES)
        return [_FIT_VALUE * steps for steps in self._table[row].tolist()]


class _Offsets(NamedTuple):
    """Where the weights of a reading start, those of its main class, and those of its fits."""

    reading: int
    word_class: int
    fits: int
    classes: list[int]


_OWN_FIT = hashed("own fit")


class HomographModel:
    """A reading's score is a sum of weights, which `_rows` lists for training."""

    def __init__(self, senses: Senses, fits: Fits, linear: LinearModel) -> None:
        self.senses, self._fits, self._linear = senses, fits, linear
        self._weights = linear.weights.astype(np.float32).data  # gives Python's own numbers
        self._offsets = {word: list(map(_offsets, own)) for word, own in senses.items()}

    @classmethod
    def trained(cls, senses: Senses, fits: Fits, examples: Iterable[Example]) -> "HomographModel":
        untrained = cls(senses, fits, LinearModel(np.zeros(1)))
        indices: list[int] = []
        values: list[float] = []
        ends, starts, correct = [0], [0], []
        for word, before, after, reading in examples:
            for row in untrained._rows(word, before, after):
                indices += row
                values += row.values()
                ends.append(len(indices))
            correct += [sense.name == reading for sense in senses[word.lower()]]
            starts.append(len(correct))
        # Few of the weights are used, and the optimizer is far quicker without the others.
        used, columns = np.unique(indices, return_inverse=True)
        rows = Rows(np.array(ends), columns.astype(np.int32), np.array(values, "f"), len(used))
        groups = Groups(rows, np.array(starts), np.array(correct), np.ones(len(starts) - 1))
        weights = np.zeros(2 * HALF)
        weights[used] = fit_lbfgs(groups, l2=_L2, iterations=100).weights
        return cls(senses, fits, LinearModel((weights * _STEPS).round() / _STEPS))

    def save(self, path: StrPath) -> None:
        parts = {"fits": self._fits.to_arrays(), "linear": self._linear.to_arrays()}
        ModelFile.of_parts(_KIND, _VERSION, {"senses": self.senses}, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "HomographModel":
        with open_model(path, _KIND, _VERSION) as file:
            listed = file.settings["senses"].items()
            senses = {word: [Sense(*sense) for sense in each] for word, each in listed}
            fits = Fits.from_arrays(file.part("fits"))
            return cls(senses, fits, LinearModel.from_arrays(file.part("linear")))

    def rank(self, word: str, before: Sequence[str], after: Sequence[str]) -> list[Pronunciation]:
        """A word's readings, likeliest first; none if it is no homograph."""
        if not (senses := self.senses.get(word.lower())):
            return []
        scores = self._scores(word, before, after)
        best = max(scores)
        total = best + math.log(sum([math.exp(score - best) for score in scores]))
        ranked = sorted(zip(scores, senses, strict=True), reverse=True)
        return [Pronunciation(tuple(sense.phones), score - total) for score, sense in ranked]

    def _scores(self, word: str, before: Sequence[str], after: Sequence[str]) -> list[float]:
        """The product of `_rows` and the weights, in a third of the time."""
        context, fits = context_of(word, before, after), self._fits_in(before, after)
        local, every = itemgetter(*context.local), itemgetter(*context.local, *context.topical)
        weights = self._weights
        return [
            sum(every(weights[offsets.reading :]))
            + sum(local(weights[offsets.word_class :]))
            + sum(map(mul, weights[offsets.fits :], fits))
            + sum(map(mul, weights[_OWN_FIT:], _own_fit(offsets, fits)))
            for offsets in self._offsets[word.lower()]
        ]

    def _rows(
        self, word: str, before: Sequence[str], after: Sequence[str]
    ) -> Iterable[dict[int, float]]:
        """For each reading, the value of each weight's feature."""
        context, fits = context_of(word, before, after), self._fits_in(before, after)
        for offsets in self._offsets[word.lower()]:
            row = {offsets.reading + each: 1.0 for each in context.local + context.topical}
            row |= {offsets.word_class + each: 1.0 for each in context.local}
            row.update(enumerate(fits, offsets.fits))
            row.update(enumerate(_own_fit(offsets, fits), _OWN_FIT))
            yield row

    def _fits_in(self, before: Sequence[str], after: Sequence[str]) -> list[float]:
        return self._fits.between(before[-1] if before else "<s>", after[0] if after else "</s>")


def _offsets(sense: Sense) -> _Offsets:
    main = sense.classes[0]
    classes = [WORD_CLASSES.index(name) for name in sense.classes if name in WORD_CLASSES]
    return _Offsets(hashed(sense.name), hashed(f"class {main}"), hashed(f"fits {main}"), classes)


def _own_fit(offsets: _Offsets, fits: Sequence[float]) -> tuple[float, ...]:
    """How well the reading's best class follows the word before, and leads to the word after."""
    pairs = [(fits[place], fits[place + len(WORD_CLASSES)]) for place in offsets.classes]
    return pairs[0] if len(pairs) == 1 else max(pairs, key=sum, default=())
