"""Ranking the final pairs on the linear core, and saying how likely the winner is to be right."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from operator import mul
from pathlib import Path

import numpy as np

from sayspell.io.files import StrPath
from sayspell.linear import LinearModel
from sayspell.models.modelfile import ModelFile, open_model
from sayspell_plugins.turbo.candidates import Pair
from sayspell_plugins.turbo.pronunciations import NamedFeatures, Phones, Ways

_KIND, _VERSION = "word-ranker", 2
_SECOND_SHARE = 0.2
# Phones that dictionaries, accents and listeners don't keep apart.
_MERGED = {"IH": "AH", "ER": "AH", "AO": "AA"}


def shipped_ranker(recognizer: str) -> Path:
    """The ranker for a recognizer's scores. Any but the default counts as an n-best engine."""
    name = "whisper_ctc" if recognizer == "whisper_ctc" else "pocketsphinx"
    return Path(__file__).with_name(f"ranker-{name}.npz")


@dataclass(frozen=True)
class Ranked:
    """Letters without spaces, their pairs with or without them, and the probability of each."""

    letters: str
    pairs: list[Pair]
    shares: list[float]

    @property
    def probability(self) -> float:
        return sum(self.shares)

    def spelling(self, splits_names: bool) -> str:
        """With the likeliest spaces. Without `splits_names`, only with those that were heard."""
        totals: dict[str, float] = {self.letters: 0.0}
        for pair, share in zip(self.pairs, self.shares, strict=True):
            spelling = pair.spelling if splits_names or pair.is_gap_heard else self.letters
            totals[spelling] = totals.get(spelling, 0) + share
        return max(totals, key=totals.__getitem__)

    def mean(self, feature: str) -> float:
        values = [pair.features[feature] for pair in self.pairs]
        return sum(map(mul, values, self.shares)) / max(self.probability, 1e-300)


def rank_spellings(model: LinearModel, pairs: Sequence[Pair]) -> list[Ranked]:
    """Each spelling's probability is the sum over its pairs, wherever their spaces are."""
    groups: dict[str, Ranked] = {}
    scores = np.array(_scores(model, pairs))
    shares = np.exp(scores - np.logaddexp.reduce(scores)).tolist()
    for pair, share in zip(pairs, shares, strict=True):
        letters = pair.spelling.replace(" ", "")
        group = groups.setdefault(letters, Ranked(letters, [], []))
        group.pairs.append(pair)
        group.shares.append(share)
    return sorted(groups.values(), key=lambda entry: -entry.probability)


def _scores(model: LinearModel, pairs: Sequence[Pair]) -> list[float]:
    """Hundreds of pairs share a dozen features, so each is hashed only once."""
    names = list({name: None for pair in pairs for name in pair.features})
    weight = dict(zip(names, model.scores([name] for name in names).tolist(), strict=True)).get
    return [sum(map(mul, map(weight, pair.features), pair.features.values())) for pair in pairs]


def confidence_features(ranked: Sequence[Ranked]) -> NamedFeatures:
    """Signs that the winner is wrong although it won: the truth may be on no list."""
    best = ranked[0]
    found = _odds_features(best.probability) | {
        "letter sound": math.sqrt(max(0.0, -max(p.features["letter sound"] for p in best.pairs))),
        "known": best.mean("known"),
        "code": best.mean("code"),
        "full name": best.mean("full name"),
        "short": 1 / len(best.letters),
    }
    if "phone sound" in best.pairs[0].features:
        usual = [
            pair.features["phone sound"] for pair in best.pairs if "unusual" not in pair.features
        ]
        found |= {"said": 1.0, "disagreement": math.sqrt(-max(usual, default=-60.0))}
    return found


def merged(sounds: Phones) -> Phones:
    """Pronunciations count as the same if these are."""
    return tuple(_MERGED.get(phone, phone) for phone in sounds)


def rank_phones(model: LinearModel, ways: Ways) -> list[tuple[Phones, float]]:
    """The likeliest of each group of like pronunciations, with the group's probability."""
    shares = model.probabilities(ways.values()).tolist()
    groups: dict[Phones, tuple[Phones, float]] = {}
    for share, sounds in sorted(zip(shares, ways, strict=True), reverse=True):
        likeliest, total = groups.get(merged(sounds), (sounds, 0.0))
        groups[merged(sounds)] = likeliest, total + share
    return sorted(groups.values(), key=lambda group: -group[1])


def phones_confidence_features(way: NamedFeatures, probability: float) -> NamedFeatures:
    """Signs that the likeliest phones are not those that were said."""
    return _odds_features(probability) | {
        "clarity": way["clarity"],
        "unusual": way.get("unusual", 0.0),
        "unusual, clearly heard": way.get("unusual, clearly heard", 0.0),
        "disagreement": way["phone sound, softened"],
        "phones": math.sqrt(way["phones"]),
    }


def _odds_features(probability: float) -> NamedFeatures:
    odds = math.log(probability / (max(1 - probability, 0) + 1e-5))
    return {
        "bias": 1.0,
        "odds": odds,
        "odds, softened": math.copysign(math.sqrt(abs(odds)), odds),
        "probability": probability,
    }


@dataclass(frozen=True)
class Ranker:
    """Linear models of the spelling and of its phones, and of whether each winner is right.

    A file of version 1 has no `phones_confidence`.
    """

    spellings: LinearModel
    phones: LinearModel
    confidence: LinearModel
    phones_confidence: LinearModel | None = None

    def rank(
        self, pairs: Sequence[Pair], splits_names: bool = False
    ) -> list[tuple[str, Phones, float]]:
        """Each spelling, its likeliest phones, and the probability that its letters are right."""
        ranked = rank_spellings(self.spellings, pairs)
        confidence = self.confidence.probability(confidence_features(ranked))
        shares = np.array([entry.probability for entry in ranked])
        others = shares[1:] * confidence / shares[0]
        others *= min(1.0, (1 - confidence) / max(others.sum(), 1e-300))
        return [
            (entry.spelling(splits_names), entry.pairs[np.argmax(entry.shares)].sounds, share)
            for entry, share in zip(ranked, [confidence, *others.tolist()], strict=True)
        ]

    def choose_phones(self, ways: Ways) -> tuple[Phones, Phones, float]:
        """The likeliest phones, a close second or none, and how likely the first are right."""
        (best, share), *others = rank_phones(self.phones, ways)
        second = others[0][0] if others and others[0][1] > _SECOND_SHARE else ()
        if self.phones_confidence is not None:
            share = self.phones_confidence.probability(
                phones_confidence_features(ways[best], share)
            )
        return best, second, min(share, 1.0)

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        parts = {name: model.to_arrays() for name, model in vars(self).items() if model}
        ModelFile.of_parts(_KIND, _VERSION, {}, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "Ranker":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            stored = fields(cls)[: 3 if file.version == 1 else None]
            return cls(*(LinearModel.from_arrays(file.part(field.name)) for field in stored))
