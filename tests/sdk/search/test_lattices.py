import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell.recognizer import PHONE_TOKENS, WordArc
from sayspell.search import _decode, _phones, _words
from sayspell.search._english import log_prob
from tests.speech import lattice


def heard(*slots):
    phones = lattice(
        [t for s in slots for t in (s.split() if isinstance(s, str) else [s])], PHONE_TOKENS
    )
    return _phones.thinned(phones, phones.times[-1] + 0.05)


def spotted(pronunciation, phones):
    return _phones.PhoneQuery([(pronunciation.split(), 1.0)]).find(*_phones.packed(phones, 100))


def test_a_pronunciation_is_found_each_time_with_its_times():
    first, second = spotted("K AE T", heard("DH AH | K AE T | S AO | K AE T"))
    assert first == pytest.approx((100.31, 100.63, 1), abs=0.02)
    assert second == pytest.approx((101.01, 101.33, 1), abs=0.02)


def test_part_of_a_longer_word_is_unlikely():
    ((_, _, posterior),) = spotted("K AE T", heard("K AE T AH L AO G"))
    assert posterior < 0.02


def test_a_misheard_phone_lowers_the_posterior_and_keeps_the_hit():
    ((_, _, posterior),) = spotted("K AH W AA L S K IY", heard("K OW W AA L S K IY"))
    assert 0 < posterior < 0.01


@given(st.floats(0.05, 0.95))
def test_rival_words_share_the_posterior(share):
    phones = heard("K", {"AE": share, "AH": 1 - share}, "T")
    ((_, _, cat),), ((_, _, cut),) = spotted("K AE T", phones), spotted("K AH T", phones)
    assert cat + cut == pytest.approx(1, abs=0.02)
    assert (cat - cut) * (share - 0.5) >= 0


@pytest.mark.parametrize("gap", ["|", ""])
def test_the_trigram_tells_words_that_sound_alike_apart(gap):
    phones = "AY | W AA N T | T UW | S IY | DH AH | B L UW | S K AY".replace("|", gap)
    arcs = _decode.decode_words(heard(phones))
    likely = [arc.word for arc in sorted(arcs, key=lambda arc: arc.start) if arc.posterior > 0.5]
    assert likely == "i want to see the blue sky".split()


@given(st.lists(st.floats(-9, 0), min_size=7, max_size=7))
def test_forward_backward_agrees_with_listing_the_paths(scores):
    shape = [
        (0, 1, "a"),
        (0, 1, "the"),
        (0, 2, "attack"),
        (1, 2, "tack"),
        (1, 2, "cat"),
        (2, 3, "sat"),
        (2, 3, "is"),
    ]
    leaving = [[] for _ in range(4)]
    for (source, target, word), score in zip(shape, scores, strict=True):
        leaving[source].append(_decode._Arc(target, word, score))
    weights = {}
    for path in [*product((0, 1), (3, 4), (5, 6)), *product([2], (5, 6))]:
        words = [shape[arc][2] for arc in path]
        language = sum(log_prob(*words[n::-1][:3]) for n in range(len(words)))
        bonus = _decode._WORD_BONUS * len(path)
        weights[path] = math.exp(
            sum(scores[a] for a in path) + _decode._LANGUAGE_SCALE * language + bonus
        )
    posteriors = _decode.forward_backward(leaving)
    for number, arc in enumerate(shape):
        expected = sum(w for path, w in weights.items() if number in path) / sum(weights.values())
        assert posteriors[arc] == pytest.approx(expected)


def test_a_phrase_spans_a_pause_but_not_another_word():
    arcs = [
        WordArc("big", 0, 0.3, 0.5), WordArc("big", 0.02, 0.3, 0.3), WordArc("red", 0.3, 0.45, 0.9),
        WordArc("dog", 1.0, 1.4, 0.5),
    ]  # fmt: skip
    text = _words.packed(arcs, 10)
    assert _words.WordQuery([("big",)]).find(text) == [(10, 10.3, 0.8)]
    assert _words.WordQuery([("red", "dog")]).find(text) == [(10.3, 11.4, 0.45)]
    assert _words.WordQuery([("big", "dog")]).find(text) == []
