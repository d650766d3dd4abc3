"""The pronunciations that a spelling may have been said with, and their features."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from sayspell import Frontend, Iteration
from sayspell.decoding import Decoder, phone_log_likelihoods
from sayspell.recognizer import Lattice
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.distance import nearest_distances
from sayspell_plugins.turbo.loop import decode_phones
from sayspell_plugins.turbo.said import clarity
from sayspell_plugins.turbo.sounds import ignoring_stress
from sayspell_plugins.turbo.word_models import WordModels

Phones = tuple[str, ...]
NamedFeatures = dict[str, float]
Ways = dict[Phones, NamedFeatures]

_USUAL, _USUAL_FOR_AN_OUTSIDER = 12, 3
# How many of each list of heard phones are tried: with every spelling, and with the one that won.
_HEARD, _HEARD_FOR_THE_WINNER = 2, 8
_LEAST_GRAPHONE_SCORE = -20.0
_LARGEST_DEFICIT = 60.0
_UNKNOWN_SOUND_SHARE = 0.3


class SaidWord:
    """The said word's phone lattice, with the phone sequences that were found in it."""

    def __init__(
        self,
        lattice: Lattice,
        iterations: Sequence[Iteration],
        frontend: Frontend,
        models: WordModels,
    ) -> None:
        self._lattice, self._models = lattice, models
        self._frontend = ignoring_stress(frontend)
        self._clarity = clarity(lattice)
        self._unbiased, self._biased = iterations[0].pronunciations, iterations[-1].pronunciations

    def pronunciations(
        self, spellings: Sequence[str], outsiders: Collection[str]
    ) -> dict[str, Ways]:
        """For ranking the spellings. `outsiders` get only their most usual pronunciations."""
        lists = self._unbiased[:_HEARD], self._biased[:_HEARD]
        heard = [entry.symbols for entries in lists for entry in entries]
        ways = {
            spelling: self._usual(spelling, _USUAL_FOR_AN_OUTSIDER)
            if spelling in outsiders
            else self._with_heard(spelling, heard)
            for spelling in spellings
        }
        self._add_sound_scores(list(ways.values()))
        return ways

    def pronunciations_of_winner(self, spelling: str) -> Ways:
        """For choosing the phones. A misleading spelling often sounds like a known word."""
        known = decode_phones(Decoder(self._lattice), self._models.known_phones, _HEARD * 2)
        lists = self._unbiased[:_HEARD_FOR_THE_WINNER], self._biased[:_HEARD_FOR_THE_WINNER], known
        ways = self._with_heard(spelling, [entry.symbols for each in lists for entry in each])
        self._add_sound_scores([ways])
        listed = self._models.known_phones.log_probs(list(ways)) + math.log1p(-_UNKNOWN_SOUND_SHARE)
        # When no usual pronunciation fits, the letters mislead, and tell little about the sound.
        misfit = -max(
            (way["phone sound"] for way in ways.values() if "unusual" not in way),
            default=-_LARGEST_DEFICIT,
        )
        for way, score in zip(ways.values(), listed.tolist(), strict=True):
            unlisted = way["phone prior"] + math.log(_UNKNOWN_SOUND_SHARE)
            if "unusual" in way:
                way["unusual, known sound"] = float(np.logaddexp(score, unlisted)) - unlisted
                way["unusual, phone prior"] = way["phone prior"]
                way["unusual, phones"] = way["phones"]
                way["unusual, misfit"] = math.sqrt(misfit)
                way["distance, misfit"] = way["distance"] * math.sqrt(misfit)
        return ways

    def _usual(self, spelling: str, count: int) -> Ways:
        ways: Ways = {}
        for entry in self._frontend.letters_to_sounds(spelling, count):
            score = max(entry.log_prob, _LEAST_GRAPHONE_SCORE)
            ways.setdefault(without_stress(entry.phones), {"graphones": score})
        return ways

    def _with_heard(self, spelling: str, heard: Sequence[Phones]) -> Ways:
        ways = self._usual(spelling, _USUAL)
        unusual = [sounds for sounds in dict.fromkeys(heard) if sounds not in ways]
        distances = nearest_distances(unusual, list(ways) or [()])
        for sounds, distance in zip(unusual, distances, strict=True):
            log_prob = self._frontend.score_pronunciation(spelling, sounds).log_prob
            ways[sounds] = {
                "unusual": 1.0,
                "unusual, clearly heard": self._clarity,
                "graphones, unusual": max(log_prob, _LEAST_GRAPHONE_SCORE),
                "distance": distance,
                "distance, softened": math.sqrt(distance),
            }
        return ways

    def _add_sound_scores(self, all_ways: Sequence[Ways]) -> None:
        """The sound counts for more when it was heard clearly."""
        distinct = list({sounds: None for ways in all_ways for sounds in ways})
        scores = phone_log_likelihoods(self._lattice, distinct)
        deficits = np.minimum(scores.max() - scores, _LARGEST_DEFICIT).tolist()
        priors = self._models.phones.log_probs(distinct).tolist()
        features = {
            sounds: {
                "phone sound": -deficit,
                "phone sound, softened": math.sqrt(1 + deficit),
                "phone sound, clearly heard": -deficit * self._clarity,
                "phone sound, softened, clearly heard": math.sqrt(1 + deficit) * self._clarity,
                "phone prior": prior,
                "phones": float(len(sounds)),
                "clarity": self._clarity,
            }
            for sounds, deficit, prior in zip(distinct, deficits, priors, strict=True)
        }
        for ways in all_ways:
            for sounds, way in ways.items():
                way |= features[sounds]
