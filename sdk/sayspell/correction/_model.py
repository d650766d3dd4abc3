"""The corrector's weights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sayspell.correction._acoustics import Alignment
from sayspell.correction._matches import Match
from sayspell.linear import LinearModel
from sayspell.models.modelfile import ModelFile, open_model

SHIPPED = Path(__file__).with_name("corrector.npz")
FITTED_LEXICON_SIZE = 300

_KIND, _VERSION = "corrector", 1
_MOST_FAVOUR = 2.0  # for the words of a small lexicon, in nats
_ORDINARY_FAVOUR = 0.3  # with all of it, a small lexicon changes more words than a large one
_MOST_LISTENED, _HOPELESS = 100, -8.0
_SHARED_FEATURES = ("bias", "written as a name", "share", "surprise", "surprise of a name")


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
        self, matches: Sequence[Match], size: int, alignment: Alignment | None
    ) -> list[float]:
        """A score for each match. The larger the lexicon, the less likely each of its words."""
        scores = list(self.by_text.scores(match.features for match in matches))
        favour = min(_MOST_FAVOUR, math.log(FITTED_LEXICON_SIZE / size))
        if alignment:
            heard = listened(matches, scores, alignment)
            by_place = dict(zip(heard, self.by_audio.scores(heard.values()), strict=True))
            scores = [by_place.get(place, -math.inf) for place in range(len(matches))]
        shares = (_ORDINARY_FAVOUR if match.is_ordinary else 1 for match in matches)
        return [
            score + min(favour, share * favour) for score, share in zip(scores, shares, strict=True)
        ]

    def save(self, path: Path) -> None:
        """Write the model file."""
        parts = {"text": self.by_text.to_arrays(), "audio": self.by_audio.to_arrays()}
        ModelFile.of_parts(_KIND, _VERSION, {"common": sorted(self.common)}, **parts).save(path)

    @classmethod
    def load(cls, path: Path) -> "CorrectionModel":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            text, audio = (LinearModel.from_arrays(file.part(name)) for name in ("text", "audio"))
            return cls(text, audio, frozenset(file.settings["common"]))


def listened(
    matches: Sequence[Match], scores: Sequence[float], alignment: Alignment
) -> dict[int, dict[str, float]]:
    """The features of `by_audio` for the likeliest matches, by their places in the list."""
    hopeful = [p for p, match in enumerate(matches) if match.is_heard or scores[p] > _HOPELESS]
    hopeful.sort(key=lambda place: (not matches[place].is_heard, -scores[place]))
    heard = {}
    for place in hopeful[:_MOST_LISTENED]:
        match = matches[place]
        evidence = alignment.features(match.start, match.stop, match.term.phones)
        if evidence["heard as written"] and "no word" not in match.features:
            continue  # a plain "Dylan" stays, however few words besides Dallin were learned
        heard[place] = (
            evidence
            | {name: match.features[name] for name in _SHARED_FEATURES}
            | {"by text": max(float(scores[place]), _HOPELESS), "is heard": match.is_heard}
        )
    for place, own in heard.items():
        rivals = [heard[other] for other in heard if matches[other].overlaps(matches[place])]
        own["gain behind"] = max(rival["gain"] for rival in rivals) - own["gain"]
    return heard


@cache
def shipped_model() -> CorrectionModel:
    """The model that `python -m recipes.corrector` fits."""
    return CorrectionModel.load(SHIPPED)
