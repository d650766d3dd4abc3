"""The (spelling, pronunciation) pairs that are ranked at the end, and their features."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sayspell import Frontend, Names, Pronunciation
from sayspell.decoding import phone_log_likelihoods
from sayspell.recognizer import Lattice
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.distance import nearest_distances
from sayspell_plugins.turbo.evidence import Evidence
from sayspell_plugins.turbo.loop import decode_letters
from sayspell_plugins.turbo.sounds import ignoring_stress
from sayspell_plugins.turbo.word_models import WordModels

Phones = tuple[str, ...]
NamedFeatures = dict[str, float]

# What people spell: a known word, some other word, or a code.
_LOG_SHARES = np.log([0.65, 0.2, 0.15])
_EXPECTED_SHARE = 0.9
_MOST_SPELLINGS = 24
_SPELLING_MARGIN = 16.0
# On development cases, no spelling this far behind ended with over a thousandth of the probability.
_OUTSIDER_MARGIN = 10.0
_USUAL_PRONUNCIATIONS, _OUTSIDER_PRONUNCIATIONS = 12, 3
_LEAST_GRAPHONE_SCORE = -20.0


@dataclass(frozen=True)
class Pair:
    """A candidate. `sounds` are its phones without stress."""

    spelling: str
    sounds: Phones
    features: NamedFeatures


def candidate_pairs(
    evidence: Evidence, names: Names | None, frontend: Frontend, models: WordModels
) -> list[Pair]:
    """Each likely spelling with its usual pronunciations, and with those that were heard."""
    spellings, outsiders = _spellings(evidence, names, models)
    heard = _heard_pronunciations(evidence)
    if evidence.said is None or not heard:
        return [Pair(spelling, (), features) for spelling, features in spellings.items()]
    frontend = ignoring_stress(frontend)
    pairs = [
        Pair(spelling, sounds, features | more)
        for spelling, features in spellings.items()
        for sounds, more in _pronunciations(spelling, spelling in outsiders, heard, frontend)
    ]
    _add_sound_scores(pairs, evidence.said, models)
    return pairs


def _spellings(
    evidence: Evidence, names: Names | None, models: WordModels
) -> tuple[dict[str, NamedFeatures], set[str]]:
    """The spellings to rank with their features, and those of them that can't hope to win."""
    lists = [iteration.spellings for iteration in evidence.iterations]
    lists += [decode_letters(evidence.letters, models.known, 20)]
    lists += [decode_letters(evidence.letters, models.codes, 5)]
    lists += [decode_letters(evidence.letters, names.model, 20)] if names else []
    acoustic: dict[str, float] = {}
    for entry in (entry for entries in lists for entry in entries):
        spelling = "".join(entry.symbols)
        acoustic[spelling] = max(entry.acoustic, acoustic.get(spelling, -math.inf))

    spellings, sound = list(acoustic), np.array(list(acoustic.values()))
    by_source = [
        model.log_probs(spellings) for model in (models.known, models.letters, models.codes)
    ]
    parts = np.array(by_source) + _LOG_SHARES[:, None]
    prior = np.logaddexp.reduce(parts)
    if names:
        expected = names.model.log_probs(spellings) + math.log(_EXPECTED_SHARE)
        parts += math.log1p(-_EXPECTED_SHARE)
        parts[0] = np.logaddexp(parts[0], expected)
        prior = np.logaddexp.reduce(parts)
    lengths = np.array([len(spelling) for spelling in spellings])
    rough = sound + 0.7 * prior + 1.5 * lengths
    # What Turbo found is kept in the running, since it owes its place to the said word.
    favoured = {"".join(entry.symbols) for entry in evidence.iterations[-1].spellings[:4]}
    behind, deficits = (rough.max() - rough).tolist(), (sound.max() - sound).tolist()
    order = [
        place
        for rank, place in enumerate(np.argsort(-rough, kind="stable").tolist())
        if (rank < _MOST_SPELLINGS and behind[place] < _SPELLING_MARGIN)
        or spellings[place] in favoured
    ]
    outsiders = {spellings[place] for place in order if behind[place] > _OUTSIDER_MARGIN}
    shares = np.exp(parts - prior)
    features = {
        spellings[place]: {
            "letter sound": float(sound[place]),
            "letter sound, softened": math.sqrt(1 + deficits[place]),
            "prior": float(prior[place]),
            "known": float(shares[0, place]),
            "code": float(shares[2, place]),
            "length": float(lengths[place]),
        }
        for place in order
    }
    return features, outsiders - favoured


def _heard_pronunciations(evidence: Evidence) -> list[Phones]:
    """The best of the lists with no bias and with the most."""
    first, last = evidence.iterations[0].pronunciations, evidence.iterations[-1].pronunciations
    return list(dict.fromkeys(entry.symbols for entry in (*first[:2], *last[:2])))


def _pronunciations(
    spelling: str, is_outsider: bool, heard: Sequence[Phones], frontend: Frontend
) -> Iterator[tuple[Phones, NamedFeatures]]:
    usual: dict[Phones, Pronunciation] = {}
    count = _OUTSIDER_PRONUNCIATIONS if is_outsider else _USUAL_PRONUNCIATIONS
    for entry in frontend.letters_to_sounds(spelling, count):
        usual.setdefault(without_stress(entry.phones), entry)
    for sounds, entry in usual.items():
        yield sounds, {"graphones": max(entry.log_prob, _LEAST_GRAPHONE_SCORE)}
    if is_outsider and usual:
        return
    unusual = [sounds for sounds in heard if sounds not in usual]
    for sounds, distance in zip(
        unusual, nearest_distances(unusual, list(usual) or [()]), strict=True
    ):
        log_prob = frontend.score_pronunciation(spelling, sounds).log_prob
        features = {
            "unusual": 1.0,
            "graphones, unusual": max(log_prob, _LEAST_GRAPHONE_SCORE),
            "distance": distance,
            "distance, softened": math.sqrt(distance),
        }
        yield sounds, features


def _add_sound_scores(pairs: Sequence[Pair], said: Lattice, models: WordModels) -> None:
    distinct = list(dict.fromkeys(pair.sounds for pair in pairs))
    scores = phone_log_likelihoods(said, distinct)
    best = float(scores.max())
    deficits = dict(zip(distinct, np.minimum(best - scores, 60).tolist(), strict=True))
    priors = dict(zip(distinct, models.phones.log_probs(distinct).tolist(), strict=True))
    for pair in pairs:
        deficit = deficits[pair.sounds]
        pair.features["phone sound"] = -deficit
        pair.features["phone sound, softened"] = math.sqrt(1 + deficit)
        pair.features["phone prior"] = priors[pair.sounds]
        pair.features["phones"] = len(pair.sounds)
        if "unusual" in pair.features:
            # What was heard is worth following only if it was heard clearly.
            pair.features["unusual, clarity"] = max(best, -8.0)
