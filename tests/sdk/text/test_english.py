import math
import random
from pathlib import Path

import pocketsphinx
import pytest

from sayspell.text import english

TEXT = """what time is it going to be in new york when we get there i don't know what you are
talking about one of the things that we have to do is call zzyzxq at the end of the day""".split()


def test_the_trigram_model_is_pocketsphinxs_to_within_its_rounding():
    logmath, config = pocketsphinx.LogMath(), pocketsphinx.Config(loglevel="FATAL")
    path = pocketsphinx.get_model_path("en-us/en-us.lm.bin")
    original, seeded = pocketsphinx.NGramModel(config, logmath, path), random.Random(0)
    words = [word for word, _ in english.pronunciations()]
    asked = [TEXT[end::-1][:order] for end in range(len(TEXT)) for order in (1, 2, 3)]
    asked += [seeded.choices(TEXT, k=3) for _ in range(3000)]
    asked += [[seeded.choice(words), *seeded.choices(TEXT, k=2)] for _ in range(3000)]
    expected = [original.prob(ngram) * math.log(1.0001) for ngram in asked]
    assert [english.log_prob(*ngram) for ngram in asked] == pytest.approx(expected, 1e-4, 0.101)


def test_the_dictionary_is_pocketsphinxs():
    lines = Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")).read_text().splitlines()
    expected = [(word.partition("(")[0], tuple(rest)) for word, *rest in map(str.split, lines)]
    assert list(english.pronunciations()) == expected
