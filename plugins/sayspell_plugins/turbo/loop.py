"""The Turbo-style algorithm of Choueiter, Ohannessian, Seneff and Glass."""

import math
from collections.abc import Callable, Sequence

from sayspell import Frontend, Iteration, TurboSettings
from sayspell.decoding import LETTER_SEARCH, PHONE_SEARCH, Decoder
from sayspell.ngram import LanguageModel, interpolate, witten_bell
from sayspell.recognizer import Hypothesis
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.word_models import WordModels

Symbols = tuple[str, ...]
Weighted = dict[Symbols, float]

_BIAS_ORDER = 3
_BIAS_COUNT = 20.0  # a list weighs as much as this many words of text
_LIST_SHARPNESS = 0.7
_NEGLIGIBLE = 2e-2


def turbo(
    letter_recognizer: Decoder,
    phone_recognizer: Decoder,
    models: WordModels,
    frontend: Frontend,
    settings: TurboSettings,
    clarity: float = 1.0,
) -> list[Iteration]:
    """The two recognizers take turns to bias each other. The numbers are the paper's steps.

    N1 spellings become M1 pronunciations, which get the weight w1; M2 pronunciations become N2
    spellings, which get the weight w2; and so on, K times. The subwords are single phones.
    `clarity` is how well the word was heard, from 0 to 1.
    """
    to_sounds, to_letters = _converters(frontend)
    letter_model: LanguageModel = models.base_letters
    phone_model: LanguageModel = models.phones
    spellings = decode_letters(letter_recognizer, letter_model, settings.n1)  # 1
    history = [Iteration(spellings, decode_phones(phone_recognizer, phone_model, settings.m2))]
    for _ in range(settings.iterations):
        expected_phones = _converted(spellings, to_sounds, settings.m1)  # 2
        phone_model = _biased(phone_model, expected_phones, settings.w1)  # 3
        pronunciations = decode_phones(phone_recognizer, phone_model, settings.m2)  # 4
        expected_letters = _converted(pronunciations, to_letters, settings.n2)  # 5
        if settings.weigh_said:  # in the paper w2 compounds, and soon little of the base is left
            letter_model = _biased(models.base_letters, expected_letters, settings.w2 * clarity**2)
        else:
            letter_model = _biased(letter_model, expected_letters, settings.w2)  # 6
        spellings = decode_letters(letter_recognizer, letter_model, settings.n1)  # 7, 8 and 1
        history.append(Iteration(spellings, pronunciations))
    return history


def half_turn(
    spelling: str,
    phone_recognizer: Decoder,
    models: WordModels,
    frontend: Frontend,
    settings: TurboSettings,
) -> list[Iteration]:
    """Steps 2 to 4 alone, for a spelling that is certain."""
    spellings = (Hypothesis(tuple(spelling), 0.0, 0.0, 0.0),)
    expected_phones = _converted(spellings, _converters(frontend)[0], settings.m1)
    return [
        Iteration(spellings, decode_phones(phone_recognizer, model, settings.m2))
        for model in (models.phones, _biased(models.phones, expected_phones, settings.w1))
    ]


def decode_letters(decoder: Decoder, model: LanguageModel, count: int) -> tuple[Hypothesis, ...]:
    """The n-best list of spellings, without the empty one."""
    found = decoder.nbest(model, count + 1, *LETTER_SEARCH)
    return tuple(entry for entry in found if any(map(str.isalnum, entry.symbols)))[:count]


def decode_phones(decoder: Decoder, model: LanguageModel, count: int) -> tuple[Hypothesis, ...]:
    """The n-best list of pronunciations, without the empty one."""
    found = decoder.nbest(model, count + 1, *PHONE_SEARCH)
    return tuple(entry for entry in found if entry.symbols)[:count]


Converted = list[tuple[Symbols, float]]
Converter = Callable[[Symbols, int], Converted]


def _converters(frontend: Frontend) -> tuple[Converter, Converter]:
    def to_sounds(letters: Symbols, count: int) -> Converted:
        found = frontend.letters_to_sounds("".join(letters), count)
        return [(without_stress(entry.phones), entry.log_prob) for entry in found]

    def to_letters(phones: Symbols, count: int) -> Converted:
        found = frontend.sounds_to_letters(phones, count, use_lexicon=False)
        return [(tuple(entry.letters), entry.log_prob) for entry in found]

    return _remembering(to_sounds), _remembering(to_letters)


def _remembering(convert: Converter) -> Converter:
    """Each iteration asks about much the same entries as the last, if for other counts."""
    answers: dict[Symbols, tuple[int, Converted]] = {}

    def remembering(symbols: Symbols, count: int) -> Converted:
        if count > answers.get(symbols, (0, []))[0]:
            answers[symbols] = count, convert(symbols, count)
        return answers[symbols][1][:count]

    return remembering


def _converted(hypotheses: Sequence[Hypothesis], convert: Converter, count: int) -> Weighted:
    """The `count` likeliest conversions of a list; a likelier entry is asked for more of them."""
    shares = [
        math.exp(_LIST_SHARPNESS * (entry.score - hypotheses[0].score)) for entry in hypotheses
    ]
    weights: Weighted = {}
    for entry, share in zip(hypotheses, shares, strict=True):
        if share > _NEGLIGIBLE:
            for symbols, log_prob in convert(entry.symbols, math.ceil(count * share / sum(shares))):
                weight = share * math.exp(max(_LIST_SHARPNESS * log_prob, -100))
                weights[symbols] = weights.get(symbols, 0) + weight
    return dict(sorted(weights.items(), key=lambda item: -item[1])[:count])


def _biased(base: LanguageModel, expected: Weighted, weight: float) -> LanguageModel:
    if not expected:
        return base
    scale = _BIAS_COUNT / sum(expected.values())
    counts = [share * scale for share in expected.values()]
    return interpolate(base, witten_bell(base.symbols, list(expected), _BIAS_ORDER, counts), weight)
