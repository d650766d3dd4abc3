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
from sayspell_plugins.turbo.candidates import NamedFeatures, Pair

_KIND, _VERSION = "word-ranker", 1


def shipped_ranker(recognizer: str) -> Path:
    """The ranker for a recognizer's scores. Any but the default counts as an n-best engine."""
    name = "whisper_ctc" if recognizer == "whisper_ctc" else "pocketsphinx"
    return Path(__file__).with_name(f"ranker-{name}.npz")


@dataclass(frozen=True)
class Ranked:
    """A spelling, its pairs, and its probability."""

    spelling: str
    pairs: list[Pair]
    probability: float


def rank_spellings(model: LinearModel, pairs: Sequence[Pair]) -> list[Ranked]:
    """Each spelling's probability is the sum over its pairs."""
    groups: dict[str, list[Pair]] = {}
    totals: dict[str, float] = {}
    scores = np.array(_scores(model, pairs))
    shares = np.exp(scores - np.logaddexp.reduce(scores)).tolist()
    for pair, share in zip(pairs, shares, strict=True):
        groups.setdefault(pair.spelling, []).append(pair)
        totals[pair.spelling] = totals.get(pair.spelling, 0) + share
    ranked = [Ranked(spelling, group, totals[spelling]) for spelling, group in groups.items()]
    return sorted(ranked, key=lambda entry: -entry.probability)


def _scores(model: LinearModel, pairs: Sequence[Pair]) -> list[float]:
    """Hundreds of pairs share a dozen features, so each is hashed only once."""
    names = list({name: None for pair in pairs for name in pair.features})
    weight = dict(zip(names, model.scores([name] for name in names).tolist(), strict=True)).get
    return [sum(map(mul, map(weight, pair.features), pair.features.values())) for pair in pairs]


def confidence_features(ranked: Sequence[Ranked]) -> NamedFeatures:
    """Signs that the winner is wrong although it won: the truth may be on no list."""
    best = ranked[0]
    features = best.pairs[0].features
    rest = sum(entry.probability for entry in ranked[1:])
    odds = math.log(best.probability / (rest + 1e-5))
    found = {
        "bias": 1.0,
        "odds": odds,
        "odds, softened": math.copysign(math.sqrt(abs(odds)), odds),
        "probability": best.probability,
        "letter sound": math.sqrt(max(0.0, -features["letter sound"])),
        "known": features["known"],
        "code": features["code"],
        "short": 1 / len(best.spelling),
    }
    if "phone sound" in features:
        usual = [
            pair.features["phone sound"] for pair in best.pairs if "unusual" not in pair.features
        ]
        found |= {"said": 1.0, "disagreement": math.sqrt(-max(usual, default=-60.0))}
    return found


@dataclass(frozen=True)
class Ranker:
    """Three linear models: of the spelling, of its phones, and of whether the winner is right."""

    spellings: LinearModel
    phones: LinearModel
    confidence: LinearModel

    def rank(self, pairs: Sequence[Pair]) -> list[tuple[Pair, float]]:
        """Each spelling's best pair with the probability that the spelling is right, best first."""
        ranked = rank_spellings(self.spellings, pairs)
        confidence = self.confidence.probability(confidence_features(ranked))
        shares = np.array([entry.probability for entry in ranked])
        others = shares[1:] * confidence / shares[0]
        others *= min(1.0, (1 - confidence) / max(others.sum(), 1e-300))
        fits = dict(zip(map(id, pairs), _scores(self.phones, pairs), strict=True))
        best_pairs = [max(entry.pairs, key=lambda pair: fits[id(pair)]) for entry in ranked]
        return list(zip(best_pairs, [confidence, *others.tolist()], strict=True))

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        parts = {field.name: getattr(self, field.name).to_arrays() for field in fields(self)}
        ModelFile.of_parts(_KIND, _VERSION, {}, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "Ranker":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            return cls(*(LinearModel.from_arrays(file.part(field.name)) for field in fields(cls)))
