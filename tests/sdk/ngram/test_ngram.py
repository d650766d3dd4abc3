from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError
from sayspell.ngram import NgramModel, advance, closed_list, interpolate, kneser_ney, witten_bell

words = st.text("abc", max_size=6)
corpora = st.lists(words, min_size=1, max_size=12)
orders = st.integers(1, 5)


def next_probabilities(model, history):
    node = advance(model.nodes, 0, 0)[0]
    for symbol in history:
        node = advance(model.nodes, node, model.symbols.index(symbol) + 1)[0]
    return np.exp([advance(model.nodes, node, number)[1] for number in range(4)])


@given(corpora, orders, words, st.floats(0.01, 50))
def test_smoothed_models_are_distributions_after_any_history(corpus, order, history, weight):
    weighted = witten_bell("abc", corpus, order, [weight] * len(corpus))
    for model in (weighted, kneser_ney("abc", corpus, order)):
        probabilities = next_probabilities(model, history)
        assert probabilities.min() > 0
        assert probabilities.sum() == pytest.approx(1, abs=1e-5)


def test_witten_bell_by_hand():
    # Unigrams: a 2, b 1, end 2, so 5 counts and 3 types. After a: b 1, end 1.
    unigram_b = (1 + 3 / 4) / (5 + 3)
    model = witten_bell("abc", ["ab", "a"], 2)
    assert next_probabilities(model, "a")[2] == pytest.approx((1 + 2 * unigram_b) / (2 + 2))


def test_kneser_ney_prefers_a_symbol_seen_in_many_contexts():
    model = kneser_ney("abcde", ["ab"] * 20 + ["ac", "dc", "bc", "cc"], 2)
    after_unseen_b, after_unseen_c = (advance(model.nodes, 5, number)[1] for number in (2, 3))
    assert after_unseen_c > after_unseen_b


@given(st.dictionaries(words, st.floats(0.01, 100), min_size=1), words)
def test_a_closed_list_gives_each_word_its_share(weights, other):
    model = closed_list("abc", list(weights), list(weights.values()))
    asked = [*weights, other]
    shares = [weights.get(word, 0) / sum(weights.values()) for word in asked]
    assert np.exp(model.log_probs(asked)) == pytest.approx(shares, rel=1e-4)


@given(corpora, corpora, st.floats(0, 1), words)
def test_interpolation_averages_at_every_symbol(first, second, weight, word):
    base, bias = kneser_ney("abc", first, 3), witten_bell("abc", second, 2)
    expected = sum(
        np.log(
            (1 - weight) * next_probabilities(base, word[:place])[number]
            + weight * next_probabilities(bias, word[:place])[number]
        )
        for place, number in enumerate([*("abc".index(symbol) + 1 for symbol in word), 0])
    )
    assert interpolate(base, bias, weight).log_probs([word])[0] == pytest.approx(expected, abs=1e-4)
    twice = interpolate(interpolate(base, bias, weight), bias, 0)
    assert twice.log_probs([word])[0] == pytest.approx(expected, abs=1e-4)


@given(corpora, orders)
def test_arrays_round_trip(corpus, order):
    asked = ["".join(letters) for letters in product("abc", repeat=3)] + corpus
    for model in (kneser_ney("abc", corpus, order), closed_list("abc", corpus)):
        loaded = NgramModel.from_arrays(model.to_arrays())
        assert loaded.log_probs(asked) == pytest.approx(model.log_probs(asked), abs=0.02)


@pytest.mark.parametrize("name", ["children", "suffix_rank", "symbol"])
def test_arrays_that_point_outside_the_trie_are_refused(name):
    arrays = dict(kneser_ney("abc", ["abc", "cab"], 3).to_arrays())
    arrays[name][6] = 200
    with pytest.raises(ValueError, match="n-gram"):
        NgramModel.from_arrays(arrays)


def test_bad_training_data_is_refused():
    for sequences, weights in (([], None), (["ax"], None), (["a"], [0]), (["a"], [1, 2])):
        with pytest.raises(InputError):
            witten_bell("abc", sequences, 2, weights)
