"""A trained classifier, for text and for speech, and its file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sayspell import Classification, InputError, ModelError
from sayspell.arrays import Floats
from sayspell.io.files import StrPath
from sayspell.models.modelfile import Arrays, ModelFile, open_model
from sayspell.recognizer import Lattice
from sayspell_plugins.routing.confidence import USUAL_WEIGHTS, Usage, confidence
from sayspell_plugins.routing.maxent import MaxEnt
from sayspell_plugins.routing.words import Vocabulary, Words, split_words

if TYPE_CHECKING:
    from sayspell_plugins.routing.interpolation import ClassModels
    from sayspell_plugins.routing.speech import Listener

_KIND, _VERSION = "classifier", 1


@dataclass(frozen=True)
class Router:
    """A classifier with its confidence model. A class beyond `labels` is the out-of-scope one.

    `speech` holds what `Listener` needs, and is only unpacked for speech.
    """

    labels: Sequence[str]
    classifier: MaxEnt | ClassModels
    usage: Usage
    confidence_weights: Floats
    min_confidence: float
    speech: Arrays
    source: str = "the model"

    def classify(self, text: str, min_confidence: float | None = None) -> Classification:
        """The class of a sentence."""
        return self._decided(*self._best(split_words(text)), min_confidence, text)

    def classify_speech(
        self, phones: Lattice, min_confidence: float | None = None, one_pass: bool = False
    ) -> Classification:
        """The class of a phone lattice. Each hypothesis votes, by probability times confidence."""
        if not one_pass:
            wordings = self._listener.pooled_wordings(phones)
        elif isinstance(self.classifier, MaxEnt):
            raise InputError(
                f"{self.source}: one pass needs a model trained with --method cml or ml"
            )
        else:
            wordings = self._listener.class_wordings(phones)
        votes = np.zeros(len(self.labels))
        for words, own_class, probability in wordings:
            label, sureness = self._best(words, own_class)
            votes[label] += probability * sureness
        text = " ".join(wordings[0].words) if wordings else ""
        return self._decided(int(votes.argmax()), float(votes.max()), min_confidence, text)

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        settings = {"labels": list(self.labels), "min_confidence": self.min_confidence}
        settings["words"] = list(self.usage.vocabulary.words)
        parts = {
            "maxent"
            if isinstance(self.classifier, MaxEnt)
            else "ngrams": self.classifier.to_arrays(),
            "confidence": {"seen": self.usage.seen, "weights": self.confidence_weights},
        }
        ModelFile.of_parts(_KIND, _VERSION, settings, speech=self.speech, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> Router:
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            labels = [str(label) for label in file.settings["labels"]]
            vocabulary = Vocabulary(map(str, file.settings["words"]))
            seen = file.part("confidence")["seen"].astype(np.bool_)
            weights = file.part("confidence")["weights"].astype(float).reshape(len(USUAL_WEIGHTS))
            rows, classes = seen.shape
            if rows != len(vocabulary.words) + 1 or not 0 <= classes - len(labels) <= 1 < classes:
                raise ValueError("the words and the labels don't fit the classifier")
            threshold = float(file.settings["min_confidence"])
            if not np.isfinite([threshold, *weights]).all():
                raise ValueError("the confidence's weights are not finite numbers")
            classifier: MaxEnt | ClassModels
            if maxent := file.part("maxent"):
                classifier = MaxEnt.from_arrays(maxent, classes)
            else:
                from sayspell_plugins.routing import interpolation  # imports numba

                ngrams = file.part("ngrams")
                classifier = interpolation.ClassModels.from_arrays(ngrams, vocabulary, classes)
            usage = Usage(vocabulary, seen)
            return cls(
                labels, classifier, usage, weights, threshold, file.part("speech"), str(path)
            )

    @cached_property
    def _listener(self) -> Listener:
        from sayspell_plugins.routing.speech import Listener

        classes = None if isinstance(self.classifier, MaxEnt) else self.classifier
        try:
            return Listener(self.speech, self.usage.vocabulary, classes)
        except (LookupError, TypeError, ValueError) as error:
            raise ModelError(f"{self.source}: the model is damaged ({error})") from None

    def _best(self, words: Words, label: int | None = None) -> tuple[int, float]:
        """The likeliest label in scope, unless one is given, and its confidence."""
        if not words or (label is not None and label >= len(self.labels)):
            return 0, 0.0
        scores = self.classifier.scores(words)
        label = int(scores[: len(self.labels)].argmax()) if label is None else label
        evidence = self.usage.evidence(words, scores, label)
        return label, float(confidence(evidence, self.confidence_weights))

    def _decided(
        self, label: int, sureness: float, min_confidence: float | None, text: str
    ) -> Classification:
        threshold = self.min_confidence if min_confidence is None else min_confidence
        is_sure = sureness > 0 and sureness >= threshold
        return Classification(self.labels[label] if is_sure else None, sureness, text)
