"""The corrector's weights."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sayspell.correction._acoustics import heard_features
from sayspell.correction._matches import Match
from sayspell.correction._transcript import Transcript
from sayspell.linear import LinearModel
from sayspell.models.modelfile import ModelFile, open_model
from sayspell.recognizer import Lattice

Listen = Callable[[], Lattice]
"""Gives the phone lattice, and is called only if that could change anything."""

SHIPPED = Path(__file__).with_name("corrector.npz")
FITTED_LEXICON_SIZE = 300

_KIND, _VERSION = "corrector", 1
_MOST_FAVOUR = 2.0  # for the words of a small lexicon, in nats
_MOST_LISTENED, _HOPELESS = 100, -8.0


@dataclass(frozen=True)
class CorrectionModel:
    """Two logistic regressions, each shifted so that a match is taken if its score is above 0.

    `by_audio` has the score of `by_text` as a feature. `common` are the words that are usually
    written in lower case.
    """

    by_text: LinearModel
    by_audio: LinearModel
    common: frozenset[str]

    def scores(
        self, transcript: Transcript, matches: Sequence[Match], size: int, listen: Listen | None
    ) -> list[float]:
        """A score for each match. The larger the lexicon, the less likely each of its words."""
        scores = list(self.by_text.scores(match.features for match in matches))
        if listen and (heard := listened(transcript, matches, scores, listen)):
            by_place = dict(zip(heard, self.by_audio.scores(heard.values()), strict=True))
            scores = [by_place.get(place, -math.inf) for place in range(len(matches))]
        favour = min(_MOST_FAVOUR, math.log(FITTED_LEXICON_SIZE / size))
        return [score + favour for score in scores]

    def save(self, path: Path) -> None:
        """Write the model file."""
        parts = {"text": self.by_text.to_arrays(), "audio": self.by_audio.to_arrays()}
        ModelFile.of_parts(_KIND, _VERSION, {"common": sorted(self.common)}, **parts).save(path)


def listened(
    transcript: Transcript, matches: Sequence[Match], scores: Sequence[float], listen: Listen
) -> dict[int, dict[str, float]]:
    """The features of `by_audio` for the likeliest matches, by their places in the list."""
    likeliest = sorted(range(len(scores)), key=lambda place: -scores[place])[:_MOST_LISTENED]
    places = [place for place in likeliest if scores[place] > _HOPELESS]
    heard = places and heard_features(transcript, [matches[place] for place in places], listen())
    return {
        place: features
        | {name: matches[place].features[name] for name in ("bias", "written as a name")}
        | {"by text": float(scores[place])}
        for place, features in zip(places, heard or (), strict=False)
    }


@cache
def shipped_model() -> CorrectionModel:
    """The model that `python -m recipes.corrector` fits."""
    with open_model(SHIPPED, _KIND, _VERSION) as file:
        by_text, by_audio = (LinearModel.from_arrays(file.part(name)) for name in ("text", "audio"))
        return CorrectionModel(by_text, by_audio, frozenset(file.settings["common"]))
