"""From a table of labels and sentences to a classifier with a calibrated confidence."""

import unicodedata
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

import numpy as np

from sayspell import Frontend, InputError, SayspellWarning
from sayspell.executor import gather
from sayspell.io.textfiles import read_table
from sayspell_plugins.routing.confidence import USUAL_WEIGHTS, Floats, Usage, fit_confidence
from sayspell_plugins.routing.descent import train_maxent
from sayspell_plugins.routing.growth import ByClass, train_ngrams
from sayspell_plugins.routing.interpolation import ClassModels
from sayspell_plugins.routing.maxent import MaxEnt
from sayspell_plugins.routing.router import Router
from sayspell_plugins.routing.speech import speech_arrays
from sayspell_plugins.routing.words import Vocabulary, Words, split_words

_Fit = Callable[[Vocabulary, ByClass], MaxEnt | ClassModels]

_OTHER_COLUMN_NAMES = {
    "label": ("intent", "class", "category"),
    "text": ("utterance", "sentence", "phrase", "query", "example", "request"),
}
_FEWEST_EXAMPLES = 5
_FOLDS, _ENOUGH_HELD_OUT = 5, 4000
_MADE_UP_SHARE = 0.02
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
    """A classifier of all the examples, calibrated by cross-validation, and its figures."""
    fit, usage = partial(_fitted, method, order), Usage.of(by_class)
    sentences = [words for examples in by_class for words in examples]
    figures: dict[str, float] = {"classes": len(labels), "examples": len(sentences)}
    folds = min(_FOLDS, -(-_ENOUGH_HELD_OUT * _FOLDS // len(sentences)))
    speech, *by_fold, classifier = gather(
        executor,
        [
            partial(speech_arrays, usage.vocabulary, sentences, frontend),
            *(partial(_trials, fit, by_class, len(labels), fold) for fold in range(folds)),
            partial(fit, usage.vocabulary, by_class),
        ],
    )
    weights = USUAL_WEIGHTS
    if trials := [trial for fold in by_fold for trial in fold]:
        evidence, given, wanted = map(np.array, zip(*trials, strict=True))
        is_right, is_real = given == wanted, wanted >= 0
        made_up = _MADE_UP_SHARE * is_real.sum() / (~is_real).sum()
        weights = fit_confidence(evidence, is_right, np.where(is_real, 1.0, made_up))
        if in_scope := int((is_real & (wanted < len(labels))).sum()):
            figures["held_out_accuracy"] = float(is_right.sum() / in_scope)
    threshold = _STRICTER_THRESHOLD if len(by_class) > len(labels) else _THRESHOLD
    router = Router(labels, classifier, usage, weights, threshold, speech)
    return router, {**figures, "min_confidence": threshold}


def _fitted(
    method: str, order: int, vocabulary: Vocabulary, examples: ByClass
) -> MaxEnt | ClassModels:
    if method == "maxent":
        return train_maxent(examples)
    return train_ngrams(vocabulary, examples, order, conditional=method == "cml")


def _trials(
    fit: _Fit, by_class: ByClass, in_scope: int, fold: int
) -> list[tuple[Floats, int, int]]:
    """The evidence, the label given and the right one, for a fold that training doesn't see.

    Each sentence is followed by a made-up request that is out of scope, whose label is -1.
    """
    training, held_out = zip(*(_split(sentences, fold) for sentences in by_class), strict=True)
    usage, random = Usage.of(training), np.random.default_rng(fold)
    classifier = fit(usage.vocabulary, training)
    trials = []
    for label, sentences in enumerate(held_out):
        for sentence in sentences:
            for words, wanted in (sentence, label), (_garbled(sentence, usage, random), -1):
                scores = classifier.scores(words)
                given = int(scores[:in_scope].argmax())
                trials.append((usage.evidence(words, scores, given), given, wanted))
    return trials


def _split(sentences: Sequence[Words], fold: int) -> tuple[list[Words], list[Words]]:
    """A class's sentences to train on, never none, and to hold out. Copies stay together."""
    distinct = sorted(set(map(tuple, sentences)))
    places = np.random.default_rng(0).permutation(len(distinct))[fold::_FOLDS]
    held = {distinct[place] for place in places} if len(distinct) > 1 else set()
    training = [words for words in sentences if tuple(words) not in held]
    return training, [words for words in sentences if tuple(words) in held]


def _garbled(words: Words, usage: Usage, random: np.random.Generator) -> list[str]:
    """A sentence with its letters shuffled, but for some words that most classes use."""
    shares = usage.seen[usage.vocabulary.numbers(words)].mean(axis=1)
    return [
        word if share > 0.5 > random.random() else "".join(random.permutation(list(f"{word}e")))
        for word, share in zip(words, shares, strict=True)
    ]
