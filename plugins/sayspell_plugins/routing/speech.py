"""Decoding a phone lattice into the table's words, with the pooled model or the class models."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sayspell import Frontend, InputError
from sayspell.decoding import Sentence, WordDecoder
from sayspell.models.modelfile import Arrays
from sayspell.recognizer import Lattice
from sayspell.text.phones import parse_phones, without_stress
from sayspell_plugins.routing.growth import train_ngrams
from sayspell_plugins.routing.interpolation import ClassModels
from sayspell_plugins.routing.words import UNKNOWN, Vocabulary, Words

_POOLED_ORDER = 3
_WORDINGS = 10
_MOST_PRONUNCIATIONS, _RAREST_PRONUNCIATION = 3, -2.5
# Speech about something else is forced into the examples' words too, but they fit it badly.
_DOUBTFUL_MISFIT, _MISFIT_STEEPNESS = 2.6, 3.0
_WEAK_FORMS = {"a": "AH", "an": "AH N", "and": "AH N", "can": "K AH N", "to": "T AH"}


class Wording(NamedTuple):
    """An n-best hypothesis. In one-pass decoding, `label` is the class whose model found it."""

    words: Words
    label: int | None
    probability: float


def speech_arrays(vocabulary: Vocabulary, sentences: Sequence[Words], frontend: Frontend) -> Arrays:
    """The pooled model and the pronunciations, for a model file."""
    pooled = train_ngrams(vocabulary, [sentences], _POOLED_ORDER)
    lines = (",".join(pronunciations(word, frontend)) for word in vocabulary.words[1:])
    return {**pooled.to_arrays(), "phones": np.frombuffer("\n".join(lines).encode(), np.uint8)}


def pronunciations(word: str, frontend: Frontend) -> list[str]:
    """The ways to say a word or a number in English; none for a word in another script."""
    try:
        spoken = word if word.replace("'", "").isalpha() else frontend.normalize(word).text
        found = frontend.letters_to_sounds(spoken, _MOST_PRONUNCIATIONS)
    except InputError:
        return []
    likely = (way for way in found if way.log_prob >= found[0].log_prob + _RAREST_PRONUNCIATION)
    ways = [" ".join(without_stress(way.phones)) for way in likely]
    return list(filter(None, dict.fromkeys([*ways, _WEAK_FORMS.get(word)])))


class Listener:
    """Decodes n-best lists, whose probabilities sum to less than 1 if they fit the audio badly."""

    def __init__(self, arrays: Arrays, vocabulary: Vocabulary, classes: ClassModels | None) -> None:
        models = dict(arrays)
        lines = models.pop("phones").tobytes().decode().split("\n")
        self._pronunciations = {
            word: [without_stress(parse_phones(way)) for way in line.split(",") if way.strip()]
            for word, line in zip(vocabulary.words[1:], lines, strict=True)
        }
        self._pooled, self._classes = ClassModels.from_arrays(models, vocabulary, 1), classes

    def pooled_wordings(self, phones: Lattice) -> list[Wording]:
        """The first of two passes."""
        found = self._pooled_decoder.nbest(phones, _WORDINGS)
        return [Wording(each.words, None, share) for each, share in _weighed(found)]

    def class_wordings(self, phones: Lattice) -> list[Wording]:
        """One pass: the words and the class together."""
        found = self._class_decoder.nbest(phones, _WORDINGS)
        return [Wording(each.words, each.model, share) for each, share in _weighed(found)]

    @cached_property
    def _pooled_decoder(self) -> WordDecoder:
        return self._decoder(self._pooled)

    @cached_property
    def _class_decoder(self) -> WordDecoder:
        return self._decoder(self._classes or self._pooled)

    def _decoder(self, classes: ClassModels) -> WordDecoder:
        return WordDecoder(self._pronunciations, classes.models, classes.log_priors, UNKNOWN)


def _weighed(sentences: Sequence[Sentence]) -> list[tuple[Sentence, float]]:
    scores = np.array([sentence.score for sentence in sentences])
    misfits = np.array([sentence.misfit for sentence in sentences])
    doubts = np.logaddexp(0, _MISFIT_STEEPNESS * (misfits - _DOUBTFUL_MISFIT))
    shares = np.exp(scores - np.logaddexp.reduce(scores) - doubts)
    return list(zip(sentences, shares.tolist(), strict=True))
