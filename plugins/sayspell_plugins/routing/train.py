"""From a table of labels and sentences to a classifier with a calibrated confidence."""

import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sayspell import Frontend, InputError, SayspellWarning
from sayspell.arrays import Floats
from sayspell.executor import gather
from sayspell.io.textfiles import read_table
from sayspell_plugins.routing.confidence import USUAL_WEIGHTS, Usage, fit_confidence
from sayspell_plugins.routing.growth import train_ngrams
from sayspell_plugins.routing.router import Router
from sayspell_plugins.routing.speech import speech_arrays
from sayspell_plugins.routing.tuning import (
    CANDIDATES,
    USUAL,
    Mixture,
    Settings,
    best_mixture,
    held_out_scores,
    train_maxent,
)
from sayspell_plugins.routing.words import ByClass, Words, split_words

_OTHER_COLUMN_NAMES = {
    "label": ("intent", "class", "category"),
    "text": ("utterance", "sentence", "phrase", "query", "example", "request"),
}
_FEWEST_EXAMPLES = 5
_FOLDS, _ENOUGH_HELD_OUT = 5, 4000
_FEWEST_TO_CHOOSE = 200  # with fewer distinct sentences, a choice of settings would be chance
_GARBLED_WEIGHT = 0.02
# The default threshold is stricter for a table that has examples out of scope.
_THRESHOLD, _STRICTER_THRESHOLD = 0.25, 0.4


def read_examples(path: Path, out_of_scope: str) -> tuple[list[str], list[list[Words]]]:
    """The labels in scope and each one's sentences, then the sentences out of scope if any."""
    examples: dict[str, list[Words]] = {}
    for row in read_table(path, ["label", "text"], aliases=_OTHER_COLUMN_NAMES):
        label, words = row.cells["label"], split_words(row.cells["text"])
        if not label or not words:
            cause = "the text has no words" if label else "the label is empty"
            raise InputError(f"{path}: line {row.line}: {cause}")
        examples.setdefault(unicodedata.normalize("NFC", label), []).append(words)
    if len(examples) < 2:
        has = f"only the class {next(iter(examples))!r}" if examples else "no examples"
        raise InputError(f"{path}: the table has {has}; a classifier needs two classes or more")
    labels = sorted(examples.keys() - {out_of_scope})
    if few := [label for label in labels if len(examples[label]) < _FEWEST_EXAMPLES]:
        named = ", ".join(map(repr, few[:5])) + (f" and {len(few) - 5} more" if few[5:] else "")
        message = f"{path}: give each class {_FEWEST_EXAMPLES} examples or more; too few: {named}"
        warnings.warn(message, SayspellWarning, stacklevel=2)
    return labels, [
        sorted(examples[name], key=tuple) for name in (*labels, out_of_scope) if name in examples
    ]


def train_router(
    labels: Sequence[str],
    by_class: ByClass,
    method: str,
    order: int,
    frontend: Frontend,
    executor: Executor | None = None,
) -> tuple[Router, dict[str, float]]:
    """Cross-validate to choose MaxEnt's settings and fit the confidence, then train on all."""
    usage, sentences = Usage.of(by_class), list(chain.from_iterable(by_class))
    figures: dict[str, float] = {"classes": len(labels), "examples": len(sentences)}
    can_choose = method == "maxent" and len(set(map(tuple, sentences))) >= _FEWEST_TO_CHOOSE
    candidates = CANDIDATES if can_choose else (USUAL,)
    count = min(_FOLDS, -(-_ENOUGH_HELD_OUT * _FOLDS // len(sentences)))
    jobs = [partial(_fold, method, order, candidates, by_class, number) for number in range(count)]
    folds = [fold for fold in gather(executor, jobs) if fold]

    mixture: Mixture = {USUAL: 1.0}
    weights = USUAL_WEIGHTS
    if folds:
        wanted = np.concatenate([fold.labels for fold in folds])
        is_real = wanted >= 0
        if can_choose:
            scores = np.concatenate([fold.scores[:, fold.labels >= 0] for fold in folds], axis=1)
            mixture = best_mixture(candidates, scores, wanted[is_real])
        shares = np.array([mixture.get(settings, 0) for settings in candidates])
        answers = [answer for fold in folds for answer in fold.answers(shares, len(labels))]
        evidence, given = map(np.array, zip(*answers, strict=True))
        weights = fit_confidence(evidence, given == wanted, np.where(is_real, 1.0, _GARBLED_WEIGHT))
        if in_scope := int((is_real & (wanted < len(labels))).sum()):
            figures["held_out_accuracy"] = float((given == wanted).sum() / in_scope)

    fit = (
        partial(train_maxent, by_class, mixture)
        if method == "maxent"
        else partial(train_ngrams, usage.vocabulary, by_class, order, method == "cml")
    )
    speech, classifier = gather(
        executor, [partial(speech_arrays, usage.vocabulary, sentences, frontend), fit]
    )
    threshold = _STRICTER_THRESHOLD if len(by_class) > len(labels) else _THRESHOLD
    router = Router(labels, classifier, usage, weights, threshold, speech)
    return router, {**figures, "min_confidence": threshold}


@dataclass(frozen=True)
class _Fold:
    """Held-out sentences, with each candidate's scores from training on the others.

    Each is followed by a garbled copy with the label -1, which stands for a request out of scope.
    """

    usage: Usage
    sentences: Sequence[Words]
    labels: NDArray[np.int64]
    scores: Floats

    def answers(self, shares: Floats, in_scope: int) -> Iterator[tuple[Floats, int]]:
        """For each sentence, the confidence model's evidence and the mixture's best label."""
        for words, scores in zip(self.sentences, np.tensordot(shares, self.scores, 1), strict=True):
            label = int(scores[:in_scope].argmax())
            yield self.usage.evidence(words, scores, label), label


def _fold(
    method: str, order: int, candidates: Sequence[Settings], by_class: ByClass, number: int
) -> _Fold | None:
    training, held_out = zip(*(_split(sentences, number) for sentences in by_class), strict=True)
    if not any(held_out):
        return None
    usage, random = Usage.of(training), np.random.default_rng(number)
    sentences: list[Words] = []
    labels = []
    for label, own in enumerate(held_out):
        for words in own:
            sentences += words, _garbled(words, usage, random)
            labels += [label, -1]
    if method == "maxent":
        scores = held_out_scores(training, sentences, candidates)
    else:
        classifier = train_ngrams(usage.vocabulary, training, order, method == "cml")
        scores = np.array([[classifier.scores(words) for words in sentences]])
    return _Fold(usage, sentences, np.array(labels), scores)


def _split(sentences: Sequence[Words], fold: int) -> tuple[list[Words], list[Words]]:
    """Split a class into training (never empty) and held-out sentences. Copies stay together."""
    distinct = sorted(set(map(tuple, sentences)))
    places = np.random.default_rng(0).permutation(len(distinct))[fold::_FOLDS]
    held = {distinct[place] for place in places} if len(distinct) > 1 else set()
    training = [words for words in sentences if tuple(words) not in held]
    return training, [words for words in sentences if tuple(words) in held]


def _garbled(words: Words, usage: Usage, random: np.random.Generator) -> list[str]:
    """Shuffle the letters of each word, sparing some of the words that most classes use."""
    shares = usage.seen[usage.vocabulary.numbers(words)].mean(axis=1)
    return [
        word if share > 0.5 > random.random() else "".join(random.permutation(list(f"{word}e")))
        for word, share in zip(words, shares, strict=True)
    ]
