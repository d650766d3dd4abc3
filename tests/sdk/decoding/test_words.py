import numpy as np
import pytest

from sayspell import InputError
from sayspell.decoding import WordDecoder
from sayspell.decoding._words import _LM_WEIGHT
from sayspell.ngram import witten_bell
from sayspell.recognizer import PHONE_TOKENS
from tests.speech import lattice

SOUNDS = {"two": "T UW", "too": "T UW", "teas": "T IY Z", "keys": "K IY Z", "me": "M IY"}
LEXICON = {word: [phones.split()] for word, phones in SOUNDS.items()}
WORDS = ["?", *SOUNDS]
ORDERS = witten_bell(WORDS, [["two", "teas"]] * 3, 2)
REPLIES = witten_bell(WORDS, [["me", "too"], ["keys"]] * 3, 2)


def nbest(slots, priors=(0.5, 0.5)):
    decoder = WordDecoder(LEXICON, [ORDERS, REPLIES], np.log(priors), "?")
    return decoder.nbest(lattice(slots, PHONE_TOKENS), 5)


def test_each_model_finds_its_own_words_with_or_without_gaps():
    first, second = nbest("T UW | T IY Z".split())[0], nbest("M IY T UW".split())[0]
    assert (first.words, first.model) == (("two", "teas"), 0)
    assert (second.words, second.model) == (("me", "too"), 1)
    assert first.misfit == pytest.approx(0, abs=0.05)


def test_the_model_settles_an_unclear_phone():
    assert nbest(["T", "UW", {"K": 0.7, "T": 0.3}, "IY", "Z"])[0].words == ("two", "teas")


def test_a_score_has_the_models_prior_and_probability():
    found = {(s.words, s.model): s.score for s in nbest(["T", "UW"], priors=(0.2, 0.8))}
    expected = np.log(0.2 / 0.8) + ORDERS.log_probs([["two"]]) - REPLIES.log_probs([["too"]])
    weighted = _LM_WEIGHT * expected[0]
    assert found[("two",), 0] - found[("too",), 1] == pytest.approx(weighted, abs=0.01)


def test_other_sounds_are_an_unknown_word_that_fits_badly():
    best = nbest("M IY | SH AO L".split())[0]
    assert best.words == ("me", "?")
    assert best.misfit > 1


def test_silence_is_the_empty_sentence():
    assert nbest([])[0].words == ()


def test_parts_that_do_not_fit_are_refused():
    with pytest.raises(InputError, match="same words"):
        WordDecoder(LEXICON, [ORDERS, witten_bell("a", ["a"], 1)], [0, 0], "?")
    with pytest.raises(InputError, match="PHONE_TOKENS"):
        WordDecoder(LEXICON, [ORDERS], [0], "?").nbest(lattice("abc"), 1)
