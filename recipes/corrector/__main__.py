"""Rebuild the corrector's weights."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from recipes.corpora import recipe_parser
from recipes.corrector.examples import Example, Examples
from recipes.corrector.ordinary import common_words, held_out_readings, training_texts
from recipes.corrector.sentences import training_clips
from sayspell import Frontend
from sayspell.correction._corrector import chosen
from sayspell.correction._model import SHIPPED, CorrectionModel, listened
from sayspell.linear import Choice, Groups, LinearModel, feature_index, fit_lbfgs

Featured = tuple[Example, Mapping[int, Mapping[str, float]]]
"""An example, and the features of its matches by their places."""

_SIZE = 2**16
_DRAWS = 4
_ORDINARY_WEIGHT = 0.5  # books name strangers more often than people do to their assistant
_CHANGED_SHARE = 0.0007
"""The share of ordinary words that may be changed, with a lexicon of the fitted size.

Words with a capital inside a sentence are names, and don't count.
"""


def _fitted(examples: Sequence[Featured]) -> LinearModel:
    """A logistic regression, with its bias moved to the operating point."""
    choices = (
        Choice.yes_or_no(
            features, place in example.right, _ORDINARY_WEIGHT if example.is_ordinary else 1
        )
        for example, matches in examples
        for place, features in matches.items()
    )
    model = fit_lbfgs(Groups.hashed(choices, _SIZE))
    ordinary = [each for each in examples if each[0].is_ordinary]
    threshold = _threshold(model, ordinary)
    model.weights[feature_index("bias", _SIZE)] -= threshold
    # What is written as a name is no ordinary word, so there the likelier reading wins.
    model.weights[feature_index("written as a name", _SIZE)] += threshold
    return model


def _threshold(model: LinearModel, ordinary: Iterable[Featured]) -> float:
    changed, words = [], 0
    for example, matches in ordinary:
        words += len(example.transcript.words)
        found, scores = (
            [example.matches[place] for place in matches],
            model.scores(matches.values()),
        )
        taken = chosen(found, list(np.exp(scores)))
        for match, score in zip(found, scores, strict=True):
            span = example.transcript.words[match.start : match.stop]
            changed += [score for word in span if match in taken and not word.is_capitalized]
    threshold = float(sorted(changed, reverse=True)[int(_CHANGED_SHARE * words)])
    print(f"{words} ordinary words: the threshold is {threshold:.2f}")
    return threshold


def main() -> None:
    arguments = recipe_parser(__doc__).parse_args()
    frontend, common = Frontend(), common_words(arguments.corpora)
    clips = training_clips(arguments.corpora, arguments.work, frontend)
    source = Examples(arguments.corpora, frontend, common)
    named = [source.named(clip, draw % 2 == 1) for clip in clips for draw in range(_DRAWS)]
    ordinary = list(source.ordinary(training_texts(arguments.corpora)))
    by_text = _fitted(
        [
            (example, {place: match.features for place, match in enumerate(example.matches)})
            for example in named + ordinary
        ]
    )

    spoken: list[Example] = []
    for clip in clips:
        phones = frontend.recognizer.listen(clip.audio()).phones()
        spoken += [source.named(clip, draw % 2 == 1, phones) for draw in range(_DRAWS)]
    for text, audio in held_out_readings(arguments.corpora):
        spoken += source.ordinary([text] * 2 * _DRAWS, frontend.recognizer.listen(audio).phones())
    heard: list[Featured] = []
    for example in spoken:
        if example.alignment:
            scores = list(by_text.scores(match.features for match in example.matches))
            heard.append((example, listened(example.matches, scores, example.alignment)))
    CorrectionModel(by_text, _fitted(heard), common).save(SHIPPED)


if __name__ == "__main__":
    main()
