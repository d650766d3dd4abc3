"""What a value of each kind costs, in nats, before anything is heard."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from sayspell import Kind, Names
from sayspell.decoding import Cue, Parse
from sayspell.kinds import USUAL_DOMAINS
from sayspell_plugins.turbo.word_models import shipped_word_models

# The weight and the bonus for each letter make a usual name cost about nothing.
_LM_WEIGHT, _LETTER_BONUS = 0.7, 1.4
_KNOWN, _UNKNOWN, _TWO_NAMES, _WITH_INITIAL, _RANDOM = np.log([0.4, 0.2, 0.15, 0.15, 0.1])
_LOG_LETTER, _EXPECTED_NAME = -np.log(26), -5.0
_LONGEST_NAMES = 24
_O_BEFORE_DIGITS = 1.5
_USUAL_DOMAIN, _DIGIT_AMONG_LETTERS, _RARE_MARK = -4.0, 1.5, 1.5
_HOST_COSTS = {
    **dict.fromkeys(USUAL_DOMAINS, _USUAL_DOMAIN),
    **dict.fromkeys("mail me mac web sky info dev app".split(), -1.0),
    **dict.fromkeys("com net org edu gov co biz".split(), 3.0),
    "gmail": -5.0,
}
_USUAL_ENDINGS = set(
    """net org edu gov io co uk in de fr ca au nz ie us me es it nl br za ch se no dk fi pl ru jp cn
    mx ai tv eu info biz dev app mil int xyz online tech email""".split()
)
_DIGITS_IN_A_NUMBER = {10: 0.0, 11: 0.3, 7: 0.5, 8: 1.8, 12: 2.2, 9: 2.2}
_DIGITS_AFTER_PLUS = {11: 0.0, 12: 0.0, 13: 0.5, 10: 1.0}


def prior_costs(parses: Sequence[Parse], kind: Kind | None, names: Names | None) -> list[float]:
    """A cost for each parse's value. A code has no pull towards anything but expected names."""
    texts = [parse.text for parse in parses]
    if kind is not None and kind.base == "code":
        return [
            _EXPECTED_NAME * (parse.text in (names or ())) + _O_BEFORE_DIGITS * _is_oh_first(parse)
            for parse in parses
        ]
    if kind is not None and kind.base == "phone":
        is_whole = kind.pattern is None and not kind.is_part
        return [_number_cost(text) * is_whole for text in texts]
    spelled = [_spelled_words(parse) for parse in parses]
    costs = _word_costs(list({word for words in spelled for word in words}), names)
    is_email = kind is not None and kind.base == "email"
    return [
        sum(map(costs.__getitem__, words)) + (_address_cost(text) if is_email else 0)
        for words, text in zip(spelled, texts, strict=True)
    ]


def _is_oh_first(parse: Parse) -> bool:
    """Whether the only letter is a bare "oh" before a number, which is more often a zero."""
    is_named = any(step.token in ("key:letter", "code:o") for step in parse.steps)
    return not is_named and bool(re.fullmatch(r"o+\d{3,}", parse.text))


def _spelled_words(parse: Parse) -> list[str]:
    """The runs of letters that were spelled. A word that was said whole has had its prior."""
    steps = (step for step in parse.steps if step.text)
    runs = groupby(steps, lambda step: step.cue != Cue.WHOLE_WORD and step.token[:4] != "key:")
    texts = ("".join(step.text for step in run) for is_spelled, run in runs if is_spelled)
    return [word for text in texts for word in re.findall("[a-z]+", text)]


def _word_costs(words: list[str], names: Names | None) -> dict[str, float]:
    """A run of letters is a name, two names, a name and an initial, or anything."""
    models = shipped_word_models()
    cuts = [
        (word, cut) for word in words if len(word) <= _LONGEST_NAMES for cut in range(len(word))
    ]
    parts = list({part for word, cut in cuts for part in (word[:cut], word[cut:])} - {""})
    known: dict[str, float] = defaultdict(lambda: -np.inf)
    known.update(zip(parts, models.known.log_probs(parts).tolist(), strict=True))
    costs = {}
    for word, unknown in zip(words, models.letters.log_probs(words).tolist(), strict=True):
        ways = [_KNOWN + known[word], _UNKNOWN + unknown, _RANDOM + (_LOG_LETTER - 0.3) * len(word)]
        ways += [
            _TWO_NAMES + known[word[:cut]] + known[word[cut:]] for cut in range(2, len(word) - 1)
        ]
        if len(word) == 1:
            ways.append(_LOG_LETTER)
        if len(word) > 2:
            ways += [_WITH_INITIAL + _LOG_LETTER + known[part] for part in (word[1:], word[:-1])]
        costs[word] = -_LM_WEIGHT * max(ways) - _LETTER_BONUS * len(word)
        costs[word] += _EXPECTED_NAME * (word in (names or ()))
    return costs


def _address_cost(text: str) -> float:
    local, at, domain = text.partition("@")
    cost = _DIGIT_AMONG_LETTERS * len(re.findall(r"\d(?=[a-z])|^\d", local))
    cost += 2 * _DIGIT_AMONG_LETTERS * len(re.findall(r"\d+", domain))
    cost += _RARE_MARK * len(re.findall("[-+']", text)) + 2 * _RARE_MARK * text.startswith("_")
    if not at and not text.startswith("."):
        return cost
    *labels, ending = (domain if at else text).split(".")
    if at and labels:
        cost += _HOST_COSTS.get(labels[0], 0.0)
        cost += 1.5 * (ending == "uk" and len(labels) == 1)
    else:  # a part of an address
        cost += _USUAL_DOMAIN * ((labels or [ending])[0] in USUAL_DOMAINS)
    if labels and ending != "com":
        cost += 1.0 if ending in _USUAL_ENDINGS else 4.5 if len(ending) == 2 else 10.0
    return cost


def _number_cost(text: str) -> float:
    number = text.partition(" ")[0]
    lengths = _DIGITS_AFTER_PLUS if number.startswith("+") else _DIGITS_IN_A_NUMBER
    # Eleven digits mostly start with a trunk prefix.
    is_odd = len(number) == 11 and number[0] not in "+018"
    return lengths.get(len(number.lstrip("+")), 3.0) + 2.0 * is_odd
