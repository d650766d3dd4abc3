"""Fitting the ranker to candidate lists whose right answers are known."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sayspell.linear import Choice, Groups, fit_lbfgs
from sayspell_plugins.turbo.candidates import Pair, Phones
from sayspell_plugins.turbo.distance import nearest_distance
from sayspell_plugins.turbo.ranker import Ranker, confidence_features, rank_spellings

_SIZE = 2**14
# People say a word as well as spelling it most of all when its letters would mislead.
_UNUSUAL_WEIGHT = 3.0


@dataclass(frozen=True)
class Judged:
    """The candidates for one recording, the true spelling, and the true phones if known."""

    pairs: list[Pair]
    spelling: str
    sounds: Phones | None


def train(examples: Sequence[Judged]) -> Ranker:
    """Fit on speakers that the recognizer was not trained on, or it will be too sure."""
    spellings = fit_lbfgs(Groups.hashed(_spelling_choices(examples), _SIZE))
    phones = fit_lbfgs(Groups.hashed(_phone_choices(examples), _SIZE))
    outcomes = []
    for example in examples:
        ranked = rank_spellings(spellings, example.pairs)
        is_right = ranked[0].spelling == example.spelling
        outcomes.append(Choice.yes_or_no(confidence_features(ranked), is_right))
    return Ranker(spellings, phones, fit_lbfgs(Groups.hashed(outcomes, _SIZE)))


def _spelling_choices(examples: Sequence[Judged]) -> Iterator[Choice]:
    """The right answer is a set: the true spelling with any pronunciation."""
    for example in examples:
        pairs = example.pairs
        if correct := {
            place for place, pair in enumerate(pairs) if pair.spelling == example.spelling
        }:
            yield Choice([pair.features for pair in pairs], correct)


def _phone_choices(examples: Sequence[Judged]) -> Iterator[Choice]:
    """Among the true spelling's pairs, those nearest to what was said."""
    for example in examples:
        pairs = [pair for pair in example.pairs if pair.spelling == example.spelling]
        if example.sounds and len(pairs) > 1:
            distances = [nearest_distance(pair.sounds, [example.sounds]) for pair in pairs]
            nearest = {place for place, far in enumerate(distances) if far < min(distances) + 0.05}
            is_unusual = all("unusual" in pairs[place].features for place in nearest)
            weight = _UNUSUAL_WEIGHT if is_unusual else 1.0
            yield Choice([pair.features for pair in pairs], nearest, weight)
