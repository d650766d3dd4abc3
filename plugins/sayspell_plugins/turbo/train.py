"""Fitting the ranker to candidate lists whose right answers are known."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from sayspell.linear import Choice, Groups, LinearModel, fit_lbfgs
from sayspell_plugins.turbo.candidates import Pair
from sayspell_plugins.turbo.distance import nearest_distances
from sayspell_plugins.turbo.pronunciations import Phones, Ways
from sayspell_plugins.turbo.ranker import (
    Ranker,
    confidence_features,
    merged,
    phones_confidence_features,
    rank_phones,
    rank_spellings,
)

_SIZE = 2**14


@dataclass(frozen=True)
class Judged:
    """The candidates for one recording, and the true spelling."""

    pairs: list[Pair]
    spelling: str


@dataclass(frozen=True)
class JudgedPhones:
    """The candidate pronunciations of a known spelling, and the phones that were said."""

    ways: Ways
    sounds: Phones


def train(words: Sequence[Judged], said: Sequence[JudgedPhones]) -> Ranker:
    """Fit on speakers that the recognizer was not trained on, or it will be too sure."""
    spellings, phones = _fit(_spelling_choices(words)), _fit(_phone_choices(said))
    return Ranker(
        spellings,
        phones,
        _fit(_spelling_outcome(spellings, example) for example in words),
        _fit(_phones_outcome(phones, example) for example in said),
    )


def _fit(choices: Iterable[Choice]) -> LinearModel:
    return fit_lbfgs(Groups.hashed(choices, _SIZE))


def _spelling_choices(examples: Sequence[Judged]) -> Iterator[Choice]:
    """The right answer is a set: the true spelling with any pronunciation."""
    for example in examples:
        pairs = example.pairs
        if correct := {
            place for place, pair in enumerate(pairs) if pair.spelling == example.spelling
        }:
            yield Choice([pair.features for pair in pairs], correct)


def _phone_choices(examples: Sequence[JudgedPhones]) -> Iterator[Choice]:
    """The right answers are those nearest to what was said."""
    for example in examples:
        distances = nearest_distances(list(example.ways), [example.sounds])
        nearest = {place for place, far in enumerate(distances) if far < min(distances) + 0.05}
        yield Choice(list(example.ways.values()), nearest)


def _spelling_outcome(model: LinearModel, example: Judged) -> Choice:
    ranked = rank_spellings(model, example.pairs)
    is_right = ranked[0].letters == example.spelling.replace(" ", "")
    return Choice.yes_or_no(confidence_features(ranked), is_right)


def _phones_outcome(model: LinearModel, example: JudgedPhones) -> Choice:
    best, share = rank_phones(model, example.ways)[0]
    features = phones_confidence_features(example.ways[best], share)
    return Choice.yes_or_no(features, merged(best) == merged(example.sounds))
