"""The English dictionary and trigram model that come with pocketsphinx."""

import math
from collections.abc import Iterator
from functools import cache

import pocketsphinx

_NATS_PER_UNIT = math.log(1.0001)


def pronunciations() -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each word with its unstressed phones, once for each pronunciation, the usual one first."""
    with open(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict"), encoding="utf-8") as file:
        for word, *phones in map(str.split, file):
            yield word.partition("(")[0], tuple(phones)


def log_prob(*words: str) -> float:
    """The natural log probability of the first word after the others, the latest first."""
    return _trigram().prob(words) * _NATS_PER_UNIT


@cache
def _trigram() -> pocketsphinx.NGramModel:
    path = pocketsphinx.get_model_path("en-us/en-us.lm.bin")
    config = pocketsphinx.Config(loglevel="FATAL")
    return pocketsphinx.NGramModel(config, pocketsphinx.LogMath(), path)
