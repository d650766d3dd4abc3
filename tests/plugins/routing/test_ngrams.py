import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell.ngram import advance
from sayspell_plugins.routing.growth import ConditionalLikelihood, growth_transform, train_ngrams
from sayspell_plugins.routing.interpolation import Counts, interpolation_weights
from sayspell_plugins.routing.words import Vocabulary

VOCABULARY = Vocabulary("abcd")
SENTENCES = st.lists(st.text("abcd", min_size=1, max_size=5), min_size=1, max_size=6)
CLASSES = st.lists(SENTENCES, min_size=2, max_size=3)
ORDERS = st.integers(1, 3)
HALVES = np.full(96, 0.5)


def test_a_bigram_is_interpolated_as_in_equation_2():
    counts = Counts(VOCABULARY, [["ab", "aa"], ["c"]], 2)
    scores = counts.models(counts.frequencies, HALVES).scores("ab")
    a, b, end = (0.5 / 6 + 0.5 * count / 6 for count in (3, 1, 2))
    expected = 2 / 3 * (a + 1) / 2 * (b + 1 / 3) / 2 * (end + 1) / 2
    assert np.exp(scores[0]) == pytest.approx(expected, rel=1e-5)


@given(CLASSES, ORDERS, st.booleans())
def test_every_context_has_a_distribution(by_class, order, conditional):
    model = train_ngrams(VOCABULARY, by_class, order, conditional and order == 2).models[0]
    for node in range(len(model.nodes) - 1):
        total = sum(np.exp(advance(model.nodes, node, word)[1]) for word in range(6))
        assert total == pytest.approx(1, abs=1e-4)


@given(CLASSES, ORDERS)
def test_the_likelihood_is_the_classifiers_and_has_its_slopes(by_class, order):
    counts = Counts(VOCABULARY, by_class, order)
    likelihood = ConditionalLikelihood(counts, HALVES, by_class)
    frequencies = counts.frequencies**2
    value, slopes = likelihood(frequencies)
    classifier = counts.models(frequencies, HALVES)
    scored = [(c, classifier.scores(words)) for c, own in enumerate(by_class) for words in own]
    assert value == pytest.approx(sum(s[c] - np.logaddexp.reduce(s) for c, s in scored), abs=1e-3)
    step = 1e-7 * np.random.default_rng(0).random(len(slopes)) * (frequencies > 0)
    assert likelihood(frequencies + step)[0] - value == pytest.approx(slopes @ step, abs=1e-10)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_the_growth_transform_raises_the_likelihood(order):
    by_class = [["aab", "abb", "ac"], ["abd", "ab", "cd"]]
    counts = Counts(VOCABULARY, by_class, order)
    likelihood, frequencies = ConditionalLikelihood(counts, HALVES, by_class), counts.frequencies
    for _ in range(5):
        before, slopes = likelihood(frequencies)
        frequencies = growth_transform(counts, frequencies, slopes, 0.3)
        assert likelihood(frequencies)[0] > before
    assert growth_transform(counts, frequencies, slopes, 1e6).min() >= 0


def test_held_out_sentences_decide_how_much_to_back_off():
    counts = Counts(VOCABULARY, [["abcd"] * 20], 2)
    alike, unlike = (
        counts.backoffs(interpolation_weights(counts, [[text] * 20]))[counts.levels[0]]
        for text in ("abcd", "dcba")
    )
    seen = counts.total[counts.levels[0]] > 0
    assert alike[seen].max() < 0.05
    assert unlike[seen].min() > 0.95


def test_conditional_training_discounts_words_that_only_repeat_each_other():
    # "a" comes in runs and is a weak sign; "c" and "d" decide.
    by_class = [["aaaaac"] * 30 + ["bbbbbc"] * 10, ["bbbbbd"] * 30 + ["aaaaad"] * 10]
    by_class[0] += ["d"] * 2
    by_class[1] += ["c"] * 2
    assert train_ngrams(VOCABULARY, by_class, 1).scores("bbbbbc").argmax() == 1
    assert train_ngrams(VOCABULARY, by_class, 1, conditional=True).scores("bbbbbc").argmax() == 0
