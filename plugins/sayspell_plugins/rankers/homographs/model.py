"""A homograph's readings, and the linear model that ranks them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sayspell import Pronunciation
from sayspell.io.files import StrPath
from sayspell.linear import Choice, Groups, LinearModel, fit_lbfgs
from sayspell.models.modelfile import ModelFile, open_model
from sayspell_plugins.rankers.homographs.features import context_of, features

SHIPPED_MODEL = Path(__file__).with_name("en.npz")
_KIND, _VERSION = "homographs", 1
_SIZE = 2**20
_L2 = 0.3
_STEPS = 64  # weights are rounded to this many steps a unit, so that the file compresses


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


@dataclass(frozen=True)
class HomographModel:
    senses: Senses
    linear: LinearModel

    @classmethod
    def trained(cls, senses: Senses, examples: Iterable[Example]) -> "HomographModel":
        choices = (
            Choice(
                _candidates(senses, *example[:3]),
                [[sense.name for sense in senses[example.word.lower()]].index(example.reading)],
            )
            for example in examples
        )
        weights = fit_lbfgs(Groups.hashed(choices, _SIZE), l2=_L2, iterations=100).weights
        return cls(senses, LinearModel((weights * _STEPS).round() / _STEPS))

    def save(self, path: StrPath) -> None:
        ModelFile(_KIND, _VERSION, {"senses": self.senses}, self.linear.to_arrays()).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "HomographModel":
        with open_model(path, _KIND, _VERSION) as file:
            listed = file.settings["senses"].items()
            senses = {word: [Sense(*sense) for sense in each] for word, each in listed}
            return cls(senses, LinearModel.from_arrays(file.arrays))

    def rank(self, word: str, before: Sequence[str], after: Sequence[str]) -> list[Pronunciation]:
        """A word's readings, likeliest first; none if it is no homograph."""
        if not (senses := self.senses.get(word.lower())):
            return []
        shares = self.linear.probabilities(_candidates(self.senses, word, before, after))
        found = [
            Pronunciation(tuple(sense.phones), math.log(max(share, 1e-300)))
            for sense, share in zip(senses, shares.tolist(), strict=True)
        ]
        return sorted(found, key=lambda each: -each.log_prob)


def _candidates(
    senses: Senses, word: str, before: Sequence[str], after: Sequence[str]
) -> list[dict[str, float]]:
    context = context_of(word, before, after)
    return [features(sense.name, sense.classes, context) for sense in senses[word.lower()]]
