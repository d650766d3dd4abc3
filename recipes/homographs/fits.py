"""How well each word class follows and precedes each common word, by the English bigrams."""

import math
from collections.abc import Sequence

import numpy as np

from sayspell.text.english import log_prob, pronunciations
from sayspell_plugins.rankers.homographs.model import WORD_CLASSES, Fits

# There is no tagger, so typical words stand in for each class.
_STAND_INS = {
    word_class: words.split()
    for word_class, words in {
        "noun": "system area member decision problem story ability",
        "adjective": "large important similar local ready",
        "verb": "provide take create keep bring become go",
        "nouns": "systems areas members problems ideas",
        "verbs": "provides takes becomes gives goes",
        "past": "took gave written taken made",
    }.items()
}
_RAREST = -13.5  # a rarer word has few bigrams


def fits() -> Fits:
    words = ["<s>", "</s>", *sorted({w for w, _ in pronunciations() if log_prob(w) > _RAREST})]
    classes = [_STAND_INS[name] for name in WORD_CLASSES]
    log_odds = [
        [_log_mean([_log_odds(word, other) for other in others]) for others in classes]
        + [_log_mean([_log_odds(other, word) for other in others]) for others in classes]
        for word in words
    ]
    return Fits.quantized(words, np.array(log_odds))


def _log_odds(first: str, second: str) -> float:
    """How much likelier the second word is after the first than anywhere."""
    return log_prob(second, first) - log_prob(second)


def _log_mean(log_odds: Sequence[float]) -> float:
    return math.log(sum(map(math.exp, log_odds)) / len(log_odds))
